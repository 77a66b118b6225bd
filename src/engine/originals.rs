//! A copy of floats whose digits do not all fit the grid, for callers who cannot read them twice.

use super::items::Items;
use super::scratch::{Table, row};
use super::workspace::Memory;
use crate::bug::Bug;
use crate::scalar::Scalar;

row! {
    struct TwoFloats {
        /// An even origin's bits in the low half, and the next one's in the high half.
        bits: i128,
    }
}

pub(crate) struct Originals<'a> {
    pairs: Table<'a, TwoFloats>,
    /// The table has no room for the last of an odd number of values.
    last: i128,
}

impl<'a> Originals<'a> {
    /// The items must be packed floats, in the caller's order.
    pub(super) fn copy(items: &Items<'_>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut pairs = memory.per_item(items.len() / 2)?;
        for pair in 0..pairs.len() {
            let bits = items.get(2 * pair)?.value | items.get(2 * pair + 1)?.value << 64;
            pairs.set(pair, TwoFloats { bits })?;
        }
        Ok(Self { pairs, last: items.column().iter().next_back().unwrap_or(0) })
    }

    pub(crate) fn get<S: Scalar>(&self, origin: usize) -> S {
        let pair = self.pairs.column().get(origin / 2);
        S::unpack(pair.map_or(self.last, |bits| bits >> (64 * (origin % 2))))
    }
}
