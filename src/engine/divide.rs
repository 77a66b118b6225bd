//! Dividing points of the grid.

use crate::scalar::Wide;
use crate::target::SMALL_TARGET;

/// A total in `count` even shares: the lower share, and how many get one more.
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn divide<W: Wide>(total: W, count: usize) -> (W, usize) {
    // Flipping the bits of a negative number before and after rounds it down, as a positive one is.
    let flip = if total < W::ZERO { !W::ZERO } else { W::ZERO };
    let share = divide_magnitudes(total ^ flip, W::from_count(count)).0 ^ flip;
    let handed_out = (share.truncate() as usize).wrapping_mul(count);
    (share, (total.truncate() as usize).wrapping_sub(handed_out))
}

/// The quotient and the remainder of two numbers that are at least 0. Dividing by zero gives zeros.
///
/// The compiler's wide division takes nearly a kilobyte of flash, so a microcontroller finds one binary
/// digit at a time.
#[cfg_attr(target_os = "none", inline(never))]
pub(super) fn divide_magnitudes<W: Wide>(amount: W, divisor: W) -> (W, W) {
    if divisor <= W::ZERO {
        (W::ZERO, W::ZERO)
    } else if SMALL_TARGET {
        divide_by_digits(amount, divisor)
    } else {
        (amount / divisor, amount % divisor)
    }
}

/// Long division. The amount's digits move into the remainder one by one, and the quotient's take their room.
fn divide_by_digits<W: Wide>(amount: W, divisor: W) -> (W, W) {
    let mut digits = amount << 1;
    let mut remainder = W::ZERO;
    for _ in 1..W::BITS {
        // Twice the remainder could overflow, but not what is left of that after the divisor.
        let doubled = remainder << 1 | W::from_count((digits < W::ZERO).into());
        let left = doubled.wrapping_sub(&divisor);
        digits = digits << 1;
        (digits, remainder) =
            if left < W::ZERO { (digits, doubled) } else { (digits | W::ONE, left) };
    }
    (digits, remainder)
}

#[cfg(test)]
mod tests {
    /// Only small targets divide this way, so no other test on the host reaches it.
    #[test]
    fn division_by_digits_is_division() {
        let numbers = || {
            (0..127).flat_map(|shift| [1 << shift, i128::MAX >> shift, (i128::MAX / 7) >> shift])
        };
        for (amount, divisor) in numbers().flat_map(|a| numbers().map(move |b| (a, b.max(1)))) {
            assert_eq!(
                super::divide_by_digits(amount, divisor),
                (amount / divisor, amount % divisor)
            );
        }
    }
}
