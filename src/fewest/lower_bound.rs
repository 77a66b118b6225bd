//! A number of parts that no fewer will do: Martello and Toth's L2. docs/theory.md has the proof.
//!
//! Each *large* item, above half the limit, has a part of its own. The other items down to some value can use
//! only those of these parts that have room for that value. Whatever exceeds that room needs further parts.

use super::capacity::Capacity;
use crate::bug::{Bug, OrBug};
use crate::engine::Column;
use crate::scalar::Wide;

/// The values descend.
pub(super) fn parts_needed<W: Wide>(
    values: Column<'_, W>,
    Capacity { limit, most }: Capacity<W>,
) -> Result<usize, Bug> {
    let large = values.count_above(limit >> 1);
    let mut rooms = (0..large).rev().map(|place| limit - values.get(place)).peekable();
    let mut excess = W::ZERO;
    let mut greatest_excess = W::ZERO;
    for value in values.skip(large).iter() {
        excess += value;
        while let Some(room) = rooms.next_if(|&room| room >= value) {
            excess -= room;
        }
        greatest_excess = greatest_excess.at_least(excess);
    }
    let by_sums = large + parts_for(greatest_excess, limit)?;
    let by_sizes = parts_for(values.len() as i64, most.min(values.len()) as i64)?;
    Ok(by_sums.max(by_sizes))
}

/// The quotient, rounded up.
fn parts_for<W: Wide>(amount: W, limit: W) -> Result<usize, Bug> {
    if amount == W::ZERO {
        return Ok(0);
    }
    Ok((amount - W::ONE).checked_div(&limit).or_bug()?.truncate() as usize + 1)
}
