//! Whether some split keeps every level between two limits, and the latest cuts that do.
//!
//! If two splits obey the limits and the size bounds, so does the split that takes the later of
//! each pair of cuts. So one split has every cut latest. To find it, start with cuts that are too
//! late, and mend one part at a time by moving its two cuts back no further than they must go. No
//! cut ever passes its place in a valid split, so this ends at the latest one, or else pulls the
//! first or the last cut off the end of the values, which proves that there is none.
//!
//! A search also notes the levels that came closest to its limits, so that the bisection can skip to
//! one that some run has. Floats of many magnitudes need that, since few of the numbers in their range
//! are sums.

use super::amount::Amount;
use super::runs::{Run, Runs};
use super::sweep::{Upset, Wave, settle};
use crate::bounds::Bounds;
use crate::part::Part;

/// The *level* of a part that holds some sum, which is what the split evens out. It rises with the
/// sum, and is zero only for a sum of zero. Without speeds it is the sum itself.
pub(super) type Levels<'a, A> = &'a dyn Fn(usize, A) -> A;

/// What a split must obey besides the size bounds.
pub(super) struct Limits<A> {
    pub(super) least: A,
    pub(super) most: A,
    /// The parts before this one must hold a value, if their bounds allow it.
    pub(super) filled: usize,
}

/// The levels that a search for a split came across, and that came closest to the limits.
pub(super) struct Closest<A> {
    /// The least level refused as too much. Below it, raising `most` changes nothing.
    pub(super) too_much: A,
    /// The greatest level refused as too little. Above it, lowering `least` changes nothing.
    pub(super) too_little: A,
    /// The range of the levels that were accepted, which covers those of the split found.
    pub(super) smallest: A,
    pub(super) largest: A,
}

impl<A: Amount> Closest<A> {
    pub(super) const NONE: Self =
        Self { too_much: A::MAX, too_little: A::ZERO, smallest: A::MAX, largest: A::ZERO };
}

/// The problem and its cuts. Until the very end, a part's `end` is the cut after it, and its `start`
/// is a place that this cut is known not to pass.
pub(super) struct Cuts<'a, A> {
    pub(super) runs: Runs<'a, A>,
    pub(super) levels: Levels<'a, A>,
    pub(super) bounds: Bounds<'a>,
    pub(super) parts: &'a mut [Part],
    pub(super) limits: Limits<A>,
    /// Of the last search.
    pub(super) closest: Closest<A>,
}

impl<A: Amount> Cuts<'_, A> {
    /// The caller's number for `part`.
    #[inline]
    fn index(&self, part: usize) -> usize {
        if self.runs.is_mirrored { self.parts.len() - 1 - part } else { part }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn level(&self, part: usize, sum: A) -> A {
        (self.levels)(self.index(part), sum)
    }

    /// The fewest and the most values that `part` may hold.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn sizes(&self, part: usize, filled: usize) -> (usize, usize) {
        let index = self.index(part);
        let (lower, upper) = self.bounds.get(index).unwrap_or_default();
        (lower.max(usize::from(index < filled)).min(upper), upper)
    }

    /// The cut before `part`. The first is at 0, and stays there.
    #[inline]
    pub(super) fn cut(&self, part: usize) -> usize {
        self.parts.get(part.wrapping_sub(1)).map_or(0, |previous| previous.end)
    }

    /// Moves the cut before `part`, and tells whether that is a change.
    #[inline]
    pub(super) fn move_cut(&mut self, part: usize, to: usize) -> bool {
        let previous = self.parts.get_mut(part.wrapping_sub(1));
        previous.is_some_and(|previous| core::mem::replace(&mut previous.end, to) != to)
    }

    /// Lets every cut go as late as the lower bounds of the parts after it allow.
    pub(super) fn release(&mut self) {
        let mut latest = self.runs.len;
        for part in (0..self.parts.len()).rev() {
            self.parts.get_mut(part).into_iter().for_each(|part| part.start = latest);
            latest -= self.sizes(part, 0).0;
        }
    }

    /// Looks for the latest split within the limits. If there is one, later searches start from it,
    /// so their limits must be no looser.
    pub(super) fn fit(&mut self, wave: Wave) -> bool {
        self.closest = Closest::NONE;
        self.parts.iter_mut().for_each(|part| part.end = part.start);
        let has_split = settle(self.parts.len(), wave, |part| self.mend(part));
        if has_split {
            self.parts.iter_mut().for_each(|part| part.start = part.end);
        }
        has_split
    }

    /// Moves the cuts around `part` back to the latest run that it may hold, if there is one.
    fn mend(&mut self, part: usize) -> Option<Upset> {
        let (lower, upper) = self.sizes(part, self.limits.filled);
        let (mut start, mut end) = (self.cut(part), self.cut(part + 1));
        loop {
            start = start.min(end.checked_sub(lower)?);
            let last_end = end.min(start.saturating_add(upper));
            let run = self.longest(part, start, last_end, self.limits.most);
            end = run.end;
            if end < self.runs.len && part + 1 == self.parts.len() {
                return None;
            }
            let level = self.level(part, run.sum);
            if level < self.limits.least {
                // Take as many values as still leave too little, and then one more.
                let level_with = |more| self.level(part, run.sum + more);
                let more = self.runs.reach(start, 0, &|more| level_with(more) < self.limits.least);
                self.closest.too_little = self.closest.too_little.max(level_with(more.sum));
                let sum = run.sum + more.with_next?;
                start -= more.count + 1;
                self.runs.remember(part, Run { start, end, sum });
            } else if run.len() >= lower {
                self.closest.smallest = self.closest.smallest.min(level);
                self.closest.largest = self.closest.largest.max(level);
                let (previous, next) = (self.move_cut(part, start), self.move_cut(part + 1, end));
                return Some(Upset { previous, next });
            }
        }
    }

    /// The longest run for `part` from `start` that ends by `last_end`, and whose level is at most `most`.
    pub(super) fn longest(
        &mut self,
        part: usize,
        start: usize,
        last_end: usize,
        most: A,
    ) -> Run<A> {
        let old = self.runs.recall(part);
        // Moving both ends of the old run must cost less than adding up a new one.
        let is_near = start.abs_diff(old.start) < old.len() / 2;
        let end = if is_near { old.end.min(last_end) } else { start };
        let sum = self.runs.sum_for(part, start, end);

        // Grow or shrink this guess for as long as it stays on its side of the limit.
        let grows = self.level(part, sum) <= most;
        let changed = move |change| if grows { sum + change } else { sum - change };
        let stays = &|change| (self.level(part, changed(change)) <= most) == grows;
        let stretch = self.runs.reach(end, if grows { last_end } else { start }, stays);
        let (end, change, too_much) = match stretch.with_next {
            Some(change) if !grows => (end - stretch.count - 1, change, Some(stretch.sum)),
            with_next => (end + stretch.count, stretch.sum, with_next),
        };
        if let Some(change) = too_much {
            self.closest.too_much = self.closest.too_much.min(self.level(part, changed(change)));
        }
        let run = Run { start, end, sum: changed(change) };
        self.runs.remember(part, run);
        run
    }
}
