//! Input that is in order already, found by a pass that the compiler turns into vector code.
//!
//! Sorted values are common, as when a caller solves again with other bounds, and they need no split at
//! all.

use crate::slices::{BATCH, reverse};

/// Whether the items ascend already, or descended and now ascend. With `<=` as `in_order`, `true`
/// also proves that none is NaN.
#[inline]
pub(super) fn settle_if_monotone<R>(
    items: &mut [R],
    mut in_order: impl FnMut(&R, &R) -> bool,
) -> bool {
    let [first, .., last] = &*items else { return false };
    if in_order(first, last) {
        return all_steps(items, in_order);
    }
    let descends = all_steps(items, |a, b| in_order(b, a));
    if descends {
        reverse(items);
    }
    descends
}

/// Whether `is_fine` holds for each item and the one after it.
#[inline]
fn all_steps<R>(items: &[R], mut is_fine: impl FnMut(&R, &R) -> bool) -> bool {
    let mut all_in = |items: &[R]| {
        let steps = items.iter().zip(items.get(1..).unwrap_or(&[]));
        steps.fold(true, |all, (a, b)| all & is_fine(a, b))
    };
    let Some(last_batch) = items.last_chunk::<{ BATCH + 1 }>() else { return all_in(items) };
    let mut rest = items;
    while let Some(batch) = rest.first_chunk::<{ BATCH + 1 }>() {
        if !all_in(batch) {
            return false;
        }
        rest = rest.get(BATCH..).unwrap_or(&[]);
    }
    all_in(last_batch)
}
