//! Items that are read and sorted once, and then make one problem after another, with any number of parts.

use super::budget::Budget;
use super::floor::Floor;
use super::grid::Grid;
use super::homes::Homes;
use super::items::{Item, Items};
use super::loads::{Load, Loads};
use super::originals::Originals;
use super::partition::Partition;
use super::problem::Problem;
use super::scratch::{Scratch, Table};
use super::workspace::{Memory, Workspace};
use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};
use crate::error::Error;
use crate::scalar::{Scalar, Wide, is_float, is_nan};

pub(crate) struct Stock<'a, W> {
    /// None is negative, and those of a problem must descend. A float that lost digits was rounded up.
    pub(crate) items: Items<'a, W>,
    pub(crate) grid: Grid<W>,
    pub(crate) budget: Budget<'a>,
    free: &'a mut [Scratch],
}

impl<'a, W: Wide> Stock<'a, W> {
    /// Reads `n` values from zero to `limit`, and keeps a copy of floats. The scratch must suffice for the most
    /// parts that any problem will have.
    pub(crate) fn read<S: Scalar>(
        mut values: impl Iterator<Item = S>,
        n: usize,
        limit: S,
        mut scratch: &'a mut [Scratch],
        budget: Budget<'a>,
    ) -> Result<(Self, Option<Originals<'a>>), Error> {
        let mut items = Table::new(scratch.split_off_mut(..n).or_bug()?);
        for index in 0..n {
            let value = values.next().ok_or(Error::LengthMismatch { expected: n, found: index })?;
            check(value, limit, index)?;
            items.set(index, Item { value: W::unpack(S::pack(value)), origin: index, part: 0 })?;
        }
        if values.next().is_some() {
            return Err(Error::TooManyValues { limit: n });
        }
        let pairs = Table::new(scratch.split_off_mut(..n / 2).or_bug()?);
        let originals = is_float::<S>().then(|| Originals::copy(&items, pairs)).transpose()?;
        let grid = Grid::fit_upward::<S>(&mut items, originals.as_ref())?;
        items.sort_by_value(memory(scratch, 0)?)?;
        Ok((Self { items, grid, budget, free: scratch }, originals))
    }

    /// The items, and free memory for so many parts.
    pub(crate) fn lend(&mut self, parts: usize) -> Result<(&mut Items<'a, W>, Memory<'_>), Bug> {
        Ok((&mut self.items, memory(self.free, parts)?))
    }

    /// Lets `solver` work on the problem of the first `n` items, which must fit the bounds. None is placed yet.
    pub(crate) fn pose<R>(
        &mut self,
        n: usize,
        bounds: Bounds<'_>,
        solver: impl FnOnce(&mut Problem<'_, W>) -> R,
    ) -> Result<R, Bug> {
        let mut memory = memory(self.free, bounds.parts())?;
        let mut loads = memory.per_part()?;
        loads.fill(core::iter::repeat(Load { sum: W::ZERO, size: 0 }));
        let loads = Loads::new(loads, bounds, n);
        let partition = Partition::new(self.items.slice(0..n)?, loads, Homes::NONE, false);
        let floor = Floor::find(&partition, false, &mut memory)?;
        let budget = self.budget.clone();
        let problem =
            &mut Problem { partition, floor, grid: self.grid, memory, budget, low_enough: W::MIN };
        let result = solver(problem);
        self.budget.catch_up(&problem.budget);
        Ok(result)
    }
}

fn memory(free: &mut [Scratch], parts: usize) -> Result<Memory<'_>, Bug> {
    Workspace::new(free).open(0, parts).ok().map(|(memory, _)| memory).or_bug()
}

fn check<S: Scalar>(value: S, limit: S, index: usize) -> Result<(), Error> {
    if is_nan(&value) {
        Err(Error::NotANumber { index })
    } else if !S::is_finite_number(value) {
        Err(Error::Infinite { index })
    } else if value < S::zero() {
        Err(Error::NegativeValue { index })
    } else if value > limit {
        Err(Error::AboveLimit { index })
    } else {
        Ok(())
    }
}
