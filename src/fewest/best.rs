//! The best answer so far. It lies in the caller's labels, since no error can follow a first answer.

use crate::bug::Bug;
use crate::engine::{Items, Memory, Table, Window};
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
    /// Keeps the items' parts, whose sums fit, unless they are worse. Returns whether it did. `memory` is for as
    /// many parts as they use.
    pub(super) fn offer(
        &mut self,
        items: &Items<'_, W>,
        mut memory: Memory<'_>,
    ) -> Result<bool, Bug> {
        let sums = add_up(items, &mut memory)?.into_column();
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
