//! Evening out a partition that exists already, with a limit on how many items may leave their homes.

mod goals;
mod repair;
mod steepest;
mod take_back;

pub(crate) use repair::{place_at_home, return_home};
pub(crate) use take_back::{IsNoWorse, take_back};

use super::quick::{refine, regroup_few};
use super::regroup::FEW_ITEMS;
use crate::engine::{Budget, Partition, Problem, Stop};
use crate::error::Error;

/// Choosing a move with care takes a pass over all items. This many steps, about a tenth of a second,
/// allow hundreds of such moves among thousands of items. After that, passes that make many take over.
const CAREFUL_STEPS: u64 = 20_000_000;

/// Places the items. Returns whether no partition within the limit on moves is better by any objective.
pub(crate) fn even_out(problem: &mut Problem<'_>) -> Result<bool, Error> {
    place_at_home(&mut problem.partition, problem.memory.lend())?;
    let mut is_best = has_no_choice(&problem.partition);
    if !is_best {
        let result = improve(problem, true).and_then(|is_least_gap| {
            is_best = is_least_gap;
            let no_wider = &mut |_: &Partition<'_>, is_wider: bool, _: &mut Budget| Ok(!is_wider);
            tidy(problem, no_wider)
        });
        Stop::tolerate(result)?;
    }
    Ok(is_best || problem.meets_floor()?)
}

/// Whether every item has a home and none may leave it.
pub(crate) fn has_no_choice(partition: &Partition<'_>) -> bool {
    let homes = partition.homes();
    homes.max_moves() == 0 && partition.items().iter().all(|item| homes.of(item).is_some())
}

/// [`refine`], after the moves that gain the most. The old sums majorize the new.
pub(crate) fn improve(problem: &mut Problem<'_>, aims_at_largest: bool) -> Result<bool, Stop> {
    let Problem { partition, memory, budget, .. } = problem;
    budget.at_most(CAREFUL_STEPS, |budget| match aims_at_largest {
        true => goals::descend(partition, memory.lend(), budget),
        false => steepest::descend(partition, None, memory.lend(), budget),
    })?;
    refine(problem, false)
}

/// Sends items home where that costs nothing.
pub(crate) fn tidy(problem: &mut Problem<'_>, is_no_worse: &mut IsNoWorse<'_>) -> Result<(), Stop> {
    if problem.partition.moves() == 0 {
        return Ok(());
    }
    if problem.partition.items().len() <= FEW_ITEMS {
        regroup_few(problem)?;
    }
    let Problem { partition, budget, .. } = problem;
    budget.at_most(CAREFUL_STEPS, |budget| take_back(partition, is_no_worse, budget)).map(drop)
}
