//! Counting work in steps, so that a solver stops at the same point on every machine.

use crate::bug::Bug;
use crate::error::Error;

/// How good the partition from [`balance`](crate::balance()) or [`search`](crate::search) is.
///
/// The partition is feasible in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Outcome {
    /// The partition is proved optimal: by `balance` for every objective, by `search` for the one
    /// that was given. An unproven partition may still be optimal.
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

pub(crate) struct Budget {
    allowed: u64,
    used: u64,
    ran_out: bool,
}

impl Budget {
    pub(super) fn new(allowed: u64) -> Self {
        Self { allowed, used: 0, ran_out: false }
    }

    /// Pays in advance for `count` pieces of work of `each` steps.
    #[inline]
    pub(crate) fn spend(&mut self, count: usize, each: u32) -> Result<(), Stop> {
        let steps = (count as u64).saturating_mul(each.into());
        self.ran_out |= steps > self.allowed - self.used;
        if self.ran_out {
            return Err(Stop::OutOfBudget);
        }
        self.used += steps;
        Ok(())
    }

    pub(crate) fn outcome(&self, proven: bool) -> Outcome {
        Outcome { proven, budget_ran_out: self.ran_out && !proven, steps: self.used }
    }
}

/// Why a solver gave up.
pub(crate) enum Stop {
    OutOfBudget,
    Failed(Error),
}

impl Stop {
    /// The result of work that may run out of budget: `None` if it did.
    pub(crate) fn tolerate<T>(result: Result<T, Self>) -> Result<Option<T>, Error> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Self::OutOfBudget) => Ok(None),
            Err(Self::Failed(error)) => Err(error),
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Bug> for Stop {
    fn from(bug: Bug) -> Self {
        Self::Failed(bug.into())
    }
}

/// The levels of a heap or a sort of `len` entries, which is the price of handling one of them.
pub(crate) fn levels(len: usize) -> u32 {
    usize::BITS - len.leading_zeros()
}
