//! Every set of unplaced items that has an allowed size and a sum in the window, one after another.
//!
//! The sets come in dictionary order of their descending values, the greatest first. An item is picked
//! only if some choice of smaller ones could still bring the sum into the window.

use super::filter::Filter;
use super::moves::Moves;
use super::path::Path;
use super::window::Window;
use crate::bug::Bug;
use crate::engine::{Budget, Items, Stop, levels};
use crate::scalar::clamp;

#[derive(Clone, Copy)]
pub(super) struct Subsets {
    /// The first unplaced position.
    pub(super) start: usize,
    /// The size of the present set, and its sum with the part's load.
    pub(super) len: usize,
    pub(super) sum: i128,
    pub(super) window: Window,
    fewest: usize,
    most: usize,
    /// The picks that every set keeps.
    kept: usize,
    /// The first position that may be picked next, or `None` if the present set has been returned.
    next: Option<usize>,
    first_negative: usize,
    /// Whether sets that differ only in which of some equal values they hold count as one.
    skips_ties: bool,
}

impl Subsets {
    pub(super) fn new(
        path: &Path<'_>,
        start: usize,
        load: i128,
        (fewest, most): (usize, usize),
        window: Window,
        skips_ties: bool,
    ) -> Self {
        let has_negatives = start < path.len() && path.runs().value(path.len() - 1) < 0;
        let first_negative = if has_negatives { path.first_at_most(start, -1) } else { path.len() };
        Self {
            start,
            len: 0,
            sum: load,
            window,
            fewest,
            most,
            kept: 0,
            next: Some(start),
            first_negative,
            skips_ties,
        }
    }

    /// Leaves only the sets that hold the largest item. The sizes must allow one item.
    pub(super) fn keep_first(&mut self, path: &mut Path<'_>) -> Result<(), Bug> {
        self.kept = 1;
        self.push(self.start, path)
    }

    /// Leaves only the sets with no item before `position`.
    pub(super) fn begin_at(&mut self, position: usize) {
        self.next = Some(position);
    }

    /// Goes on after a set that was returned before, and whose picks are still noted.
    pub(super) fn resume(&mut self, len: usize, sum: i128) {
        (self.len, self.sum, self.next) = (len, sum, None);
    }

    /// Notes the picks of the next set in the path. Returns `false` if there is none.
    #[inline]
    pub(super) fn advance(
        &mut self,
        path: &mut Path<'_>,
        (filter, items): (&mut Filter<'_>, &Items<'_>),
        moves: &mut Option<Moves<'_>>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        loop {
            if let Some(next) = self.next.take() {
                filter.keep_up(items, budget)?;
                if let Some(position) = self.find_pick(next, path, filter, moves, budget)? {
                    self.push(position, path)?;
                    continue;
                }
                if self.len >= self.fewest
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
            let (position, runs) = (path.pick(self.start + self.len)?, path.runs());
            let (value, mut next) = (runs.value(position), position + 1);
            if self.skips_ties && next < path.len() && runs.value(next) == value {
                budget.spend(1, levels(path.len() - next) / 2)?;
                next = path.first_at_most(next, value - 1);
            }
            if let Some(moves) = moves {
                moves.unpick(position, path)?;
            }
            (self.sum, self.next) = (self.sum - value, Some(next));
        }
    }

    #[inline]
    fn push(&mut self, position: usize, path: &mut Path<'_>) -> Result<(), Bug> {
        path.set_pick(self.start + self.len, position)?;
        (self.len, self.sum, self.next) =
            (self.len + 1, self.sum + path.runs().value(position), Some(position + 1));
        Ok(())
    }

    /// The first position from `position` on that could be the next pick.
    #[inline]
    fn find_pick(
        &self,
        mut position: usize,
        path: &Path<'_>,
        filter: &Filter<'_>,
        moves: &mut Option<Moves<'_>>,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Stop> {
        // The picks that must follow this one, and that may.
        let need = self.fewest.saturating_sub(self.len + 1);
        let Some(room) = self.most.checked_sub(self.len + 1) else { return Ok(None) };
        let (low, high) = (self.window.lowest - self.sum, self.window.highest - self.sum);
        let (n, runs) = (path.len(), path.runs());
        while position + need < n {
            let (place, after) = (path.place(position)?, position + 1);
            budget.spend(1, 1 + filter.price(place))?;
            let greatest = runs.sum(
                position..after + clamp(self.first_negative.saturating_sub(after), need, room),
            );
            if greatest < low || !filter.may_reach(place, low, high) {
                break;
            }
            let least_to_follow =
                runs.from(n - clamp(n - self.first_negative.max(after), need, room));
            if runs.value(position) + least_to_follow <= high {
                let Some(moves) = moves else { return Ok(Some(position)) };
                if !moves.seek(position, path, budget)? {
                    break;
                }
                if moves.try_pick(path)? {
                    return Ok(Some(position));
                }
            } else if after < self.first_negative && self.first_negative == n {
                budget.spend(1, levels(n - after) / 2)?;
                position = path.first_at_most(after, high - least_to_follow);
                continue;
            }
            position = after;
        }
        Ok(None)
    }
}
