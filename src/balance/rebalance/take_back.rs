//! Undoing the moves that have not earned their place.
//!
//! A later exchange can make an earlier one pointless. Each item that is away therefore tries to go home:
//! alone, in exchange for a stranger there, or by the two parts trading all their items. Parts of
//! fixed size need the last two.

use crate::bug::Bug;
use crate::engine::{Budget, Column, Partition, Stop};
use crate::scalar::Wide;

/// Decides whether sums are as good as they were, although the gap between two of them has grown.
pub(crate) type Tolerates<'a, W> = dyn FnMut(Column<'_, W>, &mut Budget) -> Result<bool, Stop> + 'a;

/// A change to two parts that undoes itself when it is made again.
#[derive(Clone, Copy)]
enum Change {
    Move(usize),
    Swap(usize, usize),
    SwapAll,
}

/// The changes by which an item may go home.
#[derive(Clone, Copy, PartialEq)]
enum Ways {
    Alone,
    All,
}

pub(super) fn take_back<W: Wide>(
    partition: &mut Partition<'_, W>,
    tolerates: &mut Tolerates<'_, W>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    // Going home alone is quick to try, so that is done for all items before the steps can run out.
    for ways in [Ways::Alone, Ways::All] {
        while pass(partition, ways, tolerates, budget)? {}
    }
    Ok(())
}

/// Tries to take each item home. Returns whether that saved any move.
fn pass<W: Wide>(
    partition: &mut Partition<'_, W>,
    ways: Ways,
    tolerates: &mut Tolerates<'_, W>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let n = partition.items().len();
    let moves = partition.moves();
    budget.spend(n, 1)?;
    for place in 0..n {
        let item = partition.items().get(place)?;
        let Some(home) = partition.homes().of(item.origin).filter(|&home| home != item.part) else {
            continue;
        };
        let parts = [item.part, home];
        let swaps = (0..n).map(|other| Change::Swap(place, other));
        let changes = [Change::Move(place), Change::SwapAll].into_iter().chain(swaps);
        let count = if ways == Ways::Alone { 1 } else { n + 2 };
        budget.spend(count, 2)?;
        for change in changes.take(count) {
            if saves_moves(partition, parts, change)?
                && try_change(partition, parts, change, tolerates, budget)?
            {
                break;
            }
        }
    }
    Ok(partition.moves() < moves)
}

/// Whether the change is within the bounds, and leaves fewer items away from home.
fn saves_moves<W: Wide>(
    partition: &Partition<'_, W>,
    [away, home]: [usize; 2],
    change: Change,
) -> Result<bool, Bug> {
    let items = partition.items();
    let loads = partition.loads();
    Ok(match change {
        Change::Move(_) => loads.movable(away, home) > 0,
        Change::Swap(_, other) => {
            let other = items.get(other)?;
            other.part == home && partition.homes().of(other.origin) != Some(home)
        }
        Change::SwapAll => {
            let shifts = items.iter().map(|item| across([away, home], item.part)).enumerate();
            loads.sizes(home).allow(loads.size(away))
                && loads.sizes(away).allow(loads.size(home))
                && partition.moves_after(shifts) < partition.moves()
        }
    })
}

fn try_change<W: Wide>(
    partition: &mut Partition<'_, W>,
    parts: [usize; 2],
    change: Change,
    tolerates: &mut Tolerates<'_, W>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    budget.spend(if matches!(change, Change::SwapAll) { partition.items().len() } else { 2 }, 2)?;
    let gap = partition.loads().gap(parts[0], parts[1]).abs();
    make(partition, parts, change)?;
    let is_wider = partition.loads().gap(parts[0], parts[1]).abs() > gap;
    let verdict = if is_wider { tolerates(partition.loads().sums(), budget) } else { Ok(true) };
    if !matches!(verdict, Ok(true)) {
        make(partition, parts, change)?;
    }
    verdict
}

fn make<W: Wide>(
    partition: &mut Partition<'_, W>,
    parts: [usize; 2],
    change: Change,
) -> Result<(), Bug> {
    let n = partition.items().len();
    let mut flip =
        |place| partition.shift(place, across(parts, partition.items().get(place)?.part));
    match change {
        Change::Move(place) => flip(place),
        Change::Swap(place, other) => [place, other].into_iter().try_for_each(flip),
        Change::SwapAll => (0..n).try_for_each(flip),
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
