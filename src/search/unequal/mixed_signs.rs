//! With mixed signs, each order of the parts is tried in turn.
//!
//! The sum of the items before a cut grows as the cut nears the *turn*, where the descending items
//! stop being positive. Moving any cut towards the turn thus gives sums that are no less unequal.
//! Once the *middle* part, which holds the turn, has its ends, all other cuts are forced. Its ends
//! are forced too, unless it is down to its lower bound and can slide across the turn.

use core::ops::Range;

use super::{Blocks, Entrant, Lineup};
use crate::bug::{Bug, OrBug};
use crate::engine::{Budget, Stop, Table};
use crate::scalar::Wide;
use crate::search::judge::price;

/// `turn` is the number of positive items.
pub(super) fn search<W: Wide>(
    lineup: &mut Lineup<'_, W>,
    blocks: &mut Blocks<'_, W>,
    turn: usize,
    budget: &mut Budget,
) -> Result<(), Stop> {
    loop {
        search_order(lineup, blocks, turn, budget)?;
        if !next_order(&mut lineup.entrants)? {
            return Ok(());
        }
    }
}

fn search_order<W: Wide>(
    lineup: &Lineup<'_, W>,
    blocks: &mut Blocks<'_, W>,
    turn: usize,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let n = blocks.runs.len();
    let count = lineup.len();
    // Two passes over the bounds, and two to find the next order.
    budget.spend(count, 4)?;
    let (mut lower_before, mut lower_after) = (0, n - lineup.slack);
    let mut upper_after =
        (0..count).try_fold(0, |sum, place| Ok::<_, Bug>(sum + lineup.limits(place)?.1 as u64))?;
    let mut upper_before = 0;
    for place in 0..count {
        let (lower, upper) = lineup.limits(place)?;
        (lower_after, upper_after) = (lower_after - lower, upper_after - upper as u64);
        let middle = Middle { lineup, place, lower_before, lower_after };

        // The ends of the middle part that lie nearest the turn.
        let start = upper_before.min(turn);
        let end = turn.max(n - upper_after.min(n as u64) as usize);
        if start >= lower_before && end <= n - lower_after && end - start <= upper {
            if end - start >= lower {
                middle.try_at(start..end, blocks, budget)?;
            } else {
                let first = lower_before.max(end.saturating_sub(lower));
                let last = start.min(n - lower_after - lower);
                middle.slide(lower, first..last + 1, blocks, budget)?;
            }
        }
        (lower_before, upper_before) = (lower_before + lower, n.min(upper_before + upper));
    }
    Ok(())
}

/// The middle part's place in the lineup, and the lower bounds on either side of it, added up.
struct Middle<'a, W> {
    lineup: &'a Lineup<'a, W>,
    place: usize,
    lower_before: usize,
    lower_after: usize,
}

impl<W: Wide> Middle<'_, W> {
    /// Tries a middle part of `size` items at each of `starts`, skipping runs of starts that cannot win.
    ///
    /// To test a run at once, give the middle part only the items that it holds at every start in the
    /// run. Both of its cuts are then nearer the turn than at any of those starts, so the sums are at
    /// least as unequal. If even they do not win, no start in the run does.
    fn slide(
        &self,
        size: usize,
        starts: Range<usize>,
        blocks: &mut Blocks<'_, W>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        // The ends are often best, and a good score early lets long runs go.
        let Range { start: mut first, end } = starts;
        self.try_at(end - 1..end - 1 + size, blocks, budget)?;
        let end = end - 1;
        let mut run = 1;
        while first < end {
            run = run.min(end - first);
            if run == 1 {
                self.try_at(first..first + size, blocks, budget)?;
            } else {
                self.lay_out(first + run - 1..first + size, blocks, budget)?;
                if blocks.are_better()? {
                    run /= 2;
                    continue;
                }
            }
            first += run;
            run *= 2;
        }
        Ok(())
    }

    fn try_at(
        &self,
        items: Range<usize>,
        blocks: &mut Blocks<'_, W>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.lay_out(items, blocks, budget)?;
        blocks.offer()
    }

    /// Gives the middle part `items`, and the slack on each side to the parts furthest out.
    fn lay_out(
        &self,
        items: Range<usize>,
        blocks: &mut Blocks<'_, W>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let count = self.lineup.len();
        budget.spend(count, price(count))?;
        let after = blocks.runs.len() - items.end - self.lower_after;
        self.hand_out(items.start - self.lower_before, 0..self.place, blocks)?;
        self.hand_out(after, (self.place + 1..count).rev(), blocks)?;
        Ok(blocks.set(self.lineup, self.place, items.len())?)
    }

    /// Each part in turn takes all the slack that it can.
    fn hand_out(
        &self,
        mut slack: usize,
        places: impl Iterator<Item = usize>,
        blocks: &mut Blocks<'_, W>,
    ) -> Result<(), Bug> {
        for place in places {
            let (lower, upper) = self.lineup.limits(place)?;
            let taken = (upper - lower).min(slack);
            slack -= taken;
            blocks.set(self.lineup, place, lower + taken)?;
        }
        Ok(())
    }
}

/// Steps from descending order towards ascending order. Alike parts never just trade places.
fn next_order<W: Wide>(order: &mut Table<'_, Entrant<W>>) -> Result<bool, Bug> {
    let mut steps = order.iter().zip(order.iter().skip(1));
    let Some(place) = steps.rposition(|(a, b)| a.kind > b.kind) else { return Ok(false) };
    drop(steps);
    let pivot = order.get(place)?;
    let successor = order.iter().rposition(|entrant| entrant.kind < pivot.kind).or_bug()?;
    order.set(place, order.get(successor)?)?;
    order.set(successor, pivot)?;
    order.slice(place + 1..order.len())?.reverse();
    Ok(true)
}
