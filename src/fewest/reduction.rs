//! Setting aside parts that some optimal answer has (after Martello and Toth). docs/theory.md has the proof.
//!
//! A *large* item, above half the limit, may as well take the largest item that fits beside it, if that fills
//! its part or if no two would fit. With two or three items a part, this often leaves a small problem with a
//! tighter lower bound. It also keeps a try from undoing these pairs for the sake of equal sums.

use super::capacity::Capacity;
use crate::bug::Bug;
use crate::engine::{Items, Memory, Table};
use crate::scalar::Wide;

/// What is set aside.
#[derive(Clone, Copy, Default)]
pub(super) struct Aside {
    pub(super) parts: usize,
    pub(super) items: usize,
}

/// Moves the items that it sets aside to the end, and gives them the first parts. The others still descend.
pub(super) fn set_aside<W: Wide>(
    items: &mut Items<'_, W>,
    Capacity { limit, most }: Capacity<W>,
    mut memory: Memory<'_>,
) -> Result<Aside, Bug> {
    let n = items.len();
    let large = items.column().count_above(limit >> 1);
    // Then one item can be traded for several, and zeros fit anywhere.
    let takes_any_size = most >= n;
    let end = if takes_any_size { items.column().count_above(W::ZERO) } else { n };
    // The places of the free items that fit beside the large one in hand, smallest first.
    let mut fitting: Table<'_, usize> = memory.per_item(end - large)?;
    let mut len = 0;
    let mut smallest_first = (large..end).rev().peekable();
    let mut aside = Aside::default();
    for place in 0..large {
        let values = items.column();
        let room = limit - values.get(place);
        while let Some(small) = smallest_first.next_if(|&small| values.get(small) <= room) {
            fitting.set(len, small)?;
            len += 1;
        }
        let value = |row| fitting.get(row).map(|small| values.get(small));
        let takes_two = len > 1 && most > 2 && value(0)? + value(1)? <= room;
        if takes_two && !(takes_any_size && value(len - 1)? == room) {
            continue;
        }
        mark(items, place, aside.parts, &mut aside)?;
        if len > 0 && most > 1 {
            len -= 1;
            mark(items, fitting.get(len)?, aside.parts, &mut aside)?;
        }
        aside.parts += 1;
    }
    if aside.parts > 0 {
        (end..n).try_for_each(|zero| mark(items, zero, 0, &mut aside))?;
        items.sort()?;
        items.slice(n - aside.items..n)?.update_all(|item| item.value = !item.value);
    }
    Ok(aside)
}

/// Sets an item aside in a part. Flipping its bits makes it negative, so that it sorts last.
fn mark<W: Wide>(
    items: &mut Items<'_, W>,
    place: usize,
    part: usize,
    aside: &mut Aside,
) -> Result<(), Bug> {
    aside.items += 1;
    items.update(place, |item| {
        item.value = !item.value;
        item.part = part;
    })
}
