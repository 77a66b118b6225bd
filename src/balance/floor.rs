//! Sums that every feasible partition's sums majorize: a lower bound for every objective at once.

use core::ops::Range;

use super::order::sort_descending;
use super::problem::{Problem, Sums};
use crate::bug::Bug;
use crate::error::Error;
use crate::scalar::clamp;
use crate::share::even_shares;
use crate::slices::Checked;

impl Problem<'_> {
    /// Sets the floor. It leaves the loads empty and the prefix sums in the pool.
    pub(crate) fn find_floor(&mut self) -> Result<(), Error> {
        self.find_first_reach()?;

        // With no negative values, the k largest parts hold at least as much as the k largest items.
        // If the parts are alike, those may as well be the first k.
        let are_alike = self.bounds.pairs().all(|pair| Some(pair) == self.bounds.get(0));
        if are_alike && self.items.last().is_some_and(|least| least.value >= 0) {
            let [least, ..] = &mut self.tables;
            for (least, item) in least.iter_mut().zip(&*self.items) {
                least.value = least.value.max(item.value);
            }
        }

        self.share_within_reach()?;
        let [.., shares] = &mut self.tables;
        core::mem::swap(&mut self.floor, shares);
        Ok(sort_descending(self.floor)?)
    }

    pub(crate) fn positives(&self) -> usize {
        self.items.partition_point(|item| item.value > 0)
    }

    /// [`Self::find_reach`] with nothing placed. It clears the loads and writes the prefix sums.
    pub(crate) fn find_first_reach(&mut self) -> Result<(), Bug> {
        self.loads.clear();
        self.write_prefix_sums();
        let [.., counts] = &mut self.tables;
        for (count, (lower, upper)) in counts.iter_mut().zip(self.bounds.pairs()) {
            (count.index, count.part) = (lower, upper.min(self.items.len()));
        }
        self.find_reach(0..self.items.len(), self.positives())
    }

    /// Writes to the first two tables the least and the greatest sum that each part could reach from
    /// its load, with the items in `unplaced` still to come. It needs the prefix sums, and in the
    /// third table the fewest (`index`) and the most (`part`) of those items that each part can take.
    pub(crate) fn find_reach(
        &mut self,
        unplaced: Range<usize>,
        positives: usize,
    ) -> Result<(), Bug> {
        let Range { start, end } = unplaced;
        let (sums, left, turn) = (Sums(self.pool), end - start, clamp(positives, start, end));
        let [least, greatest, counts] = &mut self.tables;
        let counts = counts.iter().map(|count| (count.index, count.part));
        let (needs, rooms) = counts
            .clone()
            .fold((0, 0u64), |(needs, rooms), (need, room)| (needs + need, rooms + room as u64));
        let reach = least.iter_mut().zip(&mut **greatest);
        for ((load, (need, room)), (least, greatest)) in self.loads.iter().zip(counts).zip(reach) {
            let fewest = need.max((left as u64).saturating_sub(rooms - room as u64) as usize);
            let most = room.min(left - (needs - need));
            least.value = load.sum + sums.of(end - clamp(end - turn, fewest, most)..end)?;
            greatest.value = load.sum + sums.of(start..start + clamp(turn - start, fewest, most))?;
        }
        Ok(())
    }

    /// Shares the total evenly within the parts' reach, into the third table (Theorem 4.4).
    pub(crate) fn share_within_reach(&mut self) -> Result<(), Error> {
        let total = Sums(self.pool).of(0..self.items.len())?;
        let [least, greatest, shares] = &mut self.tables;
        let reach =
            least.iter().zip(&**greatest).map(|(least, greatest)| (least.value, greatest.value));
        let even = even_shares(total, shares.len(), reach).map_err(|_| Bug::here())?;
        shares.iter_mut().zip(even).for_each(|(share, value)| share.value = value);
        Ok(())
    }

    /// Whether the loads are the floor, in some order.
    pub(crate) fn meets_floor(&mut self) -> Result<bool, Bug> {
        if self.parts() > 0
            && self.extreme_loads()
                != (self.floor.at(0)?.value, -self.floor.at(self.parts() - 1)?.value)
        {
            return Ok(false);
        }
        let [sums, ..] = &mut self.tables;
        self.loads.copy_sums_to(sums);
        sort_descending(sums)?;
        Ok(sums.iter().zip(&*self.floor).all(|(sum, floor)| sum.value == floor.value))
    }

    /// The largest load and the negated smallest: less is better, in this order.
    pub(super) fn extreme_loads(&self) -> (i128, i128) {
        let sums = self.loads.iter().map(|load| load.sum);
        sums.fold((i128::MIN, i128::MIN), |(high, low), sum| (high.max(sum), low.max(-sum)))
    }
}
