//! The best that could still come of a partition that has some parts filled and the others *open*.
//!
//! However the open parts end, their sums majorize even shares of what is left. If those do not beat
//! the bar, nothing does.

use super::bar::Bar;
use super::window::Window;
use crate::bug::Bug;
use crate::engine::{Budget, Column, Memory, Stop, Table, divide, row};

row! {
    struct Guess {
        sum: i128,
        is_filled: bool,
    }
}

pub(super) struct Forecast<'a> {
    /// By part.
    guesses: Table<'a, Guess>,
    open_total: i128,
    open_parts: usize,
}

impl<'a> Forecast<'a> {
    pub(super) fn new(total: i128, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut guesses = memory.per_part()?;
        guesses.fill(core::iter::repeat(Guess { sum: 0, is_filled: false }));
        Ok(Self { open_total: total, open_parts: guesses.len(), guesses })
    }

    /// The total of the open parts, loads included, and their number.
    pub(super) fn open(&self) -> (i128, usize) {
        (self.open_total, self.open_parts)
    }

    /// The sums, once every part is filled.
    pub(super) fn sums(&self) -> Column<'_> {
        self.guesses.column()
    }

    pub(super) fn is_filled(&self, part: usize) -> Result<bool, Bug> {
        Ok(self.guesses.get(part)?.is_filled)
    }

    pub(super) fn fill(&mut self, part: usize, sum: i128) -> Result<(), Bug> {
        (self.open_total, self.open_parts) = (self.open_total - sum, self.open_parts - 1);
        self.guesses.set(part, Guess { sum, is_filled: true })
    }

    /// Returns the sum that the part had.
    pub(super) fn reopen(&mut self, part: usize) -> Result<i128, Bug> {
        let sum = self.guesses.get(part)?.sum;
        (self.open_total, self.open_parts) = (self.open_total + sum, self.open_parts + 1);
        self.guesses.set(part, Guess { sum, is_filled: false })?;
        Ok(sum)
    }

    /// Whether an open part could have this sum, which is in the window. If not, no open part could have
    /// one further out, and the window shrinks.
    pub(super) fn admits(
        &mut self,
        sum: i128,
        window: &mut Window,
        bar: &mut Bar<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        // Where one extreme decides, the window says it all.
        if bar.side().is_some() || self.could_win_with((1, sum), bar, budget)? {
            return Ok(true);
        }
        if sum > divide(self.open_total, self.open_parts).0 {
            window.highest = sum - 1;
        } else {
            window.lowest = sum + 1;
        }
        Ok(false)
    }

    /// Whether the bar is beaten if `count` open parts share `total` evenly, and the others the rest.
    pub(super) fn could_win_with(
        &mut self,
        (count, total): (usize, i128),
        bar: &mut Bar<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        bar.pay(budget)?;
        let mut shares =
            even(total, count).chain(even(self.open_total - total, self.open_parts - count));
        self.guesses.update_all(|guess| {
            if !guess.is_filled {
                guess.sum = shares.next().unwrap_or(0);
            }
        });
        bar.could_win(self.guesses.column())
    }

    /// Whether this sum beats the bar, where one extreme decides. No part may be filled.
    pub(super) fn could_win_alone(
        &mut self,
        sum: i128,
        bar: &mut Bar<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        budget.spend(1, 4)?;
        self.guesses.set(0, Guess { sum, is_filled: false })?;
        bar.could_win(self.guesses.slice(0..1)?.column())
    }
}

fn even(total: i128, count: usize) -> impl Iterator<Item = i128> {
    let (level, extra) = divide(total, count);
    (0..count).map(move |index| level + i128::from(index < extra))
}
