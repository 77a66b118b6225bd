//! Largest first (LPT): each item goes to the part that it evens out most, as far as the bounds allow.

use crate::bug::{Bug, OrBug};
use crate::engine::{Loads, Memory, Partition, Queue, Sign, UNPLACED, row};
use crate::scalar::Wide;

/// Places the items that are in no part. The result is feasible if any way to place them is.
///
/// Negative items go first: the total is at least 0, so the others can fill the holes that they leave.
#[inline(never)]
pub(crate) fn place_greedily<W: Wide>(
    partition: &mut Partition<'_, W>,
    mut memory: Memory<'_>,
) -> Result<(), Bug> {
    let (n, loads) = (partition.items().len(), partition.loads());
    let first_negative = partition.items().column().count_above(-W::ONE);
    // The unplaced items that no lower bound is waiting for.
    let spoken_for = |part| loads.size(part).max(loads.sizes(part).fewest);
    let mut slack = n - (0..loads.parts()).map(spoken_for).sum::<usize>();
    for (sign, count) in [(Sign::Negative, n - first_negative), (Sign::Positive, first_negative)] {
        let mut takers = Takers::new(partition.loads(), sign, memory.lend())?;
        for turn in 0..count {
            let place = if sign == Sign::Negative { n - 1 - turn } else { turn };
            if partition.items().get(place)?.part == UNPLACED {
                let loads = partition.loads();
                let part = takers.first(loads, slack > 0)?.or_bug()?;
                slack -= usize::from(loads.size(part) >= loads.sizes(part).fewest);
                partition.shift(place, part)?;
                takers.update_first(partition.loads())?;
            }
        }
    }
    Ok(())
}

row! {
    struct Taker<W> {
        /// The negated sum for positive items, so that the lightest part comes first. The sum for negative ones.
        priority: W,
        size: usize,
        part: usize,
    }
}

impl<W: Wide> Taker<W> {
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn of(part: usize, loads: &Loads<'_, W>, sign: Sign) -> Self {
        Self { priority: -sign.times(loads.sum(part)), size: loads.size(part), part }
    }
}

/// The parts, in the order in which they should take items of one sign. Ties go to the smaller part,
/// then the lower index.
pub(super) struct Takers<'a, W> {
    queue: Queue<'a, Taker<W>>,
    sign: Sign,
}

impl<'a, W: Wide> Takers<'a, W> {
    pub(super) fn new(
        loads: &Loads<'_, W>,
        sign: Sign,
        mut memory: Memory<'a>,
    ) -> Result<Self, Bug> {
        let mut table = memory.per_part()?;
        table.fill((0..loads.parts()).map(|part| Taker::of(part, loads, sign)));
        Ok(Self { queue: Queue::of(table)?, sign })
    }

    /// The first part that is below its upper bound, or without `has_slack` its lower bound. Those
    /// before it are dropped for good.
    #[inline]
    pub(super) fn first(
        &mut self,
        loads: &Loads<'_, W>,
        has_slack: bool,
    ) -> Result<Option<usize>, Bug> {
        while let Some(Taker { part, size, .. }) = self.queue.first() {
            let sizes = loads.sizes(part);
            if size < if has_slack { sizes.most } else { sizes.fewest } {
                return Ok(Some(part));
            }
            self.queue.remove_first()?;
        }
        Ok(None)
    }

    /// Catches up with the first part's load.
    #[inline]
    pub(super) fn update_first(&mut self, loads: &Loads<'_, W>) -> Result<(), Bug> {
        let part = self.queue.first().or_bug()?.part;
        self.queue.replace_first(Taker::of(part, loads, self.sign))
    }
}
