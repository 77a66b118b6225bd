//! The order in which the caller's items end up.

use super::items::Items;
use super::problem::Problem;
use super::scratch::{Table, row};
use super::workspace::Memory;
use crate::bug::Bug;
use crate::part::Part;
use crate::scalar::Wide;
use crate::slices::Checked;

row! {
    /// Row `i` tells of both the index `i` and the item that was first there.
    struct Whereabouts {
        /// The origins of the item that belongs at the index, and of the one that is there now.
        wanted: usize,
        occupant: usize,
        /// Where the item is now.
        index: usize,
    }
}

/// For each index of the caller's slice, the origin of the item that belongs there.
pub(crate) struct Order<'a>(Table<'a, usize>);

impl<'a> Order<'a> {
    /// The order that the items are in.
    pub(crate) fn of<W: Wide>(items: &Items<'_, W>, mut memory: Memory<'a>) -> Result<Self, Bug> {
        let mut sources = memory.per_item(items.len())?;
        sources.fill(items.iter().map(|item| item.origin));
        Ok(Self(sources))
    }

    /// Each part's items together. It writes each part's range.
    pub(crate) fn by_part<W: Wide>(
        Problem { partition, memory, .. }: &'a mut Problem<'_, W>,
        parts: &mut [Part],
    ) -> Result<Self, Bug> {
        let mut start = 0;
        for (index, part) in parts.iter_mut().enumerate() {
            *part = Part { start, end: start };
            start += partition.loads().size(index);
        }
        let mut sources = memory.lend().per_item(start)?;
        for item in partition.answer().iter() {
            let part = parts.at_mut(item.part)?;
            sources.set(part.end, item.origin)?;
            part.end += 1;
        }
        Ok(Self(sources))
    }

    pub(crate) fn origin(&self, index: usize) -> Result<usize, Bug> {
        self.0.get(index)
    }

    /// Reorders the items.
    ///
    /// Following the permutation's cycles would wait for each cache miss in turn, so it tracks both the item
    /// at each index and the index of each item.
    pub(crate) fn apply<R>(mut self, items: &mut [R]) -> Result<(), Bug> {
        let mut next = 0;
        let mut rows = self.0.convert(|origin| {
            next += 1;
            Whereabouts { wanted: origin, occupant: next - 1, index: next - 1 }
        });
        for index in 0..rows.len() {
            let Whereabouts { wanted, occupant, .. } = rows.get(index)?;
            let from = rows.get(wanted)?.index;
            items.exchange(index, from)?;
            rows.update(from, |row| row.occupant = occupant)?;
            rows.update(occupant, |row| row.index = from)?;
        }
        Ok(())
    }
}
