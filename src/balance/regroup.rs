//! For a few items: every partition that could be more equal than the present one.
//!
//! The largest unplaced item takes each set of other items in turn, and each part that can hold them.
//! A branch ends once the most equal sums within the parts' reach are no more equal than the best so far.
//! Each new best is more equal than the last, so one pass leaves none that is more equal still.

use crate::bug::Bug;
use crate::engine::{
    Budget, Count, Homes, Items, Loads, Memory, Partition, Reach, Runs, Scratch, Stop, Sum, Table,
    Unplaced, levels, row,
};
use crate::slices::Checked;

/// So many items have 4 million partitions, of which the search rarely looks at a thousandth.
pub(crate) const FEW_ITEMS: usize = 12;

/// At most this many parts can matter: those that hold items now, and as many empty ones with the most room.
const MOST_SEATS: usize = 2 * FEW_ITEMS;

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

struct Regrouping<'a, 'b> {
    /// Their parts are the best partition so far.
    items: &'a mut Items<'b>,
    /// The parts that the branch has filled. The others have no items.
    loads: &'a mut Loads<'b>,
    homes: Homes<'a>,
    seats: Table<'a, Seat>,
    /// The best sums of the seats, in descending order, and the moves that they take.
    best: Table<'a, Sum>,
    best_moves: usize,
    bound: Table<'a, Sum>,
    reach: Reach<'a>,
    /// Room for the values that are left.
    values: Table<'a, Sum>,
    /// The items that equal the one before, and can take its place.
    ties: u16,
    has_no_loads: bool,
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
    let [mut best, mut bound] = [memory.per_part()?, memory.per_part()?];
    let mut seats = memory.per_part()?;
    seats.fill(loads.with_limits().enumerate().map(|(part, (load, (_, upper)))| {
        let priority = if load.size > 0 { i128::MAX } else { -load.sum };
        Seat { priority, tightness: n.saturating_sub(upper), part }
    }));
    seats.sort()?;
    let count = loads.parts().min(2 * n);
    let (seats, mut best) = (seats.slice(0..count)?, best.slice(0..count)?);
    for (index, seat) in seats.iter().enumerate() {
        best.set(index, Sum { sum: loads.get(seat.part)?.sum })?;
    }
    best.sort()?;

    let (homes, best_moves, bound, values) =
        (partition.homes(), partition.moves(), bound.slice(0..count)?, memory.per_item(n)?);
    let (mut ties, has_no_loads) = (0, !partition.has_loads());
    let mut previous = None;
    for (place, value) in partition.items().column().iter().enumerate() {
        ties |= u16::from(previous.replace(value) == Some(value) && !homes.exist()) << place;
    }
    let [counts, greatest] = &mut [[Scratch::EMPTY; MOST_SEATS]; 2];
    let (mut counts, mut greatest) = (Table::new(counts), Table::new(greatest));
    let reach = Reach { counts: counts.slice(0..count)?, greatest: greatest.slice(0..count)? };
    partition.rebuild(|items, loads| {
        let labels = [0; FEW_ITEMS];
        Regrouping {
            items,
            loads,
            homes,
            seats,
            best,
            best_moves,
            bound,
            reach,
            values,
            ties,
            has_no_loads,
            labels,
            budget,
        }
        .fill((1 << n) - 1, 0)
    })?
}

impl Regrouping<'_, '_> {
    /// Places the items in the set `left`. It recurses at most once for each item.
    fn fill(&mut self, left: u16, moves: usize) -> Result<(), Stop> {
        if moves > self.homes.max_moves() || !self.could_improve(left, moves)? {
            return Ok(());
        }
        if left == 0 {
            return Ok(self.keep(moves)?);
        }
        let largest = left & left.wrapping_neg();
        let mut others = left ^ largest;
        loop {
            self.budget.spend(1, 1)?;
            let set = largest | others;
            // Of equal items, a set takes the first that are left.
            if (set & self.ties) >> 1 & left & !set == 0 {
                self.try_set(set, left ^ set, moves)?;
            }
            if others == 0 {
                return Ok(());
            }
            others = (others - 1) & (left ^ largest);
        }
    }

