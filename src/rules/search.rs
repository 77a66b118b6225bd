//! Which search gets how many steps.
//!
//! Local search and exact search take turns, with twice the steps in each round. The rounds do not depend on the
//! budget, so a larger budget only goes on from where a smaller one stopped.

use super::assignment::Assignment;
use super::groups::NONE;
use super::incumbent::{Demand, Incumbent};
use super::local::Local;
use crate::balance::random::Random;
use crate::engine::{Budget, Memory, Sign, Stop, Table};
use crate::objective::Ranking;
use crate::scalar::Wide;
use crate::search::Judge;

/// The steps of the first round, for any problem and for each of its items and accounts. They pay for a few
/// trades of each, and for starting the searches.
const FIRST_ROUND: [u64; 2] = [10_000, 100];

/// A problem has at most ten million assignments up to these groups and parts. The exact search then runs to its
/// end in the first round.
const SMALL: [usize; 2] = [10, 5];

pub(super) struct Search<'a, W: Wide> {
    pub(super) state: Assignment<'a, W>,
    /// The side of the extreme ratio that is to come nearer the others.
    pub(super) side: Sign,
    /// An objective that decides instead. The ratio then only guides the local search.
    pub(super) judge: Option<&'a mut dyn Judge<W>>,
    pub(super) ranking: Ranking,
    /// Whether the caller's type can hold a sum of values.
    pub(super) can_hold: &'a dyn Fn(W) -> bool,
    /// One sum a part, for the judge.
    pub(super) sums: Table<'a, W>,
    pub(super) incumbent: Option<Incumbent<W>>,
    /// Whether the exact search met an assignment that may be better, but is out of range.
    pub(super) has_met_overflow: bool,
    /// Whether the exact search has come to its end.
    pub(super) is_exhausted: bool,
    pub(super) random: Random,
    pub(super) budget: &'a mut Budget,
    /// The count of steps at which the search in hand must stop.
    pub(super) turn_end: u64,
}

type Turn<'a, S> = &'a mut dyn FnMut(&mut S) -> Result<(), Stop>;

impl<W: Wide> Search<'_, W> {
    /// Goes on until the exact search ends. Without an objective it stops sooner, once it has an answer.
    pub(super) fn run(&mut self, mut memory: Memory<'_>) -> Result<(), Stop> {
        self.state.save();
        self.offer(Demand::Any)?;
        // The first assignment is free.
        self.state.unpaid = 0;
        let size = self.state.places.len() as u64 + self.state.sums.len() as u64;
        let is_quick = matches!(self.ranking, Ranking::Absent);
        let is_small = self.state.order.len() <= SMALL[0] && self.state.parts() <= SMALL[1];
        // With an objective, only a better score is worth a move.
        let is_choosy = !is_quick && self.state.groups.homes.exist();
        let demand = if is_choosy { Demand::Better } else { Demand::NoWorse };
        let effort = if is_quick { 2_000_000 + 800 * size } else { u64::MAX };
        let (mut steps, mut descent) =
            (FIRST_ROUND[0] + FIRST_ROUND[1] * size, 200_000 + 600 * size);
        loop {
            if self.incumbent.is_some_and(|best| !best.is_polished) {
                self.turn(descent, &mut |search| Local::descend(search, demand, memory.lend()))?;
                self.turn(u64::MAX, &mut |search| {
                    if is_choosy { search.take_back() } else { Ok(()) }
                })?;
                self.incumbent.iter_mut().for_each(|best| best.is_polished = true);
                descent = 20_000 + steps / 8;
            }
            let spent = if self.incumbent.is_some() { self.budget.used() } else { 0 };
            if self.is_exhausted || spent >= effort {
                return Ok(());
            }
            let allowed = steps.min(effort - spent);
            self.turn(allowed, &mut |search| Local::break_out(search, memory.lend()))?;
            if self.incumbent.is_none() {
                self.state.save();
            }
            let share = if is_quick { steps / 16 } else { steps / 2 };
            let allowed = if is_small { u64::MAX } else { share };
            self.is_exhausted = self.turn(allowed, &mut Self::search_exactly)?;
            steps = steps.saturating_mul(2);
        }
    }

    /// Gives a search about `steps` steps. Returns whether it ended by itself.
    fn turn(&mut self, steps: u64, search: Turn<'_, Self>) -> Result<bool, Stop> {
        self.turn_end = self.budget.used().saturating_add(steps);
        match search(self) {
            Err(Stop::OutOfBudget) if self.budget.used() > self.turn_end => Ok(false),
            result => result.map(|()| true),
        }
    }

    /// Pays for `steps`, and for all that is unpaid.
    pub(super) fn pay(&mut self, steps: usize) -> Result<(), Stop> {
        self.budget.spend_steps(core::mem::take(&mut self.state.unpaid) + steps as u64)?;
        if self.budget.used() > self.turn_end { Err(Stop::OutOfBudget) } else { Ok(()) }
    }

    /// Sends groups home one at a time, for as long as that makes the incumbent no worse.
    fn take_back(&mut self) -> Result<(), Stop> {
        self.state.restore()?;
        let mut before = NONE;
        while self.state.moves < before {
            before = self.state.moves;
            for rank in 0..self.state.order.len() {
                self.pay(2)?;
                let (group, moves) = (self.state.order.get(rank)?.group, self.state.moves);
                let (part, home) = (self.state.part(group), self.state.allowed_home(group));
                self.state.shift(group, home.unwrap_or(part))?;
                if self.state.moves >= moves || !self.offer(Demand::NoWorse)? {
                    self.state.shift(group, part)?;
                }
            }
        }
        Ok(())
    }
}
