//! The sums over the parts that steer the search for a float level.
//!
//! Each is the exact sum rounded once, so no bit of it depends on how a target adds it up.

use super::claims::{Claim, Claims};
use crate::scalar::{Estimate, ExactSum, FAST_FLOATS, Real, clamp};

/// Terms that wait on the stack to be added up together. More would only slow short problems.
const BATCH: usize = 128;

/// A sum over the parts at some level.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tally {
    /// The total, less all shares.
    Left,
    /// The total, less the pinned shares.
    Rest,
    /// The weight of the shares that follow the level.
    Slope,
    /// The weight of all parts.
    Weight,
}

impl Tally {
    #[inline]
    pub(super) fn term<F: Real>(self, claim: Claim<F>, level: F) -> F {
        let share = share_at(level, claim);
        let follows = share == level * claim.weight;
        match self {
            Self::Rest if follows => F::zero(),
            Self::Slope if !follows => F::zero(),
            Self::Left | Self::Rest => -share,
            Self::Slope | Self::Weight => claim.weight,
        }
    }
}

#[inline]
pub(super) fn share_at<F: Real>(level: F, claim: Claim<F>) -> F {
    clamp(level * claim.weight, claim.lower, claim.upper)
}

pub(super) struct Problem<F, C> {
    pub(super) total: F,
    pub(super) parts: usize,
    pub(super) claims: C,
}

impl<F: Real, C: Claims<F>> Problem<F, C> {
    #[inline]
    pub(super) fn fill(&self, level: F, shares: &mut [F]) {
        self.claims.zip_from(0, shares.iter_mut(), |claim, share| *share = share_at(level, claim));
    }

    /// [`Tally::Rest`] and a tally of weights, as [`Self::exactly`] gives them.
    #[inline(always)]
    pub(super) fn measure(&self, level: F, weights: Tally) -> (F, F) {
        let (rest, weight) = if FAST_FLOATS { self.estimate(level, weights) } else { (None, None) };
        (
            rest.unwrap_or_else(|| self.exactly(level, Tally::Rest)),
            weight.unwrap_or_else(|| self.exactly(level, weights)),
        )
    }

    /// [`Self::measure`] in vector code, for each sum that it can be certain of.
    #[inline(always)]
    fn estimate(&self, level: F, weights: Tally) -> (Option<F>, Option<F>) {
        let (mut rest, mut weight) =
            (Estimate::new(F::approximate(self.total)), Estimate::new(0.0));
        let ([mut for_rest, mut for_weight], mut count) = ([[F::zero(); BATCH]; 2], 0);
        for start in (0..self.parts).step_by(BATCH) {
            let len = BATCH.min(self.parts - start);
            let slots = for_rest.iter_mut().zip(&mut for_weight);
            self.claims.zip_from(start, slots, |claim, (for_rest, for_weight)| {
                *for_rest = Tally::Rest.term(claim, level);
                if C::ARE_EVEN {
                    count += usize::from(!weights.term(claim, level).is_zero());
                } else {
                    *for_weight = weights.term(claim, level);
                }
            });
            rest.add_all(for_rest.get(..len).unwrap_or(&[]), F::approximate);
            if !C::ARE_EVEN {
                weight.add_all(for_weight.get(..len).unwrap_or(&[]), F::approximate);
            }
        }
        (rest.value(), if C::ARE_EVEN { F::from(count) } else { weight.value() })
    }

    /// The exact tally, rounded once. It is infinite if it overflows.
    #[inline(never)]
    pub(super) fn exactly(&self, level: F, tally: Tally) -> F {
        let start = if matches!(tally, Tally::Left | Tally::Rest) { self.total } else { F::zero() };
        let mut sum = F::Sum::zero();
        sum.add(start);
        self.claims.iter().for_each(|claim| sum.add(tally.term(claim, level)));
        sum.value().unwrap_or(if sum.sign().is_gt() { F::infinity() } else { F::neg_infinity() })
    }
}
