//! Working memory, cut from bytes at any alignment.

use core::ffi::c_void;

use schur_partition::{Part, Scratch, Workspace};

use crate::buffer::{checked, output};
use crate::status::SchurStatus;

// The header's SCHUR_SCRATCH_BYTES repeats these two. C cannot ask for the layout of `Scratch`, so
// they are limits on it.
pub(crate) const ENTRY_BYTES: usize = if cfg!(target_arch = "arm") { 24 } else { 32 };
const MOST_PADDING: usize = 15;
const _: () = assert!(size_of::<Scratch>() <= ENTRY_BYTES);
const _: () = assert!(align_of::<Scratch>() <= MOST_PADDING + 1);

/// The bytes of scratch that suffice for every function that takes `scratch_bytes` but no rules, for up
/// to `n` values and `p` parts, at any alignment. It is `SIZE_MAX` if no memory could hold them.
#[unsafe(no_mangle)]
pub extern "C" fn schur_scratch_bytes(n: usize, p: usize) -> usize {
    let indices = n.saturating_add(p.saturating_mul(2)).saturating_mul(size_of::<usize>());
    let entries = Workspace::scratch_len(n, p).saturating_mul(ENTRY_BYTES);
    entries.saturating_add(indices).saturating_add(MOST_PADDING)
}

/// Like `schur_scratch_bytes`, but for `schur_balance_*` alone, which needs a little less.
#[unsafe(no_mangle)]
pub extern "C" fn schur_balance_scratch_bytes(n: usize, p: usize) -> usize {
    match Workspace::scratch_len(n, p) {
        0 => 0,
        len => len.saturating_mul(size_of::<Scratch>()).saturating_add(align_of::<Scratch>() - 1),
    }
}

/// The caller's scratch. The pointer is null or valid for `bytes` bytes, and unaliased.
pub(crate) struct Memory {
    pub(crate) start: *mut c_void,
    pub(crate) bytes: usize,
}

/// One index a value and one `Part` a part, for the functions that write labels.
pub(crate) struct Indices<'a> {
    pub(crate) items: &'a mut [usize],
    pub(crate) parts: &'a mut [Part],
}

impl Indices<'_> {
    /// From `start[n + 2 * p]`.
    pub(crate) unsafe fn new(start: *mut usize, n: usize, p: usize) -> Result<Self, SchurStatus> {
        checked(start, n.saturating_add(p.saturating_mul(2)))?;
        // SAFETY: the caller vouches for the memory, and a `Part` is two `usize`.
        unsafe {
            Ok(Self { items: output(start, n)?, parts: output(start.wrapping_add(n).cast(), p)? })
        }
    }
}

impl Memory {
    /// The first aligned address, and the bytes that there are beyond those `needed`.
    fn open(&self, needed: usize) -> Result<(*mut Scratch, usize), SchurStatus> {
        checked(self.start.cast::<u8>(), self.bytes)?;
        let spare = self.bytes.checked_sub(needed).ok_or(SchurStatus::BufferTooSmall)?;
        let padding = self.start.addr().wrapping_neg() % align_of::<Scratch>();
        Ok((self.start.wrapping_byte_add(padding).cast(), spare))
    }

    pub(crate) fn bytes_to_split_off<T>(len: usize) -> usize {
        len.saturating_mul(size_of::<T>()).saturating_add(align_of::<T>() - 1)
    }

    /// Keeps the first `kept` bytes, and returns room for `len` elements from those after them.
    pub(crate) fn split_off<T>(&mut self, kept: usize, len: usize) -> Result<*mut T, SchurStatus> {
        self.open(kept.saturating_add(Self::bytes_to_split_off::<T>(len)))?;
        self.bytes = kept;
        let rest = self.start.wrapping_byte_add(kept);
        Ok(rest.wrapping_byte_add(rest.addr().wrapping_neg() % align_of::<T>()).cast())
    }

    /// What `schur_balance_scratch_bytes` counts.
    pub(crate) unsafe fn entries<'a>(
        self,
        n: usize,
        p: usize,
    ) -> Result<&'a mut [Scratch], SchurStatus> {
        let (start, _) = self.open(schur_balance_scratch_bytes(n, p))?;
        // SAFETY: the caller vouches for the bytes, and they have room for the padding and the entries.
        unsafe { output(start, Workspace::scratch_len(n, p)) }
    }

    /// What `schur_scratch_bytes` counts. With `take_spare`, any further bytes become entries too.
    /// Their number does not depend on the address, since it may change a search's answer.
    pub(crate) unsafe fn entries_and_indices<'a>(
        self,
        n: usize,
        p: usize,
        take_spare: bool,
    ) -> Result<(&'a mut [Scratch], Indices<'a>), SchurStatus> {
        let (start, spare) = self.open(schur_scratch_bytes(n, p))?;
        let len = Workspace::scratch_len(n, p) + if take_spare { spare / ENTRY_BYTES } else { 0 };
        // SAFETY: the caller vouches for the bytes, and they have room for the padding and for both.
        unsafe { Ok((output(start, len)?, Indices::new(start.add(len).cast(), n, p)?)) }
    }
}
