//! The best answer so far. It lies in the caller's labels, since no error can follow a first answer.

use crate::bug::Bug;
use crate::engine::{Column, Items, Memory, Partition, Table, Window};
use crate::scalar::Wide;
use crate::search::equal::incumbent::Squares;
use crate::slices::Checked;

/// Less is better: fewer parts, and then more equal sums.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Rank<W: Wide> {
    pub(super) parts: usize,
    largest: W,
    squares: Squares<W>,
}

pub(super) struct Best<'a, W: Wide> {
    pub(super) labels: &'a mut [usize],
    /// `None` until there is an answer.
    pub(super) rank: Option<Rank<W>>,
}

impl<W: Wide> Best<'_, W> {
    /// Keeps the items' parts, whose sums fit, unless they are worse. Returns whether it did.
    pub(super) fn offer(&mut self, items: &Items<'_, W>, sums: Column<'_, W>) -> Result<bool, Bug> {
        let largest = Window::around(sums.iter()).highest;
        let rank = Rank { parts: sums.len(), largest, squares: Squares::of(sums) };
        if self.rank.is_some_and(|best| best < rank) {
            return Ok(false);
        }
        self.rank = Some(rank);
        for item in items.iter() {
            *self.labels.at_mut(item.origin)? = item.part;
        }
        Ok(true)
    }

    /// [`Self::offer`], once each empty part has been given an item. There must be enough items.
    pub(super) fn offer_partition(
        &mut self,
        partition: &mut Partition<'_, W>,
    ) -> Result<bool, Bug> {
        let mut place = 0;
        for part in 0..partition.loads().parts() {
            while partition.loads().size(part) == 0 {
                if partition.loads().size(partition.items().get(place)?.part) > 1 {
                    partition.shift(place, part)?;
                }
                place += 1;
            }
        }
        self.offer(partition.answer(), partition.loads().sums())
    }
}

/// Each part's sum, in a table from `memory`.
pub(crate) fn add_up<'a, W: Wide>(
    items: &Items<'_, W>,
    memory: &mut Memory<'a>,
) -> Result<Table<'a, W>, Bug> {
    let mut sums = memory.per_part()?;
    sums.fill(core::iter::repeat(W::ZERO));
    for item in items.iter() {
        sums.update(item.part, |sum| *sum += item.value)?;
    }
    Ok(sums)
}
