//! A part's *reach*: the least and the greatest sum that it can end with.

use core::ops::Range;

use super::items::Items;
use super::loads::Loads;
use super::runs::Runs;
use crate::scalar::clamp;

/// Each part's reach while no item is placed.
pub(crate) fn reach(
    items: &Items<'_>,
    runs: Runs<'_>,
    loads: &Loads<'_>,
) -> impl Iterator<Item = (i128, i128)> {
    let n = items.len();
    let counts = loads.bounds().pairs().map(move |(lower, upper)| (lower, upper.min(n)));
    reach_with((runs, items.column().count_above(0)), 0..n, loads, counts)
}

/// Each part's reach, given the fewest and the most `unplaced` items that it can take. The first
/// `positives` of all items are positive.
#[inline]
pub(crate) fn reach_with(
    (runs, positives): (Runs<'_>, usize),
    Range { start, end }: Range<usize>,
    loads: &Loads<'_>,
    counts: impl Iterator<Item = (usize, usize)> + Clone,
) -> impl Iterator<Item = (i128, i128)> {
    let (left, turn) = (end - start, clamp(positives, start, end));
    let (needs, rooms) = counts
        .clone()
        .fold((0, 0u64), |(needs, rooms), (need, room)| (needs + need, rooms + room as u64));
    loads.iter().zip(counts).map(move |(load, (need, room))| {
        // What the other parts cannot take comes here, and what they need does not.
        let fewest = need.max((left as u64).saturating_sub(rooms - room as u64) as usize);
        let most = room.min(left - (needs - need));
        let least = runs.sum(end - clamp(end - turn, fewest, most)..end);
        (load.sum + least, load.sum + runs.sum(start..start + clamp(turn - start, fewest, most)))
    })
}
