//! The ratio of a sum to its fair share, compared exactly.

use core::cmp::Ordering;

use num_traits::Zero;

use super::assignment::Assignment;
use crate::bug::Bug;
use crate::engine::{Sign, Window};
use crate::scalar::{Wide, Word};

/// `sum / (total · speed)`. The true ratio is that times the sum of all speeds, which changes no order.
///
/// A sum can be negative only where all ratios have the same total and speed.
#[derive(Clone, Copy)]
pub(super) struct Ratio<W> {
    sum: W,
    total: W,
    speed: W,
}

type Filter<'a, W> = &'a dyn Fn(&Ratio<W>) -> bool;

impl<W: Wide> Ratio<W> {
    /// `Greater` if it lies beyond the other on that side.
    pub(super) fn compare(&self, other: &Self, side: Sign) -> Ordering {
        let order = if self.total == other.total && self.speed == other.speed {
            self.sum.cmp(&other.sum)
        } else {
            self.times_divisor_of(other).cmp(&other.times_divisor_of(self))
        };
        if side == Sign::Positive { order } else { order.reverse() }
    }

    /// The words of the product, the highest first.
    #[cfg_attr(target_os = "none", inline(never))]
    fn times_divisor_of(&self, other: &Self) -> [W::Word; 3] {
        let (high, low) = self.sum.to_word().mul_add_wide(other.total.to_word(), Zero::zero());
        let (carry, lowest) = low.mul_add_wide(other.speed.to_word(), Zero::zero());
        let (highest, middle) = high.mul_add_wide(other.speed.to_word(), carry);
        [highest, middle, lowest]
    }
}

impl<W: Wide> Assignment<'_, W> {
    fn ratio(&self, quantity: usize, part: usize) -> Ratio<W> {
        let speed = self.speeds.column().get(part);
        Ratio { sum: self.sum(quantity, part), total: self.total(quantity), speed }
    }

    /// The largest ratio of any evened account, or on the negative side the smallest.
    pub(super) fn extreme(&self, side: Sign) -> Option<Ratio<W>> {
        let evened = self.quantities().filter(|&quantity| self.is_evened(quantity));
        let ratios = |quantity| (0..self.parts()).map(move |part| self.ratio(quantity, part));
        evened.flat_map(ratios).max_by(|a, b| a.compare(b, side))
    }

    /// Whether the ratios are as equal as any could be.
    pub(super) fn is_level(&self, has_shares: bool) -> bool {
        let extremes = self.extreme(Sign::Negative).zip(self.extreme(Sign::Positive));
        extremes.is_some_and(|(low, high)| {
            low.compare(&high, Sign::Positive).is_eq()
                || !has_shares && high.sum - low.sum == W::ONE
        })
    }

    /// Sets the window of each evened account to the sums whose ratio `is_allowed`. That may refuse only
    /// ratios from some point outward on that side.
    pub(super) fn limit(&mut self, side: Sign, is_allowed: Filter<'_, W>) -> Result<(), Bug> {
        for quantity in self.quantities() {
            let range = self.range(quantity);
            let (first, width) = (-range.end(side.opposite()), range.width());
            let parts = if self.is_evened(quantity) { self.parts() } else { 0 };
            for part in 0..parts {
                // Finds the last sum that is allowed, a digit at a time. All is mirrored on the negative side.
                let (mut last, ratio) = (first, self.ratio(quantity, part));
                let allows = |sum| is_allowed(&Ratio { sum: side.times(sum), ..ratio });
                let mut step = W::ONE.unsigned_shl(width.digits().saturating_sub(1));
                while step > W::ZERO {
                    let is_within = step <= range.end(side) - last && allows(last + step);
                    (last, step) = (if is_within { last + step } else { last }, step >> 1);
                    self.unpaid += 1;
                }
                // If there is none, the window is empty.
                let last = if allows(last) { last } else { (first - W::ONE).max(-W::MAX) };
                let window = match side {
                    Sign::Positive => Window { highest: last, ..range },
                    Sign::Negative => Window { lowest: -last, ..range },
                };
                self.set_window(self.index(quantity, part), window)?;
            }
        }
        Ok(())
    }
}
