//! Sorting scratch by descending value.

use super::workspace::Scratch;
use crate::bug::{Bug, OrBug};
use crate::scalar::Real;
use crate::slices::Checked;
use crate::sort::sort_by;
use crate::target::SMALL_TARGET;

/// Below this many items, clearing the counts costs more than a radix sort saves.
const MIN_RADIX: usize = 256;

pub(crate) fn sort_descending(entries: &mut [Scratch]) -> Result<(), Bug> {
    sort_by(entries, |a, b| (b.value, a.index, a.part) < (a.value, b.index, b.part))
}

/// The same with a buffer at least as long. It overwrites each item's `part`.
///
/// Entries are wide, so moving them is most of the cost. A radix sort on the values rounded to `f32`
/// moves each only four times, and leaves just the ties to compare.
pub(super) fn sort_items(items: &mut [Scratch], buffer: &mut [Scratch]) -> Result<(), Bug> {
    if SMALL_TARGET || usize::BITS < 32 || items.len() < MIN_RADIX {
        return sort_descending(items);
    }
    for item in items.iter_mut() {
        item.part = (i64::from(i32::MAX) - (item.value as f32).rank()) as usize;
    }
    let buffer = buffer.get_mut(..items.len()).or_bug()?;
    for shift in [0, 16] {
        scatter(items, buffer, shift)?;
        scatter(buffer, items, shift + 8)?;
    }
    let mut rest = items;
    while let Some(&Scratch { part: key, .. }) = rest.first() {
        let len = rest.iter().take_while(|item| item.part == key).count();
        let ties = rest.split_off_mut(..len).or_bug()?;
        if len > 1 {
            sort_descending(ties)?;
        }
    }
    Ok(())
}

/// A stable counting sort on one byte of `part`.
fn scatter(source: &[Scratch], target: &mut [Scratch], shift: u32) -> Result<(), Bug> {
    let byte = |entry: &Scratch| (entry.part >> shift) & 0xFF;
    let mut places = [0; 256];
    for entry in source {
        *places.at_mut(byte(entry))? += 1;
    }
    places.iter_mut().fold(0, |start, count| start + core::mem::replace(count, start));
    for entry in source {
        let place = places.at_mut(byte(entry))?;
        *target.at_mut(*place)? = *entry;
        *place += 1;
    }
    Ok(())
}
