//! Making scarce moves go further, by aiming at a goal for the largest sum.
//!
//! Nobody knows beforehand which goal the moves can reach. So it bisects, starting from home each time.

use super::members::Members;
use super::repair::return_home;
use super::steepest;
use crate::balance::quick::{Trade, is_progress};
use crate::engine::{Budget, Problem, Stop};
use crate::scalar::Wide;

/// Further halvings change the goal too little to matter.
const TRIALS: usize = 5;

/// The steps of all trials together, about a tenth of a second.
const MOST_STEPS: u64 = 20_000_000;

/// Every item must be as near home as the bounds allow. The old sums majorize the new.
pub(super) fn descend<W: Wide>(
    Problem { partition, floor, grid, memory, budget }: &mut Problem<'_, W>,
    trade: Trade,
) -> Result<(), Stop> {
    let (mut memory, before) = (memory.lend(), budget.used());
    let members = &mut Members::new(partition.items().len(), &mut memory)?;
    steepest::descend(partition, members, None, memory.lend(), budget)?;
    // Each trial is two descents. A swap takes two moves, so one left over does not show that they suffice.
    let is_affordable = budget.used() - before <= MOST_STEPS / (2 * TRIALS as u64);
    let are_scarce = partition.moves() + 2 > partition.homes().max_moves();
    if trade == Trade::Nothing || !is_affordable || !are_scarce {
        return Ok(());
    }

    members.save(partition)?;
    let mut best = partition.loads().extremes();
    let (mut missed, mut reached) = (floor.extremes().highest, best.highest);
    let trials = |budget: &mut Budget| {
        for _ in 0..TRIALS {
            let goal = missed + ((reached - missed) >> 1);
            budget.spend(partition.items().len(), 4)?;
            return_home(partition, memory.lend())?;
            // Exchanges towards the goal come first, and any moves that are left even out the other sums.
            for goal in [Some(goal), None] {
                steepest::descend(partition, members, goal, memory.lend(), budget)?;
            }
            let new = partition.loads().extremes();
            *if new.highest <= goal { &mut reached } else { &mut missed } = goal;
            if is_progress(best, new, grid.is_negated()) {
                best = new;
                members.save(partition)?;
            }
        }
        Ok(())
    };
    let result = budget.at_most(MOST_STEPS, trials);
    members.restore(partition)?;
    result.map(drop)
}
