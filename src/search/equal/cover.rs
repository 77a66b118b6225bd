//! Exact search with memory to spare (after Schreiber and Korf, 2014), for thirty or forty wide values in short parts.
//!
//! Few of their subsets fit the window, and filling a part at a time finds the same ones again and again. This search
//! lists them once, and then looks for some that cover each item once. It goes on with the item that is in the fewest.

use core::ops::Range;

use super::filter::Filter;
use super::forecast::Forecast;
use super::incumbent::{Finding, Incumbent, Verdict};
use super::path::Path;
use super::subsets::Subsets;
use crate::bug::Bug;
use crate::engine::{
    Budget, Floor, Items, Loads, Memory, Partition, Problem, Stop, Table, Window, row,
};
use crate::scalar::Wide;

/// A set has one bit an item.
const MOST_ITEMS: usize = 64;

/// Longer parts have too many subsets to look at.
const LONGEST_PART: usize = 6;

/// The rows for sets, at least and at most. No 16-bit target has so many, so a `usize` holds half a set.
const LEAST_ROWS: usize = 4096;
const MOST_ROWS: usize = 1 << 15;

/// The first try has about this many sets. Each further try has a window twice as wide.
const FIRST_SETS: usize = 128;

/// Testing whether a set is still possible takes a fraction of a step.
const TESTS_PER_STEP: usize = 2;

row! {
    struct Set<W> {
        sum: W,
        low_bits: usize,
        high_bits: usize,
    }
}

impl<W> Set<W> {
    #[inline]
    fn items(self) -> u64 {
        self.low_bits as u64 | (self.high_bits as u64) << 32
    }
}

row! {
    /// One part's turn. Its possible sets take the rows from the `end` of the part before up to its own.
    struct Level {
        /// The bit of the item that it must hold.
        item: u64,
        /// The row after the set that it holds.
        next: usize,
        end: usize,
    }
}

struct Cover<'a, 'b, 'c, W: Wide> {
    /// Their parts are the incumbent's.
    items: &'a mut Items<'c, W>,
    floor: &'a Floor<'a, W>,
    incumbent: &'a mut Incumbent<'b, W>,
    forecast: Forecast<'a, W>,
    /// The whole list, and then the sets of each level.
    sets: Table<'a, Set<W>>,
    listed: usize,
    levels: Table<'a, Level>,
}

/// The parts must be alike, and the values distinct: equal ones would multiply the sets.
pub(super) fn suits<W: Wide>(partition: &Partition<'_, W>, memory: &Memory<'_>) -> bool {
    let n = partition.items().len();
    let loads = partition.loads();
    // With two parts, filling one at a time meets each subset only once.
    (3..=n).contains(&loads.parts())
        && n <= MOST_ITEMS.min(LONGEST_PART * loads.parts())
        && memory.rows_left() >= n + 2 * LEAST_ROWS
        && partition.is_plain()
        && (1..loads.parts()).all(|part| loads.sizes(part) == loads.sizes(0))
        && (1..n).all(|place| partition.value(place) != partition.value(place - 1))
}

/// Looks for a partition that wins, for `steps` steps. The floor must win.
#[inline(never)]
pub(super) fn search<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    let search = |items: &mut Items<'_, W>, loads: &Loads<'_, W>| {
        let mut memory = memory.lend();
        let mut path = Path::new(items, &mut memory)?;
        let mut forecast = Forecast::new(floor, &mut memory)?;
        let window = forecast.narrow(path.reach(loads), floor, incumbent, budget)?;
        // An empty part would be a set without a bit.
        if window.contains(W::ZERO) && loads.sizes(0).fewest == 0 {
            return Ok(None);
        }
        let sets = memory.per_item(MOST_ROWS.min(memory.rows_left() / 2))?;
        let levels = memory.per_part()?;
        let mut cover = Cover { items, floor, incumbent, forecast, sets, listed: 0, levels };
        let finding = budget.at_most(steps, |budget| {
            let is_listed = cover.list(window, loads, &mut path, memory, budget)?;
            if is_listed { cover.widen_to(window, budget) } else { Ok(None) }
        });
        finding.map(Option::flatten)
    };
    partition.relabel(search)?
}

