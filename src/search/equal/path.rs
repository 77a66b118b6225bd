//! The items as an exact search sees them: first those of the filled parts, then the others, descending.
//!
//! A *position* is an index here. The part that is being filled picks among the positions from some
//! `start` on, and its `k`-th pick is noted in the row `start + k`.

use crate::bug::Bug;
use crate::engine::{Items, Memory, Runs, Table, row};

row! {
    struct Slot {
        /// The sum of the values from here on. Once the row belongs to a filled part, that part's item.
        tail: i128,
        place: usize,
        pick: usize,
    }
}

pub(super) struct Path<'a>(Table<'a, Slot>);

impl<'a> Path<'a> {
    pub(super) fn new(items: &Items<'_>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut path = Self(memory.per_item(items.len())?);
        path.0.fill((0..items.len()).map(|place| Slot { tail: 0, place, pick: 0 }));
        path.add_up(0, items.len(), items)?;
        Ok(path)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The values by position. Only the unplaced ones may be read.
    #[inline]
    pub(super) fn runs(&self) -> Runs<'_> {
        Runs::new(self.0.column())
    }

    /// The place of an unplaced item.
    #[inline]
    pub(super) fn place(&self, position: usize) -> Result<usize, Bug> {
        Ok(self.0.get(position)?.place)
    }

    /// The place of an item in a filled part.
    pub(super) fn placed(&self, position: usize) -> Result<usize, Bug> {
        Ok(self.0.get(position)?.tail as usize)
    }

    #[inline]
    pub(super) fn pick(&self, row: usize) -> Result<usize, Bug> {
        Ok(self.0.get(row)?.pick)
    }

    #[inline]
    pub(super) fn set_pick(&mut self, row: usize, position: usize) -> Result<(), Bug> {
        self.0.update(row, |slot| slot.pick = position)
    }

    /// The first position from `start` on whose value is at most `limit`, or the end.
    #[inline]
    pub(super) fn first_at_most(&self, mut start: usize, limit: i128) -> usize {
        let (runs, mut len) = (self.runs(), self.len() - start);
        while len > 0 {
            let half = len / 2;
            (start, len) = if runs.value(start + half) > limit {
                (start + half + 1, len - half - 1)
            } else {
                (start, half)
            };
        }
        start
    }

    /// Moves the `count` picks to the front of the unplaced items, which then start after them.
    pub(super) fn close(
        &mut self,
        start: usize,
        count: usize,
        items: &Items<'_>,
    ) -> Result<(), Bug> {
        for row in start..start + count {
            let place = self.place(self.pick(row)?)?;
            self.0.update(row, |slot| slot.tail = place as i128)?;
        }
        let (end, mut behind) = (self.end_of_picks(start, count)?, 0);
        for position in (start..end).rev() {
            if behind < count && position == self.pick(start + count - 1 - behind)? {
                behind += 1;
            } else {
                let place = self.place(position)?;
                self.0.update(position + behind, |slot| slot.place = place)?;
            }
        }
        self.add_up(start + count, end, items)
    }

    /// Undoes [`Self::close`].
    pub(super) fn reopen(
        &mut self,
        start: usize,
        count: usize,
        items: &Items<'_>,
    ) -> Result<(), Bug> {
        let (end, mut row) = (self.end_of_picks(start, count)?, start);
        for position in start..end {
            let is_pick = position == self.pick(row)?;
            let place = if is_pick {
                self.placed(row)?
            } else {
                self.place(position + start + count - row)?
            };
            row += usize::from(is_pick);
            self.0.update(position, |slot| slot.place = place)?;
        }
        self.add_up(start, end, items)
    }

    fn end_of_picks(&self, start: usize, count: usize) -> Result<usize, Bug> {
        Ok(if count == 0 { start } else { self.pick(start + count - 1)? + 1 })
    }

    fn add_up(&mut self, start: usize, end: usize, items: &Items<'_>) -> Result<(), Bug> {
        let mut tail = self.runs().from(end);
        for position in (start..end).rev() {
            tail += items.get(self.place(position)?)?.value;
            self.0.update(position, |slot| slot.tail = tail)?;
        }
        Ok(())
    }
}
