//! The items and the loads together, changed only in ways that keep them in step.

use super::items::{Item, Items};
use super::loads::Loads;
use crate::bug::Bug;

pub(crate) struct Partition<'a> {
    items: Items<'a>,
    loads: Loads<'a>,
}

impl<'a> Partition<'a> {
    /// The items descend, and none is placed yet.
    pub(super) fn new(items: Items<'a>, loads: Loads<'a>) -> Self {
        Self { items, loads }
    }

    #[inline]
    pub(crate) fn items(&self) -> &Items<'a> {
        &self.items
    }

    #[inline]
    pub(crate) fn loads(&self) -> &Loads<'a> {
        &self.loads
    }

    pub(crate) fn into_items(self) -> Items<'a> {
        self.items
    }

    pub(crate) fn has_negative_value(&self) -> bool {
        self.items.iter().next_back().is_some_and(|least| least.value < 0)
    }

    /// Takes every item out of its part.
    pub(crate) fn clear(&mut self) {
        self.loads.clear();
    }

    /// Puts an item that is in no part into one.
    #[inline]
    pub(crate) fn place(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let item = self.items.get(place)?;
        self.items.set(place, Item { part, ..item })?;
        self.loads.add(part, item.value)
    }

    /// Moves an item from its part to another.
    #[inline]
    pub(crate) fn shift(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let item = self.items.get(place)?;
        self.loads.remove(item.part, item.value)?;
        self.place(place, part)
    }

    /// Lends the items and empty loads to an algorithm that keeps its own books, and afterwards counts
    /// the loads from the parts that it left in the items.
    pub(crate) fn rebuild<T>(
        &mut self,
        algorithm: impl FnOnce(&mut Items<'a>, &mut Loads<'a>) -> T,
    ) -> Result<T, Bug> {
        self.clear();
        let result = algorithm(&mut self.items, &mut self.loads);
        self.clear();
        self.items.iter().try_for_each(|item| self.loads.add(item.part, item.value))?;
        Ok(result)
    }
}
