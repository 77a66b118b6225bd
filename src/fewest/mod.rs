//! The fewest parts in which no sum is above a limit: bin packing, on the solver for equal sums.
//!
//! Best fit decreasing gives a first count, and a lower bound says how many parts are needed. A *try* then
//! evens out the sums of some number of parts between the two. It succeeds if the largest sum fits, and raises
//! the lower bound if the floor's does not. Quick tries bisect, and searches go on one part at a time.

mod best;
mod best_fit;
mod capacity;
mod lower_bound;
mod packing;
mod reduction;
mod within_limit;

pub(crate) use best::add_up;
pub(crate) use capacity::Capacity;
pub(crate) use packing::Solver;
pub(crate) use within_limit::search_within;

use crate::engine::{Stock, Stop};
use crate::error::Error;
use crate::scalar::Wide;
use lower_bound::parts_needed;
use packing::{Packing, solve_quickly};

/// Once quick tries have taken these steps, and so many more an item, no further one begins. Up to some
/// thousands of items they all get their turn. With a million, two or three do.
const STEPS_FOR_TRIES: u64 = 20_000_000;
const STEPS_PER_ITEM: u64 = 64;

/// Writes each item's part to `labels`, unless it fails. Returns the number of parts, which is at most
/// `available`, and whether no fewer will do. There must be items. If the grid is not exact, it
/// spoils their values.
///
/// The `search` comes as a function, so that a program that makes only quick calls links none.
pub(crate) fn solve<W: Wide>(
    stock: &mut Stock<'_, W>,
    capacity: Capacity<W>,
    available: usize,
    search: Option<Solver<W>>,
    labels: &mut [usize],
) -> Result<(usize, bool), Error> {
    let effort = STEPS_FOR_TRIES + STEPS_PER_ITEM * labels.len() as u64;
    let packing = &mut Packing::new(stock, capacity, available, labels)?;
    Stop::tolerate(improve(packing, effort, search))?;
    let used = packing.used();
    let mut needed = packing.needed();
    if !stock.grid.is_exact() {
        // Values that were rounded up may need more parts than the caller's own. One point lower, they cannot.
        stock.items.update_all(|item| item.value = (item.value - W::ONE).at_least(W::ZERO));
        needed = parts_needed(stock.items.column(), capacity)?;
    }
    match used {
        Some(parts) => Ok((parts, parts == needed)),
        None if needed > available => Err(Error::TooFewParts { needed }),
        None => Err(Error::NoAssignmentFound),
    }
}

/// A search may take all the budget that is left, so each answer is evened out before the next one begins.
fn improve<W: Wide>(
    packing: &mut Packing<'_, '_, W>,
    effort: u64,
    search: Option<Solver<W>>,
) -> Result<(), Stop> {
    if !packing.open_counts().is_empty() {
        packing.reduced(|packing| bisect(packing, effort))?;
    }
    packing.even_out()?;
    let Some(search) = search else { return Ok(()) };
    while let Some(parts) = packing.open_counts().last() {
        packing.reduced(|packing| packing.try_with(parts, search).map(drop))?;
        if packing.used() != Some(parts) {
            break;
        }
        packing.even_out()?;
    }
    Ok(())
}

/// The answer is mostly at the lower bound or near it, so after a success it looks an eighth of the way up.
fn bisect<W: Wide>(packing: &mut Packing<'_, '_, W>, effort: u64) -> Result<(), Stop> {
    let mut untried = packing.open_counts();
    let mut has_failed = false;
    while !untried.is_empty() && packing.steps() < effort {
        let parts = match packing.used() {
            None => untried.end - 1,
            Some(_) if has_failed => untried.start + untried.len() / 2,
            Some(_) => untried.start + untried.len() / 8,
        };
        has_failed = !packing.try_with(parts, solve_quickly)?;
        if has_failed {
            untried.start = parts + 1;
        } else {
            untried.end = parts;
        }
    }
    Ok(())
}
