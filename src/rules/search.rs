//! Which search gets how many steps.
//!
//! Local search and exact search take turns, with twice the steps in each round. The rounds do not depend on the
//! budget, so a larger budget only goes on from where a smaller one stopped.

use super::assignment::Assignment;
use super::groups::NONE;
use super::incumbent::{Demand, Incumbent};
use crate::balance::random::Random;
use crate::engine::{Budget, Memory, Sign, Stop, Table};
use crate::objective::Ranking;
use crate::scalar::Wide;
use crate::search::Judge;

/// Steps are counted out by a problem's *size*: its items and its accounts. Any problem counts as this much more,
/// so that a small one gets thousands of trades.
const LEAST_SIZE: u64 = 200;

/// For each unit of size, the steps of the first round. They pay for starting the searches several times over.
const FIRST_ROUND: u64 = 100;

/// For each unit of size, the steps of the first descent, which does most of the work on a large problem. Each
/// item is then offered a few times.
const FIRST_DESCENT: u64 = 500;

/// The steps after which the quick call ends: about 20 ms, beside those of the first descent and round.
const QUICK_STEPS: u64 = 2_500_000;

/// Up to these counts there are under ten million assignments, and the exact search runs to its end at once.
const FEW_GROUPS: usize = 10;
const FEW_PARTS: usize = 5;

/// `OPTIMIZES` says whether there is an objective. As a constant, it keeps their code out of the quick call.
pub(super) struct Search<'a, 'b, W: Wide, const OPTIMIZES: bool> {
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
    pub(super) budget: &'a mut Budget<'b>,
    /// The count of steps at which the search in hand must stop.
    pub(super) turn_end: u64,
}

type Turn<'a, S> = &'a mut dyn FnMut(&mut S) -> Result<(), Stop>;

impl<W: Wide, const OPTIMIZES: bool> Search<'_, '_, W, OPTIMIZES> {
    /// Goes on until the exact search ends. The quick call stops sooner, once it has an answer.
    pub(super) fn run(&mut self, mut memory: Memory<'_>) -> Result<(), Stop> {
        self.state.save();
        self.offer(Demand::Any)?;
        // The first assignment is free.
        self.state.unpaid = 0;
        // Local search mostly finds the optimum first, and would hide a rule that prunes too much. So the crate's
        // unit tests check the exact search alone, and its other tests the whole.
        if cfg!(test) {
            return self.search_exactly();
        }
        let size = LEAST_SIZE + self.state.places.len() as u64 + self.state.sums.len() as u64;
        let is_small = self.state.order.len() <= FEW_GROUPS && self.state.parts() <= FEW_PARTS;
        let (mut steps, mut descent) = (FIRST_ROUND * size, FIRST_DESCENT * size);
        let effort = if OPTIMIZES { u64::MAX } else { QUICK_STEPS + descent + steps };
        // With an objective, only a better score is worth a move.
        let is_choosy = OPTIMIZES && self.state.groups.homes.exist();
        let demand = if is_choosy { Demand::Better } else { Demand::NoWorse };
        loop {
            if self.incumbent.is_some_and(|best| !best.is_polished) {
                self.turn(descent, &mut |search| search.descend(demand, memory.lend()))?;
                if is_choosy {
                    self.turn(u64::MAX, &mut Self::take_back)?;
                }
                self.incumbent.iter_mut().for_each(|best| best.is_polished = true);
                descent = steps / 8;
            }
            let spent = if self.incumbent.is_some() { self.budget.used() } else { 0 };
            if self.is_exhausted || spent >= effort {
                return Ok(());
            }
            self.turn(steps.min(effort - spent), &mut |search| search.break_out(memory.lend()))?;
            if self.incumbent.is_none() {
                self.state.save();
            }
            // The quick call seeks no proof, but ends sooner if it finds one.
            let share = if OPTIMIZES { steps / 2 } else { steps / 16 };
            self.turn(if is_small { u64::MAX } else { share }, &mut Self::search_exactly)?;
            steps = steps.saturating_mul(2);
        }
    }

    /// Gives a search about `steps` steps.
    fn turn(&mut self, steps: u64, search: Turn<'_, Self>) -> Result<(), Stop> {
        self.turn_end = self.budget.used().saturating_add(steps);
        match search(self) {
            Err(Stop::OutOfBudget) if self.budget.used() > self.turn_end => Ok(()),
            result => result,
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
                let (group, moves) = (self.state.group(rank), self.state.moves);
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
