//! With a start, every group goes home. Then as few as can be leave again, until the others obey the rules and
//! enough are free for the parts that lack items.

use crate::bug::Bug;
use crate::engine::{Memory, Sign};
use crate::rules::model::{NONE, SIZES};
use crate::rules::order::{Lineup, Order};
use crate::rules::state::Assignment;
use crate::scalar::Wide;

/// Leaves the groups that cannot stay without a part.
pub(crate) fn keep_at_home<W: Wide>(
    assignment: &mut Assignment<'_, W>,
    mut memory: Memory<'_>,
) -> Result<(), Bug> {
    let model = assignment.model();
    let lineup = Lineup::new(assignment, Order::HardestToPack, &mut memory)?;
    for group in lineup.iter() {
        assignment.shift(group, model.home(group).unwrap_or(NONE))?;
    }
    // A group that misses several quotas leaves first, as it may save several others a move.
    for least_conflicts in [2, 1] {
        for group in lineup.iter().rev() {
            if assignment.conflicts(group) >= least_conflicts {
                assignment.shift(group, NONE)?;
            }
        }
    }
    for group in lineup.iter() {
        let part = assignment.part(group);
        let is_over_cap = |quantity| {
            model.quantities.amount(quantity, group) > W::ZERO
                && assignment.room(quantity, part) < W::ZERO
        };
        if part != NONE && (SIZES + 1..model.quantities.len()).any(is_over_cap) {
            assignment.shift(group, NONE)?;
        }
    }
    meet_bounds(assignment, &lineup)
}

/// First the largest groups leave whose part stays above its fair share, and then the smallest of all.
fn meet_bounds<W: Wide>(
    assignment: &mut Assignment<'_, W>,
    lineup: &Lineup<'_, W>,
) -> Result<(), Bug> {
    let model = assignment.model();
    // The items that the parts lack, beyond those that have no part or lie above an upper bound.
    let mut lacking = -model.quantities.total(SIZES);
    for part in 0..model.parts.len() {
        let window = assignment.window(SIZES, part);
        lacking += assignment.sum(SIZES, part).at_most(window.highest).at_least(window.lowest);
    }
    let fair = model.fair_fill();
    let largest_first = lineup.iter().map(|group| (group, fair));
    for (group, least_fill) in
        largest_first.chain(lineup.iter().rev().map(|group| (group, f32::MIN)))
    {
        let part = assignment.part(group);
        if part == NONE {
            continue;
        }
        let must_go = assignment.room(SIZES, part) < W::ZERO;
        let can_go = assignment.sum_after(SIZES, part, [NONE, group])
            >= assignment.window(SIZES, part).lowest;
        if (must_go || lacking > W::ZERO && can_go)
            && assignment.fill_after(Sign::Positive, part, [NONE, group]) >= least_fill
        {
            if !must_go {
                lacking -= model.quantities.amount(SIZES, group);
            }
            assignment.shift(group, NONE)?;
        }
    }
    Ok(())
}
