//! Single moves and swaps that bring two parts' sums strictly closer, and so improve every objective.
//!
//! Each pass runs over the sorted items, so it takes about n steps however many parts there are.

use super::greedy::Takers;
use crate::bug::Bug;
use crate::engine::{Budget, Floor, Memory, Partition, Sign, Stop, levels};

/// Each round of swaps tries strides that shrink by this factor. A swap at one stride leaves a gap that
/// a few at the next can close.
const STRIDE_FACTOR: usize = 3;

/// Improves the partition until it meets the floor or no single move or swap helps.
pub(crate) fn exchange_until_stable(
    partition: &mut Partition<'_>,
    floor: &Floor<'_>,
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

/// The gap between the extreme loads. A step helps only if it shifts less than that.
#[cfg_attr(target_os = "none", inline(never))]
fn spread(partition: &Partition<'_>) -> i128 {
    let (lowest, highest) = partition.loads().extremes();
    highest - lowest
}

/// The greatest distance between two items that differ by less than the spread.
fn longest_useful_stride(partition: &Partition<'_>, budget: &mut Budget) -> Result<usize, Stop> {
    let (items, spread, mut stride) = (partition.items(), spread(partition), 0);
    budget.spend(items.len(), 1)?;
    for (place, item) in items.iter().enumerate().skip(1) {
        if items.get(place - stride - 1)?.value - item.value < spread {
            stride += 1;
        }
    }
    Ok(stride)
}

/// Offers each item of one sign to the part that wants it most.
fn move_items(
    partition: &mut Partition<'_>,
    sign: Sign,
    memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let (values, spread) = (partition.items().column(), spread(partition));
    let (above, below) = if sign == Sign::Positive { (spread, 0) } else { (0, -spread) };
    let places = values.count_above(above - 1)..values.count_above(below);
    let price_of_move = 2 * levels(partition.loads().parts());
    budget.spend(places.len(), 1)?;

    // Givers' places in the queue go stale, but only in a pass that has found a move.
    let mut takers = Takers::new(partition.loads(), sign, memory)?;
    let mut has_changed = false;
    for place in places {
        let (item, loads) = (partition.items().get(place)?, partition.loads());
        let Some(taker) = takers.first(loads, true)? else { break };
        let giver = loads.get(item.part)?;
        let helps = sign.times(giver.sum - item.value - loads.get(taker)?.sum) > 0;
        if helps
            && giver.size > loads.limits(item.part)?.0
            && partition.can_afford([(place, taker)])
        {
            budget.spend(1, price_of_move)?;
            partition.shift(place, taker)?;
            takers.update_first(partition.loads())?;
            has_changed = true;
        }
    }
    Ok(has_changed)
}

/// Finds a swap if there is any, in one pass whatever the number of parts.
///
/// Call an item's *rest* the sum of its part without it. Swapping two items helps exactly when the
/// larger also has the larger rest, so each item need only meet the greatest rest so far.
fn swap_any(partition: &mut Partition<'_>, budget: &mut Budget) -> Result<bool, Stop> {
    budget.spend(partition.items().len(), 1)?;
    // The greatest rest and its place: among the larger items, and among those equal to this one.
    let (mut larger, mut equal) = ((i128::MIN, 0), (i128::MIN, 0));
    let (mut previous, mut has_changed) = (i128::MAX, false);
    for place in 0..partition.items().len() {
        let value = partition.items().get(place)?.value;
        if value < core::mem::replace(&mut previous, value) && equal.0 >= larger.0 {
            larger = equal;
        }
        if larger.0 > rest(partition, place)? {
            has_changed |= swap_if_closer(partition, larger.1, place)?;
            larger.0 = rest(partition, larger.1)?;
            equal.0 = i128::MIN;
        }
        let own = rest(partition, place)?;
        if own >= equal.0 {
            equal = (own, place);
        }
    }
    Ok(has_changed)
}

fn swap_at_stride(
    partition: &mut Partition<'_>,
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
fn rest(partition: &Partition<'_>, place: usize) -> Result<i128, Bug> {
    let item = partition.items().get(place)?;
    Ok(partition.loads().get(item.part)?.sum - item.value)
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn swap_if_closer(
    partition: &mut Partition<'_>,
    larger: usize,
    smaller: usize,
) -> Result<bool, Bug> {
    let (a, b) = (partition.items().get(larger)?, partition.items().get(smaller)?);
    let helps = (a.value > b.value) & (rest(partition, larger)? > rest(partition, smaller)?);
    Ok(helps && swap_if_affordable(partition, [larger, smaller])?)
}

/// Out of line, since few of the swaps that a pass looks at get this far.
#[inline(never)]
fn swap_if_affordable(
    partition: &mut Partition<'_>,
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
