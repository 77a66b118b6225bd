//! Counting sort for 8-bit integers: tally the 256 possible values, then write each as one run.
//! Long slices of bytes need it: they are nearly all ties, which splitting would move again and again.
//!
//! That is one pass to read and one to write, however many cuts there are. It needs no vector
//! instructions, but 4 KiB of stack, which only the processors with a vector kernel can spare.

use core::any::TypeId;
use core::slice;

use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

/// Below this many values, going through 256 tallies costs more than splitting.
const MIN_LEN: usize = 512;

/// Neighbouring values go to different tables, so that equal ones do not wait for each other.
const TABLES: usize = 4;

/// Sorts the values if they are 8-bit integers, and many enough. Returns whether it did.
#[inline]
pub(super) fn sort_if_bytes<T: 'static>(values: &mut [T]) -> Result<bool, Bug> {
    let least = match TypeId::of::<T>() {
        id if id == TypeId::of::<u8>() => u8::MIN,
        id if id == TypeId::of::<i8>() => i8::MIN.cast_unsigned(),
        _ => return Ok(false),
    };
    // A tally has 32 bits.
    if !(MIN_LEN..=u32::MAX as usize).contains(&values.len()) {
        return Ok(false);
    }
    // SAFETY: `T` is `u8` or `i8`, which have one layout and no invalid values.
    let bytes = unsafe { slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len()) };
    sort(bytes, least).map(|()| true)
}

/// Sorts in the order that starts at `least` and wraps around.
fn sort(mut bytes: &mut [u8], least: u8) -> Result<(), Bug> {
    let mut tables = [[0u32; 256]; TABLES];
    let mut tally = |batch: &[u8]| {
        for (table, &byte) in tables.iter_mut().zip(batch) {
            *table.at_mut(byte.into())? += 1;
        }
        Ok(())
    };
    let (batches, rest) = bytes.as_chunks::<TABLES>();
    batches.iter().try_for_each(|batch| tally(batch))?;
    tally(rest)?;

    let [counts, others @ ..] = &mut tables;
    for table in others {
        counts.iter_mut().zip(table).for_each(|(count, more)| *count += *more);
    }
    for step in 0..counts.len() {
        let byte = least.wrapping_add(step as u8);
        let count = *counts.at(byte.into())? as usize;
        bytes.split_off_mut(..count).or_bug()?.fill(byte);
    }
    Ok(())
}
