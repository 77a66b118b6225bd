//! The *floor*: sums that every feasible partition's sums majorize. It bounds every objective at once.
//!
//! Several arguments each give a lower bound on the total of the `l` largest sums, for each `l`. The
//! floor is the most equal list of sums whose `l` largest reach all those bounds.

use super::divide::divide;
use super::grid::Grid;
use super::lifting::Lifting;
use super::loads::Loads;
use super::partition::Partition;
use super::reach::{Reach, Unplaced};
use super::runs::Runs;
use super::scratch::{Column, Sum, Table, row};
use super::workspace::Memory;
use crate::bug::{Bug, invariant};
use crate::error::Error;
use crate::scalar::Scalar;
use crate::slices::reverse;
use crate::target::SMALL_TARGET;

/// With more rounds than twice this, lifting tries only so many at each end. In between it could gain
/// less than one item in hundreds, at the cost of a pass with a cache miss for each item.
const LIFTED_ROUNDS: usize = 128;

/// One sum a part, in descending order.
pub(crate) struct Floor<'a>(Table<'a, Sum>);

impl<'a> Floor<'a> {
    /// No item may be placed yet. The floor keeps one table of `memory`.
    pub(super) fn find(partition: &Partition<'_>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut sums = memory.per_part()?;
        let mut memory = memory.lend();
        let (items, loads) = (partition.items(), partition.loads());
        let mut tails = memory.per_item(items.len())?;
        let runs = Runs::of_items(items, &mut tails);
        let mut reach = Reach::new(loads, items.len(), &mut memory.lend())?;
        reach.share(Unplaced::all(items, runs), &mut sums)?;
        sums.sort()?;

        // Row `l − 1` now bounds the `l` largest sums together.
        let mut total = 0;
        sums.update_all(|top| {
            total += top.sum;
            top.sum = total;
        });
        raise_by_counting(partition, runs, &mut sums, memory.lend())?;
        invariant(|| sums.column().iter().next_back().is_none_or(|last| last == total));
        spread_evenly(&mut sums, memory)?;
        Ok(Self(sums))
    }

    /// Writes the floor as the caller's numbers, in descending order.
    pub(crate) fn write<S: Scalar>(&self, grid: &Grid, numbers: &mut [S]) -> Result<(), Error> {
        for (number, point) in numbers.iter_mut().zip(self.sums().iter()) {
            *number = grid.number(point)?;
        }
        if grid.is_negated() {
            reverse(numbers);
        }
        Ok(())
    }

    pub(crate) fn sums(&self) -> Column<'_> {
        self.0.column()
    }

    /// All items and loads together.
    pub(crate) fn total(&self) -> i128 {
        self.sums().total()
    }

    /// The smallest and the largest sum, or zeros if there are no parts.
    pub(crate) fn extremes(&self) -> (i128, i128) {
        (self.sums().iter().next_back().unwrap_or(0), self.sums().get(0).unwrap_or(0))
    }

    /// Whether the loads are the floor, in some order.
    pub(crate) fn is_met_by(&self, loads: &Loads<'_>, mut memory: Memory<'_>) -> Result<bool, Bug> {
        // Most partitions fail this, which saves a sort.
        if !SMALL_TARGET && loads.extremes() != self.extremes() {
            return Ok(false);
        }
        let mut sums = memory.per_part()?;
        sums.fill(loads.sums().iter().map(|sum| Sum { sum }));
        sums.sort()?;
        Ok(sums.column().iter().eq(self.sums().iter()))
    }
}

