//! Weighted shares of an integer: Sainte-Laguë apportionment with floors and caps.
//!
//! A share is `level · weight`, rounded and clamped, so a part gets its unit `k + 1` at the level
//! `(k + ½)/weight`. Two such levels are equal or differ by more than `2^−(2·bits + 1)`. A
//! fixed-point level of four words therefore tells all units apart, except for true ties.

use core::cmp::Ordering;
use core::hint::select_unpredictable;
use core::ops::ControlFlow::{self, Break, Continue};

use num_traits::{One, Zero};

use super::bracket::Bracket;
use super::{Claim, Saturated};
use crate::bug::Bug;
use crate::error::Error;
use crate::scalar::{ExactSum, Integer, IntegerSum, Real, Sealed, Word, clamp};

/// A miss this small is cheaper to settle unit by unit than by trying more levels.
const FEW_UNITS: f64 = 2.0;

/// Fills `shares`, unless the parts with a weight cannot settle the total.
pub(super) fn by_weight<T: Integer>(
    total: T,
    claims: impl Iterator<Item = Claim<T>> + Clone,
    shares: &mut [T],
) -> Result<Option<Saturated>, Error> {
    let (mut left, mut weights) = (IntegerSum::of([total]), 0.0);
    for claim in claims.clone() {
        left.sub(clamp(T::zero(), claim.lower, claim.upper));
        weights += T::approximate(claim.weight);
    }
    let mut problem = Problem {
        total,
        claims,
        shares,
        is_positive: left.sign().is_ge(),
        last_miss: f64::INFINITY,
    };
    match problem.search(T::approximate(total).abs() / weights) {
        Break(outcome) => Ok(outcome),
        Continue(()) => Err(Bug::here().into()),
    }
}

/// The size of a level: a whole word and three words of fraction.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Level<W>([W; 4]);

impl<W: Word> Level<W> {
    /// Rounds down a float below `2^bits`.
    fn new(level: f64) -> Self {
        let (mantissa, shift) = level.decompose();
        let mut exponent = f64::LEAST_EXPONENT + shift as i32 - W::BITS as i32;
        Self([(); 4].map(|()| {
            exponent += W::BITS as i32;
            let (mantissa, distance) = (u128::from(mantissa), exponent.unsigned_abs());
            let digit = if exponent < 0 {
                mantissa.checked_shr(distance)
            } else {
                mantissa.checked_shl(distance)
            };
            W::unpack(digit.unwrap_or(0).cast_signed())
        }))
    }

    /// The nearest integer to `self · weight`, or the greatest word.
    #[inline]
    fn times(self, weight: W) -> W {
        let Self([whole, first, second, third]) = self;
        let (carry, _) = second.mul_add_wide(weight, third.mul_add_wide(weight, W::zero()).0);
        let (carry, fraction) = first.mul_add_wide(weight, carry);
        let (overflow, product) = whole.mul_add_wide(weight, carry);
        if overflow.is_zero() {
            product.saturating_add(fraction >> (W::BITS - 1))
        } else {
            W::max_value()
        }
    }
}

/// The unit that follows `before` others, which a part gets at the level `(before + ½)/weight`.
#[derive(Clone, Copy)]
struct Unit<W> {
    before: W,
    weight: W,
}

impl<W: Word> Unit<W> {
    #[inline]
    fn compare_level(self, other: Self) -> Ordering {
        let scaled = |unit: Self, by: W| (unit.before.mul_add_wide(by, by >> 1), by & W::one());
        scaled(self, other.weight).cmp(&scaled(other, self.weight))
    }
}

struct Problem<'a, T, C> {
    total: T,
    claims: C,
    shares: &'a mut [T],
    /// The sign of the level.
    is_positive: bool,
    /// The units by which the level before this one missed the total.
    last_miss: f64,
}

/// What a level that was wrong has shown.
struct Miss {
    is_too_small: bool,
    guess: f64,
}

