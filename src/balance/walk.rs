//! Lowering the largest sum where no single re-split can, by a tabu search that may go sideways or uphill.
//!
//! Set a cap just below the largest sum, and count only the *excess* over it. A part with excess is
//! re-split with the partner that leaves the least, even if that is more than before. Both are then *tabu*
//! as partners for a few turns, so that the step is not undone. Between such steps, random pairs take any
//! other split that adds no excess. That moves the free room about until it lies where it is needed.
//!
//! With all sums negated, the same walk raises the smallest sum.

use super::descent::ring;
use super::exchanges::exchange_until_stable;
use super::groups::Groups;
use super::random::Random;
use super::resplit::{Aim, Split, resplit};
use crate::engine::{Budget, Floor, Loads, Memory, Sign, Stop, Table, row};
use crate::scalar::Wide;

/// The partners that one step tries at most. More would rarely find a better one.
const PARTNERS: usize = 64;

/// A part is tabu for the shortest time plus a random share of the range, which breaks cycles.
const SHORTEST_TABU: usize = 2;
const TABU_RANGE: usize = 4;

row! {
    struct Tabu {
        until_turn: u64,
    }
}

/// Brings the extreme sum on one side nearer the others, or returns `false` if it is at the floor's. If
/// the budget runs out, the partition is feasible, but may be worse than it was.
#[inline]
pub(crate) fn pull_in<W: Wide>(
    groups: &mut Groups<'_, '_, W>,
    side: Sign,
    floor: &Floor<'_, W>,
    random: &mut Random,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let extreme = groups.partition().loads().extremes().end(side);
    if extreme <= floor.extremes().end(side) {
        return Ok(false);
    }
    walk(groups, &Cap { side, limit: extreme - W::ONE }, random, memory.lend(), budget)?;
    // The walk cares for one extreme only, and would leave the other parts far apart.
    budget.spend(groups.partition().items().len(), 2)?;
    groups.change(|partition| exchange_until_stable(partition, floor, memory, budget))??;
    Ok(true)
}

#[inline(never)]
fn walk<W: Wide>(
    groups: &mut Groups<'_, '_, W>,
    cap: &Cap<W>,
    random: &mut Random,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let parts = groups.partition().loads().parts();
    let partners = parts.min(PARTNERS);
    let mut tabus: Table<'_, Tabu> = memory.per_part()?;
    tabus.fill(core::iter::repeat(Tabu { until_turn: 0 }));
    let mut turn = 0;
    loop {
        turn += 1;
        budget.spend(1 + parts / 4, 1)?;
        let is_over = |&part: &usize| cap.over(groups.partition().loads(), part) > W::ZERO;
        let Some(over) = ring(random.below(parts), parts).find(is_over) else { return Ok(()) };

        // The best split so far, and how much it adds to the measure of excess.
        let (mut best, mut least_rise) = (None::<Split<W>>, W::MAX);
        for other in ring(random.below(parts), parts).take(partners) {
            if other == over || tabus.get(other)?.until_turn > turn {
                continue;
            }
            let level = cap.no_more_excess(groups.partition().loads(), [over, other]);
            let aim = Aim { widest: level.widest.saturating_add(least_rise - W::ONE), ..level };
            if aim.widest >= aim.enough
                && let Some(split) = resplit(groups, [over, other], aim, random, budget)?
            {
                least_rise = split.gap.max(level.enough) - level.widest;
                best = Some(split);
                if least_rise < W::ZERO {
                    break;
                }
            }
        }
        if let Some(split) = &best {
            split.apply(groups)?;
            let until_turn = turn + (SHORTEST_TABU + random.below(TABU_RANGE)) as u64;
            split.parts.into_iter().try_for_each(|part| tabus.set(part, Tabu { until_turn }))?;
        }

        for _ in 0..if least_rise < W::ZERO { 0 } else { partners / 2 } {
            let pair = [random.below(parts), random.below(parts)];
            let aim = cap.no_more_excess(groups.partition().loads(), pair);
            if pair[0] != pair[1]
                && let Some(split) = resplit(groups, pair, aim, random, budget)?
            {
                split.apply(groups)?;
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
    fn no_more_excess(&self, loads: &Loads<'_, W>, [a, b]: [usize; 2]) -> Aim<W> {
        let (a, b) = (self.over(loads, a), self.over(loads, b));
        let enough = a.saturating_add(b).max(-W::MAX).abs();
        Aim { widest: (a - b).abs().max(enough), enough }
    }

    /// How far a part is over the cap. It is negative for a part below.
    #[cfg_attr(target_os = "none", inline(never))]
    fn over(&self, loads: &Loads<'_, W>, part: usize) -> W {
        self.side.times(loads.sum(part)) - self.limit
    }
}
