//! What changes during a search, and what every stage gets: the assignment in hand, and the best one so far.

mod assignment;
mod incumbent;
mod ratio;
mod recount;
mod tally;

pub(super) use assignment::Assignment;
pub(super) use incumbent::{CapCheck, Demand, Incumbent, is_level};

use super::model::Model;
use crate::balance::random::Random;
use crate::engine::{Budget, Stop};
use crate::scalar::Wide;

/// Work that can stop at any time offers its assignment after this many times the steps of an offer.
const WORK_FOR_AN_OFFER: u64 = 16;

pub(crate) struct Search<'a, W> {
    pub(super) model: &'a Model<'a, W>,
    pub(super) assignment: Assignment<'a, W>,
    pub(super) incumbent: Incumbent<'a, W>,
    pub(super) budget: Budget<'a>,
    pub(super) random: Random,
}

impl<W: Wide> Search<'_, W> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn pay(&mut self, steps: u64) -> Result<(), Stop> {
        self.budget.spend_steps(steps)
    }

    /// Gives `work` up to `steps` steps, and returns whether they sufficed.
    pub(super) fn at_most(
        &mut self,
        steps: u64,
        work: &mut dyn FnMut(&mut Self) -> Result<(), Stop>,
    ) -> Result<bool, Stop> {
        let allowance = self.budget.narrow(steps);
        let result = work(self);
        Ok(self.budget.widen(allowance, result)?.is_some())
    }

    /// Pays for [`Incumbent::offer`].
    pub(super) fn offer(&mut self, demand: Demand) -> Result<bool, Stop> {
        self.pay(
            self.incumbent.steps_to_compare(self.model) + self.model.groups.items() as u64 / 2,
        )?;
        self.incumbent.offer(&mut self.assignment, demand)
    }

    /// Offers the assignment if the count of steps has passed `due`, and sets the next time. Little is then lost
    /// when the budget ends. An offer at that moment would let a larger budget give a worse answer.
    pub(super) fn offer_when_due(&mut self, due: &mut u64, demand: Demand) -> Result<(), Stop> {
        let before = self.budget.used();
        if before >= *due {
            if self.offer(demand)? {
                self.demand(Demand::NoWorse)?;
            }
            let steps = self.budget.used() - before;
            *due = before.saturating_add(steps.saturating_mul(WORK_FOR_AN_OFFER));
        }
        Ok(())
    }

    /// Pays for [`Incumbent::set_windows`].
    pub(super) fn demand(&mut self, demand: Demand) -> Result<(), Stop> {
        let steps = self.incumbent.set_windows(&mut self.assignment, demand)?;
        self.pay(steps)
    }

    /// Goes back to the assignment that was saved last, with windows for the demand.
    pub(super) fn resume(&mut self, demand: Demand) -> Result<(), Stop> {
        self.pay(self.model.steps_for_all() / 2)?;
        self.assignment.restore()?;
        self.demand(demand)
    }
}
