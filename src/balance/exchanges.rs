//! Single moves and swaps that bring two parts' sums strictly closer, and so improve every objective.
//!
//! Each pass runs over the sorted items, so it takes about n steps however many parts there are. That does
//! nearly all the work on long parts.

use super::greedy::{Movers, deal};
use crate::bug::{Bug, invariant};
use crate::engine::{Budget, Floor, Memory, Partition, Sign, Stop, levels};
use crate::scalar::Wide;
use crate::target::SMALL_TARGET;

/// Each round of swaps tries strides that shrink by this factor. A swap at one stride leaves a gap that
/// a few at the next can close. A power of two needs no division, which a small processor lacks.
const STRIDE_FACTOR: usize = 4;

/// The sums of so many parts outgrow the cache, and each item then waits for memory.
const PARTS_IN_CACHE: usize = 1 << 15;

/// The steps of a pass, for each item.
fn price(parts: usize) -> u32 {
    if parts < PARTS_IN_CACHE { 1 } else { 3 }
}

/// Improves the partition until it meets the floor or no single move or swap helps.
#[inline(never)]
pub(crate) fn exchange_until_stable<W: Wide>(
    partition: &mut Partition<'_, W>,
    floor: &Floor<'_, W>,
    memory: &mut Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let n = partition.items().len();
    let parts = partition.loads().parts();
    let mut longest_stride = n / 2;
    let mut has_moved = true;
    loop {
        // A round builds up to two queues of the parts, and may sort them twice.
        budget.spend(parts, 2 * levels(parts))?;
        if floor.is_met_by(partition.loads(), memory)? {
            return Ok(());
        }
        budget.spend(n, price(parts))?;
        let has_swapped = swap_any(partition)?;
        // Once moves have run dry, they wait until swaps have too.
        if has_moved || !has_swapped {
            has_moved = move_items(partition, Sign::Positive, memory, budget)?
                | move_items(partition, Sign::Negative, memory, budget)?;
        }
        if !(has_swapped || has_moved) || floor.is_met_by(partition.loads(), memory)? {
            return Ok(());
        }

        // Neighbours in value shift little, so wide gaps need swaps over a distance. A stride that
        // found nothing is not tried again until the next shorter one finds something.
        let mut stride = core::mem::replace(&mut longest_stride, 1);
        while stride > 0 {
            budget.spend(n, price(parts))?;
            if swap_at_stride(partition, stride)? {
                longest_stride = longest_stride.max(stride * STRIDE_FACTOR);
            }
            stride /= STRIDE_FACTOR;
        }
    }
}

/// Offers each item of one sign to the part that wants it most.
#[inline(never)]
fn move_items<W: Wide>(
    partition: &mut Partition<'_, W>,
    sign: Sign,
    memory: &mut Memory<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    // A move helps only if it shifts less than the extreme sums differ.
    let spread = partition.loads().extremes().width();
    let values = partition.items().column();
    let places = match sign {
        Sign::Positive => values.count_above(spread - W::ONE)..values.count_above(W::ZERO),
        Sign::Negative => values.count_above(-W::ONE)..values.count_above(-spread),
    };
    budget.spend(places.len(), 2)?;
    let moves = deal(partition, Movers::Helpful, sign, places, memory)?;
    // Nobody can tell beforehand how many there will be, so they are paid for afterwards.
    budget.spend(moves, 2 * levels(partition.loads().parts()))?;
    Ok(moves > 0)
}

/// Finds a swap if there is any, in one pass whatever the number of parts.
///
/// Swapping two items helps exactly when the larger also has the larger [residue](Partition::residue), so
/// each item need only meet the greatest residue so far.
fn swap_any<W: Wide>(partition: &mut Partition<'_, W>) -> Result<bool, Bug> {
    // The item with the greatest residue among the larger ones, and among all so far.
    let mut larger = 0;
    let mut greatest = 0;
    let mut has_changed = false;
    for place in 1..partition.items().len() {
        if partition.value(place) < partition.value(place - 1) {
            larger = greatest;
        }
        has_changed |= swap_if_closer(partition, larger, place)?;
        if partition.residue(place) >= partition.residue(greatest) {
            greatest = place;
        }
    }
    Ok(has_changed)
}

/// Tries each item against the one `stride` places on. Returns whether it swapped any.
fn swap_at_stride<W: Wide>(partition: &mut Partition<'_, W>, stride: usize) -> Result<bool, Bug> {
    let spread = partition.loads().extremes().width();
    let mut has_changed = false;
    for place in stride..partition.items().len() {
        // This spares a host the wait for two sums from anywhere in memory.
        let may_help =
            SMALL_TARGET || partition.value(place - stride) - partition.value(place) < spread;
        has_changed |= may_help && swap_if_closer(partition, place - stride, place)?;
    }
    Ok(has_changed)
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn swap_if_closer<W: Wide>(
    partition: &mut Partition<'_, W>,
    larger: usize,
    smaller: usize,
) -> Result<bool, Bug> {
    let (a, b) = (partition.items().get(larger)?, partition.items().get(smaller)?);
    let shift = a.value - b.value;
    let helps = (shift > W::ZERO) & (shift < partition.loads().gap(a.part, b.part))
        && partition.can_afford([(larger, b.part), (smaller, a.part)]);
    if helps {
        partition.shift(larger, b.part)?;
        partition.shift(smaller, a.part)?;
        invariant(|| partition.loads().gap(a.part, b.part) + shift > W::ZERO);
    }
    Ok(helps)
}
