//! The items as the exact search sees them: first those of the filled parts, then the others, descending.
//!
//! A *position* is an index here. The part that is being filled picks among the positions from some
//! `start` on, and its `k`-th pick is noted in the row `start + k`.

use core::ops::Range;

use crate::bug::Bug;
use crate::engine::{Items, Loads, Memory, Reach, Runs, Table, Window, row};
use crate::scalar::Wide;

row! {
    /// The row of an unplaced item.
    struct Open<W> {
        /// The sum of the values from here on.
        tail: W,
        place: usize,
        pick: usize,
    }
}

/// The row of an item in a filled part is its place. That takes the room of the tail, so that the other fields
/// stay for when the part is opened again.
type Placed = usize;

pub(super) struct Path<'a, W>(Table<'a, Open<W>>);

impl<'a, W: Wide> Path<'a, W> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn new(items: &Items<'_, W>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut path = Self(memory.per_item(items.len())?);
        path.0.fill((0..items.len()).map(|place| Open { tail: W::ZERO, place, pick: 0 }));
        path.add_up(0..items.len(), items)?;
        Ok(path)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The values by position. Only the unplaced ones may be read.
    #[inline]
    pub(super) fn runs(&self) -> Runs<'_, W> {
        Runs(self.0.column())
    }

    /// The sums that any part could end with. No item may be placed yet.
    #[inline(never)]
    pub(super) fn reach(&self, loads: &Loads<'_, W>) -> Window<W> {
        let positives = self.first_at_most(0, W::ZERO);
        let reach = Reach { unplaced: self.runs(), positives, capacity: loads.capacity() };
        let mut all = Window { lowest: W::MAX, highest: W::MIN };
        for part in 0..loads.parts() {
            let Window { lowest, highest } = reach.of(loads.sum(part), loads.sizes(part));
            all.lowest = all.lowest.at_most(lowest);
            all.highest = all.highest.at_least(highest);
        }
        all
    }

    /// The place of an unplaced item.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn place(&self, position: usize) -> Result<usize, Bug> {
        Ok(self.0.get(position)?.place)
    }

    /// The place of an item in a filled part.
    pub(super) fn placed(&mut self, position: usize) -> Result<usize, Bug> {
        self.0.view::<Placed>().get(position)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn pick(&self, row: usize) -> Result<usize, Bug> {
        Ok(self.0.get(row)?.pick)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn set_pick(&mut self, row: usize, position: usize) -> Result<(), Bug> {
        self.0.update(row, |open| open.pick = position)
    }

    /// The first position from `start` on whose value is at most `limit`, or the end.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn first_at_most(&self, mut start: usize, limit: W) -> usize {
        let runs = self.runs();
        let mut len = self.len() - start;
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

    /// Moves the picks that are noted in `rows` there. The unplaced items then start after them.
    pub(super) fn close(&mut self, rows: Range<usize>, items: &Items<'_, W>) -> Result<(), Bug> {
        for row in rows.clone() {
            let place = self.place(self.pick(row)?)?;
            self.0.view::<Placed>().set(row, place)?;
        }
        // From the back, each other item moves up by the number of picks that lay behind it.
        let end = self.end_of_picks(&rows)?;
        let mut behind = 0;
        for position in (rows.start..end).rev() {
            if behind < rows.len() && position == self.pick(rows.end - 1 - behind)? {
                behind += 1;
            } else {
                let place = self.place(position)?;
                self.0.update(position + behind, |open| open.place = place)?;
            }
        }
        self.add_up(rows.end..end, items)
    }

    /// Undoes [`Self::close`].
    pub(super) fn reopen(&mut self, rows: Range<usize>, items: &Items<'_, W>) -> Result<(), Bug> {
        let end = self.end_of_picks(&rows)?;
        let mut row = rows.start;
        for position in rows.start..end {
            let is_pick = position == self.pick(row)?;
            let place =
                if is_pick { self.placed(row)? } else { self.place(position + rows.end - row)? };
            row += usize::from(is_pick);
            self.0.update(position, |open| open.place = place)?;
        }
        self.add_up(rows.start..end, items)
    }

    fn end_of_picks(&self, rows: &Range<usize>) -> Result<usize, Bug> {
        Ok(if rows.is_empty() { rows.start } else { self.pick(rows.end - 1)? + 1 })
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn add_up(&mut self, positions: Range<usize>, items: &Items<'_, W>) -> Result<(), Bug> {
        let mut tail = self.runs().tail(positions.end);
        for position in positions.rev() {
            tail += items.get(self.place(position)?)?.value;
            self.0.update(position, |open| open.tail = tail)?;
        }
        Ok(())
    }
}
