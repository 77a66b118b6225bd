//! What each part holds, beside the bounds on its size.

use super::scratch::{Column, Table, row};
use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};

row! {
    pub(crate) struct Load {
        sum: i128,
        size: usize,
    }
}

pub(crate) struct Loads<'a> {
    table: Table<'a, Load>,
    bounds: Bounds<'a>,
}

impl<'a> Loads<'a> {
    pub(super) fn empty(mut table: Table<'a, Load>, bounds: Bounds<'a>) -> Self {
        table.fill(core::iter::repeat(Load { sum: 0, size: 0 }));
        Self { table, bounds }
    }

    pub(super) fn clear(&mut self) {
        self.table.fill(core::iter::repeat(Load { sum: 0, size: 0 }));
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
    #[inline]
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
        self.table.iter().zip(self.bounds.pairs())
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

    /// The smallest and the largest sum, or zeros if there are no parts.
    pub(crate) fn extremes(&self) -> (i128, i128) {
        let first = self.sums().get(0).unwrap_or(0);
        self.sums().iter().fold((first, first), |(low, high), sum| (low.min(sum), high.max(sum)))
    }

    pub(crate) fn obey_bounds(&self) -> bool {
        self.with_limits().all(|(load, (lower, upper))| lower <= load.size && load.size <= upper)
    }

    /// How many of `n` items no lower bound asks for.
    pub(crate) fn slack(&self, n: usize) -> usize {
        n - self.bounds.pairs().map(|(lower, _)| lower).sum::<usize>()
    }
}
