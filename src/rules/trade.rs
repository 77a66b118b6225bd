//! A *trade* sends some groups from one part to another, and some back. This finds the cheapest one.
//!
//! Each part offers a few groups, and every subset of the one's meets every subset of the other's. Nearly all of
//! those pairs fail one cheap test: that the net amount of one quantity lies in a window.

use super::assignment::{Assignment, CLASHES, rough};
use super::groups::NONE;
use crate::bug::{Bug, OrBug};
use crate::engine::{Table, Window};
use crate::scalar::Wide;

/// The most groups that a part offers. Their 64 by 64 subsets take a few microseconds.
pub(super) const OFFERED: usize = 6;

/// Once this many pairs of subsets have got past the cheap test, only trades of one or two groups are tried. The
/// sums are then far from their windows, or are not the trouble, and many quick trades gain more than a thorough one.
const MOST_PRICED: u64 = 60;

/// How many of the offers may change parts. Two always may.
pub(super) enum Scope {
    Pair,
    Half,
    All,
}

/// What the cost of an assignment is made of. Amounts are measured in mean items.
pub(super) struct Prices<'a> {
    /// For each account, of the distance from its sum to its window.
    pub(super) excess: Table<'a, f32>,
    /// Of a move beyond the limit.
    pub(super) excess_move: f32,
    /// Of the squared gap between the ratios of two parts.
    pub(super) unevenness: f32,
    pub(super) scope: Scope,
}

impl<'a> Prices<'a> {
    pub(super) fn new(excess: Table<'a, f32>, excess_move: f32) -> Self {
        Self { excess, excess_move, unevenness: 1.0, scope: Scope::All }
    }
}

/// The groups that two parts offer. Each list ends at its first `NONE`.
type Offers = [[usize; OFFERED]; 2];

/// Bit `i` says whether offer `i` changes parts.
type Trade = u32;

/// The lesser is the better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Cost {
    price: f32,
    moves: usize,
}

pub(super) struct Market<'a, 'b, W> {
    pub(super) state: &'a mut Assignment<'b, W>,
    pub(super) prices: &'a Prices<'a>,
    pub(super) parts: [usize; 2],
    pub(super) offers: &'a Offers,
}

impl<W: Wide> Market<'_, '_, W> {
    /// Makes the cheapest trade, and returns whether it is cheaper than none.
    pub(super) fn trade(&mut self) -> Result<bool, Bug> {
        // The dearest quantity rules out the most. The bits of a price are in its order.
        let dearness = |&quantity: &usize| self.price(quantity, W::ZERO).to_bits();
        let lead = self.state.carried().rev().max_by_key(dearness).or_bug()?;
        let [gives, takes] =
            self.offers.map(|all| all.iter().take_while(|&&group| group != NONE).count());
        let mut most_changes = match self.prices.scope {
            Scope::Pair => 2,
            Scope::Half => gives.midpoint(takes).max(2),
            Scope::All => gives + takes,
        };
        let mut nets = [W::ZERO; 1 << OFFERED];
        let nets = nets.get_mut(..1 << takes).or_bug()?;
        (0..).zip(&mut *nets).for_each(|(take, net)| *net = self.net(lead, take << OFFERED));
        self.state.unpaid += u64::from(80 + ((1u32 << gives) + 8) * ((1 << takes) + 8) / 4);

        let (mut best, mut best_trade, mut best_net) = (self.cost(0, f32::MAX)?, 0, W::ZERO);
        let (mut window, mut priced) = (Window { lowest: W::MIN, highest: W::MAX }, 0);
        for give in 0..1 << gives {
            let given = self.net(lead, give);
            for (take, &taken) in (0..).zip(&*nets) {
                let (net, trade): (W, Trade) = (given + taken, give | take << OFFERED);
                if !window.contains(net) || trade.count_ones() as usize > most_changes {
                    continue;
                }
                priced += 1;
                // The lead's price is convex in the net amount, so it only rises farther from the best trade.
                if self.price(lead, net) > best.price {
                    window.lowest = if net < best_net { net + W::ONE } else { window.lowest };
                    window.highest = if net > best_net { net - W::ONE } else { window.highest };
                    continue;
                }
                let cost = self.cost(trade, best.price)?;
                if cost < best {
                    (best, best_trade, best_net) = (cost, trade, net);
                }
            }
            most_changes = if priced > MOST_PRICED { 2 } else { most_changes };
        }
        self.state.unpaid += 4 * priced;
        self.carry_out(best_trade).map(|()| best_trade != 0)
    }

    /// The amount that the first part loses, and the second gains.
    fn net(&self, quantity: usize, trade: Trade) -> W {
        let signed = |(offer, group)| {
            let amount = self.state.amount(quantity, group);
            if offer < OFFERED { amount } else { -amount }
        };
        traded(self.offers, trade).map(signed).sum()
    }

    /// The price of the two accounts of a quantity, after a net amount has gone from the first to the second.
    fn price(&self, quantity: usize, net: W) -> f32 {
        let (state, [first, second]) = (&*self.state, self.parts);
        let sums = [state.sum(quantity, first) - net, state.sum(quantity, second) + net];
        let (unit, mut price) = (state.units.find(quantity).unwrap_or(0.0), 0.0);
        for (part, sum) in [(first, sums[0]), (second, sums[1])] {
            let window = state.window(quantity, part);
            if !window.contains(sum) {
                let limit = if sum > window.highest { window.highest } else { window.lowest };
                let excess = sum.max(limit).saturating_sub(sum.min(limit));
                let each = self.prices.excess.find(state.index(quantity, part)).unwrap_or(0.0);
                price += each * (unit * rough(excess));
            }
        }
        if state.is_evened(quantity) {
            // How far apart the two ratios are. In this form, equal paces cancel exactly.
            let paces = self.parts.map(|part| state.paces.find(part).unwrap_or(1.0));
            let (difference, base) = (unit * rough(sums[0] - sums[1]), unit * rough(sums[1]));
            let gap = difference * paces[0] + base * (paces[0] - paces[1]);
            price += self.prices.unevenness * gap * gap;
        }
        price
    }

    /// The cost of the two parts after a trade. It stops adding once the price is above `most`.
    fn cost(&mut self, trade: Trade, most: f32) -> Result<Cost, Bug> {
        let mut cost = Cost { price: 0.0, moves: self.state.moves };
        for quantity in self.state.carried() {
            self.state.unpaid += 4;
            cost.price += self.price(quantity, self.net(quantity, trade));
            if cost.price > most {
                return Ok(cost);
            }
        }
        // Clashes and moves show only once the groups have changed parts.
        self.carry_out(trade)?;
        cost.price += self.price(CLASHES, W::ZERO);
        cost.price += self.prices.excess_move * rough(W::from_count(self.state.excess_moves()));
        cost.moves = self.state.moves;
        self.carry_out(trade).map(|()| cost)
    }

    /// Carrying out a trade again undoes it.
    fn carry_out(&mut self, trade: Trade) -> Result<(), Bug> {
        let [first, second] = self.parts;
        traded(self.offers, trade).try_for_each(|(_, group)| {
            self.state.shift(group, if self.state.part(group) == first { second } else { first })
        })
    }
}

/// The number and the group of each offer that a trade includes.
fn traded(offers: &Offers, mut trade: Trade) -> impl Iterator<Item = (usize, usize)> {
    core::iter::from_fn(move || {
        let offer = trade.trailing_zeros() as usize;
        trade &= trade.wrapping_sub(1);
        Some((offer, *offers.as_flattened().get(offer)?))
    })
}
