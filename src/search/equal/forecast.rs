//! The best that could still come of a partition that has some parts filled and the others *open*.
//!
//! However the open parts end, their sums majorize even shares of what is left. If those do not win,
//! nothing does. That also gives the *window*: the range in which every open part's sum must end.

use core::cmp::Ordering;

use super::incumbent::Incumbent;
use crate::bug::Bug;
use crate::engine::{
    Budget, Column, Floor, Memory, Sign, Stop, Table, Window, divide, row, spread_evenly,
};
use crate::scalar::Wide;

row! {
    struct Guess<W> {
        sum: W,
        is_filled: bool,
    }
}

pub(super) struct Forecast<'a, W> {
    /// By part.
    guesses: Table<'a, Guess<W>>,
    /// What is left for the open parts.
    pub(super) open: Share<W>,
}

/// A total, loads included, that some parts hold together.
#[derive(Clone, Copy)]
pub(super) struct Share<W> {
    pub(super) total: W,
    pub(super) parts: usize,
}

impl<'a, W: Wide> Forecast<'a, W> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn new(floor: &Floor<'_, W>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut guesses = memory.per_part()?;
        guesses.fill(core::iter::repeat(Guess { sum: W::ZERO, is_filled: false }));
        Ok(Self { open: Share { total: floor.sums().total(), parts: guesses.len() }, guesses })
    }

    /// The sums, once every part is filled.
    pub(super) fn sums(&self) -> Column<'_, W> {
        self.guesses.column()
    }

    pub(super) fn is_filled(&self, part: usize) -> Result<bool, Bug> {
        Ok(self.guesses.get(part)?.is_filled)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn fill(&mut self, part: usize, sum: W) -> Result<(), Bug> {
        self.open = Share { total: self.open.total - sum, parts: self.open.parts - 1 };
        self.guesses.set(part, Guess { sum, is_filled: true })
    }

    /// Returns the sum that the part had.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn reopen(&mut self, part: usize) -> Result<W, Bug> {
        let sum = self.guesses.get(part)?.sum;
        self.open = Share { total: self.open.total + sum, parts: self.open.parts + 1 };
        self.guesses.set(part, Guess { sum, is_filled: false })?;
        Ok(sum)
    }

    /// Whether an open part could have this sum, which is in the window. If not, no open part could have
    /// one further out, and the window shrinks.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn admits(
        &mut self,
        sum: W,
        window: &mut Window<W>,
        incumbent: &mut Incumbent<'_, W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        // Where one extreme decides, the window says it all.
        if incumbent.side.is_some()
            || self.compare_with(sum, incumbent, budget)?.is_none_or(Ordering::is_lt)
        {
            return Ok(true);
        }
        if sum > divide(self.open.total, self.open.parts).0 {
            window.highest = sum - W::ONE;
        } else {
            window.lowest = sum + W::ONE;
        }
        Ok(false)
    }

    /// Whether the open parts could win with the most equal sums that reach these bounds on their tops.
    #[inline(never)]
    pub(super) fn admits_tops(
        &mut self,
        tops: &mut Table<'_, W>,
        incumbent: &mut Incumbent<'_, W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        if incumbent.side.is_some() || self.open.parts < 2 {
            return Ok(true);
        }
        budget.spend(self.open.parts, 4)?;
        spread_evenly(tops)?;
        let floor = tops.column();
        // Even shares have been judged already.
        if floor.get(0) - floor.last() <= W::ONE {
            return Ok(true);
        }
        let order = self.compare(&|rank| floor.get(rank), incumbent, budget)?;
        Ok(order.is_none_or(Ordering::is_lt))
    }

    /// How the sums compare with the incumbent's, if one open part has `sum` and the others share evenly.
    #[inline(never)]
    fn compare_with(
        &mut self,
        sum: W,
        incumbent: &mut Incumbent<'_, W>,
        budget: &mut Budget,
    ) -> Result<Option<Ordering>, Stop> {
        let (level, extra) = divide(self.open.total - sum, self.open.parts - 1);
        let guess = |rank| match rank {
            0 => sum,
            _ if rank <= extra => level + W::ONE,
            _ => level,
        };
        self.compare(&guess, incumbent, budget)
    }

    /// How the sums compare with the incumbent's, given one for each open part.
    #[inline]
    fn compare(
        &mut self,
        sum_of_open: &impl Fn(usize) -> W,
        incumbent: &mut Incumbent<'_, W>,
        budget: &mut Budget,
    ) -> Result<Option<Ordering>, Stop> {
        incumbent.pay(budget)?;
        let mut rank = 0;
        self.guesses.update_all(|guess| {
            if !guess.is_filled {
                guess.sum = sum_of_open(rank);
                rank += 1;
            }
        });
        incumbent.compare(self.guesses.column())
    }

    /// How one sum compares, where one extreme decides and the others need not be built. No part may be filled yet.
    #[inline(never)]
    pub(super) fn compare_alone(
        &mut self,
        sum: W,
        incumbent: &mut Incumbent<'_, W>,
        budget: &mut Budget,
    ) -> Result<Option<Ordering>, Stop> {
        budget.spend(1, 4)?;
        self.guesses.set(0, Guess { sum, is_filled: false })?;
        incumbent.compare(self.guesses.slice(0..1)?.column())
    }

    /// Narrows a window to the sums that could win if all other parts shared the remainder evenly. The floor
    /// must win, and no part may be filled yet.
    pub(super) fn narrow(
        &mut self,
        window: Window<W>,
        floor: &Floor<'_, W>,
        incumbent: &mut Incumbent<'_, W>,
        budget: &mut Budget,
    ) -> Result<Window<W>, Stop> {
        let mut window = window.sharing(self.open.total, self.open.parts);
        let side = incumbent.side;
        let mut compare = |sum| match side {
            None => self.compare_with(sum, incumbent, budget),
            Some(_) => self.compare_alone(sum, incumbent, budget),
        };
        // The floor wins, and so do sums that are more equal still.
        if side != Some(Sign::Positive) {
            window.lowest = last_that_wins(floor.extremes().lowest, window.lowest, &mut compare)?;
        }
        if side != Some(Sign::Negative) {
            window.highest =
                last_that_wins(floor.extremes().highest, window.highest, &mut compare)?;
        }
        Ok(window.sharing(self.open.total, self.open.parts))
    }
}

/// The furthest sum from `inside`, up to `edge`, that could win. Winning gets no easier on the way. It
/// gallops outwards, so that the objective never sees sums far worse than the best.
#[inline(never)]
fn last_that_wins<W: Wide>(
    mut inside: W,
    edge: W,
    compare: &mut dyn FnMut(W) -> Result<Option<Ordering>, Stop>,
) -> Result<W, Stop> {
    let outward = if edge > inside { Sign::Positive } else { Sign::Negative };
    // How far the answer may still lie from `inside`, and whether a sum was seen to lose.
    let mut distance = outward.times(edge - inside);
    let mut has_lost = false;
    let mut step = W::ONE;
    while distance > W::ZERO {
        step = (distance - (distance >> 1)).min(step.saturating_add(step));
        let probe = inside + outward.times(step);
        match compare(probe)? {
            Some(Ordering::Less) => (inside, distance) = (probe, distance - step),
            order => (distance, has_lost) = (step - W::ONE, has_lost | order.is_some()),
        }
    }
    // If the sums went out of range before they lost, nothing further out is ruled out.
    Ok(if has_lost { inside } else { edge })
}
