//! Exact search that fills one whole part at a time (after Moffitt, 2013), in linear memory.
//!
//! The parts stand in a fixed order. Each in turn takes every set of the unplaced items whose sum lies in
//! the window. Of all partitions that beat the bar, the search need only find the first in dictionary
//! order. That allows it to skip sets that merely trade equal values, or the items of *twins*: parts with
//! the same load and bounds.

use super::Finding;
use super::bar::Bar;
use super::dominance::{Trades, is_dominated};
use super::filter::Filter;
use super::forecast::Forecast;
use super::moves::{Moves, Tally};
use super::path::Path;
use super::rest::{self, AnyPart};
use super::subsets::Subsets;
use super::window::Window;
use crate::bug::Bug;
use crate::engine::{
    Budget, Floor, Homes, Items, Loads, Memory, Problem, Scratch, Sign, Stop, Sum, Table, levels,
    row,
};

/// With the least scratch, the filter takes this many rows from the stack: 1.5 KiB on a microcontroller.
const STACK_ROWS: usize = 64;

row! {
    struct Seat {
        /// What the part holds at the start. Heavy parts have the least choice, so they go first.
        weight: i128,
        /// The same for twins, and less for tighter bounds.
        looseness: usize,
        part: usize,
    }
}

row! {
    /// One part's turn.
    struct Level {
        /// The low end of its window. The high ends have a table of their own.
        lowest: i128,
        part: usize,
        start: usize,
    }
}

struct Tree<'a, 'b> {
    /// Their parts are the best partition so far.
    items: &'a mut Items<'b>,
    loads: &'a Loads<'a>,
    /// `None` if the limit on moves cannot be reached.
    homes: Option<Homes<'a>>,
    tally: Tally,
    path: Path<'a>,
    levels: Table<'a, Level>,
    highest: Table<'a, Sum>,
    forecast: Forecast<'a>,
    filter: Filter<'a>,
    any: AnyPart,
    /// All parts from this level on are twins.
    first_of_last_twins: usize,
    /// The lower and the upper bounds of the open parts, added up.
    needs: usize,
    rooms: u64,
    /// The greatest sum that beats the bar, if that is all that counts.
    cap: Option<i128>,
}

/// Looks for a partition that beats the bar, for `steps` steps.
pub(super) fn search(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_>,
    bar: &mut Bar<'_>,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    let (homes, parts) = (partition.limiting_homes(), partition.loads().parts());
    budget.at_most(steps, |budget| {
        budget.spend(parts, levels(parts))?;
        partition
            .rebuild(|items, loads| plant(items, loads, homes, floor, memory.lend(), bar, budget))?
    })
}

#[inline(never)]
fn plant(
    items: &mut Items<'_>,
    loads: &Loads<'_>,
    homes: Option<Homes<'_>>,
    floor: &Floor<'_>,
    mut memory: Memory<'_>,
    bar: &mut Bar<'_>,
    budget: &mut Budget,
) -> Result<Finding, Stop> {
    let (n, path) = (items.len(), Path::new(items, &mut memory)?);
    let mut forecast = Forecast::new(floor.total(), &mut memory)?;
    let window = Window::of_reach(items, path.runs(), loads, memory.lend())?.narrow(
        floor,
        &mut forecast,
        bar,
        budget,
    )?;

    let mut on_stack = [Scratch::EMPTY; STACK_ROWS];
    let rows = Filter::rows_for(n, memory.rows_left());
    let mut filter = Filter::new(
        if rows > STACK_ROWS { memory.per_item(rows)? } else { Table::new(&mut on_stack) },
        items,
    );
    filter.reset(window.sharing(floor.total(), loads.parts()).width(), budget);

    let mut seats = memory.per_part()?;
    line_up(&mut seats, items, loads, homes)?;
    let mut tree = Tree {
        homes,
        tally: Tally { moves: 0, position: 0 },
        path,
        levels: seats.convert(|Seat { part, .. }| Level { lowest: 0, part, start: 0 }),
        highest: memory.per_part()?,
        forecast,
        filter,
        any: AnyPart::of(loads),
        first_of_last_twins: loads.parts() - 1,
        needs: loads.shortfall(),
        rooms: loads.bounds().pairs().map(|(_, upper)| upper.min(n) as u64).sum(),
        cap: (bar.side() == Some(Sign::Positive) && homes.is_none()).then_some(window.highest),
        items,
        loads,
    };
    while tree.follows_twin(tree.first_of_last_twins)? {
        tree.first_of_last_twins -= 1;
    }
    tree.fill_all(window, floor, bar, budget)
}

