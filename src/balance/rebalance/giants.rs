//! Getting past a jam: the heaviest part holds giants that are too large for any other part to take.
//!
//! Test timings are like that. No exchange helps then, although a part with many small items could take a giant
//! and pass those on. So each trial forces a giant into such a part, and sends the small items home, which frees
//! their moves. They then fill the parts up to a goal, so that the giant cannot come straight back.

use super::members::Members;
use super::steepest::{self, Goal};
use crate::balance::Accepts;
use crate::balance::random::Random;
use crate::bug::Bug;
use crate::engine::{Budget, Floor, Memory, Partition, Problem, Stop};
use crate::scalar::Wide;

/// After so many trials in a row that gain nothing, further ones seldom do.
const MOST_FAILURES: usize = 32;

/// The steps of all trials together: a few hundredths of a second.
const STEPS: u64 = 8_000_000;

/// Keeps each trial whose sums are accepted, and are no less equal than with every item at home.
pub(crate) fn relocate_giants<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
    accepts: &mut Accepts<'_, W>,
) -> Result<(), Stop> {
    if !is_jammed(partition, floor) {
        return Ok(());
    }
    let n = partition.items().len();
    let mut memory = memory.lend();
    let members = &mut Members::new(n, &mut memory)?;
    members.save(partition)?;
    let mut random = Random::FIRST;
    let trials = |budget: &mut Budget| {
        let mut failures = 0;
        while failures < MOST_FAILURES && is_jammed(partition, floor) {
            budget.spend(n + partition.loads().parts(), 8)?;
            failures += 1;
            // Half of the goals are the floor, and the others lie halfway there.
            let lowest = floor.extremes().highest;
            let excess = partition.loads().extremes().highest - lowest;
            let sum = if random.below(2) == 0 { lowest } else { lowest + (excess >> 1) };
            if force_giants_out(partition, &mut random)? {
                for goal in [Some(Goal { sum, is_ceiling: true, random: &mut random }), None] {
                    steepest::descend(partition, members, goal, memory.lend(), budget)?;
                }
                if beats_home(partition, memory.lend())?
                    && accepts(partition.loads().sums(), floor, budget)?
                {
                    members.save(partition)?;
                    failures = 0;
                }
            }
            members.restore(partition)?;
        }
        Ok(())
    };
    let result = budget.at_most(STEPS, trials);
    members.restore(partition)?;
    result.map(drop)
}

/// Whether the largest sum is a whole ordinary item above the floor's, and its part holds a giant: an item that
/// is no smaller than the widest gap.
fn is_jammed<W: Wide>(partition: &Partition<'_, W>, floor: &Floor<'_, W>) -> bool {
    let items = partition.items();
    let loads = partition.loads();
    let extremes = loads.extremes();
    let median = items.column().get(items.len() / 2);
    let mut giants = items.iter().take_while(|item| item.value >= extremes.width());
    extremes.highest - floor.extremes().highest >= median.at_least(W::ONE)
        && giants.any(|item| loads.sum(item.part) == extremes.highest)
}

/// Each of the heaviest parts gives a giant to the part of a random smaller item, and takes that item if the bounds
/// ask for it. Items under half that size go home. Returns whether any giant moved, within the limit on moves.
fn force_giants_out<W: Wide>(
    partition: &mut Partition<'_, W>,
    random: &mut Random,
) -> Result<bool, Bug> {
    let n = partition.items().len();
    let extremes = partition.loads().extremes();
    let giants = partition.items().column().count_above(extremes.width() - W::ONE);
    let mut least_moved = None;
    for place in (0..giants.min(n - 1)).rev() {
        let heavy = partition.part_of(place);
        // The smallest giant is the easiest to place, but not always the one that must go.
        if partition.loads().sum(heavy) != extremes.highest || random.below(3) == 0 {
            continue;
        }
        let smaller = place + 1 + random.below(n - place - 1);
        let other = partition.part_of(smaller);
        if partition.loads().movable(heavy, other) == 0 {
            partition.shift(smaller, heavy)?;
        }
        partition.shift(place, other)?;
        least_moved.get_or_insert(partition.value(place));
    }
    let Some(least_moved) = least_moved else { return Ok(false) };

    for place in partition.items().column().count_above(least_moved >> 1)..n {
        let item = partition.items().get(place)?;
        let home = partition.homes().of(item.origin).unwrap_or(item.part);
        if partition.loads().movable(item.part, home) > 0 {
            partition.shift(place, home)?;
        }
    }
    Ok(partition.moves() <= partition.homes().max_moves)
}

/// Whether the sums with every item at home majorize the present ones.
fn beats_home<W: Wide>(partition: &Partition<'_, W>, mut memory: Memory<'_>) -> Result<bool, Bug> {
    let mut now = memory.per_part::<W>()?;
    let mut at_home = memory.per_part::<W>()?;
    now.fill(partition.loads().sums().iter());
    at_home.fill(partition.loads().sums().iter());
    for item in partition.items().iter() {
        if let Some(home) = partition.homes().of(item.origin) {
            at_home.update(item.part, |sum| *sum -= item.value)?;
            at_home.update(home, |sum| *sum += item.value)?;
        }
    }
    now.sort()?;
    at_home.sort()?;
    let (mut top, mut top_at_home) = (W::ZERO, W::ZERO);
    Ok(now.iter().zip(at_home.iter()).all(|(sum, sum_at_home)| {
        top += sum;
        top_at_home += sum_at_home;
        top <= top_at_home
    }))
}
