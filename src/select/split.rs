//! The steps that differ between kernels, and their portable forms.

use core::cell::Cell;

use super::network;
use crate::bug::Bug;
use crate::slices::Checked;

pub(super) trait Splitter<R> {
    /// The longest slice that `sort_small` takes. `split` gets at least this many items.
    fn small(&self) -> usize;

    fn is_less(&mut self, a: &R, b: &R) -> bool;

    fn sort_small(&mut self, items: &mut [R]) -> Result<(), Bug>;

    /// Moves the items less than `pivot`, and with `TIES` those equal to it, to the front.
    /// Returns how many they are.
    fn split<const TIES: bool>(&mut self, items: &mut [R], pivot: &R) -> Result<usize, Bug>;
}

/// Items of any type, in a given order. They move only by swaps, so none is ever lost.
pub(super) struct Records<F>(pub(super) F);

impl<R, F: FnMut(&R, &R) -> bool> Splitter<R> for Records<F> {
    fn small(&self) -> usize {
        network::MAX_RECORDS
    }

    #[inline]
    fn is_less(&mut self, a: &R, b: &R) -> bool {
        (self.0)(a, b)
    }

    fn sort_small(&mut self, items: &mut [R]) -> Result<(), Bug> {
        network::sort_records(items, &mut self.0)
    }

    fn split<const TIES: bool>(&mut self, items: &mut [R], pivot: &R) -> Result<usize, Bug> {
        let goes_left =
            |item: &R| if TIES { !(self.0)(pivot, item) } else { (self.0)(item, pivot) };
        by_swaps(items, goes_left)
    }
}

/// Lomuto's partition without a branch: every item swaps, and only the count depends on the test.
#[inline]
pub(super) fn by_swaps<R>(
    items: &mut [R],
    mut goes_left: impl FnMut(&R) -> bool,
) -> Result<usize, Bug> {
    let mut count = 0;
    for index in 0..items.len() {
        let left = goes_left(items.at(index)?);
        items.exchange(count, index)?;
        count += usize::from(left);
    }
    Ok(count)
}

/// Values that can be held in registers, in their own order.
pub(super) struct Values;

impl<T: Copy + PartialOrd> Splitter<T> for Values {
    fn small(&self) -> usize {
        network::MAX_VALUES
    }

    #[inline]
    fn is_less(&mut self, a: &T, b: &T) -> bool {
        a < b
    }

    fn sort_small(&mut self, values: &mut [T]) -> Result<(), Bug> {
        network::sort_values(values)
    }

    #[inline(never)]
    fn split<const TIES: bool>(&mut self, values: &mut [T], &pivot: &T) -> Result<usize, Bug> {
        let cells = Cell::from_mut(values).as_slice_of_cells();
        let mut count = 0;
        for cell in cells {
            let boundary = cells.at(count)?;
            let value = cell.replace(boundary.get());
            boundary.set(value);
            count += usize::from(if TIES { !pivot.lt(&value) } else { value < pivot });
        }
        Ok(count)
    }
}
