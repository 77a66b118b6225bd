//! Shares of a float (Theorem 4.3), with or without weights.
//!
//! At any level, some shares are pinned at a bound and the others follow the level. Newton's method
//! moves the level by what is left of the total over the weight of those that follow, until that
//! step is too small to show. Each try leaves its shares in the output, so the last is the answer.
//!
//! Long lists of bounds get loops of their own, which become vector code.

use core::hint::select_unpredictable;

use super::bracket::Bracket;
use super::claims::{Claim, Claims, Saturated};
use super::float_sum::{exactly_left_of, left_of};
use crate::error::Error;
use crate::scalar::{ExactSum, Real, SumOf, clamp};

/// Every weight must be 1, except where the bounds leave no choice.
#[inline]
pub(super) fn evenly<F: Real>(
    total: F,
    claims: impl Claims<F>,
    shares: &mut [F],
) -> Result<(), Error> {
    let weight = F::from(shares.len()).unwrap_or(F::one());
    match find_level::<F, true>(total, claims, weight, shares).1 {
        End::Met => Ok(()),
        _ if is_met_but_for_rounding(total, shares) => Ok(()),
        End::Saturated(saturated) => Err(saturated.error()),
        End::OutOfLevels => Err(Error::Overflow { index: None }),
    }
}

/// Fills `shares`, unless the parts with a weight cannot settle the total.
#[inline]
pub(super) fn by_weight<F: Real>(
    total: F,
    claims: impl Claims<F>,
    shares: &mut [F],
) -> Result<Option<Saturated>, Error> {
    // The level is a share over a weight, so it can lie far outside the type's range. Scaling all
    // weights by this power of two, at most twice, brings it in.
    let shift = F::epsilon() / F::min_positive_value();
    let mut scales = [F::one(); 2];
    for _ in 0..=scales.len() {
        let [first, second] = scales;
        let scaled = claims.clone().map(move |claim| {
            let weight = claim.weight * first * second;
            Claim { weight: if weight < F::GREATEST { weight } else { F::GREATEST }, ..claim }
        });
        let weight = scaled.clone().fold(F::zero(), |sum, claim| sum + claim.weight);
        let (level, end) = find_level::<F, false>(total, scaled, weight, shares);
        let scale = match end {
            End::Saturated(saturated) => {
                // The search's sum is rounded, so it can see a miss where there is none to settle.
                let left = exactly_left_of(total, shares);
                let is_upper = matches!(saturated, Saturated::Upper);
                return Ok(((left > F::zero()) == is_upper && !left.is_zero()).then_some(saturated));
            }
            End::OutOfLevels if !is_met_but_for_rounding(total, shares) => match level.abs() {
                size if size == F::GREATEST => shift,
                size if size <= F::min_positive_value() => shift.recip(),
                _ => break,
            },
            _ => return Ok(None),
        };
        scales = [scale, first];
    }
    Err(Error::Overflow { index: None })
}

/// Why the search for a level ended.
enum End {
    /// The shares add up to the total as well as any level can make them.
    Met,
    Saturated(Saturated),
    /// No float is a better level, yet this one may be poor.
    OutOfLevels,
}

/// Leaves the shares at the level that it returns. `weight` is that of all parts.
fn find_level<F: Real, const IS_EVEN: bool>(
    total: F,
    claims: impl Claims<F>,
    weight: F,
    shares: &mut [F],
) -> (F, End) {
    let mut bracket = Bracket::new(-F::GREATEST.rank(), F::GREATEST.rank());
    let mut level = Some(total / weight).filter(|mean| mean.is_finite()).unwrap_or(F::zero());
    // Once every level is ruled out, one more pass writes the shares.
    let mut is_spent = false;
    loop {
        let slope = fill::<F, IS_EVEN>(level, &claims, shares);
        if is_spent {
            return (level, End::OutOfLevels);
        }
        let left = left_of(total, shares);
        if left.is_zero() {
            return (level, End::Met);
        }
        let up = left > F::zero();
        let mut guess = level + left / slope;
        if guess == level && level.is_normal() && slope.is_normal() {
            return (level, End::Met);
        }
        is_spent = bracket.rule_out(level.rank(), up).is_none();
        if slope.is_zero() || is_spent {
            let bound = if up { Saturated::Upper } else { Saturated::Lower };
            let Some(beyond) = beyond_plateau(&claims, shares, left) else {
                return (level, End::Saturated(bound));
            };
            guess = beyond;
        }
        let next = F::from_rank(level.rank() + if up { 1 } else { -1 });
        level = match is_spent {
            // The answer lies between the two, and the outer one may make a share overflow.
            true if !left.is_finite() && next.abs() < level.abs() => next,
            true => level,
            // A step too small to show still says that the next float is worth a try.
            false => bracket.choose_float(if guess == level { next } else { guess }),
        };
    }
}

/// Writes the shares at `level`, and returns the weight of those that follow it. Counting them
/// compiles to vector code, which adding up their weights does not.
#[inline(never)]
fn fill<F: Real, const IS_EVEN: bool>(level: F, claims: &impl Claims<F>, shares: &mut [F]) -> F {
    let mut count = 0;
    let mut slope = F::zero();
    for (share, claim) in shares.iter_mut().zip(claims.clone()) {
        let ideal = level * claim.weight;
        *share = clamp(ideal, claim.lower, claim.upper);
        let weight = select_unpredictable(*share == ideal, claim.weight, F::zero());
        if IS_EVEN {
            count += usize::from(!weight.is_zero());
        } else {
            slope = slope + weight;
        }
    }
    if IS_EVEN { F::from(count).unwrap_or(F::zero()) } else { slope }
}

/// The nearest level at which one share alone could settle `left`, if any share can move.
#[inline(never)]
fn beyond_plateau<F: Real>(claims: &impl Claims<F>, shares: &[F], left: F) -> Option<F> {
    let up = left > F::zero();
    let mut nearest = None;
    for (&share, claim) in shares.iter().zip(claims.clone()) {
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
fn is_met_but_for_rounding<F: Real>(total: F, shares: &[F]) -> bool {
    margin_covers(total, shares, exactly_left_of(total, shares).signum())
}

/// `sign` is that of the miss. As a function of its own, this never has two exact sums on the stack.
#[cold]
#[inline(never)]
fn margin_covers<F: Real>(total: F, shares: &[F], sign: F) -> bool {
    let relative = (F::epsilon() + F::epsilon()) + (F::epsilon() + F::epsilon());
    let mut spare = SumOf::<F>::zero();
    spare.add(-sign * total);
    for &share in shares {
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
