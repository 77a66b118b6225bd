//! A partition problem in scratch. The caller's items move only once, when nothing can fail any more.

use core::ops::Range;

use super::grid::Grid;
use super::order::sort_items;
use super::workspace::{Budget, PART_TABLES, Scratch, Workspace};
use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};
use crate::error::{Error, expect_len};
use crate::part::{Part, lay_out_sizes};
use crate::scalar::{Scalar, is_nan};
use crate::slices::Checked;

pub(crate) struct Problem<'a> {
    /// Each item's value, its index in the caller's slice, and its part.
    pub(crate) items: &'a mut [Scratch],
    /// One and a half entries an item, for whichever step is running.
    pub(crate) pool: &'a mut [Scratch],
    pub(crate) loads: Loads<'a>,
    /// Sums that those of every feasible partition majorize, in descending order.
    pub(crate) floor: &'a mut [Scratch],
    /// One entry a part each, for whichever step is running.
    pub(crate) tables: [&'a mut [Scratch]; PART_TABLES - 2],
    pub(crate) bounds: Bounds<'a>,
    /// The items beyond the lower bounds.
    pub(crate) slack: usize,
    pub(crate) budget: Budget,
}

impl<'a> Problem<'a> {
    /// Checks the arguments, and packs each item's key into scratch.
    pub(crate) fn load<R, S: Scalar>(
        items: &[R],
        bounds: Bounds<'a>,
        (parts, sums): (usize, usize),
        workspace: Workspace<'a>,
        mut key: impl FnMut(&R) -> S,
    ) -> Result<Self, Error> {
        let problem = Self::new(items.len(), bounds, parts, workspace)?;
        expect_len(parts, sums)?;
        for (index, (entry, item)) in problem.items.iter_mut().zip(items).enumerate() {
            let value = key(item);
            if is_nan(&value) {
                return Err(Error::NotANumber { index });
            }
            *entry = Scratch { value: S::pack(value), index, part: 0 };
        }
        Ok(problem)
    }

    fn new(
        n: usize,
        bounds: Bounds<'a>,
        p: usize,
        workspace: Workspace<'a>,
    ) -> Result<Self, Error> {
        let slack = bounds.slack(n, p)?;
        let (for_items, mut for_parts, budget) = workspace.open(n, p)?;
        let (items, pool) = for_items.split_at_mut_checked(n).or_bug()?;
        let mut table = || for_parts.split_off_mut(..p).or_bug();
        let (loads, floor, tables) = (Loads(table()?), table()?, [table()?, table()?, table()?]);
        Ok(Self { items, pool, loads, floor, tables, bounds, slack, budget })
    }

    pub(crate) fn reject_infinities<S: Scalar>(&self) -> Result<(), Error> {
        let infinite = self.items.iter().find(|item| !S::is_finite_number(S::unpack(item.value)));
        infinite.map_or(Ok(()), |item| Err(Error::Infinite { index: item.index }))
    }

    /// They could meet in one part, whose sum would be NaN.
    pub(crate) fn reject_opposite_infinities<S: Scalar>(&self) -> Result<(), Error> {
        let mut infinite =
            self.items.iter().filter(|item| !S::is_finite_number(S::unpack(item.value)));
        let opposite =
            infinite.next().and_then(|first| infinite.find(|item| item.value != first.value));
        opposite.map_or(Ok(()), |item| Err(Error::NotANumber { index: item.index }))
    }

    /// Puts the items on a grid, in descending order.
    pub(crate) fn rank<S: Scalar>(&mut self) -> Result<Grid, Error> {
        let grid = Grid::fit::<S>(self.items)?;
        sort_items(self.items, self.pool)?;
        Ok(grid)
    }

    pub(crate) fn parts(&self) -> usize {
        self.floor.len()
    }

    /// Fills the pool's values with what [`Sums`] reads.
    pub(crate) fn write_prefix_sums(&mut self) {
        let mut sum = 0;
        for (prefix, item) in self.pool.iter_mut().zip(&*self.items) {
            sum += item.value;
            prefix.value = sum;
        }
    }

