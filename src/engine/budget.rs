//! Counting work in steps, so that a solver stops at the same point on every machine.

use core::fmt;
use core::panic::RefUnwindSafe;

use crate::bug::Bug;
use crate::error::Error;

/// How good the partition from [`Balancer`](crate::Balancer), [`balance`](crate::balance()) or
/// [`search`](crate::search) is.
///
/// The partition is feasible in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Outcome {
    /// No feasible partition is better. An unproven partition may still be optimal.
    ///
    /// With an objective, "better" is by that objective. Without one it is by *any* objective: the
    /// sums are the [floor](crate::balance()#the-floor). With a [start](crate::Balancer::starting_from), only
    /// partitions within the limit on moves count, so proven sums may fall short of the floor. For
    /// [the fewest parts](crate::Balancer::assign_fewest) it says only that no fewer will do.
    pub proven: bool,
    /// The solver stopped early. A larger budget may give a better partition, or a proof.
    pub budget_ran_out: bool,
    /// The steps that it took, at most the budget.
    pub steps: u64,
}

impl Outcome {
    /// For an answer that took no search.
    pub(crate) const AT_ONCE: Self = Self { proven: true, budget_ran_out: false, steps: 0 };
}

/// The steps between two calls of the caller's [`ShouldStop`]: about a millisecond on a desktop processor.
const STEPS_BETWEEN_QUESTIONS: u64 = 100_000;

/// The caller's way to end the budget early.
#[derive(Clone, Copy)]
pub(crate) struct ShouldStop<'a>(pub(crate) &'a (dyn Fn() -> bool + Sync + RefUnwindSafe));

impl fmt::Debug for ShouldStop<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("ShouldStop")
    }
}

/// The steps that are left.
///
/// No algorithm may ask how many that is. A run with a larger budget therefore starts with the whole of
/// a run with a smaller one, which is why it never gives a worse answer.
#[derive(Clone)]
pub(crate) struct Budget<'a> {
    used: u64,
    /// Up to this count, a payment needs no further test. It is never above `limit` or `next_question`.
    checkpoint: u64,
    /// The count at which the work in hand must stop.
    limit: u64,
    /// The count at which all work must stop. It is never above `allowed`.
    end: u64,
    /// The count that the last refused payment would have reached, or 0.
    refused: u64,
    /// The caller's budget, or the count at which `should_stop` said so. Only `cut_short` puts `end` below it.
    allowed: u64,
    should_stop: Option<ShouldStop<'a>>,
    /// The count beyond which `should_stop` is asked again.
    next_question: u64,
}

/// The counts at which a piece of work must stop, and at which the work around it must.
pub(crate) struct Allowance {
    inner: u64,
    outer: u64,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(allowed: u64, should_stop: Option<ShouldStop<'a>>) -> Self {
        Self {
            used: 0,
            checkpoint: 0,
            limit: allowed,
            end: allowed,
            refused: 0,
            allowed,
            should_stop,
            next_question: STEPS_BETWEEN_QUESTIONS,
        }
    }

    /// Pays for `count` pieces of work of `each` steps.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn spend(&mut self, count: usize, each: u32) -> Result<(), Stop> {
        self.spend_steps((count as u64).saturating_mul(each.into()))
    }

    #[inline]
    pub(crate) fn spend_steps(&mut self, steps: u64) -> Result<(), Stop> {
        let reached = self.used.saturating_add(steps);
        if reached > self.checkpoint {
            self.pass_checkpoint(reached)?;
        }
        self.used = reached;
        Ok(())
    }

    #[cold]
    fn pass_checkpoint(&mut self, reached: u64) -> Result<(), Stop> {
        if reached <= self.limit && reached > self.next_question {
            self.next_question = reached.saturating_add(STEPS_BETWEEN_QUESTIONS);
            if self.should_stop.is_some_and(|should_stop| should_stop.0()) {
                self.allowed = self.used;
                self.cut_short(0);
            }
        }
        if reached > self.limit {
            self.refused = reached;
            return Err(Stop::OutOfBudget);
        }
        self.checkpoint = self.limit.min(self.next_question);
        Ok(())
    }

    fn set_limit(&mut self, limit: u64) {
        self.limit = limit;
        self.checkpoint = limit.min(self.next_question);
    }

    pub(crate) fn used(&self) -> u64 {
        self.used
    }

    /// Gives `work` up to `steps` steps. Returns `None` if it wanted more.
    #[inline]
    pub(crate) fn at_most<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let allowance = self.narrow(steps);
        let result = work(self);
        self.widen(allowance, result)
    }

    /// The first half of [`Self::at_most`]: limits the work in hand to `steps` more.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn narrow(&mut self, steps: u64) -> Allowance {
        let allowance = Allowance { outer: self.limit, inner: self.used.saturating_add(steps) };
        self.set_limit(self.limit.min(allowance.inner));
        allowance
    }

    /// The second half: goes back to the outer limit.
    #[inline]
    pub(crate) fn widen<T>(
        &mut self,
        allowance: Allowance,
        result: Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let wanted_more = self.close(&allowance) && matches!(result, Err(Stop::OutOfBudget));
        if wanted_more { Ok(None) } else { result.map(Some) }
    }

    /// Returns whether the inner limit refused a payment, and forgets it if so.
    #[cfg_attr(target_os = "none", inline(never))]
    fn close(&mut self, allowance: &Allowance) -> bool {
        self.set_limit(allowance.outer.min(self.end));
        let was_refused = self.refused > allowance.inner;
        if was_refused {
            self.refused = 0;
        }
        was_refused
    }

    /// Stops all work after `steps` more, when further work could gain too little.
    pub(crate) fn cut_short(&mut self, steps: u64) {
        self.end = self.end.min(self.used.saturating_add(steps));
        self.set_limit(self.limit.min(self.end));
    }

    /// Takes over what a clone has spent, and a stop that it was told. If it was only cut short, this is not.
    pub(crate) fn catch_up(&mut self, clone: &Budget) {
        self.used = clone.used;
        self.refused = clone.refused;
        self.allowed = clone.allowed;
        self.next_question = clone.next_question;
        self.cut_short(self.allowed - self.used);
    }

    /// Whether the last refusal was for the end of what the caller allows.
    pub(crate) fn has_run_out(&self) -> bool {
        self.refused > self.allowed
    }

    pub(crate) fn outcome(&self, proven: bool) -> Outcome {
        Outcome { proven, budget_ran_out: self.has_run_out() && !proven, steps: self.used }
    }
}

/// Why a solver gave up. It is one byte, because nearly every function passes it up.
#[derive(Clone, Copy)]
pub(crate) enum Stop {
    OutOfBudget,
    /// The objective returned an error, which the judge keeps.
    Refused,
    Bug,
}

impl Stop {
    /// The result of work that may run out of budget: `None` if it did.
    pub(crate) fn tolerate<T>(result: Result<T, Self>) -> Result<Option<T>, Error> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Self::OutOfBudget) => Ok(None),
            Err(_) => Err(Error::Internal),
        }
    }
}

impl From<Bug> for Stop {
    fn from(_: Bug) -> Self {
        Self::Bug
    }
}

/// The levels of a heap or a sort of `len` entries, which is the price of handling one of them.
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn levels(len: usize) -> u32 {
    usize::BITS - len.leading_zeros()
}
