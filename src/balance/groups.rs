//! A partition whose parts can list their items, with two saved partitions to go back to.
//!
//! Each part's items form a ring of links, so moving an item takes constant time.

use crate::bug::Bug;
use crate::engine::{Memory, Partition, Table, row};

row! {
    struct Link {
        /// The item's part in each saved partition, 64 bits each.
        saved_parts: i128,
        next: usize,
        previous: usize,
    }
}

row! {
    struct Ring {
        _unused: i128,
        /// Any one of the part's items, unless it is empty.
        head: usize,
        is_empty: bool,
    }
}

/// Which saved partition, as its lowest bit in a link.
#[derive(Clone, Copy)]
pub(crate) enum Saved {
    Best = 0,
    Recent = 64,
}

pub(crate) struct Groups<'a, 'b> {
    partition: &'a mut Partition<'b>,
    links: Table<'a, Link>,
    rings: Table<'a, Ring>,
}

impl<'a, 'b> Groups<'a, 'b> {
    /// Takes one table of each kind from `memory`, and saves the partition as the best.
    pub(crate) fn new(
        partition: &'a mut Partition<'b>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        let (links, rings) = (memory.per_item(partition.items().len())?, memory.per_part()?);
        let mut groups = Self { partition, links, rings };
        groups.save(Saved::Best);
        groups.relink()?;
        Ok(groups)
    }

    #[inline]
    pub(crate) fn partition(&self) -> &Partition<'b> {
        self.partition
    }

    /// Lends the partition to an algorithm that knows nothing of the links. Takes O(n + p) time.
    #[inline]
    pub(crate) fn change<T>(
        &mut self,
        algorithm: impl FnOnce(&mut Partition<'b>) -> T,
    ) -> Result<T, Bug> {
        let result = algorithm(self.partition);
        self.relink()?;
        Ok(result)
    }

    pub(crate) fn save(&mut self, which: Saved) {
        for (saved, item) in self.links.column_mut().zip(self.partition.items().iter()) {
            *saved = *saved & !(i128::from(u64::MAX) << which as u32)
                | (item.part as i128) << which as u32;
        }
    }

    pub(crate) fn restore(&mut self, which: Saved) -> Result<(), Bug> {
        for place in 0..self.links.len() {
            self.shift(place, (self.links.get(place)?.saved_parts >> which as u32) as usize)?;
        }
        Ok(())
    }

    /// Some item of a part that is not empty.
    #[inline]
    pub(crate) fn head(&self, part: usize) -> Result<usize, Bug> {
        Ok(self.rings.get(part)?.head)
    }

    /// The next item of the same part. After the last comes the first.
    #[inline]
    pub(crate) fn next(&self, place: usize) -> Result<usize, Bug> {
        Ok(self.links.get(place)?.next)
    }

    /// Makes the item `steps` further on the head of a part that is not empty.
    pub(crate) fn turn(&mut self, part: usize, steps: usize) -> Result<(), Bug> {
        let head = (0..steps).try_fold(self.head(part)?, |place, _| self.next(place))?;
        self.rings.update(part, |ring| ring.head = head)
    }

    pub(crate) fn shift(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let from = self.partition.items().get(place)?.part;
        if from == part {
            return Ok(());
        }
        let Link { next, previous, .. } = self.links.get(place)?;
        self.join(previous, next)?;
        self.rings.set(from, Ring { _unused: 0, head: next, is_empty: next == place })?;
        self.insert(place, part)?;
        self.partition.shift(place, part)
    }

    /// Each ring starts at its smallest item, and ascends.
    fn relink(&mut self) -> Result<(), Bug> {
        self.rings.fill(core::iter::repeat(Ring { _unused: 0, head: 0, is_empty: true }));
        (0..self.links.len())
            .try_for_each(|place| self.insert(place, self.partition.items().get(place)?.part))
    }

    fn insert(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let Ring { head, is_empty, .. } = self.rings.get(part)?;
        let (previous, next) =
            if is_empty { (place, place) } else { (self.links.get(head)?.previous, head) };
        self.join(previous, place)?;
        self.join(place, next)?;
        self.rings.set(part, Ring { _unused: 0, head: place, is_empty: false })
    }

    #[inline]
    fn join(&mut self, first: usize, second: usize) -> Result<(), Bug> {
        self.links.update(first, |link| link.next = second)?;
        self.links.update(second, |link| link.previous = first)
    }
}
