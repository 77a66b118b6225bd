//! Exact search with memory to spare (after Schreiber and Korf, 2014), for a few items in alike parts.
//!
//! Finding the sets whose sum lies in a narrow window is most of the tree's work, and it finds the same
//! ones again and again. This search lists them once, and then looks for sets that cover each item once.
//!
//! If the list overflows, it keeps the sets nearest the mean. It tries the very nearest first: a
//! partition among those shrinks the window, usually to within what was listed.

use super::Finding;
use super::bar::Bar;
use super::filter::Filter;
use super::forecast::Forecast;
use super::path::Path;
use super::subsets::Subsets;
use super::window::Window;
use crate::bug::{Bug, OrBug};
use crate::engine::{Budget, Floor, Items, Loads, Memory, Problem, Stop, Table, divide, row};
use crate::slices::Checked;

/// A set is one bit an item.
const MOST_ITEMS: usize = 64;

/// The search recurses once a part.
const MOST_PARTS: usize = 24;

/// A shorter list would seldom suffice. No 16-bit target has this much, so `usize` holds half a set.
const LEAST_ROWS: usize = 4096;

/// The first try uses about this many sets for each item.
const FIRST_SETS_PER_ITEM: usize = 4;

/// Testing a set against another takes a fraction of a step.
const TESTS_PER_STEP: usize = 4;

row! {
    struct Set {
        sum: i128,
        low_bits: usize,
        high_bits: usize,
    }
}

impl Set {
    #[inline]
    fn items(self) -> u64 {
        self.low_bits as u64 | (self.high_bits as u64) << 32
    }
}

struct Cover<'a, 'b> {
    /// The whole list, then at each depth the sets that are still possible.
    sets: Table<'a, Set>,
    forecast: Forecast<'a>,
    chosen: [u64; MOST_PARTS],
    bar: &'a mut Bar<'b>,
    budget: &'a mut Budget,
}

/// Looks for the best partition, for `steps` steps.
pub(super) fn search(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_>,
    bar: &mut Bar<'_>,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    let (n, loads) = (partition.items().len(), partition.loads());
    let limits = loads.limits(0)?;
    let are_alike = loads.bounds().pairs().all(|pair| pair == limits)
        && !partition.has_loads()
        && !partition.homes().exist();
    // With two parts, the tree meets each set only once.
    if !are_alike
        || n > MOST_ITEMS
        || !(3..=MOST_PARTS).contains(&loads.parts())
        || memory.rows_left() < LEAST_ROWS
    {
        return Ok(Some(Finding::Nothing));
    }
    budget.at_most(steps, |budget| {
        partition.rebuild(|items, loads| {
            list_and_cover(items, loads, floor, memory.lend(), bar, budget)
        })?
    })
}

#[inline(never)]
fn list_and_cover(
    items: &mut Items<'_>,
    loads: &Loads<'_>,
    floor: &Floor<'_>,
    mut memory: Memory<'_>,
    bar: &mut Bar<'_>,
    budget: &mut Budget,
) -> Result<Finding, Stop> {
    let (n, parts, total) = (items.len(), loads.parts(), floor.total());
    let mut path = Path::new(items, &mut memory)?;
    let mut forecast = Forecast::new(total, &mut memory)?;
    let mut window = Window::of_reach(items, path.runs(), loads, memory.lend())?
        .narrow(floor, &mut forecast, bar, budget)?
        .sharing(total, parts);
    let (lower, upper) = loads.limits(0)?;
    if lower == 0 && window.contains(0) {
        return Ok(Finding::Nothing);
    }
    let filter = Filter::new(memory.per_item(Filter::rows_for(n, memory.rows_left() / 2))?, items);
    let mut sets = memory.per_item(memory.rows_left())?;
    let mean = divide(total, parts).0;
    let lister = Lister { path: &mut path, filter, items, sizes: (lower, upper.min(n)), mean };
    let Some((len, listed)) = lister.list(&mut sets, window, budget)? else {
        return Ok(Finding::Nothing);
    };

    let mut cover = Cover { sets, forecast, chosen: [0; MOST_PARTS], bar, budget };
    for halvings in (0..=(len / FIRST_SETS_PER_ITEM / n.max(1)).checked_ilog2().unwrap_or(0)).rev()
    {
        let tried = (0..halvings).fold(listed, |window, _| halve(window, mean));
        loop {
            match cover.fill(u64::MAX >> (64 - n), 0, len, window.within(tried))? {
                Finding::Optimal => break,
                Finding::Nothing => return Ok(Finding::Nothing),
                Finding::Better => cover.keep(items, floor)?,
            }
            if cover.bar.is_proven() {
                return Ok(Finding::Optimal);
            }
            window = window
                .narrow(floor, &mut cover.forecast, cover.bar, cover.budget)?
                .sharing(total, parts);
        }
        if window.within(tried) == window {
            return Ok(Finding::Optimal);
        }
    }
    Ok(Finding::Nothing)
}