    /// Recomputes the loads from the items' parts.
    pub(crate) fn count_loads(&mut self) -> Result<(), Bug> {
        self.loads.clear();
        self.items.iter().try_for_each(|item| self.loads.add(item.part, item.value))
    }

    /// Orders the items' indices by part, and writes each part's range.
    pub(crate) fn group(&mut self, parts: &mut [Part]) -> Result<(), Bug> {
        parts.fill(Part::EMPTY);
        for item in self.items.iter() {
            parts.at_mut(item.part)?.end += 1;
        }
        lay_out_sizes(parts);
        parts.iter_mut().for_each(|part| part.end = part.start);
        for item in self.items.iter() {
            let part = parts.at_mut(item.part)?;
            self.pool.at_mut(part.end)?.index = item.index;
            part.end += 1;
        }
        self.items.iter_mut().zip(&*self.pool).for_each(|(item, placed)| item.index = placed.index);
        Ok(())
    }

    /// Puts the caller's items in the order of the indices.
    ///
    /// Following the permutation's cycles would wait for each cache miss in turn, so it tracks both
    /// the item at each place (`index`) and the place of each item (`part`).
    pub(crate) fn reorder<R>(&mut self, items: &mut [R]) -> Result<(), Bug> {
        for (place, entry) in self.pool.iter_mut().take(items.len()).enumerate() {
            (entry.index, entry.part) = (place, place);
        }
        for (place, wanted) in self.items.iter().enumerate() {
            let (source, displaced) =
                (self.pool.at(wanted.index)?.part, self.pool.at(place)?.index);
            items.exchange(place, source)?;
            self.pool.at_mut(source)?.index = displaced;
            self.pool.at_mut(displaced)?.part = source;
        }
        Ok(())
    }
}

/// Sums of consecutive items, from the prefix sums in the pool.
#[derive(Clone, Copy)]
pub(crate) struct Sums<'a>(pub(crate) &'a [Scratch]);

impl Sums<'_> {
    #[inline]
    pub(crate) fn of(self, items: Range<usize>) -> Result<i128, Bug> {
        let before =
            |end: usize| end.checked_sub(1).map_or(Ok(0), |last| Ok(self.0.at(last)?.value));
        Ok(before(items.end)? - before(items.start)?)
    }
}

/// The sum and the size of each part.
pub(crate) struct Loads<'a>(&'a mut [Scratch]);

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Load {
    pub(crate) sum: i128,
    pub(crate) size: usize,
}

impl Load {
    /// How many more items the part must take, and may take, of `left` unplaced ones.
    #[inline]
    pub(crate) fn need_and_room(
        self,
        (lower, upper): (usize, usize),
        left: usize,
    ) -> (usize, usize) {
        (lower.saturating_sub(self.size), (upper - self.size).min(left))
    }
}

impl Loads<'_> {
    pub(crate) fn clear(&mut self) {
        self.0.fill(Scratch::EMPTY);
    }

    #[inline]
    pub(crate) fn get(&self, part: usize) -> Result<Load, Bug> {
        self.0.at(part).map(|entry| Load { sum: entry.value, size: entry.index })
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = Load> + Clone {
        self.0.iter().map(|entry| Load { sum: entry.value, size: entry.index })
    }

    #[inline]
    pub(crate) fn add(&mut self, part: usize, value: i128) -> Result<(), Bug> {
        let entry = self.0.at_mut(part)?;
        (entry.value, entry.index) = (entry.value + value, entry.index + 1);
        Ok(())
    }

    #[inline]
    pub(crate) fn remove(&mut self, part: usize, value: i128) -> Result<(), Bug> {
        let entry = self.0.at_mut(part)?;
        (entry.value, entry.index) = (entry.value - value, entry.index - 1);
        Ok(())
    }

    pub(crate) fn copy_sums_to(&self, table: &mut [Scratch]) {
        table.iter_mut().zip(&*self.0).for_each(|(entry, load)| entry.value = load.value);
    }
}
