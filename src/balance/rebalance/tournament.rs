//! The part with the highest score, kept up to date in O(log p) time as scores change. With thousands of parts,
//! a scan for each move would take most of the time.

use crate::bug::Bug;
use crate::engine::{Memory, Table, row};
use crate::scalar::Wide;

row! {
    /// Row `i` holds part `i`'s score, and the winner of match `i`.
    struct Entry<W> {
        score: W,
        winner: usize,
    }
}

/// Match `i` is between the winners of matches `2i` and `2i + 1`. From `p` on, those are the parts themselves.
pub(super) struct Tournament<'a, W>(Table<'a, Entry<W>>);

impl<'a, W: Wide> Tournament<'a, W> {
    pub(super) fn new(
        scores: impl Iterator<Item = W>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        let mut tournament = Self(memory.per_part()?);
        tournament.0.fill(scores.map(|score| Entry { score, winner: 0 }));
        (1..tournament.0.len()).rev().try_for_each(|game| tournament.play(game))?;
        Ok(tournament)
    }

    /// The part with the highest score, unless that is `W::MIN`.
    pub(super) fn champion(&self) -> Result<Option<usize>, Bug> {
        Ok(Some(self.winner(1)?).filter(|&part| self.0.column().get(part) > W::MIN))
    }

    pub(super) fn set(&mut self, part: usize, score: W) -> Result<(), Bug> {
        self.0.update(part, |entry| entry.score = score)?;
        let mut game = self.0.len() + part;
        while game > 1 {
            game /= 2;
            self.play(game)?;
        }
        Ok(())
    }

    fn winner(&self, game: usize) -> Result<usize, Bug> {
        game.checked_sub(self.0.len()).map_or_else(|| Ok(self.0.get(game)?.winner), Ok)
    }

    fn play(&mut self, game: usize) -> Result<(), Bug> {
        let a = self.winner(2 * game)?;
        let b = self.winner(2 * game + 1)?;
        let scores = self.0.column();
        let winner = if scores.get(a) >= scores.get(b) { a } else { b };
        self.0.update(game, |entry| entry.winner = winner)
    }
}
