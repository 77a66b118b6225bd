//! The *floor*: sums that every feasible partition's sums majorize. It bounds every objective at once.
//!
//! Several arguments each give a lower bound on a *top*: the total of the `l` largest sums, for some `l`.
//! The floor is the most equal list of sums whose tops reach all those bounds.

use super::divide::divide;
use super::grid::Grid;
use super::lifting::Lifting;
use super::loads::Loads;
use super::partition::Partition;
use super::reach::{Reach, bound_by_reach};
use super::runs::Runs;
use super::scratch::{Column, Sum, Table, row};
use super::sign::Sign;
use super::sizes::Sizes;
use super::window::Window;
use super::workspace::Memory;
use crate::bug::{Bug, invariant};
use crate::error::Error;
use crate::scalar::{Scalar, Wide};
use crate::slices::Checked;

/// One sum a part, in descending order.
pub(crate) struct Floor<'a, W>(Table<'a, Sum<W>>);

impl<'a, W: Wide> Floor<'a, W> {
    /// No item may be placed yet. The floor keeps one table of `memory`.
    #[inline(never)]
    pub(super) fn find(partition: &Partition<'_, W>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        // Row `l − 1` bounds the `l` largest sums together.
        let mut tops = memory.per_part()?;
        let mut memory = memory.lend();
        let (items, loads) = (partition.items(), partition.loads());
        let mut tails = memory.per_item(items.len())?;
        let unplaced = Runs::of_items(items, &mut tails);
        let (total, positives) =
            (unplaced.tail(0) + loads.sums().total(), items.column().count_above(W::ZERO));

        let reach = Reach { unplaced, positives, capacity: loads.capacity() };
        let reach = |part| reach.of(loads.sum(part), loads.sizes(part));
        bound_by_reach(&reach, total, &mut tops, &mut memory.lend().per_part()?)?;
        raise_by_counting(partition, unplaced, &mut tops, memory.lend())?;
        invariant(|| tops.column().last() == total);
        spread_evenly(&mut tops, memory)?;
        Ok(Self(tops))
    }

    /// Makes the floor the sums of a partition that is proved to be the most equal.
    #[inline(never)]
    pub(crate) fn tighten_to(&mut self, loads: &Loads<'_, W>) -> Result<(), Bug> {
        self.0.fill(loads.sums().iter().map(|sum| Sum { sum }));
        self.0.sort()
    }

    /// Writes the floor as the caller's numbers, in descending order. An error leaves them as they were.
    #[inline(never)]
    pub(crate) fn write<S: Scalar>(&self, grid: &Grid<W>, numbers: &mut [S]) -> Result<(), Error> {
        self.sums().iter().try_for_each(|point| grid.number::<S>(point).map(drop))?;
        for (row, point) in self.sums().iter().enumerate() {
            let rank = if grid.is_negated() { self.0.len() - 1 - row } else { row };
            *numbers.at_mut(rank)? = grid.number(point)?;
        }
        Ok(())
    }

    pub(crate) fn sums(&self) -> Column<'_, W> {
        self.0.column()
    }

    /// From the smallest sum to the largest.
    pub(crate) fn extremes(&self) -> Window<W> {
        Window { lowest: self.sums().last(), highest: self.sums().get(0) }
    }

    /// Whether the loads are the floor, in some order.
    #[inline(never)]
    pub(crate) fn is_met_by(
        &self,
        loads: &Loads<'_, W>,
        mut memory: Memory<'_>,
    ) -> Result<bool, Bug> {
        // Most partitions fail this, which saves a sort.
        if loads.extremes().highest > self.sums().get(0) {
            return Ok(false);
        }
        let mut sorted = Floor(memory.per_part()?);
        sorted.tighten_to(loads)?;
        Ok(sorted.sums().iter().eq(self.sums().iter()))
    }
}

