//! Exact search that fills one whole part at a time (after Moffitt, 2013), in linear memory.
//!
//! The parts stand in a fixed order. Each in turn takes every subset of the unplaced items whose sum lies in
//! the window. Of all partitions that win, the search need only find the first in dictionary order. That
//! allows it to skip subsets that merely trade equal values, or the items of *twins*: parts with the same
//! load and bounds. docs/theory.md works through an example.

use super::dominance::{Trades, is_dominated};
use super::filter::{Filter, STACK_ROWS};
use super::forecast::Forecast;
use super::incumbent::{Incumbent, Verdict};
use super::moves::{Moves, Tally};
use super::path::Path;
use super::subsets::Subsets;
use super::unplaced::AnyPart;
use crate::bug::Bug;
use crate::engine::{
    Budget, Capacity, Floor, Homes, Items, Loads, Problem, Reach, Scratch, Sign, Stop, Table,
    Window, levels, row,
};
use crate::scalar::Wide;

/// How a search ended, if its steps sufficed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Finding {
    /// With a new incumbent, which may not be the last.
    Better,
    /// No partition wins.
    Optimal,
    /// No partition wins, except perhaps some that are out of range.
    BestInRange,
}

row! {
    /// Sorting these puts first the parts with the least choice, where a wrong branch ends soonest.
    struct Entrant<W> {
        /// What the part holds at the start. A heavy part has few subsets that fit.
        load: W,
        /// The range of sizes that it allows, counted twice, plus the greatest. The range matters most, and
        /// the greatest size keeps twins together where ranges tie.
        looseness: usize,
        part: usize,
    }
}

row! {
    /// One part's turn.
    struct Level<W> {
        /// The low end of its window. The high ends have a table of their own.
        lowest: W,
        part: usize,
        start: usize,
    }
}

struct Tree<'a, 'b, 'c, W: Wide> {
    /// Their parts are the incumbent's.
    items: &'a mut Items<'c, W>,
    loads: &'a Loads<'a, W>,
    floor: &'a Floor<'a, W>,
    incumbent: &'a mut Incumbent<'b, W>,
    /// `None` if the limit on moves cannot be reached.
    homes: Option<Homes<'a>>,
    tally: Tally,
    path: Path<'a, W>,
    levels: Table<'a, Level<W>>,
    highest: Table<'a, W>,
    forecast: Forecast<'a, W>,
    filter: Filter<'a>,
    any: AnyPart<W>,
    /// All parts from this level on are twins.
    first_of_last_twins: usize,
    /// That of the open parts.
    capacity: Capacity,
    /// The greatest sum that wins, if that is all that counts.
    cap: Option<W>,
}

/// Looks for a partition that wins. The floor must win.
#[inline(never)]
pub(super) fn search<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    let homes = Some(partition.homes()).filter(|homes| homes.are_binding());
    let (parts, extremes) = (partition.loads().parts(), partition.loads().extremes());
    budget.spend(parts, levels(parts))?;
    let search = |items: &mut Items<'_, W>, loads: &Loads<'_, W>| {
        let (mut spare, mut memory) = ([Scratch::EMPTY; STACK_ROWS], memory.lend());
        let (path, capacity) = (Path::new(items, &mut memory)?, loads.capacity());
        let positives = items.column().count_above(W::ZERO);
        let reach = Reach { unplaced: path.runs(), positives, capacity };
        let reaches = (0..parts).map(|part| reach.of(loads.sum(part), loads.sizes(part)));
        let window = Window::around(reaches.flat_map(|reach| [reach.lowest, reach.highest]));
        let mut forecast = Forecast::new(floor.sums().total(), &mut memory)?;
        let mut window = forecast.narrow(window, floor, incumbent, budget)?;
        if parts == 2 {
            // Only a smaller gap can win.
            let Window { lowest, highest } = extremes;
            window = window.within(Window { lowest: lowest + W::ONE, highest: highest - W::ONE });
        }

        let width = window.sharing(floor.sums().total(), parts).width();

        let mut entrants = memory.per_part()?;
        line_up(&mut entrants, items, loads, homes)?;
        let mut tree = Tree {
            homes,
            tally: Tally { moves: 0, position: 0 },
            path,
            levels: entrants.convert(|Entrant { part, .. }| Level {
                lowest: W::ZERO,
                part,
                start: 0,
            }),
            highest: memory.per_part()?,
            forecast,
            filter: Filter::new(items.column(), &mut memory, &mut spare, width, budget)?,
            any: AnyPart::of(loads),
            first_of_last_twins: parts - 1,
            capacity,
            cap: (incumbent.side == Some(Sign::Positive) && homes.is_none())
                .then_some(window.highest),
            items,
            loads,
            floor,
            incumbent,
        };
        while tree.follows_twin(tree.first_of_last_twins)? {
            tree.first_of_last_twins -= 1;
        }
        budget.at_most(steps, |budget| tree.fill_all(window, budget))
    };
    partition.relabel(search)?
}

