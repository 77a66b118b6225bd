//! Weighted shares of an integer: Sainte-Laguë apportionment with floors and caps.
//!
//! A share is `level · weight`, rounded and clamped, so a part gets its unit `k + 1` at the level
//! `(k + ½)/weight`. Newton's method brings the level near the total. The last units then move by exact
//! comparisons of their levels: where units tie, as with equal weights, no level gives the total, and
//! where they nearly do, finding one takes many tries. Guesses only affect the time.

use core::hint::select_unpredictable;
use core::ops::Range;

use num_traits::{Bounded, ConstZero};

use super::bracket::is_guess_trusted;
use super::claims::{Claim, Saturated};
use super::level::{self, Level, ROUGH_BITS};
use super::outward::{Outward, Size, Sum};
use crate::bug::invariant;
use crate::scalar::{Integer, Uint, Word};

/// A miss this small is cheaper to settle unit by unit than by trying more levels.
const FEW_UNITS: u8 = 2;

/// Fills `shares`, unless the parts with a weight cannot settle the total.
#[inline]
pub(super) fn fill<T: Integer>(outward: &Outward<'_, T>, shares: &mut [T]) -> Option<Saturated> {
    let most = outward.claims().fold(Sum::ZERO, |sum, claim| sum + Sum::new(claim.upper));
    if most < outward.total {
        return Some(outward.far_bound());
    }
    Sizes { outward, slots: shares }.search();
    for (part, share) in shares.iter_mut().enumerate() {
        *share = outward.share(part, share.to_word().resize());
    }
    None
}

/// The size of each part, as the search has it so far.
struct Sizes<'a, T: Integer> {
    outward: &'a Outward<'a, T>,
    /// The caller's shares, which hold the bits of the sizes until the end.
    slots: &'a mut [T],
}

/// A level, and what the sizes add up to there.
#[derive(Clone, Copy)]
struct Try<W> {
    level: Level<W>,
    sum: Sum<W>,
}

