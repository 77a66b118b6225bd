//! Lowering the largest sum where no single re-split can, by a tabu search that may go sideways or uphill.
//! Parts of two to five items need it, where the way to a better partition leads through three parts or more.
//!
//! Set a cap just below the largest sum, and count only the *excess* over it. A part with excess is
//! re-split with the partner that leaves the least, even if that is more than before. Both are then *tabu*
//! as partners for a few turns, so that the step is not undone. Between such steps, random pairs take any
//! other split that adds no excess. That moves the free room about until it lies where it is needed.
//!
//! With all sums negated, the same walk raises the smallest sum.

use super::exchanges::exchange_until_stable;
use super::pairs::{PairSearch, ring};
use super::resplit::Aim;
use crate::engine::{Loads, Sign, Stop};
use crate::scalar::Wide;

/// The partners that one step tries at most. More would rarely find a better one.
const PARTNERS: usize = 64;

/// A part is tabu for the shortest time plus a random share of the range, which breaks cycles.
const SHORTEST_TABU: usize = 2;
const TABU_RANGE: usize = 2;

impl<W: Wide> PairSearch<'_, '_, W> {
    /// Brings the extreme sum on one side nearer the others, or returns `false` if it is at the floor's. If
    /// the budget runs out, the partition is feasible, but may be worse than it was.
    #[inline]
    pub(crate) fn pull_in(&mut self, side: Sign) -> Result<bool, Stop> {
        let extreme = self.loads().extremes().end(side);
        if extreme <= self.floor.extremes().end(side) {
            return Ok(false);
        }
        self.walk(&Cap { side, limit: extreme - W::ONE })?;
        // The walk cares for one extreme only, and would leave the other parts far apart.
        let Self { rings, floor, memory, budget, .. } = self;
        budget.spend(rings.partition().items().len(), 2)?;
        rings.change(|partition| exchange_until_stable(partition, floor, memory, budget))??;
        Ok(true)
    }

    /// Goes on until no part has excess. A part's mark has the turn at which it stops being tabu.
    #[inline(never)]
    fn walk(&mut self, cap: &Cap<W>) -> Result<(), Stop> {
        let parts = self.marks.len();
        let partners = parts.min(PARTNERS);
        self.clear_marks();
        loop {
            self.turn = self.turn.wrapping_add(1);
            self.budget.spend(1 + parts / 4, 1)?;
            let mut all = ring(self.random.below(parts), parts);
            let Some(over) = all.find(|&part| cap.over(self.loads(), part) > W::ZERO) else {
                return Ok(());
            };

            // The best partner so far, and how much its split adds to the measure of excess.
            let mut partner = None;
            let mut least_rise = W::MAX;
            for other in ring(self.random.below(parts), parts).take(partners) {
                let level = cap.no_more_excess(self.loads(), over, other);
                let aim = Aim { widest: level.widest.saturating_add(least_rise - W::ONE), ..level };
                if other != over
                    && self.marks.get(other)?.turn <= self.turn
                    && aim.widest >= aim.enough
                    && let Some(gap) = self.find_split(over, other, &aim)?
                {
                    partner = Some(other);
                    least_rise = gap.at_least(level.enough) - level.widest;
                    if least_rise < W::ZERO {
                        break;
                    }
                }
            }
            if let Some(partner) = partner {
                let tabu = SHORTEST_TABU + self.random.below(TABU_RANGE);
                self.mark(over, partner, tabu)?;
                if least_rise < W::ZERO {
                    self.apply_split()?;
                    continue;
                }
                // Other partners were tried since, so this one's split must be found again.
                let aim = Aim { widest: W::MAX, ..cap.no_more_excess(self.loads(), over, partner) };
                self.resplit(over, partner, &aim)?;
            }

            for _ in 0..partners / 2 {
                let (first, second) = (self.random.below(parts), self.random.below(parts));
                if first != second {
                    self.resplit(first, second, &cap.no_more_excess(self.loads(), first, second))?;
                }
            }
        }
    }
}

struct Cap<W> {
    side: Sign,
    limit: W,
}

impl<W: Wide> Cap<W> {
    /// The splits of two parts that add no excess. One with the least possible excess is enough.
    ///
    /// Their total is fixed. Up to some gap both are on the same side of the cap, and the excess is the
    /// same. Beyond it the excess grows with the gap. So the greater of the two gaps measures the excess.
    #[cfg_attr(target_os = "none", inline(never))]
    fn no_more_excess(&self, loads: &Loads<'_, W>, first: usize, second: usize) -> Aim<W> {
        let (a, b) = (self.over(loads, first), self.over(loads, second));
        let enough = a.saturating_add(b).at_least(-W::MAX).abs();
        Aim { widest: (a - b).abs().at_least(enough), enough }
    }

    /// How far a part is over the cap. It is negative for a part below.
    #[cfg_attr(target_os = "none", inline(never))]
    fn over(&self, loads: &Loads<'_, W>, part: usize) -> W {
        self.side.times(loads.sum(part)) - self.limit
    }
}
