//! Weighted shares of an integer: Sainte-Laguë apportionment with floors and caps.
//!
//! A share is `level · weight`, rounded and clamped, so a part gets its unit `k + 1` at the level
//! `(k + ½)/weight`. Newton's method brings the level near the total. The last few units then move one
//! level at a time, by exact comparisons. There is one right answer, so guesses only affect the time.
//!
//! Two units' levels are equal or differ by more than `2^−(2·bits + 1)`. Even where bisection has to
//! run to the last bit of a [`Level`], no more than two of them are left to move.

use core::hint::select_unpredictable;
use core::ops::Range;

use num_traits::{Bounded, Zero};

use super::bracket::is_guess_trusted;
use super::claims::{Claim, Claims, Saturated};
use super::few::{FEW, Stretch};
use super::fixed_level::Level;
use super::outward::{Outward, Size};
use crate::scalar::{Double, FAST_FLOATS, Integer, Sealed, Word};
use crate::target::SMALL_TARGET;

/// A miss this small is cheaper to settle unit by unit than by trying more levels.
const FEW_UNITS: u8 = 2;

/// Fills `shares`, unless the parts with a weight cannot settle the total.
#[inline]
pub(super) fn by_weight<T: Integer>(
    total: T,
    claims: impl Claims<T>,
    shares: &mut [T],
) -> Option<Saturated> {
    let Some(outward) = Outward::new(total, claims) else { return Some(Saturated::Lower) };
    let mut problem =
        Problem { outward, claims: claims.map(move |claim| outward.sizes(claim)), sizes: shares };
    // Bounds that are the same for all seldom hold a share back, and then the mean is a good guess.
    let guess = problem.first_guess(claims.columns().is_some());
    if problem.search(guess).is_none() {
        return Some(outward.far_bound());
    }
    claims.zip_from(0, shares.iter_mut(), |claim, share| {
        *share = outward.share(claim, share.to_word().resize());
    });
    None
}

/// The unit that follows `before` others, which a part gets at the level `(before + ½)/weight`.
#[derive(Clone, Copy)]
struct Unit<W> {
    before: W,
    weight: W,
}

impl<W: Word> Unit<W> {
    /// The unit that a part of this size would gain or give back next, and whether it can.
    #[inline]
    fn next(claim: Claim<W>, size: W, grows: bool) -> (Self, bool) {
        let unit = Self { before: size.wrapping_sub(&W::from_bit(!grows)), weight: claim.weight };
        (unit, size != if grows { claim.upper } else { claim.lower })
    }

    /// The unit's level times both weights, as a whole number and a half. So `a.against(b)` and
    /// `b.against(a)` compare as the levels of `a` and `b` do.
    #[inline]
    fn against(self, other: Self) -> (Double<W>, W) {
        let (high, low) = self.before.mul_add_wide(other.weight, other.weight >> 1);
        (Double { high, low }, other.weight & W::one())
    }

    fn level(self) -> Level<W> {
        let twice = |word| Double::new(word) + Double::new(word);
        Level::ratio(twice(self.before) + Double::new(W::one()), twice(self.weight))
    }
}

/// The units that share the nearest level.
struct Tie<W> {
    unit: Unit<W>,
    count: usize,
    /// From the first part that has such a unit to the last.
    parts: Range<usize>,
}

struct Problem<'a, T: Integer, C> {
    outward: Outward<T>,
    claims: C,
    /// The output slice, which holds the bits of each part's size until the end.
    sizes: &'a mut [T],
}

