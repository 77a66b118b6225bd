//! The stages of a quick answer, and the effort that each gets.

use super::descent::Descent;
use super::exchanges::exchange_until_stable;
use super::greedy::place_greedily;
use super::groups::Groups;
use super::random::Random;
use super::regroup::{FEW_ITEMS, regroup};
use super::resplit::splits_all;
use super::walk::pull_in;
use crate::engine::{Budget, Memory, Problem, Sign, Stop};
use crate::error::Error;
use crate::scalar::Wide;

/// The steps for re-splitting, for each item and at most. That is about a millisecond. With thousands of
/// items, moves and swaps already have so much choice that more would gain little.
const STEPS_PER_ITEM: u32 = 500;
const MOST_ITEMS_PAID: usize = 300;

/// With this many items a part, swaps among neighbours are finer than any re-split of a sample.
const VAST_PART: usize = 256;

/// Loads and homes make each part unlike the others, and trying all of them could take seconds.
const STEPS_FOR_UNLIKE_PARTS: u64 = 2_000_000;

/// What may be given up for a better partition.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Trade {
    /// Nothing: the old sums majorize the new.
    Nothing,
    /// The evenness of the other sums, for a lower largest one.
    ForLargest,
}

/// Places the items, which have no homes. Returns whether no partition is better by any objective.
pub(crate) fn even_out<W: Wide>(problem: &mut Problem<'_, W>) -> Result<bool, Error> {
    place_greedily(&mut problem.partition, problem.memory.lend())?;
    Stop::tolerate(refine(problem, Trade::ForLargest))?;
    Ok(problem.meets_floor()?)
}

/// Improves a partition with a modest effort. Returns whether there are two parts, and no split within
/// the limit on moves has a smaller gap.
pub(crate) fn refine<W: Wide>(problem: &mut Problem<'_, W>, trade: Trade) -> Result<bool, Stop> {
    exchange(problem)?;
    if problem.meets_floor()? {
        return Ok(false);
    }
    let (n, is_exact) = (problem.partition.items().len(), splits_all(&problem.partition));
    if !is_exact && n <= FEW_ITEMS {
        regroup_few(problem)?;
    } else if n / VAST_PART < problem.partition.loads().parts() {
        let effort = (n.min(MOST_ITEMS_PAID) as u32 * STEPS_PER_ITEM).into();
        let (steps, trade) = if is_exact { (u64::MAX, Trade::Nothing) } else { (effort, trade) };
        resplit_pairs(problem, steps, trade)?;
        if is_exact && !problem.partition.homes().are_binding() {
            problem.floor.tighten_to(problem.partition.loads())?;
        }
        // A sample of a large part can miss a swap.
        exchange(problem)?;
    }
    Ok(is_exact)
}

fn exchange<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
) -> Result<(), Stop> {
    exchange_until_stable(partition, floor, memory.lend(), budget)
}

pub(super) fn regroup_few<W: Wide>(
    Problem { partition, memory, budget, .. }: &mut Problem<'_, W>,
) -> Result<(), Stop> {
    let is_plain = !partition.homes().exist() && !partition.has_loads();
    let steps = if is_plain { u64::MAX } else { STEPS_FOR_UNLIKE_PARTS };
    budget.at_most(steps, |budget| regroup(partition, memory.lend(), budget)).map(drop)
}

#[inline(never)]
fn resplit_pairs<W: Wide>(
    Problem { partition, floor, grid, memory, budget }: &mut Problem<'_, W>,
    steps: u64,
    trade: Trade,
) -> Result<(), Stop> {
    let (mut memory, random) = (memory.lend(), &mut { Random::FIRST });
    let groups = &mut Groups::new(partition, &mut memory)?;
    let is_settled = descend(groups, random, steps, memory.lend(), budget)?;
    if trade == Trade::ForLargest && is_settled {
        let first = groups.partition().loads().extremes();
        let mut best = first;
        groups.save()?;
        let result = budget.at_most(steps, |budget| {
            while pull_in(groups, Sign::Positive, floor, random, memory.lend(), budget)? {
                let new = groups.partition().loads().extremes();
                if grid.is_progress(best, new) {
                    best = new;
                    groups.save()?;
                }
            }
            Ok(())
        });
        groups.restore()?;
        result?;
        if best.highest < first.highest {
            descend(groups, random, steps / 2, memory, budget)?;
        }
    }
    Ok(())
}

/// Returns whether `steps` were enough to try every pair.
fn descend<W: Wide>(
    groups: &mut Groups<'_, '_, W>,
    random: &mut Random,
    steps: u64,
    memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let descent = Descent::new(false, memory)?;
    Ok(budget.at_most(steps, |budget| descent.run(groups, random, budget))?.is_some())
}
