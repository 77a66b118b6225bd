//! Passes that look for one thing, written so that the compiler turns them into vector code.

use super::kernel::SMALL_TARGET;
use crate::error::Error;
use crate::scalar::is_nan;

/// Items to test between early exits: enough to fill a few vector registers.
const BATCH: usize = 16;

/// The index of the first item that `is_match` accepts. It may test an item twice.
#[inline]
pub(crate) fn position<R>(items: &[R], mut is_match: impl FnMut(&R) -> bool) -> Option<usize> {
    let mut clean = 0;
    if !SMALL_TARGET {
        let mut has_match =
            |batch: &&[R; BATCH]| batch.iter().fold(false, |any, x| any | is_match(x));
        clean = BATCH * items.as_chunks().0.iter().take_while(|batch| !has_match(batch)).count();
    }
    items.get(clean..)?.iter().position(is_match).map(|offset| clean + offset)
}

#[inline]
pub(crate) fn reject_nan<R, T: PartialOrd>(
    items: &[R],
    mut key: impl FnMut(&R) -> T,
) -> Result<(), Error> {
    position(items, |item| is_nan(&key(item)))
        .map_or(Ok(()), |index| Err(Error::NotANumber { index }))
}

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
        super::reverse(items);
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
