//! A first feasible partition with the fewest moves.
//!
//! Items start at home. A part above its upper bound must let some go. Those, and the items with no home,
//! go to the parts that lack items. If they are too few, parts above their lower bound give up the rest.

use crate::balance::greedy::place_greedily;
use crate::bug::Bug;
use crate::engine::{Memory, Partition, UNPLACED, divide};
use crate::error::Error;

/// No item may be placed yet.
pub(crate) fn place_at_home(
    partition: &mut Partition<'_>,
    memory: Memory<'_>,
) -> Result<(), Error> {
    let (n, homes) = (partition.items().len(), partition.homes());
    let total = partition.items().column().total() + partition.loads().sums().total();
    let mut homeless = 0;
    for place in 0..n {
        let home = homes.of(partition.items().get(place)?);
        homeless += usize::from(home.is_none());
        partition.shift(place, home.unwrap_or(UNPLACED))?;
    }
    let loads = partition.loads();
    let surplus: usize =
        loads.with_limits().map(|(load, (_, upper))| load.size.saturating_sub(upper)).sum();
    let needed = surplus.max(loads.shortfall().saturating_sub(homeless));
    if needed > homes.max_moves() {
        return Err(Error::TooFewMoves { needed, allowed: homes.max_moves() });
    }

    // First the largest items that leave their part no lighter than the mean, then the smallest of all.
    let mean = divide(total, loads.parts()).0;
    let mut beyond_surplus = needed - surplus;
    let passes =
        (0..n).map(|place| (place, mean)).chain((0..n).rev().map(|place| (place, i128::MIN)));
    for (place, least_left) in passes {
        let item = partition.items().get(place)?;
        if item.part == UNPLACED {
            continue;
        }
        let (load, (lower, upper)) =
            (partition.loads().get(item.part)?, partition.loads().limits(item.part)?);
        let must_go = load.size > upper;
        if load.sum - item.value >= least_left
            && (must_go || beyond_surplus > 0 && load.size > lower)
        {
            beyond_surplus -= usize::from(!must_go);
            partition.shift(place, UNPLACED)?;
        }
    }
    Ok(place_greedily(partition, memory)?)
}

/// Goes back to the partition that [`place_at_home`] gave before.
pub(crate) fn return_home(partition: &mut Partition<'_>, memory: Memory<'_>) -> Result<(), Bug> {
    partition.clear()?;
    place_at_home(partition, memory).map_err(|_| Bug::here())
}
