//! Vector kernels, and the only unsafe code in the crate.
//!
//! `split` and `sort` hold the algorithms, written once over [`vector::Vector`]. An instruction set
//! adds an implementation of that trait and a variant of [`InstructionSet`].
//!
//! The algorithms get their instruction set by being inlined into an entry point. Debug builds do
//! not force that: unoptimized, every inlined copy has stack slots of its own, tens of KiB in all.

mod avx2;
mod avx512;
mod sort;
mod split;
mod vector;

use core::any::TypeId;
use core::mem::transmute_copy;

use super::split::Splitter;
use crate::bug::Bug;
use vector::Lane;

cpufeatures::new!(has_avx2, "avx2", "popcnt");
cpufeatures::new!(has_avx512, "avx512f", "avx2", "fma", "popcnt");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum InstructionSet {
    Avx2,
    Avx512,
}

/// An instruction set that this processor has. Holding one is the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Detected(InstructionSet);

impl Detected {
    /// Slowest first.
    #[inline]
    pub(super) fn all() -> impl DoubleEndedIterator<Item = Self> {
        let is_present = |set: &InstructionSet| match set {
            InstructionSet::Avx2 => has_avx2::get(),
            InstructionSet::Avx512 => has_avx512::get(),
        };
        [InstructionSet::Avx2, InstructionSet::Avx512].into_iter().filter(is_present).map(Self)
    }

    pub(super) const fn name(self) -> &'static str {
        match self.0 {
            InstructionSet::Avx2 => "avx2",
            InstructionSet::Avx512 => "avx512",
        }
    }

    /// The routines for `T`, if it is a type that vectors can hold.
    #[inline]
    pub(super) fn routines<T: 'static>(self) -> Option<Routines<T>> {
        self.routines_if::<T, u32>()
            .or_else(|| self.routines_if::<T, i32>())
            .or_else(|| self.routines_if::<T, f32>())
            .or_else(|| self.routines_if::<T, u64>())
            .or_else(|| self.routines_if::<T, i64>())
            .or_else(|| self.routines_if::<T, f64>())
            .or_else(|| self.routines_if::<T, usize>())
            .or_else(|| self.routines_if::<T, isize>())
    }

    #[inline(always)]
    fn routines_if<T: 'static, L: Lane>(self) -> Option<Routines<T>> {
        if TypeId::of::<T>() != TypeId::of::<L>() {
            return None;
        }
        let routines: Routines<L> = match self.0 {
            InstructionSet::Avx2 => avx2::routines(),
            InstructionSet::Avx512 => avx512::routines(),
        };
        // SAFETY: `T` is `L`, so this converts a type to itself.
        Some(unsafe { transmute_copy(&routines) })
    }
}

/// One instruction set's entry points. Only a [`Detected`] hands them out of this module.
///
/// The functions are unsafe only in that the processor must have that instruction set: each checks
/// the length of its slice.
pub(super) struct Routines<T> {
    small: usize,
    sort_small: unsafe fn(&mut [T]) -> Result<(), Bug>,
    split_less: unsafe fn(&mut [T], T) -> Result<usize, Bug>,
    split_ties: unsafe fn(&mut [T], T) -> Result<usize, Bug>,
}

impl<T: Copy + PartialOrd> Splitter<T> for Routines<T> {
    #[inline]
    fn small(&self) -> usize {
        self.small
    }

    #[inline]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        a < b
    }

    #[inline]
    fn sort_small(&mut self, values: &mut [T], _: Option<usize>) -> Result<(), Bug> {
        // SAFETY: these routines came from a `Detected`, so the processor can run them.
        unsafe { (self.sort_small)(values) }
    }

    #[inline]
    fn split<const TIES: bool>(&mut self, values: &mut [T], pivot: &T) -> Result<usize, Bug> {
        let split = if TIES { self.split_ties } else { self.split_less };
        // SAFETY: these routines came from a `Detected`, so the processor can run them.
        unsafe { split(values, *pivot) }
    }
}

#[inline(always)]
fn prefetch<T>(address: *const T) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: this module is compiled only with SSE, and a prefetch never faults, at any address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

/// Defines `routines`, which compiles the generic algorithms for one vector type.
macro_rules! define_routines {
    ($vector:ident, $features:literal) => {
        pub(super) fn routines<T: Lane>() -> super::Routines<T> {
            #[target_feature(enable = $features)]
            fn sort_small<T: Lane>(values: &mut [T]) -> Result<(), crate::bug::Bug> {
                // SAFETY: this function runs only where the vector's instructions exist.
                unsafe { super::sort::sort_small::<$vector<T>>(values) }
            }

            #[target_feature(enable = $features)]
            fn split<T: Lane, const TIES: bool>(
                values: &mut [T],
                pivot: T,
            ) -> Result<usize, crate::bug::Bug> {
                // SAFETY: this function runs only where the vector's instructions exist.
                unsafe { super::split::split::<$vector<T>, TIES>(values, pivot) }
            }

            super::Routines {
                small: super::sort::MAX_VECTORS * $vector::<T>::LANES,
                sort_small: sort_small::<T>,
                split_less: split::<T, false>,
                split_ties: split::<T, true>,
            }
        }
    };
}
use define_routines;
