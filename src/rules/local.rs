//! Local search, by trades between two parts.

use super::assignment::{SIZES, rough};
use super::groups::NONE;
use super::incumbent::Demand;
use super::search::Search;
use super::trade::{Market, OFFERED, Prices};
use crate::bug::Bug;
use crate::engine::{Memory, Stop, Table};
use crate::scalar::Wide;

/// A price that no gain in evenness can match, yet far from overflow.
const FORBIDDEN: f64 = 1e150;

pub(super) struct Local<'a, 'b, W: Wide> {
    search: &'a mut Search<'b, W>,
    prices: Prices<'a>,
    /// Each part's groups form a ring. This has the group after each group.
    next: Table<'a, usize>,
    /// For each part, the last group of its ring.
    last: Table<'a, usize>,
}

impl<'a, 'b, W: Wide> Local<'a, 'b, W> {
    /// Starts from the assignment that was saved last. `price` is that of missing the demand, or a rule.
    fn new(
        search: &'a mut Search<'b, W>,
        demand: Demand,
        price: f64,
        mut memory: Memory<'a>,
    ) -> Result<Self, Bug> {
        search.state.restore()?;
        search.demand(demand)?;
        let state = &search.state;
        let excess = memory.filled(state.sums.len(), price)?;
        let prices =
            Prices { excess, excess_move: price, toll: 0.0, unevenness: 1.0, most_quarters: 4 };
        let (next, last) =
            (memory.per_item(state.places.len())?, memory.filled(state.parts(), NONE)?);
        let mut local = Self { search, prices, next, last };
        (0..local.next.len()).try_for_each(|group| local.push(group)).map(|()| local)
    }

    /// Evens out the incumbent without making its ratio worse, until no two parts gain from a trade.
    ///
    /// With a start, each move pays a toll, which falls whenever few trades can afford it. So the moves that gain
    /// the most come first.
    pub(super) fn descend(
        search: &'a mut Search<'b, W>,
        demand: Demand,
        memory: Memory<'a>,
    ) -> Result<(), Stop> {
        let mut local = Self::new(search, Demand::NoWorse, FORBIDDEN, memory)?;
        let state = &local.search.state;
        let (parts, items) = (state.parts(), state.total(SIZES));
        // Saving takes a pass over the items, so it waits for enough trades to pay for that.
        let sweeps = 1 + state.places.len().checked_div(parts).unwrap_or(0) / 64;
        local.prices.toll = if state.groups.homes.exist() { rough(items) } else { 0.0 };
        let (mut distance, mut idle) = (0, 0);
        while idle < parts / 2 {
            let mut trades = 0;
            for _ in 0..sweeps {
                distance = if distance < parts / 2 { distance + 1 } else { 1 };
                for (first, second) in (0..parts).zip((distance..parts).chain(0..distance)) {
                    trades += usize::from(local.trade([first, second])?);
                }
            }
            idle = if trades > 0 || local.prices.toll > 0.0 { 0 } else { idle + sweeps };
            if trades <= sweeps * parts / 8 {
                local.prices.toll =
                    if local.prices.toll > 1e-4 { local.prices.toll / 4.0 } else { 0.0 };
            }
            local.search.offer(demand)?;
        }
        Ok(())
    }

    /// Looks for better assignments than the incumbent, until its turn ends.
    pub(super) fn break_out(search: &'a mut Search<'b, W>, memory: Memory<'a>) -> Result<(), Stop> {
        let mut local = Self::new(search, Demand::Better, 1.0, memory)?;
        let parts = local.search.state.parts();
        local.prices.most_quarters = 2;
        let adjust = |price: f64, is_missed: bool| {
            if is_missed { (price * 1.5).min(FORBIDDEN) } else { (price * 0.95).max(1.0) }
        };
        loop {
            local.prices.unevenness = if local.search.incumbent.is_some() { 1.0 } else { 0.0 };
            let mut is_calm = true;
            for part in 0..parts {
                for _ in 1..parts {
                    let state = &local.search.state;
                    if state.breaches(part).next().is_none() && state.excess_moves() == 0 {
                        break;
                    }
                    let other = local.search.random.below(parts - 1);
                    local.trade([part, other + usize::from(other >= part)])?;
                    is_calm = false;
                }
                let state = &local.search.state;
                for quantity in 0..state.quantities.len() {
                    let is_missed =
                        !state.window(quantity, part).contains(state.sum(quantity, part));
                    let account = state.index(quantity, part);
                    local
                        .prices
                        .excess
                        .update(account, |price| *price = adjust(*price, is_missed))?;
                }
                local.prices.excess_move =
                    adjust(local.prices.excess_move, state.excess_moves() > 0);
            }
            local.search.pay(local.prices.excess.len())?;
            if is_calm && local.search.offer(Demand::Better)? {
                local.search.demand(Demand::Better)?;
            }
        }
    }

    fn trade(&mut self, parts @ [first, second]: [usize; 2]) -> Result<bool, Stop> {
        self.search.pay(0)?;
        let offers = &[self.draw(first, second)?, self.draw(second, first)?];
        let state = &mut self.search.state;
        let has_traded = Market { state, prices: &self.prices, parts, offers }.trade()?;
        offers.as_flattened().iter().try_for_each(|&group| self.push(group))?;
        Ok(has_traded)
    }

    /// Takes the first few groups that may go to the other part out of a part's ring.
    fn draw(&mut self, part: usize, other: usize) -> Result<[usize; OFFERED], Bug> {
        let mut offers = [NONE; OFFERED];
        let (mut slots, end, mut group) =
            (offers.iter_mut().peekable(), self.last.get(part)?, NONE);
        while group != end && slots.peek().is_some() {
            let last = self.last.get(part)?;
            group = self.next.get(last)?;
            if let Some(slot) = slots.next_if(|_| self.search.state.allows(group, other)) {
                *slot = group;
                self.next.set(last, self.next.get(group)?)?;
                self.last.set(part, if group == last { NONE } else { last })?;
            } else {
                self.last.set(part, group)?;
            }
        }
        Ok(offers)
    }

    /// Puts a group in the ring of its part, if it has one: at the end or in front, by chance, which mixes the ring.
    fn push(&mut self, group: usize) -> Result<(), Bug> {
        let part = self.search.state.part(group);
        let Some(last) = self.last.find(part) else { return Ok(()) };
        self.next.set(group, self.next.find(last).unwrap_or(group))?;
        self.next.set(if last == NONE { group } else { last }, group)?;
        self.search.state.unpaid += 3;
        let goes_last = last == NONE || self.search.random.below(2) == 0;
        self.last.set(part, if goes_last { group } else { last })
    }
}
