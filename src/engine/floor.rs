//! The *floor*: sums that every feasible partition's sums majorize. It bounds every objective at once.
//!
//! Several arguments each give a lower bound on a *top*: the total of the `l` largest sums, for some `l`.
//! The floor is the most equal list of sums whose tops reach all those bounds.

use core::mem::replace;

use super::divide::divide;
use super::grid::Grid;
use super::lifting::Lifting;
use super::loads::Loads;
use super::partition::Partition;
use super::reach::{Reach, bound_by_reach};
use super::runs::Runs;
use super::scratch::{Column, Table, row};
use super::sign::Sign;
use super::sizes::{Capacity, Sizes};
use super::window::Window;
use super::workspace::Memory;
use crate::bug::{Bug, invariant};
use crate::error::Error;
use crate::scalar::{Scalar, Wide};
use crate::slices::Checked;
use crate::target::SMALL_TARGET;

/// One sum a part, in descending order.
pub(crate) struct Floor<'a, W>(Table<'a, W>);

impl<'a, W: Wide> Floor<'a, W> {
    /// No item may be placed yet. The floor keeps one table of `memory`.
    #[inline(never)]
    pub(super) fn find(
        partition: &Partition<'_, W>,
        has_loads: bool,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        // Row `l − 1` bounds the `l` largest sums together.
        let mut tops = memory.per_part()?;
        let mut memory = memory.lend();
        let items = partition.items();
        let loads = partition.loads();
        let unplaced = Runs::of_items(items, &mut memory)?;
        let total = unplaced.tail(0) + loads.sums().total();
        let positives = items.column().count_above(W::ZERO);

        let reach = Reach { unplaced, positives, capacity: loads.capacity() };
        let reach = |part| reach.of(loads.sum(part), loads.sizes(part));
        bound_by_reach(&reach, total, &mut tops, &mut memory.lend().per_part()?)?;
        raise_by_counting(partition, has_loads, unplaced, &mut tops, memory.lend())?;
        invariant(|| tops.column().last() == total);
        spread_evenly(&mut tops)?;
        Ok(Self(tops))
    }

    /// Makes the floor the sums of a partition that is proved to be the most equal.
    #[inline(never)]
    pub(crate) fn tighten_to(&mut self, loads: &Loads<'_, W>) -> Result<(), Bug> {
        self.0.fill(loads.sums().iter());
        self.0.sort()
    }

    /// Writes the floor as the caller's numbers, in descending order. An error leaves them as they were.
    #[inline(never)]
    pub(crate) fn write<S: Scalar>(&self, grid: &Grid<W>, numbers: &mut [S]) -> Result<(), Error> {
        // Once the first sum fits, only the last can overflow.
        grid.number::<S>(self.sums().last())?;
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
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn extremes(&self) -> Window<W> {
        Window { lowest: self.sums().last(), highest: self.sums().get(0) }
    }

    /// Whether the loads are the floor, in some order.
    #[inline(never)]
    pub(crate) fn is_met_by(
        &self,
        loads: &Loads<'_, W>,
        memory: &mut Memory<'_>,
    ) -> Result<bool, Bug> {
        // Most partitions fail this, which saves a sort.
        if !SMALL_TARGET && loads.extremes() != self.extremes() {
            return Ok(false);
        }
        let mut sorted = Floor(memory.lend().per_part()?);
        sorted.tighten_to(loads)?;
        Ok(sorted.sums().iter().eq(self.sums().iter()))
    }
}

/// Raises the bounds on the tops by what counting the items shows.
fn raise_by_counting<W: Wide>(
    partition: &Partition<'_, W>,
    has_loads: bool,
    runs: Runs<'_, W>,
    tops: &mut Table<'_, W>,
    mut memory: Memory<'_>,
) -> Result<(), Bug> {
    let values = partition.items().column();
    let loads = partition.loads();
    let n = values.len();
    let parts = loads.parts();
    let total = tops.column().last();
    let held = |part| loads.sum(part);
    let held = has_loads.then(|| Runs::of_parts(&held, &mut memory)).transpose()?;
    let lowers = Runs::of_parts(&|part| W::from_count(loads.sizes(part).fewest), &mut memory)?;
    let uppers = Runs::of_parts(&|part| W::from_count(loads.sizes(part).most), &mut memory)?;

    let first_negative = values.count_above(-W::ONE);
    let largest = Lifting::new(runs, Sign::Positive, n - first_negative, parts);
    let smallest = Lifting::new(runs, Sign::Negative, values.count_above(W::ZERO), parts);
    let mut giants = Giants { items: 0, loads: 0 };
    for chosen in 1..parts {
        // Any `chosen` parts hold what their own bounds allow, and what those of the others leave.
        let others = parts - chosen;
        let most = uppers.sum(0..chosen).at_most(W::from_count(n));
        let own = Sizes {
            fewest: lowers.tail(others).truncate() as usize,
            most: most.truncate() as usize,
        };
        let capacity = Capacity {
            fewest: lowers.tail(chosen).truncate() as usize,
            most: uppers.sum(0..others).truncate() as u64,
        };
        let sizes = capacity.leaves(own, n);
        // The `chosen` largest sums hold at least `top`, and the `chosen` smallest at most `bottom`.
        let (mut top, mut bottom) = (largest.bound(chosen, sizes), -smallest.bound(chosen, sizes));
        if let Some(held) = held {
            top = (top + held.tail(others)).at_least(giants.next(runs, first_negative, held));
            bottom += held.sum(0..chosen);
        }
        tops.update(chosen - 1, |row| *row = row.at_least(top))?;
        tops.update(others - 1, |row| *row = row.at_least(total - bottom))?;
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
    /// Consecutive sums of the floor that share a total evenly.
    struct Plateau<W> {
        total: W,
        count: usize,
    }
}

/// Turns bounds on the tops, the last of which is the total, into the most equal sums that reach them all.
///
/// Between two bounds that hold exactly, the sums are best shared evenly. So each sum joins the plateau
/// before it for as long as it would otherwise rise above that plateau's last.
#[inline(never)]
pub(crate) fn spread_evenly<W: Wide>(tops: &mut Table<'_, W>) -> Result<(), Bug> {
    // There are never more plateaus than tops that have been read, so they can take those rows.
    let mut last_top = W::ZERO;
    let mut rows =
        tops.convert(|top| Plateau { total: top - replace(&mut last_top, top), count: 1 });
    let mut plateaus = 0;
    for row in 0..rows.len() {
        let mut plateau = rows.get(row)?;
        while plateaus > 0 {
            let before = rows.get(plateaus - 1)?;
            let (level, extra) = divide(plateau.total, plateau.count);
            if level + W::from_count(extra.min(1)) <= divide(before.total, before.count).0 {
                break;
            }
            plateau.total += before.total;
            plateau.count += before.count;
            plateaus -= 1;
        }
        rows.set(plateaus, plateau)?;
        plateaus += 1;
    }

    // From the back, no sum overwrites a plateau that is yet to be read.
    let mut start = rows.len();
    for row in (0..plateaus).rev() {
        let Plateau { total, count } = rows.get(row)?;
        let (level, extra) = divide(total, count);
        start -= count;
        for index in 0..count {
            rows.view().set(start + index, if index < extra { level + W::ONE } else { level })?;
        }
    }
    Ok(())
}
