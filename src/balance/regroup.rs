//! For a few items: every partition that could be more equal than the present one.
//!
//! The largest unplaced item takes each set of other items in turn, and each part that can hold them.
//! A branch ends once the parts that are filled could not belong to sums that the best so far majorize.
//! Each new best is more equal than the last, so one pass leaves none that is more equal still.

use crate::bug::Bug;
use crate::engine::{
    Budget, Homes, Items, Loads, Memory, Partition, Stop, Sum, Table, levels, row,
};
use crate::slices::Checked;

/// So many items have 4 million partitions, of which the search rarely looks at a thousandth.
pub(crate) const FEW_ITEMS: usize = 12;

row! {
    /// A part that the search may use.
    struct Seat {
        /// The negated sum, or the greatest number if the part holds items. Those parts come first.
        priority: i128,
        /// How many of the items the part has no room for.
        tightness: usize,
        part: usize,
    }
}

struct Search<'a, 'b> {
    /// Their parts are the best partition so far.
    items: &'a mut Items<'b>,
    /// The parts that the branch has filled. The others have no items.
    loads: &'a mut Loads<'b>,
    homes: Homes<'a>,
    seats: Table<'a, Seat>,
    /// The best sums of the seats, in descending order, and the moves that they take.
    best: Table<'a, Sum>,
    best_moves: usize,
    filled: Table<'a, Sum>,
    labels: [usize; FEW_ITEMS],
    budget: &'a mut Budget,
}

/// Replaces the partition with one that is more equal, or as equal with fewer moves, until there is none.
pub(crate) fn regroup(
    partition: &mut Partition<'_>,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let (n, loads) = (partition.items().len(), partition.loads());
    budget.spend(loads.parts(), levels(loads.parts()))?;
    let [mut best, mut filled] = [memory.per_part()?, memory.per_part()?];
    let mut seats = memory.per_part()?;
    seats.fill(loads.with_limits().enumerate().map(|(part, (load, (_, upper)))| {
        let priority = if load.size > 0 { i128::MAX } else { -load.sum };
        Seat { priority, tightness: n.saturating_sub(upper), part }
    }));
    seats.sort()?;
    // At most `n` parts hold items now, and of the empty ones only the `n` with the most room can matter.
    let count = loads.parts().min(2 * n);
    let (seats, mut best) = (seats.slice(0..count)?, best.slice(0..count)?);
    for (index, seat) in seats.iter().enumerate() {
        best.set(index, Sum { sum: loads.get(seat.part)?.sum })?;
    }
    best.sort()?;

    let (homes, best_moves, filled) =
        (partition.homes(), partition.moves(), filled.slice(0..count)?);
    partition.rebuild(|items, loads| {
        let labels = [0; FEW_ITEMS];
        Search { items, loads, homes, seats, best, best_moves, filled, labels, budget }
            .fill((1 << n) - 1, 0)
    })?
}

impl<'b> Search<'_, 'b> {
    /// Places the items in the set `left`. It recurses at most once for each item.
    fn fill(&mut self, left: u16, moves: usize) -> Result<(), Stop> {
        let Some((fewest_left, is_last)) = self.judge_filled(left, moves)? else { return Ok(()) };
        let largest = left & left.wrapping_neg();
        let mut others = left ^ largest;
        loop {
            let (set, size) = (largest | others, 1 + others.count_ones() as usize);
            self.budget.spend(2 + (size + self.seats.len()) / 4, 1)?;
            let values = self.items.column().iter().enumerate();
            let sum: i128 =
                values.filter(|(place, _)| set >> place & 1 == 1).map(|(_, value)| value).sum();
            for seat in 0..self.seats.len() {
                let part = self.seats.get(seat)?.part;
                let sum = self.loads.get(part)?.sum + sum;
                let is_in_range =
                    sum <= self.best.get(0)?.sum && sum >= self.best.get(self.best.len() - 1)?.sum;
                if is_in_range
                    && left.count_ones() as usize + self.loads.limits(part)?.0 >= size + fewest_left
                    && self.is_first_choice(part, size)?
                {
                    let moves = moves + self.load(set, part, Loads::add)?;
                    let result = self.fill(left ^ set, moves);
                    self.load(set, part, Loads::remove)?;
                    result?;
                }
            }
            if others == 0 || is_last {
                return Ok(());
            }
            others = (others - 1) & (left ^ largest);
        }
    }

    /// Keeps a finished partition that is better. For an unfinished one that still could be, returns how
    /// many items the empty parts need, and whether there is just one of those.
    fn judge_filled(&mut self, left: u16, moves: usize) -> Result<Option<(usize, bool)>, Stop> {
        self.budget.spend(self.seats.len(), 4)?;
        let (mut count, mut needed) = (0, 0);
        for seat in self.seats.iter() {
            let load = self.loads.get(seat.part)?;
            if load.size > 0 || left == 0 {
                self.filled.set(count, Sum { sum: load.sum })?;
                count += 1;
            } else {
                needed += self.loads.limits(seat.part)?.0;
            }
        }
        let mut filled = self.filled.slice(0..count)?;
        filled.sort()?;

        // How far the best's largest sums lead, and its smallest ones trail, over as many filled parts.
        let (mut lead, mut trail, mut is_more_equal) = (0, 0, false);
        for index in 0..count {
            lead += self.best.get(index)?.sum - filled.get(index)?.sum;
            trail += filled.get(count - 1 - index)?.sum
                - self.best.get(self.best.len() - 1 - index)?.sum;
            if lead < 0 || trail < 0 || moves > self.homes.max_moves() {
                return Ok(None);
            }
            is_more_equal |= lead > 0;
        }
        if left != 0 {
            return Ok(Some((needed, count + 1 >= self.seats.len())));
        }
        if is_more_equal || moves < self.best_moves {
            self.best.fill(filled.iter());
            self.best_moves = moves;
            for (place, &part) in self.labels.iter().enumerate().take(self.items.len()) {
                self.items.update(place, |item| item.part = part)?;
            }
        }
        Ok(None)
    }

    /// Whether an empty part can take `size` items, and no other should take them instead.
    fn is_first_choice(&mut self, part: usize, size: usize) -> Result<bool, Stop> {
        self.budget.spend(1 + self.seats.len() / 4, 1)?;
        if !self.loads.can_be_filled(part, size)? {
            return Ok(false);
        }
        for seat in self.seats.iter().filter(|_| !self.homes.exist()) {
            if self.loads.is_better_filled(seat.part, part, size)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds a set of items to a part or removes it. Returns the moves that it counts for.
    fn load(
        &mut self,
        set: u16,
        part: usize,
        change: fn(&mut Loads<'b>, usize, i128) -> Result<(), Bug>,
    ) -> Result<usize, Bug> {
        let mut moves = 0;
        for (place, item) in
            self.items.iter().enumerate().filter(|(place, _)| set >> place & 1 == 1)
        {
            change(self.loads, part, item.value)?;
            *self.labels.at_mut(place)? = part;
            moves += self.homes.cost(item, part);
        }
        Ok(moves)
    }
}
