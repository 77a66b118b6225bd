//! Exact search that places one item at a time, the largest in magnitude first.
//!
//! Filling a part at a time is far faster on most problems. This search watches all parts at once, and so
//! wins where they are unlike, where many hold a single item, or where the largest items decide the score.

use core::ops::Range;

use super::Finding;
use super::bar::Bar;
use super::counts::{count_within, need_and_room};
use super::forecast::Forecast;
use super::window::Window;
use crate::bug::Bug;
use crate::engine::{
    Budget, Floor, Items, Loads, Memory, Problem, Reach, Runs, Stop, Sum, Table, Unplaced, levels,
    row,
};

row! {
    /// Row `d` holds the item at depth `d` and its part, beside the sum of the items from place `d` on.
    struct Step {
        tail: i128,
        place: usize,
        part: usize,
    }
}

struct Placement<'a, 'b> {
    /// Their parts are the best partition so far.
    items: &'a mut Items<'b>,
    loads: &'a mut Loads<'b>,
    steps: Table<'a, Step>,
    reach: Reach<'a>,
    bound: Table<'a, Sum>,
    window: Window,
    positives: usize,
    /// Items leave from the two ends, so the unplaced ones stay consecutive.
    unplaced: Range<usize>,
    /// The unplaced items that no lower bound is waiting for.
    slack: usize,
}

/// Looks for a partition that beats the bar, for `steps` steps. It does not count moves.
pub(super) fn search(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_>,
    bar: &mut Bar<'_>,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    if partition.limiting_homes().is_some() {
        return Ok(Some(Finding::Nothing));
    }
    budget.at_most(steps, |budget| {
        partition.rebuild(|items, loads| run(items, loads, floor, memory.lend(), bar, budget))?
    })
}

#[inline(never)]
fn run<'a>(
    items: &mut Items<'a>,
    loads: &mut Loads<'a>,
    floor: &Floor<'_>,
    mut memory: Memory<'_>,
    bar: &mut Bar<'_>,
    budget: &mut Budget,
) -> Result<Finding, Stop> {
    let (n, total) = (items.len(), floor.total());
    let mut tails = memory.per_item(n)?;
    let window = Window::of_reach(items, Runs::of_items(items, &mut tails), loads, memory.lend())?;
    let window =
        window.narrow(floor, &mut Forecast::new(total, &mut memory.lend())?, bar, budget)?;
    let mut search = Placement {
        steps: tails.convert(|Sum { sum }| Step { tail: sum, place: 0, part: 0 }),
        reach: Reach::new(loads, n, &mut memory)?,
        bound: memory.per_part()?,
        window: window.sharing(total, loads.parts()),
        positives: items.column().count_above(0),
        unplaced: 0..n,
        slack: n - loads.shortfall(),
        items,
        loads,
    };
    let finding = search.place_all(floor, bar, budget);
    while search.take_back()?.is_some() {}
    finding
}

impl Placement<'_, '_> {
    fn place_all(
        &mut self,
        floor: &Floor<'_>,
        bar: &mut Bar<'_>,
        budget: &mut Budget,
    ) -> Result<Finding, Stop> {
        // The part that the next item has just left, if it has been in one.
        let mut tried = None;
        // With every item placed, the bound is the sums themselves.
        while !self.unplaced.is_empty() {
            let (first, last) = (self.unplaced.start, self.unplaced.end - 1);
            let place = if self.items.get(first)?.value >= -self.items.get(last)?.value {
                first
            } else {
                last
            };
            if let Some(part) = self.next_part(place, tried.take(), budget)? {
                self.put(place, part)?;
                if self.could_win(bar, budget)? {
                    continue;
                }
            }
            tried = self.take_back()?;
            if tried.is_none() {
                return Ok(Finding::Optimal);
            }
        }
        for step in self.steps.iter() {
            self.items.update(step.place, |item| item.part = step.part)?;
        }
        bar.offer(self.loads.sums(), floor, budget)?;
        Ok(Finding::Better)
    }

    /// Whether the most equal sums that the parts could still reach beat the bar (Theorem 4.4).
    fn could_win(&mut self, bar: &mut Bar<'_>, budget: &mut Budget) -> Result<bool, Stop> {
        let (parts, runs) = (self.loads.parts(), Runs::new(self.steps.column()));
        let unplaced = Unplaced { runs, places: self.unplaced.clone(), turn: self.positives };
        budget.spend(parts, levels(self.unplaced.len()))?;
        if !count_within(self.window, unplaced.clone(), self.loads, &mut self.reach.counts)? {
            return Ok(false);
        }
        budget.spend(parts, 4)?;
        bar.pay(budget)?;
        self.reach.share(unplaced, &mut self.bound)?;
        bar.could_win(self.bound.column())
    }

    /// The part to try after `tried`, in the order in which they would even out the sums.
    ///
    /// Of all optimal assignments, the first in dictionary order passes both tests of symmetry.
    fn next_part(
        &self,
        place: usize,
        mut tried: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        let value = self.items.get(place)?.value;
        // Equal values take parts in ascending order.
        let first_part = match self.last_step()? {
            Some(previous) if self.items.get(previous.place)?.value == value => previous.part,
            _ => 0,
        };
        let states = self.loads.with_limits().map(|(load, limits)| {
            (
                if value < 0 { -load.sum } else { load.sum },
                need_and_room(load, limits, self.unplaced.len()),
            )
        });
        loop {
            budget.spend(self.loads.parts(), 1)?;
            let after = tried.and_then(|part| Some((states.clone().nth(part)?.0, part)));
            let open = states.clone().enumerate().skip(first_part).filter(
                |&(part, (sum, (need, room)))| {
                    room > 0 && (need > 0 || self.slack > 0) && Some((sum, part)) > after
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

    fn put(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        self.slack -= usize::from(self.has_its_least(part)?);
        self.loads.add(part, self.items.get(place)?.value)?;
        self.steps.update(self.depth(), |step| (step.place, step.part) = (place, part))?;
        if place == self.unplaced.start {
            self.unplaced.start += 1;
        } else {
            self.unplaced.end -= 1;
        }
        Ok(())
    }

    /// Undoes the last `put`, if there is one, and returns its part.
    fn take_back(&mut self) -> Result<Option<usize>, Bug> {
        let Some(step) = self.last_step()? else { return Ok(None) };
        self.loads.remove(step.part, self.items.get(step.place)?.value)?;
        self.slack += usize::from(self.has_its_least(step.part)?);
        if step.place < self.unplaced.start {
            self.unplaced.start -= 1;
        } else {
            self.unplaced.end += 1;
        }
        Ok(Some(step.part))
    }

    fn depth(&self) -> usize {
        self.items.len() - self.unplaced.len()
    }

    fn last_step(&self) -> Result<Option<Step>, Bug> {
        self.depth().checked_sub(1).map(|depth| self.steps.get(depth)).transpose()
    }

    fn has_its_least(&self, part: usize) -> Result<bool, Bug> {
        Ok(self.loads.get(part)?.size >= self.loads.limits(part)?.0)
    }
}
