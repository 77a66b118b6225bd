//! The instruction sets of x86-64, found at run time.

mod avx2;
mod avx512;

use super::Routines;
use super::vector::{Lane, split_orders};

cpufeatures::new!(has_avx2, "avx2", "popcnt");
cpufeatures::new!(has_avx512, "avx512f", "avx2", "fma", "popcnt");
cpufeatures::new!(has_avx512_for_16_bits, "avx512bw", "avx512vbmi2");

/// The shuffles of eight 32-bit lanes in AVX2, and of eight 64-bit ones in AVX-512.
static EIGHT_LANE_ORDERS: [[u8; 8]; 256] = split_orders();

/// In bytes.
pub(super) const WIDEST_LANE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum InstructionSet {
    Avx2,
    Avx512,
}

impl InstructionSet {
    /// Slowest first.
    pub(super) const ALL: [Self; 2] = [Self::Avx2, Self::Avx512];

    #[inline]
    pub(super) fn is_present(&self) -> bool {
        match self {
            Self::Avx2 => has_avx2::get(),
            Self::Avx512 => has_avx512::get(),
        }
    }

    pub(super) const fn name(self) -> &'static str {
        match self {
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// Routines that this processor can run if the set is present.
    #[inline]
    pub(super) fn routines<T: Lane>(self) -> Routines<T> {
        match self {
            Self::Avx512 if const { size_of::<T>() > 2 } => avx512::routines(),
            // The first processors with AVX-512 cannot compress 16-bit lanes. They all have AVX2.
            Self::Avx512 if const { size_of::<T>() == 2 } && has_avx512_for_16_bits::get() => {
                avx512::routines_for_16_bits()
            }
            _ => avx2::routines(),
        }
    }
}

#[inline(always)]
pub(super) fn prefetch<T>(address: *const T) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: this module is compiled only with SSE, and a prefetch never faults, at any address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}
