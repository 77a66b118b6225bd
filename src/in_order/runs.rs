//! Sums of runs of consecutive values, with no table of running totals.
//!
//! A part's ends mostly move a little from one visit to the next. So a few slots on the stack each
//! remember a part's last run, and the next sum comes from adding and removing values at its ends.
//! Long runs need the slots, or each trial would add up all values again. They change no sum.

use core::ops::Range;

use super::amount::Amount;
use crate::target::SMALL_TARGET;

/// The most values to add up between two tests of a limit: enough to hide the cost of the test, and
/// few enough that little is wasted when it fails.
const LONGEST_STEP: usize = 256;

/// The slots for sums of `words` words: as many as 16 KiB of stack hold, up to 256. Two serve the busy
/// spot of a search, which is all that a microcontroller can afford.
pub(super) const fn slots(words: usize) -> usize {
    let fitting = 16 * 1024 / (8 * (words + 2));
    match fitting {
        _ if SMALL_TARGET => 2,
        256.. => 256,
        _ => 1 << fitting.ilog2(),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Run<A> {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) sum: A,
}

impl<A: Amount> Run<A> {
    pub(super) const EMPTY: Self = Self { start: 0, end: 0, sum: A::ZERO };

    pub(super) fn len(&self) -> usize {
        self.end - self.start
    }
}

/// The first few values on one side of a position.
pub(super) struct Stretch<A> {
    pub(super) count: usize,
    pub(super) sum: A,
    /// The sum with one more value, if that was refused.
    pub(super) with_next: Option<A>,
}

pub(super) type AddUp<'a, A> = &'a dyn Fn(Range<usize>) -> A;

pub(super) struct Runs<'a, A> {
    pub(super) add_up: AddUp<'a, A>,
    /// The number of values.
    pub(super) len: usize,
    /// Whether positions count from the last value.
    pub(super) is_mirrored: bool,
    /// Their number is a power of two.
    pub(super) slots: &'a mut [Run<A>],
}

impl<A: Amount> Runs<'_, A> {
    /// Turns the row of values around.
    pub(super) fn mirror(&mut self) {
        self.is_mirrored = !self.is_mirrored;
        self.slots.iter_mut().for_each(|run| (run.end, run.sum) = (run.start, A::ZERO));
    }

    /// The sum of the values at `start..end`, or 0 if that range is empty or inverted.
    #[cfg_attr(target_os = "none", inline(never))]
    fn sum(&self, start: usize, end: usize) -> A {
        if start >= end {
            return A::ZERO;
        }
        (self.add_up)(if self.is_mirrored { self.len - end..self.len - start } else { start..end })
    }

    /// The last run that was tried for `part`, or for another that shares its slot.
    #[inline]
    pub(super) fn recall(&self, part: usize) -> Run<A> {
        self.slots.get(part & (self.slots.len() - 1)).copied().unwrap_or(Run::EMPTY)
    }

    #[inline]
    pub(super) fn remember(&mut self, part: usize, run: Run<A>) {
        if let Some(slot) = self.slots.get_mut(part & (self.slots.len() - 1)) {
            *slot = run;
        }
    }

    /// The sum of the values at `start..end`, as a candidate for `part`.
    pub(super) fn sum_for(&mut self, part: usize, start: usize, end: usize) -> A {
        let old = self.recall(part);
        let sum = if start.abs_diff(old.start) + end.abs_diff(old.end) < end - start {
            let gained = self.sum(start, old.start) + self.sum(old.end, end);
            old.sum + gained - self.sum(old.start, start) - self.sum(end, old.end)
        } else {
            self.sum(start, end)
        };
        self.remember(part, Run { start, end, sum });
        sum
    }

    /// The most values from position `from` towards `to`, on either side, whose sum passes a test
    /// that only larger sums fail. The steps double until one goes too far, and then halve.
    #[inline(never)]
    pub(super) fn reach(&self, from: usize, to: usize, passes: &dyn Fn(A) -> bool) -> Stretch<A> {
        let mut reach = Stretch { count: 0, sum: A::ZERO, with_next: None };
        let mut room = from.abs_diff(to);
        while room > 0 {
            let step = match reach.with_next {
                None => (reach.count + 1).min(LONGEST_STEP).min(room),
                Some(_) => room.div_ceil(2),
            };
            let start = if from < to { from + reach.count } else { from - reach.count - step };
            let sum = reach.sum + self.sum(start, start + step);
            if passes(sum) {
                reach.count += step;
                reach.sum = sum;
                room -= step;
            } else {
                reach.with_next = Some(sum);
                room = step - 1;
            }
        }
        reach
    }
}
