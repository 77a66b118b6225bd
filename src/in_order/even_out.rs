//! Evening out the parts that the largest and the smallest level leave free.
//!
//! Moving one cut at a time spreads a surplus as slowly as heat, and the latest split has all its
//! surplus at the front. So the cuts are first aimed by filling every part to one level, then pulled
//! to a valid split nearby. Single moves only finish the job.

use super::amount::Amount;
use super::bisect::{Bisection, greatest_count};
use super::fit::{Closest, Cuts, Limits};
use super::sweep::{Upset, Wave, settle};
use crate::bug::{Bug, OrBug};
use crate::slices::reverse;

impl<A: Amount> Cuts<'_, A> {
    /// Finds a split within the limits, which must have one, whose parts are mostly near one level.
    pub(super) fn spread(&mut self, mean: A) -> Result<(), Bug> {
        self.hold_at_earliest()?;
        let Limits { least, most, .. } = self.limits;
        // One giant can put the largest level far above the others. Those tend to exceed the mean by
        // less than the smallest falls short of it.
        let mut search = Bisection::new(least, most, (mean - least) + (mean - least));
        while let Some(level) = search.next() {
            let is_met = self.fill(level, 0);
            search.narrow(is_met, if is_met { level } else { self.closest.too_much });
        }
        let level = search.met;
        // With many equal values, this level can use them up long before the last part.
        let most_below = if level > least { self.parts.len() } else { 0 };
        let below = greatest_count(most_below, |below| self.fill(level, below));
        self.fill(level, below);
        // No cut is held before its place in the earliest split, so a split is sure to be found.
        self.parts.iter_mut().for_each(|part| part.start = part.start.max(part.end));
        self.fit(Wave::Forward).then_some(()).or_bug()
    }

    /// Holds the cuts at the earliest split within the limits: the latest one, seen in a mirror.
    fn hold_at_earliest(&mut self) -> Result<(), Bug> {
        self.runs.mirror();
        self.release();
        self.fit(Wave::Forward).then_some(()).or_bug()?;
        self.runs.mirror();
        let mut mirrored_start = 0;
        for part in self.parts.iter_mut() {
            part.start = self.runs.len - mirrored_start;
            mirrored_start = part.end;
        }
        reverse(self.parts);
        Ok(())
    }

    /// Fills each part in turn up to `level`, and the last `below` parts to just below it. A part
    /// goes over if it must, to hold a value or to meet its lower bound. Returns whether that uses
    /// up the values.
    fn fill(&mut self, level: A, below: usize) -> bool {
        let len = self.runs.len;
        let count = self.parts.len();
        let mut start = 0usize;
        self.closest = Closest::NONE;
        for part in 0..count {
            let (lower, upper) = self.sizes(part, count);
            let most = level - A::from(u64::from(part + below >= count));
            let run = self.longest(part, start, len.min(start.saturating_add(upper)), most);
            start = run.end.max(start + lower).min(len);
            self.move_cut(part + 1, start);
        }
        start == len
    }

    /// Moves single cuts until none can bring its two neighbours closer. Each move keeps both levels
    /// between the old two, and either lowers the sum of squares or fills an empty part.
    // Inlined, it would deepen the stack under every search.
    #[inline(never)]
    pub(super) fn polish(&mut self) {
        settle(self.parts.len() - 1, Wave::Forward, |left| {
            let cut = self.best_cut_after(left);
            let has_moved = self.move_cut(left + 1, cut);
            Some(Upset { previous: has_moved, next: has_moved })
        });
    }

    fn best_cut_after(&mut self, left: usize) -> usize {
        let right = left + 1;
        let cut = self.cut(left + 1);
        let left_sum = self.runs.sum_for(left, self.cut(left), cut);
        let right_sum = self.runs.sum_for(right, cut, self.cut(right + 1));
        let len = |part| self.cut(part + 1) - self.cut(part);
        let left_gives =
            (self.level(left, left_sum), len(left)) > (self.level(right, right_sum), len(right));
        let (giver, taker) = if left_gives { (left, right) } else { (right, left) };
        let (high, low) = if left_gives { (left_sum, right_sum) } else { (right_sum, left_sum) };
        let room = (len(giver) - self.sizes(giver, 0).0).min(self.sizes(taker, 0).1 - len(taker));
        let moved_by = |count| if left_gives { cut - count } else { cut + count };

        // The best move stops just before the two levels cross, or just after.
        let compare =
            |given, taken| self.level(giver, high - given).cmp(&self.level(taker, low + taken));
        let under = self.runs.reach(cut, moved_by(room), &|sum| compare(sum, sum).is_ge());
        let is_closer = |over| compare(under.sum, over).is_gt() && compare(over, under.sum).is_gt();
        moved_by(if under.with_next.is_some_and(is_closer) {
            under.count + 1
        } else if under.sum > A::ZERO {
            under.count
        } else {
            // An empty part still takes one value, if that leaves it no higher than the giver was.
            let is_harmless = |over| under.count > 0 || compare(A::ZERO, over).is_ge();
            let may_fill = len(taker) == 0 && len(giver) > 1 && room > 0;
            usize::from(may_fill && under.with_next.is_none_or(is_harmless))
        })
    }
}
