//! Lower bounds on the `l` largest sums together, from the fact that items do not divide (after Haouari
//! and Gharbi). Without them, the floor of parts with a few items each is far too low to end a search.
//!
//! Deal the `k·p + l` largest values among `p` parts in any way: the `l` parts that get the most hold at
//! least `l·(k + 1)` of them. At best those are the smallest of the dealt values, and whatever else the
//! parts need for their lower bounds is the cheapest that there is. docs/theory.md has the proof.

use super::divide::divide;
use super::runs::Runs;
use super::sign::Sign;
use super::sizes::Sizes;
use crate::scalar::Wide;

/// Of more than twice this many values of `k`, only so many at each end are tried. Those in between could
/// gain less than one item in hundreds, at the cost of a cache miss for each item.
const END_ROUNDS: usize = 128;

#[derive(Clone, Copy)]
pub(crate) struct Lifting<'a, W> {
    runs: Runs<'a, W>,
    /// `Negative` works on the negated values. A lower bound on their largest sums is an upper bound on the
    /// smallest sums of the values themselves.
    sign: Sign,
    /// How many of the values are negative, after the sign is applied.
    negatives: usize,
    parts: usize,
    /// The values of `k`.
    rounds: usize,
}

impl<'a, W: Wide> Lifting<'a, W> {
    #[inline]
    pub(crate) fn new(runs: Runs<'a, W>, sign: Sign, negatives: usize, parts: usize) -> Self {
        let (whole, left) = divide(runs.len() as i64, parts);
        Self { runs, sign, negatives, parts, rounds: whole as usize + left.min(1) }
    }

    /// Some `chosen` parts hold at least this much, given the `sizes` that any so many have together.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn bound(&self, chosen: usize, sizes: Sizes) -> W {
        let n = self.runs.len();
        let rounds = self.rounds;
        let mut bound = if n == 0 { W::ZERO } else { W::MIN };
        let mut round = 0;
        while round < rounds {
            let dealt = n.min(round * self.parts + chosen);
            let held = dealt - round * (self.parts - chosen);
            let cheapest_size = self.negatives.max(held + self.negatives.min(n - dealt));
            let others = sizes.nearest(cheapest_size).saturating_sub(held);
            // Once the others use up all that was not dealt, the parts just hold the smallest values.
            let start = if others > n - dealt { n - others - held } else { dealt - held };
            bound = bound.at_least(self.sum(start, dealt) + self.sum(dealt.max(n - others), n));
            round += 1;
            if round == END_ROUNDS {
                round = round.max(rounds - END_ROUNDS);
            }
        }
        bound
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn sum(&self, start: usize, end: usize) -> W {
        let n = self.runs.len();
        match self.sign {
            Sign::Positive => self.runs.sum(start..end),
            Sign::Negative => -self.runs.sum(n - end..n - start),
        }
    }
}
