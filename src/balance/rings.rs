//! A partition whose parts can list their items, with a saved partition to go back to.
//!
//! Each part's items form a ring of links, so moving an item takes constant time.

use super::random::Random;
use crate::bug::Bug;
use crate::engine::{Memory, Partition, Table, row};
use crate::scalar::Wide;

row! {
    struct Link {
        saved_part: usize,
        next: usize,
        previous: usize,
    }
}

row! {
    struct Ring {
        /// Any one of the part's items, unless it is empty.
        head: usize,
        is_empty: bool,
    }
}

pub(crate) struct Rings<'a, 'b, W> {
    partition: &'a mut Partition<'b, W>,
    links: Table<'a, Link>,
    heads: Table<'a, Ring>,
}

impl<'a, 'b, W: Wide> Rings<'a, 'b, W> {
    /// Takes one table of each kind from `memory`.
    pub(crate) fn new(
        partition: &'a mut Partition<'b, W>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        let links = memory.per_item(partition.items().len())?;
        let mut rings = Self { partition, links, heads: memory.per_part()? };
        rings.relink()?;
        Ok(rings)
    }

    #[inline]
    pub(crate) fn partition(&self) -> &Partition<'b, W> {
        self.partition
    }

    /// Lends the partition to an algorithm that knows nothing of the links. Takes O(n + p) time.
    #[inline]
    pub(crate) fn change<T>(
        &mut self,
        algorithm: impl FnOnce(&mut Partition<'b, W>) -> T,
    ) -> Result<T, Bug> {
        let result = algorithm(self.partition);
        self.relink()?;
        Ok(result)
    }

    pub(crate) fn save(&mut self) -> Result<(), Bug> {
        let mut items = self.partition.items().iter().enumerate();
        items.try_for_each(|(place, item)| {
            self.links.update(place, |link| link.saved_part = item.part)
        })
    }

    pub(crate) fn restore(&mut self) -> Result<(), Bug> {
        (0..self.links.len())
            .try_for_each(|place| self.shift(place, self.links.get(place)?.saved_part))
    }

    /// Some item of a part that is not empty.
    #[inline]
    pub(crate) fn head(&self, part: usize) -> Result<usize, Bug> {
        Ok(self.heads.get(part)?.head)
    }

    /// Makes an item the head of its part.
    #[inline]
    pub(crate) fn set_head(&mut self, part: usize, head: usize) -> Result<(), Bug> {
        self.heads.set(part, Ring { head, is_empty: false })
    }

    /// The next item of the same part. After the last comes the first.
    #[inline]
    pub(crate) fn next(&self, place: usize) -> Result<usize, Bug> {
        Ok(self.links.get(place)?.next)
    }

    pub(crate) fn shift(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let from = self.partition.part_of(place);
        if from == part {
            return Ok(());
        }
        self.remove(place, from)?;
        self.insert(place, part)?;
        self.partition.shift(place, part)
    }

    /// Puts each ring in a random order. A sample of a long part otherwise holds only neighbours in value.
    pub(crate) fn shuffle(&mut self, random: &mut Random) -> Result<(), Bug> {
        for _ in 0..2 * self.links.len() {
            let place = random.below(self.links.len());
            let part = self.partition.part_of(place);
            self.remove(place, part)?;
            self.insert(place, part)?;
        }
        Ok(())
    }

    fn remove(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let Link { next, previous, .. } = self.links.get(place)?;
        self.join(previous, next)?;
        self.heads.set(part, Ring { head: next, is_empty: next == place })
    }

    /// Each ring starts at its smallest item, and ascends.
    fn relink(&mut self) -> Result<(), Bug> {
        self.heads.fill(core::iter::repeat(Ring { head: 0, is_empty: true }));
        (0..self.links.len())
            .try_for_each(|place| self.insert(place, self.partition.part_of(place)))
    }

    fn insert(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let Ring { head, is_empty } = self.heads.get(part)?;
        let (previous, next) =
            if is_empty { (place, place) } else { (self.links.get(head)?.previous, head) };
        self.join(previous, place)?;
        self.join(place, next)?;
        self.set_head(part, place)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn join(&mut self, first: usize, second: usize) -> Result<(), Bug> {
        self.links.update(first, |link| link.next = second)?;
        self.links.update(second, |link| link.previous = first)
    }
}
