//! Spending moves where each gains the most.
//!
//! The heaviest part that can be helped makes its best move or swap with any lighter part. A step gains
//! what it takes off the heavier of its two parts, and that gain is divided by the moves that it costs.
//!
//! Given a *goal* for the largest sum, a part gains nothing by going below it. A light part then keeps room
//! for more, and a second swap with an item that has moved already costs one move instead of two.

use crate::bug::Bug;
use crate::engine::{Budget, Memory, Partition, Stop, Table, levels, row};

row! {
    /// An item of the heavy part.
    struct Member {
        value: i128,
        place: usize,
    }
}

row! {
    struct Progress {
        _unused: i128,
        /// No step helped the part when it was last tried, and it has not changed since.
        is_stuck: bool,
    }
}

/// The heavy part gives `other` an item, takes one from it, or both.
#[derive(Clone, Copy)]
struct Step {
    other: usize,
    given: Option<usize>,
    taken: Option<usize>,
}

pub(super) fn descend(
    partition: &mut Partition<'_>,
    goal: Option<i128>,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let (n, parts) = (partition.items().len(), partition.loads().parts());
    let (mut members, mut progress) = (memory.per_item(n)?, memory.per_part()?);
    let mark = |is_stuck| Progress { _unused: 0, is_stuck };
    progress.fill(core::iter::repeat(mark(false)));
    loop {
        let loads = partition.loads();
        let open =
            loads.iter().zip(progress.iter()).enumerate().filter(|(_, (_, row))| !row.is_stuck);
        let Some((heavy, (load, _))) = open.max_by_key(|(_, (load, _))| load.sum) else {
            return Ok(());
        };
        let wanted = goal.map_or(i128::MAX, |goal| load.sum - goal);
        if load.sum - loads.extremes().0 < 2 || wanted <= 0 {
            return Ok(());
        }
        // Each other item and part looks up its best match among the members.
        budget.spend(n + parts, 3 + levels(load.size) / 2)?;
        let mut members = members.slice(0..load.size)?;
        let own = partition.items().iter().enumerate().filter(|(_, item)| item.part == heavy);
        members.fill(own.map(|(place, item)| Member { value: item.value, place }));

        match best_step(partition, (heavy, wanted), &members)? {
            Some(Step { other, given, taken }) => {
                given.map_or(Ok(()), |place| partition.shift(place, other))?;
                taken.map_or(Ok(()), |place| partition.shift(place, heavy))?;
                progress.set(other, mark(false))?;
            }
            None => progress.set(heavy, mark(true))?,
        }
    }
}

/// The heavy part gains no more than is `wanted`.
fn best_step(
    partition: &Partition<'_>,
    (heavy, wanted): (usize, i128),
    members: &Table<'_, Member>,
) -> Result<Option<Step>, Bug> {
    let (items, loads) = (partition.items(), partition.loads());
    let moves = (0..loads.parts()).map(|other| (other, None, 0));
    let swaps = items.iter().enumerate().map(|(place, item)| (item.part, Some(place), item.value));
    let (mut best, mut best_worth) = (None, (0, i128::MAX));
    for (other, taken, taken_value) in moves.chain(swaps) {
        let gap = loads.gap([heavy, other])?;
        if gap < 2 || taken.is_none() && !loads.allow_move(heavy, other)? {
            continue;
        }
        // The members on either side of the ideal value, and no member at all.
        let below = members.column().count_above(taken_value.saturating_add(wanted.min(gap / 2)));
        let nearest = members.iter().skip(below.saturating_sub(1)).take(2).map(Some);
        let may_give_none = taken_value < 0 && loads.allow_move(other, heavy)?;
        for member in nearest.chain(may_give_none.then_some(None)) {
            let shift = member.map_or(0, |member| member.value) - taken_value;
            let step = Step { other, given: member.map(|member| member.place), taken };
            // Of steps that gain as much, the one that leaves the other part the most room.
            let worth =
                (worth(partition, heavy, step, shift.min(gap - shift).min(wanted)), gap - shift);
            if worth > best_worth {
                (best, best_worth) = (Some(step), worth);
            }
        }
    }
    Ok(best)
}

/// The gain for each move, doubled. A step that costs none counts as half a move.
fn worth(partition: &Partition<'_>, heavy: usize, step: Step, gain: i128) -> i128 {
    let shifts =
        [step.given.map(|place| (place, step.other)), step.taken.map(|place| (place, heavy))];
    let moves = partition.moves_after(shifts.into_iter().flatten());
    match moves.saturating_sub(partition.moves()) {
        _ if moves > partition.homes().max_moves() => 0,
        0 => gain.saturating_mul(4),
        1 => gain.saturating_mul(2),
        _ => gain,
    }
}
