//! The fewest parts in which no sum is above a limit: bin packing, on the solver for equal sums.
//!
//! Best fit decreasing gives a first count, and a lower bound says how many parts are needed. A *try* then
//! evens out the sums of some number of parts between the two. It succeeds if the largest sum fits, and raises
//! the lower bound if the floor's does not. Quick tries bisect, and searches go on one part at a time.

mod best;
mod best_fit;
mod lower_bound;
mod room;
mod within_limit;

pub(crate) use best::add_up;
pub(crate) use room::Room;
pub(crate) use within_limit::search_within;

use crate::balance::quick::{self, Trade};
use crate::bounds::Bounds;
use crate::bug::Bug;
use crate::engine::{Problem, Stock, Stop, levels};
use crate::error::Error;
use crate::scalar::Wide;
use crate::slices::Checked;
use best::{Best, Rank};
use best_fit::best_fit_decreasing;
use lower_bound::parts_needed;

/// Once quick tries have taken these steps, and so many more an item, no further one begins. Up to some
/// thousands of items they all get their turn. With a million, two or three do.
const STEPS_FOR_TRIES: u64 = 20_000_000;
const STEPS_PER_ITEM: u64 = 64;

/// Places the items, given the limit. Returns whether it is proved that their sums fit if any do. It comes as
/// a function, so that a program that makes only quick calls links no search.
pub(crate) type Solver<W> = fn(&mut Problem<'_, W>, W) -> Result<bool, Error>;

/// Writes each item's part to `labels`, unless it fails. Returns the number of parts, which is at most
/// `available`, and whether no fewer will do. There must be items.
pub(crate) fn solve<W: Wide>(
    stock: &mut Stock<'_, W>,
    room: Room<W>,
    available: usize,
    search: Option<Solver<W>>,
    labels: &mut [usize],
) -> Result<(usize, bool), Error> {
    let needed = parts_needed(stock.items.column(), room)?;
    let mut packing = Packing { stock, room, needed, best: Best { labels, rank: None }, available };
    if needed <= available {
        packing.begin()?;
        Stop::tolerate(packing.improve(search))?;
    }
    // Values that were rounded up may need more parts than the caller's own.
    let needed = if packing.stock.grid.is_exact() { packing.needed } else { 1 };
    match packing.best.rank {
        Some(Rank { parts, .. }) => Ok((parts, parts == needed)),
        None if needed > available => Err(Error::TooFewParts { needed }),
        None => Err(Error::NoAssignmentFound),
    }
}

struct Packing<'a, 'b, W: Wide> {
    stock: &'a mut Stock<'b, W>,
    room: Room<W>,
    /// No fewer parts will do.
    needed: usize,
    available: usize,
    best: Best<'a, W>,
}

impl<W: Wide> Packing<'_, '_, W> {
    fn begin(&mut self) -> Result<(), Bug> {
        let (items, memory) = self.stock.lend(self.available)?;
        let Some(parts) = best_fit_decreasing(items, self.room, memory)? else { return Ok(()) };
        let (items, mut memory) = self.stock.lend(parts)?;
        self.best.offer(items, add_up(items, &mut memory)?.column()).map(drop)
    }

    fn improve(&mut self, search: Option<Solver<W>>) -> Result<(), Stop> {
        let first = self.best.rank;
        self.bisect()?;
        // Best fit leaves the sums far apart. A fresh start evens them out best, but may not fit.
        if let Some(Rank { parts, .. }) = first.filter(|_| self.best.rank == first)
            && !self.try_with(parts, solve_quickly)?
        {
            self.even_out(parts)?;
        }
        let Some(search) = search else { return Ok(()) };
        while let Some(parts) = self.next_count()
            && self.try_with(parts, search)?
        {}
        Ok(())
    }

    /// The most parts that would be a gain, unless those are known to be too few.
    fn next_count(&self) -> Option<usize> {
        let parts = self.best.rank.map_or(self.available, |rank| rank.parts - 1);
        (parts >= self.needed).then_some(parts)
    }

    /// Most problems gain either no part or all that the lower bound allows, so it tries those two counts first.
    fn bisect(&mut self) -> Result<(), Stop> {
        let effort = STEPS_FOR_TRIES + STEPS_PER_ITEM * self.stock.items.len() as u64;
        let Some(one_fewer) = self.next_count() else { return Ok(()) };
        if !self.try_with(one_fewer, solve_quickly)? {
            return Ok(());
        }
        let mut untried = self.needed..one_fewer;
        let mut parts = untried.start;
        while !untried.is_empty() && self.stock.budget.used() < effort {
            if self.try_with(parts, solve_quickly)? {
                untried.end = parts;
            } else {
                untried.start = parts + 1;
            }
            parts = untried.start.midpoint(untried.end);
        }
        Ok(())
    }

    /// Returns whether it found a better answer.
    fn try_with(&mut self, parts: usize, solver: Solver<W>) -> Result<bool, Stop> {
        let Room { limit, most } = self.room;
        // This pays for the floor and the first partition.
        self.stock.budget.spend(self.stock.items.len(), levels(parts))?;
        let is_better = self.stock.pose(Bounds::uniform(parts, 0, most), |problem| {
            let is_settled = problem.floor.extremes().highest > limit || {
                let is_proven = solver(problem, limit).map_err(|_| Stop::Bug)?;
                if problem.partition.loads().extremes().highest <= limit {
                    return Ok(self.best.offer_partition(&mut problem.partition)?);
                }
                is_proven
            };
            if is_settled {
                self.needed = parts + 1;
            }
            Ok::<_, Stop>(false)
        })??;
        // The solvers take the end of the budget in their stride, but nothing may follow it.
        let has_run_out = self.stock.budget.outcome(false).budget_ran_out;
        if has_run_out { Err(Stop::OutOfBudget) } else { Ok(is_better) }
    }

    /// Evens out the best answer, which has so many parts.
    fn even_out(&mut self, parts: usize) -> Result<(), Stop> {
        self.stock.budget.spend(self.stock.items.len(), levels(parts))?;
        self.stock.pose(Bounds::uniform(parts, 0, self.room.most), |problem| {
            for place in 0..problem.partition.items().len() {
                let origin = problem.partition.items().get(place)?.origin;
                problem.partition.shift(place, *self.best.labels.at(origin)?)?;
            }
            let result = quick::refine(problem, Trade::ForLargest);
            self.best.offer_partition(&mut problem.partition)?;
            result.map(drop)
        })?
    }
}

fn solve_quickly<W: Wide>(problem: &mut Problem<'_, W>, _: W) -> Result<bool, Error> {
    quick::even_out(problem)
}