fn line_up(
    seats: &mut Table<'_, Seat>,
    items: &Items<'_>,
    loads: &Loads<'_>,
    homes: Option<Homes<'_>>,
) -> Result<(), Bug> {
    seats.fill(loads.with_limits().enumerate().map(|(part, (load, (lower, upper)))| Seat {
        weight: load.sum,
        looseness: 3 * upper.min(items.len()) - 2 * lower,
        part,
    }));
    for item in items.iter() {
        if let Some(home) = homes.and_then(|homes| homes.of(item)) {
            seats.update(home, |seat| seat.weight += item.value)?;
        }
    }
    seats.sort()
}

impl Tree<'_, '_> {
    fn fill_all(
        &mut self,
        window: Window,
        floor: &Floor<'_>,
        bar: &mut Bar<'_>,
        budget: &mut Budget,
    ) -> Result<Finding, Stop> {
        let (mut depth, mut start, mut sets) = (0, 0, self.open(0, 0, window, bar, budget)?);
        loop {
            if let Some(set) = &mut sets
                && self.advance(depth, set, bar, budget)?
            {
                self.close(depth, set, budget)?;
                (depth, start) = (depth + 1, start + set.len);
                if depth < self.levels.len() {
                    sets = self.open(depth, start, set.window, bar, budget)?;
                    continue;
                }
                self.label_items()?;
                bar.offer(self.forecast.sums(), floor, budget)?;
                // Two parts need no polish, and their next window is plain to see. So the search goes on.
                if depth > 2 || self.homes.is_some() || bar.is_proven() {
                    return Ok(Finding::Better);
                }
                self.ask_for_a_smaller_gap(budget)?;
            }
            let Some(previous) = depth.checked_sub(1) else { return Ok(Finding::Optimal) };
            let resumed = self.reopen(previous, start)?;
            (depth, start, sets) = (previous, resumed.start, Some(resumed));
        }
    }

    /// Steps to the next set that is worth trying. Returns `false` if there is none.
    fn advance(
        &mut self,
        depth: usize,
        sets: &mut Subsets,
        bar: &mut Bar<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let part = self.levels.get(depth)?.part;
        loop {
            let (tally, items, forecast) = (&mut self.tally, &*self.items, &self.forecast);
            let mut moves = self.homes.map(|homes| Moves { tally, part, homes, items, forecast });
            if !sets.advance(&mut self.path, (&mut self.filter, items), &mut moves, budget)? {
                // The part holds nothing now, so its count of moves goes back to where it began.
                return moves.map_or(Ok(false), |mut moves| {
                    moves.seek(sets.start, &self.path, budget).map(|_| false)
                });
            }
            if !self.is_redundant(depth, sets, budget)?
                && self.forecast.admits(sets.sum, &mut sets.window, bar, budget)?
            {
                return Ok(true);
            }
        }
    }

    /// Narrows the first part's window to lie strictly between the two sums that were just found.
    fn ask_for_a_smaller_gap(&mut self, budget: &Budget) -> Result<(), Bug> {
        let [a, b] = [0, 1].map(|part| self.forecast.sums().get(part).unwrap_or(0));
        let window = Window { lowest: a.min(b) + 1, highest: a.max(b) - 1 };
        self.levels.update(0, |level| level.lowest = window.lowest)?;
        self.cap = self.cap.map(|_| window.highest);
        self.filter.refine(window.width(), budget);
        self.highest.set(0, Sum { sum: window.highest })
    }