impl<T: Integer, C: Iterator<Item = Claim<T>> + Clone> Problem<'_, T, C> {
    fn search(&mut self, guess: f64) -> ControlFlow<Option<Saturated>> {
        let greatest = libm::scalbn(1.0, T::Word::BITS as i32).next_down();
        let (mut low, mut high) = (Level([T::Word::zero(); 4]), None);
        let mut bracket = Bracket::new(0, greatest.rank());
        let mut level = bracket.choose_float(guess);
        loop {
            let miss = self.try_level(Level::new(level), level)?;
            if miss.is_too_small {
                low = Level::new(level);
            } else {
                high = Some(Level::new(level));
            }
            if bracket.rule_out(level.rank(), miss.is_too_small).is_none() {
                break;
            }
            level = bracket.choose_float(clamp(miss.guess, 0.0, greatest));
        }

        // An `f64` is too coarse for these numbers: settle the level bit by bit.
        let mut settled = Level([T::Word::zero(); 4]);
        for place in 0..4 * T::Word::BITS {
            let mut trial = settled;
            if let Some(digit) = trial.0.get_mut(place / T::Word::BITS) {
                *digit = *digit | T::Word::one() << (T::Word::BITS - 1 - place % T::Word::BITS);
            }
            // The last bit ends the search only if every level looks for a tie.
            self.last_miss = 0.0;
            let is_open = high.is_none_or(|high| trial < high);
            if trial < low || (is_open && self.try_level(trial, level)?.is_too_small) {
                settled = trial;
            }
        }
        Continue(())
    }

    /// Writes the shares at `level`, and stops if they meet the total or one tie stands between.
    fn try_level(
        &mut self,
        level: Level<T::Word>,
        roughly: f64,
    ) -> ControlFlow<Option<Saturated>, Miss> {
        let (mut left, slope) = self.write_shares(level);
        if left.sign().is_eq() {
            return Break(None);
        }
        let up = left.sign().is_gt();
        let is_too_small = up == self.is_positive;
        let outward = if self.is_positive { left.approximate() } else { -left.approximate() };
        let is_closing_in =
            outward.abs() < 0.75 * core::mem::replace(&mut self.last_miss, outward.abs());
        if is_closing_in && slope > 0.0 && outward.abs() > FEW_UNITS {
            return Continue(Miss { is_too_small, guess: roughly + outward / slope });
        }

        loop {
            let Some((nearest, ties)) = self.nearest_unit(up) else {
                return Break(Some(if up { Saturated::Upper } else { Saturated::Lower }));
            };
            if let Some(units) = left.count().filter(|&units| units <= ties) {
                // Either way, the lowest indices end up with the most.
                self.move_tied(nearest, up, if up { 0..units } else { ties - units..ties });
                return Break(None);
            }
            if outward.abs() > FEW_UNITS {
                let alone = (T::Word::approximate(nearest.before) + 0.5 + outward)
                    / T::Word::approximate(nearest.weight);
                return Continue(Miss {
                    is_too_small,
                    guess: if slope > 0.0 { roughly + outward / slope } else { alone },
                });
            }
            self.move_tied(nearest, up, 0..ties);
            (0..ties).for_each(|_| if up { left.sub(T::one()) } else { left.add(T::one()) });
        }
    }

    /// Returns what is left of the total, and the weight of the shares that follow the level.
    fn write_shares(&mut self, level: Level<T::Word>) -> (IntegerSum<T>, f64) {
        let (mut left, mut slope) = (IntegerSum::of([self.total]), IntegerSum::zero());
        let limit = if self.is_positive { T::max_value() } else { T::min_value() }.magnitude();
        for (claim, share) in self.claims.clone().zip(&mut *self.shares) {
            let size = T::from_word(level.times(claim.weight.to_word()).min(limit));
            *share = if self.is_positive { size } else { T::zero().wrapping_sub(&size) };
        }
        // In the same loop as the multiplications, the clamp compiles to mispredicted branches.
        for (claim, share) in self.claims.clone().zip(&mut *self.shares) {
            let ideal = *share;
            *share = clamp(ideal, claim.lower, claim.upper);
            left.sub(*share);
            slope.add(select_unpredictable(*share == ideal, claim.weight, T::zero()));
        }
        (left, slope.approximate())
    }

    /// The unit that would move first if the shares went up or down, and how many tie with it.
    fn nearest_unit(&self, up: bool) -> Option<(Unit<T::Word>, usize)> {
        let nearer = if up == self.is_positive { Ordering::Less } else { Ordering::Greater };
        let units = self.claims.clone().zip(&*self.shares);
        let mut units =
            units.filter_map(|(claim, &share)| next_unit(claim, share, up, self.is_positive));
        let first = (units.next()?, 1);
        Some(units.fold(first, |(nearest, ties), unit| match unit.compare_level(nearest) {
            Ordering::Equal => (nearest, ties + 1),
            order if order == nearer => (unit, 1),
            _ => (nearest, ties),
        }))
    }

    /// Of the shares whose next unit ties with `nearest`, moves those at the places in `chosen`.
    fn move_tied(&mut self, nearest: Unit<T::Word>, up: bool, chosen: core::ops::Range<usize>) {
        let tied = self.claims.clone().zip(&mut *self.shares).filter(|(claim, share)| {
            next_unit(*claim, **share, up, self.is_positive)
                .is_some_and(|unit| unit.compare_level(nearest).is_eq())
        });
        for (_, share) in tied.take(chosen.end).skip(chosen.start) {
            *share = if up { *share + T::one() } else { *share - T::one() };
        }
    }
}

/// The unit that a share would gain or give back in moving up or down, if it can.
#[inline]
fn next_unit<T: Integer>(
    claim: Claim<T>,
    share: T,
    up: bool,
    is_positive: bool,
) -> Option<Unit<T::Word>> {
    let gives_back = up != is_positive;
    let is_blocked = claim.weight.is_zero()
        | (share == if up { claim.upper } else { claim.lower })
        | (gives_back & (share.is_zero() | ((share > T::zero()) != is_positive)));
    (!is_blocked).then(|| Unit {
        before: share.magnitude() - T::Word::from_bit(gives_back),
        weight: claim.weight.to_word(),
    })
}
