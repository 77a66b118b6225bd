//! Finds the cheapest trade among all subsets of the candidates.
//!
//! Every subset of the one part's candidates meets every subset of the other's. Nearly all of those pairs fail one cheap
//! test: that the net amount of one quantity, the *lead*, lies in a window.

use super::candidates::{CANDIDATES, Candidates};
use super::prices::{Prices, Scope};
use crate::bug::{Bug, OrBug};
use crate::engine::Window;
use crate::rules::model::Link;
use crate::rules::state::Assignment;
use crate::scalar::Wide;

/// Once this many pairs of subsets have got past the cheap test, only trades of one or two groups are tried. The
/// sums are then far from their windows, or are not the trouble, and many quick trades gain more than a thorough one.
const MOST_PRICED: u64 = 60;

/// Bit `i` says whether candidate `i` changes parts.
type Subset = u32;

/// A subset, and what would come of it.
#[derive(Clone, Copy)]
pub(super) struct Trade {
    subset: Subset,
    price: f32,
    /// What the accounts alone make of that.
    price_of_accounts: f32,
    misses: usize,
    moves: usize,
}

impl Trade {
    pub(super) fn includes(&self, candidate: usize) -> bool {
        self.subset >> candidate & 1 == 1
    }

    pub(super) fn is_empty(&self) -> bool {
        self.subset == 0
    }

    /// For debug builds: whether a recount after the trade finds what it foretold.
    pub(super) fn came_true<W: Wide>(
        &self,
        assignment: &Assignment<'_, W>,
        prices: &Prices<'_>,
        parts: [usize; 2],
    ) -> bool {
        let quantities = assignment.model().quantities.all();
        let accounts =
            quantities.map(|quantity| prices.of_accounts(assignment, parts, quantity, W::ZERO));
        (accounts.sum(), assignment.tally().misses(), assignment.moves())
            == (self.price_of_accounts, self.misses, self.moves)
    }
}

pub(super) struct Subsets<'a, W> {
    assignment: &'a Assignment<'a, W>,
    prices: &'a Prices<'a>,
    candidates: &'a Candidates,
    /// The price of the misses that the candidates cause. Every trade's price counts these, less those that it mends.
    /// So no term of a price is negative, and adding them up can stop once they are too much.
    at_stake: f32,
    steps: u64,
}

impl<'a, W: Wide> Subsets<'a, W> {
    pub(super) fn new(
        assignment: &'a Assignment<'a, W>,
        prices: &'a Prices<'a>,
        candidates: &'a Candidates,
    ) -> Self {
        let mut at_stake = 0.0;
        for (_, group) in candidates.all().filter(|_| assignment.tally().misses() > 0) {
            for link in assignment.model().links.of(group) {
                at_stake += prices
                    .of_misses(link.quota, assignment.conflicts_in(group, &link).cast_signed());
            }
        }
        Self { assignment, prices, candidates, at_stake, steps: 0 }
    }

    /// The trade with the lowest price, and then with the fewest moves. It may be empty. Also returns the steps that
    /// it took to find.
    #[inline(never)]
    pub(super) fn cheapest(mut self) -> Result<(Trade, u64), Bug> {
        // The dearest quantity rules out the most. The bits of a price are in its order.
        let dearness = |&quantity: &usize| self.price(quantity, W::ZERO).to_bits();
        let lead = self.assignment.model().quantities.all().rev().max_by_key(dearness).or_bug()?;
        let [gives, takes] = [0, 1].map(|trader| self.candidates.count(trader));
        let mut most_changes = match self.prices.scope {
            Scope::Pair => 2,
            Scope::Half => gives.midpoint(takes).max(2),
            Scope::All => gives + takes,
        };
        let mut nets = [W::ZERO; 1 << CANDIDATES];
        let nets = nets.get_mut(..1 << takes).or_bug()?;
        (0..).zip(&mut *nets).for_each(|(take, net)| *net = self.net(lead, take << CANDIDATES));
        self.steps += u64::from(40 + ((1u32 << gives) + 8) * ((1 << takes) + 8) / 4);

        let mut best = self.assess(0, f32::INFINITY).or_bug()?;
        let mut best_net = W::ZERO;
        let mut window = Window { lowest: W::MIN, highest: W::MAX };
        let mut priced = 0;
        for give in 0..1u32 << gives {
            if give.count_ones() as usize > most_changes {
                continue;
            }
            let given = self.net(lead, give);
            for (take, &taken) in (0..).zip(&*nets) {
                let net = given + taken;
                let subset = give | take << CANDIDATES;
                if !window.contains(net) || subset.count_ones() as usize > most_changes {
                    continue;
                }
                priced += 1;
                // The lead's price is convex in the net amount, so it only rises farther from the best trade.
                if self.price(lead, net) > best.price {
                    window.lowest = if net < best_net { net + W::ONE } else { window.lowest };
                    window.highest = if net > best_net { net - W::ONE } else { window.highest };
                } else if let Some(trade) = self.assess(subset, best.price)
                    && (trade.price, trade.moves) < (best.price, best.moves)
                {
                    best = trade;
                    best_net = net;
                }
            }
            if priced > MOST_PRICED {
                most_changes = 2;
            }
        }
        Ok((best, self.steps + 4 * priced))
    }

