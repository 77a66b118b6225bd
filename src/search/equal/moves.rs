//! Counting, while a part is being filled, the moves that have become certain.
//!
//! An item counts as soon as its home passes it over, or another part picks it first.

use super::forecast::Forecast;
use super::path::Path;
use crate::bug::Bug;
use crate::engine::{Budget, Homes, Items, Stop};
use crate::scalar::Wide;

#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub(super) moves: usize,
    /// The part has picked or passed over every item before this position.
    pub(super) position: usize,
}

pub(super) struct Moves<'a, W> {
    pub(super) tally: &'a mut Tally,
    pub(super) part: usize,
    pub(super) homes: Homes<'a>,
    pub(super) items: &'a Items<'a, W>,
    pub(super) forecast: &'a Forecast<'a, W>,
}

impl<W: Wide> Moves<'_, W> {
    /// Passes over the items up to `position`, or goes back to it. Returns whether that is within the limit.
    pub(super) fn seek(
        &mut self,
        position: usize,
        path: &Path<'_, W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let from = core::mem::replace(&mut self.tally.position, position);
        budget.spend(from.abs_diff(position).div_ceil(2), 1)?;
        let mut own = 0;
        for between in from.min(position)..from.max(position) {
            own += usize::from(self.home(between, path)? == Some(self.part));
        }
        self.tally.moves =
            if position > from { self.tally.moves + own } else { self.tally.moves - own };
        Ok(self.tally.moves <= self.homes.max_moves)
    }

    /// Picks the next item, if that is within the limit.
    pub(super) fn try_pick(&mut self, path: &Path<'_, W>) -> Result<bool, Bug> {
        let moves = self.tally.moves + usize::from(self.is_new_move(self.tally.position, path)?);
        let is_allowed = moves <= self.homes.max_moves;
        if is_allowed {
            *self.tally = Tally { moves, position: self.tally.position + 1 };
        }
        Ok(is_allowed)
    }

    /// Passes over an item that was picked.
    pub(super) fn unpick(&mut self, position: usize, path: &Path<'_, W>) -> Result<(), Bug> {
        self.tally.moves += usize::from(self.home(position, path)? == Some(self.part));
        self.tally.moves -= usize::from(self.is_new_move(position, path)?);
        Ok(())
    }

    fn is_new_move(&self, position: usize, path: &Path<'_, W>) -> Result<bool, Bug> {
        let Some(home) = self.home(position, path)? else { return Ok(false) };
        Ok(home != self.part && !self.forecast.is_filled(home)?)
    }

    fn home(&self, position: usize, path: &Path<'_, W>) -> Result<Option<usize>, Bug> {
        Ok(self.homes.of(self.items.get(path.place(position)?)?.origin))
    }
}
