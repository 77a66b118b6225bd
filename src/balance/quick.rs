//! The stages of a quick answer, and the effort that each gets.

use super::descent::Descent;
use super::differencing::place_by_differencing;
use super::exchanges::exchange_until_stable;
use super::greedy::place_greedily;
use super::groups::{Groups, Saved};
use super::regroup::{FEW_ITEMS, regroup};
use super::resplit::{Splitter, splits_all};
use super::walk::pull_in;
use crate::engine::{Budget, Memory, Partition, Problem, Sign, Stop};
use crate::error::Error;

/// The steps for re-splitting, for each item and at most. That is about a millisecond. With thousands of
/// items, moves and swaps already have so much choice that more would gain little.
const STEPS_PER_ITEM: u64 = 500;
const MOST_STEPS: u64 = 150_000;

/// With fewer items a part, swaps have too little choice to be sure of the floor.
const LONG_PART: usize = 64;

/// With this many, swaps among neighbours are finer than any re-split of a sample.
const VAST_PART: usize = 256;

/// Beyond so many items, balanced differencing doubles the time, and swaps alone come within a billionth.
const MOST_FOR_BALANCED: usize = 1 << 15;

/// Loads and homes make each part unlike the others, and trying all of them could take seconds.
const STEPS_FOR_UNLIKE_PARTS: u64 = 2_000_000;

fn effort(partition: &Partition<'_>) -> u64 {
    STEPS_PER_ITEM.saturating_mul(partition.items().len() as u64).min(MOST_STEPS)
}

/// Places the items, which have no homes. Returns whether no partition is better by any objective.
pub(crate) fn even_out(problem: &mut Problem<'_>) -> Result<bool, Error> {
    let mut is_least_gap = false;
    let result = first_answer(problem).and_then(|()| {
        is_least_gap = refine(problem, true)?;
        Ok(())
    });
    Stop::tolerate(result)?;
    Ok(is_least_gap || problem.meets_floor()?)
}

fn first_answer(problem: &mut Problem<'_>) -> Result<(), Stop> {
    place_greedily(&mut problem.partition, problem.memory.lend())?;
    if is_dense(&problem.partition) {
        exchange(problem)?;
    }
    try_differencing(problem)
}

/// Whether the parts are long, and the middle values outnumber the points between them. Swaps can then
/// shift single units, and mostly meet the floor in a fraction of the time of differencing.
fn is_dense(partition: &Partition<'_>) -> bool {
    let (values, n) = (partition.items().column(), partition.items().len());
    let span = values.get(n / 4).zip(values.get(n / 2)).map(|(high, low)| high - low);
    n / LONG_PART >= partition.loads().parts() && span.is_some_and(|span| span < n as i128)
}

/// Replaces the greedy partition with the one from differencing, if that applies and is better.
pub(crate) fn try_differencing(problem: &mut Problem<'_>) -> Result<(), Stop> {
    if problem.meets_floor()? {
        return Ok(());
    }
    let Problem { partition, grid, memory, budget, .. } = problem;
    let (n, loads) = (partition.items().len(), partition.loads());
    let least = n.checked_div(loads.parts()).unwrap_or(0);
    let (mut keeps_sizes, mut has_fixed_sizes) = (n <= MOST_FOR_BALANCED, true);
    for (load, (lower, upper)) in loads.with_limits() {
        keeps_sizes &= lower <= least && least <= upper && (lower == least || upper <= least + 1);
        has_fixed_sizes &= load.size == lower;
    }
    let applies = n > loads.parts()
        && (keeps_sizes || !has_fixed_sizes)
        && !partition.has_negative_value()
        && !partition.has_loads();
    if !applies || memory.rows_left() < n + n / 2 {
        return Ok(());
    }
    // The caller's largest sum decides.
    let side = if grid.is_negated() { Sign::Negative } else { Sign::Positive };
    let greedy = side.extreme(loads.extremes());
    let result = partition
        .rebuild(|items, _| place_by_differencing(items, keeps_sizes, memory.lend(), budget))?;
    if result.is_err()
        || !partition.loads().obey_bounds()
        || side.extreme(partition.loads().extremes()) > greedy
    {
        partition.clear()?;
        place_greedily(partition, memory.lend())?;
    }
    result
}

/// Improves a partition with a modest effort. Unless it `may_walk`, the old sums majorize the new.
/// Returns whether there are two parts, and no split has a smaller gap.
pub(crate) fn refine(problem: &mut Problem<'_>, may_walk: bool) -> Result<bool, Stop> {
    exchange(problem)?;
    if problem.meets_floor()? {
        return Ok(false);
    }
    let is_exact = splits_all(&problem.partition);
    if !is_exact && problem.partition.items().len() <= FEW_ITEMS {
        regroup_few(problem)?;
    } else if problem.partition.items().len() / VAST_PART < problem.partition.loads().parts() {
        let steps = if is_exact { u64::MAX } else { effort(&problem.partition) };
        resplit_pairs(problem, steps, may_walk && !is_exact)?;
        // A sample of a large part can miss a swap.
        exchange(problem)?;
    }
    Ok(is_exact)
}

fn exchange(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_>,
) -> Result<(), Stop> {
    exchange_until_stable(partition, floor, memory.lend(), budget)
}

#[inline(never)]
pub(super) fn regroup_few(
    Problem { partition, memory, budget, .. }: &mut Problem<'_>,
) -> Result<(), Stop> {
    let is_plain = !partition.homes().exist() && !partition.has_loads();
    let steps = if is_plain { u64::MAX } else { STEPS_FOR_UNLIKE_PARTS };
    budget.at_most(steps, |budget| regroup(partition, memory.lend(), budget)).map(drop)
}

#[inline(never)]
fn resplit_pairs(problem: &mut Problem<'_>, steps: u64, may_walk: bool) -> Result<(), Stop> {
    let Problem { partition, floor, memory, budget, .. } = problem;
    let mut memory = memory.lend();
    let splitter = &mut { Splitter::NEW };
    let groups = &mut Groups::new(partition, &mut memory)?;
    let is_settled = descend(groups, splitter, steps, memory.lend(), budget)?;
    if may_walk && is_settled {
        let mut has_changed = false;
        groups.save(Saved::Best);
        let result = budget.at_most(steps, |budget| {
            while pull_in(groups, splitter, Sign::Positive, floor, memory.lend(), budget)? {
                groups.save(Saved::Best);
                has_changed = true;
            }
            Ok(())
        });
        groups.restore(Saved::Best)?;
        result?;
        if has_changed {
            descend(groups, splitter, steps / 2, memory, budget)?;
        }
    }
    Ok(())
}

/// Returns whether `steps` were enough to try every pair.
fn descend(
    groups: &mut Groups<'_, '_>,
    splitter: &mut Splitter,
    steps: u64,
    memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let descent = Descent::new(false, memory)?;
    Ok(budget.at_most(steps, |budget| descent.run(groups, splitter, budget))?.is_some())
}
