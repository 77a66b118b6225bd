//! In-place partition around a pivot, a vector at a time.
//!
//! A batch from each end is held in registers, which opens two batches of room in the slice. Each
//! step reads from the end with less room, so both ends always have room for what it writes.
//!
//! Long slices take batches of several vectors, so that the choice of an end, which is hard to predict,
//! is made less often. Slices too large for the cache also need the prefetches, or the split waits for
//! memory.

use super::native::prefetch;
use super::vector::Vector;
use crate::bug::Bug;

/// The processor's own prefetcher loses track of long batches taken from alternate ends.
const PREFETCH_BYTES: isize = 2048;
const CACHE_LINE: usize = 64;

/// The slice is `..left` settled, `left..unread` room, `unread..unread_end` unread,
/// `unread_end..right` room, and `right..` settled.
struct Cursors<V: Vector, const BATCH: usize> {
    left: *mut V::Lane,
    unread: *mut V::Lane,
    unread_end: *mut V::Lane,
    right: *mut V::Lane,
    pivot: V,
}

impl<V: Vector, const BATCH: usize> Cursors<V, BATCH> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unread_len(&self) -> usize {
        (self.unread_end.addr() - self.unread.addr()) / size_of::<V::Lane>()
    }

    /// Takes `count` unread values, at most a batch, from the end with less room. Returns where they
    /// start, and the direction in which that end moves: 1 or −1.
    ///
    /// With two batches of room in all, the other end has at least one, so afterwards both ends
    /// have room for `count` values. At least `count` values must be unread.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn take(&mut self, count: usize) -> (*const V::Lane, isize) {
        let left_room = self.unread.addr() - self.left.addr();
        // SAFETY: the cursors stay within the unread values, of which there are enough.
        unsafe {
            if left_room <= BATCH * size_of::<V>() {
                self.unread = self.unread.add(count);
                (self.unread.sub(count), 1)
            } else {
                self.unread_end = self.unread_end.sub(count);
                (self.unread_end, -1)
            }
        }
    }

    /// Settles a vector. It needs `V`'s instruction set, and a vector's room at each end: either
    /// apart, or the very same.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn put<const TIES: bool>(&mut self, vector: V) {
        // SAFETY: the caller vouches for the instruction set and the room, and the cursors move by
        // at most a vector.
        unsafe {
            let all_lanes = u32::MAX >> (32 - V::LANES);
            let mask =
                if TIES { self.pivot.less(vector) ^ all_lanes } else { vector.less(self.pivot) };
            let count = vector.store_split(mask, self.left, self.right);
            self.left = self.left.add(count);
            self.right = self.right.sub(V::LANES - count);
        }
    }
}

/// Needs `V`'s instruction set, and a batch of readable values at `source`.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn load_batch<V: Vector, const BATCH: usize>(source: *const V::Lane) -> [V; BATCH] {
    // SAFETY: the caller vouches for the instruction set and for the `BATCH` vectors read here.
    unsafe {
        let mut batch = [V::load(source); BATCH];
        for (index, vector) in batch.iter_mut().enumerate() {
            *vector = V::load(source.add(index * V::LANES));
        }
        batch
    }
}

/// Moves the values less than `pivot`, and with `TIES` those equal to it, to the front of at least
/// eight vectors of values. Returns how many they are.
///
/// # Safety
///
/// The processor must have `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn split<V: Vector, const TIES: bool>(
    values: &mut [V::Lane],
    pivot: V::Lane,
) -> Result<usize, Bug> {
    // SAFETY: the caller vouches for the instruction set.
    unsafe {
        // The choice of end is hard to predict, so long slices make it half as often.
        if values.len() >= 64 * V::LANES {
            split_in_batches::<V, TIES, 8>(values, pivot)
        } else {
            split_in_batches::<V, TIES, 4>(values, pivot)
        }
    }
}

/// [`split`], `BATCH` vectors a step. The processor must have `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn split_in_batches<V: Vector, const TIES: bool, const BATCH: usize>(
    values: &mut [V::Lane],
    pivot: V::Lane,
) -> Result<usize, Bug> {
    let batch_len = BATCH * V::LANES;
    if values.len() < 2 * batch_len {
        return Err(Bug::here());
    }
    let core::ops::Range { start, end } = values.as_mut_ptr_range();

    // SAFETY: the caller vouches for the instruction set. The slice holds the two batches that are
    // read first. Each loop then takes only what is unread and settles as much as it took, so the
    // room stays at two batches, and `take` leaves enough of it at both ends. At last the room is
    // one gap of exactly the held vectors: its ends are apart until the final vector, when they
    // are the same.
    unsafe {
        let (unread, unread_end) = (start.add(batch_len), end.sub(batch_len));
        let held = [load_batch::<V, BATCH>(start), load_batch::<V, BATCH>(unread_end)];
        let mut at = Cursors::<V, BATCH> {
            left: start,
            unread,
            unread_end,
            right: end,
            pivot: V::splat(pivot),
        };

        while at.unread_len() >= batch_len {
            let (source, direction) = at.take(batch_len);
            for (index, &vector) in load_batch::<V, BATCH>(source).iter().enumerate() {
                // Memory serves prefetches best one at a time, and in the direction of travel.
                let offset = index * size_of::<V>();
                if offset.is_multiple_of(CACHE_LINE) {
                    let ahead = PREFETCH_BYTES + offset.cast_signed();
                    prefetch(source.wrapping_byte_offset(direction * ahead));
                }
                at.put::<TIES>(vector);
            }
        }
        while at.unread_len() >= V::LANES {
            let vector = V::load(at.take(V::LANES).0);
            at.put::<TIES>(vector);
        }
        while at.unread_len() > 0 {
            let value = at.take(1).0.read();
            let goes_left = if TIES { value <= pivot } else { value < pivot };
            at.left.write(value);
            at.right.sub(1).write(value);
            at.left = at.left.add(usize::from(goes_left));
            at.right = at.right.sub(usize::from(!goes_left));
        }
        for &vector in held.as_flattened() {
            at.put::<TIES>(vector);
        }
        Ok(at.left.offset_from_unsigned(start))
    }
}
