//! The *floor*: sums that every feasible partition's sums majorize. It bounds every objective at once.

use core::ops::Range;

use super::loads::Loads;
use super::partition::Partition;
use super::runs::Runs;
use super::scratch::{Column, Sum, Table, row};
use super::workspace::Memory;
use crate::bug::Bug;
use crate::scalar::clamp;
use crate::share::even_shares;

/// One sum a part, in descending order.
pub(crate) struct Floor<'a>(Table<'a, Sum>);

row! {
    /// The least sum that a part can end with, and how many more items it can take.
    pub(crate) struct Count {
        least: i128,
        fewest: usize,
        most: usize,
    }
}

impl<'a> Floor<'a> {
    /// No item may be placed yet. The floor keeps one table of `memory`.
    pub(crate) fn find(partition: &Partition<'_>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut floor = memory.per_part()?;
        let mut memory = memory.lend();
        let (items, loads, n) = (partition.items(), partition.loads(), partition.items().len());
        let (mut counts, mut greatest) = (memory.per_part()?, memory.per_part()?);
        let mut tails = memory.per_item(n)?;
        let runs = Runs::of_items(items, &mut tails);
        let bounds = loads.bounds();
        counts.fill(bounds.pairs().map(|(fewest, most)| Count {
            least: 0,
            fewest,
            most: most.min(n),
        }));
        find_reach(runs, 0..n, items.column().count_above(0), loads, &mut counts, &mut greatest)?;

        // With no negative values, the k largest parts hold at least as much as the k largest items.
        // If the parts are alike, those may as well be the first k.
        if bounds.pairs().all(|pair| Some(pair) == bounds.get(0)) && !partition.has_negative_value()
        {
            for (part, item) in items.iter().take(loads.parts()).enumerate() {
                counts.update(part, |count| count.least = count.least.max(item.value))?;
            }
        }
        share_within_reach(runs.from(0), &counts, &greatest, &mut floor)?;
        floor.sort()?;
        Ok(Self(floor))
    }

    pub(crate) fn sums(&self) -> Column<'_> {
        self.0.column()
    }

    /// Whether the loads are the floor, in some order.
    pub(crate) fn is_met_by(&self, loads: &Loads<'_>, mut memory: Memory<'_>) -> Result<bool, Bug> {
        let (mut floor, (low, high)) = (self.sums().iter(), loads.extremes());
        if floor.clone().next().is_some_and(|sum| sum != high)
            || floor.next_back().is_some_and(|sum| sum != low)
        {
            return Ok(false);
        }
        let mut sums = memory.per_part()?;
        sums.fill(loads.sums().iter().map(|sum| Sum { sum }));
        sums.sort()?;
        Ok(sums.column().iter().eq(self.sums().iter()))
    }
}

/// Given how many of the `unplaced` items each part can take, writes the least and the greatest sum
/// that it can reach from its load. The first `positives` of all items are positive.
pub(crate) fn find_reach(
    runs: Runs<'_>,
    unplaced: Range<usize>,
    positives: usize,
    loads: &Loads<'_>,
    counts: &mut Table<'_, Count>,
    greatest: &mut Table<'_, Sum>,
) -> Result<(), Bug> {
    let Range { start, end } = unplaced;
    let (left, turn) = (end - start, clamp(positives, start, end));
    let (needs, rooms) = counts
        .iter()
        .fold((0, 0u64), |(needs, rooms), count| (needs + count.fewest, rooms + count.most as u64));
    for (part, load) in loads.iter().enumerate() {
        let count = counts.get(part)?;
        let fewest =
            count.fewest.max((left as u64).saturating_sub(rooms - count.most as u64) as usize);
        let most = count.most.min(left - (needs - count.fewest));
        let least = load.sum + runs.sum(end - clamp(end - turn, fewest, most)..end);
        counts.set(part, Count { least, ..count })?;
        let sum = load.sum + runs.sum(start..start + clamp(turn - start, fewest, most));
        greatest.set(part, Sum { sum })?;
    }
    Ok(())
}

/// Shares the total evenly within the parts' reach (Theorem 4.4).
pub(crate) fn share_within_reach(
    total: i128,
    least: &Table<'_, Count>,
    greatest: &Table<'_, Sum>,
    shares: &mut Table<'_, Sum>,
) -> Result<(), Bug> {
    let reach = least.column().iter().zip(greatest.column().iter());
    let even = even_shares(total, shares.len(), reach).map_err(|_| Bug::here())?;
    shares.fill(even.map(|sum| Sum { sum }));
    Ok(())
}