/// Raises the bounds on the tops by what counting the items shows.
fn raise_by_counting<W: Wide>(
    partition: &Partition<'_, W>,
    runs: Runs<'_, W>,
    tops: &mut Table<'_, Sum<W>>,
    mut memory: Memory<'_>,
) -> Result<(), Bug> {
    let (values, loads) = (partition.items().column(), partition.loads());
    let (n, parts, total) = (values.len(), loads.parts(), tops.column().last());
    let [mut held, mut lowers, mut uppers] =
        [memory.per_part()?, memory.per_part()?, memory.per_part()?];
    for part in 0..parts {
        held.set(part, Sum { sum: loads.sum(part) })?;
        lowers.set(part, Sum { sum: W::from_count(loads.sizes(part).fewest) })?;
        uppers.set(part, Sum { sum: W::from_count(loads.sizes(part).most) })?;
    }
    let [held, lowers, uppers] =
        [Runs::of_sorted(&mut held)?, Runs::of_sorted(&mut lowers)?, Runs::of_sorted(&mut uppers)?];
    let count = |items: W| items.min(W::from_count(n)).truncate() as usize;

    let first_negative = values.count_above(-W::ONE);
    let largest = Lifting { runs, sign: Sign::Positive, negatives: n - first_negative, parts };
    let smallest =
        Lifting { sign: Sign::Negative, negatives: values.count_above(W::ZERO), ..largest };
    let mut giants = Giants { items: 0, loads: 0 };
    for chosen in 1..parts {
        // Any `chosen` parts hold what their own bounds allow, and what those of the others leave.
        let others = parts - chosen;
        let sizes = Sizes {
            fewest: count(lowers.tail(others)).max(n - count(uppers.sum(0..others))),
            most: count(uppers.sum(0..chosen)).min(n - count(lowers.tail(chosen))),
        };
        // The `chosen` largest sums hold the least loads at best.
        let mut top = largest.bound(chosen, sizes) + held.tail(others);
        if partition.has_loads() {
            top = top.max(giants.next(runs, first_negative, held));
        }
        tops.update(chosen - 1, |row| row.sum = row.sum.max(top))?;

        // The `chosen` smallest sums hold the greatest loads at best, and the others hold the remainder.
        let bottom = held.sum(0..chosen) - smallest.bound(chosen, sizes);
        tops.update(others - 1, |row| row.sum = row.sum.max(total - bottom))?;
    }
    Ok(())
}

/// The `l` largest of all items and loads lie in at most `l` parts. These count how many are of each kind.
struct Giants {
    items: usize,
    loads: usize,
}

impl Giants {
    /// The bound for one more part than the last time.
    fn next<W: Wide>(
        &mut self,
        values: Runs<'_, W>,
        first_negative: usize,
        loads: Runs<'_, W>,
    ) -> W {
        // A part that is counted for its item holds some load too, at worst the least that is left.
        let least_load = loads.len() - self.items - 1;
        if self.items < first_negative
            && values.value(self.items) + loads.value(least_load) > loads.value(self.loads)
        {
            self.items += 1;
        } else {
            self.loads += 1;
        }
        let held = loads.sum(0..self.loads) + loads.tail(loads.len() - self.items);
        held + values.sum(0..self.items) + values.tail(first_negative)
    }
}

row! {
    /// Consecutive sums of the floor that differ by at most one: `extra` of them are `level + 1`.
    struct Plateau<W> {
        level: W,
        count: usize,
        extra: usize,
    }
}

/// Turns bounds on the tops into the most equal sums that reach them all.
///
/// Between two bounds that hold exactly, the sums are best shared evenly. So each sum joins the plateau
/// before it for as long as it would otherwise rise above that plateau's last.
fn spread_evenly<W: Wide>(tops: &mut Table<'_, Sum<W>>, mut memory: Memory<'_>) -> Result<(), Bug> {
    let mut plateaus: Table<'_, Plateau<W>> = memory.per_part()?;
    let top = |count: usize| tops.column().get(count.wrapping_sub(1));
    let mut len = 0;
    for end in 1..=tops.len() {
        let mut count = 1;
        loop {
            let (level, extra) = divide(top(end) - top(end - count), count);
            if len == 0 || level + W::from_count(extra.min(1)) <= plateaus.get(len - 1)?.level {
                plateaus.set(len, Plateau { level, count, extra })?;
                break;
            }
            len -= 1;
            count += plateaus.get(len)?.count;
        }
        len += 1;
    }
    let mut row = 0;
    for Plateau { level, count, extra } in plateaus.iter().take(len) {
        for index in 0..count {
            tops.set(row + index, Sum { sum: if index < extra { level + W::ONE } else { level } })?;
        }
        row += count;
    }
    Ok(())
}
