//! Making scarce moves go further, by aiming at a goal for the largest sum. It matters most for short parts of
//! fixed size, where every exchange is a swap.
//!
//! Nobody knows beforehand which goal the moves can reach. So it tries several at random, each a little below
//! the best so far, and starts from home each time.

use super::members::Members;
use super::repair::return_home;
use super::steepest::{self, Goal};
use crate::balance::quick::{Priority, is_progress};
use crate::balance::random::Random;
use crate::engine::{Budget, Problem, Stop};
use crate::scalar::Wide;

/// Further trials seldom gain anything.
const MOST_TRIALS: usize = 64;

/// The trials get this many times the steps of the first descent, and about five milliseconds more.
const EFFORT: u64 = 8;
const FURTHER_STEPS: u64 = 1_000_000;

/// There are no trials after a longer first descent, which keeps them to a tenth of a second.
const LONGEST_DESCENT: u64 = 2_000_000;

/// A goal lies this many 64ths of the way from the best largest sum to the floor's. Bolder ones are seldom reached.
const BOLDNESS: core::ops::Range<usize> = 4..24;

/// Every item must be as near home as the bounds allow. The old sums majorize the new.
pub(super) fn descend<W: Wide>(
    Problem { partition, floor, grid, memory, budget, .. }: &mut Problem<'_, W>,
    priority: Priority,
) -> Result<(), Stop> {
    let mut memory = memory.lend();
    let before = budget.used();
    let members = &mut Members::new(partition.items().len(), &mut memory)?;
    steepest::descend(partition, members, None, memory.lend(), budget)?;
    let steps = budget.used() - before;
    // A swap takes two moves, so one left over does not show that they suffice.
    let are_scarce = partition.moves() + 2 > partition.homes().max_moves;
    let is_at_floor = partition.loads().extremes().highest == floor.extremes().highest;
    if priority == Priority::AllSums || steps > LONGEST_DESCENT || !are_scarce || is_at_floor {
        return Ok(());
    }

    members.save(partition)?;
    let mut best = partition.loads().extremes();
    let mut random = Random::FIRST;
    let trials = |budget: &mut Budget| {
        for _ in 0..MOST_TRIALS {
            let unit = (best.highest - floor.extremes().highest) >> 6;
            let sum = best.highest
                - W::ONE
                - unit * W::from_count(BOLDNESS.start + random.below(BOLDNESS.len()));
            budget.spend(partition.items().len(), 4)?;
            return_home(partition, memory.lend())?;
            // Exchanges towards the goal come first, and any moves that are left even out the other sums.
            for goal in [Some(Goal { sum, is_ceiling: false, random: &mut random }), None] {
                steepest::descend(partition, members, goal, memory.lend(), budget)?;
            }
            let new = partition.loads().extremes();
            if is_progress(best, new, grid.is_negated()) {
                best = new;
                members.save(partition)?;
            }
        }
        Ok(())
    };
    let result = budget.at_most(EFFORT * steps + FURTHER_STEPS, trials);
    members.restore(partition)?;
    result.map(drop)
}
