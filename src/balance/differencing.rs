//! Karmarkar and Karp's largest differencing method.
//!
//! A *draft* is a partition of some of the items into `p` subsets. The two drafts with the widest
//! spread merge, the heaviest subset of one with the lightest of the other, until one is left. An
//! item that is still alone counts as a draft whose spread is its value.
//!
//! That knows nothing of size bounds. The balanced form (Michiels, Korst, Aarts and van Leeuwen) starts
//! from drafts of `p` consecutive items, and so ends with sizes that differ by at most one.

use crate::bug::Bug;
use crate::engine::{Budget, Item, Items, Memory, Queue, Stop, Table, levels, row};

row! {
    /// An item while the method runs. Following `leader` ends at the first item of its subset.
    struct Member {
        value: i128,
        origin: usize,
        leader: usize,
    }
}

row! {
    struct Subset {
        /// The negated sum, so that the lightest subset of a draft comes first.
        lightness: i128,
        first_item: usize,
    }
}

row! {
    struct Draft {
        spread: i128,
        /// Where its subsets start. They are a queue, the lightest first.
        start: usize,
        is_sorted: bool,
    }
}

struct Drafts<'a> {
    members: Table<'a, Member>,
    /// The first item that is still alone.
    next: usize,
    subsets: Table<'a, Subset>,
    /// The rows of `subsets` that drafts have taken. Each took as many items.
    used: usize,
    /// The widest first.
    queue: Queue<'a, Draft>,
    parts: usize,
    is_balanced: bool,
}

/// Gives each item a part. It needs at least two parts, more items than parts, and no negative
/// value. If the budget runs out, it leaves every item in part 0.
pub(super) fn place_by_differencing(
    items: &mut Items<'_>,
    is_balanced: bool,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let (n, mut spare) = (items.len(), memory.per_part()?);
    let mut drafts = Drafts {
        members: items.convert(|Item { value, origin, .. }| Member { value, origin, leader: 0 }),
        next: 0,
        subsets: memory.per_item(n)?,
        used: 0,
        queue: Queue::resume(memory.per_item(n / 2)?, 0),
        parts: spare.len(),
        is_balanced,
    };
    let result = drafts.merge_all(&mut spare, budget);

    // A leader comes before its followers, so by their turn it has been replaced with its part.
    let (mut members, mut parts_used) = (drafts.members, 0);
    for place in 0..n {
        let leader = if result.is_ok() { members.get(place)?.leader } else { 0 };
        let part = if leader == place { parts_used } else { members.get(leader)?.leader };
        parts_used += usize::from(leader == place);
        members.update(place, |member| member.leader = part)?;
    }
    members.convert(|Member { value, origin, leader }| Item { value, origin, part: leader });
    result
}

impl Drafts<'_> {
    fn merge_all(
        &mut self,
        spare: &mut Table<'_, Subset>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        // Each item passes through a queue or a sort of `p` subsets, and a merge may take two sorts.
        let (n, parts, price) = (self.members.len(), self.parts, 2 * levels(self.parts));
        budget.spend(n, price)?;
        while self.next < n || self.queue.len() > 1 {
            let merged = if self.is_single_widest() {
                let singles = self.take_singles(spare)?;
                if singles.len() == parts {
                    self.open(&singles)?
                } else {
                    let widest = self.queue.pop()?;
                    budget.spend(parts, price)?;
                    self.merge(widest, &singles)?
                }
            } else {
                let widest = self.queue.pop()?;
                if self.is_single_widest() {
                    self.absorb_single(widest)?
                } else {
                    budget.spend(parts, price)?;
                    let second = self.queue.pop()?;
                    spare.fill(sorted(&mut self.subsets, second, parts)?.iter().rev());
                    self.merge(widest, spare)?
                }
            };
            self.queue.push(merged)?;
        }
        Ok(())
    }

    fn is_single_widest(&self) -> bool {
        let single = self.members.column().get(self.next);
        let is_widest = |value| self.queue.first().is_none_or(|draft| value >= draft.spread);
        single.is_some_and(|value| self.is_balanced || is_widest(value))
    }

    fn take_single(&mut self) -> Result<Subset, Bug> {
        let place = self.next;
        self.next += 1;
        self.members.update(place, |member| member.leader = place)?;
        Ok(Subset { lightness: -self.members.get(place)?.value, first_item: place })
    }

    /// A draft with an empty subset is as wide as its first item, so it keeps merging with the next.
    fn take_singles<'a>(
        &mut self,
        spare: &'a mut Table<'_, Subset>,
    ) -> Result<Table<'a, Subset>, Bug> {
        let mut count = 0;
        while count < self.parts && self.is_single_widest() {
            spare.set(count, self.take_single()?)?;
            count += 1;
        }
        spare.slice(0..count)
    }

    /// Stores `p` single items, the heaviest first, as a new draft.
    fn open(&mut self, singles: &Table<'_, Subset>) -> Result<Draft, Bug> {
        let start = self.used;
        self.used += self.parts;
        self.subsets.slice(start..self.used)?.fill(singles.iter().rev());
        self.seal(start)
    }

    /// Adds up to `p` subsets, the heaviest first, to a draft's lightest.
    fn merge(&mut self, draft: Draft, others: &Table<'_, Subset>) -> Result<Draft, Bug> {
        let mut subsets = sorted(&mut self.subsets, draft, self.parts)?;
        for (index, other) in others.iter().enumerate() {
            subsets.set(index, join(&mut self.members, subsets.get(index)?, other)?)?;
        }
        subsets.sort()?;
        self.seal(draft.start)
    }

    /// The draft whose subsets are sorted from `start` on, which makes them a queue too.
    fn seal(&self, start: usize) -> Result<Draft, Bug> {
        let spread = self.subsets.get(start)?.lightness
            - self.subsets.get(start + self.parts - 1)?.lightness;
        Ok(Draft { spread, start, is_sorted: true })
    }

    /// Adds the next item to a draft's lightest subset, in O(log p) time.
    fn absorb_single(&mut self, draft: Draft) -> Result<Draft, Bug> {
        let single = self.take_single()?;
        let rows = draft.start..draft.start + self.parts;
        let lightest = self.subsets.get(draft.start)?;
        let heaviest_sum = draft.spread.max(-single.lightness) - lightest.lightness;
        let joined = join(&mut self.members, lightest, single)?;
        Queue::resume(self.subsets.slice(rows)?, self.parts).replace_first(joined)?;
        Ok(Draft {
            spread: heaviest_sum + self.subsets.get(draft.start)?.lightness,
            is_sorted: false,
            ..draft
        })
    }
}

/// A draft's subsets, the lightest first.
fn sorted<'a>(
    subsets: &'a mut Table<'_, Subset>,
    draft: Draft,
    parts: usize,
) -> Result<Table<'a, Subset>, Bug> {
    let mut subsets = subsets.slice(draft.start..draft.start + parts)?;
    if !draft.is_sorted {
        subsets.sort()?;
    }
    Ok(subsets)
}

fn join(members: &mut Table<'_, Member>, a: Subset, b: Subset) -> Result<Subset, Bug> {
    let first_item = a.first_item.min(b.first_item);
    members.update(a.first_item.max(b.first_item), |member| member.leader = first_item)?;
    Ok(Subset { lightness: a.lightness + b.lightness, first_item })
}
