//! A bitonic sorting network that keeps a short slice in registers.

use super::vector::{Lane, Vector};
use crate::bug::Bug;

/// AVX2 has sixteen registers, and the network needs some to work in.
pub(super) const MAX_VECTORS: usize = 8;

/// Sorts up to `MAX_VECTORS` vectors' worth of values.
///
/// # Safety
///
/// The processor must have `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) unsafe fn sort_small<V: Vector>(values: &mut [V::Lane]) -> Result<(), Bug> {
    // SAFETY: the caller vouches for the instruction set.
    unsafe {
        match values.len().div_ceil(V::LANES) {
            0 => {}
            1 => sort::<V, 1>(values),
            2 => sort::<V, 2>(values),
            3..=4 => sort::<V, 4>(values),
            5..=MAX_VECTORS => sort::<V, MAX_VECTORS>(values),
            _ => return Err(Bug::here()),
        }
    }
    Ok(())
}

/// Sorts the values in `N` vectors. The processor must have `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn sort<V: Vector, const N: usize>(values: &mut [V::Lane]) {
    let len = values.len();
    // SAFETY: the caller vouches for the instruction set, and all memory access is by slices.
    unsafe {
        let mut vectors = [V::splat(V::Lane::GREATEST); N];
        for (index, vector) in vectors.iter_mut().enumerate() {
            *vector = V::load_padded(values.split_at(len.min(index * V::LANES)).1);
        }
        merge::<V, N, 2>(&mut vectors);
        merge::<V, N, 4>(&mut vectors);
        merge::<V, N, 8>(&mut vectors);
        merge::<V, N, 16>(&mut vectors);
        merge::<V, N, 32>(&mut vectors);
        merge::<V, N, 64>(&mut vectors);
        merge::<V, N, 128>(&mut vectors);
        merge::<V, N, 256>(&mut vectors);
        for (index, vector) in vectors.iter().enumerate() {
            vector.store_clipped(values.split_at_mut(len.min(index * V::LANES)).1);
        }
    }
}

/// Merges sorted runs in pairs, into runs of `RUN` values. It is spelled out, as is its caller, so
/// that every shuffle is a constant. The processor must have `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn merge<V: Vector, const N: usize, const RUN: usize>(vectors: &mut [V; N]) {
    if RUN > N * V::LANES {
        return;
    }
    // SAFETY: the caller vouches for the instruction set.
    unsafe {
        order_pairs(vectors, RUN - 1);
        order_pairs(vectors, RUN / 4);
        order_pairs(vectors, RUN / 8);
        order_pairs(vectors, RUN / 16);
        order_pairs(vectors, RUN / 32);
        order_pairs(vectors, RUN / 64);
        order_pairs(vectors, RUN / 128);
        order_pairs(vectors, RUN / 256);
    }
}

/// Puts each value `i` in order with value `i ^ flip`. The processor must have `V`'s instruction set.
#[cfg_attr(not(debug_assertions), inline(always))]
unsafe fn order_pairs<V: Vector, const N: usize>(vectors: &mut [V; N], flip: usize) {
    let Some(top_bit) = flip.checked_ilog2() else { return };
    let (vector_flip, lane_flip) = (flip / V::LANES, flip % V::LANES);
    // SAFETY: the caller vouches for the instruction set.
    unsafe {
        if vector_flip == 0 {
            for vector in vectors {
                let partner = vector.flip_lanes(lane_flip);
                *vector = vector.min(partner).blend(vector.max(partner), 1 << top_bit);
            }
            return;
        }
        for index in 0..N {
            if index < index ^ vector_flip
                && let Ok([low, high]) = vectors.get_disjoint_mut([index, index ^ vector_flip])
            {
                // The high half stays mirrored, which leaves it bitonic.
                let partner = high.flip_lanes(lane_flip);
                (*low, *high) = (low.min(partner), partner.max(*low));
            }
        }
    }
}
