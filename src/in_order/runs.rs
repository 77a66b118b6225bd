//! Sums of runs of consecutive values, with no table of running totals.
//!
//! A part's ends mostly move a little from one visit to the next. So a few slots on the stack each
//! remember a part's last run, and the next sum comes from adding and removing values at its ends.
//! The slots only save time: every sum is exact.

use core::ops::Range;

use super::amount::Amount;
use crate::slices::reverse;

/// The most values to add up between two tests of a limit: enough to hide the cost of the test, and
/// few enough that little is wasted when it fails.
const LONGEST_STEP: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Run<const N: usize> {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) sum: Amount<N>,
}

impl<const N: usize> Run<N> {
    pub(super) const EMPTY: Self = Self { start: 0, end: 0, sum: Amount::ZERO };

    pub(super) fn len(&self) -> usize {
        self.end - self.start
    }
}

/// The first few values on one side of a position.
pub(super) struct Stretch<const N: usize> {
    pub(super) count: usize,
    pub(super) sum: Amount<N>,
    /// The sum with one more value, if it was the limit on the sum that left that value out.
    pub(super) with_next: Option<Amount<N>>,
}

pub(super) type AddUp<'a, const N: usize> = &'a dyn Fn(Range<usize>) -> Amount<N>;

pub(super) struct Runs<'a, const N: usize> {
    add_up: AddUp<'a, N>,
    len: usize,
    /// Whether positions count from the last value.
    is_mirrored: bool,
    /// Their number is a power of two.
    slots: &'a mut [Run<N>],
}

impl<'a, const N: usize> Runs<'a, N> {
    pub(super) fn new(add_up: AddUp<'a, N>, len: usize, slots: &'a mut [Run<N>]) -> Self {
        Self { add_up, len, is_mirrored: false, slots }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn is_mirrored(&self) -> bool {
        self.is_mirrored
    }

    /// Turns the row of values around, and with it the row of `parts` parts.
    pub(super) fn mirror(&mut self, parts: usize) {
        self.is_mirrored = !self.is_mirrored;
        if let Some(used) = self.slots.get_mut(..parts) {
            reverse(used);
        }
        for run in self.slots.iter_mut() {
            (run.start, run.end) = (self.len - run.end, self.len - run.start);
        }
    }

    /// The sum of the values at `start..end`, or 0 if that range is empty or inverted.
    #[inline]
    fn sum(&self, start: usize, end: usize) -> Amount<N> {
        if start >= end {
            return Amount::ZERO;
        }
        (self.add_up)(if self.is_mirrored { self.len - end..self.len - start } else { start..end })
    }

    #[inline]
    fn recall(&self, part: usize) -> Run<N> {
        self.slots.get(part & (self.slots.len() - 1)).copied().unwrap_or(Run::EMPTY)
    }

    #[inline]
    pub(super) fn remember(&mut self, part: usize, run: Run<N>) -> Run<N> {
        if let Some(slot) = self.slots.get_mut(part & (self.slots.len() - 1)) {
            *slot = run;
        }
        run
    }

    /// The run `start..end`, as a candidate for `part`.
    pub(super) fn run(&mut self, part: usize, start: usize, end: usize) -> Run<N> {
        let old = self.recall(part);
        let sum = if start.abs_diff(old.start) + end.abs_diff(old.end) < end - start {
            let gained = self.sum(start, old.start) + self.sum(old.end, end);
            old.sum + gained - self.sum(old.start, start) - self.sum(end, old.end)
        } else {
            self.sum(start, end)
        };
        self.remember(part, Run { start, end, sum })
    }

    /// The longest run from `start` that ends by `last_end` and adds up to at most `most`. With it
    /// comes its sum with one more value, if it was `most` that left that value out.
    pub(super) fn longest(
        &mut self,
        part: usize,
        start: usize,
        last_end: usize,
        most: Amount<N>,
    ) -> (Run<N>, Option<Amount<N>>) {
        let old = self.recall(part);
        // Moving both ends of the old run must cost less than adding up a new one.
        let is_near = start.abs_diff(old.start) < old.len() / 2;
        let guess = self.run(part, start, if is_near { old.end.min(last_end) } else { start });
        let (end, sum, too_much) = if guess.sum <= most {
            let more = self.reach(guess.end, last_end, most - guess.sum);
            let too_much = more.with_next.map(|sum| guess.sum + sum);
            (guess.end + more.count, guess.sum + more.sum, too_much)
        } else {
            // Drop as many values as still leave too much, and then one more.
            let less = self.reach(guess.end, start, guess.sum - most - Amount::ONE);
            let dropped = less.with_next.unwrap_or(guess.sum);
            (guess.end - less.count - 1, guess.sum - dropped, Some(guess.sum - less.sum))
        };
        (self.remember(part, Run { start, end, sum }), too_much)
    }

    /// The most values from position `from` towards `to`, on either side, that add up to at most
    /// `most`. The steps double until one goes too far, and then halve.
    pub(super) fn reach(&self, from: usize, to: usize, most: Amount<N>) -> Stretch<N> {
        let mut reach = Stretch { count: 0, sum: Amount::ZERO, with_next: None };
        let mut room = from.abs_diff(to);
        while room > 0 {
            let step = match reach.with_next {
                None => (reach.count + 1).min(LONGEST_STEP).min(room),
                Some(_) => room.div_ceil(2),
            };
            let start = if from < to { from + reach.count } else { from - reach.count - step };
            let sum = reach.sum + self.sum(start, start + step);
            if sum <= most {
                (reach.count, reach.sum, room) = (reach.count + step, sum, room - step);
            } else {
                (reach.with_next, room) = (Some(sum), step - 1);
            }
        }
        reach
    }
}
