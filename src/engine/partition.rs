//! The items, the loads and the count of moves, changed only in ways that keep them in step.

use super::homes::Homes;
use super::items::{Item, Items};
use super::loads::Loads;
use crate::bug::{Bug, invariant};
use crate::scalar::Wide;

/// The part of an item that is in none. No slice of parts is long enough to have this index.
pub(crate) const UNPLACED: usize = usize::MAX;

pub(crate) struct Partition<'a, W> {
    items: Items<'a, W>,
    loads: Loads<'a, W>,
    homes: Homes<'a>,
    moves: usize,
    is_plain: bool,
}

impl<'a, W: Wide> Partition<'a, W> {
    /// The items descend. None is placed yet.
    pub(super) fn new(
        mut items: Items<'a, W>,
        loads: Loads<'a, W>,
        homes: Homes<'a>,
        has_loads: bool,
    ) -> Self {
        invariant(|| items.column().iter().rev().is_sorted());
        items.update_all(|item| item.part = UNPLACED);
        Self { items, loads, homes, moves: 0, is_plain: !has_loads && !homes.exist() }
    }

    #[inline]
    pub(crate) fn items(&self) -> &Items<'a, W> {
        &self.items
    }

    #[inline]
    pub(crate) fn loads(&self) -> &Loads<'a, W> {
        &self.loads
    }

    #[inline]
    pub(crate) fn homes(&self) -> Homes<'a> {
        self.homes
    }

    #[inline]
    pub(crate) fn moves(&self) -> usize {
        self.moves
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn value(&self, place: usize) -> W {
        invariant(|| place < self.items.len());
        self.items.column().get(place)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn part_of(&self, place: usize) -> usize {
        self.items.get(place).map_or(UNPLACED, |item| item.part)
    }

    /// The sum of an item's part without it.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn residue(&self, place: usize) -> W {
        self.items.get(place).map_or(W::ZERO, |item| self.loads.sum(item.part) - item.value)
    }

    /// The items of a finished answer.
    pub(crate) fn answer(&self) -> &Items<'a, W> {
        invariant(|| self.loads.obey_bounds() && self.moves <= self.homes.max_moves);
        invariant(|| self.agrees_with_a_recount());
        &self.items
    }

    /// A slow check of the counts that are kept up to date. All items must be placed.
    fn agrees_with_a_recount(&self) -> bool {
        let sizes = (0..self.loads.parts()).map(|part| self.loads.size(part));
        sizes.sum::<usize>() == self.items.len() && self.moves == self.count_moves()
    }

    fn count_moves(&self) -> usize {
        self.items.iter().map(|item| self.homes.cost(item.origin, item.part)).sum()
    }

    /// Whether only the bounds tell parts apart: there are no loads and no homes.
    pub(crate) fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// The number of moves there would be after the item at each place went to the part beside it.
    #[inline]
    pub(crate) fn moves_after(&self, shifts: impl IntoIterator<Item = (usize, usize)>) -> usize {
        shifts.into_iter().fold(self.moves, |moves, (place, part)| self.recount(moves, place, part))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn recount(&self, moves: usize, place: usize, part: usize) -> usize {
        let Ok(item) = self.items.get(place) else { return moves };
        let Some(home) = self.homes.of(item.origin) else { return moves };
        let is_away = |part| usize::from(part != home && part != UNPLACED);
        moves + is_away(part) - is_away(item.part)
    }

    #[inline]
    pub(crate) fn can_afford(&self, shifts: impl IntoIterator<Item = (usize, usize)>) -> bool {
        !self.homes.are_binding() || self.moves_after(shifts) <= self.homes.max_moves
    }

    /// Moves an item to a part. It may come from, or go to, [`UNPLACED`].
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn shift(&mut self, place: usize, part: usize) -> Result<(), Bug> {
        let item = self.items.get(place)?;
        if item.part != UNPLACED {
            self.loads.remove(item.part, item.value)?;
        }
        if part != UNPLACED {
            self.loads.add(part, item.value)?;
        }
        if self.homes.exist() {
            self.moves = self.recount(self.moves, place, part);
        }
        self.items.set(place, Item { part, ..item })
    }

    /// Lends the items, and the loads without them, to an algorithm that keeps its own books. It may give
    /// the items other parts.
    #[inline]
    pub(crate) fn relabel<T>(
        &mut self,
        algorithm: impl FnOnce(&mut Items<'a, W>, &Loads<'a, W>) -> T,
    ) -> Result<T, Bug> {
        self.unload()?;
        let result = algorithm(&mut self.items, &self.loads);
        self.reload()?;
        Ok(result)
    }

    #[inline(never)]
    fn unload(&mut self) -> Result<(), Bug> {
        self.items.iter().try_for_each(|item| self.loads.remove(item.part, item.value))
    }

    #[inline(never)]
    fn reload(&mut self) -> Result<(), Bug> {
        self.moves = self.count_moves();
        self.items.iter().try_for_each(|item| self.loads.add(item.part, item.value))
    }
}
