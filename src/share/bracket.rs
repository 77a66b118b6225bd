//! A safeguard for Newton's method: the range that the level must lie in.
//!
//! Newton's method usually needs a handful of passes over the parts, where bisection needs one for each
//! bit of the level. Bounds of many magnitudes can slow it to one part a try, and those need the
//! safeguard.

use crate::scalar::{Integer, Real};

/// Guesses that are trusted. After them every second level halves the range, so that a range of
/// `2^bits` levels is spent after `FREE_GUESSES + 2·bits + 1` more tries.
const FREE_GUESSES: u32 = 16;

/// Whether the guess for this try may be used, or the range must be halved.
#[inline]
pub(super) fn is_guess_trusted(tries: u32) -> bool {
    tries <= FREE_GUESSES || tries % 2 == 1
}

/// The levels that have not been ruled out, both ends included.
pub(super) struct Bracket<K> {
    low: K,
    high: K,
    tries: u32,
}

impl<K: Integer> Bracket<K> {
    #[inline]
    pub(super) fn new(low: K, high: K) -> Self {
        Self { low, high, tries: 0 }
    }

    /// Rules out `level` and all beyond it. Returns `None` if that leaves nothing.
    #[inline]
    pub(super) fn rule_out(&mut self, level: K, was_too_low: bool) -> Option<()> {
        if was_too_low {
            self.low = (level < self.high).then(|| level + K::one())?;
        } else {
            self.high = (level > self.low).then(|| level - K::one())?;
        }
        Some(())
    }

    #[inline]
    fn contains(&self, level: K) -> bool {
        self.low <= level && level <= self.high
    }

    /// The level to try next: the guess, unless it is out of range or guesses have had their turn.
    #[inline]
    pub(super) fn choose(&mut self, guess: Option<K>) -> K {
        self.tries += 1;
        let is_trusted = is_guess_trusted(self.tries);
        guess
            .filter(|&guess| is_trusted && self.contains(guess))
            .unwrap_or_else(|| self.low + K::from_word(self.high.above(self.low) >> 1))
    }
}

impl Bracket<i64> {
    /// [`Self::choose`] for a bracket of float ranks.
    #[inline]
    pub(super) fn choose_float<F: Real>(&mut self, mut guess: F) -> F {
        if !self.contains(guess.rank()) {
            // Halfway in value is a better guess than halfway in rank, which may be minute.
            let two = F::one() + F::one();
            guess = F::from_rank(self.low) / two + F::from_rank(self.high) / two;
        }
        F::from_rank(self.choose(Some(guess.rank())))
    }
}

#[cfg(test)]
mod tests {
    use super::Bracket;

    /// The documented limit on levels, against guesses that rule out as little as they can.
    #[test]
    fn the_worst_guesses_end_within_the_limit() {
        for target in [i64::MIN, -5, 1 << 40, i64::MAX] {
            let mut bracket = Bracket::new(i64::MIN, i64::MAX);
            let mut level = 0;
            let mut levels = 1;
            while level != target {
                assert_eq!(bracket.rule_out(level, level < target), Some(()));
                level = bracket.choose(Some(if level < target { level + 1 } else { level - 1 }));
                levels += 1;
                assert!(levels <= 18 + 2 * 64);
            }
        }
    }
}
