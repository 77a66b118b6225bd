//! The kernels touch no memory outside their slice: a stray access here is a segmentation fault.
#![cfg(unix)]

use std::{ptr, slice};

use schur_partition::select::Kernel;

use crate::checks::{Tested, assert_permutation};
use crate::reference::partitions::is_in_blocks;

/// Readable pages between two that are not.
struct Guarded {
    mapping: *mut u8,
    page: usize,
}

impl Guarded {
    const OPEN_PAGES: usize = 3;

    fn new() -> Self {
        // SAFETY: it maps fresh memory, and changes the protection of a part of that only.
        unsafe {
            let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let (len, flags) = ((Self::OPEN_PAGES + 2) * page, libc::MAP_PRIVATE | libc::MAP_ANON);
            let mapping = libc::mmap(ptr::null_mut(), len, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED);
            let access = libc::PROT_READ | libc::PROT_WRITE;
            assert_eq!(libc::mprotect(mapping.byte_add(page), Self::OPEN_PAGES * page, access), 0);
            Self { mapping: mapping.cast(), page }
        }
    }

    fn open<T: Tested>(&mut self) -> &mut [T] {
        let len = Self::OPEN_PAGES * self.page / size_of::<T>();
        // SAFETY: these pages are mapped, aligned and borrowed from `self`, and any bits are a `T`.
        unsafe { slice::from_raw_parts_mut(self.mapping.add(self.page).cast(), len) }
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and nothing borrows it any more.
        unsafe { libc::munmap(self.mapping.cast(), (Self::OPEN_PAGES + 2) * self.page) };
    }
}

fn every_length_against_either_guard<T: Tested>() {
    let (mut memory, mut rng) = (Guarded::new(), fastrand::Rng::with_seed(8));
    let open = memory.open::<T>();
    // Beyond the short lengths come those where a kernel changes to longer batches.
    let longer = [256, 512, 1024, 2048].into_iter().filter(|len| len * size_of::<T>() <= 4096);
    let longer = longer.flat_map(|len| len - 2..len + 2 + 64 / size_of::<T>().max(2));
    for len in (0..=200).chain(longer) {
        for (start, distinct) in
            [(0, 3), (0, 9999), (open.len() - len, 3), (open.len() - len, 9999)]
        {
            let values: Vec<T> = (0..len).map(|_| T::cast(rng.u32(..distinct).into())).collect();
            for kernel in Kernel::available().skip(1) {
                let (placed, cuts) =
                    (&mut open[start..start + len], [len / 20, len / 2, len - len / 20]);
                placed.copy_from_slice(&values);
                kernel.blocks(placed, &cuts).unwrap();
                assert!(is_in_blocks(placed, &cuts));
                assert_permutation(&values, placed);
            }
        }
    }
}

#[test]
fn bytes_and_16_bit_lanes_stay_in_bounds() {
    every_length_against_either_guard::<u8>();
    every_length_against_either_guard::<u16>();
    every_length_against_either_guard::<i16>();
}

#[test]
fn narrow_lanes_stay_in_bounds() {
    every_length_against_either_guard::<u32>();
    every_length_against_either_guard::<i32>();
    every_length_against_either_guard::<f32>();
}

#[test]
fn wide_lanes_stay_in_bounds() {
    every_length_against_either_guard::<u64>();
    every_length_against_either_guard::<i64>();
    every_length_against_either_guard::<f64>();
}
