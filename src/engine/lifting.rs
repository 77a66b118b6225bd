//! Lower bounds on the `l` largest sums together, from the fact that items do not divide.
//!
//! Deal the `k·p + l` largest values among `p` parts in any way: the `l` parts that get the most hold at
//! least `l·(k + 1)` of them. At best those are the smallest of the dealt values, and whatever else the
//! parts need for their lower bounds is the cheapest that there is. docs/theory.md has the proof.

use super::runs::Runs;
use crate::scalar::clamp;

/// Descending values, or their negations in descending order. A lower bound on the largest sums of the
/// negations is an upper bound on the smallest sums of the values.
#[derive(Clone, Copy)]
pub(crate) struct Lifting<'a> {
    pub(crate) runs: Runs<'a>,
    pub(crate) is_negated: bool,
    /// How many of the values, as they are seen, are negative.
    pub(crate) negatives: usize,
    pub(crate) parts: usize,
}

impl Lifting<'_> {
    /// Some `chosen` parts hold at least this much, given that any so many hold from `fewest` to `most`
    /// items together. Each of `rounds` is a `k` to try.
    #[inline]
    pub(crate) fn bound(
        &self,
        chosen: usize,
        (fewest, most): (usize, usize),
        rounds: impl Iterator<Item = usize>,
    ) -> i128 {
        let n = self.runs.len();
        rounds.fold(i128::MIN, |bound, round| {
            let dealt = n.min(round * self.parts + chosen);
            let held = dealt - round * (self.parts - chosen);
            let cheapest_count = self.negatives.max(held + self.negatives.min(n - dealt));
            let others = clamp(cheapest_count, fewest, most).saturating_sub(held);
            // Once the others use up all that was not dealt, the parts just hold the smallest values.
            let start = if others > n - dealt { n - others - held } else { dealt - held };
            bound.max(self.sum(start, dealt) + self.sum(dealt.max(n - others), n))
        })
    }

    /// The rounds of a deal of all the values.
    pub(crate) fn rounds(&self) -> usize {
        self.runs.len().div_ceil(self.parts.max(1))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn sum(&self, start: usize, end: usize) -> i128 {
        let n = self.runs.len();
        if self.is_negated { -self.runs.sum(n - end..n - start) } else { self.runs.sum(start..end) }
    }
}
