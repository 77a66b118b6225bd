//! From the caller's arguments to a problem in scratch.
//!
//! The values are copied, so the caller's own move only at the very end, when nothing can fail any more.

use super::budget::{Budget, Outcome};
use super::floor::Floor;
use super::grid::{Grid, Numbers};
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
use crate::scalar::{Scalar, Sealed, Wide, WideOf, check_finite, is_float, is_nan};

/// The lengths of the caller's buffers.
#[derive(Clone, Copy)]
pub(crate) struct Lengths {
    pub(crate) items: usize,
    pub(crate) parts: usize,
    pub(crate) sums: usize,
}

/// Arguments that have been checked. Each item's value is still the bits of the caller's number.
pub(crate) struct Input<'a, S: Scalar> {
    items: Items<'a, WideOf<S>>,
    loads: Table<'a, Load<WideOf<S>>>,
    room_for_originals: Table<'a, i128>,
    bounds: Bounds<'a>,
    homes: Homes<'a>,
    has_loads: bool,
    memory: Memory<'a>,
    budget: Budget<'a>,
}

/// What a solver for equal sums works on. Its stages hand each algorithm the pieces that it needs.
pub(crate) struct Problem<'a, W> {
    pub(crate) partition: Partition<'a, W>,
    pub(crate) floor: Floor<'a, W>,
    pub(crate) grid: Grid<W>,
    pub(crate) memory: Memory<'a>,
    pub(crate) budget: Budget<'a>,
    /// A largest sum that is not worth lowering at a cost to the evenness of the others. Mostly it is `W::MIN`.
    pub(crate) low_enough: W,
}

/// The input on its grid, with the items in the caller's order, for solvers that need no partition and no floor.
pub(crate) struct Unsorted<'a, W> {
    pub(crate) items: Items<'a, W>,
    pub(crate) loads: Table<'a, Load<W>>,
    pub(crate) bounds: Bounds<'a>,
    pub(crate) homes: Homes<'a>,
    pub(crate) grid: Grid<W>,
    pub(crate) budget: Budget<'a>,
}

impl<W: Wide> Problem<'_, W> {
    pub(crate) fn outcome(&self, is_best: bool) -> Outcome {
        self.budget.outcome(is_best && self.grid.is_exact())
    }

    pub(crate) fn meets_floor(&mut self) -> Result<bool, Bug> {
        self.floor.is_met_by(self.partition.loads(), &mut self.memory)
    }
}

/// The bits of a number, in the type that it is added up in.
fn pack<S: Scalar>(number: S) -> WideOf<S> {
    WideOf::<S>::unpack(S::pack(number))
}

/// Undoes [`pack`].
pub(crate) fn unpack<S: Scalar>(bits: WideOf<S>) -> S {
    S::unpack(WideOf::<S>::pack(bits))
}

/// For a packed number, an integer with the same order. It is its own inverse.
fn order_key<S: Scalar>(packed: WideOf<S>) -> WideOf<S> {
    let bits = WideOf::<S>::pack(packed);
    let sign = 1 << (8 * size_of::<S>() - 1);
    WideOf::<S>::unpack(match is_float::<S>() {
        // A float's bits are a sign and a magnitude that orders as an integer does.
        true if !(0..sign).contains(&bits) => sign - 1 - bits,
        // The upper half of `u128` is packed as negative numbers.
        false if S::pack(S::max_value()) < 0 => bits ^ sign,
        _ => bits,
    })
}

impl<'a, S: Scalar> Input<'a, S> {
    pub(crate) fn read(
        mut values: impl Iterator<Item = S>,
        bounds: Bounds<'a>,
        Lengths { items: n, parts, sums }: Lengths,
        workspace: Workspace<'a>,
    ) -> Result<Self, Error> {
        bounds.slack(n, parts)?;
        let (mut memory, budget) = workspace.open(n, parts)?;
        expect_len(parts, sums)?;
        let mut items = memory.per_item(n)?;
        let mut loads = memory.per_part()?;
        for origin in 0..n {
            let value =
                values.next().ok_or(Error::LengthMismatch { expected: n, found: origin })?;
            if is_nan(&value) {
                return Err(Error::NotANumber { index: origin });
            }
            items.set(origin, Item { value: pack(value), origin, part: 0 })?;
        }
        if values.next().is_some() {
            return Err(Error::TooManyValues { limit: n });
        }
        loads.fill(core::iter::repeat(Load { sum: pack(S::zero()), size: 0 }));
        let room_for_originals = memory.per_item(n / 2)?;
        let homes = Homes::NONE;
        Ok(Self {
            items,
            loads,
            room_for_originals,
            bounds,
            homes,
            has_loads: false,
            memory,
            budget,
        })
    }

