//! Making scarce moves go further, by aiming at a goal for the largest sum.
//!
//! Nobody knows beforehand which goal the moves can reach. So it bisects, starting from home each time.

use super::repair::return_home;
use super::steepest;
use crate::engine::{Budget, Memory, Partition, Stop, divide};

/// Further halvings change the goal too little to matter.
const TRIALS: usize = 5;

/// The trials are for problems whose first descent takes at most so many steps, about a millisecond.
const MOST_STEPS: u64 = 200_000;

/// Every item must be as near home as the bounds allow. The old sums majorize the new.
pub(super) fn descend(
    partition: &mut Partition<'_>,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let before = budget.used();
    steepest::descend(partition, None, memory.lend(), budget)?;
    let steps = budget.used() - before;
    if steps > MOST_STEPS || partition.moves() + 2 <= partition.homes().max_moves() {
        return Ok(());
    }

    // Paid in advance, so that the budget cannot end in a trial that is worse than the first descent.
    budget.spend(2 * (TRIALS + 1), steps as u32)?;
    let (total, first) = (partition.loads().sums().total(), partition.loads().extremes().1);
    let (mut missed, mut reached) = (divide(total, partition.loads().parts()).0, first);
    let mut descend_to = |goal: Option<i128>| {
        return_home(partition, memory.lend())?;
        // Steps towards the goal come first, and any moves that are left even out the rest.
        let budget = &mut Budget::new(2 * steps);
        let result = steepest::descend(partition, goal, memory.lend(), budget)
            .and_then(|()| steepest::descend(partition, None, memory.lend(), budget));
        if matches!(result, Err(Stop::Bug)) {
            Err(Stop::Bug)
        } else {
            Ok(partition.loads().extremes().1)
        }
    };
    let mut best = (first, None);
    for _ in 0..TRIALS {
        let goal = missed.midpoint(reached);
        let largest = descend_to(Some(goal))?;
        *if largest <= goal { &mut reached } else { &mut missed } = goal;
        best = best.min((largest, Some(goal)));
    }
    descend_to(best.1).map(drop)
}
