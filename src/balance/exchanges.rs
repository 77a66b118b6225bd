//! Single moves and swaps that bring two parts' sums strictly closer, and so improve every objective.
//!
//! Each pass runs over the sorted items, so it takes about n steps however many parts there are.

use super::greedy::{Movers, deal};
use crate::bug::Bug;
use crate::engine::{Budget, Floor, Memory, Partition, Sign, Stop, levels};
use crate::scalar::Wide;

/// Each round of swaps tries strides that shrink by this factor. A swap at one stride leaves a gap that
/// a few at the next can close. A power of two needs no division, which a small processor lacks.
const STRIDE_FACTOR: usize = 4;

/// Improves the partition until it meets the floor or no single move or swap helps.
#[inline(never)]
pub(crate) fn exchange_until_stable<W: Wide>(
    partition: &mut Partition<'_, W>,
    floor: &Floor<'_, W>,
    memory: &mut Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let (n, parts) = (partition.items().len(), partition.loads().parts());
    let mut longest_stride = n / 2;
    loop {
        // A round builds up to two queues of the parts, and may sort them twice.
        budget.spend(parts, 2 * levels(parts))?;
        if floor.is_met_by(partition.loads(), memory)? {
            return Ok(());
        }
        let has_changed = move_items(partition, Sign::Positive, memory, budget)?
            | move_items(partition, Sign::Negative, memory, budget)?
            | budget.spend(n, 1).and_then(|()| Ok(swap_any(partition)?))?;
        if !has_changed || floor.is_met_by(partition.loads(), memory)? {
            return Ok(());
        }

        // Neighbours in value shift little, so wide gaps need swaps over a distance. A stride that
        // found nothing is not tried again until the next shorter one finds something.
        let mut stride = core::mem::replace(&mut longest_stride, 1);
        while stride > 0 {
            let pairs = n.saturating_sub(stride);
            budget.spend(pairs, 1)?;
            for place in 0..pairs {
                if swap_if_closer(partition, place, place + stride)? {
                    longest_stride = longest_stride.max(stride * STRIDE_FACTOR);
                }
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
    let (values, spread) = (partition.items().column(), partition.loads().extremes().width());
    let above = if sign == Sign::Positive { spread } else { W::ZERO };
    let places = values.count_above(above - W::ONE)..values.count_above(above - spread);
    budget.spend(places.len(), 1)?;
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
    let (mut larger, mut greatest, mut has_changed) = (0, 0, false);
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

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
fn swap_if_closer<W: Wide>(
    partition: &mut Partition<'_, W>,
    larger: usize,
    smaller: usize,
) -> Result<bool, Bug> {
    let helps = (partition.value(larger) > partition.value(smaller))
        & (partition.residue(larger) > partition.residue(smaller));
    Ok(helps && swap_if_affordable(partition, larger, smaller)?)
}

/// Out of line on hosts, since few of the swaps that a pass looks at get this far.
#[cfg_attr(not(target_os = "none"), inline(never))]
fn swap_if_affordable<W: Wide>(
    partition: &mut Partition<'_, W>,
    first: usize,
    second: usize,
) -> Result<bool, Bug> {
    let (from, to) = (partition.part_of(first), partition.part_of(second));
    let is_affordable = partition.can_afford([(first, to), (second, from)]);
    if is_affordable {
        partition.shift(first, to)?;
        partition.shift(second, from)?;
    }
    Ok(is_affordable)
}
