//! A first feasible partition with the fewest moves.
//!
//! Items start at home. A part above its upper bound must let some go. Those, and the items with no home,
//! go to the parts that lack items. If they are too few, parts above their lower bound give up the rest.

use crate::balance::greedy::place_greedily;
use crate::bug::Bug;
use crate::engine::{Memory, Partition, UNPLACED, divide};
use crate::error::Error;
use crate::scalar::Wide;

pub(crate) fn place_at_home<W: Wide>(
    partition: &mut Partition<'_, W>,
    mut memory: Memory<'_>,
) -> Result<(), Error> {
    let n = partition.items().len();
    let homes = partition.homes();
    for place in 0..n {
        let home = homes.of(partition.items().get(place)?.origin);
        partition.shift(place, home.unwrap_or(UNPLACED))?;
    }
    let loads = partition.loads();
    let parts = 0..loads.parts();
    let bounds = parts.clone().map(|part| (loads.sizes(part).fewest, loads.sizes(part).most));
    let (needed, surplus) =
        homes.moves_for_bounds(n, bounds, parts.map(|part| loads.size(part)))?;

    // First the largest items that leave their part no lighter than the mean, then the smallest of all.
    let homeless = partition.items().iter().filter(|item| item.part == UNPLACED);
    let total = loads.sums().total() + homeless.map(|item| item.value).sum();
    let mean = divide(total, loads.parts()).0;
    let mut beyond_surplus = needed - surplus;
    let passes = (0..n).map(|place| (place, mean)).chain((0..n).rev().map(|place| (place, W::MIN)));
    for (place, least_left) in passes {
        let item = partition.items().get(place)?;
        let loads = partition.loads();
        if item.part == UNPLACED {
            continue;
        }
        let size = loads.size(item.part);
        let sizes = loads.sizes(item.part);
        let must_go = size > sizes.most;
        if loads.sum(item.part) - item.value >= least_left
            && (must_go || beyond_surplus > 0 && size > sizes.fewest)
        {
            beyond_surplus -= usize::from(!must_go);
            partition.shift(place, UNPLACED)?;
        }
    }
    Ok(place_greedily(partition, &mut memory)?)
}

/// Goes back to the partition that [`place_at_home`] gave before.
pub(crate) fn return_home<W: Wide>(
    partition: &mut Partition<'_, W>,
    memory: Memory<'_>,
) -> Result<(), Bug> {
    place_at_home(partition, memory).map_err(|_| Bug::here())
}
