//! The range that every part's sum must end in to beat the best partition so far.
//!
//! It is a quick test that needs no objective, and it knows that items do not divide: it limits how
//! many more items each part can take, and those counts have to add up.

use core::ops::Range;

use super::judge::{Judge, price};
use crate::balance::{Problem, Stop, Sums};
use crate::bug::{Bug, OrBug};
use crate::scalar::clamp;
use crate::share::even_shares;

#[derive(Clone, Copy)]
pub(super) struct Window {
    pub(super) lowest: i128,
    pub(super) highest: i128,
}

impl Problem<'_> {
    /// Narrows the window to the sums that could win even if all other parts shared the rest evenly.
    /// The floor must be better than the best so far, and so there are two parts or more.
    pub(super) fn narrow(&mut self, window: Window, judge: &mut dyn Judge) -> Result<Window, Stop> {
        let total = Sums(self.pool).of(0..self.items.len())?;
        let mean = total.checked_div(self.parts() as i128).or_bug()?;
        // Probes gallop out from the mean, so the objective never sees sums far worse than the best.
        let mut last_that_could_win = |mut edge: i128| {
            let (mut inside, mut step) = (mean, 1);
            while inside != edge {
                let outward = (edge - inside).signum();
                step = (inside.abs_diff(edge).div_ceil(2)).min(2 * step);
                let probe = inside + outward * step.cast_signed();
                if self.could_win_with(probe, total, judge)? {
                    inside = probe;
                } else {
                    edge = probe - outward;
                }
            }
            Ok::<_, Stop>(inside)
        };
        Ok(Window {
            lowest: last_that_could_win(window.lowest)?,
            highest: last_that_could_win(window.highest)?,
        })
    }

    fn could_win_with(
        &mut self,
        sum: i128,
        total: i128,
        judge: &mut dyn Judge,
    ) -> Result<bool, Stop> {
        self.budget.spend(self.parts(), price(self.parts()))?;
        let [.., sums] = &mut self.tables;
        let (first, others) = sums.split_first_mut().or_bug()?;
        let unlimited = core::iter::repeat_n((i128::MIN, i128::MAX), others.len());
        let even = even_shares(total - sum, others.len(), unlimited)?;
        first.value = sum;
        others.iter_mut().zip(even).for_each(|(other, share)| other.value = share);
        Ok(judge.is_better(sums)?)
    }

    /// Writes to the third table how many of the unplaced items each part can take and still end in
    /// the window. Returns whether those counts can add up.
    pub(super) fn count_within(
        &mut self,
        window: Window,
        unplaced: Range<usize>,
        positives: usize,
    ) -> Result<bool, Bug> {
        let Range { start, end } = unplaced;
        let (sums, left, turn) = (Sums(self.pool), end - start, clamp(positives, start, end));
        let (mut fewest, mut most) = (0, 0usize);
        let [.., counts] = &mut self.tables;
        for ((load, pair), count) in self.loads.iter().zip(self.bounds.pairs()).zip(&mut **counts) {
            let (need, room) = load.need_and_room(pair, left);
            let reaches_lowest = |k| Ok(load.sum + sums.of(start..start + k)? >= window.lowest);
            let Some(allowed) = holds_around(turn - start, (need, room), reaches_lowest)? else {
                return Ok(false);
            };
            let stays_below = |k| Ok(load.sum + sums.of(end - k..end)? <= window.highest);
            let Some(allowed) = holds_around(end - turn, allowed, stays_below)? else {
                return Ok(false);
            };
            (count.index, count.part) = allowed;
            (fewest, most) = (fewest + count.index, most.saturating_add(count.part));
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
