//! Undoing the moves that have not earned their place.
//!
//! A later step can make an earlier one pointless. Each item that is away therefore tries to go home:
//! alone, in exchange for a stranger there, or by the two parts trading all their items.

use crate::bug::Bug;
use crate::engine::{Budget, Partition, Stop};

/// Decides whether a partition with fewer moves is as good as the one before. It is told whether the gap
/// between the two parts that changed has grown.
pub(crate) type IsNoWorse<'a> =
    dyn FnMut(&Partition<'_>, bool, &mut Budget) -> Result<bool, Stop> + 'a;

/// A change to two parts that undoes itself when it is made again.
#[derive(Clone, Copy)]
enum Trade {
    Items(usize, Option<usize>),
    Everything,
}

pub(crate) fn take_back(
    partition: &mut Partition<'_>,
    is_no_worse: &mut IsNoWorse<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let n = partition.items().len();
    loop {
        let moves = partition.moves();
        budget.spend(n, 1)?;
        for place in 0..n {
            let item = partition.items().get(place)?;
            let Some(home) = partition.homes().of(item).filter(|&home| home != item.part) else {
                continue;
            };
            budget.spend(n, 2)?;
            let parts = [item.part, home];
            let swaps = (0..n).map(|other| Trade::Items(place, Some(other)));
            for trade in [Trade::Everything, Trade::Items(place, None)].into_iter().chain(swaps) {
                if saves_moves(partition, parts, trade)?
                    && try_trade(partition, parts, trade, is_no_worse, budget)?
                {
                    break;
                }
            }
        }
        if partition.moves() == moves {
            return Ok(());
        }
    }
}

/// Whether the trade is within the bounds, and leaves fewer items away from home.
fn saves_moves(
    partition: &Partition<'_>,
    [away, home]: [usize; 2],
    trade: Trade,
) -> Result<bool, Bug> {
    let (items, loads) = (partition.items(), partition.loads());
    match trade {
        Trade::Items(_, None) => loads.allow_move(away, home),
        Trade::Items(_, Some(other)) => {
            let other = items.get(other)?;
            Ok(other.part == home && partition.homes().of(other) != Some(home))
        }
        Trade::Everything => {
            let fits = |from, to| {
                let (size, (lower, upper)) = (loads.get(from)?.size, loads.limits(to)?);
                Ok::<_, Bug>(lower <= size && size <= upper)
            };
            let shifts = items
                .iter()
                .enumerate()
                .map(|(place, item)| (place, across([away, home], item.part)));
            Ok(fits(away, home)?
                && fits(home, away)?
                && partition.moves_after(shifts) < partition.moves())
        }
    }
}

fn try_trade(
    partition: &mut Partition<'_>,
    parts: [usize; 2],
    trade: Trade,
    is_no_worse: &mut IsNoWorse<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let gap = partition.loads().gap(parts)?.abs();
    make(partition, parts, trade)?;
    let verdict = is_no_worse(partition, partition.loads().gap(parts)?.abs() > gap, budget);
    if !matches!(verdict, Ok(true)) {
        make(partition, parts, trade)?;
    }
    verdict
}

fn make(partition: &mut Partition<'_>, parts: [usize; 2], trade: Trade) -> Result<(), Bug> {
    let n = partition.items().len();
    let mut flip =
        |place| partition.shift(place, across(parts, partition.items().get(place)?.part));
    match trade {
        Trade::Items(place, other) => other.into_iter().chain([place]).try_for_each(&mut flip),
        Trade::Everything => (0..n).try_for_each(flip),
    }
}

/// The other of two parts. Any third part stays itself.
fn across([first, second]: [usize; 2], part: usize) -> usize {
    match part {
        _ if part == first => second,
        _ if part == second => first,
        _ => part,
    }
}
