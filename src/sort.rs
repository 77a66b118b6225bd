//! Sorting without panic code, which `core`'s sorts would link in.
//!
//! The order of items that compare equal depends on the target. A caller whose answer could show
//! that order must break every tie.

use crate::bug::Bug;
use crate::target::SMALL_TARGET;
use crate::{heap, select};

/// Sorts values that are free of NaN.
pub(crate) fn sort<T: Copy + PartialOrd + 'static>(values: &mut [T]) -> Result<(), Bug> {
    if SMALL_TARGET { heap::sort(values, &mut T::lt) } else { select::cut_everywhere(values) }
}

/// Sorts records.
pub(crate) fn sort_by<R: Copy>(
    items: &mut [R],
    mut is_less: impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    if SMALL_TARGET {
        return heap::sort(items, &mut is_less);
    }
    select::cut_everywhere_by(items, is_less)
}