    /// The amount that the first part loses, and the second gains.
    #[cfg_attr(target_os = "none", inline(never))]
    fn net(&self, quantity: usize, subset: Subset) -> W {
        let signed = |(candidate, group)| {
            let amount = self.assignment.model().quantities.amount(quantity, group);
            if candidate < CANDIDATES { amount } else { -amount }
        };
        included(self.candidates, subset).map(signed).sum()
    }

    fn price(&self, quantity: usize, net: W) -> f32 {
        self.prices.of_accounts(self.assignment, self.candidates.parts, quantity, net)
    }

    /// The trade of a subset, unless its price is plainly above `most`.
    fn assess(&mut self, subset: Subset, most: f32) -> Option<Trade> {
        let model = self.assignment.model();
        let mut price_of_accounts = 0.0;
        for quantity in model.quantities.all() {
            self.steps += 4;
            price_of_accounts += self.price(quantity, self.net(quantity, subset));
            if price_of_accounts > most {
                return None;
            }
        }
        let [first, second] = self.candidates.parts;
        let mut further_moves = 0;
        for (candidate, group) in included(self.candidates, subset).filter(|_| model.homes.exist())
        {
            self.steps += 2 * model.groups.size(group) as u64;
            further_moves += self
                .assignment
                .further_moves(group, if candidate < CANDIDATES { second } else { first });
        }
        let trade = Trade {
            subset,
            price: price_of_accounts + self.prices.of_moves(self.assignment, further_moves),
            price_of_accounts,
            misses: self.assignment.tally().misses(),
            moves: self.assignment.moves().wrapping_add_signed(further_moves),
        };
        if model.quotas.len() == 0 { Some(trade) } else { self.add_quotas(trade, most) }
    }

    /// Goes through the links of the trade's groups side by side, so that it meets each quota once.
    fn add_quotas(&mut self, mut trade: Trade, most: f32) -> Option<Trade> {
        let links = &self.assignment.model().links;
        let mut cursors: [Option<Link>; 2 * CANDIDATES] = [None; _];
        let cursors = cursors.get_mut(..trade.subset.count_ones() as usize)?;
        for (cursor, (_, group)) in cursors.iter_mut().zip(included(self.candidates, trade.subset))
        {
            *cursor = links.first(group);
        }
        let gives = (trade.subset % (1 << CANDIDATES)).count_ones() as usize;
        let mut at_stake = self.at_stake;
        while let Some(quota) = cursors.iter().flatten().map(|link| link.quota).max() {
            self.steps += 3 + cursors.len() as u64;
            let mut items = 0;
            for (index, cursor) in cursors.iter_mut().enumerate() {
                if let Some(link) = cursor.filter(|link| link.quota == quota) {
                    items += if index < gives {
                        link.mentions.cast_signed()
                    } else {
                        -link.mentions.cast_signed()
                    };
                    *cursor = links.after(&link);
                }
            }
            let effect = self.assignment.tally().effect(quota, items, self.candidates.parts);
            trade.misses = trade.misses.wrapping_add_signed(effect);
            if effect < 0 {
                at_stake += self.prices.of_misses(quota, effect);
            } else {
                trade.price += self.prices.of_misses(quota, effect);
            }
            if trade.price > most {
                return None;
            }
        }
        trade.price += at_stake;
        Some(trade)
    }
}

/// The number and the group of each candidate in a subset, the first part's first.
fn included(candidates: &Candidates, mut subset: Subset) -> impl Iterator<Item = (usize, usize)> {
    core::iter::from_fn(move || {
        let candidate = subset.trailing_zeros() as usize;
        subset &= subset.wrapping_sub(1);
        Some((candidate, candidates.get(candidate)?))
    })
}
