//! The search for unequal sums.
//!
//! Only partitions into consecutive blocks of the sorted items need be tried (docs/theory.md), so a
//! candidate is just an order of the parts and their sizes.

mod mixed_signs;
mod one_sign;

use num_traits::ConstZero;

use super::judge::Judge;
use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};
use crate::engine::{Capacity, Memory, Reach, Runs, Sizes, Stop, Table, Unsorted, row};
use crate::error::Error;
use crate::part::Part;
use crate::scalar::{Scalar, Wide, WideOf};
use crate::shape::top_sizes;
use crate::slices::Checked;

/// The items descend. Keeps the best blocks so far in `parts`, from before it spends any budget. Unless that runs out, they
/// end as the optimum.
pub(super) fn search<W: Wide>(
    &mut Unsorted { ref mut items, bounds, ref mut budget, .. }: &mut Unsorted<'_, W>,
    parts: &mut [Part],
    judge: &mut dyn Judge<W>,
    mut memory: Memory<'_>,
) -> Result<(), Stop> {
    let values = items.column();
    top_sizes(items.len(), &bounds, parts).map_err(|_| Bug::here())?;
    let mut list = memory.per_part()?;
    let sizes = parts.iter().enumerate();
    list.fill(sizes.map(|(part, size)| Block { size: W::from_count(size.end), place: part, part }));
    let runs = Runs::of_items(items, &mut memory)?;
    let sums = memory.per_part()?;
    let mut blocks = Blocks { list, sums, runs, best: parts, judge };
    blocks.try_largest_first()?;

    let slack = items.len() - bounds.pairs().map(|(lower, _)| lower).sum::<usize>();
    let mut lineup = Lineup::new(bounds, slack, memory.per_part()?)?;
    if values.last() < W::ZERO {
        mixed_signs::search(&mut lineup, &mut blocks, values.count_above(W::ZERO), budget)
    } else {
        one_sign::search(&mut lineup, &mut blocks, budget)
    }
}

/// The search would come upon the least and the greatest sum that a part can have, so `S` must hold both.
/// Checking that first keeps a larger budget from turning an answer into an error.
pub(super) fn check_range<S: Scalar>(
    Unsorted { items, bounds, grid, .. }: &Unsorted<'_, WideOf<S>>,
    mut memory: Memory<'_>,
) -> Result<(), Error> {
    let sizes = bounds.pairs().map(|(fewest, most)| Sizes { fewest, most: most.min(items.len()) });
    let reach = Reach {
        unplaced: Runs::of_items(items, &mut memory)?,
        positives: items.column().count_above(WideOf::<S>::ZERO),
        capacity: sizes.clone().fold(Capacity::default(), Capacity::with),
    };
    for window in sizes.map(|sizes| reach.of(WideOf::<S>::ZERO, sizes)) {
        grid.number::<S>(window.lowest).and(grid.number::<S>(window.highest))?;
    }
    Ok(())
}

row! {
    struct Entrant<W> {
        /// The same for parts with the same bounds, and for no others.
        kind: W,
        part: usize,
        /// Whether the part is at its upper bound, in the search with one sign.
        is_raised: bool,
    }
}

/// The parts in some order. At first, alike ones stand together.
struct Lineup<'a, W> {
    entrants: Table<'a, Entrant<W>>,
    bounds: Bounds<'a>,
    /// The items beyond the lower bounds.
    slack: usize,
}

impl<'a, W: Wide> Lineup<'a, W> {
    fn new(
        bounds: Bounds<'a>,
        slack: usize,
        mut entrants: Table<'a, Entrant<W>>,
    ) -> Result<Self, Bug> {
        entrants.fill(bounds.pairs().enumerate().map(|(part, (lower, upper))| {
            let kind = W::from_count(upper.min(lower + slack)).unsigned_shl(W::BITS / 2)
                | W::from_count(lower);
            Entrant { kind, part, is_raised: false }
        }));
        entrants.sort()?;
        Ok(Self { entrants, bounds, slack })
    }

    fn len(&self) -> usize {
        self.entrants.len()
    }

    /// The bounds of the part at `place`, without room that no partition can use.
    #[inline]
    fn limits(&self, place: usize) -> Result<(usize, usize), Bug> {
        let (lower, upper) = self.bounds.get(self.entrants.get(place)?.part).or_bug()?;
        Ok((lower, upper.min(lower + self.slack)))
    }
}

row! {
    struct Block<W> {
        size: W,
        /// Its part's place in the lineup.
        place: usize,
        part: usize,
    }
}

/// The candidate that is being built, and the best one so far.
struct Blocks<'a, W> {
    /// From the largest items to the smallest.
    list: Table<'a, Block<W>>,
    sums: Table<'a, W>,
    runs: Runs<'a, W>,
    best: &'a mut [Part],
    judge: &'a mut dyn Judge<W>,
}

impl<W: Wide> Blocks<'_, W> {
    fn set(&mut self, lineup: &Lineup<'_, W>, place: usize, size: usize) -> Result<(), Bug> {
        let part = lineup.entrants.get(place)?.part;
        self.list.set(place, Block { size: W::from_count(size), place, part })
    }

    /// Offers the sizes with the largest values in the largest part.
    fn try_largest_first(&mut self) -> Result<(), Stop> {
        self.list.sort()?;
        self.offer()
    }

    fn are_better(&mut self) -> Result<bool, Stop> {
        self.sums.fill(ranges(&self.list).map(|(_, block)| self.runs.sum(block.range())));
        Ok(self.judge.compare(self.sums.column())?.ok_or(Stop::Refused)?.is_lt())
    }

    /// Keeps the candidate if it is the best.
    fn offer(&mut self) -> Result<(), Stop> {
        if self.are_better()? {
            self.judge.accept();
            for (part, block) in ranges(&self.list) {
                *self.best.at_mut(part)? = block;
            }
        }
        Ok(())
    }
}

/// Each block's part and items.
fn ranges<W: Wide>(list: &Table<'_, Block<W>>) -> impl Iterator<Item = (usize, Part)> {
    list.iter().scan(0, |end, block| {
        let start = core::mem::replace(end, *end + block.size.truncate() as usize);
        Some((block.part, Part { start, end: *end }))
    })
}
