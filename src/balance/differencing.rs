//! Karmarkar and Karp's largest differencing method, which knows nothing of size bounds.
//!
//! A *draft* is a partition of some of the items. The two drafts with the widest spread merge, the
//! heaviest subset of one with the lightest of the other, until one is left. An item that is still
//! alone counts as a draft whose spread is its value.
//!
//! A draft is `p` entries of the pool: a min-heap of subsets, each with its sum and its first item.
//! While this runs, an item's `part` names an earlier item of its subset, or the item itself.

use super::problem::Problem;
use super::workspace::{Scratch, Stop, depth};
use crate::bug::{Bug, OrBug};
use crate::heap;
use crate::slices::Checked;
use crate::sort::sort_by;

fn is_heavier(a: &Scratch, b: &Scratch) -> bool {
    is_less(b, a)
}

fn is_less(a: &Scratch, b: &Scratch) -> bool {
    (a.value, a.index) < (b.value, b.index)
}

fn is_narrower(a: &Scratch, b: &Scratch) -> bool {
    (a.value, b.index) < (b.value, a.index)
}

struct Drafts<'a> {
    items: &'a mut [Scratch],
    /// The first item that is still alone.
    next: usize,
    subsets: &'a mut [Scratch],
    /// The entries of `subsets` that drafts have taken. Each took as many items.
    used: usize,
    /// A max-heap of the drafts: each one's spread, and its place in `subsets`.
    queue: &'a mut [Scratch],
    queued: usize,
    parts: usize,
}

impl Problem<'_> {
    /// Assigns the items to parts. It needs at least two parts, more items than parts, and no
    /// negative value. If it stops early, the items' parts have no meaning.
    pub(super) fn place_by_differencing(&mut self) -> Result<(), Stop> {
        let (n, parts) = (self.items.len(), self.parts());
        self.budget.spend(n, 2 * depth(parts))?;
        let (subsets, queue) = self.pool.split_at_mut_checked(n).or_bug()?;
        let mut drafts =
            Drafts { items: self.items, next: 0, subsets, used: 0, queue, queued: 0, parts };
        let [fresh, ..] = &mut self.tables;

        while drafts.next < n || drafts.queued > 1 {
            let widest = if drafts.is_single_widest() {
                let filled = drafts.take_singles(fresh)?;
                if filled.len() == parts {
                    drafts.open(filled)?
                } else {
                    let widest = drafts.dequeue()?;
                    self.budget.spend(parts, 2 * depth(parts))?;
                    drafts.merge(widest.index, filled)?
                }
            } else {
                let widest = drafts.dequeue()?;
                if drafts.is_single_widest() {
                    drafts.absorb_single(widest)?
                } else {
                    self.budget.spend(parts, 2 * depth(parts))?;
                    let second = drafts.dequeue()?;
                    fresh
                        .iter_mut()
                        .zip(&*drafts.draft(second.index)?)
                        .for_each(|(copy, subset)| *copy = *subset);
                    drafts.merge(widest.index, fresh)?
                }
            };
            drafts.enqueue(widest)?;
        }

        let mut subsets = 0;
        for place in 0..n {
            let earlier = self.items.at(place)?.part;
            self.items.at_mut(place)?.part =
                if earlier == place { subsets } else { self.items.at(earlier)?.part };
            subsets += usize::from(earlier == place);
        }
        Ok(self.count_loads()?)
    }
}

impl Drafts<'_> {
    fn is_single_widest(&self) -> bool {
        let widest_draft = self.queue.first().filter(|_| self.queued > 0);
        self.items
            .get(self.next)
            .is_some_and(|item| widest_draft.is_none_or(|draft| item.value >= draft.value))
    }

    fn draft(&mut self, start: usize) -> Result<&mut [Scratch], Bug> {
        self.subsets.get_mut(start..start + self.parts).or_bug()
    }

    fn take_single(&mut self) -> Result<Scratch, Bug> {
        let item = self.items.at_mut(self.next)?;
        item.part = self.next;
        self.next += 1;
        Ok(Scratch { value: item.value, index: item.part, part: 0 })
    }

    /// A draft with an empty subset is as wide as its first item, so it keeps merging with the next.
    fn take_singles<'a>(&mut self, fresh: &'a mut [Scratch]) -> Result<&'a mut [Scratch], Bug> {
        let mut count = 0;
        while count < self.parts && self.is_single_widest() {
            *fresh.at_mut(count)? = self.take_single()?;
            count += 1;
        }
        fresh.get_mut(..count).or_bug()
    }

    /// Stores `p` descending subsets as a new draft.
    fn open(&mut self, subsets: &[Scratch]) -> Result<Scratch, Bug> {
        let start = self.used;
        self.used += self.parts;
        self.draft(start)?
            .iter_mut()
            .zip(subsets.iter().rev())
            .for_each(|(entry, subset)| *entry = *subset);
        self.seal(start)
    }

    /// Adds up to `p` subsets to a draft, the heaviest to its lightest.
    fn merge(&mut self, start: usize, others: &mut [Scratch]) -> Result<Scratch, Bug> {
        sort_by(others, is_heavier)?;
        let draft = self.subsets.get_mut(start..start + self.parts).or_bug()?;
        sort_by(draft, is_less)?;
        for (subset, other) in draft.iter_mut().zip(&*others) {
            join(self.items, subset, other)?;
        }
        self.seal(start)
    }

    /// Sorts a draft, which makes it a heap and spares the next merge a sort. Returns its queue entry.
    fn seal(&mut self, start: usize) -> Result<Scratch, Bug> {
        let draft = self.draft(start)?;
        sort_by(draft, is_less)?;
        let heaviest = draft.last().or_bug()?.value;
        Ok(Scratch { value: heaviest - draft.at(0)?.value, index: start, part: 0 })
    }

    /// Adds the next item to a draft's lightest subset, in O(log p) time.
    fn absorb_single(&mut self, queued: Scratch) -> Result<Scratch, Bug> {
        let single = self.take_single()?;
        let draft = self.subsets.get_mut(queued.index..queued.index + self.parts).or_bug()?;
        let lightest = draft.at_mut(0)?;
        let heaviest = lightest.value + queued.value.max(single.value);
        join(self.items, lightest, &single)?;
        heap::sift_down(draft, 0, &mut is_heavier)?;
        Ok(Scratch { value: heaviest - draft.at(0)?.value, ..queued })
    }

    fn enqueue(&mut self, draft: Scratch) -> Result<(), Bug> {
        *self.queue.at_mut(self.queued)? = draft;
        heap::sift_up(self.queue, self.queued, &mut is_narrower)?;
        self.queued += 1;
        Ok(())
    }

    fn dequeue(&mut self) -> Result<Scratch, Bug> {
        self.queued =
            heap::pop(self.queue.get_mut(..self.queued).or_bug()?, &mut is_narrower)?.len();
        self.queue.at(self.queued).copied()
    }
}

fn join(items: &mut [Scratch], subset: &mut Scratch, other: &Scratch) -> Result<(), Bug> {
    let (first, later) = (subset.index.min(other.index), subset.index.max(other.index));
    items.at_mut(later)?.part = first;
    (subset.value, subset.index) = (subset.value + other.value, first);
    Ok(())
}
