//! Best fit decreasing: each item, largest first, goes to the fullest part that has room for it.
//!
//! That needs no search tree. A part *waits* until the items have become small enough for it, and is *ready*
//! from then on. It is then fuller than all that were ready before, so the ready parts form a stack.

use super::capacity::Capacity;
use crate::bug::Bug;
use crate::engine::{Items, Memory, Table, row};
use crate::scalar::Wide;

/// The end of a list of parts.
const END: usize = usize::MAX;

row! {
    struct Opened<W> {
        sum: W,
        size: usize,
        /// The next part that waits for the same item.
        next: usize,
    }
}

row! {
    /// Sorting these puts the fullest first, and of equally full parts the oldest.
    struct Ready<W> {
        sum: W,
        part: usize,
    }
}

/// Gives each item a part, and returns their number, or `None` if `memory` is for too few.
pub(super) fn best_fit_decreasing<W: Wide>(
    items: &mut Items<'_, W>,
    Capacity { limit, most }: Capacity<W>,
    mut memory: Memory<'_>,
) -> Result<Option<usize>, Bug> {
    let n = items.len();
    let mut first_waiting = memory.filled(n, END)?;
    let mut parts: Table<'_, Opened<W>> = memory.per_part()?;
    // It grows from the end of its table, so that its rows stay sorted.
    let mut stack = memory.per_part()?;
    let mut top = stack.len();
    let mut opened = 0;
    for place in 0..n {
        let old_top = top;
        let mut part = first_waiting.get(place)?;
        while part != END {
            let Opened { sum, next, .. } = parts.get(part)?;
            top -= 1;
            stack.set(top, Ready { sum, part })?;
            part = next;
        }
        if old_top - top > 1 {
            stack.slice(top..old_top)?.sort()?;
        }

        if let Some(fullest) = stack.find(top) {
            part = fullest.part;
            top += 1;
        } else if opened < parts.len() {
            part = opened;
            opened += 1;
            parts.set(part, Opened { sum: W::ZERO, size: 0, next: END })?;
        } else {
            return Ok(None);
        }
        items.update(place, |item| item.part = part)?;

        let mut taker = parts.get(part)?;
        taker.sum += items.column().get(place);
        taker.size += 1;
        let awaited = items.column().count_above(limit - taker.sum).max(place + 1);
        if taker.size < most && awaited < n {
            taker.next = first_waiting.get(awaited)?;
            first_waiting.set(awaited, part)?;
        }
        parts.set(part, taker)?;
    }
    Ok(Some(opened))
}
