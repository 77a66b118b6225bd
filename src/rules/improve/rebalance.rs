//! With a start, moves are scarce. So each goes from the fullest part to the emptiest that may take the group, and
//! it is the group that gains the most. Where that gains more for its moves, a light group comes back in exchange.

use super::fairness::Fairness;
use crate::bug::Bug;
use crate::engine::{Memory, Sign, Stop, Tournament, levels};
use crate::rules::finder::{Finder, Heed, Preference, Request};
use crate::rules::members::Members;
use crate::rules::model::{NONE, VALUES};
use crate::rules::order::{Lineup, Order};
use crate::rules::rough::sort_key;
use crate::rules::state::{Assignment, Demand, Search};
use crate::scalar::Wide;

/// With several evened quantities, a later group of a list may gain more. At most this many of those are looked at.
const MOST_LOOKS_BEYOND: usize = 512;

/// The most nodes of the finder's tree that are looked at for one group.
const MOST_VISITS: usize = 1024;

/// A part this near the ideal needs a fine adjustment, which a trade of several groups makes with fewer moves.
const LEAST_EXCESS_TO_SWAP: f32 = 0.005;

/// A group that leaves the fullest part, and the group that comes back, or `NONE`.
#[derive(Clone, Copy)]
struct Exchange {
    goes: usize,
    comes: usize,
    to: usize,
    /// By how much the fuller of the two parts falls, for each move.
    gain: f32,
}

struct Rebalancing<'a, W> {
    /// The groups that it has not moved, the largest first.
    members: Members<'a>,
    finder: Finder<'a>,
    /// The parts that may still gain, by their fills.
    fullest: Tournament<'a, W>,
    fairness: Fairness,
}

/// Goes on until no part gains, or the moves are spent. The caller must offer the last assignment.
pub(crate) fn rebalance<W: Wide>(
    search: &mut Search<'_, W>,
    demand: Demand,
    mut memory: Memory<'_>,
) -> Result<(), Stop> {
    let model = search.model;
    search.pay(Order::Largest.steps(model) + model.accounts() as u64)?;
    let assignment = &search.assignment;
    let mut members = Members::new(model, &mut memory)?;
    for group in Lineup::new(assignment, Order::Largest, &mut memory.lend())?.iter() {
        members.put(group, assignment.part(group), false)?;
    }
    let finder = Finder::new(assignment, &mut memory)?;
    let fullest = Tournament::new(memory.per_part()?, &|part| {
        sort_key(assignment.fill(Sign::Positive, part))
    })?;
    let mut rebalancing =
        Rebalancing { members, finder, fullest, fairness: Fairness::of(model, Sign::Positive) };

    let mut next_offer = 0;
    while let Some(from) =
        rebalancing.fullest.champion().filter(|_| search.assignment.moves_over_limit(1) == 0)
    {
        search.pay(4 * u64::from(levels(model.parts.len())) * model.steps_a_visit())?;
        match rebalancing.best_exchange(search, from)? {
            Some(exchange) => rebalancing.carry_out(&mut search.assignment, from, exchange)?,
            None => rebalancing.fullest.set(from, W::MIN)?,
        }
        search.offer_when_due(&mut next_offer, demand)?;
    }
    Ok(())
}

impl<W: Wide> Rebalancing<'_, W> {
    fn best_exchange(
        &mut self,
        search: &mut Search<'_, W>,
        from: usize,
    ) -> Result<Option<Exchange>, Stop> {
        let model = search.model;
        let fill = search.assignment.fill(Sign::Positive, from);
        let mut best: Option<Exchange> = None;
        let may_swap = self.fairness.excess_of(&search.assignment, from) > LEAST_EXCESS_TO_SWAP;
        for swaps in [false, true].into_iter().filter(|&swaps| may_swap || !swaps) {
            let mut looks =
                if model.quantities.evened().nth(1).is_some() { MOST_LOOKS_BEYOND } else { 0 };
            let mut swap_partner = None;
            for goes in self.members.of(from) {
                let Search { assignment, budget, .. } = search;
                budget.spend_steps(model.steps_a_visit() + 2)?;
                let best_gain = best.map_or(0.0, |best| best.gain);
                // No exchange gains more than the group weighs, and the later groups weigh less.
                let relief = fill - assignment.fill_after(Sign::Positive, from, [NONE, goes]);
                if relief <= if swaps { 2.0 * best_gain } else { best_gain } {
                    if looks == 0 && model.quantities.amount(VALUES, goes) >= W::ZERO {
                        break;
                    }
                    looks = looks.saturating_sub(1);
                    continue;
                }
                let request = Request {
                    group: goes,
                    preference: if swaps {
                        Preference::Emptiest
                    } else {
                        Preference::EarliestFinish
                    },
                    heed: if swaps { Heed::Quotas } else { Heed::All },
                    ceiling: fill - best_gain,
                    most_visits: MOST_VISITS,
                    visits_to_improve: MOST_VISITS / 16,
                };
                let mut to = swap_partner.filter(|&to| assignment.obstacle(goes, to).is_none());
                if to.is_none() {
                    let finding = self.finder.find(assignment, request);
                    budget.spend_steps(finding.steps)?;
                    to = finding.part;
                }
                let Some(to) = to else { continue };
                swap_partner = swap_partner.or(Some(to)).filter(|_| swaps);
                let comes = if swaps { self.members.last(to) } else { NONE };
                budget.spend_steps(2 * model.steps(goes))?;
                let gain = gain(assignment, from, to, [comes, goes]);
                if gain > best_gain {
                    best = Some(Exchange { goes, comes, to, gain });
                }
            }
        }
        Ok(best)
    }

    fn carry_out(
        &mut self,
        assignment: &mut Assignment<'_, W>,
        from: usize,
        Exchange { goes, comes, to, .. }: Exchange,
    ) -> Result<(), Bug> {
        for (group, part) in [(goes, to), (comes, from)] {
            if group != NONE {
                assignment.shift(group, part)?;
                self.members.remove(group)?;
            }
        }
        for part in [from, to] {
            self.finder.update(assignment, part)?;
            self.fullest.set(part, sort_key(assignment.fill(Sign::Positive, part)))?;
        }
        Ok(())
    }
}

/// See [`Exchange::gain`]. It is zero if the exchange breaks a condition.
fn gain<W: Wide>(
    assignment: &Assignment<'_, W>,
    from: usize,
    to: usize,
    [comes, goes]: [usize; 2],
) -> f32 {
    let mut moves = 0;
    let mut fuller = f32::MIN;
    for (part, exchange) in [(from, [comes, goes]), (to, [goes, comes])] {
        let entrant = exchange[0];
        if entrant != NONE {
            if assignment.obstacle(entrant, part).is_some()
                || !assignment.model().links.allows(entrant, part)
            {
                return 0.0;
            }
            moves += assignment.further_moves(entrant, part);
        }
        if assignment.distance_after(part, exchange) > 0.0 {
            return 0.0;
        }
        fuller = fuller.max(assignment.fill_after(Sign::Positive, part, exchange));
    }
    match assignment.moves_over_limit(moves) {
        0 => (assignment.fill(Sign::Positive, from) - fuller) / moves.max(1) as f32,
        _ => 0.0,
    }
}
