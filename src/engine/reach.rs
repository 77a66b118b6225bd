//! A part's *reach*: the least and the greatest sum that it can end with.

use core::ops::Range;

use super::divide::divide;
use super::items::Items;
use super::loads::Loads;
use super::runs::Runs;
use super::scratch::{Sum, Table, row};
use super::workspace::Memory;
use crate::bug::Bug;
use crate::scalar::clamp;

/// Newton's method nearly always ends within this many tries. Halving takes over to bound the worst case.
const FREE_GUESSES: u32 = 32;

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
        let ranges = self.find(unplaced)?;
        let (level, mut spare) = find_level(total, shares.len(), ranges.clone())?;
        for (share, (least, greatest)) in shares.column_mut().zip(ranges) {
            let (sum, can_rise) = share_at(level, least, greatest);
            let gets_spare = can_rise && spare > 0;
            (*share, spare) = (sum + i128::from(gets_spare), spare - usize::from(gets_spare));
        }
        Ok(())
    }
}

/// A part's share at a level, and whether a higher level would raise it.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn share_at(level: i128, least: i128, greatest: i128) -> (i128, bool) {
    if level < least {
        (least, false)
    } else if level < greatest {
        (level, true)
    } else {
        (greatest, false)
    }
}

/// The level whose shares leave at most one unit for each part that can rise, and those units.
///
/// It is the method of `share::evenly`, which takes twice the flash because it allows any bounds. Here some
/// partition lies within the ranges. So a level exists, and a sum overflows only far beyond it.
fn find_level(
    total: i128,
    parts: usize,
    ranges: impl Iterator<Item = (i128, i128)> + Clone,
) -> Result<(i128, usize), Bug> {
    let (mut low, mut high, mut level) = (-i128::MAX, i128::MAX, divide(total, parts).0);
    for tries in 0..=FREE_GUESSES + i128::BITS + 1 {
        let (mut left, mut rising) = (total, 0);
        for (least, greatest) in ranges.clone() {
            let (sum, can_rise) = share_at(level, least, greatest);
            (left, rising) = (left.saturating_sub(sum), rising + usize::from(can_rise));
        }
        if left.cast_unsigned() <= rising as u128 {
            return Ok((level, left as usize));
        }
        *if left > 0 { &mut low } else { &mut high } = level;
        let step = divide(left, rising.max(1)).0;
        // Newton's step, made ever longer where no part rises. If it overshoots, halve the range instead.
        let guess =
            level.wrapping_add(if rising > 0 { step } else { step.wrapping_shl(2 * tries) });
        let is_trusted = tries < FREE_GUESSES && low < guess && guess < high;
        level = if is_trusted { guess } else { (low >> 1) + (high >> 1) + (low & high & 1) };
    }
    Err(Bug::here())
}
