//! From the caller's arguments to a problem in scratch.
//!
//! The values are copied, so the caller's own move only at the very end, when nothing can fail any more.

use super::budget::Budget;
use super::floor::Floor;
use super::grid::Grid;
use super::homes::Homes;
use super::items::{Item, Items};
use super::loads::{Load, Loads};
use super::originals::Originals;
use super::partition::Partition;
use super::scratch::Table;
use super::workspace::{Memory, Workspace};
use crate::bounds::Bounds;
use crate::bug::Bug;
use crate::error::{Error, expect_len};
use crate::scalar::{Scalar, check_finite, is_nan};

/// Arguments that have been checked. Each item's value is still the bits of the caller's number.
pub(crate) struct Input<'a> {
    items: Items<'a>,
    loads: Table<'a, Load>,
    bounds: Bounds<'a>,
    homes: Homes<'a>,
    has_loads: bool,
    memory: Memory<'a>,
    budget: Budget,
}

/// What a solver for equal sums works on. Its stages hand each algorithm the pieces that it needs.
pub(crate) struct Problem<'a> {
    pub(crate) partition: Partition<'a>,
    pub(crate) floor: Floor<'a>,
    pub(crate) grid: Grid,
    pub(crate) memory: Memory<'a>,
    pub(crate) budget: Budget,
}

impl Problem<'_> {
    pub(crate) fn meets_floor(&mut self) -> Result<bool, Bug> {
        self.floor.is_met_by(self.partition.loads(), self.memory.lend())
    }
}

impl<'a> Input<'a> {
    /// `n` is the number of values to expect. `parts` and `sums` are the lengths of the outputs.
    pub(crate) fn read<S: Scalar>(
        mut values: impl Iterator<Item = S>,
        bounds: Bounds<'a>,
        [n, parts, sums]: [usize; 3],
        workspace: Workspace<'a>,
    ) -> Result<Self, Error> {
        bounds.slack(n, parts)?;
        let (mut memory, budget) = workspace.open(n, parts)?;
        expect_len(parts, sums)?;
        let (mut items, mut loads) = (memory.per_item(n)?, memory.per_part()?);
        for origin in 0..n {
            let value =
                values.next().ok_or(Error::LengthMismatch { expected: n, found: origin })?;
            if is_nan(&value) {
                return Err(Error::NotANumber { index: origin });
            }
            items.set(origin, Item { value: S::pack(value), origin, part: 0 })?;
        }
        if values.next().is_some() {
            return Err(Error::TooManyValues { limit: n });
        }
        loads.fill(core::iter::repeat(Load { sum: 0, size: 0 }));
        Ok(Self { items, loads, bounds, homes: Homes::NONE, has_loads: false, memory, budget })
    }

    /// Sets what each part already holds.
    pub(crate) fn set_loads<S: Scalar>(&mut self, loads: &[S]) -> Result<(), Error> {
        expect_len(self.loads.len(), loads.len())?;
        check_finite(loads)?;
        self.has_loads = loads.iter().any(|load| !load.is_zero());
        if self.has_loads {
            self.loads.fill(loads.iter().map(|&load| Load { sum: S::pack(load), size: 0 }));
        }
        Ok(())
    }

    /// Sets where the items start. Items beyond the end of `labels` have no label.
    pub(crate) fn set_homes(&mut self, labels: &'a [usize], max_moves: usize) -> Result<(), Error> {
        if labels.len() > self.items.len() {
            return Err(Error::LengthMismatch { expected: self.items.len(), found: labels.len() });
        }
        let parts = self.loads.len();
        if labels.iter().any(|&label| label < parts) {
            self.homes = Homes::new(labels, parts, max_moves);
        }
        Ok(())
    }

    /// Copies the values, if the grid will drop some of their digits. The copy takes the memory that
    /// differencing would need.
    pub(crate) fn keep_originals<S: Scalar>(&mut self) -> Result<Option<Originals<'a>>, Bug> {
        let is_needed = Grid::would_round::<S>(&self.items, &self.loads);
        is_needed.then(|| Originals::copy(&self.items, &mut self.memory)).transpose()
    }

    fn infinities<S: Scalar>(&self) -> impl Iterator<Item = Item> {
        self.items.iter().filter(|item| !S::is_finite_number(S::unpack(item.value)))
    }

    pub(crate) fn reject_infinities<S: Scalar>(&self) -> Result<(), Error> {
        self.infinities::<S>()
            .next()
            .map_or(Ok(()), |item| Err(Error::Infinite { index: item.origin }))
    }

    /// They could meet in one part, whose sum would be NaN.
    pub(crate) fn reject_opposite_infinities<S: Scalar>(&self) -> Result<(), Error> {
        let mut infinite = self.infinities::<S>();
        let opposite =
            infinite.next().and_then(|first| infinite.find(|item| item.value != first.value));
        opposite.map_or(Ok(()), |item| Err(Error::NotANumber { index: item.origin }))
    }

    /// The caller's numbers, in their order.
    pub(crate) fn numbers<S: Scalar>(&self) -> impl ExactSizeIterator<Item = S> + Clone {
        self.items.iter().map(|item| S::unpack(item.value))
    }

    /// The items in ascending order, for an answer that needs no sums. No grid could refuse them.
    pub(crate) fn into_ascending<S: Scalar>(self) -> Result<(Items<'a>, Memory<'a>), Error> {
        let Self { mut items, mut memory, .. } = self;
        items.update_all(|item| item.value = Grid::order_key::<S>(item.value));
        items.sort_by_value(memory.lend())?;
        items.update_all(|item| item.value = Grid::order_key::<S>(item.value));
        items.reverse();
        Ok((items, memory))
    }

    /// Puts the items on a grid, in descending order.
    pub(crate) fn into_problem<S: Scalar>(self) -> Result<Problem<'a>, Error> {
        let Self { mut items, mut loads, bounds, homes, has_loads, mut memory, budget } = self;
        let given = if has_loads { loads.len() } else { 0 };
        let grid = Grid::fit::<S>(&mut items, &mut loads.slice(0..given)?)?;
        items.sort_by_value(memory.lend())?;
        let partition = Partition::new(items, Loads::new(loads, bounds), homes, has_loads);
        let floor = Floor::find(&partition, &mut memory)?;
        Ok(Problem { partition, floor, grid, memory, budget })
    }

    /// [`Self::into_problem`] for the search for unequal sums, which needs no loads and no floor.
    pub(crate) fn into_descending<S: Scalar>(
        self,
    ) -> Result<(Items<'a>, Grid, Memory<'a>, Budget), Error> {
        let Self { mut items, mut loads, mut memory, budget, .. } = self;
        let grid = Grid::fit::<S>(&mut items, &mut loads)?;
        items.sort_by_value(memory.lend())?;
        Ok((items, grid, memory, budget))
    }
}
