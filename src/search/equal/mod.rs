//! The search for equal sums.
//!
//! It starts as `balance` does. Then local search, which finds good partitions early, and exact search,
//! which can prove one optimal, take turns. Nobody knows beforehand which of them a problem needs, so
//! both get a few steps at first and more in each round. The rounds do not depend on the budget.

#[cfg(any(test, fuzzing))]
pub(super) mod alone;
mod bar;
mod by_item;
mod by_part;
mod counts;
mod cover;
mod dominance;
mod filter;
mod forecast;
mod local;
mod moves;
mod path;
mod rest;
mod subsets;
mod window;

use super::judge::Judge;
use crate::balance::greedy::place_greedily;
use crate::balance::random::Random;
use crate::balance::{quick, rebalance};
use crate::engine::{Budget, Partition, Problem, Sign, Stop};
use crate::error::Error;
use crate::objective::Ranking;
use bar::Bar;

/// The steps of each search in the first round, and their growth. An exact search starts afresh each
/// time, which at this rate wastes a third. The default budget ends soon after a whole round of it.
const FIRST_ROUND: u64 = 24_000;
const GROWTH: u64 = 4;

/// What an exact search found.
#[derive(Clone, Copy, PartialEq)]
enum Finding {
    /// A better partition, which is now in place.
    Better,
    /// That no partition is better than the one in place.
    Optimal,
    /// That this kind of search cannot settle the problem.
    Nothing,
}

/// Places the items, and improves on that until it has a proof. Returns whether it has.
pub(crate) fn search(
    problem: &mut Problem<'_>,
    judge: &mut dyn Judge,
    ranking: Ranking,
) -> Result<bool, Error> {
    let has_homes = problem.partition.homes().exist();
    if has_homes {
        rebalance::place_at_home(&mut problem.partition, problem.memory.lend())?;
    }
    let bar = &mut Bar::new(judge, ranking, problem);
    let first = if has_homes { start_at_home(problem, bar) } else { start_afresh(problem, bar) };
    let (result, is_proven) = (first.and_then(|()| take_turns(problem, bar)), bar.is_proven());
    judge.explain(result)?;
    Ok(is_proven)
}

fn start_afresh(problem: &mut Problem<'_>, bar: &mut Bar<'_>) -> Result<(), Stop> {
    place_greedily(&mut problem.partition, problem.memory.lend())?;
    // The greedy's sums may be too large for the caller's type, where better ones are not.
    bar::unless_out_of_range(offer(problem, bar))?;
    let mut result = quick::try_differencing(problem);
    if result.is_ok()
        && bar::unless_out_of_range(bar.is_worse(problem.partition.loads().sums()))? == Some(true)
    {
        problem.partition.clear()?;
        place_greedily(&mut problem.partition, problem.memory.lend())?;
    }
    // The walk lowers the largest sum at any cost to the others.
    let may_walk = bar.side() == Some(Sign::Positive);
    result = result
        .and_then(|()| quick::refine(problem, may_walk))
        .map(|is_least_gap| bar.prove_if(is_least_gap));
    offer(problem, bar)?;
    result
}

fn start_at_home(problem: &mut Problem<'_>, bar: &mut Bar<'_>) -> Result<(), Stop> {
    bar::unless_out_of_range(offer(problem, bar))?;
    bar.prove_if(rebalance::has_no_choice(&problem.partition));
    if bar.is_proven() {
        return offer(problem, bar).map(drop);
    }
    let needed_moves = problem.partition.moves();
    let result = rebalance::improve(problem, bar.side() == Some(Sign::Positive))
        .map(|is_least_gap| bar.prove_if(is_least_gap));
    let is_better = offer(problem, bar)?;
    let result = result.and_then(|()| take_back(problem, bar));
    if !is_better && problem.partition.moves() > needed_moves {
        rebalance::return_home(&mut problem.partition, problem.memory.lend())?;
    }
    result
}

fn take_turns(problem: &mut Problem<'_>, bar: &mut Bar<'_>) -> Result<(), Stop> {
    let (mut steps, mut may_cover, random) = (FIRST_ROUND, true, &mut { Random::FIRST });
    while !bar.is_proven() {
        persist(problem, bar, &mut |problem, bar| by_item::search(problem, bar, steps / 4))?;
        if may_cover {
            let finding =
                persist(problem, bar, &mut |problem, bar| cover::search(problem, bar, steps))?;
            may_cover = finding != Some(Finding::Nothing);
        }
        // A list of the sets, where it fits, mostly does the same work faster.
        let by_part_steps = if may_cover { steps / 4 } else { steps };
        persist(problem, bar, &mut |problem, bar| by_part::search(problem, bar, by_part_steps))?;
        persist(problem, bar, &mut |problem, bar| local::search(problem, bar, random, steps))?;
        steps = steps.saturating_mul(GROWTH);
    }
    Ok(())
}

/// One kind of search. `None` means that its steps ran out.
type Turn<'a> = dyn FnMut(&mut Problem<'_>, &mut Bar<'_>) -> Result<Option<Finding>, Stop> + 'a;

/// Runs a search again for as long as it finds better partitions, and polishes each.
fn persist(
    problem: &mut Problem<'_>,
    bar: &mut Bar<'_>,
    search: &mut Turn<'_>,
) -> Result<Option<Finding>, Stop> {
    while !bar.is_proven() {
        // Each search sets up tables of the items and the parts.
        problem
            .budget
            .spend(problem.partition.items().len() + problem.partition.loads().parts(), 4)?;
        let records = bar.records();
        let finding = search(problem, bar)?;
        bar.prove_if(finding == Some(Finding::Optimal));
        if bar.records() != records {
            polish(problem, bar)?;
        }
        if finding != Some(Finding::Better) {
            return Ok(finding);
        }
    }
    Ok(Some(Finding::Optimal))
}

/// Evens out what the objective may not care about. With homes, that is not worth a move.
fn polish(problem: &mut Problem<'_>, bar: &mut Bar<'_>) -> Result<(), Stop> {
    let result = quick::refine(problem, false);
    offer(problem, bar)?;
    result?;
    take_back(problem, bar)
}

fn take_back(problem: &mut Problem<'_>, bar: &mut Bar<'_>) -> Result<(), Stop> {
    let result =
        rebalance::tidy(problem, &mut |partition: &Partition<'_>,
                                       is_wider,
                                       budget: &mut Budget| {
            bar.pay(budget)?;
            Ok(!is_wider
                || bar::unless_out_of_range(bar.is_worse(partition.loads().sums()))? == Some(false))
        });
    offer(problem, bar)?;
    result
}

fn offer(
    Problem { partition, floor, budget, .. }: &mut Problem<'_>,
    bar: &mut Bar<'_>,
) -> Result<bool, Stop> {
    bar.offer(partition.loads().sums(), floor, budget)
}
