//! Spending moves where each gains the most.
//!
//! The heaviest part gives the lightest the item nearest half their gap. If no item helps, it looks for
//! the best *exchange* with any part: a move or a swap. That gains what it takes off the heavier of its two
//! parts, and the gain is divided by the moves that it costs. If none helps either, the next heaviest part
//! goes on. So it starts as the plain greedy does, and never ends with a greater largest sum.
//!
//! Given a *goal* for the largest sum, a part gains nothing by going below it. A light part then keeps room
//! for more, and a second swap with an item that has moved already costs one move instead of two.

use super::members::Members;
use crate::balance::pairs::ring;
use crate::balance::random::Random;
use crate::bug::{Bug, OrBug, invariant};
use crate::engine::{Budget, Memory, Partition, Stop, Tournament, levels};
use crate::scalar::Wide;

/// With up to this many items, the search for an exchange looks at all of them.
const SMALL_PROBLEM: usize = 512;

/// With more, it looks at about this many, which is enough to narrow a gap a hundredfold.
const CANDIDATES: usize = 128;

/// The steps of all such searches together, at least and for each item. The first is a tenth of a second.
const SEARCH_STEPS: u64 = 20_000_000;
const SEARCH_STEPS_PER_ITEM: u64 = 64;

/// Parts of this many items are nearly even once single moves no longer help.
const LONG_PART: usize = 40;

/// From then on they get as many moves again, and this many a part. Three swaps narrow a gap a billionfold,
/// and evening out the last digits would move nearly every item.
const FINE_MOVES_PER_PART: usize = 6;

/// The steps of a look-up among `len` entries. Each level of a larger tree is likelier to miss the cache.
fn price(len: usize) -> u32 {
    4 + levels(len).pow(2) / 8
}

pub(super) fn has_long_parts<W: Wide>(partition: &Partition<'_, W>) -> bool {
    partition.items().len() / LONG_PART >= partition.loads().parts()
}

pub(super) struct Goal<'a, W> {
    pub(super) sum: W,
    /// Whether no part may rise above it.
    pub(super) is_ceiling: bool,
    /// It picks the third of the items at home that a swap may take, so that similar goals lead different ways.
    pub(super) random: &'a mut Random,
}

/// The heavy part gives `other` an item, takes one from it, or both.
#[derive(Clone, Copy)]
struct Exchange {
    other: usize,
    given: Option<usize>,
    taken: Option<usize>,
}

/// The search for one part's best exchange.
struct Choice<'a, W> {
    partition: &'a Partition<'a, W>,
    members: &'a Members<'a>,
    heavy: usize,
    /// The part gains no more than this.
    wanted: W,
    /// No other part may rise above this.
    ceiling: W,
    max_moves: usize,
    /// Whether a gain is divided by the moves that it costs.
    counts_moves: bool,
    best: Option<Exchange>,
    /// The best exchange's gain for each move. Of two with the same, the one that leaves more room is better.
    best_worth: W,
    best_room: W,
}

/// The old sums majorize the new.
pub(super) fn descend<W: Wide>(
    partition: &mut Partition<'_, W>,
    members: &mut Members<'_>,
    mut goal: Option<Goal<'_, W>>,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let n = partition.items().len();
    let parts = partition.loads().parts();
    budget.spend(n + parts, price(n) / 3)?;
    members.build(partition)?;
    let sums = partition.loads().sums();
    let mut heaviest = Tournament::new(memory.per_part()?, &|part| sums.get(part))?;
    let mut lightest = Tournament::new(memory.per_part()?, &|part| -sums.get(part))?;
    let mut max_moves = partition.homes().max_moves;
    let mut search_steps = SEARCH_STEPS.max(SEARCH_STEPS_PER_ITEM * n as u64);
    while let Some(heavy) = heaviest.champion() {
        // An exchange looks up a value, changes the trees and replays the tournaments.
        budget.spend(3, price(n + parts))?;
        let light = lightest.champion().or_bug()?;
        let loads = partition.loads();
        let wanted = goal.as_ref().map_or(W::MAX, |goal| loads.sum(heavy) - goal.sum);
        if loads.gap(heavy, light) < W::TWO || wanted <= W::ZERO {
            break;
        }

        let mut choice = Choice {
            partition,
            members,
            heavy,
            wanted,
            ceiling: goal.as_ref().filter(|goal| goal.is_ceiling).map_or(W::MAX, |goal| goal.sum),
            max_moves,
            counts_moves: goal.is_some(),
            best: None,
            best_worth: W::ZERO,
            best_room: W::MAX,
        };
        choice.try_taking(light, None)?;
        if choice.best.is_none() && loads.movable(heavy, light) > 0 && has_long_parts(partition) {
            let fine_moves = partition.moves() + FINE_MOVES_PER_PART * parts;
            max_moves = max_moves.min(partition.moves() + fine_moves);
        }
        if choice.best.is_none() || goal.is_some() {
            choice.counts_moves = true;
            let before = budget.used();
            choice.try_all(light, goal.as_mut(), budget)?;
            let Some(left) = search_steps.checked_sub(budget.used() - before) else { break };
            search_steps = left;
        }

        let Some(Exchange { other, given, taken }) = choice.best else {
            if partition.moves() >= max_moves {
                break;
            }
            heaviest.set(heavy, W::MIN)?;
            continue;
        };
        let gap = partition.loads().gap(heavy, other);
        for (place, from, to) in [(given, heavy, other), (taken, other, heavy)] {
            if let Some(place) = place {
                members.remove(place, from)?;
                members.insert(place, to)?;
                partition.shift(place, to)?;
            }
        }
        invariant(|| {
            partition.loads().gap(heavy, other).abs() < gap && partition.moves() <= max_moves
        });
        for part in [heavy, other] {
            heaviest.set(part, partition.loads().sum(part))?;
            lightest.set(part, -partition.loads().sum(part))?;
        }
    }
    Ok(())
}

