//! The search for equal sums: branch and bound over the items, the largest in magnitude first.
//!
//! Entry `d` of the pool holds the place of the item at depth `d` and its part, beside the prefix
//! sums. The items' own parts are the best partition so far.

use core::ops::Range;

use super::judge::{Judge, price};
use super::window::Window;
use crate::balance::{Problem, Stop, depth};
use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

/// Where the search stands.
struct Path {
    /// Items leave from the two ends, so the unplaced ones stay consecutive.
    unplaced: Range<usize>,
    depth: usize,
    /// The unplaced items that no lower bound is waiting for.
    slack: usize,
    positives: usize,
}

impl Problem<'_> {
    /// Improves on the partition from `balance` until it is proved optimal.
    pub(super) fn branch_and_bound(&mut self, judge: &mut dyn Judge) -> Result<(), Stop> {
        let [.., sums] = &mut self.tables;
        self.loads.copy_sums_to(sums);
        judge.is_better(sums)?;
        judge.accept();
        if !judge.is_better(self.floor)? {
            return Ok(());
        }

        self.find_first_reach()?;
        let [least, greatest, _] = &self.tables;
        let lowest = least.iter().map(|sum| sum.value).min().or_bug()?;
        let highest = greatest.iter().map(|sum| sum.value).max().or_bug()?;
        let mut window = self.narrow(Window { lowest, highest }, judge)?;
        let mut path = Path {
            unplaced: 0..self.items.len(),
            depth: 0,
            slack: self.slack,
            positives: self.positives(),
        };
        // The part that the next item has just left, if it has been in one.
        let mut tried = None;
        loop {
            let place = self.next_item(&path)?;
            let Some(part) = self.next_part(&path, place, tried)? else {
                if path.depth == 0 {
                    return Ok(());
                }
                tried = Some(self.take_back(&mut path)?);
                continue;
            };
            self.put(&mut path, place, part)?;

            let is_promising = self.is_promising(&path, window, judge)?;
            if is_promising && !path.unplaced.is_empty() {
                tried = None;
                continue;
            }
            // With every item placed, the bound is the sums themselves.
            if is_promising {
                self.budget.spend(path.depth, 1)?;
                judge.accept();
                for step in self.pool.iter().take(path.depth) {
                    self.items.at_mut(step.index)?.part = step.part;
                }
                if !judge.is_better(self.floor)? {
                    return Ok(());
                }
                window = self.narrow(window, judge)?;
            }
            tried = Some(self.take_back(&mut path)?);
        }
    }

    /// Whether the most equal sums that the parts could still reach beat the best so far.
    fn is_promising(
        &mut self,
        path: &Path,
        window: Window,
        judge: &mut dyn Judge,
    ) -> Result<bool, Stop> {
        self.budget.spend(self.parts(), depth(path.unplaced.len()))?;
        if !self.count_within(window, path.unplaced.clone(), path.positives)? {
            return Ok(false);
        }
        self.budget.spend(self.parts(), price(self.parts()))?;
        self.find_reach(path.unplaced.clone(), path.positives)?;
        self.share_within_reach()?;
        let [.., bound] = &self.tables;
        Ok(judge.is_better(bound)?)
    }

    fn next_item(&self, path: &Path) -> Result<usize, Bug> {
        let (first, last) = (path.unplaced.start, path.unplaced.end - 1);
        Ok(if self.items.at(first)?.value >= -self.items.at(last)?.value { first } else { last })
    }

    /// The part to try after `tried`, in the order in which they would even out the sums.
    ///
    /// Of all optimal assignments, the first in dictionary order passes both tests of symmetry.
    fn next_part(
        &mut self,
        path: &Path,
        place: usize,
        mut tried: Option<usize>,
    ) -> Result<Option<usize>, Stop> {
        let value = self.items.at(place)?.value;
        // Equal values take parts in ascending order.
        let first_part =
            match path.depth.checked_sub(1).map(|depth| self.pool.at(depth)).transpose()? {
                Some(previous) if self.items.at(previous.index)?.value == value => previous.part,
                _ => 0,
            };
        let states = self.loads.iter().zip(self.bounds.pairs()).map(|(load, pair)| {
            (
                if value < 0 { -load.sum } else { load.sum },
                load.need_and_room(pair, path.unplaced.len()),
            )
        });
        loop {
            self.budget.spend(self.floor.len(), 1)?;
            let after = tried.and_then(|part| Some((states.clone().nth(part)?.0, part)));
            let open = states.clone().enumerate().skip(first_part).filter(
                |&(part, (sum, (need, room)))| {
                    room > 0 && (need > 0 || path.slack > 0) && Some((sum, part)) > after
                },
            );
            let Some((part, state)) = open.min_by_key(|&(_, (sum, _))| sum) else {
                return Ok(None);
            };
            // Of parts in the same state, only the first is tried.
            if !states.clone().take(part).any(|earlier| earlier == state) {
                return Ok(Some(part));
            }
            tried = Some(part);
        }
    }

    fn put(&mut self, path: &mut Path, place: usize, part: usize) -> Result<(), Bug> {
        path.slack -= usize::from(self.has_its_least(part)?);
        self.loads.add(part, self.items.at(place)?.value)?;
        let step = self.pool.at_mut(path.depth)?;
        (step.index, step.part) = (place, part);
        path.depth += 1;
        if place == path.unplaced.start {
            path.unplaced.start += 1;
        } else {
            path.unplaced.end -= 1;
        }
        Ok(())
    }

    /// Undoes the last `put`, and returns its part.
    fn take_back(&mut self, path: &mut Path) -> Result<usize, Bug> {
        path.depth -= 1;
        let step = *self.pool.at(path.depth)?;
        self.loads.remove(step.part, self.items.at(step.index)?.value)?;
        path.slack += usize::from(self.has_its_least(step.part)?);
        if step.index < path.unplaced.start {
            path.unplaced.start -= 1;
        } else {
            path.unplaced.end += 1;
        }
        Ok(step.part)
    }

    fn has_its_least(&self, part: usize) -> Result<bool, Bug> {
        Ok(self.loads.get(part)?.size >= self.bounds.get(part).or_bug()?.0)
    }
}
