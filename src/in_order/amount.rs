//! The unsigned integers that hold sums and levels.

use core::ops::{Add, Shr, Sub};

use crate::scalar::Uint;

/// The solver is compiled once for each of these, whatever the type of the values.
pub(super) trait Amount:
    Copy + Ord + From<u64> + Add<Output = Self> + Sub<Output = Self> + Shr<usize, Output = Self>
{
    const ZERO: Self;
    const MAX: Self;
}

/// A microcontroller keeps this in registers, and an array of one word in memory. That saves a fifth
/// of the solver's stack.
impl Amount for u64 {
    const ZERO: Self = 0;
    const MAX: Self = Self::MAX;
}

impl<const N: usize> Amount for Uint<u64, N> {
    const ZERO: Self = Self::ZERO;
    const MAX: Self = Self([u64::MAX; N]);
}
