//! The first stage: draws the plain conclusions before any search, and takes none of the caller's budget.
//!
//! It refuses what plainly cannot be met, and fixes each group that has only one part left. Reading the model has
//! already merged the groups and intersected their choices.

mod counting;
mod moves;

pub(super) use moves::{check_moves_for_bounds, moves_for_rules};

use super::model::{SIZES, VALUES};
use super::rule::{Outline, Outlines, each};
use super::state::Assignment;
use crate::engine::{Budget, Memory, Stop};
use crate::error::Error;
use crate::scalar::Wide;

/// Fixing groups may take as long as this many passes over them, or these steps for a small problem. Whatever is
/// left after that, the search will find.
const PASSES: u64 = 32;
const LEAST_STEPS: u64 = 1_000_000;

/// No group may be placed yet. An `Infeasible` is about the model, which may have rounded the caller's amounts.
#[inline(never)]
pub(super) fn presolve<W: Wide>(
    assignment: &mut Assignment<'_, W>,
    outlines: Outlines<'_>,
    memory: Memory<'_>,
) -> Result<(), Error> {
    check_caps(assignment, outlines)?;
    let steps = PASSES * assignment.model().steps_for_all() + LEAST_STEPS;
    let fixing = Stop::tolerate(fix_forced_groups(assignment, &mut Budget::new(steps, None)))?;
    if fixing == Some(false) || !leaves_room(assignment) || counting::rule_out(assignment, memory)?
    {
        return Err(Error::Infeasible { rule: None });
    }
    Ok(())
}

/// Refuses caps that are too low for one group, or for all together.
fn check_caps<W: Wide>(
    assignment: &Assignment<'_, W>,
    outlines: Outlines<'_>,
) -> Result<(), Error> {
    let model = assignment.model();
    let mut quantity = SIZES;
    for (rule, outline) in each(outlines) {
        quantity += usize::from(matches!(outline, Outline::Capped | Outline::AlsoEven));
        if let Outline::Capped = outline {
            let rooms = (0..model.parts.len()).map(|part| assignment.room(quantity, part));
            let most_room = rooms.fold(W::ZERO, W::at_least);
            let is_too_large = |group| model.quantities.amount(quantity, group) > most_room;
            if model.groups.all().any(is_too_large) || !assignment.can_fit(quantity, W::ZERO) {
                return Err(Error::Infeasible { rule: Some(rule) });
            }
        }
    }
    Ok(())
}

/// A group that is fixed takes its part from its rivals, which may fix those. Returns `false` if some group has no
/// part left.
fn fix_forced_groups<W: Wide>(
    assignment: &mut Assignment<'_, W>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let model = assignment.model();
    let mut has_fixed = model.links.has_choices();
    while core::mem::take(&mut has_fixed) {
        // Going there and back follows a chain of rivals in either direction.
        let items = 0..model.groups.items();
        for group in items.clone().chain(items.rev()) {
            budget.spend_steps(1)?;
            if !assignment.is_free(group) || !model.links.restrict(group) {
                continue;
            }
            match first_two_parts(assignment, group, budget)? {
                [None, _] => return Ok(false),
                [Some(part), None] => {
                    assignment.fix(group, part)?;
                    has_fixed = true;
                }
                [Some(_), Some(_)] => {}
            }
        }
    }
    Ok(true)
}

/// The first two parts that admit a group.
fn first_two_parts<W: Wide>(
    assignment: &Assignment<'_, W>,
    group: usize,
    budget: &mut Budget,
) -> Result<[Option<usize>; 2], Stop> {
    let model = assignment.model();
    let targets = model.targets(group);
    let mut first = None;
    for part in (0..targets.len()).map(|index| targets.get(index)) {
        budget.spend_steps(model.steps(group))?;
        if Some(part) != first && assignment.admits(group, part) {
            if first.is_some() {
                return Ok([first, Some(part)]);
            }
            first = Some(part);
        }
    }
    Ok([first, None])
}

/// Whether the fixed groups keep to the limit on moves, and leave room for the others.
fn leaves_room<W: Wide>(assignment: &Assignment<'_, W>) -> bool {
    let mut beside_values =
        assignment.model().quantities.all().filter(|&quantity| quantity != VALUES);
    assignment.moves_over_limit(0) == 0
        && beside_values.all(|quantity| assignment.can_fit(quantity, W::ZERO))
}
