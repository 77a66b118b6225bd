//! The objective's side of a search. The searches see only a [`Judge`], so they are compiled once for all
//! objectives.

use core::cmp::Ordering;

use crate::bug::OrBug;
use crate::engine::{Column, Grid, Stop, levels};
use crate::error::Error;
use crate::objective::Objective;
use crate::scalar::{Scalar, WideOf, is_nan};
use crate::sort::sort;

/// Keeps the best score so far, and compares sums with it.
pub(crate) trait Judge<W> {
    /// How these sums compare with the best so far: `Less` if they are better, or there is none yet.
    ///
    /// `None` means that they are *out of range*: the caller's type cannot hold one, or one lies outside the
    /// objective's domain. Such sums are no answer, but nothing says that they are worse.
    fn compare(&mut self, sums: Column<'_, W>) -> Result<Option<Ordering>, Stop>;

    /// Whether the sums that were judged last are all the same in the caller's type.
    fn saw_equal_sums(&self) -> bool;

    /// Makes the sums that were judged last the best so far.
    fn accept(&mut self);

    /// Whether a search ran to its end, or the error that stopped it. Having accepted no sums is an error.
    fn explain(&self, result: Result<(), Stop>) -> Result<bool, Error>;
}

/// The steps, for each part, of building sums and judging them: a sort, and a few passes.
pub(crate) fn price(parts: usize) -> u32 {
    6 + levels(parts)
}

/// The judge for an objective on numbers of type `S`.
pub(crate) struct ByObjective<'a, S: Scalar, O: Objective<S>> {
    objective: &'a O,
    /// How a better score compares with a worse one.
    better: Ordering,
    grid: Grid<WideOf<S>>,
    /// Room for the sums as the objective sees them.
    sums: &'a mut [S],
    best: Option<O::Value>,
    latest: Option<O::Value>,
    /// Why sums last got no score.
    error: Error,
}

impl<'a, S: Scalar, O: Objective<S>> ByObjective<'a, S, O> {
    pub(crate) fn new(
        objective: &'a O,
        better: Ordering,
        grid: Grid<WideOf<S>>,
        sums: &'a mut [S],
    ) -> Self {
        Self { objective, better, grid, sums, best: None, latest: None, error: Error::Internal }
    }

    fn try_compare(&mut self, points: Column<'_, WideOf<S>>) -> Result<Ordering, Error> {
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

impl<S: Scalar, O: Objective<S>> Judge<WideOf<S>> for ByObjective<'_, S, O> {
    fn compare(&mut self, points: Column<'_, WideOf<S>>) -> Result<Option<Ordering>, Stop> {
        self.try_compare(points).map(Some).or_else(|error| {
            self.error = error;
            let is_out_of_range =
                matches!(error, Error::Overflow { .. } | Error::OutOfDomain { .. });
            if is_out_of_range { Ok(None) } else { Err(Stop::Refused) }
        })
    }

    fn saw_equal_sums(&self) -> bool {
        self.sums.first() == self.sums.last()
    }

    fn accept(&mut self) {
        self.best = self.latest.take();
    }

    fn explain(&self, result: Result<(), Stop>) -> Result<bool, Error> {
        if self.best.is_none() || matches!(result, Err(Stop::Refused)) {
            return Err(self.error);
        }
        Ok(Stop::tolerate(result)?.is_some())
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
