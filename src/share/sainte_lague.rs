//! Weighted shares of an integer: Sainte-Laguë apportionment with floors and caps.
//!
//! A share is `level · weight`, rounded and clamped, so a part gets its unit `k + 1` at the level
//! `(k + ½)/weight`. The search looks for a level at which the shares add up. If units tie there is
//! none, and it closes in on them from both sides instead: the levels of two units are equal, or
//! differ by at least one over twice the product of their weights.

use core::hint::select_unpredictable;

use num_traits::{ConstOne, PrimInt};

use super::bracket::is_guess_trusted;
use super::claims::{Claim, Claims, Saturated};
use super::outward::{Outward, Size, Sum};
use crate::scalar::{Integer, Uint, Word};
use crate::target::SMALL_TARGET;

/// A level in fixed point.
type Level<W> = Uint<W, 4>;

/// The bits of a level's fraction: enough to tell any two units apart.
const fn point<W: Word>() -> usize {
    2 * W::BITS + 1
}

/// Fills `shares`, unless the parts with a weight cannot settle the total.
#[inline]
pub(super) fn fill<T: Integer>(outward: &Outward<'_, T>, shares: &mut [T]) -> Option<Saturated> {
    let Outward { total, weight, .. } = *outward;
    // Only units that tie fit between two levels as near as this.
    let heaviest = outward.claims().fold(Size::<T>::ONE, |most, claim| most.max(claim.weight));
    let resolution = Level::power_of_two(2 * heaviest.leading_zeros() as usize);
    // At `high`, even a part of weight 1 is at its upper bound.
    let mut high = Level::power_of_two(point::<Size<T>>() + T::Word::BITS);
    let (mut low, mut level, mut surplus) = (Level::ZERO, high, Sum::ZERO);
    // `surplus` is what the sizes at `high` add up to beyond the total.
    for tries in 1..u32::MAX {
        let (sum, slope) = measure(&level, outward.claims());
        match (sum >= total, tries) {
            (true, _) => (high, surplus) = (level, sum - total),
            (false, 1) => return Some(outward.far_bound()),
            (false, _) => low = level,
        }
        if sum == total || high - low <= resolution {
            break;
        }
        let guess = match tries {
            // Guesses only save time, and a microcontroller would rather save their long division.
            _ if SMALL_TARGET || !is_guess_trusted(tries) => high,
            1 => newton(Level::ZERO, Sum::ZERO, weight, total),
            // With no size following the level, the middle of the range would be far too high.
            _ if slope == Sum::ZERO && sum < total => level << 1,
            _ => newton(level, sum, slope, total),
        };
        level = if low < guess && guess < high { guess } else { (low + high) >> 1 };
    }

    // Only tied units lie between `low` and `high`, and the surplus is that many too many.
    // The lowest indices keep the greater share: the larger size, or below zero the smaller.
    let (mut surplus, parts): (usize, _) = (surplus.word(0).resize(), shares.len());
    for place in 0..parts {
        let part = if outward.is_positive() { parts - 1 - place } else { place };
        let size = |level| size_at(level, outward.claim(part)).0;
        let most = size(&high);
        let size = if surplus > 0 { size(&low) } else { most };
        surplus -= usize::from(size < most);
        shares.get_mut(part).into_iter().for_each(|share| *share = outward.share(part, size));
    }
    None
}

/// The level at which the sizes would add up to `total`, if the same ones kept following it. A step
/// below zero wraps around, to beyond every level.
fn newton<W: Word>(level: Level<W>, sum: Sum<W>, slope: Sum<W>, total: Sum<W>) -> Level<W> {
    let step = (sum.abs_diff(total).resize() << point::<W>()).div_rem(slope).0;
    if sum < total { level + step } else { level - step }
}

/// A part's size at `level`, and whether it follows the level.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn size_at<W: Word>(level: &Level<W>, claim: Claim<W>) -> (W, bool) {
    let weight = Uint([claim.weight]);
    // The two low words are all fraction, so the two high ones give twice the ideal size. Adding one
    // before halving rounds it.
    let carry = Uint([level.word(0), level.word(1)]).times::<1, 3>(weight).word(2);
    let twice = Uint([level.word(2), level.word(3)]).times::<1, 3>(weight) + Uint::new(carry);
    let ideal = (twice + Uint::new(W::ONE)) >> 1;
    // A plain clamp compiles to mispredicted branches here.
    let is_over = !(ideal.word(1) | ideal.word(2)).is_zero() | (ideal.word(0) > claim.upper);
    let is_under = !is_over & (ideal.word(0) < claim.lower);
    let raised = select_unpredictable(is_under, claim.lower, ideal.word(0));
    (select_unpredictable(is_over, claim.upper, raised), !is_over & !is_under)
}

/// The sum of the sizes at `level`, and the weight of those that follow the level.
#[cfg_attr(not(target_os = "none"), inline(never))]
fn measure<W: Word>(level: &Level<W>, sizes: impl Claims<W>) -> (Sum<W>, Sum<W>) {
    sizes.fold((Sum::ZERO, Sum::ZERO), |(sum, slope), claim| {
        let (size, follows) = size_at(level, claim);
        let weight = select_unpredictable(follows, claim.weight, W::ZERO);
        (sum + Sum::new(size), slope + Sum::new(weight))
    })
}