/// Half as far from the mean on each side.
fn halve(window: Window, mean: i128) -> Window {
    Window {
        lowest: mean - (mean - window.lowest) / 2,
        highest: mean + (window.highest - mean) / 2,
    }
}

struct Lister<'a, 'b> {
    path: &'a mut Path<'b>,
    filter: Filter<'a>,
    items: &'a Items<'a>,
    sizes: (usize, usize),
    mean: i128,
}

impl Lister<'_, '_> {
    /// Lists all sets in as much of the window as fits in half the table. Returns their number and that
    /// window, or `None` if even those with one sum are too many.
    fn list(
        mut self,
        table: &mut Table<'_, Set>,
        mut window: Window,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Window)>, Stop> {
        let mut len = 0;
        self.filter.reset(window.width(), budget);
        for start in 0..self.path.len() {
            let mut sets = Subsets::new(self.path, start, 0, self.sizes, window, false);
            sets.keep_first(self.path)?;
            while sets.advance(self.path, (&mut self.filter, self.items), &mut None, budget)? {
                budget.spend(2 + sets.len / 4, 1)?;
                let bits = (start..start + sets.len)
                    .try_fold(0u64, |bits, row| Ok::<_, Bug>(bits | 1 << self.path.pick(row)?))?;
                table.set(
                    len,
                    Set {
                        sum: sets.sum,
                        low_bits: bits as u32 as usize,
                        high_bits: (bits >> 32) as usize,
                    },
                )?;
                len += 1;
                while len > table.len() / 2 {
                    if window.width() == 0 {
                        return Ok(None);
                    }
                    window = halve(window, self.mean);
                    budget.spend(len / 2, 1)?;
                    len = copy_where(table, 0..len, 0, |set| window.contains(set.sum))?.or_bug()?;
                    sets.window = window;
                    self.filter.refine(window.width(), budget);
                }
            }
        }
        Ok(Some((len, window)))
    }
}

/// Copies the wanted sets to the rows from `end` on. Returns where they end, or `None` if they do not fit.
#[inline]
fn copy_where(
    table: &mut Table<'_, Set>,
    rows: core::ops::Range<usize>,
    mut end: usize,
    mut is_wanted: impl FnMut(Set) -> bool,
) -> Result<Option<usize>, Bug> {
    for row in rows {
        let set = table.get(row)?;
        if is_wanted(set) {
            if end == table.len() {
                return Ok(None);
            }
            table.set(end, set)?;
            end += 1;
        }
    }
    Ok(Some(end))
}

impl Cover<'_, '_> {
    /// Covers the items in `left` with sets from the rows `start..end`. `Optimal` means that it cannot.
    fn fill(
        &mut self,
        left: u64,
        start: usize,
        end: usize,
        window: Window,
    ) -> Result<Finding, Stop> {
        let (total, open) = self.forecast.open();
        if open == 0 {
            return Ok(if left == 0 { Finding::Better } else { Finding::Optimal });
        }
        let mut window = window.sharing(total, open);
        self.budget.spend(4 + (end - start) / TESTS_PER_STEP, 1)?;
        // The items that at least one, two, three and four possible sets hold.
        let mut held = [0; 4];
        let is_possible = |set: Set| {
            let is_possible = set.items() & !left == 0 && window.contains(set.sum);
            if is_possible {
                let [one, two, three, four] = held;
                held = [
                    one | set.items(),
                    two | one & set.items(),
                    three | two & set.items(),
                    four | three & set.items(),
                ];
            }
            is_possible
        };
        let Some(new_end) = copy_where(&mut self.sets, start..end, end, is_possible)? else {
            return Ok(Finding::Nothing);
        };
        self.budget.spend(new_end - end, 1)?;

        // The item with the fewest sets has the fewest branches. Failing that, the largest has few.
        let rarest =
            held.into_iter().map(|held| left & !held).find(|&rare| rare != 0).unwrap_or(left);
        let (item, part) = (rarest & rarest.wrapping_neg(), open - 1);
        for row in end..new_end {
            let set = self.sets.get(row)?;
            if set.items() & item != 0
                && window.contains(set.sum)
                && self.forecast.admits(set.sum, &mut window, self.bar, self.budget)?
            {
                *self.chosen.at_mut(part)? = set.items();
                self.forecast.fill(part, set.sum)?;
                let finding = self.fill(left ^ set.items(), end, new_end, window)?;
                if finding != Finding::Optimal {
                    return Ok(finding);
                }
                self.forecast.reopen(part)?;
            }
        }
        Ok(Finding::Optimal)
    }

    /// Makes the chosen sets the best partition, and opens all parts again.
    fn keep(&mut self, items: &mut Items<'_>, floor: &Floor<'_>) -> Result<(), Stop> {
        self.bar.offer(self.forecast.sums(), floor, self.budget)?;
        for (part, set) in self.chosen.iter().enumerate().take(self.forecast.sums().len()) {
            self.forecast.reopen(part)?;
            for place in (0..items.len()).filter(|place| set >> place & 1 == 1) {
                items.update(place, |item| item.part = part)?;
            }
        }
        Ok(())
    }
}
