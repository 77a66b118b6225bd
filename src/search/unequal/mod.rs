//! The search for unequal sums.
//!
//! Only partitions into consecutive blocks of the sorted items need be tried (docs/theory.md), so a
//! candidate is just an order of the parts and their sizes.

mod mixed_signs;
mod one_sign;

use super::judge::Judge;
use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};
use crate::engine::{Budget, Items, Memory, Runs, Stop, Sum, Table, row};
use crate::part::Part;
use crate::shape::top_sizes;
use crate::slices::Checked;

/// Keeps the best blocks so far in `parts`, from before it spends any budget.
pub(super) fn search(
    (items, bounds): (&Items<'_>, Bounds<'_>),
    parts: &mut [Part],
    judge: &mut dyn Judge,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let mut tails = memory.per_item(items.len())?;
    top_sizes(items.len(), &bounds, parts).map_err(|_| Bug::here())?;
    let mut list = memory.per_part()?;
    let sizes = parts.iter().enumerate();
    list.fill(sizes.map(|(part, size)| Block { size: size.end as i128, place: part, part }));
    let runs = Runs::of_items(items, &mut tails);
    let mut blocks = Blocks { list, sums: memory.per_part()?, runs, best: parts, judge };
    blocks.try_largest_first()?;

    let mut lineup = Lineup::new(
        bounds,
        items.len() - bounds.pairs().map(|(lower, _)| lower).sum::<usize>(),
        memory.per_part()?,
    )?;
    if items.column().count_above(-1) < items.len() {
        mixed_signs::search(&mut lineup, &mut blocks, items.column().count_above(0), budget)
    } else {
        one_sign::search(&mut lineup, &mut blocks, budget)
    }
}

row! {
    struct Entrant {
        /// The same for parts with the same bounds, and for no others.
        kind: i128,
        part: usize,
        /// Whether the part is at its upper bound, in the search with one sign.
        is_raised: bool,
    }
}

/// The parts in some order. At first, alike ones stand together.
struct Lineup<'a> {
    entrants: Table<'a, Entrant>,
    bounds: Bounds<'a>,
    /// The items beyond the lower bounds.
    slack: usize,
}

impl<'a> Lineup<'a> {
    fn new(
        bounds: Bounds<'a>,
        slack: usize,
        mut entrants: Table<'a, Entrant>,
    ) -> Result<Self, Bug> {
        entrants.fill(bounds.pairs().enumerate().map(|(part, (lower, upper))| {
            let kind = (upper.min(lower + slack) as i128) << 64 | lower as i128;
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
    struct Block {
        size: i128,
        /// Its part's place in the lineup.
        place: usize,
        part: usize,
    }
}

/// The candidate that is being built, and the best one so far.
struct Blocks<'a> {
    /// From the largest items to the smallest.
    list: Table<'a, Block>,
    sums: Table<'a, Sum>,
    runs: Runs<'a>,
    best: &'a mut [Part],
    judge: &'a mut dyn Judge,
}

impl Blocks<'_> {
    fn set(&mut self, lineup: &Lineup<'_>, place: usize, size: usize) -> Result<(), Bug> {
        self.list
            .set(place, Block { size: size as i128, place, part: lineup.entrants.get(place)?.part })
    }

    /// Judges the sizes with the largest values in the largest part, and keeps them if they are best.
    fn try_largest_first(&mut self) -> Result<(), Stop> {
        self.list.sort()?;
        if self.are_better()? {
            self.accept()?;
        }
        Ok(())
    }

    fn are_better(&mut self) -> Result<bool, Stop> {
        self.sums
            .fill(ranges(&self.list).map(|(_, block)| Sum { sum: self.runs.sum(block.range()) }));
        Ok(self.judge.compare(self.sums.column())?.is_lt())
    }

    fn accept(&mut self) -> Result<(), Bug> {
        self.judge.accept();
        ranges(&self.list)
            .try_for_each(|(part, block)| self.best.at_mut(part).map(|best| *best = block))
    }
}

/// Each block's part and items.
fn ranges(list: &Table<'_, Block>) -> impl Iterator<Item = (usize, Part)> {
    list.iter().scan(0, |end, block| {
        let start = core::mem::replace(end, *end + block.size as usize);
        Some((block.part, Part { start, end: *end }))
    })
}
