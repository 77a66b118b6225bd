//! What each part holds, beside the bounds on its size.

use super::scratch::{Column, Table, row};
use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};

row! {
    pub(crate) struct Load {
        /// Its items, and whatever it held before any was placed.
        sum: i128,
        size: usize,
    }
}

pub(crate) struct Loads<'a> {
    table: Table<'a, Load>,
    bounds: Bounds<'a>,
}

impl<'a> Loads<'a> {
    pub(super) fn new(table: Table<'a, Load>, bounds: Bounds<'a>) -> Self {
        Self { table, bounds }
    }

    #[inline]
    pub(crate) fn parts(&self) -> usize {
        self.table.len()
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Bounds<'a> {
        self.bounds
    }

    /// The fewest and the most items that a part may hold.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn limits(&self, part: usize) -> Result<(usize, usize), Bug> {
        self.bounds.get(part).or_bug()
    }

    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn get(&self, part: usize) -> Result<Load, Bug> {
        self.table.get(part)
    }

    #[inline]
    pub(crate) fn iter(&self) -> impl Iterator<Item = Load> + Clone {
        self.table.iter()
    }

    #[inline]
    pub(crate) fn with_limits(&self) -> impl Iterator<Item = (Load, (usize, usize))> + Clone {
        self.table
            .iter()
            .enumerate()
            .map(|(part, load)| (load, self.limits(part).unwrap_or((0, 0))))
    }

    #[inline]
    pub(crate) fn sums(&self) -> Column<'_> {
        self.table.column()
    }

    #[inline]
    pub(crate) fn add(&mut self, part: usize, value: i128) -> Result<(), Bug> {
        self.table.update(part, |load| *load = Load { sum: load.sum + value, size: load.size + 1 })
    }

    #[inline]
    pub(crate) fn remove(&mut self, part: usize, value: i128) -> Result<(), Bug> {
        self.table.update(part, |load| *load = Load { sum: load.sum - value, size: load.size - 1 })
    }

    /// How much heavier the first part is than the second.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn gap(&self, [first, second]: [usize; 2]) -> Result<i128, Bug> {
        Ok(self.get(first)?.sum - self.get(second)?.sum)
    }

    /// Whether the bounds let one item go from one part to the other.
    pub(crate) fn allow_move(&self, from: usize, to: usize) -> Result<bool, Bug> {
        Ok(self.get(from)?.size > self.limits(from)?.0 && self.get(to)?.size < self.limits(to)?.1)
    }

    /// Whether a part has no items, and may have `size`.
    pub(crate) fn can_be_filled(&self, part: usize, size: usize) -> Result<bool, Bug> {
        let (lower, upper) = self.limits(part)?;
        Ok(self.get(part)?.size == 0 && lower <= size && size <= upper)
    }

    /// The smallest and the largest sum, or zeros if there are no parts.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn extremes(&self) -> (i128, i128) {
        let first = self.sums().get(0).unwrap_or(0);
        self.sums().iter().fold((first, first), |(low, high), sum| (low.min(sum), high.max(sum)))
    }

    pub(crate) fn obey_bounds(&self) -> bool {
        self.with_limits().all(|(load, (lower, upper))| lower <= load.size && load.size <= upper)
    }

    /// How many more items the lower bounds ask for.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn shortfall(&self) -> usize {
        self.with_limits().map(|(load, (lower, _))| lower.saturating_sub(load.size)).sum()
    }
}
