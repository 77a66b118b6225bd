//! The integer type in which `balance` and the searches add.

use core::iter::Sum;
use core::ops::{AddAssign, SubAssign};

use num_traits::{ConstOne, ConstZero, Signed};

use super::Integer;

/// `i64` for integers of up to 32 bits, and `i128` for all other numbers. On a microcontroller, the first
/// takes a quarter less flash. The choice depends on the type alone, so that all targets agree.
pub trait Wide: Integer + Signed + ConstZero + ConstOne + AddAssign + SubAssign + Sum {
    const MIN: Self;
    const MAX: Self;
    const TWO: Self;
    const BITS: u32;

    #[inline]
    fn from_count(count: usize) -> Self {
        Self::unpack(count as i128)
    }

    /// `max` and `min` in one copy. On a 32-bit processor, each use of those takes some 30 bytes.
    #[cfg_attr(target_os = "none", inline(never))]
    fn at_least(self, least: Self) -> Self {
        self.max(least)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn at_most(self, most: Self) -> Self {
        self.min(most)
    }

    /// The lowest 64 bits.
    #[inline]
    fn truncate(self) -> i64 {
        Self::pack(self) as i64
    }

    /// The binary digits of a number that is at least 0.
    #[inline]
    fn digits(self) -> u32 {
        Self::BITS - self.leading_zeros()
    }
}

impl Wide for i64 {
    const MIN: Self = Self::MIN;
    const MAX: Self = Self::MAX;
    const TWO: Self = 2;
    const BITS: u32 = Self::BITS;
}

impl Wide for i128 {
    const MIN: Self = Self::MIN;
    const MAX: Self = Self::MAX;
    const TWO: Self = 2;
    const BITS: u32 = Self::BITS;
}
