//! The caller's items as the solvers see them: sorted on the way in, and grouped on the way out.

use super::scratch::{Table, row};
use super::workspace::Memory;
use crate::bug::Bug;
use crate::part::{Part, lay_out_sizes};
use crate::scalar::Real;
use crate::slices::Checked;
use crate::target::SMALL_TARGET;

/// Below this many items, clearing the counts costs more than a radix sort saves.
const MIN_RADIX: usize = 256;

row! {
    pub(crate) struct Item {
        value: i128,
        /// Its index in the caller's input.
        origin: usize,
        part: usize,
    }
}

/// An item's index in this table is its *place*.
pub(crate) type Items<'a> = Table<'a, Item>;

row! {
    struct Keyed {
        value: i128,
        origin: usize,
        /// The value rounded to `f32`, as 32 bits that ascend as the value descends.
        key: usize,
    }
}

row! {
    /// Row `i` tells of both the caller's slot `i` and the item that was first there.
    struct Whereabouts {
        _unused: i128,
        occupant: usize,
        slot: usize,
    }
}

impl Items<'_> {
    /// Sorts by descending value, and equal values by origin. The items' parts are lost.
    ///
    /// Entries are wide, so moving them is most of the cost. A radix sort on the values rounded to
    /// `f32` moves each only four times, and leaves just the ties to compare.
    pub(super) fn sort_by_value(&mut self, mut memory: Memory<'_>) -> Result<(), Bug> {
        let n = self.len();
        if SMALL_TARGET || usize::BITS < 32 || n < MIN_RADIX {
            return self.sort();
        }
        let mut items = self.convert(|Item { value, origin, .. }| Keyed {
            value,
            origin,
            key: (i64::from(i32::MAX) - (value as f32).rank()) as usize,
        });
        let mut buffer = memory.per_item(n)?;
        for shift in [0, 16] {
            scatter(&items, &mut buffer, shift)?;
            scatter(&buffer, &mut items, shift + 8)?;
        }
        let mut start = 0;
        for end in 1..=n {
            if end == n || items.get(end)?.key != items.get(start)?.key {
                if end - start > 1 {
                    items.slice(start..end)?.sort()?;
                }
                start = end;
            }
        }
        Ok(())
    }

    /// Puts the origins in the order of their parts, and writes each part's range. Only the origins
    /// have a meaning afterwards.
    pub(crate) fn group(&mut self, parts: &mut [Part], mut memory: Memory<'_>) -> Result<(), Bug> {
        parts.fill(Part::EMPTY);
        for item in self.iter() {
            parts.at_mut(item.part)?.end += 1;
        }
        lay_out_sizes(parts);
        parts.iter_mut().for_each(|part| part.end = part.start);
        let mut grouped = memory.per_item(self.len())?;
        for item in self.iter() {
            let part = parts.at_mut(item.part)?;
            grouped.set(part.end, item)?;
            part.end += 1;
        }
        self.fill(grouped.iter());
        Ok(())
    }

    /// Puts the caller's items in the order of the origins.
    ///
    /// Following the permutation's cycles would wait for each cache miss in turn, so it tracks both
    /// the item in each slot and the slot of each item.
    pub(crate) fn reorder<R>(&self, items: &mut [R], mut memory: Memory<'_>) -> Result<(), Bug> {
        let mut moved = memory.per_item(items.len())?;
        moved.fill((0..items.len()).map(|slot| Whereabouts { _unused: 0, occupant: slot, slot }));
        for (slot, wanted) in self.iter().enumerate() {
            let (source, displaced) = (moved.get(wanted.origin)?.slot, moved.get(slot)?.occupant);
            items.exchange(slot, source)?;
            moved.update(source, |row| row.occupant = displaced)?;
            moved.update(displaced, |row| row.slot = source)?;
        }
        Ok(())
    }
}

/// A stable counting sort on one byte of the key.
fn scatter(
    source: &Table<'_, Keyed>,
    target: &mut Table<'_, Keyed>,
    shift: u32,
) -> Result<(), Bug> {
    let byte = |item: Keyed| (item.key >> shift) & 0xFF;
    let mut places = [0; 256];
    for item in source.iter() {
        *places.at_mut(byte(item))? += 1;
    }
    places.iter_mut().fold(0, |start, count| start + core::mem::replace(count, start));
    for item in source.iter() {
        let place = places.at_mut(byte(item))?;
        target.set(*place, item)?;
        *place += 1;
    }
    Ok(())
}
