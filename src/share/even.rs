//! Even shares of an integer (Theorem 4.4).

use num_traits::One;

use super::bracket::Bracket;
use crate::error::Error;
use crate::scalar::{ExactSum, Integer, IntegerSum, Word, clamp};

/// The shares of `total` among `parts` pairs of bounds, each with `lower <= upper`.
#[inline]
pub(crate) fn even_shares<T: Integer, P: Iterator<Item = (T, T)> + Clone>(
    total: T,
    parts: usize,
    pairs: P,
) -> Result<impl Iterator<Item = T> + use<T, P>, Error> {
    let (level, mut spare) = find_level(total, parts, pairs.clone())?;
    Ok(pairs.map(move |(lower, upper)| {
        let gets_spare = (spare > 0) & can_rise(level, lower, upper);
        spare -= <usize as From<bool>>::from(gets_spare);
        clamp(level, lower, upper) + if gets_spare { T::one() } else { T::zero() }
    }))
}

/// Whether `lower <= level < upper`.
#[inline]
fn can_rise<T: Integer>(level: T, lower: T, upper: T) -> bool {
    level.wrapping_sub(&lower).to_word() < upper.above(lower)
}

/// A level, and the units left over at it: at most one for each part that can rise.
///
/// The sum of the shares is piecewise linear in the level, so Newton's method ends exactly.
#[inline]
fn find_level<T: Integer>(
    total: T,
    parts: usize,
    pairs: impl Iterator<Item = (T, T)> + Clone,
) -> Result<(T, usize), Error> {
    let mut bracket = Bracket::new(T::min_value(), T::max_value());
    let mean =
        divide(total.magnitude(), parts).and_then(|size| step(T::zero(), size, total > T::zero()));
    let mut level = mean.unwrap_or(T::zero());
    loop {
        let mut left = IntegerSum::of([total]);
        let mut rising = 0;
        for (lower, upper) in pairs.clone() {
            left.sub(clamp(level, lower, upper));
            rising += <usize as From<bool>>::from(can_rise(level, lower, upper));
        }
        let up = left.sign().is_ge();
        if let Some(spare) = left.count().filter(|&spare| up && spare <= rising) {
            return Ok((level, spare));
        }

        let infeasible =
            if up { Error::UpperBoundsBelowTotal } else { Error::LowerBoundsExceedTotal };
        bracket.rule_out(level, up).ok_or(infeasible)?;
        let (from, slope) = if rising > 0 {
            (level, rising)
        } else {
            (end_of_plateau(level, up, pairs.clone()).ok_or(infeasible)?, 1)
        };
        // Rounds the new level down, in either direction.
        let distance = left.magnitude().and_then(|miss| match up {
            true => divide(miss, slope),
            false => Some(divide(miss - T::Word::one(), slope)? + T::Word::one()),
        });
        level = bracket.choose(distance.and_then(|distance| step(from, distance, up)));
    }
}

/// The nearest level in one direction from which some share moves, if any can.
fn end_of_plateau<T: Integer>(
    level: T,
    up: bool,
    pairs: impl Iterator<Item = (T, T)>,
) -> Option<T> {
    let mut nearest = None;
    for (lower, upper) in pairs {
        let share = clamp(level, lower, upper);
        let can_move = share != if up { upper } else { lower };
        if can_move && nearest.is_none_or(|nearest| (share < nearest) == up) {
            nearest = Some(share);
        }
    }
    nearest
}

#[inline]
fn divide<W: Word>(amount: W, parts: usize) -> Option<W> {
    amount.checked_div(&W::from(parts)?)
}

/// `from` moved by `distance`, unless that leaves the type's range.
#[inline]
fn step<T: Integer>(from: T, distance: T::Word, up: bool) -> Option<T> {
    let distance = T::from_word(distance);
    let to = if up { from.wrapping_add(&distance) } else { from.wrapping_sub(&distance) };
    (if up { to >= from } else { to <= from }).then_some(to)
}