impl<W: Wide> Choice<'_, W> {
    /// Tries the lightest part, and then others. Each offers its smallest items first, which shift the most.
    fn try_all(
        &mut self,
        light: usize,
        mut goal: Option<&mut Goal<'_, W>>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let n = self.partition.items().len();
        let loads = self.partition.loads();
        let mut tried = 0;
        let most = if n <= SMALL_PROBLEM { usize::MAX } else { CANDIDATES };
        for other in ring(light, loads.parts()) {
            let mut taken = None;
            let most_gain = self.wanted.min(loads.gap(self.heavy, other) >> 1);
            // A swap mostly costs two moves, and is then worth its gain. Beyond that, only a small problem
            // is worth searching for a cheaper one.
            let is_hopeful = |choice: &Self| {
                most_gain > W::ZERO && (n <= SMALL_PROBLEM || choice.best_worth < most_gain)
            };
            budget.spend(1, 1)?;
            tried += 1;
            while is_hopeful(self) && (tried < most || self.best.is_none()) {
                budget.spend(1, price(n))?;
                tried += 1;
                let is_at_home = |place| {
                    self.partition.moves_after([(place, self.heavy)]) > self.partition.moves()
                };
                if !(taken.is_some_and(is_at_home)
                    && goal.as_mut().is_some_and(|goal| goal.random.below(3) > 0))
                {
                    self.try_taking(other, taken)?;
                }
                [taken, _] = self.members.around(other, taken.unwrap_or(n))?;
                if taken.is_none() {
                    break;
                }
            }
            if tried >= most {
                break;
            }
        }
        Ok(())
    }

    /// Tries taking an item, or none, for the members on either side of the ideal value, and for no member.
    fn try_taking(&mut self, other: usize, taken: Option<usize>) -> Result<(), Bug> {
        let values = self.partition.items().column();
        let loads = self.partition.loads();
        let value = |place: Option<usize>| place.map_or(W::ZERO, |place| values.get(place));
        let gap = loads.gap(self.heavy, other);
        let most = self.ceiling.saturating_sub(loads.sum(other)).min(gap - W::ONE);
        let ideal = value(taken).saturating_add(self.wanted.min(gap >> 1).min(most));
        let [larger, smaller] = self.members.around(self.heavy, values.count_above(ideal))?;
        for given in [larger, smaller, None] {
            let fits = match (given, taken) {
                (Some(_), None) => loads.movable(self.heavy, other) > 0,
                (None, Some(_)) => loads.movable(other, self.heavy) > 0,
                _ => true,
            };
            let shift = value(given) - value(taken);
            if fits && W::ZERO < shift && shift <= most {
                let exchange = Exchange { other, given, taken };
                let room = gap - shift;
                let worth = self.worth(exchange, shift.min(room).min(self.wanted));
                if (worth, room) > (self.best_worth, self.best_room) {
                    (self.best, self.best_worth, self.best_room) = (Some(exchange), worth, room);
                }
            }
        }
        Ok(())
    }

    /// The gain for two moves. An exchange that costs none counts as half a move.
    fn worth(&self, Exchange { other, given, taken }: Exchange, gain: W) -> W {
        let shifts = [given.map(|place| (place, other)), taken.map(|place| (place, self.heavy))];
        let moves = self.partition.moves_after(shifts.into_iter().flatten());
        let doubled = gain.saturating_add(gain);
        match moves.saturating_sub(self.partition.moves()) {
            _ if moves > self.max_moves => W::ZERO,
            0 if self.counts_moves => doubled.saturating_add(doubled),
            1 if self.counts_moves => doubled,
            _ => gain,
        }
    }
}
