//! Evening out a partition that exists already, with a limit on how many items may leave their homes.

mod giants;
mod goals;
mod members;
mod repair;
mod steepest;
mod take_back;

pub(crate) use giants::relocate_giants;
pub(crate) use repair::{place_at_home, return_home};
pub(crate) use take_back::Tolerates;

use super::greedy::spread_zeros;
use super::quick::{Priority, is_progress, refine, regroup_few};
use super::regroup::FEW_ITEMS;
use crate::engine::{Partition, Problem, Stop};
use crate::error::Error;
use crate::scalar::Wide;

/// Taking back moves in pairs takes a pass over all items for each. These steps, a few hundredths of a
/// second, allow that for hundreds of moves among thousands of items.
const STEPS_TO_TAKE_BACK: u64 = 10_000_000;

/// Places the items. Returns whether no partition within the limit on moves is better by any objective.
pub(crate) fn even_out<W: Wide>(problem: &mut Problem<'_, W>) -> Result<bool, Error> {
    place_at_home(&mut problem.partition, problem.memory.lend())?;
    let mut is_best = has_no_choice(&problem.partition);
    if !is_best {
        let result = improve(problem, Priority::LargestSum).and_then(|is_least_gap| {
            is_best = is_least_gap;
            if !is_best {
                lower_largest_by_giants(problem)?;
            }
            tidy(problem, &mut |_, _| Ok(false))
        });
        Stop::tolerate(result)?;
    }
    spread_zeros(&mut problem.partition, &mut problem.memory)?;
    Ok(is_best || problem.meets_floor()?)
}

fn lower_largest_by_giants<W: Wide>(problem: &mut Problem<'_, W>) -> Result<(), Stop> {
    let is_negated = problem.grid.is_negated();
    let mut best = problem.partition.loads().extremes();
    relocate_giants(problem, &mut |sums, _, _| {
        let is_better = is_progress(best, sums.extremes(), is_negated);
        if is_better {
            best = sums.extremes();
        }
        Ok(is_better)
    })
}

/// Whether every item has a home and none may leave it.
pub(crate) fn has_no_choice<W: Wide>(partition: &Partition<'_, W>) -> bool {
    partition.homes().max_moves == 0 && partition.homes().count == partition.items().len()
}

/// Makes the moves that gain the most, and then refines short parts. The old sums majorize the new. Returns
/// what [`refine`] does.
pub(crate) fn improve<W: Wide>(
    problem: &mut Problem<'_, W>,
    priority: Priority,
) -> Result<bool, Stop> {
    goals::descend(problem, priority)?;
    if steepest::has_long_parts(&problem.partition) {
        return Ok(false);
    }
    refine(problem, Priority::AllSums)
}

/// Sends items home where that costs nothing.
pub(crate) fn tidy<W: Wide>(
    problem: &mut Problem<'_, W>,
    tolerates: &mut Tolerates<'_, W>,
) -> Result<(), Stop> {
    if problem.partition.moves() == 0 {
        return Ok(());
    }
    if problem.partition.items().len() <= FEW_ITEMS {
        regroup_few(problem)?;
    }
    let Problem { partition, budget, .. } = problem;
    budget
        .at_most(STEPS_TO_TAKE_BACK, |budget| take_back::take_back(partition, tolerates, budget))
        .map(drop)
}
