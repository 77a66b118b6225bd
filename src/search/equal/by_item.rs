//! Exact search that places one item at a time, the largest first.
//!
//! It is for problems whose score a few giants decide. Filling a part at a time would try every way to share out
//! the small items, where this search treats them as a liquid, and ends a branch as soon as the giants lie badly.

use core::cmp::Ordering;

use super::incumbent::{Finding, Incumbent, Verdict};
use crate::bug::Bug;
use crate::engine::{
    Budget, Capacity, Floor, Partition, Problem, Reach, Runs, Sizes, Stop, Table, UNPLACED,
    bound_by_reach, levels, row, spread_evenly,
};
use crate::scalar::Wide;

row! {
    /// By place.
    struct Step<W> {
        /// The sum of the values from here on.
        tail: W,
        /// The item's part in the incumbent.
        best_part: usize,
    }
}

struct Placement<'a, 'b, 'c, W: Wide> {
    /// The branch that is being explored.
    partition: &'a mut Partition<'b, W>,
    /// How many items are placed.
    depth: usize,
    steps: Table<'a, Step<W>>,
    /// Room to work out a branch's bound.
    tops: Table<'a, W>,
    highest: Table<'a, W>,
    incumbent: &'a mut Incumbent<'c, W>,
}

/// Among similar values none is a giant. And the search does not count moves.
pub(super) fn suits<W: Wide>(partition: &Partition<'_, W>) -> bool {
    let values = partition.items().column();
    let median = values.get(values.len() / 2);
    values.get(0) - median > median >> 1 && !partition.homes().are_binding()
}

/// Looks for a partition that wins, for `steps` steps.
#[inline(never)]
pub(super) fn search<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
    incumbent: &mut Incumbent<'_, W>,
    steps: u64,
) -> Result<Option<Finding>, Stop> {
    let mut memory = memory.lend();
    let n = partition.items().len();
    let mut search = Placement {
        depth: 0,
        steps: memory.per_item(n)?,
        tops: memory.per_part()?,
        highest: memory.per_part()?,
        partition,
        incumbent,
    };
    let mut tail = W::ZERO;
    for place in (0..n).rev() {
        tail += search.partition.value(place);
        search.steps.set(place, Step { tail, best_part: search.partition.part_of(place) })?;
        search.partition.shift(place, UNPLACED)?;
    }
    let finding = budget.at_most(steps, |budget| search.place_all(floor, budget));
    for (place, step) in search.steps.iter().enumerate() {
        search.partition.shift(place, step.best_part)?;
    }
    finding
}

impl<W: Wide> Placement<'_, '_, '_, W> {
    fn place_all(&mut self, floor: &Floor<'_, W>, budget: &mut Budget) -> Result<Finding, Stop> {
        let mut conclusion = Finding::Optimal;
        // The part that the next item has just left, if it has been in one.
        let mut tried = None;
        loop {
            if let Some(part) = self.next_part(tried.take(), budget)? {
                self.partition.shift(self.depth, part)?;
                self.depth += 1;
                if self.could_win(floor.sums().total(), budget)? {
                    if self.depth < self.steps.len() {
                        continue;
                    }
                    match self.incumbent.offer(self.partition.loads().sums(), floor, budget)? {
                        Verdict::Accepted => return Ok(self.keep().map(|()| Finding::Better)?),
                        Verdict::OutOfRange => conclusion = Finding::BestInRange,
                        Verdict::Rejected => {}
                    }
                }
            }
            let Some(last) = self.depth.checked_sub(1) else { return Ok(conclusion) };
            tried = Some(self.partition.part_of(last));
            self.partition.shift(last, UNPLACED)?;
            self.depth = last;
        }
    }

    fn keep(&mut self) -> Result<(), Bug> {
        self.partition.items().iter().enumerate().try_for_each(|(place, item)| {
            self.steps.update(place, |step| step.best_part = item.part)
        })
    }

    /// The part to try for the next item after `tried`, from the lightest on.
    #[inline(never)]
    fn next_part(
        &self,
        mut tried: Option<usize>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        let loads = self.partition.loads();
        loop {
            budget.spend(loads.parts(), 2)?;
            let mut next = None;
            for part in self.first_part()..loads.parts() {
                if tried.is_none_or(|tried| self.precedes(tried, part))
                    && next.is_none_or(|next| self.precedes(part, next))
                {
                    next = Some(part);
                }
            }
            let Some(part) = next else { return Ok(None) };
            // Of parts in the same state, only the first is tried.
            let sizes = |part| still_takes(self.partition, self.depth, part);
            let is_alike = |other| loads.gap(other, part) == W::ZERO && sizes(other) == sizes(part);
            if sizes(part).most > 0 && !(0..part).any(is_alike) {
                return Ok(Some(part));
            }
            tried = Some(part);
        }
    }

    /// Equal values take their parts in ascending order.
    fn first_part(&self) -> usize {
        let value = |place| self.partition.value(place);
        let equal = self.depth.checked_sub(1).filter(|&last| value(last) == value(self.depth));
        equal.map_or(0, |last| self.partition.part_of(last))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn precedes(&self, part: usize, other: usize) -> bool {
        let gap = self.partition.loads().gap(part, other);
        gap < W::ZERO || gap == W::ZERO && part < other
    }

    /// Whether the most equal sums within the parts' reach could win.
    #[inline(never)]
    fn could_win(&mut self, total: W, budget: &mut Budget) -> Result<bool, Stop> {
        let partition = &*self.partition;
        let loads = partition.loads();
        budget.spend(loads.parts(), 8 + 2 * levels(loads.parts()))?;
        self.incumbent.pay(budget)?;
        let sizes = |part| still_takes(partition, self.depth, part);
        let capacity = (0..loads.parts()).map(sizes).fold(Capacity::default(), Capacity::with);
        let unplaced = Runs(self.steps.column()).skip(self.depth);
        if capacity.fewest > unplaced.len() {
            return Ok(false);
        }
        let positives = partition.items().column().skip(self.depth).count_above(W::ZERO);
        let reach = Reach { unplaced, positives, capacity };
        let reach = |part| reach.of(loads.sum(part), sizes(part));
        bound_by_reach(&reach, total, &mut self.tops, &mut self.highest)?;
        spread_evenly(&mut self.tops)?;
        Ok(self.incumbent.compare(self.tops.column())?.is_none_or(Ordering::is_lt))
    }
}

/// How many more items a part must take, and may take, once so many are `placed`.
#[cfg_attr(target_os = "none", inline(never))]
fn still_takes<W: Wide>(partition: &Partition<'_, W>, placed: usize, part: usize) -> Sizes {
    let Sizes { fewest, most } = partition.loads().sizes(part);
    let size = partition.loads().size(part);
    Sizes {
        fewest: fewest.saturating_sub(size),
        most: (most - size).min(partition.items().len() - placed),
    }
}
