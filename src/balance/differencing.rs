//! Karmarkar and Karp's largest differencing method, so that no answer is behind that classic. Hundreds of wide
//! values in two parts need it, whose last digits no few swaps can settle. It also helps with few distinct values.
//!
//! A *draft* splits some of the items into `p` subsets, and its *spread* is the gap between the heaviest and the
//! lightest. The two widest drafts merge, the heaviest subset of one with the lightest of the other, until one is
//! left. An item that is still alone counts as a draft whose spread is its value.
//!
//! That knows nothing of size bounds. The balanced form (Michiels, Korst, Aarts and van Leeuwen) starts from
//! drafts of `p` consecutive items, and so ends with sizes that differ by at most one.

use super::Accepts;
use crate::bug::Bug;
use crate::engine::{Items, Memory, Partition, Problem, Queue, Stop, Table, divide, levels, row};
use crate::scalar::Wide;

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Balanced,
}

impl Form {
    /// The form that is sure to obey the bounds. Neither takes loads, homes or negative values.
    fn for_problem<W: Wide>(partition: &Partition<'_, W>) -> Option<Self> {
        let items = partition.items();
        let loads = partition.loads();
        let n = items.len();
        let parts = loads.parts();
        if parts < 2 || n <= parts || !partition.is_plain() || items.column().last() < W::ZERO {
            return None;
        }
        let all_allow = |size| (0..parts).all(|part| loads.sizes(part).allow(size));
        let (size, left_over) = divide(n as i64, parts);
        let size = size as usize;
        if all_allow(1) && all_allow(n - parts + 1) {
            Some(Self::Plain)
        } else {
            (all_allow(size) && all_allow(size + left_over.min(1))).then_some(Self::Balanced)
        }
    }
}

/// Replaces the partition with the one from differencing, if its sums are accepted. Returns whether they were.
#[inline(never)]
pub(crate) fn try_differencing<W: Wide>(
    Problem { partition, floor, memory, budget, .. }: &mut Problem<'_, W>,
    accepts: &mut Accepts<'_, W>,
) -> Result<bool, Stop> {
    let Some(form) = Form::for_problem(partition) else { return Ok(false) };
    let n = partition.items().len();
    budget.spend(n, 3 * levels(n))?;
    partition.relabel(|items, _| {
        let drafts = &mut Drafts::new(items, form, memory.lend())?;
        // There is no room to keep two partitions. So a first run finds only the sums.
        drafts.merge_all(Output::Sums)?;
        let sums = drafts.ours.convert(|subset| -subset.lightness);
        let is_accepted = accepts(sums.column(), floor, budget)?;
        if is_accepted {
            drafts.merge_all(Output::Labels)?;
            drafts.label()?;
        }
        Ok(is_accepted)
    })?
}

#[derive(Clone, Copy, PartialEq)]
enum Output {
    Sums,
    /// Until the end, each item's `part` is the place of the next item in a ring of its subset.
    Labels,
}

row! {
    struct Subset<W> {
        /// The negated sum, so that the lightest subset comes first.
        lightness: W,
        /// The place of any one of its items.
        member: usize,
    }
}

row! {
    struct Draft<W> {
        spread: W,
        /// A member of its heaviest subset, whose sum follows from the spread. That saves a row.
        heaviest: usize,
        /// The first row of its other subsets.
        start: usize,
    }
}

struct Drafts<'a, 'b, W> {
    items: &'a mut Items<'b, W>,
    /// The first item that is still alone.
    next: usize,
    /// The widest first.
    queue: Queue<'a, Draft<W>>,
    /// For each draft, a queue of `p − 1` subsets.
    subsets: Table<'a, Subset<W>>,
    used_rows: usize,
    /// Room for all the subsets of two drafts.
    ours: Table<'a, Subset<W>>,
    theirs: Table<'a, Subset<W>>,
    form: Form,
    output: Output,
}

impl<'a, 'b, W: Wide> Drafts<'a, 'b, W> {
    fn new(items: &'a mut Items<'b, W>, form: Form, mut memory: Memory<'a>) -> Result<Self, Bug> {
        let ours = memory.per_part()?;
        let theirs = memory.per_part()?;
        let most_drafts = divide(items.len() as i64, ours.len()).0 as usize;
        let queue = Queue::empty(memory.per_item(most_drafts)?);
        let subsets = memory.per_item(items.len() - most_drafts)?;
        Ok(Self {
            items,
            next: 0,
            queue,
            subsets,
            used_rows: 0,
            ours,
            theirs,
            form,
            output: Output::Sums,
        })
    }

    /// Leaves the last draft in `ours`.
    #[inline(never)]
    fn merge_all(&mut self, output: Output) -> Result<(), Bug> {
        self.output = output;
        self.next = 0;
        self.used_rows = 0;
        loop {
            if self.is_as_wide_as_any_draft(self.next + self.ours.len() - 1) {
                self.open()?;
                continue;
            }
            let mut widest = self.queue.pop()?;
            if self.form == Form::Plain && self.is_as_wide_as_any_draft(self.next) {
                // Items that are wider still have merged with each other by now, and so come all together.
                let spread = widest.spread;
                self.absorb(&mut widest)?;
                while self.items.find(self.next).is_some_and(|item| item.value >= spread) {
                    self.absorb(&mut widest)?;
                }
                self.queue.push(widest)?;
                continue;
            }
            unpack(widest, &mut self.subsets, &mut self.ours)?;
            if self.form == Form::Balanced && self.next < self.items.len() {
                // The last few items go to different subsets.
                self.add_items()?;
                self.pack(widest.start)?;
                continue;
            }
            if self.queue.get(0).is_none() {
                return Ok(());
            }
            unpack(self.queue.pop()?, &mut self.subsets, &mut self.theirs)?;
            self.merge(widest.start)?;
        }
    }

