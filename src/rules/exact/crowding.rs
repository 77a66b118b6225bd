//! A proof that there is no answer, for groups whose choices crowd them into a few parts. It is Hall's condition.
//! The exact search would try every way to share those parts out.

use crate::engine::{Memory, Stop};
use crate::rules::model::VALUES;
use crate::rules::state::Search;
use crate::scalar::Wide;

/// Begins with the parts that are over a limit, and adds each part that one of their groups may choose. Returns
/// whether the groups that cannot leave those parts are too much for them. Every group must be placed.
pub(super) fn is_overcrowded<W: Wide>(
    search: &mut Search<'_, W>,
    mut memory: Memory<'_>,
) -> Result<bool, Stop> {
    let Search { model, assignment, budget, .. } = search;
    let beside_values = || model.quantities.all().filter(|&quantity| quantity != VALUES);
    let mut crowded = memory.per_part()?;
    let is_over = |part| beside_values().any(|quantity| assignment.room(quantity, part) < W::ZERO);
    crowded.fill((0..).map(|part| u32::from(is_over(part))));
    let mut has_grown = true;
    while core::mem::take(&mut has_grown) {
        budget.spend_steps(model.steps_for_all())?;
        for group in assignment.free_groups() {
            let Some(parts) = model.links.shortlist(group) else { continue };
            if crowded.get(assignment.part(group))? == 1 {
                budget.spend_steps(parts.len() as u64)?;
                for &part in parts {
                    has_grown |= crowded.get(part)? == 0;
                    crowded.set(part, 1)?;
                }
            }
        }
    }

    let is_crowded = |&part: &usize| crowded.find(part) == Some(1);
    let is_trapped = |&group: &usize| {
        is_crowded(&assignment.part(group))
            && (!assignment.is_free(group) || model.links.is_confined(group))
    };
    Ok(beside_values().any(|quantity| {
        let trapped = model
            .groups
            .all()
            .filter(is_trapped)
            .map(|group| model.quantities.amount(quantity, group));
        let limits = (0..crowded.len())
            .filter(is_crowded)
            .map(|part| assignment.window(quantity, part).highest);
        trapped.sum::<W>() > limits.fold(W::ZERO, |total, limit| total.saturating_add(limit))
    }))
}
