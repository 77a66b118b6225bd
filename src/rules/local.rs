//! Local search, by trades between two parts.

use super::assignment::Assignment;
use super::groups::NONE;
use super::incumbent::Demand;
use super::search::Search;
use super::trade::{Market, OFFERED, Prices, Scope};
use crate::balance::random::Random;
use crate::bug::Bug;
use crate::engine::{Memory, Stop, Table, levels};
use crate::scalar::{Wide, clamp};

/// A price that no gain in evenness can match, yet far from overflow.
const FORBIDDEN: f32 = 1e30;

/// A price grows by the first factor while its condition is missed, and fades by the second once it is met.
/// From 1.2 and 0.99 to 2 and 0.9, the benchmark shows no clear difference.
const RISE: f32 = 1.5;
const FADE: f32 = 0.95;

/// After this many trades in a row that gain nothing, the fullest parts are taken to be stuck.
const PATIENCE: usize = 16;

/// Saving takes a pass over the items. One trade for this many of them takes far longer.
const ITEMS_A_TRADE: usize = 64;

/// Up to this many parts, the descent goes through their pairs in order. More would even out only with their
/// neighbours for too long, so they pair up by chance.
const FEW_PARTS: usize = 16;

/// Each part's groups form a ring, from which it draws its offers.
pub(super) struct Rings<'a> {
    /// The group after each group.
    next: Table<'a, usize>,
    /// The last group of each part.
    last: Table<'a, usize>,
}

impl<W: Wide, const OPTIMIZES: bool> Search<'_, '_, W, OPTIMIZES> {
    /// Evens out the incumbent without making its ratio worse, until no two parts gain from a trade.
    pub(super) fn descend(&mut self, demand: Demand, mut memory: Memory<'_>) -> Result<(), Stop> {
        let rings = &mut self.begin(Demand::NoWorse, &mut memory)?;
        let prices = &mut Prices::new(memory.filled(self.state.sums.len(), FORBIDDEN)?, FORBIDDEN);
        let (parts, ranking) = (self.state.parts(), &mut memory.per_part()?);
        // Moves may be scarce, so the first go where they gain the most: from the fullest parts to the emptiest.
        let mut idle = if self.state.groups.homes.exist() && parts > 1 { 0 } else { PATIENCE };
        prices.scope = Scope::Pair;
        while idle < PATIENCE {
            self.pay(2 * self.state.sums.len() + parts * levels(parts) as usize)?;
            ranking.fill((0..).map(|part| self.state.candidate(part)));
            ranking.sort()?;
            for full in ranking.iter().rev().take(1 + parts / 32) {
                let empty = ranking.get(self.random.below(parts / 8))?;
                idle = if self.trade([full.index, empty.index], prices, rings)? {
                    0
                } else {
                    idle + 1
                };
            }
            self.offer(demand)?;
        }

        // Each sweep pairs every part with the one at some distance, so `parts / 2` sweeps try all pairs.
        let (mut distance, mut idle, mut unsaved) = (0, 0, 0);
        prices.scope = Scope::All;
        while idle < parts / 2 {
            distance = if parts > FEW_PARTS { self.random.below(parts / 2) } else { distance };
            distance = if distance < parts / 2 { distance + 1 } else { 1 };
            (idle, unsaved) = (idle + 1, unsaved + parts);
            for (first, second) in (distance..parts).chain(0..distance).enumerate() {
                idle = if self.trade([first, second], prices, rings)? { 0 } else { idle };
            }
            if unsaved > rings.next.len() / ITEMS_A_TRADE || idle == parts / 2 {
                unsaved = 0;
                self.offer(demand)?;
            }
        }
        Ok(())
    }