    /// Whether there is an item at `place` whose turn comes before that of all drafts in the queue.
    fn is_as_wide_as_any_draft(&self, place: usize) -> bool {
        let Some(item) = self.items.find(place) else { return false };
        self.form == Form::Balanced
            || self.queue.get(0).is_none_or(|draft| item.value >= draft.spread)
    }

    fn take_item(&mut self) -> Result<Subset<W>, Bug> {
        let place = self.next;
        self.next += 1;
        if self.output == Output::Labels {
            self.items.update(place, |item| item.part = place)?;
        }
        Ok(Subset { lightness: -self.items.column().get(place), member: place })
    }

    /// Makes a draft of the next `p` items.
    fn open(&mut self) -> Result<(), Bug> {
        for row in (0..self.ours.len()).rev() {
            let subset = self.take_item()?;
            self.ours.set(row, subset)?;
        }
        let start = self.used_rows;
        self.used_rows += self.ours.len() - 1;
        self.pack(start)
    }

    /// Adds each item that is left to one of `ours`, the largest to the lightest.
    fn add_items(&mut self) -> Result<(), Bug> {
        for row in 0..self.items.len() - self.next {
            let item = self.take_item()?;
            let joined = self.join(self.ours.get(row)?, item)?;
            self.ours.set(row, joined)?;
        }
        Ok(())
    }

    /// Adds the next item to a draft's lightest subset, in O(log p) time.
    fn absorb(&mut self, draft: &mut Draft<W>) -> Result<(), Bug> {
        let lightest = self.subsets.get(draft.start)?;
        let mut heaviest = draft.heaviest_subset(lightest);
        let item = self.take_item()?;
        let mut joined = self.join(lightest, item)?;
        if joined.lightness < heaviest.lightness {
            core::mem::swap(&mut joined, &mut heaviest);
        }
        let rows = draft.start..draft.start + self.ours.len() - 1;
        Queue::resume(self.subsets.slice(rows)?).demote(0, joined)?;
        *draft = self.draft(heaviest, draft.start)?;
        Ok(())
    }

    /// Makes one draft of `ours` and `theirs`, with its rows from `start` on.
    fn merge(&mut self, start: usize) -> Result<(), Bug> {
        let parts = self.ours.len();
        for row in 0..parts {
            let joined = self.join(self.ours.get(row)?, self.theirs.get(parts - 1 - row)?)?;
            self.ours.set(row, joined)?;
        }
        self.pack(start)
    }

    /// Trading two links makes one ring of two.
    fn join(&mut self, a: Subset<W>, b: Subset<W>) -> Result<Subset<W>, Bug> {
        if self.output == Output::Labels {
            let [after_a, after_b] = [self.items.get(a.member)?, self.items.get(b.member)?];
            self.items.update(a.member, |item| item.part = after_b.part)?;
            self.items.update(b.member, |item| item.part = after_a.part)?;
        }
        Ok(Subset { lightness: a.lightness + b.lightness, ..a })
    }

    /// Puts `ours` in the queue, with its rows from `start` on.
    fn pack(&mut self, start: usize) -> Result<(), Bug> {
        self.ours.sort()?;
        let last = self.ours.len() - 1;
        self.subsets.slice(start..start + last)?.fill(self.ours.iter());
        self.queue.push(self.draft(self.ours.get(last)?, start)?)
    }

    fn draft(&self, heaviest: Subset<W>, start: usize) -> Result<Draft<W>, Bug> {
        let spread = self.subsets.get(start)?.lightness - heaviest.lightness;
        Ok(Draft { spread, heaviest: heaviest.member, start })
    }

    /// Makes `ours` the parts.
    fn label(&mut self) -> Result<(), Bug> {
        for (part, Subset { member, .. }) in self.ours.iter().enumerate() {
            let mut place = member;
            loop {
                let next = self.items.get(place)?.part;
                self.items.update(place, |item| item.part = part)?;
                if next == member {
                    break;
                }
                place = next;
            }
        }
        Ok(())
    }
}

impl<W: Wide> Draft<W> {
    fn heaviest_subset(self, lightest: Subset<W>) -> Subset<W> {
        Subset { lightness: lightest.lightness - self.spread, member: self.heaviest }
    }
}

/// Writes all of a draft's subsets, the lightest first.
fn unpack<W: Wide>(
    draft: Draft<W>,
    subsets: &mut Table<'_, Subset<W>>,
    all: &mut Table<'_, Subset<W>>,
) -> Result<(), Bug> {
    let last = all.len() - 1;
    let lighter = subsets.slice(draft.start..draft.start + last)?;
    all.fill(lighter.iter());
    all.set(last, draft.heaviest_subset(lighter.get(0)?))?;
    all.sort()
}
