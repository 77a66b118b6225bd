//! The ratio of a sum to its fair share, compared exactly.

use core::cmp::Ordering;

use num_traits::Zero;

use super::assignment::Assignment;
use crate::engine::Sign;
use crate::scalar::{Wide, Word};

/// `sum / (total · speed)`. The true ratio is that times the sum of all speeds, which changes no order.
///
/// A sum can be negative only where all ratios have the same total and speed.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ratio<W> {
    sum: W,
    total: W,
    speed: W,
}

impl<W: Wide> Ratio<W> {
    /// The ratio that an account would have with this sum.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn of(assignment: &Assignment<'_, W>, quantity: usize, part: usize, sum: W) -> Self {
        let model = assignment.model();
        Self { sum, total: model.quantities.total(quantity), speed: model.parts.speed(part) }
    }

    /// The largest ratio of any evened account, or on the negative side the smallest.
    pub(super) fn extreme(assignment: &Assignment<'_, W>, side: Sign) -> Option<Self> {
        let model = assignment.model();
        let mut extreme = None;
        for quantity in model.quantities.evened() {
            for part in 0..model.parts.len() {
                let ratio = Self::of(assignment, quantity, part, assignment.sum(quantity, part));
                if extreme.is_none_or(|extreme| ratio.compare(&extreme, side).is_gt()) {
                    extreme = Some(ratio);
                }
            }
        }
        extreme
    }

    /// `Greater` if it lies beyond the other on that side.
    pub(super) fn compare(&self, other: &Self, side: Sign) -> Ordering {
        let order = if self.total == other.total && self.speed == other.speed {
            self.sum.cmp(&other.sum)
        } else {
            self.times_divisor_of(other).cmp(&other.times_divisor_of(self))
        };
        if side == Sign::Positive { order } else { order.reverse() }
    }

    /// Whether its sum is the other's plus one.
    pub(super) fn is_next_above(&self, other: &Self) -> bool {
        self.sum - other.sum == W::ONE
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
