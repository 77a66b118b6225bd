//! The player with the highest score, kept up to date in logarithmic time as scores change. With thousands of
//! players, a scan for each move would take most of the time.

use super::scratch::{Table, row};
use crate::bug::Bug;
use crate::scalar::Wide;

row! {
    /// Row `i` holds player `i`'s score, and the winner of match `i`.
    pub(crate) struct Entry<W> {
        score: W,
        winner: usize,
    }
}

/// Match `i` is between the winners of matches `2i` and `2i + 1`. From the number of players on, those are the
/// players themselves. A player whose score is `W::MIN` is out.
pub(crate) struct Tournament<'a, W>(Table<'a, Entry<W>>);

impl<'a, W: Wide> Tournament<'a, W> {
    /// One player for each row.
    pub(crate) fn new(
        mut table: Table<'a, Entry<W>>,
        score: &dyn Fn(usize) -> W,
    ) -> Result<Self, Bug> {
        table.fill((0..).map(|player| Entry { score: score(player), winner: 0 }));
        let mut tournament = Self(table);
        (1..tournament.0.len()).rev().try_for_each(|game| tournament.play(game))?;
        Ok(tournament)
    }

    /// The player with the highest score, unless all are out.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn champion(&self) -> Option<usize> {
        Some(self.winner(1)).filter(|&player| self.score(player) > W::MIN)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn score(&self, player: usize) -> W {
        self.0.find(player).map_or(W::MIN, |entry| entry.score)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn set(&mut self, player: usize, score: W) -> Result<(), Bug> {
        self.0.update(player, |entry| entry.score = score)?;
        let mut game = self.0.len() + player;
        while game > 1 {
            game /= 2;
            self.play(game)?;
        }
        Ok(())
    }

    fn winner(&self, game: usize) -> usize {
        self.0.find(game).map_or(game.wrapping_sub(self.0.len()), |entry| entry.winner)
    }

    fn play(&mut self, game: usize) -> Result<(), Bug> {
        let [first, second] = [2 * game, 2 * game + 1].map(|game| self.winner(game));
        let winner = if self.score(first) >= self.score(second) { first } else { second };
        self.0.update(game, |entry| entry.winner = winner)
    }
}
