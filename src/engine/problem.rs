//! From the caller's arguments to a problem in scratch.
//!
//! The values are copied, so the caller's own move only at the very end, when nothing can fail any more.

use super::budget::Budget;
use super::grid::Grid;
use super::items::{Item, Items};
use super::loads::Loads;
use super::partition::Partition;
use super::workspace::{Memory, Workspace};
use crate::bounds::Bounds;
use crate::error::{Error, expect_len};
use crate::scalar::{Scalar, is_nan};

/// Arguments that have been checked. Each item's value is still the bits of the caller's number.
pub(crate) struct Input<'a> {
    items: Items<'a>,
    bounds: Bounds<'a>,
    memory: Memory<'a>,
    budget: Budget,
}

/// What a solver starts from. It takes this apart, and hands each algorithm the pieces that it needs.
pub(crate) struct Problem<'a> {
    pub(crate) partition: Partition<'a>,
    pub(crate) grid: Grid,
    pub(crate) memory: Memory<'a>,
    pub(crate) budget: Budget,
}

impl<'a> Input<'a> {
    /// `parts` and `sums` are the lengths of the two outputs.
    pub(crate) fn read<S: Scalar>(
        values: impl ExactSizeIterator<Item = S>,
        bounds: Bounds<'a>,
        (parts, sums): (usize, usize),
        workspace: Workspace<'a>,
    ) -> Result<Self, Error> {
        let n = values.len();
        bounds.slack(n, parts)?;
        let (mut memory, budget) = workspace.open(n, parts)?;
        expect_len(parts, sums)?;
        let mut items = memory.per_item(n)?;
        for (origin, value) in values.enumerate() {
            if is_nan(&value) {
                return Err(Error::NotANumber { index: origin });
            }
            items.set(origin, Item { value: S::pack(value), origin, part: 0 })?;
        }
        Ok(Self { items, bounds, memory, budget })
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
        let Self { mut items, bounds, mut memory, budget } = self;
        let grid = Grid::fit::<S>(&mut items)?;
        items.sort_by_value(memory.lend())?;
        let loads = Loads::empty(memory.per_part()?, bounds);
        Ok(Problem { partition: Partition::new(items, loads), grid, memory, budget })
    }
}
