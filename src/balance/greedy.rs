//! Largest first: each item goes to the part that it evens out most, as far as the bounds allow.

use crate::bug::{Bug, OrBug};
use crate::engine::{Loads, Memory, Partition, Queue, Sign, UNPLACED, row};

/// Places the items that are in no part. The result is feasible if any way to place them is.
///
/// Negative items go first: the total is at least 0, so the others can fill the holes that they leave.
pub(crate) fn place_greedily(
    partition: &mut Partition<'_>,
    mut memory: Memory<'_>,
) -> Result<(), Bug> {
    let (n, loads) = (partition.items().len(), partition.loads());
    let first_negative = partition.items().column().count_above(-1);
    // The unplaced items that no lower bound is waiting for.
    let mut slack = n - loads.iter().map(|load| load.size).sum::<usize>() - loads.shortfall();
    for (sign, count) in [(Sign::Negative, n - first_negative), (Sign::Positive, first_negative)] {
        let mut takers = Takers::new(partition.loads(), sign, memory.lend())?;
        for turn in 0..count {
            let place = if sign == Sign::Negative { n - 1 - turn } else { turn };
            if partition.items().get(place)?.part == UNPLACED {
                let part = takers.first(partition.loads(), slack > 0)?.or_bug()?;
                let loads = partition.loads();
                slack -= usize::from(loads.get(part)?.size >= loads.limits(part)?.0);
                partition.shift(place, part)?;
                takers.update_first(partition.loads())?;
            }
        }
    }
    Ok(())
}

row! {
    struct Taker {
        /// How much the part wants an item: the less it holds, the more it wants a positive one.
        hunger: i128,
        size: usize,
        part: usize,
    }
}

/// The parts, in the order in which they should take items of one sign. Ties go to the smaller part,
/// then the lower index.
pub(super) struct Takers<'a> {
    queue: Queue<'a, Taker>,
    sign: Sign,
}

impl<'a> Takers<'a> {
    pub(super) fn new(loads: &Loads<'_>, sign: Sign, mut memory: Memory<'a>) -> Result<Self, Bug> {
        let mut table = memory.per_part()?;
        let parts = loads.iter().enumerate();
        table.fill(parts.map(|(part, load)| Taker {
            hunger: -sign.times(load.sum),
            size: load.size,
            part,
        }));
        Ok(Self { queue: Queue::of(table)?, sign })
    }

    /// The first part that is below its upper bound, or without `has_slack` its lower bound. Those
    /// before it are dropped for good.
    #[inline]
    pub(super) fn first(
        &mut self,
        loads: &Loads<'_>,
        has_slack: bool,
    ) -> Result<Option<usize>, Bug> {
        while let Some(Taker { part, size, .. }) = self.queue.first() {
            let (lower, upper) = loads.limits(part)?;
            if size < if has_slack { upper } else { lower } {
                return Ok(Some(part));
            }
            self.queue.pop()?;
        }
        Ok(None)
    }

    /// Catches up with the first part's load.
    #[inline]
    pub(super) fn update_first(&mut self, loads: &Loads<'_>) -> Result<(), Bug> {
        let part = self.queue.first().or_bug()?.part;
        let load = loads.get(part)?;
        self.queue.replace_first(Taker {
            hunger: -self.sign.times(load.sum),
            size: load.size,
            part,
        })
    }
}
