//! An exact search on its own, for this crate's tests and fuzzing.
//!
//! In a real call the heuristics mostly find the optimum first, and a rule that prunes too much would go
//! unnoticed. Here the search must find the optimum itself, from the greedy's partition.

use core::cmp::Ordering;

use super::incumbent::{Finding, Incumbent};
use super::{by_item, by_part, cover, offer};
use crate::balance::rebalance::place_at_home;
use crate::bounds::Bounds;
use crate::engine::{Input, Lengths, Workspace};
use crate::error::Error;
use crate::objective::Objective;
use crate::scalar::Scalar;
use crate::search::judge::{ByObjective, Judge};

/// Which search runs. One that does not suit the problem leaves it to [`Method::ByPart`].
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "each is a file of this folder")]
#[non_exhaustive]
pub enum Method {
    ByPart,
    ByItem,
    Cover,
}

/// A problem for an exact search. Most fields are the options of a [`Balancer`](crate::Balancer).
#[derive(Debug)]
#[expect(missing_docs, reason = "see above")]
pub struct ExactSearch<'a, T> {
    pub values: &'a [T],
    pub bounds: Bounds<'a>,
    pub loads: &'a [T],
    pub start: &'a [usize],
    pub max_moves: usize,
    pub method: Method,
}

impl<T: Scalar> ExactSearch<'_, T> {
    /// Writes the labels, and returns whether they are proved optimal.
    ///
    /// # Errors
    ///
    /// Those of [`Balancer::assign`](crate::Balancer::assign).
    pub fn run<O: Objective<T>>(
        &self,
        objective: O,
        labels: &mut [usize],
        sums: &mut [T],
        workspace: Workspace<'_>,
    ) -> Result<bool, Error> {
        let lengths = Lengths { items: labels.len(), parts: sums.len(), sums: sums.len() };
        let mut input = Input::read(self.values.iter().copied(), self.bounds, lengths, workspace)?;
        input.set_loads(self.loads)?;
        input.set_homes(self.start, self.max_moves)?;
        let problem = &mut input.into_problem()?;
        place_at_home(&mut problem.partition, problem.memory.lend())?;

        let better = if O::IS_CONCAVE { Ordering::Greater } else { Ordering::Less };
        let judge = &mut ByObjective::new(&objective, better, problem.grid, sums);
        let incumbent = &mut Incumbent::new(judge, O::RANKING, problem);
        let mut result = offer(problem, incumbent).map(|_| Some(Finding::Better));
        while !incumbent.is_proven && matches!(result, Ok(Some(Finding::Better))) {
            result = match self.method {
                Method::ByItem if !problem.partition.homes().are_binding() => {
                    by_item::search(problem, incumbent, u64::MAX)
                }
                Method::Cover if cover::suits(&problem.partition, &problem.memory) => {
                    cover::search(problem, incumbent, u64::MAX)
                }
                _ => Ok(None),
            };
            if matches!(result, Ok(None)) {
                result = by_part::search(problem, incumbent, u64::MAX);
            }
        }
        let is_proven = incumbent.is_proven || matches!(result, Ok(Some(Finding::Optimal)));
        for item in problem.partition.items().iter() {
            labels.get_mut(item.origin).into_iter().for_each(|label| *label = item.part);
        }
        judge.explain(result.map(drop)).map(|_| is_proven)
    }
}