    /// The sets to try for the part at `depth`, or `None` if the parts before it leave no hope.
    fn open(
        &mut self,
        depth: usize,
        start: usize,
        window: Window,
        bar: &mut Bar<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Subsets>, Stop> {
        let (total, parts) = self.forecast.open();
        let window = window.sharing(total, parts);
        if window.is_empty()
            || !rest::could_win(
                (&self.path, start),
                self.any,
                window,
                &mut self.forecast,
                bar,
                budget,
            )?
        {
            return Ok(None);
        }
        self.levels.update(depth, |level| level.start = start)?;
        self.tally.position = start;
        let mut sets = self.sets(depth, window)?;
        if sets.len == 0 && self.follows_twin(depth)? {
            let twin = self.levels.get(depth - 1)?.start;
            let first = if twin < start {
                self.path.first_at_most(start, self.placed_value(twin)?)
            } else {
                self.path.len()
            };
            sets.begin_at(first);
        }
        Ok(Some(sets))
    }

    fn sets(&mut self, depth: usize, window: Window) -> Result<Subsets, Bug> {
        let Level { part, start, .. } = self.levels.get(depth)?;
        let (left, (lower, upper)) = (self.path.len() - start, self.limits(part)?);
        // What the later parts cannot take comes here, and what they need does not.
        let fewest = lower.max((left as u64).saturating_sub(self.rooms - upper as u64) as usize);
        let most = upper.min(left - (self.needs - lower));
        let load = self.loads.get(part)?.sum;
        let mut sets =
            Subsets::new(&self.path, start, load, (fewest, most), window, self.homes.is_none());
        // One of the twins that are left gets the largest item, so it may as well be this one.
        if depth >= self.first_of_last_twins && most > 0 && self.homes.is_none() {
            sets.keep_first(&mut self.path)?;
        }
        Ok(sets)
    }

    fn close(&mut self, depth: usize, set: &Subsets, budget: &mut Budget) -> Result<(), Stop> {
        // The price covers reopening too.
        budget.spend(8 + self.path.len() - set.start, 1)?;
        let part = self.levels.get(depth)?.part;
        let (lower, upper) = self.limits(part)?;
        (self.needs, self.rooms) = (self.needs - lower, self.rooms - upper as u64);
        self.levels.update(depth, |level| level.lowest = set.window.lowest)?;
        self.highest.set(depth, Sum { sum: set.window.highest })?;
        self.forecast.fill(part, set.sum)?;
        Ok(self.path.close(set.start, set.len, self.items)?)
    }

    /// Undoes [`Self::close`] for the part whose items end at `end`, and returns its further sets.
    fn reopen(&mut self, depth: usize, end: usize) -> Result<Subsets, Bug> {
        let Level { lowest, part, start } = self.levels.get(depth)?;
        let (lower, upper) = self.limits(part)?;
        (self.needs, self.rooms) = (self.needs + lower, self.rooms + upper as u64);
        self.path.reopen(start, end - start, self.items)?;
        self.tally.position = self.path.len();
        let mut sets =
            self.sets(depth, Window { lowest, highest: self.highest.get(depth)?.sum })?;
        sets.resume(end - start, self.forecast.reopen(part)?);
        Ok(sets)
    }

    /// Whether any partition with this set has an equally good one before it in dictionary order.
    fn is_redundant(&self, depth: usize, set: &Subsets, budget: &mut Budget) -> Result<bool, Stop> {
        budget.spend(1, 2)?;
        if self.follows_twin(depth)? && self.exceeds_twin(self.levels.get(depth - 1)?.start, set)? {
            return Ok(true);
        }
        let Some(cap) = self.cap else { return Ok(false) };
        let (lower, upper) = self.limits(self.levels.get(depth)?.part)?;
        let later_parts = (self.levels.len() - depth - 1) as u64;
        let trades = Trades {
            none_for_one: set.len < upper && self.needs == lower,
            two_for_one: set.len > lower
                && self.rooms - upper as u64 == later_parts * self.path.len() as u64,
        };
        is_dominated(set, &self.path, cap - set.sum, trades, budget)
    }

    /// Whether the set's values come before those of the last filled part, which start at `twin`.
    fn exceeds_twin(&self, twin: usize, set: &Subsets) -> Result<bool, Bug> {
        for (theirs, row) in (twin..set.start).zip(set.start..set.start + set.len) {
            let (theirs, ours) =
                (self.placed_value(theirs)?, self.path.runs().value(self.path.pick(row)?));
            if ours != theirs {
                return Ok(ours > theirs);
            }
        }
        Ok(set.len > set.start - twin)
    }

    fn follows_twin(&self, depth: usize) -> Result<bool, Bug> {
        if depth == 0 || self.homes.is_some() {
            return Ok(false);
        }
        let [before, part] = [self.levels.get(depth - 1)?.part, self.levels.get(depth)?.part];
        Ok(self.limits(before)? == self.limits(part)? && self.loads.gap([before, part])? == 0)
    }

    fn label_items(&mut self) -> Result<(), Bug> {
        let mut end = self.path.len();
        for Level { part, start, .. } in self.levels.iter().rev() {
            for position in start..core::mem::replace(&mut end, start) {
                self.items.update(self.path.placed(position)?, |item| item.part = part)?;
            }
        }
        Ok(())
    }

    fn placed_value(&self, position: usize) -> Result<i128, Bug> {
        Ok(self.items.get(self.path.placed(position)?)?.value)
    }

    fn limits(&self, part: usize) -> Result<(usize, usize), Bug> {
        self.loads.limits(part).map(|(lower, upper)| (lower, upper.min(self.path.len())))
    }
}
