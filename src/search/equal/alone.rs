//! One exact search on its own, for this crate's tests and fuzzing.
//!
//! In a real call the heuristics mostly find the optimum first, and a rule that prunes too much would go
//! unnoticed. Here the search must find the optimum itself, from the greedy's partition.

use core::cmp::Ordering;

use super::bar::Bar;
use super::{Finding, by_item, by_part, cover, offer};
use crate::balance::rebalance::place_at_home;
use crate::bounds::Bounds;
use crate::engine::{Input, Workspace};
use crate::error::Error;
use crate::objective::Objective;
use crate::search::judge::{ByObjective, Judge};

/// Which search to run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum ExactSearch {
    /// An item at a time.
    ByItem,
    /// A part at a time.
    ByPart,
    /// From a list of sets.
    Cover,
}

impl ExactSearch {
    /// Writes the labels, and returns whether they are proved optimal.
    ///
    /// # Errors
    ///
    /// Those of [`Balancer::assign`](crate::Balancer::assign).
    pub fn run<O: Objective<i64>>(
        self,
        (values, bounds, loads): (&[i64], Bounds<'_>, &[i64]),
        (start, max_moves): (&[usize], usize),
        objective: O,
        (labels, sums): (&mut [usize], &mut [i64]),
        workspace: Workspace<'_>,
    ) -> Result<bool, Error> {
        let mut input = Input::read(
            values.iter().copied(),
            bounds,
            [labels.len(), sums.len(), sums.len()],
            workspace,
        )?;
        input.set_loads(loads)?;
        input.set_homes(start, max_moves)?;
        let problem = &mut input.into_problem::<i64>()?;
        place_at_home(&mut problem.partition, problem.memory.lend())?;

        let better = if O::IS_CONCAVE { Ordering::Greater } else { Ordering::Less };
        let judge = &mut ByObjective::new(&objective, better, problem.grid, sums);
        let bar = &mut Bar::new(judge, O::RANKING, problem);
        let search = match self {
            Self::ByItem => by_item::search,
            Self::ByPart => by_part::search,
            Self::Cover => cover::search,
        };
        let mut result = offer(problem, bar).map(|_| Some(Finding::Better));
        while !bar.is_proven() && matches!(result, Ok(Some(Finding::Better))) {
            result = search(problem, bar, u64::MAX);
        }
        let is_proven = bar.is_proven() || matches!(result, Ok(Some(Finding::Optimal)));
        judge.explain(result.map(drop))?;
        for item in problem.partition.items().iter() {
            labels.get_mut(item.origin).into_iter().for_each(|label| *label = item.part);
        }
        Ok(is_proven)
    }
}
