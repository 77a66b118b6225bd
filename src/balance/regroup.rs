//! For a few items: every partition that could be more equal than the incumbent, the best one so far. This is what
//! keeps the promise of `balance` on up to 12 values.
//!
//! The largest unplaced item takes each subset of the others in turn, and each part that can hold them.
//! A branch ends once no sums within the parts' reach are more equal than the incumbent's. Each new
//! incumbent is more equal than the last, so one pass leaves none that is more equal still.

use crate::bug::{Bug, OrBug};
use crate::engine::{
    Budget, Capacity, Memory, Partition, Reach, Runs, Sizes, Stop, Table, UNPLACED, Window,
    bound_by_reach, levels, row,
};
use crate::scalar::Wide;
use crate::slices::Checked;

/// So many items have 4 million partitions, of which the search rarely looks at a thousandth.
pub(crate) const FEW_ITEMS: usize = 12;

/// One bit for each item's place.
type Subset = u16;

row! {
    /// Sorting these puts first the parts that hold items, then the light ones, then those with most room.
    struct Candidate<W> {
        priority: W,
        /// How many of the items the part has no room for.
        tightness: usize,
        part: usize,
    }
}

struct Regrouping<'a, 'b, W> {
    /// The branch that is being explored. Its parts are either filled, or empty and open.
    partition: &'a mut Partition<'b, W>,
    /// The parts that can matter: those that hold items at first, and as many empty ones.
    parts: &'a [usize],
    best_labels: [usize; FEW_ITEMS],
    /// The incumbent's sums of those parts, in descending order.
    best_sums: Table<'a, W>,
    best_moves: usize,
    /// Room to work out a branch's bound.
    tops: Table<'a, W>,
    highest: Table<'a, W>,
    unplaced: Table<'a, W>,
    /// The items that equal the one before, and can take its place.
    ties: Subset,
    budget: &'a mut Budget<'b>,
}

/// Replaces the partition with one that is more equal, or as equal with fewer moves, until there is none.
#[inline(never)]
pub(crate) fn regroup<'b, W: Wide>(
    partition: &mut Partition<'b, W>,
    memory: &mut Memory<'_>,
    budget: &mut Budget<'b>,
) -> Result<(), Stop> {
    let values = partition.items().column();
    let loads = partition.loads();
    let n = values.len();
    let count = loads.parts().min(2 * values.len());
    budget.spend(loads.parts(), levels(loads.parts()))?;
    let mut memory = memory.lend();
    let mut candidates = memory.per_part()?;
    candidates.fill((0..loads.parts()).map(|part| Candidate {
        priority: if loads.size(part) > 0 { W::MAX } else { -loads.sum(part) },
        tightness: n - loads.sizes(part).most,
        part,
    }));
    candidates.sort()?;
    let mut parts = [0; 2 * FEW_ITEMS];
    parts.iter_mut().zip(candidates.iter()).for_each(|(part, candidate)| *part = candidate.part);

    let is_tie = |&place: &usize| values.get(place) == values.get(place - 1);
    let ties = (1..n).filter(is_tie).fold(0, |ties, place| ties | 1 << place);
    let mut search = Regrouping {
        parts: parts.get(..count).or_bug()?,
        best_labels: [0; FEW_ITEMS],
        best_sums: candidates.reuse(count)?,
        best_moves: 0,
        tops: memory.per_part::<W>()?.reuse(count)?,
        highest: memory.per_part::<W>()?.reuse(count)?,
        unplaced: memory.per_item(n)?,
        ties: if partition.homes().exist() { 0 } else { ties },
        partition,
        budget,
    };
    search.keep()?;
    let all = (1 << n) - 1;
    search.put(all, UNPLACED)?;
    let result = search.fill(all);
    for place in 0..n {
        search.partition.shift(place, *search.best_labels.at(place)?)?;
    }
    result
}

fn places(subset: Subset) -> impl Iterator<Item = usize> {
    (0..FEW_ITEMS).filter(move |place| subset >> place & 1 == 1)
}

impl<W: Wide> Regrouping<'_, '_, W> {
    /// Places the items that are `left`. It recurses at most once for each item.
    fn fill(&mut self, left: Subset) -> Result<(), Stop> {
        if !self.could_improve(left)? {
            return Ok(());
        }
        if left == 0 {
            return Ok(self.keep()?);
        }
        let largest = left & left.wrapping_neg();
        let mut others = left ^ largest;
        loop {
            self.budget.spend(1, 1)?;
            let subset = largest | others;
            // Of equal items, a subset takes the first that are left.
            if (subset & self.ties) >> 1 & left & !subset == 0 {
                let mut from = 0;
                while let Some(index) = self.next_part(subset, from)? {
                    self.put(subset, *self.parts.at(index)?)?;
                    self.fill(left ^ subset)?;
                    self.put(subset, UNPLACED)?;
                    from = index + 1;
                }
            }
            if others == 0 {
                return Ok(());
            }
            others = (others - 1) & (left ^ largest);
        }
    }