fn line_up<W: Wide>(
    entrants: &mut Table<'_, Entrant<W>>,
    items: &Items<'_, W>,
    loads: &Loads<'_, W>,
    homes: Option<Homes<'_>>,
) -> Result<(), Bug> {
    entrants.fill((0..loads.parts()).map(|part| {
        let sizes = loads.sizes(part);
        let looseness = 2 * (sizes.most - sizes.fewest) + sizes.most;
        Entrant { load: loads.sum(part), looseness, part }
    }));
    for item in items.iter() {
        if let Some(home) = homes.and_then(|homes| homes.of(item.origin)) {
            entrants.update(home, |entrant| entrant.load += item.value)?;
        }
    }
    entrants.sort()
}

impl<W: Wide> Tree<'_, '_, '_, W> {
    #[inline(never)]
    fn fill_all(&mut self, window: Window<W>, budget: &mut Budget) -> Result<Finding, Stop> {
        let (mut depth, mut start, mut conclusion) = (0, 0, Finding::Optimal);
        let mut subsets = self.open(0, 0, window, budget)?;
        loop {
            if let Some(subset) = &mut subsets
                && self.advance(depth, subset, budget)?
            {
                self.close(depth, subset, budget)?;
                (depth, start) = (depth + 1, subset.rows().end);
                if depth < self.levels.len() {
                    subsets = self.open(depth, start, subset.window, budget)?;
                    continue;
                }
                match self.offer(budget)? {
                    Verdict::OutOfRange => conclusion = Finding::BestInRange,
                    Verdict::Accepted => return Ok(Finding::Better),
                    Verdict::Rejected => {}
                }
            }
            let Some(previous) = depth.checked_sub(1) else { return Ok(conclusion) };
            let resumed = self.reopen(previous, start)?;
            (depth, start, subsets) = (previous, resumed.start, Some(resumed));
        }
    }

    /// Steps to the next subset that is worth trying. Returns `false` if there is none.
    fn advance(
        &mut self,
        depth: usize,
        subsets: &mut Subsets<W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let part = self.levels.get(depth)?.part;
        loop {
            let (tally, items, forecast) = (&mut self.tally, &*self.items, &self.forecast);
            let mut moves = self.homes.map(|homes| Moves { tally, part, homes, items, forecast });
            if !subsets.advance(&mut self.path, items, &mut self.filter, &mut moves, budget)? {
                // The part holds nothing now, so its count of moves goes back to where it began.
                return moves.map_or(Ok(false), |mut moves| {
                    moves.seek(subsets.start, &self.path, budget).map(|_| false)
                });
            }
            if !self.is_redundant(depth, subsets, budget)?
                && self.forecast.admits(subsets.sum, &mut subsets.window, self.incumbent, budget)?
            {
                return Ok(true);
            }
        }
    }

    /// Offers the partition, all of whose parts are filled. If it wins, the items get its labels.
    fn offer(&mut self, budget: &mut Budget) -> Result<Verdict, Stop> {
        self.incumbent.pay(budget)?;
        let verdict = self.incumbent.offer(self.forecast.sums(), self.floor, budget)?;
        if verdict == Verdict::Accepted {
            let mut end = self.path.len();
            for Level { part, start, .. } in self.levels.iter().rev() {
                for position in start..end {
                    self.items.update(self.path.placed(position)?, |item| item.part = part)?;
                }
                end = start;
            }
        }
        Ok(verdict)
    }

    /// The subsets to try for the part at `depth`, or `None` if the parts before it leave no hope.
    #[inline(never)]
    fn open(
        &mut self,
        depth: usize,
        start: usize,
        window: Window<W>,
        budget: &mut Budget,
    ) -> Result<Option<Subsets<W>>, Stop> {
        let open = self.forecast.open;
        let window = window.sharing(open.total, open.parts);
        if window.is_empty() || !self.any.could_fit(&self.path, start, open, window, budget)? {
            return Ok(None);
        }
        self.levels.update(depth, |level| level.start = start)?;
        self.tally.position = start;
        let mut subsets = self.subsets(depth, window)?;
        if subsets.len == 0 && self.follows_twin(depth)? {
            // No item may be larger than the twin's first. After an empty twin, this part is empty too.
            let twin = self.levels.get(depth - 1)?.start;
            let largest = if twin < start { self.placed_value(twin)? } else { W::MIN };
            subsets.begin_at(self.path.first_at_most(start, largest));
        }
        Ok(Some(subsets))
    }

    fn subsets(&mut self, depth: usize, window: Window<W>) -> Result<Subsets<W>, Bug> {
        let Level { part, start, .. } = self.levels.get(depth)?;
        let own = self.loads.sizes(part);
        let sizes = self.capacity.without(own).leaves(own, self.path.len() - start);
        let mut subsets = Subsets::new(&self.path, start, self.loads.sum(part), sizes, window);
        // One of the twins that are left gets the largest item, so it may as well be this one.
        if depth >= self.first_of_last_twins && sizes.most > 0 && self.homes.is_none() {
            subsets.keep_first(&mut self.path)?;
        }
        Ok(subsets)
    }

    fn close(
        &mut self,
        depth: usize,
        subset: &Subsets<W>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        // The price covers reopening too.
        budget.spend(8 + self.path.len() - subset.start, 1)?;
        let part = self.levels.get(depth)?.part;
        self.capacity = self.capacity.without(self.loads.sizes(part));
        self.levels.update(depth, |level| level.lowest = subset.window.lowest)?;
        self.highest.set(depth, subset.window.highest)?;
        self.forecast.fill(part, subset.sum)?;
        Ok(self.path.close(subset.rows(), self.items)?)
    }

    /// Undoes [`Self::close`] for the part whose items end at `end`, and returns its further subsets.
    fn reopen(&mut self, depth: usize, end: usize) -> Result<Subsets<W>, Bug> {
        let Level { lowest, part, start } = self.levels.get(depth)?;
        self.capacity = self.capacity.with(self.loads.sizes(part));
        self.path.reopen(start..end, self.items)?;
        self.tally.position = self.path.len();
        let window = Window { lowest, highest: self.highest.get(depth)? };
        let mut subsets = self.subsets(depth, window)?;
        subsets.resume(end - start, self.forecast.reopen(part)?);
        Ok(subsets)
    }

    /// Whether any partition with this subset has an equally good one before it in dictionary order.
    fn is_redundant(
        &mut self,
        depth: usize,
        subset: &Subsets<W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        budget.spend(2 + subset.len / 2, 1)?;
        if self.follows_twin(depth)?
            && self.exceeds_twin(self.levels.get(depth - 1)?.start, subset)?
        {
            return Ok(true);
        }
        let Some(cap) = self.cap else { return Ok(false) };
        let own = self.loads.sizes(self.levels.get(depth)?.part);
        let (later, later_parts) = (self.capacity.without(own), self.levels.len() - depth - 1);
        let trades = Trades {
            none_for_one: subset.len < own.most && later.fewest == 0,
            two_for_one: subset.len > own.fewest
                && later.most == later_parts as u64 * self.path.len() as u64,
        };
        is_dominated(subset, &self.path, cap - subset.sum, trades, budget)
    }

    /// Whether the subset's values come before those of the last filled part, which start at `twin`.
    fn exceeds_twin(&mut self, twin: usize, subset: &Subsets<W>) -> Result<bool, Bug> {
        for (theirs, row) in (twin..subset.start).zip(subset.rows()) {
            let (theirs, ours) =
                (self.placed_value(theirs)?, self.path.runs().value(self.path.pick(row)?));
            if ours != theirs {
                return Ok(ours > theirs);
            }
        }
        Ok(subset.len > subset.start - twin)
    }

    fn follows_twin(&self, depth: usize) -> Result<bool, Bug> {
        if depth == 0 || self.homes.is_some() {
            return Ok(false);
        }
        let [before, part] = [self.levels.get(depth - 1)?.part, self.levels.get(depth)?.part];
        Ok(self.loads.sizes(before) == self.loads.sizes(part)
            && self.loads.gap(before, part) == W::ZERO)
    }

    fn placed_value(&mut self, position: usize) -> Result<W, Bug> {
        Ok(self.items.column().get(self.path.placed(position)?))
    }
}
