//! Contradictions that a count shows. The exact search would try every way around them.

use core::iter::repeat;

use crate::bug::Bug;
use crate::engine::{Memory, Table};
use crate::rules::model::{NONE, SIZES};
use crate::rules::state::Assignment;
use crate::scalar::Wide;

/// Whether the counts leave no answer.
pub(super) fn rule_out<W: Wide>(
    assignment: &Assignment<'_, W>,
    mut memory: Memory<'_>,
) -> Result<bool, Bug> {
    let counts = &mut memory.per_part()?;
    let marks = &mut memory.per_part()?;
    Ok(starves_a_part(assignment, counts)?
        || lacks_parts(assignment, marks)?
        || overfills_a_zone(assignment, counts)?)
}

/// Whether fewer items may go to some part than its lower bound asks for.
fn starves_a_part<W: Wide>(
    assignment: &Assignment<'_, W>,
    counts: &mut Table<'_, W>,
) -> Result<bool, Bug> {
    let model = assignment.model();
    counts.fill(repeat(W::ZERO));
    let mut unconfined = W::ZERO;
    for group in model.groups.all() {
        let size = model.quantities.amount(SIZES, group);
        match model.links.shortlist(group) {
            Some(parts) => parts.iter().try_for_each(|&part| {
                counts.update(part, |count| *count = count.saturating_add(size))
            })?,
            None => unconfined += size,
        }
    }
    Ok(counts
        .iter()
        .enumerate()
        .any(|(part, count)| count < assignment.window(SIZES, part).lowest - unconfined))
}

/// Whether the confined items of some `Apart` rule have fewer parts to choose from than they are.
fn lacks_parts<W: Wide>(
    assignment: &Assignment<'_, W>,
    marks: &mut Table<'_, usize>,
) -> Result<bool, Bug> {
    let model = assignment.model();
    marks.fill(repeat(NONE));
    for quota in (0..model.quotas.len()).filter(|&quota| model.quotas.terms(quota).spread.is_none())
    {
        let items = model.quotas.items(quota);
        let [mut confined, mut parts] = [0; 2];
        for &item in items {
            // An item with more choices than the rule has items seldom lacks a part, and would take long to count.
            let shortlist = model
                .links
                .shortlist(model.groups.of(item))
                .filter(|list| list.len() < items.len());
            confined += usize::from(shortlist.is_some());
            for &part in shortlist.unwrap_or(&[]) {
                parts += usize::from(marks.get(part)? != quota);
                marks.set(part, quota)?;
            }
        }
        if parts < confined {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the `Spread` rules send more items to some zone than its parts can hold.
fn overfills_a_zone<W: Wide>(
    assignment: &Assignment<'_, W>,
    room: &mut Table<'_, W>,
) -> Result<bool, Bug> {
    let model = assignment.model();
    // An item may be in several lists, so each counts for a list only if it has no other `Spread` rule.
    let mut least = 0;
    for quota in (0..model.quotas.len()).filter(|&quota| model.quotas.terms(quota).least > 0) {
        let is_shared = |&&item: &&usize| {
            let mut links = model.links.of(model.groups.of(item));
            links.any(|link| {
                link.mentions > 1 || link.quota != quota && model.quotas.terms(link.quota).least > 0
            })
        };
        least += model
            .quotas
            .terms(quota)
            .least
            .saturating_sub(model.quotas.items(quota).iter().filter(is_shared).count());
    }
    room.fill(repeat(W::ZERO));
    for part in 0..model.parts.len() {
        let highest = assignment.window(SIZES, part).highest;
        room.update(model.parts.zone(part), |room| *room = room.saturating_add(highest))?;
    }
    Ok((0..model.parts.len())
        .any(|part| room.column().get(model.parts.zone(part)) < W::from_count(least)))
}
