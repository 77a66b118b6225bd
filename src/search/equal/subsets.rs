//! Every subset of the unplaced items that has an allowed size and a sum in the window, one after another.
//!
//! The subsets come in dictionary order of their descending values, the greatest first. An item is picked
//! only if some choice of smaller ones could still bring the sum into the window.

use core::ops::Range;

use super::filter::Filter;
use super::moves::Moves;
use super::path::Path;
use crate::bug::Bug;
use crate::engine::{Budget, Items, Sizes, Stop, Window, levels};
use crate::scalar::Wide;

pub(super) struct Subsets<W> {
    /// The first unplaced position.
    pub(super) start: usize,
    /// The size of the present subset, and its sum with the part's load.
    pub(super) len: usize,
    pub(super) sum: W,
    pub(super) window: Window<W>,
    sizes: Sizes,
    /// The picks that every subset keeps.
    kept: usize,
    /// The first position that may be picked next, or `None` if the present subset has been returned.
    next: Option<usize>,
    first_negative: usize,
    /// A subset with this sum and enough items takes no more.
    enough: W,
}

impl<W: Wide> Subsets<W> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn new(
        path: &Path<'_, W>,
        start: usize,
        load: W,
        sizes: Sizes,
        window: Window<W>,
    ) -> Self {
        let has_negatives = start < path.len() && path.runs().tail(path.len() - 1) < W::ZERO;
        let first_negative =
            if has_negatives { path.first_at_most(start, -W::ONE) } else { path.len() };
        Self {
            start,
            len: 0,
            sum: load,
            window,
            sizes,
            kept: 0,
            next: Some(start),
            first_negative,
            enough: W::MAX,
        }
    }

    /// The rows of the path that note the present subset's picks.
    pub(super) fn rows(&self) -> Range<usize> {
        self.start..self.start + self.len
    }

    /// Leaves only the subsets that hold the largest item. The sizes must allow one item.
    pub(super) fn keep_first(&mut self, path: &mut Path<'_, W>) -> Result<(), Bug> {
        self.kept = 1;
        self.push(self.start, path)
    }

    /// Leaves only the subsets with no item before `position`.
    pub(super) fn begin_at(&mut self, position: usize) {
        self.next = Some(position);
    }

    /// Leaves only the subsets that need their last item: to reach `sum` or the least size, or as their only one.
    pub(super) fn stop_at(&mut self, sum: W, path: &Path<'_, W>) {
        // Giving away a negative item would lower another part's sum.
        if self.first_negative == path.len() {
            self.enough = sum;
        }
    }

    /// Goes on after a subset that was returned before, and whose picks are still noted.
    pub(super) fn resume(&mut self, len: usize, sum: W) {
        self.len = len;
        self.sum = sum;
        self.next = None;
    }

    /// Notes the picks of the next subset in the path. Returns `false` if there is none.
    ///
    /// Unless `moves` are counted, subsets that differ only in which of some equal values they hold are one.
    /// Small values have so many ties that few proofs would end otherwise.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn advance(
        &mut self,
        path: &mut Path<'_, W>,
        items: &Items<'_, W>,
        filter: &mut Filter<'_>,
        moves: &mut Option<Moves<'_, W>>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        loop {
            if let Some(next) = self.next.take() {
                filter.keep_up(items.column(), budget)?;
                if let Some(position) = self.find_pick(next, path, filter, moves, budget)? {
                    self.push(position, path)?;
                    continue;
                }
                if self.len >= self.sizes.fewest
                    && self.window.contains(self.sum)
                    && moves
                        .as_mut()
                        .map_or(Ok(true), |moves| moves.seek(path.len(), path, budget))?
                {
                    return Ok(true);
                }
            }
            if self.len == self.kept {
                return Ok(false);
            }
            self.len -= 1;
            let position = path.pick(self.start + self.len)?;
            let runs = path.runs();
            let value = runs.value(position);
            let mut next = position + 1;
            if let Some(moves) = moves {
                moves.unpick(position, path)?;
            } else if next < path.len() && runs.value(next) == value {
                budget.spend(1, levels(path.len() - next) / 2)?;
                next = path.first_at_most(next, value - W::ONE);
            }
            self.sum -= value;
            self.next = Some(next);
        }
    }

    #[inline]
    fn push(&mut self, position: usize, path: &mut Path<'_, W>) -> Result<(), Bug> {
        path.set_pick(self.start + self.len, position)?;
        self.len += 1;
        self.sum += path.runs().value(position);
        self.next = Some(position + 1);
        Ok(())
    }

    /// The first position from `position` on that could be the next pick.
    #[inline]
    fn find_pick(
        &self,
        mut position: usize,
        path: &Path<'_, W>,
        filter: &Filter<'_>,
        moves: &mut Option<Moves<'_, W>>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        if self.sum >= self.enough && self.len >= self.sizes.fewest.max(1) {
            return Ok(None);
        }
        // The picks that must follow this one, and that may.
        let Some(most) = self.sizes.most.checked_sub(self.len + 1) else { return Ok(None) };
        let further = Sizes { fewest: self.sizes.fewest.saturating_sub(self.len + 1), most };
        let wanted = Window {
            lowest: self.window.lowest - self.sum,
            highest: self.window.highest - self.sum,
        };
        let n = path.len();
        let runs = path.runs();
        while position + further.fewest < n {
            let place = path.place(position)?;
            let after = position + 1;
            budget.spend(1, 1 + filter.price(place))?;
            let positives = self.first_negative.saturating_sub(after);
            let greatest = runs.sum(position..after + further.nearest(positives));
            if greatest < wanted.lowest || !filter.may_reach(place, wanted) {
                break;
            }
            let least_to_follow = runs.tail(n - further.nearest(n - after - positives));
            if runs.value(position) + least_to_follow <= wanted.highest {
                let Some(moves) = moves else { return Ok(Some(position)) };
                if !moves.seek(position, path, budget)? {
                    break;
                }
                if moves.try_pick(path)? {
                    return Ok(Some(position));
                }
            } else if after < n && self.first_negative == n {
                budget.spend(1, levels(n - after) / 2)?;
                position = path.first_at_most(after, wanted.highest - least_to_follow);
                continue;
            }
            position = after;
        }
        Ok(None)
    }
}
