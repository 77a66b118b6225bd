//! Meeting the floor with many wide values, such as file sizes, whose last digits no few swaps can settle.
//!
//! A part above its entry of the floor *transfers* to one below just so much that one of them meets its entry.
//! Items of the two that are neighbours in value form swaps, which shift little and keep the sizes. Karmarkar and
//! Karp's differencing then picks the swaps that add up to the amount: it decides that the two largest go opposite
//! ways, which leaves one swap with their difference. From a few hundred swaps, that gains some 30 binary digits.

use crate::balance::random::Random;
use crate::bug::{Bug, invariant};
use crate::engine::{Budget, Indices, Partition, Problem, Queue, Stop, Table, levels, row};
use crate::scalar::Wide;

/// With fewer items a part, a re-split of a sample is as fine.
const LONG_PART: usize = 24;

/// Longer parts give a sample of their swaps. So many settle the last digit of an `f64`.
const MOST_SWAPS: usize = 4096;

/// One swap in so many is left out at random, so that a transfer that missed goes another way next time.
const LEFT_OUT: usize = 32;

/// No item has this place.
const NONE: usize = usize::MAX;

/// Whether transfers are worth trying. They move half of the items, so they do not suit a start.
pub(super) fn suits<W: Wide>(partition: &Partition<'_, W>) -> bool {
    partition.items().len() >= LONG_PART * partition.loads().parts() && !partition.homes().exist()
}

row! {
    struct Ranked<W> {
        sum: W,
        part: usize,
    }
}

/// Transfers until the sums are the floor, or `steps` have passed. The old sums majorize the new.
#[inline(never)]
pub(super) fn transfer_to_floor<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
    random: &mut Random,
    steps: u64,
) -> Result<(), Stop> {
    let n = partition.items().len();
    let parts = partition.loads().parts();
    budget.spend(n, 1)?;
    let mut memory = memory.lend();
    let mut ranking = memory.per_part()?;
    let next = Indices::new(memory.per_item(n.div_ceil(2))?);
    let mut lists = Lists { next, heads: memory.per_part()? };
    lists.heads.fill(core::iter::repeat(NONE));
    (0..n).rev().try_for_each(|place| lists.push(place, partition.part_of(place)))?;
    let mut transfers = Transfers { partition, lists, swaps: memory.per_item(n / 2)?, random };

    let passes = |budget: &mut Budget| {
        while !floor.is_met_by(transfers.partition.loads(), &mut memory)? {
            budget.spend(parts, 2 * levels(parts))?;
            let sums = transfers.partition.loads().sums().iter();
            ranking.fill(sums.zip(0..).map(|(sum, part)| Ranked { sum, part }));
            ranking.sort()?;

            // The sums majorize the floor, so the first part above its entry comes before the first below.
            let (mut upper, mut lower) = (0, 0);
            while let (Some(giver), Some(taker)) = (ranking.find(upper), ranking.find(lower)) {
                let loads = transfers.partition.loads();
                let surplus = loads.sum(giver.part) - floor.sums().get(upper);
                let lack = floor.sums().get(lower) - loads.sum(taker.part);
                let amount = surplus.at_most(lack);
                if amount > W::ZERO {
                    transfers.transfer(giver.part, taker.part, amount, budget)?;
                }
                if surplus < lack { upper += 1 } else { lower += 1 }
            }
        }
        Ok(())
    };
    budget.at_most(steps, passes).map(drop)
}

/// Each part's items as a linked list, the largest first.
struct Lists<'a> {
    /// By place.
    next: Indices<'a>,
    /// By part.
    heads: Table<'a, usize>,
}

impl Lists<'_> {
    #[cfg_attr(target_os = "none", inline(never))]
    fn push(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        self.next.set(place, self.heads.get(part)?)?;
        self.heads.set(part, place)
    }

    /// Takes the largest item off the lists of two parts.
    fn pop(&mut self, first: usize, second: usize) -> Result<Option<usize>, Bug> {
        let part = if self.heads.get(first)? < self.heads.get(second)? { first } else { second };
        let place = self.heads.get(part)?;
        if place == NONE {
            return Ok(None);
        }
        self.heads.set(part, self.next.get(place)?)?;
        Ok(Some(place))
    }
}

row! {
    /// Two items that must end in different parts, with all the others that have been decided to follow them.
    struct Swap<W> {
        /// How much more the side of `heavier` weighs.
        difference: W,
        heavier: usize,
        lighter: usize,
    }
}

row! {
    /// It takes the row of a swap that has left the queue.
    struct Decision {
        /// An item that is decided later, or `NONE` for one that stays with the giver.
        leader: usize,
        beside: usize,
        opposite: usize,
    }
}

