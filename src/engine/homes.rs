//! Where the items start, and how many may leave.

use crate::error::Error;

/// An item's *home* is the part that the caller's labels give it. A *move* is an item in another part.
#[derive(Clone, Copy)]
pub(crate) struct Homes<'a> {
    /// By origin. A label that is missing, or is not a part, gives no home.
    labels: &'a [usize],
    parts: usize,
    pub(crate) max_moves: usize,
    /// How many items have a home.
    pub(crate) count: usize,
}

impl<'a> Homes<'a> {
    pub(super) const NONE: Self = Self { labels: &[], parts: 0, max_moves: 0, count: 0 };

    pub(crate) fn new(labels: &'a [usize], parts: usize, max_moves: usize) -> Self {
        let count = labels.iter().filter(|&&label| label < parts).count();
        Self { labels, parts, max_moves, count }
    }

    /// Whether any item has a home. If so, equal items are not interchangeable, nor are alike parts.
    #[inline]
    pub(crate) fn exist(self) -> bool {
        self.count > 0
    }

    /// Whether more items have a home than may move.
    #[inline]
    pub(crate) fn are_binding(self) -> bool {
        self.count > self.max_moves
    }

    #[inline]
    pub(crate) fn of(self, origin: usize) -> Option<usize> {
        self.labels.get(origin).copied().filter(|&label| label < self.parts)
    }

    /// The fewest moves that bring the start within the bounds, and how many of those must leave parts that hold too
    /// many. `sizes` counts the items at home in each part, and there are `items` in all.
    pub(crate) fn moves_for_bounds(
        self,
        items: usize,
        bounds: impl Iterator<Item = (usize, usize)>,
        sizes: impl Iterator<Item = usize>,
    ) -> Result<(usize, usize), Error> {
        let [mut surplus, mut shortfall] = [0; 2];
        for ((fewest, most), size) in bounds.zip(sizes) {
            surplus += size.saturating_sub(most);
            shortfall += fewest.saturating_sub(size);
        }
        let needed = surplus.max(shortfall.saturating_sub(items - self.count));
        let allowed = self.max_moves;
        if needed > allowed {
            Err(Error::TooFewMoves { needed, allowed })
        } else {
            Ok((needed, surplus))
        }
    }

    /// The moves that an item counts for when it is in `part`: 0 or 1.
    #[inline]
    pub(crate) fn cost(self, origin: usize, part: usize) -> usize {
        usize::from(self.of(origin).is_some_and(|home| home != part))
    }
}
