//! Groups or parts are *alike* if exchanging them changes nothing. The exact search then tries only one of the two
//! ways. Many equal items, or many empty parts, would otherwise multiply its work.

use crate::rules::model::{Link, Model, SIZES};
use crate::rules::state::Assignment;
use crate::scalar::Wide;

/// A part is compared with only this many before it, so that many parts take no quadratic time.
const LOOK_BACK: usize = 8;

pub(super) fn are_alike_groups<W: Wide>(model: &Model<'_, W>, first: usize, second: usize) -> bool {
    let quantities = &model.quantities;
    let is_same =
        |quantity| quantities.amount(quantity, first) == quantities.amount(quantity, second);
    let links = |group| model.links.of(group).map(|Link { quota, mentions, .. }| (quota, mentions));
    !model.homes.exist()
        && quantities.all().all(is_same)
        && !model.links.is_confined(first)
        && !model.links.is_confined(second)
        && links(first).eq(links(second))
}

pub(super) struct Symmetry {
    /// Whether a start, or a choice of a group that is still to be placed, tells parts apart.
    names_parts: bool,
}

impl Symmetry {
    pub(super) fn of<W: Wide>(assignment: &Assignment<'_, W>) -> Self {
        let model = assignment.model();
        let is_confined = |group| model.links.is_confined(group);
        Self { names_parts: model.homes.exist() || assignment.free_groups().any(is_confined) }
    }

    pub(super) fn repeats_an_earlier_part<W: Wide>(
        &self,
        assignment: &Assignment<'_, W>,
        part: usize,
    ) -> bool {
        let model = assignment.model();
        // The quotas tell apart two parts that hold anything.
        let may_repeat = !self.names_parts
            && (model.quotas.len() == 0 || assignment.sum(SIZES, part) == W::ZERO);
        let account =
            |quantity, part| (assignment.sum(quantity, part), assignment.window(quantity, part));
        let is_alike = |other| {
            model
                .quantities
                .all()
                .all(|quantity| account(quantity, other) == account(quantity, part))
                && model.parts.speed(other) == model.parts.speed(part)
                && (model.parts.zones() == model.parts.len()
                    || model.parts.zone(other) == model.parts.zone(part))
        };
        may_repeat && (part.saturating_sub(LOOK_BACK)..part).any(is_alike)
    }
}
