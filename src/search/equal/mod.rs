//! The search for equal sums.
//!
//! It starts as `balance` does. Then exact search, which can prove a partition optimal, and local search,
//! which finds good ones early, take turns. Nobody knows beforehand which of them a problem needs, so
//! both get a few steps at first and more in each round. The rounds do not depend on the budget.

#[cfg(any(test, fuzzing))]
pub(super) mod alone;
mod dominance;
mod exact;
mod filter;
mod forecast;
pub(crate) mod incumbent;
mod local;
mod moves;
mod path;
mod subsets;
mod unplaced;

use super::judge::Judge;
use crate::balance::greedy::place_greedily;
use crate::balance::quick::{Trade, refine};
use crate::balance::random::Random;
use crate::balance::rebalance;
use crate::engine::{Problem, Sign, Stop};
use crate::error::Error;
use crate::objective::Ranking;
use crate::scalar::Wide;
use exact::Finding;
use incumbent::{Incumbent, Verdict};

/// The steps of each search in the first round, and their growth. The exact search starts afresh each
/// time, which at this rate wastes a third. The default budget ends soon after a whole round of it.
const FIRST_ROUND: u64 = 24_000;
const GROWTH: u64 = 4;

/// What is done to each new incumbent. It comes as a function, so that a program that gives no start links
/// no code for one.
type Polish<W> = fn(&mut Problem<'_, W>, &mut Incumbent<'_, W>) -> Result<(), Stop>;

/// Places the items, which have no homes, and improves on that until it has a proof. Returns whether it has.
pub(crate) fn search<W: Wide>(
    problem: &mut Problem<'_, W>,
    judge: &mut dyn Judge<W>,
    ranking: Ranking,
) -> Result<bool, Error> {
    place_greedily(&mut problem.partition, &mut problem.memory)?;
    let incumbent = &mut Incumbent::new(judge, ranking, problem);
    let result = refine(problem, trade_for(incumbent));
    let result = offer(problem, incumbent)
        .and(result)
        .and_then(|is_least_gap| take_turns(problem, incumbent, is_least_gap, even_out));
    let is_proven = incumbent.is_proven;
    judge.explain(result).map(|_| is_proven)
}

/// [`search`] for items that have homes.
pub(crate) fn search_from_home<W: Wide>(
    problem: &mut Problem<'_, W>,
    judge: &mut dyn Judge<W>,
    ranking: Ranking,
) -> Result<bool, Error> {
    rebalance::place_at_home(&mut problem.partition, problem.memory.lend())?;
    let incumbent = &mut Incumbent::new(judge, ranking, problem);
    let polish: Polish<W> =
        |problem, incumbent| even_out(problem, incumbent).and_then(|()| tidy(problem, incumbent));
    let result = leave_home(problem, incumbent)
        .and_then(|is_optimal| take_turns(problem, incumbent, is_optimal, polish));
    let is_proven = incumbent.is_proven;
    judge.explain(result).map(|_| is_proven)
}

fn trade_for<W: Wide>(incumbent: &Incumbent<'_, W>) -> Trade {
    if incumbent.side == Some(Sign::Positive) { Trade::ForLargest } else { Trade::Nothing }
}

/// Makes the first moves, if they gain anything. Returns whether that is known to be optimal.
fn leave_home<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<bool, Stop> {
    offer(problem, incumbent)?;
    if incumbent.is_proven || rebalance::has_no_choice(&problem.partition) {
        return Ok(true);
    }
    let result = rebalance::improve(problem, trade_for(incumbent));
    if offer(problem, incumbent)? != Verdict::Accepted {
        rebalance::return_home(&mut problem.partition, problem.memory.lend())?;
        return result;
    }
    incumbent.is_proven |= result?;
    tidy(problem, incumbent).and(result)
}

fn take_turns<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    is_optimal: bool,
    polish: Polish<W>,
) -> Result<(), Stop> {
    // If the most equal sums that come quickly are out of range, a search is unlikely to mend that.
    if incumbent.accepted == 0 {
        return Err(Stop::Refused);
    }
    incumbent.is_proven |= is_optimal;
    let (mut steps, mut is_exact, random) = (FIRST_ROUND, true, &mut { Random::FIRST });
    while !incumbent.is_proven {
        // Each search sets up tables of the items and the parts.
        let rows = problem.partition.items().len() + problem.partition.loads().parts();
        problem.budget.spend(rows, 4)?;
        let accepted = incumbent.accepted;
        let finding = match is_exact {
            true => exact::search(problem, incumbent, steps)?,
            false => local::search(problem, incumbent, random, steps)?.then_some(Finding::Better),
        };
        incumbent.is_proven |= finding == Some(Finding::Optimal);
        if incumbent.accepted != accepted {
            polish(problem, incumbent)?;
        }
        // A search that ends early with a new incumbent runs again.
        match finding {
            Some(Finding::Better) => {}
            Some(Finding::Optimal | Finding::BestInRange) => break,
            None if is_exact => is_exact = false,
            None => (steps, is_exact) = (steps.saturating_mul(GROWTH), true),
        }
    }
    Ok(())
}

/// Evens out what the objective may not care about.
fn even_out<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<(), Stop> {
    let result = refine(problem, Trade::Nothing);
    offer(problem, incumbent).and(result).map(drop)
}

/// Takes back the moves that the objective does not care about.
fn tidy<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<(), Stop> {
    let result = rebalance::tidy(problem, &mut |sums, budget| {
        incumbent.pay(budget)?;
        Ok(incumbent.compare(sums)?.is_some_and(|order| order.is_le()))
    });
    offer(problem, incumbent).and(result)
}

fn offer<W: Wide>(
    Problem { partition, floor, budget, .. }: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<Verdict, Stop> {
    incumbent.offer(partition.loads().sums(), floor, budget)
}
