//! Dividing points of the grid.

use crate::target::SMALL_TARGET;

/// A total in `count` even shares: the lower share, and how many get one more.
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn divide(total: i128, count: usize) -> (i128, usize) {
    // Flipping the bits of a negative number twice rounds it down, as a positive one is.
    let flip = total >> 127;
    let level = divide_sizes((total ^ flip).cast_unsigned(), count as u128).0.cast_signed() ^ flip;
    (level, (total as usize).wrapping_sub((level as usize).wrapping_mul(count)))
}

/// The quotient and the remainder of two magnitudes. Dividing by zero gives zeros.
///
/// The compiler's 128-bit division takes nearly a kilobyte of flash at each use, so a microcontroller
/// finds one binary digit at a time.
#[cfg_attr(target_os = "none", inline(never))]
pub(super) fn divide_sizes(amount: u128, divisor: u128) -> (u128, u128) {
    match divisor {
        0 => (0, 0),
        _ if SMALL_TARGET => divide_by_digits(amount, divisor),
        _ => (amount / divisor, amount % divisor),
    }
}

fn divide_by_digits(mut amount: u128, mut divisor: u128) -> (u128, u128) {
    let (mut quotient, mut digits) = (0, 1u32);
    while divisor <= amount >> 1 {
        (divisor, digits) = (divisor << 1, digits + 1);
    }
    for _ in 0..digits {
        quotient <<= 1;
        if let Some(rest) = amount.checked_sub(divisor) {
            (amount, quotient) = (rest, quotient | 1);
        }
        divisor >>= 1;
    }
    (quotient, amount)
}

#[cfg(test)]
mod tests {
    /// Only small targets divide this way, so no other test on the host reaches it.
    #[test]
    fn division_by_digits_is_division() {
        let numbers = || {
            (0..128).flat_map(|shift| [1 << shift, u128::MAX >> shift, (u128::MAX / 7) >> shift])
        };
        for (amount, divisor) in numbers().flat_map(|a| numbers().map(move |b| (a, b.max(1)))) {
            assert_eq!(
                super::divide_by_digits(amount, divisor),
                (amount / divisor, amount % divisor)
            );
        }
    }
}
