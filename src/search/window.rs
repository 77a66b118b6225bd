//! The range that every part's sum must end in to beat the best partition so far.
//!
//! It is a quick test that needs no objective, and it knows that items do not divide: it limits how
//! many more items each part can take, and those counts have to add up.

use core::ops::Range;

use super::branch::need_and_room;
use super::judge::{Judge, price};
use crate::bug::{Bug, OrBug};
use crate::engine::{Budget, Count, Loads, Runs, Stop, Sum, Table};
use crate::scalar::clamp;
use crate::share::even_shares;

#[derive(Clone, Copy)]
pub(super) struct Window {
    pub(super) lowest: i128,
    pub(super) highest: i128,
}

impl Window {
    /// Narrows the window to the sums that could win even if all other parts shared the rest evenly.
    /// The floor must be better than the best so far, and so there are two parts or more.
    pub(super) fn narrow(
        self,
        total: i128,
        sums: &mut Table<'_, Sum>,
        judge: &mut dyn Judge,
        budget: &mut Budget,
    ) -> Result<Window, Stop> {
        let mean = total.checked_div(sums.len() as i128).or_bug()?;
        // Probes gallop out from the mean, so the objective never sees sums far worse than the best.
        let mut last_that_could_win = |mut edge: i128| {
            let (mut inside, mut step) = (mean, 1);
            while inside != edge {
                let outward = (edge - inside).signum();
                step = (inside.abs_diff(edge).div_ceil(2)).min(2 * step);
                let probe = inside + outward * step.cast_signed();
                if Self::could_win_with(probe, total, sums, judge, budget)? {
                    inside = probe;
                } else {
                    edge = probe - outward;
                }
            }
            Ok::<_, Stop>(inside)
        };
        Ok(Window {
            lowest: last_that_could_win(self.lowest)?,
            highest: last_that_could_win(self.highest)?,
        })
    }

    fn could_win_with(
        sum: i128,
        total: i128,
        sums: &mut Table<'_, Sum>,
        judge: &mut dyn Judge,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        budget.spend(sums.len(), price(sums.len()))?;
        let unlimited = core::iter::repeat_n((i128::MIN, i128::MAX), sums.len() - 1);
        let even = even_shares(total - sum, sums.len() - 1, unlimited)?;
        sums.fill([sum].into_iter().chain(even).map(|sum| Sum { sum }));
        Ok(judge.is_better(sums.column())?)
    }

    /// Writes how many of the unplaced items each part can take and still end in
    /// the window. Returns whether those counts can add up.
    pub(super) fn count_within(
        self,
        runs: Runs<'_>,
        unplaced: Range<usize>,
        positives: usize,
        loads: &Loads<'_>,
        counts: &mut Table<'_, Count>,
    ) -> Result<bool, Bug> {
        let Range { start, end } = unplaced;
        let (left, turn) = (end - start, clamp(positives, start, end));
        let (mut fewest, mut most) = (0, 0usize);
        for (part, (load, pair)) in loads.with_limits().enumerate() {
            let (need, room) = need_and_room(load, pair, left);
            let reaches_lowest = |k| Ok(load.sum + runs.sum(start..start + k) >= self.lowest);
            let Some(allowed) = holds_around(turn - start, (need, room), reaches_lowest)? else {
                return Ok(false);
            };
            let stays_below = |k| Ok(load.sum + runs.sum(end - k..end) <= self.highest);
            let Some(allowed) = holds_around(end - turn, allowed, stays_below)? else {
                return Ok(false);
            };
            counts.set(part, Count { least: 0, fewest: allowed.0, most: allowed.1 })?;
            (fewest, most) = (fewest + allowed.0, most.saturating_add(allowed.1));
            if fewest > left {
                return Ok(false);
            }
        }
        Ok(left <= most)
    }
}

/// The counts in `first..=last` that pass a test which gets no easier away from `easiest`.
#[inline]
fn holds_around(
    easiest: usize,
    (first, last): (usize, usize),
    holds: impl Fn(usize) -> Result<bool, Bug>,
) -> Result<Option<(usize, usize)>, Bug> {
    let easiest = clamp(easiest, first, last);
    if !holds(easiest)? {
        return Ok(None);
    }
    let furthest = |mut passes: usize, mut edge: usize| {
        while passes != edge {
            let distance = passes.abs_diff(edge).div_ceil(2);
            let (count, before) = if passes < edge {
                (passes + distance, passes + distance - 1)
            } else {
                (passes - distance, passes - distance + 1)
            };
            (passes, edge) = if holds(count)? { (count, edge) } else { (passes, before) };
        }
        Ok(passes)
    };
    Ok(Some((furthest(easiest, first)?, furthest(easiest, last)?)))
}
