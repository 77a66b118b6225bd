//! Where the items start, and how many may leave.

use super::items::Item;

/// An item's *home* is the part that the caller's labels give it. A *move* is an item away from home.
#[derive(Clone, Copy)]
pub(crate) struct Homes<'a> {
    /// By origin. A label that is missing, or is not a part, gives no home.
    labels: &'a [usize],
    parts: usize,
    max_moves: usize,
}

impl<'a> Homes<'a> {
    pub(super) const NONE: Self = Self::new(&[], 0, 0);

    pub(crate) const fn new(labels: &'a [usize], parts: usize, max_moves: usize) -> Self {
        Self { labels, parts, max_moves }
    }

    /// Whether any item may have a home. If so, equal items are not interchangeable, nor are alike parts.
    #[inline]
    pub(crate) fn exist(self) -> bool {
        !self.labels.is_empty()
    }

    #[inline]
    pub(crate) fn max_moves(self) -> usize {
        self.max_moves
    }

    #[inline]
    pub(crate) fn of(self, item: Item) -> Option<usize> {
        self.labels.get(item.origin).copied().filter(|&label| label < self.parts)
    }

    /// The moves that the item counts for when it is in `part`: 0 or 1.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn cost(self, item: Item, part: usize) -> usize {
        usize::from(self.of(item).is_some_and(|home| home != part))
    }
}
