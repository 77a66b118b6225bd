//! The search for equal sums: branch and bound over the items, the largest in magnitude first.

use core::ops::Range;

use super::judge::{Judge, price};
use super::window::Window;
use crate::bug::{Bug, OrBug};
use crate::engine::{
    Budget, Count, Floor, Items, Load, Loads, Memory, Partition, Runs, Stop, Sum, Table,
    find_reach, levels, row, share_within_reach,
};

row! {
    /// Row `d` holds the item at depth `d` and its part, beside the sum of the items from place `d` on.
    struct Step {
        tail: i128,
        place: usize,
        part: usize,
    }
}

struct Tree<'a, 'b> {
    /// Their parts are the best partition so far.
    items: &'a mut Items<'b>,
    loads: &'a mut Loads<'b>,
    steps: Table<'a, Step>,
    counts: Table<'a, Count>,
    greatest: Table<'a, Sum>,
    bound: Table<'a, Sum>,
    budget: &'a mut Budget,
}

/// Improves on the partition until it is proved optimal.
pub(super) fn search(
    partition: &mut Partition<'_>,
    floor: &Floor<'_>,
    judge: &mut dyn Judge,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    judge.is_better(partition.loads().sums())?;
    judge.accept();
    if !judge.is_better(floor.sums())? {
        return Ok(());
    }
    partition.rebuild(|items, loads| {
        let mut tails = memory.per_item(items.len())?;
        Runs::of_items(items, &mut tails);
        let steps = tails.convert(|Sum { sum }| Step { tail: sum, place: 0, part: 0 });
        let (counts, greatest, bound) =
            (memory.per_part()?, memory.per_part()?, memory.per_part()?);
        Tree { items, loads, steps, counts, greatest, bound, budget }.branch_and_bound(floor, judge)
    })?
}

/// Where the search stands.
struct Path {
    /// Items leave from the two ends, so the unplaced ones stay consecutive.
    unplaced: Range<usize>,
    depth: usize,
    /// The unplaced items that no lower bound is waiting for.
    slack: usize,
    positives: usize,
}

impl Tree<'_, '_> {
    fn narrow(&mut self, window: Window, judge: &mut dyn Judge) -> Result<Window, Stop> {
        window.narrow(self.steps.get(0)?.tail, &mut self.bound, judge, self.budget)
    }

    fn branch_and_bound(&mut self, floor: &Floor<'_>, judge: &mut dyn Judge) -> Result<(), Stop> {
        let (n, positives) = (self.items.len(), self.items.column().count_above(0));
        let limits = self.loads.bounds().pairs();
        self.counts.fill(limits.map(|(fewest, most)| Count {
            least: 0,
            fewest,
            most: most.min(n),
        }));
        find_reach(
            Runs::new(self.steps.column()),
            0..n,
            positives,
            self.loads,
            &mut self.counts,
            &mut self.greatest,
        )?;
        let lowest = self.counts.column().iter().min().or_bug()?;
        let highest = self.greatest.column().iter().max().or_bug()?;
        let mut window = self.narrow(Window { lowest, highest }, judge)?;
        let mut path =
            Path { unplaced: 0..self.items.len(), depth: 0, slack: self.loads.slack(n), positives };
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
                for step in self.steps.iter().take(path.depth) {
                    self.items.update(step.place, |item| item.part = step.part)?;
                }
                if !judge.is_better(floor.sums())? {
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
        let (parts, runs) = (self.loads.parts(), Runs::new(self.steps.column()));
        self.budget.spend(parts, levels(path.unplaced.len()))?;
        if !window.count_within(
            runs,
            path.unplaced.clone(),
            path.positives,
            self.loads,
            &mut self.counts,
        )? {
            return Ok(false);
        }
        self.budget.spend(parts, price(parts))?;
        find_reach(
            runs,
            path.unplaced.clone(),
            path.positives,
            self.loads,
            &mut self.counts,
            &mut self.greatest,
        )?;
        share_within_reach(runs.from(0), &self.counts, &self.greatest, &mut self.bound)?;
        Ok(judge.is_better(self.bound.column())?)
    }

    fn next_item(&self, path: &Path) -> Result<usize, Bug> {
        let (first, last) = (path.unplaced.start, path.unplaced.end - 1);
        Ok(if self.items.get(first)?.value >= -self.items.get(last)?.value { first } else { last })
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
        let value = self.items.get(place)?.value;
        // Equal values take parts in ascending order.
        let first_part =
            match path.depth.checked_sub(1).map(|depth| self.steps.get(depth)).transpose()? {
                Some(previous) if self.items.get(previous.place)?.value == value => previous.part,
                _ => 0,
            };
        let states = self.loads.with_limits().map(|(load, pair)| {
            (
                if value < 0 { -load.sum } else { load.sum },
                need_and_room(load, pair, path.unplaced.len()),
            )
        });
        loop {
            self.budget.spend(self.loads.parts(), 1)?;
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
        self.loads.add(part, self.items.get(place)?.value)?;
        self.steps.update(path.depth, |step| (step.place, step.part) = (place, part))?;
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
        let step = self.steps.get(path.depth)?;
        self.loads.remove(step.part, self.items.get(step.place)?.value)?;
        path.slack += usize::from(self.has_its_least(step.part)?);
        if step.place < path.unplaced.start {
            path.unplaced.start -= 1;
        } else {
            path.unplaced.end += 1;
        }
        Ok(step.part)
    }

    fn has_its_least(&self, part: usize) -> Result<bool, Bug> {
        Ok(self.loads.get(part)?.size >= self.loads.limits(part)?.0)
    }
}

/// How many more items a part must take, and may take, of `left` unplaced ones.
#[inline]
pub(super) fn need_and_room(
    load: Load,
    (lower, upper): (usize, usize),
    left: usize,
) -> (usize, usize) {
    (lower.saturating_sub(load.size), (upper - load.size).min(left))
}
