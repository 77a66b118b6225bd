//! Sends groups home one at a time, wherever that costs nothing.

use crate::engine::Stop;
use crate::rules::model::NONE;
use crate::rules::state::{Assignment, Demand, Search};
use crate::rules::trade::{Prices, Scope};
use crate::scalar::Wide;

/// The incumbent gets no worse. If it must `stay_even`, neither do any two parts get less even.
pub(crate) fn take_back<W: Wide>(search: &mut Search<'_, W>, stay_even: bool) -> Result<(), Stop> {
    let model = search.model;
    let has_judge = search.incumbent.has_judge();
    search.resume(if has_judge { Demand::Any } else { Demand::NoWorse })?;
    loop {
        let moves = search.assignment.moves();
        search.pay(model.steps_for_all())?;
        for group in 0..model.groups.items() {
            let assignment = &mut search.assignment;
            let from = assignment.part(group);
            let Some(home) = assignment.is_free(group).then(|| model.home(group)).flatten() else {
                continue;
            };
            if assignment.further_moves(group, home) >= 0
                || !fits(assignment, group, home, stay_even)
            {
                continue;
            }
            assignment.shift(group, home)?;
            // The windows say nothing of a judge's score.
            if has_judge {
                search.pay(search.incumbent.steps_to_compare(model))?;
                if !search.incumbent.would_accept(&search.assignment, Demand::NoWorse)? {
                    search.assignment.shift(group, from)?;
                }
            }
        }
        if search.assignment.moves() == moves || !search.offer(Demand::NoWorse)? {
            return Ok(());
        }
    }
}

fn fits<W: Wide>(
    assignment: &Assignment<'_, W>,
    group: usize,
    home: usize,
    stay_even: bool,
) -> bool {
    let quantities = &assignment.model().quantities;
    let from = assignment.part(group);
    let is_no_dearer = |quantity| {
        let price =
            |net| Prices::strict(Scope::Pair).of_accounts(assignment, [from, home], quantity, net);
        price(quantities.amount(quantity, group)) <= price(W::ZERO)
    };
    assignment.obstacle(group, home).is_none()
        && assignment.distance_after(from, [NONE, group])
            + assignment.distance_after(home, [group, NONE])
            == 0.0
        && (!stay_even || quantities.all().all(is_no_dearer))
}
