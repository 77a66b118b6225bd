//! The objective's side of a search. The searches see only a [`Judge`], so they are compiled once.

use core::cmp::Ordering;

use crate::balance::{Grid, Scratch, depth};
use crate::error::Error;
use crate::objective::Objective;
use crate::scalar::{Scalar, is_nan};
use crate::sort::sort;

pub(super) trait Judge {
    /// Whether these sums score strictly better than the best so far, or there is none yet.
    fn is_better(&mut self, sums: &[Scratch]) -> Result<bool, Error>;

    /// Makes the sums that were judged last the best so far.
    fn accept(&mut self);
}

/// The steps, for each part, of building sums and judging them.
pub(super) fn price(parts: usize) -> u32 {
    6 + depth(parts)
}

pub(super) struct Scorer<'a, S, O> {
    objective: O,
    /// How a better score compares with a worse one.
    better: Ordering,
    pub(super) sums: &'a mut [S],
}

impl<'a, S: Scalar, O: Objective<S>> Scorer<'a, S, O> {
    pub(super) fn new(objective: O, better: Ordering, sums: &'a mut [S]) -> Self {
        Self { objective, better, sums }
    }

    pub(super) fn wants_unequal(&self) -> bool {
        self.better.is_gt() != O::IS_CONCAVE
    }

    /// Scores the sums in ascending order, so that rounding cannot favour one order of the parts.
    pub(super) fn score(&mut self) -> Result<O::Value, Error> {
        sort(self.sums)?;
        let score = self.objective.evaluate(self.sums)?;
        if is_nan(&score) { Err(Error::UnorderedScore) } else { Ok(score) }
    }

    pub(super) fn on(&mut self, grid: Grid) -> Contest<'_, 'a, S, O> {
        Contest { scorer: self, grid, best: None, latest: None }
    }
}

pub(super) struct Contest<'a, 'b, S, O: Objective<S>> {
    scorer: &'a mut Scorer<'b, S, O>,
    grid: Grid,
    best: Option<O::Value>,
    latest: Option<O::Value>,
}

impl<S: Scalar, O: Objective<S>> Judge for Contest<'_, '_, S, O> {
    fn is_better(&mut self, sums: &[Scratch]) -> Result<bool, Error> {
        for (sum, point) in self.scorer.sums.iter_mut().zip(sums) {
            *sum = self.grid.number(point.value)?;
        }
        let score = &*self.latest.insert(self.scorer.score()?);
        let Some(best) = &self.best else { return Ok(true) };
        Ok(score.partial_cmp(best).ok_or(Error::UnorderedScore)? == self.scorer.better)
    }

    fn accept(&mut self) {
        self.best = self.latest.take();
    }
}
