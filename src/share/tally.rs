//! The sums over the parts that steer the search for a float level.
//!
//! A short problem adds them up in one fixed order. Otherwise each is the exact sum rounded once. Either
//! way, no bit of them depends on the target.

use super::claims::{Claim, Claims};
use super::few::FEW;
use crate::scalar::{Compensated, Estimate, ExactSum, FAST_FLOATS, Real, clamp};

/// Up to this many parts, a pass is over before vector code could gain anything.
const SHORT: usize = 32;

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
            Self::Slope => claim.weight,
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

    /// Whether the search runs on [`Self::left_and_slope`], which no shortcut can match to the last bit.
    #[inline]
    pub(super) fn is_short(&self) -> bool {
        self.parts <= SHORT && (C::ARE_EVEN || self.parts > FEW)
    }

    /// [`Tally::Left`] to about twice the type's precision, or NaN on overflow, and a rough slope.
    #[inline]
    pub(super) fn left_and_slope(&self, level: F) -> (F, F) {
        let (mut excess, mut slope) = (Compensated::new(-self.total), F::zero());
        for claim in self.claims.iter() {
            excess.add(share_at(level, claim));
            slope = slope + Tally::Slope.term(claim, level);
        }
        (-excess.value(), slope)
    }

    /// [`Tally::Rest`] and [`Tally::Slope`], as [`Self::exactly`] gives them.
    #[inline(always)]
    pub(super) fn rest_and_slope(&self, level: F) -> (F, F) {
        let (rest, slope) = if FAST_FLOATS { self.estimate(level) } else { (None, None) };
        (
            rest.unwrap_or_else(|| self.exactly(level, Tally::Rest)),
            slope.unwrap_or_else(|| self.exactly(level, Tally::Slope)),
        )
    }

    /// [`Self::rest_and_slope`] in float arithmetic, for each sum that it can be certain of.
    #[inline(always)]
    fn estimate(&self, level: F) -> (Option<F>, Option<F>) {
        let (mut rest, mut slope) = (Estimate::new(F::approximate(self.total)), Estimate::new(0.0));
        if self.parts <= FEW {
            for claim in self.claims.iter() {
                rest.add(F::approximate(Tally::Rest.term(claim, level)));
                slope.add(F::approximate(Tally::Slope.term(claim, level)));
            }
            return (rest.value(), slope.value());
        }
        let ([mut for_rest, mut for_slope], mut count) = ([[F::zero(); BATCH]; 2], 0);
        for start in (0..self.parts).step_by(BATCH) {
            let len = BATCH.min(self.parts - start);
            let slots = for_rest.iter_mut().zip(&mut for_slope);
            self.claims.zip_from(start, slots, |claim, (for_rest, for_slope)| {
                *for_rest = Tally::Rest.term(claim, level);
                if C::ARE_EVEN {
                    count += usize::from(!Tally::Slope.term(claim, level).is_zero());
                } else {
                    *for_slope = Tally::Slope.term(claim, level);
                }
            });
            rest.add_all(for_rest.get(..len).unwrap_or(&[]), F::approximate);
            if !C::ARE_EVEN {
                slope.add_all(for_slope.get(..len).unwrap_or(&[]), F::approximate);
            }
        }
        (rest.value(), if C::ARE_EVEN { F::from(count) } else { slope.value() })
    }

    /// The exact tally, rounded once. It is infinite if it overflows.
    #[inline(never)]
    pub(super) fn exactly(&self, level: F, tally: Tally) -> F {
        let start = if tally == Tally::Slope { F::zero() } else { self.total };
        let mut sum = F::Sum::zero();
        sum.add(start);
        self.claims.iter().for_each(|claim| sum.add(tally.term(claim, level)));
        sum.value().unwrap_or(if sum.sign().is_gt() { F::infinity() } else { F::neg_infinity() })
    }
}
