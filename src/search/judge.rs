//! The objective's side of a search. The searches see only a [`Judge`], so they are compiled once.

use core::cmp::Ordering;

use crate::bug::OrBug;
use crate::engine::{Column, Grid, Stop, levels};
use crate::error::Error;
use crate::objective::Objective;
use crate::scalar::{Scalar, is_nan};
use crate::sort::sort;

/// Keeps the best score so far, and compares sums with it.
pub(crate) trait Judge {
    /// How these sums compare with the best so far: `Less` if they are better, or there is none yet.
    fn compare(&mut self, sums: Column<'_>) -> Result<Ordering, Stop>;

    /// Whether the sums that were judged last are all the same in the caller's type.
    fn saw_equal_sums(&self) -> bool;

    /// Makes the sums that were judged last the best so far.
    fn accept(&mut self);

    /// [`Stop::tolerate`] for work that may have stopped because `compare` failed.
    fn explain(&self, result: Result<(), Stop>) -> Result<Option<()>, Error>;
}

/// The steps, for each part, of building sums and judging them: a sort, and a few passes.
pub(super) fn price(parts: usize) -> u32 {
    6 + levels(parts)
}

/// The judge for an objective on numbers of type `S`.
pub(crate) struct ByObjective<'a, S, O: Objective<S>> {
    objective: &'a O,
    /// How a better score compares with a worse one.
    better: Ordering,
    grid: Grid,
    /// Room for the sums as the objective sees them.
    sums: &'a mut [S],
    best: Option<O::Value>,
    latest: Option<O::Value>,
    /// Why `compare` failed last.
    error: Error,
}

impl<'a, S: Scalar, O: Objective<S>> ByObjective<'a, S, O> {
    pub(crate) fn new(objective: &'a O, better: Ordering, grid: Grid, sums: &'a mut [S]) -> Self {
        Self { objective, better, grid, sums, best: None, latest: None, error: Error::Internal }
    }

    fn try_compare(&mut self, points: Column<'_>) -> Result<Ordering, Error> {
        let sums = self.sums.get_mut(..points.len()).or_bug()?;
        for (sum, point) in sums.iter_mut().zip(points.iter()) {
            *sum = self.grid.number(point)?;
        }
        let score = &*self.latest.insert(score(self.objective, sums)?);
        let Some(best) = &self.best else { return Ok(Ordering::Less) };
        let order = score.partial_cmp(best).ok_or(Error::UnorderedScore)?;
        Ok(if self.better.is_lt() { order } else { order.reverse() })
    }
}

impl<S: Scalar, O: Objective<S>> Judge for ByObjective<'_, S, O> {
    fn compare(&mut self, points: Column<'_>) -> Result<Ordering, Stop> {
        self.try_compare(points).map_err(|error| {
            self.error = error;
            let is_out_of_range =
                matches!(error, Error::Overflow { .. } | Error::OutOfDomain { .. });
            if is_out_of_range { Stop::OutOfRange } else { Stop::Refused }
        })
    }

    fn explain(&self, result: Result<(), Stop>) -> Result<Option<()>, Error> {
        match result {
            Err(Stop::OutOfRange | Stop::Refused) => Err(self.error),
            other => Stop::tolerate(other),
        }
    }

    fn saw_equal_sums(&self) -> bool {
        self.sums.first() == self.sums.last()
    }

    fn accept(&mut self) {
        self.best = self.latest.take();
    }
}

/// Scores the sums in ascending order, so that rounding cannot favour one order of the parts.
pub(super) fn score<S: Scalar, O: Objective<S>>(
    objective: &O,
    sums: &mut [S],
) -> Result<O::Value, Error> {
    sort(sums)?;
    let score = objective.evaluate(sums)?;
    if is_nan(&score) { Err(Error::UnorderedScore) } else { Ok(score) }
}