struct Transfers<'a, 'b, W> {
    partition: &'a mut Partition<'b, W>,
    lists: Lists<'a>,
    swaps: Table<'a, Swap<W>>,
    random: &'a mut Random,
}

impl<W: Wide> Transfers<'_, '_, W> {
    /// Shifts as nearly `amount` as it can, unless that would bring the two parts no closer.
    #[inline(never)]
    fn transfer(
        &mut self,
        giver: usize,
        taker: usize,
        amount: W,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let loads = self.partition.loads();
        let gap = loads.gap(giver, taker);
        let items = loads.size(giver) + loads.size(taker);
        let most_swaps = loads.size(giver).min(loads.size(taker)).min(MOST_SWAPS);
        budget.spend(items + most_swaps * levels(most_swaps) as usize, 2)?;
        if gap < W::TWO {
            return Ok(());
        }
        let amount = amount.at_most(gap >> 1);

        let Gathered { swaps, lead, mut smallest } = self.gather(giver, taker, items)?;
        let miss = decide(self.swaps.slice(0..swaps)?, lead - amount - amount)?;
        let shift = amount + (miss >> 1);
        if W::ZERO < shift && shift < gap {
            self.carry_out(swaps, giver, taker)?;
            invariant(|| self.partition.loads().gap(giver, taker) == gap - shift - shift);
        }
        while smallest != NONE {
            let larger = self.lists.next.get(smallest)?;
            self.lists.push(smallest, self.partition.part_of(smallest))?;
            smallest = larger;
        }
        Ok(())
    }

    /// Writes the swaps of two parts, which hold so many `items`.
    fn gather(&mut self, giver: usize, taker: usize, items: usize) -> Result<Gathered<W>, Bug> {
        let partition = &*self.partition;
        let sampled = items.saturating_sub(1 + items / LEFT_OUT).min(2 * MOST_SWAPS);
        let mut gathered = Gathered { swaps: 0, lead: W::ZERO, smallest: NONE };
        let mut is_last_free = false;
        while let Some(place) = self.lists.pop(giver, taker)? {
            let last = core::mem::replace(&mut gathered.smallest, place);
            self.lists.next.set(place, last)?;
            let is_swap = is_last_free
                && partition.part_of(last) != partition.part_of(place)
                && self.random.below(items) < sampled;
            if is_swap {
                let difference = partition.value(last) - partition.value(place);
                gathered.lead +=
                    if partition.part_of(last) == giver { difference } else { -difference };
                self.swaps
                    .set(gathered.swaps, Swap { difference, heavier: last, lighter: place })?;
                gathered.swaps += 1;
            }
            is_last_free = !is_swap;
        }
        Ok(gathered)
    }

    /// Moves the items by the decisions in the first rows.
    fn carry_out(&mut self, rows: usize, giver: usize, taker: usize) -> Result<(), Bug> {
        for Decision { leader, beside, opposite } in self.swaps.view().iter().take(rows) {
            let leads_giver = leader == NONE || self.partition.part_of(leader) == giver;
            let [kept, given] = if leads_giver { [beside, opposite] } else { [opposite, beside] };
            self.partition.shift(kept, giver)?;
            self.partition.shift(given, taker)?;
        }
        Ok(())
    }
}

struct Gathered<W> {
    swaps: usize,
    /// How much more the swaps' items weigh in the giver than in the taker.
    lead: W,
    /// The two parts' lists are now one, which ascends from this item.
    smallest: usize,
}

/// Replaces the swaps with decisions, the last one first, that give the giver's side nearly the `lead` that is
/// wanted. Returns by how much it falls short.
fn decide<W: Wide>(swaps: Table<'_, Swap<W>>, mut lead: W) -> Result<W, Bug> {
    let mut queue = Queue::of(swaps)?;
    while let Some(Swap { difference, heavier, lighter }) = queue.get(0) {
        queue.remove_first()?;
        let decision = match queue.get(0) {
            // The lead takes part in the differencing as if it were one more swap.
            Some(second) if second.difference > lead.abs() => {
                let difference = difference - second.difference;
                queue.demote(0, Swap { difference, heavier, lighter })?;
                Decision { leader: heavier, beside: second.lighter, opposite: second.heavier }
            }
            _ if lead > W::ZERO => {
                lead -= difference;
                Decision { leader: NONE, beside: heavier, opposite: lighter }
            }
            _ => {
                lead += difference;
                Decision { leader: NONE, beside: lighter, opposite: heavier }
            }
        };
        queue.leave_behind(decision)?;
    }
    Ok(lead)
}
