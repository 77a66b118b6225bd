//! Weighted shares of an integer by largest remainders: Hamilton's rule with floors and caps.
//!
//! Each real share is rounded toward zero, and the units that this leaves go to the largest
//! remainders. There is no room to keep the remainders, so every pass works them out again. The
//! output slice serves as scratch to select the least remainder that earns a unit.

use num_traits::Zero;

use super::claims::{Claims, Saturated};
use super::exact_level::ExactLevel;
use super::outward::{Outward, Size};
use crate::bug::OrBug;
use crate::error::Error;
use crate::scalar::{Double, Integer, Word};
use crate::select;
use crate::slices::Checked;

/// Fills `shares`, unless the parts with a weight cannot settle the total.
pub(super) fn by_largest_remainder<T: Integer>(
    total: T,
    claims: impl Claims<T>,
    shares: &mut [T],
) -> Result<Option<Saturated>, Error> {
    let Some(outward) = Outward::new(total, claims) else { return Ok(Some(Saturated::Lower)) };
    let sizes = claims.map(move |claim| outward.sizes(claim));
    if outward.total.is_zero() {
        super::fill(shares, claims.iter().map(|claim| outward.share(claim, Size::<T>::zero())));
        return Ok(None);
    }
    let Some(level) = ExactLevel::find(outward.total, outward.weight, sizes) else {
        return Ok(Some(outward.far_bound()));
    };
    let real = sizes.iter().map(|claim| level.share(claim));
    let spare = real.clone().fold(outward.total, |left, (whole, _)| left - Double::new(whole));
    let remainders = real.clone().map(|(_, remainder)| remainder);
    let (cutoff, mut ties) = match spare.low.resize() {
        0 => (level.denominator(), 0),
        spare => find_cutoff(remainders, level.denominator(), spare, shares)?,
    };
    for ((share, claim), (whole, remainder)) in shares.iter_mut().zip(claims.iter()).zip(real) {
        let wins_tie = (remainder == cutoff) & (ties > 0);
        ties -= usize::from(wins_tie);
        *share = outward.share(claim, whole + Word::from_bit((remainder > cutoff) | wins_tie));
    }
    Ok(None)
}

/// The least of the `wanted` largest remainders, and how many of those equal it.
///
/// A remainder may be wider than a `T`, so the cutoff is found one `T`-sized digit at a time, from
/// the top. One digit is enough unless the weights add up to more than a `T` holds.
fn find_cutoff<T: Integer, W: Word>(
    remainders: impl Iterator<Item = Double<W>> + Clone,
    denominator: Double<W>,
    mut wanted: usize,
    scratch: &mut [T],
) -> Result<(Double<W>, usize), Error> {
    let greatest_digit = Double::new(<T::Word as num_traits::Bounded>::max_value().resize());
    let mut shift = 0;
    while denominator.shifted_down(shift) > greatest_digit {
        shift += T::Word::BITS;
    }
    let mut cutoff = Double::default();
    loop {
        let mut len = 0;
        for remainder in remainders.clone() {
            // If its higher digits are not the cutoff's, the difference is large or wraps around.
            let digit = (remainder - cutoff).shifted_down(shift);
            if digit <= greatest_digit {
                // Counted from the least `T`, signed digits order as unsigned ones do.
                *scratch.at_mut(len)? =
                    T::min_value().wrapping_add(&T::from_word(digit.low.resize()));
                len += 1;
            }
        }
        let digits = scratch.get_mut(..len).or_bug()?;
        let losers = len.checked_sub(wanted).or_bug()?;
        select::blocks(digits, &[losers])?;
        let winners = digits.get(losers..).or_bug()?;
        let least = winners.iter().copied().min().or_bug()?;
        wanted = winners.iter().filter(|&&digit| digit == least).count();
        cutoff = cutoff + Double::shifted_up(least.above(T::min_value()).resize(), shift);
        match shift.checked_sub(T::Word::BITS) {
            Some(lower) => shift = lower,
            None => return Ok((cutoff, wanted)),
        }
    }
}
