//! The sum of any run of consecutive values, in constant time.

use core::ops::Range;

use super::items::Items;
use super::scratch::{Column, Table};
use super::workspace::Memory;
use crate::bug::{Bug, invariant};
use crate::scalar::Wide;

/// Descending values, each stored as its *tail*: the sum of itself and all after it.
#[derive(Clone, Copy)]
pub(crate) struct Runs<'a, W>(pub(crate) Column<'a, W>);

impl<'a, W: Wide> Runs<'a, W> {
    /// Takes a table from `memory`.
    pub(crate) fn of_items(items: &Items<'_, W>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut table = memory.per_item(items.len())?;
        table.fill(items.column().iter());
        Ok(Self::accumulate(table))
    }

    /// One number a part, sorted, in a table from `memory`.
    #[inline(never)]
    pub(super) fn of_parts(
        number: &dyn Fn(usize) -> W,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        let mut table = memory.per_part()?;
        table.fill((0..).map(number));
        table.sort()?;
        Ok(Self::accumulate(table))
    }

    /// Turns the descending numbers in a table into runs.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn accumulate(mut table: Table<'a, W>) -> Self {
        let mut tail = table.column().total();
        table.update_all(|row| (*row, tail) = (tail, tail - *row));
        Self(table.into_column())
    }

    /// The values from `start` on, numbered from 0.
    #[inline]
    pub(crate) fn skip(self, start: usize) -> Self {
        Self(self.0.skip(start))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn value(self, index: usize) -> W {
        self.sum(index..index + 1)
    }

    #[inline]
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }

    /// The sum of the values from `start` on.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn tail(self, start: usize) -> W {
        self.0.get(start)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn sum(self, run: Range<usize>) -> W {
        invariant(|| run.start <= run.end && run.end <= self.len());
        self.tail(run.start) - self.tail(run.end)
    }
}
