//! The sum of any run of consecutive values, in constant time.

use core::ops::Range;

use super::items::Items;
use super::scratch::{Column, Sum, Table};
use crate::bug::{Bug, invariant};

/// Descending values, each stored as the sum of itself and all after it.
#[derive(Clone, Copy)]
pub(crate) struct Runs<'a>(Column<'a>);

impl<'a> Runs<'a> {
    #[inline]
    pub(crate) fn new(tails: Column<'a>) -> Self {
        Self(tails)
    }

    pub(crate) fn of_items(items: &Items<'_>, table: &'a mut Table<'_, Sum>) -> Self {
        table.fill(items.column().iter().map(|sum| Sum { sum }));
        Self::accumulate(table)
    }

    /// Sorts the numbers in a table, and turns them into runs.
    pub(super) fn of_sorted(table: &'a mut Table<'_, Sum>) -> Result<Self, Bug> {
        table.sort()?;
        Ok(Self::accumulate(table))
    }

    /// Turns the descending numbers in a table into runs.
    pub(crate) fn accumulate(table: &'a mut Table<'_, Sum>) -> Self {
        let mut tail = 0;
        for entry in table.column_mut().rev() {
            tail += *entry;
            *entry = tail;
        }
        Self(table.column())
    }

    /// The values from `start` on, numbered from 0.
    #[inline]
    pub(crate) fn skip(self, start: usize) -> Self {
        Self(self.0.skip(start))
    }

    #[inline]
    pub(crate) fn value(self, index: usize) -> i128 {
        self.sum(index..index + 1)
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }

    /// The sum of the values from `start` on.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn from(self, start: usize) -> i128 {
        self.0.get(start).unwrap_or(0)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn sum(self, run: Range<usize>) -> i128 {
        invariant(|| run.start <= run.end && run.end <= self.len());
        self.from(run.start) - self.from(run.end)
    }
}
