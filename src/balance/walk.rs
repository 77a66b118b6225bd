//! Lowering the largest sum where no single re-split can, by a walk that may go sideways or uphill.
//!
//! Set a cap just below the largest sum, and count only the *excess* over it. A part with excess is
//! re-split with the partner that leaves the least, even if that is more than before, and both then rest
//! for a few turns so that the step is not undone. Between such steps, random pairs take any other split
//! that adds no excess. That moves the free room about until it lies where it is needed.
//!
//! With all sums negated, the same walk raises the smallest sum.

use super::descent::ring;
use super::exchanges::exchange_until_stable;
use super::groups::Groups;
use super::resplit::{Aim, Split, Splitter};
use crate::bug::Bug;
use crate::engine::{Budget, Floor, Loads, Memory, Sign, Stop, Table, row};

/// The partners that one step tries at most. More would rarely find a better one.
const PARTNERS: usize = 64;

/// A part rests for the shortest time plus a random share of the range, which breaks cycles.
const SHORTEST_REST: usize = 2;
const REST_RANGE: usize = 4;

row! {
    struct Rest {
        until: i128,
    }
}

/// Brings the extreme sum on one side nearer the others, or returns `false` if it is at the floor's. If
/// the budget runs out, the partition is feasible, but may be worse than it was.
pub(crate) fn pull_in(
    groups: &mut Groups<'_, '_>,
    splitter: &mut Splitter,
    side: Sign,
    floor: &Floor<'_>,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    if side.extreme(groups.partition().loads().extremes()) <= side.extreme(floor.extremes()) {
        return Ok(false);
    }
    walk(groups, splitter, side, memory.lend(), budget)?;
    // The walk cares for one extreme only, and would leave the other parts far apart.
    budget.spend(groups.partition().items().len(), 2)?;
    groups.change(|partition| exchange_until_stable(partition, floor, memory, budget))??;
    Ok(true)
}

fn walk(
    groups: &mut Groups<'_, '_>,
    splitter: &mut Splitter,
    side: Sign,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let loads = groups.partition().loads();
    let (parts, cap) = (loads.parts(), Cap { side, limit: side.extreme(loads.extremes()) - 1 });
    let partners = parts.min(PARTNERS);
    let mut rests: Table<'_, Rest> = memory.per_part()?;
    rests.fill(core::iter::repeat(Rest { until: 0 }));
    let mut turn = 0u64;
    loop {
        turn += 1;
        budget.spend(1 + parts / 4, 1)?;
        let is_over =
            |&part: &usize| cap.over(groups.partition().loads(), part).is_ok_and(|over| over > 0);
        let Some(over) = ring(splitter.random.below(parts), parts).find(is_over) else {
            return Ok(());
        };

        // The best split so far, and how much it adds to the measure of excess.
        let (mut best, mut least_rise) = (None::<Split>, i128::MAX);
        for other in ring(splitter.random.below(parts), parts).take(partners) {
            if other == over || rests.get(other)?.until as u64 > turn {
                continue;
            }
            let (now, least) = cap.excess(groups.partition().loads(), [over, other])?;
            let aim = Aim { widest: now.saturating_add(least_rise - 1), enough: least };
            if aim.widest >= least
                && let Some(split) = splitter.find(groups, [over, other], aim, budget)?
            {
                (best, least_rise) = (Some(split), split.gap.max(least) - now);
                if least_rise < 0 {
                    break;
                }
            }
        }
        if let Some(split) = best {
            split.apply(groups)?;
            let until = (turn + (SHORTEST_REST + splitter.random.below(REST_RANGE)) as u64).into();
            split.parts().into_iter().try_for_each(|part| rests.set(part, Rest { until }))?;
        }

        for _ in 0..if least_rise < 0 { 0 } else { partners / 2 } {
            let pair = [splitter.random.below(parts), splitter.random.below(parts)];
            let (now, least) = cap.excess(groups.partition().loads(), pair)?;
            if pair[0] != pair[1]
                && let Some(split) =
                    splitter.find(groups, pair, Aim { widest: now, enough: least }, budget)?
            {
                split.apply(groups)?;
            }
        }
    }
}

struct Cap {
    side: Sign,
    limit: i128,
}

impl Cap {
    /// A measure of two parts' excess as it is, and the least that any split of them could have.
    ///
    /// Their total is fixed. Up to some gap both are on the same side of the cap, and the excess is the
    /// same. Beyond it the excess grows with the gap. So the measure is the greater of the two gaps.
    #[cfg_attr(target_os = "none", inline(never))]
    fn excess(&self, loads: &Loads<'_>, [a, b]: [usize; 2]) -> Result<(i128, i128), Bug> {
        let (a, b) = (self.over(loads, a)?, self.over(loads, b)?);
        let least = a.checked_add(b).and_then(i128::checked_abs).unwrap_or(i128::MAX);
        Ok(((a - b).abs().max(least), least))
    }

    /// How far a part is over the cap. It is negative for a part below.
    #[cfg_attr(target_os = "none", inline(never))]
    fn over(&self, loads: &Loads<'_>, part: usize) -> Result<i128, Bug> {
        Ok(self.side.times(loads.get(part)?.sum) - self.limit)
    }
}
