//! A slow check of the running sums, counts and moves, for this repository's debug builds.
//!
//! There is no memory for a second set of sums. So each side adds up its numbers with a scrambled weight for each
//! part, and the two totals must agree.

use super::assignment::Assignment;
use crate::rules::model::NONE;
use crate::scalar::Wide;

pub(super) fn agrees<W: Wide>(assignment: &Assignment<'_, W>) -> bool {
    let model = assignment.model();
    let moves = model.groups.all().map(|group| model.moves(group, assignment.part(group)));
    moves.sum::<usize>() == assignment.moves()
        && model.quantities.all().all(|quantity| sums_agree(assignment, quantity))
        && counts_agree(assignment)
}

fn weigh(entries: impl Iterator<Item = (usize, i64)>) -> i64 {
    let weight =
        |index: usize| (index as i64 + 1).wrapping_mul(0x2545_F491_4F6C_DD1D).rotate_left(29);
    let placed = entries.filter(|&(index, _)| index != NONE);
    placed.fold(0, |total, (index, number)| total.wrapping_add(weight(index).wrapping_mul(number)))
}

fn sums_agree<W: Wide>(assignment: &Assignment<'_, W>, quantity: usize) -> bool {
    let model = assignment.model();
    let held = |part| assignment.sum(quantity, part) - model.quantities.load(quantity, part);
    let amount =
        |group| (assignment.part(group), model.quantities.amount(quantity, group).truncate());
    weigh((0..model.parts.len()).map(|part| (part, held(part).truncate())))
        == weigh(model.groups.all().map(amount))
}

fn counts_agree<W: Wide>(assignment: &Assignment<'_, W>) -> bool {
    let model = assignment.model();
    let tally = assignment.tally();
    let mut remainders = model.quotas.remainders();
    let mut misses = 0;
    for quota in 0..model.quotas.len() {
        let terms = &model.quotas.terms(quota);
        let zone = |&item| (tally.zone(terms, assignment.part(model.groups.of(item))), 1);
        let counted = tally.slots(terms).map(|slot| (slot.zone, slot.count as i64));
        if weigh(counted) != weigh(model.quotas.items(quota).iter().map(zone)) {
            return false;
        }
        let above =
            |count| tally.slots(terms).map(|slot| slot.count.saturating_sub(count)).sum::<usize>();
        misses += above(terms.least + 1);
        if let Some(remainder) = terms.spread.and_then(|_| remainders.next()) {
            misses += above(terms.least).saturating_sub(remainder);
        }
    }
    misses == tally.misses()
}
