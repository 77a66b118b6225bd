//! A part's *reach*: the least and the greatest sum that it can end with.

use super::runs::Runs;
use super::scratch::Table;
use super::sizes::{Capacity, Sizes};
use super::window::Window;
use crate::bug::Bug;
use crate::scalar::Wide;

/// The items that are still to be placed, and the parts that are open to them.
pub(crate) struct Reach<'a, W> {
    pub(crate) unplaced: Runs<'a, W>,
    /// How many of the items are above zero.
    pub(crate) positives: usize,
    pub(crate) capacity: Capacity,
}

impl<W: Wide> Reach<'_, W> {
    /// The reach of one of the open parts, which holds `sum` so far.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn of(&self, sum: W, sizes: Sizes) -> Window<W> {
        let n = self.unplaced.len();
        let sizes = self.capacity.without(sizes).leaves(sizes, n);
        Window {
            lowest: sum + self.unplaced.tail(n - sizes.nearest(n - self.positives)),
            highest: sum + self.unplaced.sum(0..sizes.nearest(self.positives)),
        }
    }
}

/// Writes to row `l − 1` of `tops` a lower bound on the `l` largest sums together, given each part's reach.
///
/// They hold at least the `l` highest low ends. They also hold what the other parts cannot: the total less
/// the lowest high ends. `highest` is room for those.
#[inline(never)]
pub(crate) fn bound_by_reach<W: Wide>(
    reach: &dyn Fn(usize) -> Window<W>,
    total: W,
    tops: &mut Table<'_, W>,
    highest: &mut Table<'_, W>,
) -> Result<(), Bug> {
    for part in 0..tops.len() {
        let window = reach(part);
        tops.set(part, window.lowest)?;
        highest.set(part, window.highest)?;
    }
    tops.sort()?;
    highest.sort()?;

    // The largest sums hold no less than their even shares, and those lie between zero and the total. Raising
    // each bound to that keeps it true, and keeps the additions from overflowing.
    let trivial = total.at_most(W::ZERO);
    let mut top = W::ZERO;
    tops.update_all(|row| {
        top += row.at_least(trivial - top);
        *row = top;
    });
    let mut top = total;
    for row in (0..tops.len()).rev() {
        tops.update(row, |row| *row = row.at_least(top))?;
        top -= highest.get(row)?.at_most(top - trivial);
    }
    Ok(())
}
