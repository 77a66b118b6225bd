//! The *window*: the range in which every part's sum must end, for a partition to beat the bar.

use super::bar::Bar;
use super::forecast::Forecast;
use crate::bug::Bug;
use crate::engine::{
    Budget, Floor, Items, Loads, Memory, Reach, Runs, Sign, Stop, Unplaced, divide,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Window {
    pub(super) lowest: i128,
    pub(super) highest: i128,
}

impl Window {
    /// Every sum that some part can reach. No item is placed yet.
    pub(super) fn of_reach(
        items: &Items<'_>,
        runs: Runs<'_>,
        loads: &Loads<'_>,
        mut memory: Memory<'_>,
    ) -> Result<Self, Bug> {
        let mut reach = Reach::new(loads, items.len(), &mut memory)?;
        let widen = |window: Self, (low, high)| Self {
            lowest: window.lowest.min(low),
            highest: window.highest.max(high),
        };
        Ok(reach
            .find(Unplaced::all(items, runs))?
            .fold(Self { lowest: i128::MAX, highest: i128::MIN }, widen))
    }

    #[inline]
    pub(super) fn contains(self, sum: i128) -> bool {
        (self.lowest <= sum) & (sum <= self.highest)
    }

    pub(super) fn is_empty(self) -> bool {
        self.lowest > self.highest
    }

    pub(super) fn width(self) -> u128 {
        self.highest.abs_diff(self.lowest)
    }

    pub(super) fn within(self, other: Self) -> Self {
        Self { lowest: self.lowest.max(other.lowest), highest: self.highest.min(other.highest) }
    }

    /// What is left for one of `parts` parts with this total, when the others are in the window too.
    pub(super) fn sharing(self, total: i128, parts: usize) -> Self {
        let left = |each: i128| {
            each.checked_mul(parts as i128 - 1).and_then(|others| total.checked_sub(others))
        };
        self.within(Self {
            lowest: left(self.highest).unwrap_or(i128::MIN),
            highest: left(self.lowest).unwrap_or(i128::MAX),
        })
    }

    /// Narrows the window to the sums that could win if all other parts shared the rest evenly. The floor
    /// must beat the bar, and no part may be filled yet.
    pub(super) fn narrow(
        self,
        floor: &Floor<'_>,
        forecast: &mut Forecast<'_>,
        bar: &mut Bar<'_>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (total, parts) = forecast.open();
        let (least, greatest) = floor.extremes();
        let Self { mut lowest, mut highest } = self.sharing(total, parts);
        let (side, mean) = (bar.side(), divide(total, parts).0);
        let mut could_win = |sum| match side {
            Some(_) => forecast.could_win_alone(sum, bar, budget),
            None => forecast.could_win_with((1, sum), bar, budget),
        };
        // The floor beats the bar, and so do sums that are more equal still.
        if side != Some(Sign::Positive) {
            lowest = last_that_passes(least.min(mean), lowest, &mut could_win)?;
        }
        if side != Some(Sign::Negative) {
            highest = last_that_passes(greatest.max(mean), highest, &mut could_win)?;
        }
        Ok(Self { lowest, highest })
    }
}

/// The furthest sum from `inside`, up to `edge`, that passes a test which gets no easier on the way. It
/// gallops outwards, so that the objective never sees sums far worse than the best.
fn last_that_passes(
    mut inside: i128,
    mut edge: i128,
    passes: &mut dyn FnMut(i128) -> Result<bool, Stop>,
) -> Result<i128, Stop> {
    let mut step = 1;
    while inside != edge {
        let outward = (edge - inside).signum();
        step = inside.abs_diff(edge).div_ceil(2).min(2 * step);
        let probe = inside + outward * step.cast_signed();
        if passes(probe)? {
            inside = probe;
        } else {
            edge = probe - outward;
        }
    }
    Ok(inside)
}
