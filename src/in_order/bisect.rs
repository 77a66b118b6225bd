//! The search for the best limit that can be met.
//!
//! It is a bisection with two short cuts. A trial reports the nearest limit at which its outcome
//! could change, so the search skips the numbers that are no run's level. And while the outcome stays
//! the same, the aim moves ever faster to one end, so an answer that hugs that end costs a few
//! trials and not one for each bit of a wide sum. Floats of many magnitudes need both.

use super::amount::Amount;
use crate::bug::invariant;

/// Outcomes alike before the aim leaves the middle. Shorter streaks are mostly chance.
const PATIENCE: u32 = 2;

/// A search between two limits, either of which may be the greater.
pub(super) struct Bisection<A> {
    /// The strictest limit that has not been ruled out.
    hope: A,
    /// The strictest limit that is known to be met. In the end it is the answer.
    pub(super) met: A,
    /// The farthest that the next trial may lie from `hope`.
    most_offset: A,
    was_met: bool,
    /// The trials in a row that had the last one's outcome.
    streak: u32,
}

impl<A: Amount> Bisection<A> {
    /// The first trial is at most `first_offset` from `hope`.
    pub(super) fn new(hope: A, met: A, first_offset: A) -> Self {
        Self { hope, met, most_offset: first_offset, was_met: true, streak: 0 }
    }

    /// The limit to try next, unless the search is over.
    #[inline(never)]
    pub(super) fn next(&self) -> Option<A> {
        let Self { hope, met, .. } = *self;
        if hope == met {
            return None;
        }
        let untried = hope.max(met) - hope.min(met) - A::from(1);
        // The aim is ½ of the way from one end, then ¼, 1/16, 1/256 and so on.
        let bits = 8 * size_of::<A>();
        let shift = 1 << self.streak.saturating_sub(PATIENCE).min(bits.ilog2() + 1);
        let fraction = if shift < bits { untried >> shift } else { A::ZERO };
        let offset = if self.was_met { fraction } else { untried - fraction }.min(self.most_offset);
        Some(if hope < met { hope + offset } else { hope - offset })
    }

    /// Takes the outcome of the last trial, and a limit. If the trial was met, so is that limit,
    /// which is no looser. Otherwise the limit is looser, and none that is stricter can be met.
    #[inline(never)]
    pub(super) fn narrow(&mut self, is_met: bool, limit: A) {
        self.streak = if is_met == self.was_met { self.streak + 1 } else { 1 };
        self.was_met = is_met;
        self.most_offset = A::MAX;
        let (low, high) = (self.hope.min(self.met), self.hope.max(self.met));
        let end = if is_met { &mut self.met } else { &mut self.hope };
        // Every trial narrows the range, so the search ends.
        invariant(|| limit != *end && low <= limit && limit <= high);
        *end = limit;
    }
}

/// The greatest count up to `most` that `is_met` accepts, given that it accepts 0.
pub(super) fn greatest_count(most: usize, mut is_met: impl FnMut(usize) -> bool) -> usize {
    // The first trial is `most`, which is often the answer.
    let mut met = 0;
    let mut hope = most;
    let mut count = most;
    while met < hope {
        (met, hope) = if is_met(count) { (count, hope) } else { (met, count - 1) };
        count = hope - (hope - met) / 2;
    }
    met
}
