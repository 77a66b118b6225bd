//! A grid on which a sum that is within a limit is so in the caller's numbers too.

use super::{Grid, Numbers, divide_out_step};
use crate::engine::{Items, Originals, Table};
use crate::error::Error;
use crate::scalar::{Scalar, Wide};

impl<W: Wide> Grid<W> {
    /// Replaces packed numbers of at least zero with points at or above them. Floats need their `originals`.
    pub(in crate::engine) fn fit_upward<S: Scalar>(
        items: &mut Items<'_, W>,
        originals: Option<&Originals<'_>>,
    ) -> Result<Self, Error> {
        let all = &mut Numbers { items, loads: Table::new(&mut []) };
        let grid = Self::unscaled::<S>(all)?;
        if let Some(originals) = originals.filter(|_| !grid.is_exact) {
            all.items.update_all(|item| {
                let is_below = grid.number(item.value).ok() < Some(originals.get::<S>(item.origin));
                item.value += W::from_count(is_below.into());
            });
        }
        Ok(Self { step: divide_out_step(all), ..grid })
    }
}
