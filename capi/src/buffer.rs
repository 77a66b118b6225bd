//! Slices from C's pointers.
//!
//! # Safety
//!
//! Each function needs a pointer that is null or valid for `len` elements, and unaliased for as long
//! as the slice lives, as the header's rules say. They check whatever else a slice needs.

use core::ptr::NonNull;
use core::slice;

use schur_partition::Bounds;

use crate::status::SchurStatus;

pub(crate) fn checked<T>(pointer: *const T, len: usize) -> Result<NonNull<T>, SchurStatus> {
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

pub(crate) unsafe fn bounds<'a, T>(
    lower: *const T,
    upper: *const T,
    p: usize,
) -> Result<Bounds<'a, T>, SchurStatus> {
    // SAFETY: the caller vouches for the memory.
    unsafe { Ok(Bounds::new(input(lower, p)?, input(upper, p)?)) }
}

/// Bounds on sizes, where two null pointers allow any size.
pub(crate) unsafe fn bounds_or_any<'a>(
    lower: *const usize,
    upper: *const usize,
    p: usize,
) -> Result<Bounds<'a>, SchurStatus> {
    if lower.is_null() && upper.is_null() {
        return Ok(Bounds::any(p));
    }
    // SAFETY: the caller vouches for the memory.
    unsafe { bounds(lower, upper, p) }
}
