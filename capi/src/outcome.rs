//! The budget that goes into a solver, and the verdict that comes out.

use schur_partition::{Outcome, Workspace};

/// A `budget` that suits a desktop processor; firmware will want far less. A budget counts steps of
/// work, not time, so it gives the same answer everywhere. docs/performance.md has the times.
pub const SCHUR_DEFAULT_BUDGET: u64 = 200_000_000;

// cbindgen sees only this crate, so the number is a copy.
const _: () = assert!(SCHUR_DEFAULT_BUDGET == Workspace::DEFAULT_BUDGET);

/// How good a partition is. It obeys the bounds in any case.
#[derive(Default)]
#[repr(C)]
pub struct SchurOutcome {
    /// The steps taken, at most the budget.
    pub steps: u64,
    /// No partition is better by the objective that was given. Without an objective, none is better
    /// by any: the sums meet the floor or, with two parts, no split has a smaller gap. With a
    /// `start`, only partitions within its limit on moves count. For the fewest parts, no fewer
    /// will do. One that is not proven may still be the best.
    pub proven: bool,
    /// The solver stopped early. A larger budget may give a better partition, or a proof.
    pub budget_ran_out: bool,
}

impl From<Outcome> for SchurOutcome {
    fn from(Outcome { steps, proven, budget_ran_out, .. }: Outcome) -> Self {
        Self { steps, proven, budget_ran_out }
    }
}