impl<T: Integer, C: Claims<Size<T>>> Problem<'_, T, C> {
    /// Leaves the right sizes in place. Returns `None` if the upper bounds are too low.
    #[inline]
    fn search(&mut self, guess: Level<Size<T>>) -> Option<()> {
        let total = self.outward.total;
        let (mut low, mut high) =
            (Level::whole(Zero::zero()), Level::whole(T::Word::max_value().resize()));
        let (mut level, mut tries) = (guess.min(high), 0);
        let (mut low_sum, mut high_sum) = (total, total);
        loop {
            let (sum, mut slope) = self.write_sizes(level);
            let grows = sum < total;
            let mut miss = if grows { total - sum } else { sum - total };
            let (end, end_sum) =
                if grows { (&mut low, &mut low_sum) } else { (&mut high, &mut high_sum) };
            // A step that moved no unit suggests that many of them tie at the next level.
            let is_stuck = slope.is_zero() || sum == *end_sum;
            (*end, *end_sum) = (level, sum);
            let middle = low.midpoint(high);

            let must_settle = middle == low || miss <= Double::new(FEW_UNITS.resize());
            while (must_settle || is_stuck) && !miss.is_zero() {
                let tie = self.nearest_units(grows)?;
                let tied = Double::new(tie.count.resize());
                if !must_settle && miss > tied {
                    // Nothing changes before that unit's level, so step from there.
                    (level, slope) = (tie.unit.level(), slope.max(Double::new(tie.unit.weight)));
                    break;
                }
                let moved = miss.min(tied);
                self.move_tied(tie, grows, moved.low.resize());
                miss = miss - moved;
            }
            if miss.is_zero() {
                return Some(());
            }

            tries += 1;
            let guess = level.moved(Level::rough_ratio(miss, slope), grows);
            level =
                if is_guess_trusted(tries) && low < guess && guess < high { guess } else { middle };
        }
    }

    #[inline]
    fn first_guess(&self, do_bounds_differ: bool) -> Level<Size<T>> {
        let Outward { total, weight, .. } = self.outward;
        let real = self.claims.map(|Claim { lower, upper, weight }| {
            let [lower, upper, weight] = [lower, upper, weight].map(Sealed::approximate);
            Claim { lower, upper, weight }
        });
        let real_total = total.approximate();
        let level = match self.sizes.len() {
            _ if !(FAST_FLOATS && do_bounds_differ) => None,
            ..=4 => Some(Stretch::<f64, 4>::find(real_total, real).rough_level(real_total)),
            5..=FEW => Some(Stretch::<f64, FEW>::find(real_total, real).rough_level(real_total)),
            _ => None,
        };
        level.map_or_else(|| Level::rough_ratio(total, weight), Level::from_float)
    }

    /// Returns the sum of the sizes at `level`, and the weight of those that follow the level.
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn write_sizes(&mut self, level: Level<Size<T>>) -> (Double<Size<T>>, Double<Size<T>>) {
        let (mut sum, mut slope) = (Double::default(), Double::default());
        self.claims.zip_from(0, self.sizes.iter_mut(), |claim, slot| {
            let ideal = level.times(claim.weight);
            // A plain clamp compiles to mispredicted branches here.
            let is_under = ideal < claim.lower;
            let is_pinned = is_under | (ideal > claim.upper);
            let bound = select_unpredictable(is_under, claim.lower, claim.upper);
            let size = select_unpredictable(is_pinned, bound, ideal);
            *slot = T::from_word(size.resize());
            sum = sum + Double::new(size);
            slope =
                slope + Double::new(select_unpredictable(is_pinned, Zero::zero(), claim.weight));
        });
        (sum, slope)
    }

    /// The units that would move first if the sizes grew or shrank.
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn nearest_units(&self, grows: bool) -> Option<Tie<Size<T>>> {
        // No unit has a higher level than the first of these, or a lower one than the second.
        let weight = if grows { Zero::zero() } else { Bounded::max_value() };
        let (mut nearest, mut ties) = (Unit { before: Word::from_bit(grows), weight }, 0);
        let mut parts = 0..0;
        self.claims.zip_from(0, self.sizes.iter().enumerate(), |claim, (part, size)| {
            let (unit, can_move) = Unit::next(claim, size.to_word().resize(), grows);
            let (own, best) = (unit.against(nearest), nearest.against(unit));
            let (mut less, more) = if grows { (own, best) } else { (best, own) };
            // A part that cannot move fails the comparison, which spares a mispredicted branch.
            less.0.high = select_unpredictable(can_move, less.0.high, Bounded::max_value());
            if less.0.is_at_most(more.0) && less <= more {
                (nearest, ties) = (unit, if less == more { ties + 1 } else { 1 });
                parts = if ties > 1 { parts.start } else { part }..part + 1;
            }
        });
        let parts = if SMALL_TARGET { 0..self.sizes.len() } else { parts };
        (ties > 0).then_some(Tie { unit: nearest, count: ties, parts })
    }

    /// Moves `count` of the tied units.
    #[inline]
    fn move_tied(&mut self, tie: Tie<Size<T>>, grows: bool, count: usize) {
        let Tie { unit: nearest, count: ties, parts } = tie;
        // The lowest indices end up with the most: the first shares rise, or the last ones fall.
        let chosen =
            if grows == self.outward.is_positive() { 0..count } else { ties - count..ties };
        let mut place = 0;
        let (start, sizes) = (parts.start, self.sizes.get_mut(parts).unwrap_or_default());
        self.claims.zip_from(start, sizes.iter_mut(), |claim, size| {
            let (unit, can_move) = Unit::next(claim, size.to_word().resize(), grows);
            if unit.against(nearest) == nearest.against(unit) && can_move {
                if chosen.contains(&place) {
                    *size = T::from_word((unit.before + Word::from_bit(grows)).resize());
                }
                place += 1;
            }
        });
    }
}
