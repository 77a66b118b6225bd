//! Where the level of a few parts lies, found with no branch that depends on the numbers.
//!
//! With few parts, Newton's method spends its time on mispredicted branches. It is quicker to add up
//! the shares at every *corner*, a level at which some share meets a bound. The nearest corner on
//! either side of the total tells which shares follow the level.

use super::claims::{Claim, Claims};
use crate::scalar::lanes::{each, greater, lesser, merge};
use crate::scalar::{Real, clamp};

/// The most parts that this pays for. The work grows as their square.
pub(super) const FEW: usize = 8;

/// The levels between two neighbouring corners, and what up to `N` parts do there.
pub(super) struct Stretch<F, const N: usize> {
    pub(super) low: F,
    pub(super) high: F,
    /// Each share that stays at a bound, and 0 for the others.
    pub(super) pinned: [F; N],
    /// The weight of each share that follows the level, and 0 for the others.
    pub(super) following: [F; N],
    pub(super) weights: [F; N],
}

impl<F: Real, const N: usize> Stretch<F, N> {
    /// The stretch that seems to hold the level. Rounding may pick a wrong one. `N` is a power of two.
    ///
    /// Inlined, its choices between lanes would compile to branches.
    #[inline(never)]
    pub(super) fn find(total: F, claims: impl Claims<F>) -> Self {
        // A part that is missing or has no weight becomes one that its bounds hold in place.
        let (mut lower, mut upper, mut weights) = ([F::zero(); N], [F::zero(); N], [F::one(); N]);
        let mut claims = claims.iter();
        for ((lower, upper), weight) in lower.iter_mut().zip(&mut upper).zip(&mut weights) {
            match claims.next() {
                Some(claim) if claim.weight.is_zero() => {
                    *lower = clamp(F::zero(), claim.lower, claim.upper);
                    *upper = *lower;
                }
                Some(claim) => Claim { lower: *lower, upper: *upper, weight: *weight } = claim,
                None => {}
            }
        }
        let starts = each(lower, weights, |bound, weight| bound / weight);
        let ends = each(upper, weights, |bound, weight| bound / weight);
        let (mut at_starts, mut at_ends) = ([F::zero(); N], [F::zero(); N]);
        for ((&lower, &upper), &weight) in lower.iter().zip(&upper).zip(&weights) {
            let add_share = |sum: F, level: F| sum + clamp(level * weight, lower, upper);
            (at_starts, at_ends) =
                (each(at_starts, starts, add_share), each(at_ends, ends, add_share));
        }
        let below = |sum, corner| if sum < total { corner } else { F::neg_infinity() };
        let above = |sum, corner| if sum < total { F::infinity() } else { corner };
        let low = each(each(at_starts, starts, below), each(at_ends, ends, below), greater);
        let high = each(each(at_starts, starts, above), each(at_ends, ends, above), lesser);
        let (low, high) = (merge(low, greater), merge(high, lesser));

        // One test a choice: two would compile to a branch.
        let only = |keep: bool, value: F| if keep { value } else { F::zero() };
        let waiting = each(starts, lower, |start, bound| only(start >= high, bound));
        let full = each(ends, upper, |end, bound| only(end <= low, bound));
        let started = each(starts, weights, |start, weight| only(start <= low, weight));
        let ended = each(ends, weights, |end, weight| only(end <= low, weight));
        let following = each(started, ended, |started, ended| started - ended);
        Self { low, high, pinned: each(waiting, full, |a, b| a + b), following, weights }
    }

    /// The level, but for rounding.
    #[inline(always)]
    pub(super) fn rough_level(&self, total: F) -> F {
        (total - merge(self.pinned, |a, b| a + b)) / merge(self.following, |a, b| a + b)
    }
}
