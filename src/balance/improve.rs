//! Moves and swaps that bring two parts' sums strictly closer, and so improve every objective.

use super::greedy::Takers;
use super::problem::Problem;
use super::workspace::{Stop, depth};
use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

/// Each round of swaps tries strides that shrink by this factor.
const STRIDE_FACTOR: usize = 3;

impl Problem<'_> {
    /// Improves the partition until it meets the floor or no single move or swap helps.
    pub(super) fn improve(&mut self) -> Result<(), Stop> {
        let mut longest_stride = self.items.len() / 2;
        loop {
            self.budget.spend(self.parts(), 4 * depth(self.parts()))?;
            if self.meets_floor()? {
                return Ok(());
            }
            let has_changed = self.move_items(1)? | self.move_items(-1)? | self.swap_any()?;
            if !has_changed || self.meets_floor()? {
                return Ok(());
            }

            // Neighbours in value shift little, so wide gaps need swaps over a distance. A stride
            // that found nothing is not tried again until the next shorter one finds something.
            let mut stride = core::mem::replace(&mut longest_stride, 1);
            let useful =
                if stride > STRIDE_FACTOR { self.longest_useful_stride()? } else { stride };
            while stride > 0 {
                if stride <= useful && self.swap_at_stride(stride)? {
                    longest_stride = longest_stride.max(stride.saturating_mul(STRIDE_FACTOR));
                }
                stride /= STRIDE_FACTOR;
            }
        }
    }

    /// The gap between the extreme loads. A step helps only if it shifts less than that.
    fn spread(&self) -> i128 {
        let (highest, negated_lowest) = self.extreme_loads();
        highest + negated_lowest
    }

    /// The greatest distance between two items that differ by less than the spread.
    fn longest_useful_stride(&mut self) -> Result<usize, Stop> {
        self.budget.spend(self.items.len(), 1)?;
        let (spread, mut stride) = (self.spread(), 0);
        for (place, item) in self.items.iter().enumerate().skip(1) {
            if self.items.at(place - stride - 1)?.value - item.value < spread {
                stride += 1;
            }
        }
        Ok(stride)
    }

    /// Offers each item of one sign to the part that wants it most.
    fn move_items(&mut self, sign: i128) -> Result<bool, Stop> {
        let spread = self.spread();
        let (above, below) = if sign > 0 { (spread, 0) } else { (0, -spread) };
        let start = self.items.partition_point(|item| item.value >= above);
        let items = self.items.get_mut(start..).or_bug()?;
        let count = items.partition_point(|item| item.value > below);
        let items = items.get_mut(..count).or_bug()?;
        let [table, ..] = &mut self.tables;
        let price_of_move = 2 * depth(table.len());
        self.budget.spend(items.len(), 1)?;

        // Givers' places in the heap go stale, but only in a pass that has found a move.
        let mut takers = Takers::new(table, &self.loads, sign)?;
        let has_room = |part, size| self.bounds.get(part).is_some_and(|(_, upper)| size < upper);
        let mut has_changed = false;
        for item in items {
            let Some(taker) = takers.first(has_room)? else { break };
            let giver = self.loads.get(item.part)?;
            let (size, gap) = (sign * item.value, sign * (giver.sum - self.loads.get(taker)?.sum));
            if size < gap && giver.size > self.bounds.get(item.part).or_bug()?.0 {
                self.budget.spend(1, price_of_move)?;
                self.loads.remove(core::mem::replace(&mut item.part, taker), item.value)?;
                self.loads.add(taker, item.value)?;
                takers.update_first(&self.loads)?;
                has_changed = true;
            }
        }
        Ok(has_changed)
    }

    /// Finds a swap if there is any, in one pass whatever the number of parts.
    ///
    /// Call an item's *rest* the sum of its part without it. Swapping two items helps exactly when
    /// the larger also has the larger rest, so each item need only meet the greatest rest so far.
    fn swap_any(&mut self) -> Result<bool, Stop> {
        self.budget.spend(self.items.len(), 1)?;
        // The greatest rest and its place: among the larger items, and among those equal to this one.
        let (mut larger, mut equal) = ((i128::MIN, 0), (i128::MIN, 0));
        let (mut previous, mut has_changed) = (i128::MAX, false);
        for place in 0..self.items.len() {
            let value = self.items.at(place)?.value;
            if value < core::mem::replace(&mut previous, value) {
                larger = larger.max(equal);
            }
            if larger.0 > self.rest(place)? {
                has_changed |= self.swap_if_closer(larger.1, place)?;
                larger.0 = self.rest(larger.1)?;
                equal.0 = i128::MIN;
            }
            equal = equal.max((self.rest(place)?, place));
        }
        Ok(has_changed)
    }

    fn swap_at_stride(&mut self, stride: usize) -> Result<bool, Stop> {
        let pairs = self.items.len().saturating_sub(stride);
        self.budget.spend(pairs, 1)?;
        let mut has_changed = false;
        for place in 0..pairs {
            has_changed |= self.swap_if_closer(place, place + stride)?;
        }
        Ok(has_changed)
    }

    #[inline]
    fn rest(&self, place: usize) -> Result<i128, Bug> {
        let item = self.items.at(place)?;
        Ok(self.loads.get(item.part)?.sum - item.value)
    }

    #[inline]
    fn swap_if_closer(&mut self, larger: usize, smaller: usize) -> Result<bool, Bug> {
        let (a, b) = (*self.items.at(larger)?, *self.items.at(smaller)?);
        let helps = (a.value > b.value) & (self.rest(larger)? > self.rest(smaller)?);
        if helps {
            for (place, item, part) in [(larger, a, b.part), (smaller, b, a.part)] {
                self.loads.remove(item.part, item.value)?;
                self.loads.add(part, item.value)?;
                self.items.at_mut(place)?.part = part;
            }
        }
        Ok(helps)
    }
}
