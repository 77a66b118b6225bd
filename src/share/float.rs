//! Shares of a float (Theorem 4.3), with or without weights.

use super::bracket::Bracket;
use super::{Claim, Saturated, fill};
use crate::error::Error;
use crate::scalar::{Compensated, ExactSum, Real, clamp};

/// Terms between renormalizations of a compensated sum.
const BATCH: usize = 64;

#[inline]
pub(super) fn evenly<F: Real>(
    total: F,
    pairs: impl Iterator<Item = (F, F)> + Clone,
    shares: &mut [F],
) -> Result<(), Error> {
    let claims = pairs.map(|(lower, upper)| Claim { lower, upper, weight: F::one() });
    let parts = F::from(shares.len()).unwrap_or(F::one());
    let problem = Problem { total, claims };
    let (level, stop) = problem.find_level(total / parts);
    match stop {
        Stop::Met => {}
        _ if problem.is_met_but_for_rounding(level) => {}
        Stop::Saturated(Saturated::Lower) => return Err(Error::LowerBoundsExceedTotal),
        Stop::Saturated(Saturated::Upper) => return Err(Error::UpperBoundsBelowTotal),
        Stop::OutOfLevels => return Err(Error::Overflow { index: None }),
    }
    fill(shares, problem.shares(level));
    Ok(())
}

/// Fills `shares`, unless the parts with a weight cannot settle the total.
pub(super) fn by_weight<F: Real>(
    total: F,
    claims: impl Iterator<Item = Claim<F>> + Clone,
    shares: &mut [F],
) -> Result<Option<Saturated>, Error> {
    // The level is a share over a weight, so it can lie far outside the type's range. Scaling all
    // weights by this power of two, at most twice, brings it in.
    let shift = F::epsilon() / F::min_positive_value();
    let mut scales = [F::one(); 2];
    for _ in 0..=scales.len() {
        let scaled = claims.clone().map(move |claim| {
            let [first, second] = scales;
            let weight = clamp(claim.weight * first * second, F::zero(), F::GREATEST);
            Claim { weight, ..claim }
        });
        let weights = scaled.clone().fold(F::zero(), |sum, claim| sum + claim.weight);
        let problem = Problem { total, claims: scaled };
        let (level, stop) = problem.find_level(total / weights);
        let scale = match stop {
            Stop::Saturated(saturated) => return Ok(Some(saturated)),
            Stop::OutOfLevels if !problem.is_met_but_for_rounding(level) => match level.abs() {
                size if size == F::GREATEST => shift,
                size if size <= F::min_positive_value() => shift.recip(),
                _ => break,
            },
            _ => {
                fill(shares, problem.shares(level));
                return Ok(None);
            }
        };
        let [earlier, _] = scales;
        scales = [scale, earlier];
    }
    Err(Error::Overflow { index: None })
}

/// Why the search for a level ended.
enum Stop {
    /// The shares add up to the total as well as any level can make them.
    Met,
    Saturated(Saturated),
    /// No float is a better level, yet this one may be poor.
    OutOfLevels,
}

struct Problem<F, C> {
    total: F,
    claims: C,
}

impl<F: Real, C: Iterator<Item = Claim<F>> + Clone> Problem<F, C> {
    #[inline]
    fn shares(&self, level: F) -> impl Iterator<Item = F> {
        self.claims.clone().map(move |claim| clamp(level * claim.weight, claim.lower, claim.upper))
    }

    /// Newton's method on the sum of the shares, which is piecewise linear in the level.
    #[inline]
    fn find_level(&self, guess: F) -> (F, Stop) {
        let mut bracket = Bracket::new(-F::GREATEST.rank(), F::GREATEST.rank());
        let mut level = if guess.is_finite() { guess } else { F::zero() };
        loop {
            let (left, slope) = self.measure(level);
            if left.is_zero() {
                return (level, Stop::Met);
            }
            let up = left > F::zero();
            let saturated = Stop::Saturated(if up { Saturated::Upper } else { Saturated::Lower });
            let guess = if slope.is_zero() {
                self.beyond_plateau(level, left)
            } else {
                Some(level + left / slope)
            };
            let Some(guess) = guess else { return (level, saturated) };
            if guess == level && level.is_normal() && slope.is_normal() {
                return (level, Stop::Met);
            }
            let next = F::from_rank(level.rank() + if up { 1 } else { -1 });
            if bracket.rule_out(level.rank(), up).is_none() {
                if self.beyond_plateau(level, left).is_none() {
                    return (level, saturated);
                }
                // The answer lies between the two, and the outer one may make a share overflow.
                let is_outer = !left.is_finite() && next.abs() < level.abs();
                return (if is_outer { next } else { level }, Stop::OutOfLevels);
            }
            // A step too small to show still says that the next float is worth a try.
            level = bracket.choose_float(if guess == level { next } else { guess });
        }
    }

    /// What is left of the total at `level`, and the weight of the shares that follow the level.
    #[inline]
    fn measure(&self, level: F) -> (F, F) {
        let (mut excess, mut slope) = (Compensated::new(-self.total), F::zero());
        let mut claims = self.claims.clone();
        'batches: loop {
            for _ in 0..BATCH {
                let Some(Claim { lower, upper, weight }) = claims.next() else { break 'batches };
                let share = clamp(level * weight, lower, upper);
                excess.add(share);
                slope = slope + if share == level * weight { weight } else { F::zero() };
            }
            excess.renormalize();
        }
        let left = -excess.value();
        (if left.is_finite() { left } else { self.left_exactly(level) }, slope)
    }

    /// What is left of the total, when a running sum of the shares overflows.
    #[cold]
    fn left_exactly(&self, level: F) -> F {
        let mut left = F::Sum::of([self.total]);
        self.shares(level).for_each(|share| left.sub(share));
        left.value().unwrap_or(if left.sign().is_gt() { F::infinity() } else { F::neg_infinity() })
    }

    /// The nearest level at which one share alone could settle `left`, if any share can move.
    fn beyond_plateau(&self, level: F, left: F) -> Option<F> {
        let up = left > F::zero();
        let mut nearest = None;
        for (claim, share) in self.claims.clone().zip(self.shares(level)) {
            if claim.weight > F::zero() && share != if up { claim.upper } else { claim.lower } {
                let needed = clamp((share + left) / claim.weight, -F::GREATEST, F::GREATEST);
                if nearest.is_none_or(|nearest| (needed < nearest) == up) {
                    nearest = Some(needed);
                }
            }
        }
        nearest
    }

    /// Whether the shares miss the total by no more than the documented margin, in exact arithmetic.
    #[cold]
    fn is_met_but_for_rounding(&self, level: F) -> bool {
        let relative = (F::epsilon() + F::epsilon()) + (F::epsilon() + F::epsilon());
        let (least, sign) = (F::from_rank(1), self.left_exactly(level).signum());
        let mut spare = F::Sum::of([-sign * self.total]);
        for share in self.shares(level) {
            // A subnormal margin is rounded, and must not gain by it.
            let margin = share.abs() * relative;
            spare.add(margin);
            spare.add(if margin / relative > share.abs() { F::zero() } else { least });
            spare.add(sign * share);
        }
        self.shares(level).all(F::is_finite) && spare.sign().is_ge()
    }
}