    #[inline(never)]
    fn put(&mut self, subset: Subset, part: usize) -> Result<(), Bug> {
        places(subset).try_for_each(|place| self.partition.shift(place, part))
    }

    /// Makes the partition the incumbent.
    #[inline(never)]
    fn keep(&mut self) -> Result<(), Bug> {
        let items = self.partition.items();
        let loads = self.partition.loads();
        self.best_labels.iter_mut().zip(items.iter()).for_each(|(label, item)| *label = item.part);
        self.best_moves = self.partition.moves();
        self.best_sums.fill(self.parts.iter().map(|&part| loads.sum(part)));
        self.best_sums.sort()
    }

    /// Whether the branch could end more equal than the incumbent, or as equal with fewer moves.
    #[inline(never)]
    fn could_improve(&mut self, left: Subset) -> Result<bool, Stop> {
        self.budget.spend(2 + self.parts.len(), 5)?;
        let partition = &*self.partition;
        let parts = self.parts;
        let values = partition.items().column();
        let loads = partition.loads();
        let still_takes = |part| match loads.size(part) {
            0 => loads.sizes(part),
            _ => Sizes { fewest: 0, most: 0 },
        };
        let capacity =
            parts.iter().fold(Capacity::default(), |all, &part| all.with(still_takes(part)));
        let n = left.count_ones() as usize;
        if n < capacity.fewest
            || n as u64 > capacity.most
            || partition.moves() > partition.homes().max_moves
        {
            return Ok(false);
        }

        let mut unplaced = self.unplaced.slice(0..n)?;
        unplaced.fill(places(left).map(|place| values.get(place)));
        let positives = unplaced.column().count_above(W::ZERO);
        let reach = Reach { unplaced: Runs::accumulate(unplaced), positives, capacity };
        let reach = |index| {
            let part = parts.get(index).copied().unwrap_or(0);
            reach.of(loads.sum(part), still_takes(part))
        };
        let best = self.best_sums.column();
        bound_by_reach(&reach, best.total(), &mut self.tops, &mut self.highest)?;

        // Two of the incumbent's sums can come closer if they differ by two, and no top from the first to
        // the second is down at its bound. `loose` is the largest sum since the last top that is.
        let mut top = W::ZERO;
        let mut loose = W::MIN;
        let mut is_better = partition.moves() < self.best_moves;
        for (sum, bound) in best.iter().zip(self.tops.column().iter()) {
            top += sum;
            if top < bound {
                return Ok(false);
            }
            loose = loose.at_least(sum);
            is_better |= loose - sum > W::ONE;
            if top == bound {
                loose = W::MIN;
            }
        }
        Ok(is_better)
    }

    /// The first of the parts, from an index on, that is worth giving a subset to.
    #[inline(never)]
    fn next_part(&mut self, subset: Subset, from: usize) -> Result<Option<usize>, Stop> {
        let size = subset.count_ones() as usize;
        let values = self.partition.items().column();
        self.budget.spend(1 + (size + self.parts.len()) / 4, 1)?;
        let loads = self.partition.loads();
        let best = self.best_sums.column();
        let sum: W = places(subset).map(|place| values.get(place)).sum();
        let window = Window { lowest: best.last(), highest: best.get(0) };
        for index in from..self.parts.len() {
            let part = *self.parts.at(index)?;
            if loads.size(part) == 0
                && window.contains(loads.sum(part) + sum)
                && loads.sizes(part).allow(size)
            {
                self.budget.spend(self.parts.len(), 1)?;
                if !self.parts.iter().any(|&other| self.is_preferred(other, part, size)) {
                    return Ok(Some(index));
                }
            }
        }
        Ok(None)
    }

    /// Whether a subset of `size` items need not go to `part`, because it does as well in `other`.
    ///
    /// Where only the bounds tell parts apart, which subset is in which does not change the sums. So a tighter
    /// part that is empty is preferred, and so is a looser one whose subset could go to `part` instead.
    fn is_preferred(&self, other: usize, part: usize, size: usize) -> bool {
        let loads = self.partition.loads();
        let (ours, theirs) = (loads.sizes(part), loads.sizes(other));
        let is_tighter = (theirs.most - theirs.fewest, other) < (ours.most - ours.fewest, part);
        let could_trade = match loads.size(other) {
            0 => {
                let is_within = ours.allow(theirs.fewest) && ours.allow(theirs.most);
                is_tighter && is_within && loads.gap(other, part) == W::ZERO
            }
            held => !is_tighter && self.partition.is_plain() && ours.allow(held),
        };
        could_trade && theirs.allow(size) && !self.partition.homes().exist()
    }
}
