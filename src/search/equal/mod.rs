//! The search for equal sums.
//!
//! It starts as `balance` does. Then exact searches, which can prove a partition optimal, and local searches,
//! which find good ones early, take turns. Nobody knows beforehand which of them a problem needs, so
//! each gets a few steps at first and more in each round. The rounds do not depend on the budget.

#[cfg(any(test, fuzzing))]
pub(super) mod alone;
mod by_item;
mod by_part;
mod cover;
mod dominance;
mod filter;
mod forecast;
pub(crate) mod incumbent;
mod local;
mod moves;
mod path;
mod subsets;
mod transfers;
mod unplaced;

use super::judge::Judge;
use crate::balance::differencing::try_differencing;
use crate::balance::greedy::{place_greedily, spread_zeros};
use crate::balance::quick::{Priority, refine};
use crate::balance::random::Random;
use crate::balance::rebalance;
use crate::bug::invariant;
use crate::engine::{Problem, Sign, Stop};
use crate::error::Error;
use crate::objective::Ranking;
use crate::scalar::Wide;
use incumbent::{Finding, Incumbent, Verdict};

/// The steps of each search in the first round, and their growth. An exact search starts afresh each
/// time, which at this rate wastes a third. The default budget ends soon after a whole turn of `by_part`.
const FIRST_ROUND: u64 = 24_000;
const GROWTH: u64 = 4;

/// The steps for each item that transfers get before the first round: two or three passes over the parts.
const FIRST_TRANSFER_STEPS: u64 = 64;

/// Each search has the file of its name.
#[derive(Clone, Copy)]
enum Turn {
    ByPart,
    Cover,
    ByItem,
    Transfers,
    Local,
}

const ROUND: [Turn; 5] = [Turn::ByPart, Turn::Cover, Turn::ByItem, Turn::Transfers, Turn::Local];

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
    let result =
        start_afresh(problem, incumbent).and_then(|()| take_turns(problem, incumbent, even_out));
    let is_proven = incumbent.is_proven;
    spread_zeros(&mut problem.partition, &mut problem.memory)?;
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
    let result =
        leave_home(problem, incumbent).and_then(|()| take_turns(problem, incumbent, polish));
    let is_proven = incumbent.is_proven;
    spread_zeros(&mut problem.partition, &mut problem.memory)?;
    judge.explain(result).map(|_| is_proven)
}

fn priority_of<W: Wide>(incumbent: &Incumbent<'_, W>) -> Priority {
    if incumbent.side == Some(Sign::Positive) { Priority::LargestSum } else { Priority::AllSums }
}

/// The stages of `balance`, with the objective as the judge.
fn start_afresh<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<(), Stop> {
    let priority = priority_of(incumbent);
    let is_least_gap = refine_and_offer(problem, incumbent, priority)?;
    incumbent.require_answer()?;
    incumbent.is_proven |= is_least_gap;
    if !incumbent.is_proven && transfers::suits(&problem.partition) {
        let steps = FIRST_TRANSFER_STEPS * problem.partition.items().len() as u64;
        let mut random = Random::FIRST;
        transfer(problem, incumbent, &mut random, steps)?;
    }
    if !incumbent.is_proven
        && try_differencing(problem, &mut |sums, floor, budget| {
            incumbent.accepts(sums, floor, budget)
        })?
    {
        invariant(|| incumbent.has_sums(problem.partition.loads().sums()));
        refine_and_offer(problem, incumbent, priority)?;
    }
    Ok(())
}

/// Makes the first moves, if they gain anything.
fn leave_home<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<(), Stop> {
    offer(problem, incumbent)?;
    if incumbent.is_proven || rebalance::has_no_choice(&problem.partition) {
        incumbent.is_proven = true;
        return incumbent.require_answer();
    }
    let accepted_at_home = incumbent.accepted;
    let result = rebalance::improve(problem, priority_of(incumbent));
    if offer(problem, incumbent)? != Verdict::Accepted {
        rebalance::return_home(&mut problem.partition, problem.memory.lend())?;
    }
    let is_least_gap = result?;
    incumbent.require_answer()?;
    incumbent.is_proven |= is_least_gap;
    if !incumbent.is_proven {
        rebalance::relocate_giants(problem, &mut |sums, floor, budget| {
            incumbent.accepts(sums, floor, budget)
        })?;
    }
    if incumbent.accepted == accepted_at_home { Ok(()) } else { tidy(problem, incumbent) }
}

fn take_turns<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    polish: Polish<W>,
) -> Result<(), Stop> {
    let mut steps = FIRST_ROUND;
    let mut random = Random::FIRST;
    loop {
        for turn in ROUND {
            // A search that ends early with a new incumbent runs again.
            let mut finding = Some(Finding::Better);
            while finding == Some(Finding::Better) && !incumbent.is_proven {
                let accepted = incumbent.accepted;
                finding = take_turn(turn, problem, incumbent, &mut random, steps)?;
                incumbent.is_proven |= finding == Some(Finding::Optimal);
                if incumbent.accepted != accepted {
                    invariant(|| incumbent.has_sums(problem.partition.loads().sums()));
                    polish(problem, incumbent)?;
                }
            }
            // Where the other searches meet sums out of range, `by_part` may yet rule those out.
            let is_over = matches!((turn, finding), (Turn::ByPart, Some(Finding::BestInRange)));
            if incumbent.is_proven || is_over {
                return Ok(());
            }
        }
        steps = steps.saturating_mul(GROWTH);
    }
}

/// Returns `None` if the search does not suit the problem, or has used its share of the round's `steps`.
fn take_turn<W: Wide>(
    turn: Turn,
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    random: &mut Random,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    let suits = match turn {
        Turn::ByPart | Turn::Local => true,
        Turn::Cover => cover::suits(&problem.partition, &problem.memory),
        Turn::ByItem => by_item::suits(&problem.partition),
        Turn::Transfers => transfers::suits(&problem.partition),
    };
    if !suits {
        return Ok(None);
    }
    // Each search sets up tables of the items and the parts.
    let rows = problem.partition.items().len() + problem.partition.loads().parts();
    problem.budget.spend(rows, 4)?;
    match turn {
        Turn::ByPart => by_part::search(problem, incumbent, steps),
        Turn::Cover => cover::search(problem, incumbent, steps),
        Turn::ByItem => by_item::search(problem, incumbent, steps / 4),
        Turn::Transfers => transfer(problem, incumbent, random, steps).map(|()| None),
        Turn::Local => {
            Ok(local::search(problem, incumbent, random, steps)?.then_some(Finding::Better))
        }
    }
}

/// Transfers only make the sums more equal, so the result counts even if the budget has run out.
fn transfer<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    random: &mut Random,
    steps: u64,
) -> Result<(), Stop> {
    let result = transfers::transfer_to_floor(problem, random, steps);
    offer(problem, incumbent).and(result)
}

/// Evens out what the objective may not care about.
fn even_out<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<(), Stop> {
    refine_and_offer(problem, incumbent, Priority::AllSums).map(drop)
}

/// [`refine`], whose result counts even if the budget has run out.
#[inline(never)]
fn refine_and_offer<W: Wide>(
    problem: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    priority: Priority,
) -> Result<bool, Stop> {
    let result = refine(problem, priority);
    offer(problem, incumbent).and(result)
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

#[cfg_attr(target_os = "none", inline(never))]
fn offer<W: Wide>(
    Problem { partition, floor, budget, .. }: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
) -> Result<Verdict, Stop> {
    incumbent.offer(partition.loads().sums(), floor, budget)
}
