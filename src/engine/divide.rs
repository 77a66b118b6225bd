//! Dividing points of the grid.

use crate::scalar::quotient;

/// A total in `count` even shares: the lower share, and how many get one more. No shares give zeros.
pub(crate) fn divide(total: i128, count: usize) -> (i128, usize) {
    // Flipping the bits of a negative number twice rounds it down, as a positive one is.
    let flip = total >> 127;
    let Some(size) = quotient((total ^ flip).cast_unsigned(), count as u128) else { return (0, 0) };
    let level = size.cast_signed() ^ flip;
    (level, (total as usize).wrapping_sub((level as usize).wrapping_mul(count)))
}