impl<W: Wide> Cover<'_, '_, '_, W> {
    /// A window whose ends are half as far from the floor's, so many `times` over.
    fn halve(&self, window: Window<W>, times: u32) -> Window<W> {
        let floor = self.floor.extremes().within(window);
        Window {
            lowest: floor.lowest - (floor.lowest - window.lowest).signed_shr(times),
            highest: floor.highest + (window.highest - floor.highest).signed_shr(times),
        }
    }

    /// Lists every set in the window. Returns `false` if they need over half of the rows.
    #[inline(never)]
    fn list(
        &mut self,
        window: Window<W>,
        loads: &Loads<'_, W>,
        path: &mut Path<'_, W>,
        mut memory: Memory<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let values = self.items.column();
        let mut filter = Filter::new(values, &mut memory, &mut [], window.width(), budget)?;
        let mut subsets = Subsets::new(path, 0, W::ZERO, loads.sizes(0), window);
        self.listed = 0;
        while subsets.advance(path, self.items, &mut filter, &mut None, budget)? {
            budget.spend(2 + subsets.len, 1)?;
            if self.listed == self.sets.len() / 2 {
                return Ok(false);
            }
            let mut bits = 0u64;
            for row in subsets.rows() {
                bits |= 1 << path.pick(row)?;
            }
            let (low_bits, high_bits) = (bits as u32 as usize, (bits >> 32) as usize);
            self.sets.set(self.listed, Set { sum: subsets.sum, low_bits, high_bits })?;
            self.listed += 1;
        }
        Ok(true)
    }

    /// Tries narrow windows first. Those cost little, and a partition in one shrinks the window that is left to try.
    fn widen_to(
        &mut self,
        widest: Window<W>,
        budget: &mut Budget,
    ) -> Result<Option<Finding>, Stop> {
        let mut halvings = (self.listed / FIRST_SETS).checked_ilog2().unwrap_or(0);
        loop {
            let finding = self.cover(self.halve(widest, halvings), budget)?;
            if halvings == 0 || matches!(finding, None | Some(Finding::Better)) {
                return Ok(finding);
            }
            halvings -= 1;
        }
    }

    /// Gives each part a set in the window. Returns `None` if the rows do not suffice.
    #[inline(never)]
    fn cover(&mut self, window: Window<W>, budget: &mut Budget) -> Result<Option<Finding>, Stop> {
        let mut conclusion = Finding::Optimal;
        let mut left = u64::MAX >> (MOST_ITEMS - self.items.len());
        let mut depth = 0;
        loop {
            if depth < self.levels.len() {
                if !self.open(depth, left, window, budget)? {
                    return Ok(None);
                }
            } else if left == 0 {
                match self.offer(budget)? {
                    Verdict::Accepted => return Ok(Some(Finding::Better)),
                    Verdict::OutOfRange => conclusion = Finding::BestInRange,
                    Verdict::Rejected => {}
                }
            }
            while depth == self.levels.len() || !self.advance(depth, window, budget)? {
                let Some(previous) = depth.checked_sub(1) else { return Ok(Some(conclusion)) };
                depth = previous;
                self.forecast.reopen(depth)?;
                left |= self.held(depth)?.items();
            }
            let set = self.held(depth)?;
            self.forecast.fill(depth, set.sum)?;
            left &= !set.items();
            depth += 1;
        }
    }

    /// Copies the sets that are still possible, and picks an item. Returns `false` if they may not fit.
    fn open(
        &mut self,
        depth: usize,
        left: u64,
        window: Window<W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let earlier = self.rows_before(depth)?;
        // `Range::len` holds an assertion, which would link a panic.
        let rows = earlier.end - earlier.start;
        if earlier.end + rows > self.sets.len() {
            return Ok(false);
        }
        budget.spend(8 + rows / TESTS_PER_STEP, 1)?;
        let window = window.sharing(self.forecast.open.total, self.forecast.open.parts);
        // The items that are in more than 0, 1, 2 and 3 of the sets.
        let mut in_more_than = [0; 4];
        let mut end = earlier.end;
        for row in earlier.clone() {
            let set = self.sets.get(row)?;
            if set.items() & !left == 0 && window.contains(set.sum) {
                self.sets.set(end, set)?;
                end += 1;
                let mut carried = set.items();
                for items in &mut in_more_than {
                    (*items, carried) = (*items | carried, *items & carried);
                }
            }
        }
        budget.spend(end - earlier.end, 1)?;
        // If all items are in many sets, the largest is in the fewest, as a rule.
        let rare = in_more_than.iter().map(|items| left & !items).find(|&rare| rare != 0);
        let rare = rare.unwrap_or(left);
        self.levels
            .set(depth, Level { item: rare & rare.wrapping_neg(), next: earlier.end, end })?;
        Ok(true)
    }

    /// The rows of the level before `depth`, or of the whole list.
    fn rows_before(&self, depth: usize) -> Result<Range<usize>, Bug> {
        Ok(match depth {
            0 => 0..self.listed,
            1 => self.listed..self.levels.get(0)?.end,
            _ => self.levels.get(depth - 2)?.end..self.levels.get(depth - 1)?.end,
        })
    }

    /// Steps to the part's next set that is worth trying. Returns `false` if there is none.
    fn advance(
        &mut self,
        depth: usize,
        mut window: Window<W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let level = self.levels.get(depth)?;
        for row in level.next..level.end {
            let set = self.sets.get(row)?;
            if set.items() & level.item != 0
                && self.forecast.admits(set.sum, &mut window, self.incumbent, budget)?
            {
                self.levels.set(depth, Level { next: row + 1, ..level })?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn held(&self, part: usize) -> Result<Set<W>, Bug> {
        self.sets.get(self.levels.get(part)?.next - 1)
    }

    /// Offers the partition, all of whose parts hold a set. If it wins, the items get its labels.
    fn offer(&mut self, budget: &mut Budget) -> Result<Verdict, Stop> {
        self.incumbent.pay(budget)?;
        let verdict = self.incumbent.offer(self.forecast.sums(), self.floor, budget)?;
        if verdict == Verdict::Accepted {
            for part in 0..self.levels.len() {
                let mut bits = self.held(part)?.items();
                self.items.update_all(|item| {
                    if bits & 1 == 1 {
                        item.part = part;
                    }
                    bits >>= 1;
                });
            }
        }
        Ok(verdict)
    }
}