/// Raises the bounds on the largest sums by what counting the items shows.
fn raise_by_counting(
    partition: &Partition<'_>,
    runs: Runs<'_>,
    tops: &mut Table<'_, Sum>,
    mut memory: Memory<'_>,
) -> Result<(), Bug> {
    let (values, loads, has_loads) =
        (partition.items().column(), partition.loads(), partition.has_loads());
    let (n, parts, total) =
        (values.len(), loads.parts(), tops.column().iter().next_back().unwrap_or(0));
    let [mut held, mut lowers, mut uppers] =
        [memory.per_part()?, memory.per_part()?, memory.per_part()?];
    for (part, (_, (lower, upper))) in loads.with_limits().enumerate() {
        lowers.set(part, Sum { sum: lower as i128 })?;
        uppers.set(part, Sum { sum: upper.min(n) as i128 })?;
    }
    let [lowers, uppers] = [Runs::of_sorted(&mut lowers)?, Runs::of_sorted(&mut uppers)?];
    // A program that gives no loads links none of the code for them.
    let held = has_loads
        .then(|| {
            held.fill(loads.sums().iter().map(|sum| Sum { sum }));
            Runs::of_sorted(&mut held)
        })
        .transpose()?;

    let first_negative = values.count_above(-1);
    let mut giants = Giants { items: 0, loads: 0 };
    for chosen in 1..parts {
        // Any `chosen` parts hold what their own bounds allow, and what those of the others leave.
        let (others, left) =
            (parts - chosen, |taken: i128| (n as u64).saturating_sub(taken as u64));
        let fewest = (lowers.from(others) as u64).max(left(uppers.sum(0..others)));
        let most = (uppers.sum(0..chosen) as u64).min(left(lowers.from(chosen)));
        for is_negated in [false, true] {
            let negatives = if is_negated { values.count_above(0) } else { n - first_negative };
            let lifting = Lifting { runs, is_negated, negatives, parts };
            let all = lifting.rounds();
            let skipped = all.saturating_sub(2 * LIFTED_ROUNDS);
            let rounds = (0..all - skipped)
                .map(|round| if round < LIFTED_ROUNDS { round } else { round + skipped });
            let lifted = if n > 0 {
                lifting.bound(chosen, (fewest as usize, most as usize), rounds)
            } else {
                0
            };
            let (count, mut bound) =
                if is_negated { (others, total + lifted) } else { (chosen, lifted) };
            if let Some(held) = held {
                bound = match is_negated {
                    false => {
                        (bound + held.from(others)).max(giants.next(runs, first_negative, held))
                    }
                    true => bound - held.sum(0..chosen),
                };
            }
            tops.update(count - 1, |top| top.sum = top.sum.max(bound))?;
        }
    }
    Ok(())
}

/// The `l` largest of all items and loads lie in at most `l` parts. These count how many are of each kind.
struct Giants {
    items: usize,
    loads: usize,
}

impl Giants {
    /// The bound for one more part than the last time.
    fn next(&mut self, values: Runs<'_>, first_negative: usize, loads: Runs<'_>) -> i128 {
        // A part that is counted for its item holds some load too, at worst the least that is left.
        let least_load = loads.len() - self.items - 1;
        let takes_item = self.items < first_negative
            && values.value(self.items) + loads.value(least_load) > loads.value(self.loads);
        *if takes_item { &mut self.items } else { &mut self.loads } += 1;
        let held = loads.sum(0..self.loads) + loads.from(loads.len() - self.items);
        held + values.sum(0..self.items) + values.from(first_negative)
    }
}

row! {
    /// Consecutive sums of the floor that differ by at most one: `extra` of them are `level + 1`.
    struct Plateau {
        level: i128,
        count: usize,
        extra: usize,
    }
}

/// Turns bounds on the `l` largest sums together into the most equal sums that reach them all.
///
/// Between two bounds that hold exactly, the sums are best shared evenly. So each sum joins the plateau
/// before it for as long as it would otherwise rise above that plateau's last.
fn spread_evenly(sums: &mut Table<'_, Sum>, mut memory: Memory<'_>) -> Result<(), Bug> {
    let mut plateaus: Table<'_, Plateau> = memory.per_part()?;
    let top =
        |count: usize| count.checked_sub(1).and_then(|last| sums.column().get(last)).unwrap_or(0);
    let mut len = 0usize;
    for end in 1..=sums.len() {
        let mut new = Plateau { level: top(end) - top(end - 1), count: 1, extra: 0 };
        while let Some(last) = len.checked_sub(1).map(|last| plateaus.get(last)).transpose()?
            && new.level + i128::from(new.extra > 0) > last.level
        {
            let count = last.count + new.count;
            let (level, extra) = divide(top(end) - top(end - count), count);
            new = Plateau { level, count, extra };
            len -= 1;
        }
        plateaus.set(len, new)?;
        len += 1;
    }
    let mut sums = sums.column_mut();
    for plateau in plateaus.iter().take(len) {
        for (index, sum) in (0..plateau.count).zip(&mut sums) {
            *sum = plateau.level + i128::from(index < plateau.extra);
        }
    }
    Ok(())
}
