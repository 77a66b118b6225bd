//! Largest first (LPT): each item goes to the part that it evens out most, as far as the bounds allow.

use core::ops::Range;

use crate::bug::Bug;
use crate::engine::{Loads, Memory, Partition, Queue, Sign, UNPLACED, row};
use crate::scalar::Wide;

/// Which items may go to another part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Movers {
    Unplaced,
    /// Unplaced zeros. They go to the smallest part, whatever its sum.
    Zeros,
    /// Those whose move brings two sums closer. All items must be placed.
    Helpful,
}

/// Places the items that are in no part. The result is feasible if any way to place them is.
///
/// Negative items go first: the total is at least 0, so the others can fill the holes that they leave.
pub(crate) fn place_greedily<W: Wide>(
    partition: &mut Partition<'_, W>,
    memory: &mut Memory<'_>,
) -> Result<(), Bug> {
    let n = partition.items().len();
    let first_negative = partition.items().column().count_above(-W::ONE);
    deal(partition, Movers::Unplaced, Sign::Negative, first_negative..n, memory)?;
    deal(partition, Movers::Unplaced, Sign::Positive, 0..first_negative, memory).map(drop)
}

/// Deals the zeros that have no home anew, so that the sizes are as equal as they can make them. No sum changes.
/// Otherwise all tests that take no time, say, would gather in the lightest part.
/// Returns how many it dealt out.
pub(crate) fn spread_zeros<W: Wide>(
    partition: &mut Partition<'_, W>,
    memory: &mut Memory<'_>,
) -> Result<usize, Bug> {
    let values = partition.items().column();
    let zeros = values.count_above(W::ZERO)..values.count_above(-W::ONE);
    for place in zeros.clone() {
        if partition.homes().of(partition.items().get(place)?.origin).is_none() {
            partition.shift(place, UNPLACED)?;
        }
    }
    deal(partition, Movers::Zeros, Sign::Positive, zeros, memory)
}

row! {
    /// Sorting these puts first the part that should take the next item. Ties go to the smaller part.
    struct Taker<W> {
        /// The negated sum for positive items, so that the lightest part comes first. The sum for negative ones.
        need: W,
        size: usize,
        part: usize,
    }
}

impl<W: Wide> Taker<W> {
    #[cfg_attr(target_os = "none", inline(never))]
    fn of(part: usize, loads: &Loads<'_, W>, movers: Movers, sign: Sign) -> Self {
        let need = if movers == Movers::Zeros { W::ZERO } else { -sign.times(loads.sum(part)) };
        Self { need, size: loads.size(part), part }
    }
}

/// Offers each of some items, which have one sign, to the part that wants it most. The largest in magnitude
/// go first. Returns how many were taken.
#[inline(never)]
pub(super) fn deal<W: Wide>(
    partition: &mut Partition<'_, W>,
    movers: Movers,
    sign: Sign,
    places: Range<usize>,
    memory: &mut Memory<'_>,
) -> Result<usize, Bug> {
    if places.is_empty() {
        return Ok(0);
    }
    let loads = partition.loads();
    let mut table = memory.lend().per_part()?;
    // The unplaced items that no lower bound is waiting for.
    let mut slack = partition.items().len();
    for part in 0..loads.parts() {
        slack -= loads.size(part).max(loads.sizes(part).fewest);
        table.set(part, Taker::of(part, loads, movers, sign))?;
    }

    // A giver's place in the queue goes stale, but only in a pass that has found a move.
    let mut takers = Queue::of(table)?;
    let mut taken = 0;
    let mut turn = 0;
    while turn < places.len()
        && let Some(Taker { part, size, .. }) = takers.get(0)
    {
        let loads = partition.loads();
        let sizes = partition.loads().sizes(part);
        let is_needed = size < sizes.fewest;
        if size >= sizes.most || movers != Movers::Helpful && slack == 0 && !is_needed {
            takers.remove_first()?;
            continue;
        }
        let place =
            if sign == Sign::Positive { places.start + turn } else { places.end - 1 - turn };
        let giver = partition.part_of(place);
        let moves = match movers {
            Movers::Unplaced | Movers::Zeros => giver == UNPLACED,
            Movers::Helpful => {
                sign.times(partition.residue(place) - loads.sum(part)) > W::ZERO
                    && loads.movable(giver, part) > 0
                    && partition.can_afford([(place, part)])
            }
        };
        if moves {
            slack = slack.saturating_sub((!is_needed).into());
            partition.shift(place, part)?;
            takers.demote(0, Taker::of(part, partition.loads(), movers, sign))?;
            taken += 1;
        }
        turn += 1;
    }
    Ok(taken)
}
