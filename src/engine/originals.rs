//! A copy of floats, in case their digits do not all fit the grid, for callers who cannot read them twice.

use super::items::Items;
use super::scratch::Table;
use crate::bug::Bug;
use crate::scalar::{Scalar, Wide};

pub(crate) struct Originals<'a> {
    /// An even origin's bits in the low half, and the next one's in the high half.
    pairs: Table<'a, i128>,
    /// The table has no room for the last of an odd number of values.
    last: i128,
}

impl<'a> Originals<'a> {
    /// The items must be packed floats, in the caller's order. `pairs` has a row for two items.
    pub(super) fn copy<W: Wide>(
        items: &Items<'_, W>,
        mut pairs: Table<'a, i128>,
    ) -> Result<Self, Bug> {
        let bits = |origin| W::pack(items.column().get(origin));
        for pair in 0..pairs.len() {
            pairs.set(pair, bits(2 * pair) | bits(2 * pair + 1) << 64)?;
        }
        Ok(Self { pairs, last: W::pack(items.column().last()) })
    }

    pub(crate) fn get<S: Scalar>(&self, origin: usize) -> S {
        let is_paired = origin / 2 < self.pairs.len();
        let paired = self.pairs.column().get(origin / 2) >> (64 * (origin % 2));
        S::unpack(if is_paired { paired } else { self.last })
    }
}
