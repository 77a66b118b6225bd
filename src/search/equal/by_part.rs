//! Exact search that fills one whole part at a time (after Moffitt, 2013), in linear memory. It takes any problem,
//! and finds most proofs.
//!
//! The parts stand in a fixed order. Each in turn takes every subset of the unplaced items whose sum lies in
//! the window. Of all partitions that win, the search need only find the first in dictionary order. That
//! allows it to skip subsets that merely trade equal values, or the items of *twins*: parts with the same
//! load and bounds. docs/theory.md works through an example.

use super::dominance::{Leeway, Limit, could_hold_less, could_hold_more};
use super::filter::{Filter, STACK_ROWS};
use super::forecast::Forecast;
use super::incumbent::{Finding, Incumbent, Verdict};
use super::moves::{Moves, Tally};
use super::path::Path;
use super::subsets::Subsets;
use super::unplaced::AnyPart;
use crate::bug::Bug;
use crate::engine::{
    Budget, Capacity, Floor, Homes, Items, Loads, Problem, Scratch, Sign, Sizes, Stop, Table,
    Window, levels, row,
};
use crate::scalar::Wide;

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
    /// `None` if no subset dominates another.
    limit: Option<Limit<W>>,
}

/// Looks for a partition that wins. The floor must win.
#[inline(never)]
pub(super) fn search<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    let homes = Some(partition.homes()).filter(|homes| homes.are_binding());
    let parts = partition.loads().parts();
    let extremes = partition.loads().extremes();
    let side = incumbent.side;
    budget.spend(parts, levels(parts))?;
    let search = |items: &mut Items<'_, W>, loads: &Loads<'_, W>| {
        let mut spare = [Scratch::EMPTY; STACK_ROWS];
        let mut memory = memory.lend();
        let path = Path::new(items, &mut memory)?;
        let mut forecast = Forecast::new(floor, &mut memory)?;
        let mut window = forecast.narrow(path.reach(loads), floor, incumbent, budget)?;
        if parts == 2 {
            // Only a smaller gap can win.
            let Window { lowest, highest } = extremes;
            window = window.within(Window { lowest: lowest + W::ONE, highest: highest - W::ONE });
        }
        // A trade moves another part's sum towards the far end of the window, which must be in range.
        let (limit, far_end) = match side {
            Some(Sign::Negative) => (Limit::AtLeast(window.lowest), window.highest),
            _ => (Limit::AtMost(window.highest), window.lowest),
        };
        let may_trade = side.is_some()
            && homes.is_none()
            && forecast.compare_alone(far_end, incumbent, budget)?.is_some();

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
            filter: Filter::new(items.column(), &mut memory, &mut spare, window.width(), budget)?,
            any: AnyPart::of(loads),
            first_of_last_twins: parts - 1,
            capacity: loads.capacity(),
            limit: may_trade.then_some(limit),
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
        let mut depth = 0;
        let mut start = 0;
        let mut conclusion = Finding::Optimal;
        let mut subsets = self.open(0, 0, window, budget)?;
        loop {
            if let Some(subset) = &mut subsets
                && self.advance(depth, subset, budget)?
            {
                self.close(depth, subset, budget)?;
                depth += 1;
                start = subset.rows().end;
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
            depth = previous;
            start = resumed.start;
            subsets = Some(resumed);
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
            let tally = &mut self.tally;
            let items = &*self.items;
            let forecast = &self.forecast;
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
        // The open parts have not written their rows yet.
        let tops = &mut self.highest.slice(depth..self.levels.len())?;
        if window.is_empty()
            || !self.any.could_fit(&self.path, start, open, window, tops, budget)?
            || !self.forecast.admits_tops(tops, self.incumbent, budget)?
        {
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
        if let Some(Limit::AtLeast(least)) = self.limit
            && self.later_parts_are_unbounded(depth, own)
        {
            subsets.stop_at(least, &self.path);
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

    /// Whether any partition with this subset has an equally good one that the search prefers.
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
        match self.limit {
            None => Ok(false),
            Some(Limit::AtLeast(least)) => {
                Ok(could_hold_less(subset, &self.path, subset.sum - least)?)
            }
            Some(Limit::AtMost(cap)) => {
                let own = self.loads.sizes(self.levels.get(depth)?.part);
                let leeway = Leeway {
                    may_grow: subset.len < own.most && self.capacity.without(own).fewest == 0,
                    may_shrink: subset.len > own.fewest
                        && self.later_parts_are_unbounded(depth, own),
                };
                could_hold_more(subset, &self.path, cap - subset.sum, leeway, budget)
            }
        }
    }

    /// Whether each part after the one at `depth`, which has the sizes `own`, could take all items.
    #[cfg_attr(target_os = "none", inline(never))]
    fn later_parts_are_unbounded(&self, depth: usize, own: Sizes) -> bool {
        let later_parts = self.levels.len() - depth - 1;
        self.capacity.without(own).most == later_parts as u64 * self.path.len() as u64
    }

    /// Whether the subset's values are preferred to those of the last filled part, which start at `twin`.
    fn exceeds_twin(&mut self, twin: usize, subset: &Subsets<W>) -> Result<bool, Bug> {
        // Trades for the smallest sum lower all items but the first.
        let prefers_less = |index| index > 0 && matches!(self.limit, Some(Limit::AtLeast(_)));
        let twin_len = subset.start - twin;
        let common = subset.len.min(twin_len);
        for index in 0..common {
            let theirs = self.items.column().get(self.path.placed(twin + index)?);
            let ours = self.path.runs().value(self.path.pick(subset.start + index)?);
            if ours != theirs {
                return Ok((ours > theirs) != prefers_less(index));
            }
        }
        Ok(subset.len != twin_len && (subset.len > twin_len) != prefers_less(common))
    }

    #[cfg_attr(target_os = "none", inline(never))]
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
