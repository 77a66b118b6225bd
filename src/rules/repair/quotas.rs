//! Mends missed quotas by moving the groups that miss them: the min-conflicts heuristic of Minton and others,
//! with prices. Colourings need it, since the sums of two parts give no hint of which groups clash.

use super::tariff::LearntTariff;
use crate::engine::Stop;
use crate::rules::model::{Link, NONE};
use crate::rules::state::{Assignment, Search};
use crate::rules::trade::{Market, Meeting, Prices};
use crate::scalar::Wide;

/// Of the parts where a group would miss the quota by less, at most this many are priced.
const MOST_TARGETS: usize = 32;

/// Goes once through the queue of quotas. Those that are missed get dearer, and are queued again.
#[inline(never)]
pub(super) fn mend<W: Wide>(
    search: &mut Search<'_, W>,
    market: &mut Market<'_>,
    tariff: &mut LearntTariff<'_>,
    unevenness: f32,
) -> Result<(), Stop> {
    let model = search.model;
    let mut quota = tariff.take_queue();
    if quota == NONE {
        // Trades and chains queue nothing.
        search.pay(model.steps_for_all())?;
        model
            .groups
            .all()
            .try_for_each(|group| enqueue_misses(&search.assignment, tariff, group))?;
        quota = tariff.take_queue();
    }
    while quota != NONE {
        let next = tariff.dequeue(quota)?;
        let items = model.quotas.items(quota);
        let (late, early) =
            items.split_at_checked(search.random.below(items.len())).unwrap_or((items, &[]));
        let mut was_missed = false;
        for group in early.iter().chain(late).map(|&item| model.groups.of(item)) {
            search.pay(model.steps(group) / 2)?;
            let link = model.links.of(group).find(|link| link.quota == quota);
            let Some(link) = link.filter(|link| search.assignment.conflicts_in(group, link) > 0)
            else {
                continue;
            };
            was_missed = true;
            if search.assignment.is_free(group) {
                relocate(search, market, &tariff.prices(unevenness), group, &link)?;
                enqueue_misses(&search.assignment, tariff, group)?;
            }
        }
        if was_missed {
            tariff.raise(quota)?;
            tariff.enqueue(quota)?;
        }
        quota = next;
    }
    Ok(())
}

fn enqueue_misses<W: Wide>(
    assignment: &Assignment<'_, W>,
    tariff: &mut LearntTariff<'_>,
    group: usize,
) -> Result<(), Stop> {
    for link in assignment.model().links.of(group) {
        if assignment.conflicts_in(group, &link) > 0 {
            tariff.enqueue(link.quota)?;
        }
    }
    Ok(())
}

/// Moves a group to the cheapest part where it misses its link's quota by less, if that lowers the total price.
/// Otherwise it tries a trade with that part.
fn relocate<W: Wide>(
    search: &mut Search<'_, W>,
    market: &mut Market<'_>,
    prices: &Prices<'_>,
    group: usize,
    link: &Link,
) -> Result<(), Stop> {
    let model = search.model;
    let from = search.assignment.part(group);
    let targets = model.targets(group);
    let offset = search.random.below(targets.len());
    let mut best: Option<(Cost, usize)> = None;
    let mut priced = 0;
    for to in (0..targets.len()).map(|index| targets.get(offset + index)) {
        search.pay(2)?;
        if search.assignment.tally().effect_of(link, from, to) < 0 {
            search.pay(model.steps(group) + 4 * model.quantities.len() as u64)?;
            let cost = Cost::of_move(&search.assignment, prices, group, to);
            if best.is_none_or(|(best, _)| cost.total() < best.total())
                && model.links.allows(group, to)
            {
                best = Some((cost, to));
            }
            priced += 1;
            if priced == MOST_TARGETS {
                break;
            }
        }
    }
    let Some((cost, to)) = best else { return Ok(()) };
    if cost.total() < 0.0 {
        market.shift(search, group, to)?;
    } else if cost.of_the_rest > 0.0 || model.quotas.items(link.quota).len() > 2 {
        // Between pairs that stay apart, with room to spare, single moves do as well and are far quicker.
        market.trade(search, Meeting { parts: [from, to], focus: group }, prices)?;
    }
    Ok(())
}

/// By how much a move raises the total price.
#[derive(Clone, Copy)]
struct Cost {
    of_quotas: f32,
    of_the_rest: f32,
}

impl Cost {
    fn of_move<W: Wide>(
        assignment: &Assignment<'_, W>,
        prices: &Prices<'_>,
        group: usize,
        to: usize,
    ) -> Self {
        let model = assignment.model();
        let from = assignment.part(group);
        let of_link = |link: Link| {
            prices.of_misses(link.quota, assignment.tally().effect_of(&link, from, to))
        };
        let mut of_the_rest = prices.of_moves(assignment, assignment.further_moves(group, to))
            - prices.of_moves(assignment, 0);
        for quantity in model.quantities.all() {
            let price = |net| prices.of_accounts(assignment, [from, to], quantity, net);
            of_the_rest += price(model.quantities.amount(quantity, group)) - price(W::ZERO);
        }
        Self { of_quotas: model.links.of(group).map(of_link).sum(), of_the_rest }
    }

    fn total(self) -> f32 {
        self.of_quotas + self.of_the_rest
    }
}