    fn try_set(&mut self, set: u16, left: u16, moves: usize) -> Result<(), Stop> {
        let size = set.count_ones() as usize;
        self.budget.spend(1 + (size + self.seats.len()) / 4, 1)?;
        let values = self.items.column().iter().enumerate();
        let sum: i128 =
            values.filter(|(place, _)| set >> place & 1 == 1).map(|(_, value)| value).sum();
        for seat in 0..self.seats.len() {
            let part = self.seats.get(seat)?.part;
            let sum = self.loads.get(part)?.sum + sum;
            let is_in_range =
                sum <= self.best.get(0)?.sum && sum >= self.best.get(self.best.len() - 1)?.sum;
            if is_in_range && self.is_first_choice(part, size)? {
                let moves = moves + self.load(set, part, true)?;
                let result = self.fill(left, moves);
                self.load(set, part, false)?;
                result?;
            }
        }
        Ok(())
    }

    /// Whether the best sums majorize the bound, and differ from it or take more moves.
    #[inline(never)]
    fn could_improve(&mut self, left: u16, moves: usize) -> Result<bool, Stop> {
        self.budget.spend(2 + self.seats.len() / 2, 1)?;
        let (n, mut needs, mut rooms) = (left.count_ones() as usize, 0, 0);
        for (index, seat) in self.seats.iter().enumerate() {
            let load = self.loads.get(seat.part)?;
            let (fewest, most) =
                if load.size > 0 { (0, 0) } else { self.loads.limits(seat.part)? };
            (needs, rooms) = (needs + fewest, rooms + most.min(n));
            self.reach.counts.set(index, Count { sum: load.sum, fewest, most: most.min(n) })?;
        }
        if n < needs || n > rooms {
            return Ok(false);
        }
        self.budget.spend(2 + self.seats.len(), 5)?;
        let mut values = self.values.slice(0..n)?;
        let items = self.items.column().iter().enumerate();
        values.fill(items.filter(|(place, _)| left >> place & 1 == 1).map(|(_, sum)| Sum { sum }));
        let turn = values.column().count_above(0);
        self.reach.share(
            Unplaced { runs: Runs::accumulate(&mut values), places: 0..n, turn },
            &mut self.bound,
        )?;
        self.bound.sort()?;

        let (mut lead, mut is_better) = (0, moves < self.best_moves);
        for (best, bound) in self.best.column().iter().zip(self.bound.column().iter()) {
            lead += best - bound;
            if lead < 0 {
                return Ok(false);
            }
            is_better |= lead > 0;
        }
        Ok(is_better)
    }

    /// With every item placed, the bound is the sums themselves.
    fn keep(&mut self, moves: usize) -> Result<(), Bug> {
        core::mem::swap(&mut self.best, &mut self.bound);
        self.best_moves = moves;
        for (place, &part) in self.labels.iter().enumerate().take(self.items.len()) {
            self.items.update(place, |item| item.part = part)?;
        }
        Ok(())
    }

    /// Whether an empty part can take `size` items, and no other way to seat the sets comes first.
    ///
    /// Where only the bounds tell parts apart, the seating does not change the sums. So the set need not go to this part if a
    /// tighter one is empty and can take it, or if it could trade parts with an earlier set in a looser one.
    fn is_first_choice(&mut self, part: usize, size: usize) -> Result<bool, Stop> {
        if !self.loads.can_be_filled(part, size)? {
            return Ok(false);
        }
        self.budget.spend(self.seats.len(), 1)?;
        let ((lower, upper), load) = (self.loads.limits(part)?, self.loads.get(part)?.sum);
        for other in self.seats.iter().map(|seat| seat.part).filter(|_| !self.homes.exist()) {
            let (theirs, (their_lower, their_upper)) =
                (self.loads.get(other)?, self.loads.limits(other)?);
            let is_tighter = (their_upper - their_lower, other) < (upper - lower, part);
            let could_trade = match theirs.size {
                0 => {
                    is_tighter && their_lower >= lower && their_upper <= upper && theirs.sum == load
                }
                held => self.has_no_loads && !is_tighter && lower <= held && held <= upper,
            };
            if could_trade && their_lower <= size && size <= their_upper {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds a set of items to a part or removes it. Returns the moves that it counts for.
    fn load(&mut self, set: u16, part: usize, is_adding: bool) -> Result<usize, Bug> {
        let mut moves = 0;
        for (place, item) in
            self.items.iter().enumerate().filter(|(place, _)| set >> place & 1 == 1)
        {
            if is_adding {
                self.loads.add(part, item.value)
            } else {
                self.loads.remove(part, item.value)
            }?;
            *self.labels.at_mut(place)? = part;
            moves += self.homes.cost(item, part);
        }
        Ok(moves)
    }
}