    /// Sets what each part already holds.
    pub(crate) fn set_loads(&mut self, loads: &[S]) -> Result<(), Error> {
        expect_len(self.loads.len(), loads.len())?;
        check_finite(loads)?;
        self.has_loads = loads.iter().any(|load| !load.is_zero());
        if self.has_loads {
            self.loads.fill(loads.iter().map(|&load| Load { sum: pack(load), size: 0 }));
        }
        Ok(())
    }

    /// Sets where the items start. Items beyond the end of `labels` have no label.
    pub(crate) fn set_homes(&mut self, labels: &'a [usize], max_moves: usize) -> Result<(), Error> {
        if labels.len() > self.items.len() {
            return Err(Error::LengthMismatch { expected: self.items.len(), found: labels.len() });
        }
        self.homes = Homes::new(labels, self.loads.len(), max_moves);
        Ok(())
    }

    /// Copies the values if they are floats, since the grid may drop some of their digits.
    pub(crate) fn keep_originals(&mut self) -> Result<Option<Originals<'a>>, Bug> {
        let room = core::mem::replace(&mut self.room_for_originals, Table::new(&mut []));
        is_float::<S>().then(|| Originals::copy(&self.items, room)).transpose()
    }

    fn for_grid(&mut self) -> Result<Numbers<'_, 'a, WideOf<S>>, Bug> {
        let given = if self.has_loads { self.loads.len() } else { 0 };
        Ok(Numbers { items: &mut self.items, loads: self.loads.slice(0..given)? })
    }

    fn infinities(&self) -> impl Iterator<Item = Item<WideOf<S>>> {
        self.items.iter().filter(|item| !S::is_finite_number(unpack(item.value)))
    }

    pub(crate) fn reject_infinities(&self) -> Result<(), Error> {
        self.infinities().next().map_or(Ok(()), |item| Err(Error::Infinite { index: item.origin }))
    }

    /// They could meet in one part, whose sum would be NaN.
    pub(crate) fn reject_opposite_infinities(&self) -> Result<(), Error> {
        let mut infinite = self.infinities();
        let opposite =
            infinite.next().and_then(|first| infinite.find(|item| item.value != first.value));
        opposite.map_or(Ok(()), |item| Err(Error::NotANumber { index: item.origin }))
    }

    /// The caller's numbers, in their order.
    pub(crate) fn numbers(&self) -> impl ExactSizeIterator<Item = S> + Clone {
        self.items.iter().map(|item| unpack(item.value))
    }

    /// The items in ascending order, for an answer that needs no sums. No grid could refuse them.
    pub(crate) fn into_ascending(self) -> Result<(Items<'a, WideOf<S>>, Memory<'a>), Error> {
        let Self { mut items, mut memory, .. } = self;
        items.update_all(|item| item.value = order_key::<S>(item.value));
        items.sort_by_value(memory.lend())?;
        items.update_all(|item| item.value = order_key::<S>(item.value));
        items.reverse();
        Ok((items, memory))
    }

    pub(crate) fn into_problem(self) -> Result<Problem<'a, WideOf<S>>, Error> {
        let has_loads = self.has_loads;
        self.finish(has_loads)
    }

    /// For input that was given no loads. A program that calls only this links no code for them.
    pub(crate) fn into_problem_without_loads(self) -> Result<Problem<'a, WideOf<S>>, Error> {
        self.finish(false)
    }

    #[inline(always)]
    fn finish(mut self, has_loads: bool) -> Result<Problem<'a, WideOf<S>>, Error> {
        let grid = Grid::fit::<S>(&mut self.for_grid()?)?;
        self.items.sort_by_value(self.memory.lend())?;
        let Self { items, loads, bounds, homes, mut memory, budget, .. } = self;
        let loads = Loads::new(loads, bounds, items.len());
        let partition = Partition::new(items, loads, homes, has_loads);
        let floor = Floor::find(&partition, has_loads, &mut memory)?;
        Ok(Problem { partition, floor, grid, memory, budget, low_enough: Wide::MIN })
    }

    pub(crate) fn into_unsorted(mut self) -> Result<(Unsorted<'a, WideOf<S>>, Memory<'a>), Error> {
        let grid = Grid::fit::<S>(&mut self.for_grid()?)?;
        let Self { items, loads, bounds, homes, memory, budget, .. } = self;
        Ok((Unsorted { items, loads, bounds, homes, grid, budget }, memory))
    }
}
