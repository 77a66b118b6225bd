//! The parts' sums as the caller's numbers: exact, and rounded once if they are floats.

use crate::engine::{Column, Grid, Items, Memory, Originals, row};
use crate::error::Error;
use crate::scalar::{ExactSum, Scalar, SumOf, WideOf};

pub(super) fn from_grid<T: Scalar>(
    points: Column<'_, WideOf<T>>,
    grid: &Grid<WideOf<T>>,
    sums: &mut [T],
) -> Result<(), Error> {
    for (index, (sum, point)) in sums.iter_mut().zip(points.iter()).enumerate() {
        *sum = grid.number(point).map_err(|_| Error::Overflow { index: Some(index) })?;
    }
    Ok(())
}

row! {
    /// Sorting these puts each part's items together.
    struct Member {
        /// Negated, since keys descend.
        part: i128,
        origin: usize,
    }
}

/// For floats that lost digits on the grid.
pub(super) fn from_originals<T: Scalar>(
    items: &Items<'_, WideOf<T>>,
    originals: &Originals<'_>,
    loads: Option<&[T]>,
    sums: &mut [T],
    mut memory: Memory<'_>,
) -> Result<(), Error> {
    let mut members = memory.per_item(items.len())?;
    members
        .fill(items.iter().map(|item| Member { part: -(item.part as i128), origin: item.origin }));
    members.sort()?;
    let mut members = members.iter().peekable();
    for (part, sum) in sums.iter_mut().enumerate() {
        let mut total = SumOf::<T>::of(loads.and_then(|loads| loads.get(part)).copied());
        while let Some(member) = members.next_if(|member| -member.part == part as i128) {
            total.add(originals.get(member.origin));
        }
        *sum = total.value().ok_or(Error::Overflow { index: Some(part) })?;
    }
    Ok(())
}
