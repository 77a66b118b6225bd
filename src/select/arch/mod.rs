//! Vector kernels, and the only unsafe code in the crate. They split many primitive numbers in one
//! step, which makes selection on long slices of those several times faster than the portable code.
//!
//! `split` and `sort` hold the algorithms, written once over [`vector::Vector`]. An instruction set
//! adds an implementation of that trait and a variant of its processor's [`InstructionSet`], in
//! `x86/` or `neon.rs`. `count` takes the 8-bit integers.
//!
//! The algorithms get their instruction set by being inlined into an entry point. Debug builds do
//! not force that: unoptimized, every inlined copy has stack slots of its own, tens of KiB in all.

mod count;
#[cfg_attr(target_arch = "x86_64", path = "x86/mod.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
mod native;
mod sort;
mod split;
mod vector;

use core::any::TypeId;
use core::mem::transmute_copy;

use super::split::Splitter;
use crate::bug::Bug;
use native::InstructionSet;
use vector::Lane;

/// An instruction set that this processor has. Holding one is the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Detected(InstructionSet);

impl Detected {
    /// Slowest first.
    #[inline]
    pub(super) fn all() -> impl DoubleEndedIterator<Item = Self> {
        InstructionSet::ALL.into_iter().filter(InstructionSet::is_present).map(Self)
    }

    pub(super) const fn name(self) -> &'static str {
        self.0.name()
    }

    /// Sorts the values if they are 8-bit integers that are best counted. Returns whether it did.
    #[inline]
    pub(super) fn sort_if_bytes<T: 'static>(self, values: &mut [T]) -> Result<bool, Bug> {
        count::sort_if_bytes(values)
    }

    /// The routines for `T`, if it is a type that vectors can hold.
    #[inline]
    pub(super) fn routines<T: 'static>(self) -> Option<Routines<T>> {
        self.routines_if::<T, u16>()
            .or_else(|| self.routines_if::<T, i16>())
            .or_else(|| self.routines_if::<T, u32>())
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
        // The constant test keeps the routines of other widths from being compiled at all.
        if const { size_of::<T>() != size_of::<L>() || size_of::<L>() > native::WIDEST_LANE }
            || TypeId::of::<T>() != TypeId::of::<L>()
        {
            return None;
        }
        let routines: Routines<L> = self.0.routines();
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
    fn sort_small(&mut self, values: &mut [T]) -> Result<(), Bug> {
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

/// Defines a function `$name` that compiles the generic algorithms for a vector of lanes `T`.
macro_rules! define_routines {
    ($name:ident, $vector:ty, $features:literal) => {
        pub(super) fn $name<T: Lane>() -> crate::select::arch::Routines<T> {
            use crate::select::arch::{self, Routines};

            #[target_feature(enable = $features)]
            fn sort_small<T: Lane>(values: &mut [T]) -> Result<(), crate::bug::Bug> {
                // SAFETY: this function runs only where the vector's instructions exist.
                unsafe { arch::sort::sort_small::<$vector>(values) }
            }

            #[target_feature(enable = $features)]
            fn split<T: Lane, const TIES: bool>(
                values: &mut [T],
                pivot: T,
            ) -> Result<usize, crate::bug::Bug> {
                // SAFETY: this function runs only where the vector's instructions exist.
                unsafe { arch::split::split::<$vector, TIES>(values, pivot) }
            }

            Routines {
                small: arch::sort::MAX_VECTORS * <$vector>::LANES,
                sort_small: sort_small::<T>,
                split_less: split::<T, false>,
                split_ties: split::<T, true>,
            }
        }
    };
}
use define_routines;
