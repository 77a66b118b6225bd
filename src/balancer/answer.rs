//! Writes a solver's answer into the caller's buffers. The sums are exact, and rounded once if they are floats.

use crate::engine::{Column, Grid, Items, Memory, Originals, row};
use crate::error::Error;
use crate::scalar::{ExactSum, Scalar, SumOf, WideOf};
use crate::slices::Checked;

pub(super) struct Answer<'a, T: Scalar> {
    /// Each with its part.
    pub(super) items: &'a Items<'a, WideOf<T>>,
    /// Each part's sum on the grid.
    pub(super) points: Column<'a, WideOf<T>>,
    pub(super) grid: Grid<WideOf<T>>,
    pub(super) originals: Option<Originals<'a>>,
    pub(super) loads: Option<&'a [T]>,
}

impl<T: Scalar> Answer<'_, T> {
    /// The labels come last, so that an error leaves them as they were.
    pub(super) fn write(
        self,
        labels: &mut [usize],
        sums: &mut [T],
        memory: Memory<'_>,
    ) -> Result<(), Error> {
        match self.originals.filter(|_| !self.grid.is_exact()) {
            Some(originals) => {
                sums_from_originals(self.items, &originals, self.loads, sums, memory)?
            }
            None => sums_from_grid(self.points, &self.grid, sums)?,
        }
        for item in self.items.iter() {
            *labels.at_mut(item.origin)? = item.part;
        }
        Ok(())
    }
}

fn sums_from_grid<T: Scalar>(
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
fn sums_from_originals<T: Scalar>(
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
