//! Whether some split keeps every sum between two limits, and the latest cuts that do.
//!
//! If two splits obey the limits and the size bounds, so does the split that takes the later of
//! each pair of cuts. So one split has every cut latest. To find it, start with cuts that are too
//! late, and mend one part at a time by moving its two cuts back no further than they must go. No
//! cut ever passes its place in a valid split, so this ends at the latest one, or else pulls the
//! first or the last cut off the end of the values, which proves that there is none.

use super::amount::Amount;
use super::runs::{Run, Runs};
use super::sweep::{Upset, Wave, settle};
use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};
use crate::part::Part;
use crate::slices::Checked;

/// What a split must obey besides the size bounds.
#[derive(Clone, Copy)]
pub(super) struct Limits<const N: usize> {
    pub(super) least: Amount<N>,
    pub(super) most: Amount<N>,
    /// The parts before this one must hold a value, if their bounds allow it.
    pub(super) filled: usize,
}

/// The sums that a search for a split came across, and that came closest to the limits.
pub(super) struct Closest<const N: usize> {
    /// The least sum refused as too much. Below it, raising `most` changes nothing.
    pub(super) too_much: Amount<N>,
    /// The greatest sum refused as too little. Above it, lowering `least` changes nothing.
    pub(super) too_little: Amount<N>,
    /// The range of the sums that were accepted, which covers those of the split found.
    pub(super) smallest: Amount<N>,
    pub(super) largest: Amount<N>,
}

enum Stop {
    NoSplit,
    Bug(Bug),
}

impl From<Bug> for Stop {
    fn from(bug: Bug) -> Self {
        Self::Bug(bug)
    }
}

/// The problem and its cuts. Until the very end, a part's `end` is the cut after it, and its `start`
/// is a place that this cut is known not to pass.
pub(super) struct Cuts<'a, const N: usize> {
    pub(super) runs: Runs<'a, N>,
    pub(super) bounds: Bounds<'a>,
    pub(super) parts: &'a mut [Part],
}

impl<const N: usize> Cuts<'_, N> {
    /// The fewest and the most values that `part` may hold.
    #[inline]
    pub(super) fn sizes(&self, part: usize, filled: usize) -> Result<(usize, usize), Bug> {
        let index = if self.runs.is_mirrored() { self.parts.len() - 1 - part } else { part };
        let (lower, upper) = self.bounds.get(index).or_bug()?;
        Ok((lower.max(usize::from(index < filled)).min(upper), upper))
    }

    /// The cuts before and after `part`.
    #[inline]
    pub(super) fn around(&self, part: usize) -> Result<(usize, usize), Bug> {
        let start = self.parts.get(part.wrapping_sub(1)).map_or(0, |previous| previous.end);
        Ok((start, self.parts.at(part)?.end))
    }

    /// Lets every cut go as late as the lower bounds of the parts after it allow.
    pub(super) fn release(&mut self) -> Result<(), Bug> {
        let mut latest = self.runs.len();
        for part in (0..self.parts.len()).rev() {
            self.parts.at_mut(part)?.start = latest;
            latest -= self.sizes(part, 0)?.0;
        }
        Ok(())
    }

    /// Looks for the latest split within `limits`. If there is one, later searches start from it,
    /// so their limits must be no looser.
    pub(super) fn fit(
        &mut self,
        limits: &Limits<N>,
        wave: Wave,
    ) -> Result<(bool, Closest<N>), Bug> {
        let (low, high) = (Amount::ZERO, Amount::MAX);
        let mut closest = Closest { too_much: high, too_little: low, smallest: high, largest: low };
        self.parts.iter_mut().for_each(|part| part.end = part.start);
        match settle(self.parts.len(), wave, &mut |part| self.mend(part, limits, &mut closest)) {
            Ok(()) => {
                self.parts.iter_mut().for_each(|part| part.start = part.end);
                Ok((true, closest))
            }
            Err(Stop::NoSplit) => Ok((false, closest)),
            Err(Stop::Bug(bug)) => Err(bug),
        }
    }

    /// Moves the cuts around `part` back to the latest run that it may hold.
    fn mend(
        &mut self,
        part: usize,
        limits: &Limits<N>,
        closest: &mut Closest<N>,
    ) -> Result<Upset, Stop> {
        let (lower, upper) = self.sizes(part, limits.filled)?;
        let (old_start, old_end) = self.around(part)?;
        let (mut start, mut end) = (old_start, old_end);
        let sum = loop {
            start = start.min(end.checked_sub(lower).ok_or(Stop::NoSplit)?);
            let last_end = end.min(start.saturating_add(upper));
            let (run, too_much) = self.runs.longest(part, start, last_end, limits.most);
            closest.too_much = closest.too_much.min(too_much.unwrap_or(Amount::MAX));
            end = run.end;
            if end < old_end && part + 1 == self.parts.len() {
                return Err(Stop::NoSplit);
            }
            if run.sum < limits.least {
                // Take as many values as still leave too little, and then one more.
                let more = self.runs.reach(start, 0, limits.least - run.sum - Amount::ONE);
                closest.too_little = closest.too_little.max(run.sum + more.sum);
                let sum = run.sum + more.with_next.ok_or(Stop::NoSplit)?;
                start -= more.count + 1;
                self.runs.remember(part, Run { start, end, sum });
            } else if run.len() >= lower {
                break run.sum;
            }
        };
        (closest.smallest, closest.largest) = (closest.smallest.min(sum), closest.largest.max(sum));
        self.parts.at_mut(part)?.end = end;
        if start < old_start {
            self.parts.at_mut(part - 1)?.end = start;
        }
        Ok(Upset { previous: start < old_start, next: end < old_end })
    }
}