impl<T: Integer> Sizes<'_, T> {
    /// Makes the sizes add up to the total, which their bounds must allow.
    #[inline]
    fn search(&mut self) {
        let Outward { total, weight, .. } = *self.outward;
        // At `high`, even a part of weight 1 is at its upper bound. No try that misses has these sums.
        let mut low = Try { level: Level::ZERO, sum: total };
        let mut high = Try { level: level::whole(T::Word::max_value().resize()), sum: total };
        let mut level = level::rough_ratio(total, weight).min(high.level);
        for tries in 1..u32::MAX {
            let (sum, mut slope) = self.set_to(&level);
            let grows = sum < total;
            let miss = sum.abs_diff(total);
            let end = if grows { &mut low } else { &mut high };
            let is_stuck = slope == Sum::ZERO || sum == end.sum;
            *end = Try { level, sum };
            let middle = low.level + ((high.level - low.level) >> 1);
            // Between two neighbouring levels, units have at most two different levels of their own.
            if miss <= Sum::new(FEW_UNITS.resize()) || middle == low.level {
                return self.settle(miss.word(0).resize(), grows);
            }
            if is_stuck {
                let tie = self.nearest_units(grows);
                if miss <= Sum::new(tie.count.resize()) {
                    return self.move_units(&tie, miss.word(0).resize(), grows);
                }
                // Nothing changes before the level of those units, so the step starts there.
                level = tie.unit.level(miss);
                slope = slope.max(Sum::new(tie.unit.weight));
            }
            // A guess may wrap around. It is then out of range, or merely poor.
            let step = level::rough_ratio(miss, slope);
            let guess = if grows { level + step } else { level - step };
            let is_in_range = low.level < guess && guess < high.level;
            level = if is_in_range && is_guess_trusted(tries) { guess } else { middle };
        }
    }

    /// Returns the sum of the sizes at `level`, and the weight of those that follow the level.
    #[cfg_attr(target_os = "none", inline(never))]
    fn set_to(&mut self, level: &Level<Size<T>>) -> (Sum<Size<T>>, Sum<Size<T>>) {
        let (mut sum, mut slope) = (Sum::ZERO, Sum::ZERO);
        for (claim, slot) in self.outward.claims().zip(&mut *self.slots) {
            let ideal = level::times(level, claim.weight);
            // A plain clamp compiles to mispredicted branches here.
            let is_under = ideal < claim.lower;
            let is_pinned = is_under | (ideal > claim.upper);
            let bound = select_unpredictable(is_under, claim.lower, claim.upper);
            let size = select_unpredictable(is_pinned, bound, ideal);
            *slot = T::from_word(size.resize());
            sum = sum + Sum::new(size);
            slope =
                slope + Sum::new(select_unpredictable(is_pinned, Size::<T>::ZERO, claim.weight));
        }
        (sum, slope)
    }

    /// Adds or takes `miss` units, nearest first.
    fn settle(&mut self, mut miss: usize, grows: bool) {
        while miss > 0 {
            let tie = self.nearest_units(grows);
            invariant(|| tie.count > 0);
            let count = tie.count.max(1).min(miss);
            self.move_units(&tie, count, grows);
            miss -= count;
        }
    }

    /// The units that would move first if the sizes grew, or else shrank.
    #[cfg_attr(target_os = "none", inline(never))]
    fn nearest_units(&self, grows: bool) -> Tie<Size<T>> {
        // No unit has a higher level than one of weight zero, or a lower one than the heaviest's first.
        let weight = if grows { Size::<T>::ZERO } else { Size::<T>::max_value() };
        let mut tie = Tie { unit: Unit { before: Size::<T>::ZERO, weight }, count: 0, parts: 0..0 };
        for (part, (claim, slot)) in self.outward.claims().zip(&*self.slots).enumerate() {
            let (unit, can_move) = Unit::next(claim, slot.to_word().resize(), grows);
            let (own, best) = (unit.against(tie.unit), tie.unit.against(unit));
            let (less, more) = if grows { (own, best) } else { (best, own) };
            // A part that cannot move fails the comparison, which spares a mispredicted branch.
            if select_unpredictable(can_move, less, Uint([Size::<T>::max_value(); 3])) > more {
                continue;
            }
            if less < more {
                tie = Tie { unit, count: 1, parts: part..part + 1 };
            } else {
                tie.count += 1;
                tie.parts.end = part + 1;
            }
        }
        tie
    }

    /// Moves `count` of the tied units.
    #[cfg_attr(target_os = "none", inline(never))]
    fn move_units(&mut self, tie: &Tie<Size<T>>, count: usize, grows: bool) {
        // The lowest indices end up with the most: the first shares rise, or the last ones fall.
        let rises = grows == self.outward.is_positive();
        let chosen = if rises { 0..count } else { tie.count - count..tie.count };
        let mut place = 0;
        let slots = self.slots.get_mut(tie.parts.clone()).unwrap_or_default();
        for (part, slot) in tie.parts.clone().zip(slots) {
            let (unit, can_move) =
                Unit::next(self.outward.claim(part), slot.to_word().resize(), grows);
            if unit.against(tie.unit) == tie.unit.against(unit) && can_move {
                if chosen.contains(&place) {
                    *slot = T::from_word((unit.before + Word::from_bit(grows)).resize());
                }
                place += 1;
            }
        }
    }
}

/// The units that share the nearest level.
struct Tie<W> {
    unit: Unit<W>,
    count: usize,
    /// From the first part that has such a unit to the last.
    parts: Range<usize>,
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

    /// The unit's level times both weights, with a word for the half. So `a.against(b)` and
    /// `b.against(a)` compare as the levels of `a` and `b` do.
    #[inline]
    fn against(self, other: Self) -> Uint<W, 3> {
        let (high, low) = self.before.mul_add_wide(other.weight, other.weight >> 1);
        Uint([other.weight & W::ONE, low, high])
    }

    /// The unit's level, precise enough that a step of `miss` units from there is not lost.
    fn level(self, miss: Sum<W>) -> Level<W> {
        let twice = |word| Sum::new(word) + Sum::new(word);
        let is_rough_enough = Sum::new(self.before) >> ROUGH_BITS < miss;
        let divide = if is_rough_enough { level::rough_ratio } else { level::ratio };
        divide(twice(self.before) + Sum::new(W::ONE), twice(self.weight))
    }
}
