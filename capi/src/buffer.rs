//! Slices from C's pointers.
//!
//! # Safety
//!
//! Each function needs a pointer that is null or valid for `len` elements, and unaliased for as long
//! as the slice lives, as the header's rules say. They check whatever else a slice needs.

use core::ffi::c_void;
use core::ptr::NonNull;
use core::slice;

use schur_partition::{Scratch, Workspace};

use crate::status::SchurStatus;

fn checked<T>(pointer: *const T, len: usize) -> Result<NonNull<T>, SchurStatus> {
    if len == 0 {
        return Ok(NonNull::dangling());
    }
    let pointer = NonNull::new(pointer.cast_mut()).ok_or(SchurStatus::NullPointer)?;
    let fits = len <= isize::MAX.unsigned_abs() / size_of::<T>();
    if fits && pointer.is_aligned() { Ok(pointer) } else { Err(SchurStatus::BadBuffer) }
}

pub(crate) unsafe fn input<'a, T>(pointer: *const T, len: usize) -> Result<&'a [T], SchurStatus> {
    // SAFETY: the caller vouches for the memory, and `checked` for the rest.
    Ok(unsafe { slice::from_raw_parts(checked(pointer, len)?.as_ptr(), len) })
}

pub(crate) unsafe fn in_place<'a, T>(
    pointer: *mut T,
    len: usize,
) -> Result<&'a mut [T], SchurStatus> {
    // SAFETY: the caller vouches for the memory, and `checked` for the rest.
    Ok(unsafe { slice::from_raw_parts_mut(checked(pointer, len)?.as_ptr(), len) })
}

/// C may pass memory that is not initialized, which a slice must not cover, so this fills it first.
pub(crate) unsafe fn output<'a, T: Default>(
    pointer: *mut T,
    len: usize,
) -> Result<&'a mut [T], SchurStatus> {
    let start = checked(pointer, len)?;
    // SAFETY: the caller vouches for the memory, and `checked` for the rest.
    unsafe {
        (0..len).for_each(|index| start.add(index).write(T::default()));
        in_place(pointer, len)
    }
}

/// An output of one element.
pub(crate) unsafe fn single<'a, T: Default>(pointer: *mut T) -> Result<&'a mut T, SchurStatus> {
    // SAFETY: the caller vouches for the memory.
    unsafe { output(pointer, 1) }?.first_mut().ok_or(SchurStatus::Internal)
}

/// The bytes of scratch that `schur_balance_*` needs for `n` values and `p` parts, at any alignment.
/// It is `SIZE_MAX` if no memory could hold them.
#[unsafe(no_mangle)]
pub extern "C" fn schur_balance_scratch_bytes(n: usize, p: usize) -> usize {
    match Workspace::scratch_len(n, p) {
        0 => 0,
        len => len.saturating_mul(size_of::<Scratch>()).saturating_add(align_of::<Scratch>() - 1),
    }
}

/// Scratch for `n` values and `p` parts, from the first aligned address of `bytes` bytes.
pub(crate) unsafe fn scratch<'a>(
    pointer: *mut c_void,
    bytes: usize,
    (n, p): (usize, usize),
) -> Result<&'a mut [Scratch], SchurStatus> {
    checked(pointer.cast::<u8>(), bytes)?;
    if bytes < schur_balance_scratch_bytes(n, p) {
        return Err(SchurStatus::BufferTooSmall);
    }
    let padding = pointer.addr().wrapping_neg() % align_of::<Scratch>();
    // SAFETY: the caller vouches for the bytes, and they have room for the padding and the entries.
    unsafe { output(pointer.wrapping_byte_add(padding).cast(), Workspace::scratch_len(n, p)) }
}
