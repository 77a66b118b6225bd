//! Single moves and swaps that bring two parts' sums strictly closer, and so improve every objective.
//!
//! Each pass runs over the sorted items, so it takes about n steps however many parts there are.

use super::greedy::Takers;
use crate::bug::Bug;
use crate::engine::{Budget, Floor, Memory, Partition, Sign, Stop, levels};
use crate::scalar::Wide;

/// Each round of swaps tries strides that shrink by this factor. A swap at one stride leaves a gap that
/// a few at the next can close.
const STRIDE_FACTOR: usize = 3;

/// Improves the partition until it meets the floor or no single move or swap helps.
#[inline(never)]
pub(crate) fn exchange_until_stable<W: Wide>(
    partition: &mut Partition<'_, W>,
    floor: &Floor<'_, W>,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let (parts, mut longest_stride) = (partition.loads().parts(), partition.items().len() / 2);
    loop {
        // A round builds two queues of the parts, and may sort them twice.
        budget.spend(parts, 4 * levels(parts))?;
        if floor.is_met_by(partition.loads(), memory.lend())? {
            return Ok(());
        }
        let mut has_changed = false;
        for sign in [Sign::Positive, Sign::Negative] {
            has_changed |= move_items(partition, sign, memory.lend(), budget)?;
        }
        has_changed |= swap_any(partition, budget)?;
        if !has_changed || floor.is_met_by(partition.loads(), memory.lend())? {
            return Ok(());
        }

        // Neighbours in value shift little, so wide gaps need swaps over a distance. A stride that
        // found nothing is not tried again until the next shorter one finds something.
        let mut stride = core::mem::replace(&mut longest_stride, 1);
        let useful =
            if stride > STRIDE_FACTOR { longest_useful_stride(partition, budget)? } else { stride };
        while stride > 0 {
            if stride <= useful && swap_at_stride(partition, stride, budget)? {
                longest_stride = longest_stride.max(stride.saturating_mul(STRIDE_FACTOR));
            }
            stride /= STRIDE_FACTOR;
        }
    }
}

/// The greatest distance between two items that differ by less than the extreme sums do.
fn longest_useful_stride<W: Wide>(
    partition: &Partition<'_, W>,
    budget: &mut Budget,
) -> Result<usize, Stop> {
    let (values, spread) = (partition.items().column(), partition.loads().extremes().width());
    budget.spend(values.len(), 1)?;
    let mut stride = 0;
    for place in 1..values.len() {
        stride += usize::from(values.get(place - stride - 1) - values.get(place) < spread);
    }
    Ok(stride)
}

/// Offers each item of one sign to the part that wants it most.
fn move_items<W: Wide>(
    partition: &mut Partition<'_, W>,
    sign: Sign,
    memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    // A move helps only if it shifts less than the extreme sums differ.
    let (values, spread) = (partition.items().column(), partition.loads().extremes().width());
    let (above, below) =
        if sign == Sign::Positive { (spread, W::ZERO) } else { (W::ZERO, -spread) };
    let places = values.count_above(above - W::ONE)..values.count_above(below);
    if places.is_empty() {
        return Ok(false);
    }
    let price_of_move = 2 * levels(partition.loads().parts());
    budget.spend(places.len(), 1)?;

    // Givers' places in the queue go stale, but only in a pass that has found a move.
    let mut takers = Takers::new(partition.loads(), sign, memory)?;
    let mut has_changed = false;
    for place in places {
        let (item, loads) = (partition.items().get(place)?, partition.loads());
        let Some(taker) = takers.first(loads, true)? else { break };
        let helps = sign.times(loads.gap([item.part, taker]) - item.value) > W::ZERO;
        if helps && loads.movable(item.part, taker) > 0 && partition.can_afford([(place, taker)]) {
            budget.spend(1, price_of_move)?;
            partition.shift(place, taker)?;
            takers.update_first(partition.loads())?;
            has_changed = true;
        }
    }
    Ok(has_changed)
}

/// An item, and the sum of its part without it.
#[derive(Clone, Copy)]
struct Backed<W> {
    place: usize,
    residue: W,
}

/// Finds a swap if there is any, in one pass whatever the number of parts.
///
/// Call an item's *residue* the sum of its part without it. Swapping two items helps exactly when the
/// larger also has the larger residue, so each item need only meet the greatest residue so far.
fn swap_any<W: Wide>(partition: &mut Partition<'_, W>, budget: &mut Budget) -> Result<bool, Stop> {
    budget.spend(partition.items().len(), 1)?;
    // The greatest residue among the larger items, and among those equal to this one.
    let none = Backed { place: 0, residue: W::MIN };
    let (mut larger, mut equal) = (none, none);
    let (mut previous, mut has_changed) = (W::MAX, false);
    for place in 0..partition.items().len() {
        let value = partition.items().column().get(place);
        if value < previous && equal.residue >= larger.residue {
            larger = equal;
        }
        previous = value;
        if larger.residue > residue(partition, place)? {
            has_changed |= swap_if_closer(partition, larger.place, place)?;
            larger.residue = residue(partition, larger.place)?;
            equal = none;
        }
        let residue = residue(partition, place)?;
        if residue >= equal.residue {
            equal = Backed { place, residue };
        }
    }
    Ok(has_changed)
}

fn swap_at_stride<W: Wide>(
    partition: &mut Partition<'_, W>,
    stride: usize,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let pairs = partition.items().len().saturating_sub(stride);
    budget.spend(pairs, 1)?;
    let mut has_changed = false;
    for place in 0..pairs {
        has_changed |= swap_if_closer(partition, place, place + stride)?;
    }
    Ok(has_changed)
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn residue<W: Wide>(partition: &Partition<'_, W>, place: usize) -> Result<W, Bug> {
    let item = partition.items().get(place)?;
    Ok(partition.loads().sum(item.part) - item.value)
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn swap_if_closer<W: Wide>(
    partition: &mut Partition<'_, W>,
    larger: usize,
    smaller: usize,
) -> Result<bool, Bug> {
    let values = partition.items().column();
    let helps = (values.get(larger) > values.get(smaller))
        & (residue(partition, larger)? > residue(partition, smaller)?);
    Ok(helps && swap_if_affordable(partition, [larger, smaller])?)
}

/// Out of line, since few of the swaps that a pass looks at get this far.
#[inline(never)]
fn swap_if_affordable<W: Wide>(
    partition: &mut Partition<'_, W>,
    [first, second]: [usize; 2],
) -> Result<bool, Bug> {
    let (from, to) = (partition.items().get(first)?.part, partition.items().get(second)?.part);
    let is_affordable = partition.can_afford([(first, to), (second, from)]);
    if is_affordable {
        partition.shift(first, to)?;
        partition.shift(second, from)?;
    }
    Ok(is_affordable)
}
