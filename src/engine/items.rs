//! The caller's items as the solvers see them: sorted on the way in, and grouped on the way out.

use super::scratch::{Table, row};
use super::window::Window;
use super::workspace::Memory;
use crate::bug::Bug;
use crate::scalar::Wide;
use crate::slices::Checked;
use crate::target::SMALL_TARGET;

/// Below this many items, clearing the counts costs more than a radix sort saves.
const MIN_RADIX: usize = 256;

row! {
    pub(crate) struct Item<W> {
        value: W,
        /// Its index in the caller's input.
        origin: usize,
        part: usize,
    }
}

/// An item's index in this table is its *place*.
pub(crate) type Items<'a, W> = Table<'a, Item<W>>;

row! {
    struct Keyed<W> {
        value: W,
        origin: usize,
        /// The highest 32 bits of its distance from the largest value.
        key: usize,
    }
}

impl<W: Wide> Items<'_, W> {
    /// Sorts by descending value, and equal values by origin. The items' parts are lost.
    ///
    /// From some thousand items on, moving the wide entries is most of a quick call's time. A radix sort on a 32-bit
    /// key moves each at most four times. The items must be in the order of their origins.
    pub(crate) fn sort_by_value(&mut self, mut memory: Memory<'_>) -> Result<(), Bug> {
        let n = self.len();
        if SMALL_TARGET || usize::BITS < 32 || n < MIN_RADIX {
            return self.sort();
        }
        let Window { lowest, highest } = Window::around(self.column().iter());
        // A span that overflows has all the digits there are.
        let digits = highest.wrapping_sub(&lowest).digits();
        let dropped = digits.saturating_sub(u32::BITS);
        let key = |value| highest.wrapping_sub(&value).unsigned_shr(dropped).truncate() as usize;
        let mut items =
            self.convert(|Item { value, origin, .. }| Keyed { value, origin, key: key(value) });
        let mut buffer = memory.per_item(n)?;
        let mut counts = [[0; 256]; 4];
        for item in items.iter() {
            for (counts, byte) in counts.iter_mut().zip((item.key as u32).to_le_bytes()) {
                *counts.at_mut(byte.into())? += 1;
            }
        }
        for shift in [0, 16].into_iter().filter(|shift| digits > *shift) {
            scatter(&items, &mut buffer, shift, &mut counts)?;
            scatter(&buffer, &mut items, shift + 8, &mut counts)?;
        }
        if dropped == 0 {
            return Ok(());
        }
        // Values that differ only in the dropped digits are not in order yet.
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
}

/// A stable counting sort on one byte of the key.
fn scatter<W: Wide>(
    source: &Table<'_, Keyed<W>>,
    target: &mut Table<'_, Keyed<W>>,
    shift: u32,
    counts: &mut [[usize; 256]],
) -> Result<(), Bug> {
    let byte = |item: Keyed<W>| (item.key >> shift) & 0xFF;
    let places = counts.at_mut(shift as usize / 8)?;
    places.iter_mut().fold(0, |start, count| start + core::mem::replace(count, start));
    for item in source.iter() {
        let place = places.at_mut(byte(item))?;
        target.set(*place, item)?;
        *place += 1;
    }
    Ok(())
}
