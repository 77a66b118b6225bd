//! Shares of a float (Theorem 4.3), with or without weights.
//!
//! At any level, some shares are pinned at a bound and the others follow the level. Newton's method
//! divides what the pinned ones leave by the weight of the others, and tries that level next, until it
//! gets the same level again. That level depends only on which shares are pinned, so hosts may find it
//! by a [`shortcut`]. Where none would pay, every target steps by what is left of the total instead.

use super::bracket::Bracket;
use super::claims::{Claim, Claims, Saturated};
use super::shortcut;
use super::tally::{Problem, Tally, share_at};
use crate::error::Error;
use crate::scalar::lanes::lesser;
use crate::scalar::{ExactSum, Real, clamp};

/// Every weight must be 1, except where the bounds leave no choice.
#[inline]
pub(super) fn evenly<F: Real>(
    total: F,
    claims: impl Claims<F>,
    shares: &mut [F],
) -> Result<(), Error> {
    let problem = Problem { total, parts: shares.len(), claims };
    if shortcut::fill(&problem, shares) {
        return Ok(());
    }
    let (level, stop) = problem.find_level();
    match stop {
        Stop::Met => {}
        _ if problem.is_met_but_for_rounding(level) => {}
        Stop::Saturated(saturated) => return Err(saturated.error()),
        Stop::OutOfLevels => return Err(Error::Overflow { index: None }),
    }
    problem.fill(level, shares);
    Ok(())
}

/// Fills `shares`, unless the parts with a weight cannot settle the total.
#[inline]
pub(super) fn by_weight<F: Real>(
    total: F,
    claims: impl Claims<F>,
    shares: &mut [F],
) -> Result<Option<Saturated>, Error> {
    let parts = shares.len();
    if shortcut::fill(&Problem { total, parts, claims }, shares) {
        return Ok(None);
    }
    // The level is a share over a weight, so it can lie far outside the type's range. Scaling all
    // weights by this power of two, at most twice, brings it in.
    let shift = F::epsilon() / F::min_positive_value();
    let mut scales = [F::one(); 2];
    for _ in 0..=scales.len() {
        let scaled = claims.map(move |claim| {
            let [first, second] = scales;
            let weight = lesser(claim.weight * first * second, F::GREATEST);
            Claim { weight, ..claim }
        });
        let problem = Problem { total, parts, claims: scaled };
        let (level, stop) = problem.find_level();
        let scale = match stop {
            Stop::Saturated(saturated) => return Ok(Some(saturated)),
            Stop::OutOfLevels if !problem.is_met_but_for_rounding(level) => match level.abs() {
                size if size == F::GREATEST => shift,
                size if size <= F::min_positive_value() => shift.recip(),
                _ => break,
            },
            _ => {
                problem.fill(level, shares);
                return Ok(None);
            }
        };
        let [earlier, _] = scales;
        scales = [scale, earlier];
    }
    Err(Error::Overflow { index: None })
}

/// Why the search for a level ended.
pub(super) enum Stop {
    /// The shares add up to the total as well as any level can make them.
    Met,
    Saturated(Saturated),
    /// No float is a better level, yet this one may be poor.
    OutOfLevels,
}

impl<F: Real, C: Claims<F>> Problem<F, C> {
    pub(super) fn find_level(&self) -> (F, Stop) {
        let mut bracket = Bracket::new(-F::GREATEST.rank(), F::GREATEST.rank());
        let weight = match F::from(self.parts) {
            Some(parts) if C::ARE_EVEN => parts,
            _ => self.claims.iter().fold(F::zero(), |sum, claim| sum + claim.weight),
        };
        let mut level =
            Some(self.total / weight).filter(|mean| mean.is_finite()).unwrap_or(F::zero());
        loop {
            let (left, slope, root) = self.probe(level);
            if left.is_zero() {
                return (level, Stop::Met);
            }
            let up = left > F::zero();
            let saturated = Stop::Saturated(if up { Saturated::Upper } else { Saturated::Lower });
            let guess = if slope.is_zero() { self.beyond_plateau(level, left) } else { Some(root) };
            let Some(guess) = guess else { return (level, saturated) };
            if guess == level && level.is_normal() && slope.is_normal() {
                return (level, Stop::Met);
            }
            let next = F::from_rank(level.rank() + if up { 1 } else { -1 });
            if bracket.rule_out(level.rank(), up).is_none() {
                // A rounded root can point up where the shares already exceed the total, or the reverse.
                let is_certain = self.exactly(level, Tally::Left) * left.signum() > F::zero();
                if is_certain && self.beyond_plateau(level, left).is_none() {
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

    /// A number with the sign of what is left of the total, the slope, and the level that Newton's
    /// method tries next. If the slope is zero, the first is what is left and the last means nothing.
    #[inline(always)]
    fn probe(&self, level: F) -> (F, F, F) {
        let (left, slope) = if self.is_short() {
            let (left, slope) = self.left_and_slope(level);
            (Some(left).filter(|left| left.is_finite()), slope)
        } else {
            let (rest, slope) = self.rest_and_slope(level);
            let root = rest / slope;
            if slope.is_normal()
                && (root.is_normal() || rest.is_zero())
                && (level * slope).is_finite()
            {
                return (root - level, slope, root);
            }
            (Some(rest).filter(|_| slope.is_zero()), slope)
        };
        // Near the ends of the type's range, only the exact sum of the shares can be trusted.
        let left = left.unwrap_or_else(|| self.exactly(level, Tally::Left));
        (left, slope, level + left / slope)
    }

    /// The nearest level at which one share alone could settle `left`, if any share can move.
    fn beyond_plateau(&self, level: F, left: F) -> Option<F> {
        let up = left > F::zero();
        let mut nearest = None;
        for claim in self.claims.iter() {
            let share = share_at(level, claim);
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
    #[inline]
    fn is_met_but_for_rounding(&self, level: F) -> bool {
        self.margin_covers(level, self.exactly(level, Tally::Left).signum())
    }

    /// `sign` is that of the miss. As a function of its own, this never has two exact sums on the stack.
    #[cold]
    #[inline(never)]
    fn margin_covers(&self, level: F, sign: F) -> bool {
        let relative = (F::epsilon() + F::epsilon()) + (F::epsilon() + F::epsilon());
        let mut spare = F::Sum::zero();
        spare.add(-sign * self.total);
        for claim in self.claims.iter() {
            let share = share_at(level, claim);
            if !share.is_finite() {
                return false;
            }
            // Each part may also miss by the least subnormal, unless its margin was rounded up.
            let margin = share.abs() * relative;
            let least = if margin / relative > share.abs() { F::zero() } else { F::from_rank(1) };
            [margin, least, sign * share].iter().for_each(|&term| spare.add(term));
        }
        spare.sign().is_ge()
    }
}
