//! With mixed signs, each order of the parts is tried in turn.
//!
//! The sum of the items before a cut grows as the cut nears the *turn*, where the descending items
//! stop being positive. Moving any cut towards the turn thus gives sums that are no less unequal.
//! Once the *middle* part, which holds the turn, has its ends, all other cuts are forced. Its ends
//! are forced too, unless it is down to its lower bound and can slide across the turn.

use core::ops::Range;

use super::judge::{Judge, price};
use crate::balance::{Problem, Scratch, Stop};
use crate::bug::{Bug, OrBug};
use crate::part::Part;
use crate::slices::{Checked, reverse};

/// The middle part's place in the order, and the lower bounds on either side of it, added up.
#[derive(Clone, Copy)]
struct Middle {
    place: usize,
    lower_before: usize,
    lower_after: usize,
}

impl Problem<'_> {
    pub(super) fn search_orders(
        &mut self,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Stop> {
        let turn = self.positives();
        loop {
            self.search_order(turn, parts, judge)?;
            let [order, ..] = &mut self.tables;
            if !next_order(order)? {
                return Ok(());
            }
        }
    }

    fn search_order(
        &mut self,
        turn: usize,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Stop> {
        let (n, count) = (self.items.len(), self.parts());
        self.budget.spend(count, 4)?;
        let (mut lower_before, mut lower_after) = (0, n - self.slack);
        let mut upper_after = (0..count)
            .try_fold(0, |sum, place| Ok::<_, Bug>(sum + self.bounds_at(place)?.1 as u64))?;
        let mut upper_before = 0;
        for place in 0..count {
            let (lower, upper) = self.bounds_at(place)?;
            (lower_after, upper_after) = (lower_after - lower, upper_after - upper as u64);
            let middle = Middle { place, lower_before, lower_after };

            // The ends of the middle part that lie nearest the turn.
            let start = upper_before.min(turn);
            let end = turn.max(n - upper_after.min(n as u64) as usize);
            if start >= lower_before && end <= n - lower_after && end - start <= upper {
                if end - start >= lower {
                    self.try_middle(middle, start..end, parts, judge)?;
                } else {
                    let first = lower_before.max(end.saturating_sub(lower));
                    let last = start.min(n - lower_after - lower);
                    self.slide(middle, lower, first..last + 1, parts, judge)?;
                }
            }
            (lower_before, upper_before) = (lower_before + lower, n.min(upper_before + upper));
        }
        Ok(())
    }

    /// Tries a middle part of `size` items at each of `starts`, skipping runs that cannot win.
    ///
    /// The part that all places in a run have in common is too small, but gives sums that bound
    /// theirs.
    fn slide(
        &mut self,
        middle: Middle,
        size: usize,
        starts: Range<usize>,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Stop> {
        // The ends are often best, and a good score early lets long runs go.
        let Range { start: mut first, end } = starts;
        self.try_middle(middle, end - 1..end - 1 + size, parts, judge)?;
        let (end, mut run) = (end - 1, 1);
        while first < end {
            run = run.min(end - first);
            if run == 1 {
                self.try_middle(middle, first..first + size, parts, judge)?;
            } else if self.is_middle_better(middle, first + run - 1..first + size, judge)? {
                run /= 2;
                continue;
            }
            (first, run) = (first + run, 2 * run);
        }
        Ok(())
    }

    fn try_middle(
        &mut self,
        middle: Middle,
        items: Range<usize>,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Stop> {
        if self.is_middle_better(middle, items, judge)? {
            self.accept_blocks(parts, judge)?;
        }
        Ok(())
    }

    /// Gives the middle part `items`, and the slack on each side to the parts furthest out.
    fn is_middle_better(
        &mut self,
        middle: Middle,
        items: Range<usize>,
        judge: &mut dyn Judge,
    ) -> Result<bool, Stop> {
        self.budget.spend(self.parts(), price(self.parts()))?;
        let (mut slack, mut end) = (items.start - middle.lower_before, 0);
        for place in 0..middle.place {
            end += self.take_slack(place, &mut slack)?;
            self.set_block(place, end)?;
        }
        self.set_block(middle.place, items.end)?;
        let n = self.items.len();
        let (mut slack, mut end) = (n - items.end - middle.lower_after, n);
        for place in (middle.place + 1..self.parts()).rev() {
            self.set_block(place, end)?;
            end -= self.take_slack(place, &mut slack)?;
        }
        Ok(self.are_blocks_better(judge)?)
    }

    /// The size of a part that takes all the slack that it can.
    fn take_slack(&self, place: usize, slack: &mut usize) -> Result<usize, Bug> {
        let (lower, upper) = self.bounds_at(place)?;
        let taken = (upper - lower).min(*slack);
        *slack -= taken;
        Ok(lower + taken)
    }

    fn set_block(&mut self, place: usize, end: usize) -> Result<(), Bug> {
        let [order, blocks, _] = &mut self.tables;
        *blocks.at_mut(place)? = Scratch { index: end, ..*order.at(place)? };
        Ok(())
    }
}

/// Steps from descending order towards ascending order. Alike parts never just trade places.
fn next_order(order: &mut [Scratch]) -> Result<bool, Bug> {
    let mut steps = order.iter().zip(order.iter().skip(1));
    let Some(place) = steps.rposition(|(a, b)| a.value > b.value) else { return Ok(false) };
    let (pivot, tail) = order.get_mut(place..).and_then(<[_]>::split_first_mut).or_bug()?;
    let successor = tail.iter_mut().rfind(|entry| entry.value < pivot.value).or_bug()?;
    core::mem::swap(pivot, successor);
    reverse(tail);
    Ok(true)
}
