//! A part's *reach*: the least and the greatest sum that it can end with.

use core::ops::Range;

use super::items::Items;
use super::loads::Loads;
use super::runs::Runs;
use super::scratch::{Sum, Table, row};
use super::workspace::Memory;
use crate::bug::Bug;
use crate::scalar::clamp;
use crate::share::even_shares;

row! {
    /// What a part holds, and how many more items it must take and may take.
    pub(crate) struct Count {
        sum: i128,
        fewest: usize,
        most: usize,
    }
}

/// The items that are still to be placed.
#[derive(Clone)]
pub(crate) struct Unplaced<'a> {
    pub(crate) runs: Runs<'a>,
    pub(crate) places: Range<usize>,
    /// Where the positive ones end.
    pub(crate) turn: usize,
}

/// Works out the reach from the counts, which must be able to add up.
pub(crate) struct Reach<'a> {
    pub(crate) counts: Table<'a, Count>,
    pub(crate) greatest: Table<'a, Sum>,
}

impl<'a> Unplaced<'a> {
    pub(crate) fn all(items: &Items<'_>, runs: Runs<'a>) -> Self {
        Self { runs, places: 0..items.len(), turn: items.column().count_above(0) }
    }
}

impl<'a> Reach<'a> {
    /// Takes two tables, and counts for parts that have none of the `n` items yet.
    pub(crate) fn new(loads: &Loads<'_>, n: usize, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut counts = memory.per_part()?;
        counts.fill(loads.with_limits().map(|(load, (fewest, most))| Count {
            sum: load.sum,
            fewest,
            most: most.min(n),
        }));
        Ok(Self { counts, greatest: memory.per_part()? })
    }

    /// Each part's reach. It uses up the counts.
    pub(crate) fn find(
        &mut self,
        unplaced: Unplaced<'_>,
    ) -> Result<impl Iterator<Item = (i128, i128)> + Clone, Bug> {
        let Unplaced { runs, places: Range { start, end }, turn } = unplaced;
        let (left, turn) = (end - start, clamp(turn, start, end));
        let (needs, rooms) = self.counts.iter().fold((0, 0u64), |(needs, rooms), count| {
            (needs + count.fewest, rooms + count.most as u64)
        });
        for part in 0..self.counts.len() {
            let count = self.counts.get(part)?;
            // What the other parts cannot take comes here, and what they need does not.
            let fewest =
                count.fewest.max((left as u64).saturating_sub(rooms - count.most as u64) as usize);
            let most = count.most.min(left - (needs - count.fewest));
            let least = count.sum + runs.sum(end - clamp(end - turn, fewest, most)..end);
            self.counts.set(part, Count { sum: least, ..count })?;
            self.greatest.set(
                part,
                Sum { sum: count.sum + runs.sum(start..start + clamp(turn - start, fewest, most)) },
            )?;
        }
        Ok(self.counts.column().iter().zip(self.greatest.column().iter()))
    }

    /// Shares the total evenly within the reach. However the parts end, their sums majorize these
    /// (Theorem 4.4). It uses up the counts.
    #[inline(never)]
    pub(crate) fn share(
        &mut self,
        unplaced: Unplaced<'_>,
        shares: &mut Table<'_, Sum>,
    ) -> Result<(), Bug> {
        let total = self.counts.column().total() + unplaced.runs.sum(unplaced.places.clone());
        let even =
            even_shares(total, shares.len(), self.find(unplaced)?).map_err(|_| Bug::here())?;
        shares.fill(even.map(|sum| Sum { sum }));
        Ok(())
    }
}