    /// Looks for better assignments than the incumbent, or for a first one, until its turn ends.
    ///
    /// This is the breakout method: a condition that stays missed gets dearer, until it pays to miss another.
    pub(super) fn break_out(&mut self, mut memory: Memory<'_>) -> Result<(), Stop> {
        let rings = &mut self.begin(Demand::Better, &mut memory)?;
        let prices = &mut Prices::new(memory.filled(self.state.sums.len(), 1.0)?, 1.0);
        // Two parts that traded all their groups would dodge their prices, and gain nothing.
        prices.scope = Scope::Half;
        let adjust =
            |price, is_met| clamp(price * if is_met { FADE } else { RISE }, 1.0, FORBIDDEN);
        loop {
            prices.unevenness = if self.incumbent.is_some() { 0.5 } else { 0.0 };
            let (parts, mut is_calm) = (self.state.parts(), true);
            for part in 0..parts {
                for _ in 1..parts {
                    let is_met = |quantity| self.state.is_met(quantity, part);
                    if self.state.quantities().all(is_met) && self.state.excess_moves() == 0 {
                        break;
                    }
                    let other = self.random.below(parts - 1);
                    self.trade([part, other + usize::from(other >= part)], prices, rings)?;
                    is_calm = false;
                }
                for quantity in self.state.quantities() {
                    let account = self.state.index(quantity, part);
                    let is_met = self.state.is_met(quantity, part);
                    prices.excess.update(account, |price| *price = adjust(*price, is_met))?;
                }
                prices.excess_move = adjust(prices.excess_move, self.state.excess_moves() == 0);
            }
            self.pay(prices.excess.len())?;
            if is_calm && self.offer(Demand::Better)? {
                self.demand(Demand::Better)?;
            }
        }
    }

    /// Goes back to the assignment that was saved last.
    fn begin<'m>(&mut self, demand: Demand, memory: &mut Memory<'m>) -> Result<Rings<'m>, Bug> {
        self.state.restore()?;
        self.demand(demand)?;
        let next = memory.per_item(self.state.places.len())?;
        let mut rings = Rings { next, last: memory.filled(self.state.parts(), NONE)? };
        for group in 0..rings.next.len() {
            rings.push(group, self.state.part(group), &mut self.random)?;
        }
        self.state.unpaid += 3 * rings.next.len() as u64;
        Ok(rings)
    }

    fn trade(
        &mut self,
        parts: [usize; 2],
        prices: &Prices,
        rings: &mut Rings,
    ) -> Result<bool, Stop> {
        self.pay(0)?;
        let (state, [first, second]) = (&mut self.state, parts);
        let offers = &[rings.draw(first, second, state)?, rings.draw(second, first, state)?];
        let has_traded = Market { state, prices, parts, offers }.trade()?;
        for &group in offers.as_flattened() {
            rings.push(group, state.part(group), &mut self.random)?;
        }
        Ok(has_traded)
    }
}

impl Rings<'_> {
    /// Takes out the part's first few groups that may go to the other part.
    fn draw<W: Wide>(
        &mut self,
        part: usize,
        other: usize,
        state: &mut Assignment<'_, W>,
    ) -> Result<[usize; OFFERED], Bug> {
        let (mut offers, end, mut group) = ([NONE; OFFERED], self.last.get(part)?, NONE);
        for offer in &mut offers {
            while *offer == NONE && group != end {
                let last = self.last.get(part)?;
                group = self.next.get(last)?;
                if state.allows(group, other) {
                    *offer = group;
                    self.next.set(last, self.next.get(group)?)?;
                    self.last.set(part, if group == last { NONE } else { last })?;
                } else {
                    self.last.set(part, group)?;
                }
            }
        }
        Ok(offers)
    }

    /// Puts a group in the ring of its part, if it has one: at the end or in front, by chance, which mixes the ring.
    fn push(&mut self, group: usize, part: usize, random: &mut Random) -> Result<(), Bug> {
        let Some(last) = self.last.find(part) else { return Ok(()) };
        self.next.set(group, self.next.find(last).unwrap_or(group))?;
        self.next.set(if last == NONE { group } else { last }, group)?;
        self.last.set(part, if last == NONE || random.below(2) == 0 { group } else { last })
    }
}
