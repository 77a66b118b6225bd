//! Each part's free groups, as a doubly linked list.

use core::iter::successors;

use super::model::{Model, NONE};
use crate::bug::Bug;
use crate::engine::{Memory, Table, row};
use crate::scalar::Wide;

row! {
    struct Neighbours {
        previous: usize,
        next: usize,
    }
}

pub(super) struct Members<'a> {
    /// A row for each group, and then one for each part. That row closes the part's list to a ring.
    rows: Table<'a, Neighbours>,
    items: usize,
}

impl<'a> Members<'a> {
    /// Every list is empty.
    pub(super) fn new<W: Wide>(model: &Model<'_, W>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let items = model.groups.items();
        let mut rows = memory.per_item(items + model.parts.len())?;
        rows.fill((0..).map(|row| Neighbours { previous: row, next: row }));
        Ok(Self { rows, items })
    }

    /// The group after this row, unless its list ends there.
    #[cfg_attr(target_os = "none", inline(never))]
    fn after(&self, row: usize) -> Option<usize> {
        Some(self.rows.find(row)?.next).filter(|&next| next < self.items)
    }

    pub(super) fn first(&self, part: usize) -> Option<usize> {
        self.after(self.items + part)
    }

    /// The part's last group, or `NONE`.
    pub(super) fn last(&self, part: usize) -> usize {
        let last = self.rows.find(self.items + part).map(|ends| ends.previous);
        last.filter(|&last| last < self.items).unwrap_or(NONE)
    }

    pub(super) fn of(&self, part: usize) -> impl Iterator<Item = usize> {
        successors(self.first(part), |&group| self.after(group))
    }

    /// Moves a part's first group to the back, and returns it. `end` is the last group that is to have a turn, and
    /// becomes `NONE` once it has had it.
    pub(super) fn next_until(
        &mut self,
        part: usize,
        end: &mut usize,
    ) -> Result<Option<usize>, Bug> {
        let Some(group) = self.first(part).filter(|_| *end != NONE) else { return Ok(None) };
        if group == *end {
            *end = NONE;
        }
        self.put(group, part, false).map(|()| Some(group))
    }

    /// Takes a group out of its list, if it is in one.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn remove(&mut self, group: usize) -> Result<(), Bug> {
        let Neighbours { previous, next } = self.rows.get(group)?;
        self.link(previous, next)?;
        self.link(group, group)
    }

    /// Moves a group to the front or to the back of a part's list.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn put(&mut self, group: usize, part: usize, is_in_front: bool) -> Result<(), Bug> {
        self.remove(group)?;
        let ends = self.items + part;
        let previous = if is_in_front { ends } else { self.rows.get(ends)?.previous };
        self.link(group, self.rows.get(previous)?.next)?;
        self.link(previous, group)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn link(&mut self, previous: usize, next: usize) -> Result<(), Bug> {
        self.rows.update(previous, |row| row.next = next)?;
        self.rows.update(next, |row| row.previous = previous)
    }
}
