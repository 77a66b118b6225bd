//! The stages of a quick answer, and the effort that each gets.

use super::Accepts;
use super::differencing::try_differencing;
use super::exchanges::exchange_until_stable;
use super::greedy::{place_greedily, spread_zeros};
use super::pairs::PairSearch;
use super::random::Random;
use super::regroup::{FEW_ITEMS, regroup};
use super::resplit::{Splitter, splits_all};
use crate::engine::{Problem, Sign, Stop, Window};
use crate::error::Error;
use crate::scalar::Wide;

/// The steps for re-splitting, for each item and at most. That is about a millisecond. With thousands of
/// items, moves and swaps already have so much choice that more would gain little.
const STEPS_PER_ITEM: u32 = 440;
const MOST_ITEMS_PAID: usize = 300;

/// With this many items a part, differencing mostly does better than any re-split of a sample, and sooner.
const VAST_PART: usize = 256;

/// Of more parts than this, those steps would re-split too few to matter.
const MOST_PARTS: usize = 2048;

/// Loads and homes make each part unlike the others, and trying all of them could take seconds.
const STEPS_FOR_UNLIKE_PARTS: u64 = 2_000_000;

/// Which changes count as an improvement.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Priority {
    /// Only those where the old sums majorize the new.
    AllSums,
    /// Also a lower largest sum, at some cost to the evenness of the others.
    LargestSum,
}

/// Places the items, which have no homes. Returns whether no partition is better by any objective.
pub(crate) fn even_out<W: Wide>(problem: &mut Problem<'_, W>) -> Result<bool, Error> {
    place_greedily(&mut problem.partition, &mut problem.memory)?;
    let has_ended = Stop::tolerate(improve(problem))?.is_some();
    // A part at its least size can give a value away once it has a zero.
    if spread_zeros(&mut problem.partition, &mut problem.memory)? > 0 && has_ended {
        Stop::tolerate(exchange(problem))?;
    }
    Ok(problem.meets_floor()?)
}

fn improve<W: Wide>(problem: &mut Problem<'_, W>) -> Result<(), Stop> {
    let is_negated = problem.grid.is_negated();
    let are_vast = problem.partition.items().len() / VAST_PART >= problem.partition.loads().parts();
    // On a negated grid differencing must gain at both ends, so it comes before the re-splits even out either.
    let resplits_wait = is_negated || are_vast;
    if resplits_wait {
        exchange(problem)?;
    } else {
        refine(problem, Priority::LargestSum)?;
    }
    let old = problem.partition.loads().extremes();
    let accepts: &mut Accepts<'_, W> =
        &mut |sums, _, _| Ok(is_progress(old, sums.extremes(), is_negated));
    let low_enough = problem.floor.extremes().highest.at_least(problem.low_enough);
    let has_changed = old.highest > low_enough && try_differencing(problem, accepts)?;
    if has_changed || resplits_wait {
        refine(problem, Priority::LargestSum)?;
    }
    Ok(())
}

/// Improves a partition with a modest effort. Returns whether there are two parts, and no split within
/// the limit on moves has a smaller gap.
pub(crate) fn refine<W: Wide>(
    problem: &mut Problem<'_, W>,
    priority: Priority,
) -> Result<bool, Stop> {
    exchange(problem)?;
    if problem.meets_floor()? {
        return Ok(false);
    }
    let n = problem.partition.items().len();
    let parts = problem.partition.loads().parts();
    if splits_all(&problem.partition) {
        resplit_pairs(problem, u64::MAX, Priority::AllSums)?;
        if !problem.partition.homes().are_binding() {
            problem.floor.tighten_to(problem.partition.loads())?;
        }
        return Ok(true);
    }
    if n <= FEW_ITEMS {
        regroup_few(problem)?;
    } else if parts <= MOST_PARTS {
        let effort = n.min(MOST_ITEMS_PAID) as u32 * STEPS_PER_ITEM;
        resplit_pairs(problem, effort.into(), priority)?;
        // A sample of a large part can miss a swap.
        exchange(problem)?;
    }
    Ok(false)
}

fn exchange<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
) -> Result<(), Stop> {
    exchange_until_stable(partition, floor, memory, budget)
}

pub(super) fn regroup_few<W: Wide>(
    Problem { partition, memory, budget, .. }: &mut Problem<'_, W>,
) -> Result<(), Stop> {
    let steps = if partition.is_plain() { u64::MAX } else { STEPS_FOR_UNLIKE_PARTS };
    budget.at_most(steps, |budget| regroup(partition, memory, budget)).map(drop)
}

#[inline(never)]
fn resplit_pairs<W: Wide>(
    problem: &mut Problem<'_, W>,
    steps: u64,
    priority: Priority,
) -> Result<(), Stop> {
    let is_negated = problem.grid.is_negated();
    let low_enough = problem.low_enough;
    let mut splitter = Splitter::EMPTY;
    let search = &mut PairSearch::new(problem, &mut splitter, Random::FIRST)?;
    if !search.at_most(steps, PairSearch::descend)? || priority == Priority::AllSums {
        return Ok(());
    }
    let result = search.at_most(steps, |search| {
        loop {
            search.rings.save()?;
            let old = search.loads().extremes();
            if !(old.highest > low_enough
                && search.pull_in(Sign::Positive)?
                && is_progress(old, search.loads().extremes(), is_negated))
            {
                return Ok(());
            }
        }
    });
    search.rings.restore()?;
    result.map(drop)
}

/// Whether sums with the extremes `new` may replace those with `old`, where neither majorizes the other.
///
/// The largest must fall. The smallest may fall too, unless that raises the caller's largest sum, as on a
/// negated grid, or could overflow the caller's type, as below zero.
pub(super) fn is_progress<W: Wide>(old: Window<W>, new: Window<W>, is_negated: bool) -> bool {
    let may_fall = !is_negated && new.lowest >= W::ZERO;
    new.highest < old.highest && (may_fall || new.lowest >= old.lowest)
}
