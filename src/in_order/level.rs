//! Evening out the parts that the largest and the smallest sum leave free.
//!
//! Moving one cut at a time spreads a surplus as slowly as heat, and the latest split has all its
//! surplus at the front. So the cuts are first aimed by filling every part to one level, then pulled
//! to a valid split nearby. Single moves only finish the job.

use super::amount::Amount;
use super::bisect::{Trial, greatest_count, strictest};
use super::fit::{Cuts, Limits};
use super::sweep::{Upset, Wave, settle};
use crate::bug::{Bug, OrBug};
use crate::slices::{Checked, reverse};

impl<const N: usize> Cuts<'_, N> {
    /// Finds a split within `limits`, which must have one, whose sums are mostly near one level.
    pub(super) fn spread(&mut self, limits: &Limits<N>, mean: Amount<N>) -> Result<(), Bug> {
        self.hold_at_earliest(limits)?;
        let attempt = &mut |level| self.fill(level, 0);
        // One giant can put the largest sum far above the level. That tends to exceed the mean by less
        // than the smallest sum falls short of it.
        let shortfall = mean - limits.least;
        let level = strictest(limits.least, limits.most, shortfall + shortfall, attempt)?;
        // With many equal values, this level can use them up long before the last part.
        let can_stint = if level > limits.least { self.parts.len() } else { 0 };
        let stinted = greatest_count::<N>(can_stint, |stinted| {
            Ok(matches!(self.fill(level, stinted)?, Trial::Met(_)))
        })?;
        self.fill(level, stinted)?;
        // No cut is held before its place in the earliest split, so a split is sure to be found.
        self.parts.iter_mut().for_each(|part| part.start = part.start.max(part.end));
        self.fit(limits, Wave::Forward)?.0.then_some(()).or_bug()
    }

    /// Holds the cuts at the earliest split within `limits`: the latest one, seen in a mirror.
    fn hold_at_earliest(&mut self, limits: &Limits<N>) -> Result<(), Bug> {
        self.runs.mirror(self.parts.len());
        self.release()?;
        self.fit(limits, Wave::Forward)?.0.then_some(()).or_bug()?;
        self.runs.mirror(self.parts.len());
        let mut mirrored_start = 0;
        for part in self.parts.iter_mut() {
            part.start = self.runs.len() - mirrored_start;
            mirrored_start = part.end;
        }
        reverse(self.parts);
        Ok(())
    }

    /// Fills each part in turn up to `level`, and the last `stinted` parts to just below it. A part
    /// goes over if it must, to hold a value or to meet its lower bound. The level is met if that
    /// uses up the values.
    fn fill(&mut self, level: Amount<N>, stinted: usize) -> Result<Trial<N>, Bug> {
        let (len, count) = (self.runs.len(), self.parts.len());
        let (mut start, mut next_level) = (0usize, Amount::MAX);
        for part in 0..count {
            let (lower, upper) = self.sizes(part, count)?;
            let most = if part + stinted < count { level } else { level - Amount::ONE };
            let last_end = len.min(start.saturating_add(upper));
            let (run, too_much) = self.runs.longest(part, start, last_end, most);
            next_level = next_level.min(too_much.unwrap_or(Amount::MAX));
            start = run.end.max(start + lower).min(len);
            self.parts.at_mut(part)?.end = start;
        }
        Ok(if start == len { Trial::Met(level) } else { Trial::Missed(next_level) })
    }

    /// Moves single cuts until none can bring its two neighbours closer. Each move keeps both sums
    /// between the old two, and either lowers the sum of squares or fills an empty part.
    pub(super) fn polish(&mut self) -> Result<(), Bug> {
        settle(self.parts.len() - 1, Wave::Forward, &mut |part| {
            let cut = self.best_cut_after(part)?;
            let has_moved = cut != core::mem::replace(&mut self.parts.at_mut(part)?.end, cut);
            Ok(Upset { previous: has_moved, next: has_moved })
        })
    }

    fn best_cut_after(&mut self, part: usize) -> Result<usize, Bug> {
        let ((start, cut), (_, end)) = (self.around(part)?, self.around(part + 1)?);
        let left = (self.runs.run(part, start, cut), self.sizes(part, 0)?);
        let right = (self.runs.run(part + 1, cut, end), self.sizes(part + 1, 0)?);
        let left_gives = (left.0.sum, left.0.len()) > (right.0.sum, right.0.len());
        let ((giver, (lower, _)), (taker, (_, upper))) =
            if left_gives { (left, right) } else { (right, left) };
        let room = (giver.len() - lower).min(upper - taker.len());
        let moved_by = |count: usize| if left_gives { cut - count } else { cut + count };

        // The best move hands over just under or just over half of the gap.
        let gap = giver.sum - taker.sum;
        let under = self.runs.reach(cut, moved_by(room), gap >> 1);
        Ok(moved_by(if under.with_next.is_some_and(|over| under.sum + over < gap) {
            under.count + 1
        } else if under.sum > Amount::ZERO {
            under.count
        } else {
            usize::from(taker.len() == 0 && giver.len() > 1).min(room)
        }))
    }
}
