//! The exact search: depth first, a group at a time, bulkiest first. docs/theory.md proves each rule that prunes.

use super::assignment::{Assignment, SIZES, VALUES};
use super::groups::NONE;
use super::incumbent::Demand;
use super::search::Search;
use crate::bug::Bug;
use crate::engine::{Stop, Window, divide};
use crate::scalar::Wide;

/// A part is compared with only this many before it, so that many parts take no quadratic time.
const LOOK_BACK: usize = 8;

impl<W: Wide, const OPTIMIZES: bool> Search<'_, '_, W, OPTIMIZES> {
    /// Returns once no assignment beats the incumbent.
    pub(super) fn search_exactly(&mut self) -> Result<(), Stop> {
        (0..self.state.places.len()).try_for_each(|group| self.state.shift(group, NONE))?;
        // A judge's score need not follow the ratio.
        let demand = if OPTIMIZES && self.judge.is_some() { Demand::Any } else { Demand::Better };
        self.demand(demand)?;
        self.has_met_overflow = false;
        // The groups before `depth` are placed, and their parts are all the stack that it needs.
        let mut depth = 0;
        loop {
            let is_promising = self.is_promising(depth)?;
            if is_promising && depth < self.state.order.len() {
                depth += 1;
            } else if is_promising && self.offer(Demand::Better)? {
                self.demand(demand)?;
            }
            while depth > 0 && !self.state.advance(depth - 1)? {
                self.pay(1)?;
                depth -= 1;
            }
            if depth == 0 {
                self.is_exhausted = true;
                return Ok(());
            }
        }
    }

    /// Whether the groups from `depth` on might still bring every sum into its window, and win.
    fn is_promising(&mut self, depth: usize) -> Result<bool, Stop> {
        let end = if self.state.negatives < W::ZERO { self.state.order.len() } else { depth };
        self.pay(2 + self.state.sums.len() / 4 + end - depth)?;
        let state = &self.state;
        let values = (depth..end).map(|rank| state.amount(VALUES, state.group(rank)));
        let negatives = values.map(|value| value.min(W::ZERO)).sum();
        let fall = |quantity| if quantity == VALUES { negatives } else { W::ZERO };
        let can_fit = |quantity| state.can_fit(quantity, fall(quantity));
        let is_possible = state.excess_moves() == 0 && state.quantities().all(can_fit);
        Ok(is_possible
            && (!OPTIMIZES || self.judge.is_none() || self.could_score_better(negatives)?))
    }

    /// Judges the most equal sums that could still come about: each part falls by all the negative values that
    /// are left, and then the lowest are filled to one level.
    fn could_score_better(&mut self, negatives: W) -> Result<bool, Stop> {
        let (total, mut level) = (self.state.total(VALUES), W::MAX);
        self.sums
            .fill((0..self.state.parts()).map(|part| self.state.sum(VALUES, part) + negatives));
        let mut extra = loop {
            self.pay(self.sums.len() / 2)?;
            let above = self.sums.iter().filter(|&floor| floor > level);
            let pool = above.clone().fold(total, |pool, floor| pool.wrapping_sub(&floor));
            match divide(pool, self.sums.len() - above.count()) {
                (lower, _) if lower < level => level = lower,
                (_, extra) => break extra,
            }
        };
        self.sums.update_all(|sum| {
            let gets_extra = usize::from(*sum <= level && extra > 0);
            (*sum, extra) = (level.max(*sum) + W::from_count(gets_extra), extra - gets_extra);
        });
        Ok(self.score()?.is_none_or(|order| order.is_lt()))
    }
}

impl<W: Wide> Assignment<'_, W> {
    /// Whether the windows of a quantity leave room for what is not placed. Its negative amounts add up to `fall`.
    pub(super) fn can_fit(&self, quantity: usize, fall: W) -> bool {
        let (total, parts) = (self.total(quantity), 0..self.parts());
        let rise = total - parts.clone().map(|part| self.sum(quantity, part)).sum() - fall;
        // The parts' least sums together, and their greatest, unless they overflow.
        let (mut least, mut most) = (Some(W::ZERO), Some(W::ZERO));
        for part in parts {
            let sum = self.sum(quantity, part);
            let reach = Window { lowest: sum + fall, highest: sum + rise };
            let window = self.window(quantity, part).within(reach);
            if window.is_empty() {
                return false;
            }
            least = least.and_then(|least| least.checked_add(&window.lowest));
            most = most.and_then(|most| most.checked_add(&window.highest));
        }
        least.is_none_or(|least| least <= total) && most.is_none_or(|most| total <= most)
    }

    /// Puts a group in the next part that is worth trying. If there is none, it is left without a part.
    fn advance(&mut self, rank: usize) -> Result<bool, Bug> {
        let (before, group) = (self.group(rank.wrapping_sub(1)), self.group(rank));
        // Of two groups that could change places, the second never takes an earlier part.
        let earliest =
            if rank > 0 && self.are_twins(before, group) { self.part(before) } else { 0 };
        let first = self.part(group).wrapping_add(1).max(earliest);
        self.shift(group, NONE)?;
        for part in first..self.parts() {
            self.unpaid += self.quantities.len() as u64 / 2;
            // Of two parts that could change places, only the first is tried.
            let is_worth_trying = (self.negatives < W::ZERO || self.has_room(group, part))
                && !(part.saturating_sub(LOOK_BACK)..part).any(|other| self.are_alike(other, part));
            if is_worth_trying && self.allows(group, part) {
                return self.shift(group, part).map(|()| true);
            }
        }
        Ok(false)
    }

    fn are_twins(&self, first: usize, second: usize) -> bool {
        let is_same = |quantity| self.amount(quantity, first) == self.amount(quantity, second);
        !self.groups.homes.exist()
            && self.carried().all(is_same)
            && self.groups.rules(first).eq(self.groups.rules(second))
    }

    /// Whether nothing that is still to be placed could tell two parts apart.
    fn are_alike(&self, first: usize, second: usize) -> bool {
        let account = |quantity, part| (self.sum(quantity, part), self.window(quantity, part));
        let is_same = |quantity| account(quantity, first) == account(quantity, second);
        !self.names_parts
            && (self.groups.links() == 0 || self.sum(SIZES, first) == W::ZERO)
            && self.speeds.find(first) == self.speeds.find(second)
            && self.carried().all(is_same)
    }
}
