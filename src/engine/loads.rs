//! What each part holds, beside the bounds on its size.

use super::scratch::{Column, Table, row};
use super::sizes::{Capacity, Sizes};
use super::window::Window;
use crate::bounds::Bounds;
use crate::bug::{Bug, invariant};
use crate::scalar::Wide;

row! {
    pub(crate) struct Load<W> {
        /// Its items, and whatever it held before any was placed.
        sum: W,
        size: usize,
    }
}

pub(crate) struct Loads<'a, W> {
    table: Table<'a, Load<W>>,
    bounds: Bounds<'a>,
    /// The number of items, which no upper bound need exceed.
    items: usize,
}

impl<'a, W: Wide> Loads<'a, W> {
    pub(super) fn new(table: Table<'a, Load<W>>, bounds: Bounds<'a>, items: usize) -> Self {
        Self { table, bounds, items }
    }

    #[inline]
    pub(crate) fn parts(&self) -> usize {
        self.table.len()
    }

    /// The bounds of a part.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn sizes(&self, part: usize) -> Sizes {
        invariant(|| part < self.parts());
        let (fewest, most) = self.bounds.get(part).unwrap_or((0, 0));
        Sizes { fewest, most: most.min(self.items) }
    }

    /// The bounds of all parts, added up.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn capacity(&self) -> Capacity {
        (0..self.parts()).map(|part| self.sizes(part)).fold(Capacity::default(), Capacity::with)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn sum(&self, part: usize) -> W {
        invariant(|| part < self.parts());
        self.sums().get(part)
    }

    /// How many items a part holds.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn size(&self, part: usize) -> usize {
        self.table.get(part).map_or(0, |load| load.size)
    }

    #[inline]
    pub(crate) fn sums(&self) -> Column<'_, W> {
        self.table.column()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn add(&mut self, part: usize, value: W) -> Result<(), Bug> {
        self.table.update(part, |load| *load = Load { sum: load.sum + value, size: load.size + 1 })
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn remove(&mut self, part: usize, value: W) -> Result<(), Bug> {
        self.table.update(part, |load| *load = Load { sum: load.sum - value, size: load.size - 1 })
    }

    /// How much heavier the first part is than the second.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn gap(&self, first: usize, second: usize) -> W {
        self.sum(first) - self.sum(second)
    }

    /// How many items the bounds let go from one part to the other.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn movable(&self, from: usize, to: usize) -> usize {
        (self.size(from) - self.sizes(from).fewest).min(self.sizes(to).most - self.size(to))
    }

    /// From the smallest sum to the largest.
    #[inline]
    pub(crate) fn extremes(&self) -> Window<W> {
        self.sums().extremes()
    }

    pub(super) fn obey_bounds(&self) -> bool {
        (0..self.parts()).all(|part| self.sizes(part).allow(self.size(part)))
    }
}
