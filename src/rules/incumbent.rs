//! The *incumbent*: the best assignment so far that obeys every rule. It is the one that was saved last.

use core::cmp::Ordering;

use super::assignment::VALUES;
use super::ratio::Ratio;
use super::search::Search;
use crate::bug::{Bug, OrBug};
use crate::engine::Stop;
use crate::objective::Ranking;
use crate::scalar::Wide;
use crate::search::equal::incumbent::Squares;
use crate::search::price;

/// Which assignments will do, beside the incumbent.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Demand {
    Any,
    NoWorse,
    Better,
}

impl Demand {
    /// `Less` stands for better than the incumbent.
    fn is_met_by(self, order: Ordering) -> bool {
        self == Self::Any || order.is_lt() || order.is_eq() && self == Self::NoWorse
    }
}

#[derive(Clone, Copy)]
pub(super) struct Incumbent<W: Wide> {
    ratio: Ratio<W>,
    /// They are exact, where a judge's score is rounded.
    squares: Option<Squares<W>>,
    /// Whether its sums can be returned, and scored. Those that can always beat those that cannot, so that more
    /// budget never turns an answer into an error.
    is_in_range: bool,
    /// Whether it has been evened out.
    pub(super) is_polished: bool,
}

impl<W: Wide, const OPTIMIZES: bool> Search<'_, '_, W, OPTIMIZES> {
    /// Makes the assignment the incumbent if it is feasible and meets the demand, and returns whether it did.
    /// Every group must be placed. The next payment covers the work.
    pub(super) fn offer(&mut self, demand: Demand) -> Result<bool, Stop> {
        let state = &mut self.state;
        state.unpaid += 2 * state.sums.len() as u64;
        let is_obeyed = |quantity| (0..state.parts()).all(|part| state.is_met(quantity, part));
        let mut binding = state.quantities().filter(|&quantity| !state.is_evened(quantity));
        if state.excess_moves() > 0 || !binding.all(is_obeyed) {
            return Ok(false);
        }
        let ratio = state.extreme(self.side).or_bug()?;
        self.sums.fill((0..state.parts()).map(|part| state.sum(VALUES, part)));
        let (order, is_in_range) = if OPTIMIZES && self.judge.is_some() {
            self.score()?.map_or((Ordering::Less, false), |order| (order, true))
        } else {
            let order = self.incumbent.map(|best| ratio.compare(&best.ratio, self.side));
            (order.unwrap_or(Ordering::Less), self.sums.iter().all(self.can_hold))
        };
        self.has_met_overflow |= !is_in_range && order.is_lt();
        let by_range =
            self.incumbent.map_or(Ordering::Less, |best| best.is_in_range.cmp(&is_in_range));
        if !demand.is_met_by(by_range.then(order)) {
            return Ok(false);
        }
        let squares = self.judge.as_mut().filter(|_| OPTIMIZES && is_in_range).map(|judge| {
            judge.accept();
            Squares::of(self.sums.column())
        });
        self.incumbent = Some(Incumbent { ratio, squares, is_in_range, is_polished: false });
        self.state.save();
        Ok(true)
    }

    /// How the judge finds `self.sums` beside the incumbent's, unless they are out of range.
    pub(super) fn score(&mut self) -> Result<Option<Ordering>, Stop> {
        let sums = self.sums.column();
        self.state.unpaid += sums.len() as u64 * u64::from(price(sums.len()) / 2);
        let by_score = self.judge.as_mut().or_bug()?.compare(sums)?;
        Ok(match (self.ranking, by_score, self.incumbent.and_then(|best| best.squares)) {
            (Ranking::Squares, Some(_), Some(best))
            | (Ranking::Rounded, Some(Ordering::Equal), Some(best)) => {
                Some(Squares::of(sums).cmp(&best))
            }
            _ => by_score,
        })
    }

    /// Sets the windows of the evened accounts to the sums whose ratio meets the demand.
    pub(super) fn demand(&mut self, demand: Demand) -> Result<(), Bug> {
        let Self { incumbent, side, .. } = *self;
        self.state.limit(side, &|ratio| {
            incumbent.is_none_or(|best| demand.is_met_by(ratio.compare(&best.ratio, side)))
        })
    }
}
