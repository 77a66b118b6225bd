//! Evens out the incumbent by trades that break no rule, and make its ratio no worse.

use super::fairness::{Fairness, NEAR};
use crate::engine::{Memory, Stop, Tournament, levels};
use crate::rules::model::NONE;
use crate::rules::rough::sort_key;
use crate::rules::state::{Demand, Search};
use crate::rules::trade::{Market, Meeting, Prices, Scope};
use crate::scalar::Wide;

/// Up to this many parts, the descent goes through their pairs in order. More would even out only with their
/// neighbours for too long, so they pair up by chance.
const FEW_PARTS: usize = 16;

/// After this many trades in a row that gain nothing, the worst part is taken to be stuck.
const PATIENCE: usize = 64;

struct Descent<'a, W> {
    market: Market<'a>,
    /// The parts, by their fills.
    worst: Tournament<'a, W>,
    demand: Demand,
    next_offer: u64,
}

/// Goes on until no two parts seem to gain from a trade. The caller must offer the last assignment.
pub(crate) fn descend<W: Wide>(
    search: &mut Search<'_, W>,
    demand: Demand,
    memory: Memory<'_>,
) -> Result<(), Stop> {
    let parts = search.model.parts.len();
    let mut descent = Descent::new(search, demand, memory)?;
    let prices = &Prices::strict(Scope::All);
    // Each sweep pairs every part with the one at some distance, so `parts / 2` sweeps try all pairs.
    let mut distances = (1..=parts / 2).cycle();
    let mut idle_sweeps = 0;
    while let Some(distance) = distances.next().filter(|_| idle_sweeps < parts / 2) {
        idle_sweeps += 1;
        let mut failures = 0;
        for (part, other) in (distance..parts).chain(0..distance).enumerate() {
            let meeting = match parts <= FEW_PARTS {
                true => Meeting { parts: [part, other], focus: NONE },
                false => descent.market.meet(search, part)?,
            };
            if descent.trade(search, meeting, prices)? {
                idle_sweeps = 0;
            }
            // The worst part decides the ratio, so among many parts it gets every other trade.
            if parts > FEW_PARTS && failures < PATIENCE {
                failures = if descent.help_the_worst(search, prices)? { 0 } else { failures + 1 };
            }
        }
    }
    Ok(())
}

/// Lets only the worst part trade, a group or two at a time, until it is stuck or near the ideal. This spends
/// few moves. The caller must offer the last assignment.
pub(crate) fn lower_the_worst<W: Wide>(
    search: &mut Search<'_, W>,
    demand: Demand,
    memory: Memory<'_>,
) -> Result<(), Stop> {
    let fairness = Fairness::of(search.model, search.incumbent.side());
    let mut descent = Descent::new(search, demand, memory)?;
    let mut failures = 0;
    while let Some(worst) = descent.worst.champion().filter(|_| failures < PATIENCE) {
        if fairness.excess_of(&search.assignment, worst) <= NEAR {
            break;
        }
        let has_traded = descent.help_the_worst(search, &Prices::strict(Scope::Pair))?;
        failures = if has_traded { 0 } else { failures + 1 };
    }
    Ok(())
}

impl<'a, W: Wide> Descent<'a, W> {
    fn new(
        search: &mut Search<'_, W>,
        demand: Demand,
        mut memory: Memory<'a>,
    ) -> Result<Self, Stop> {
        let market = Market::open(search, &mut memory)?;
        let fill = |part| sort_key(search.assignment.fill(search.incumbent.side(), part));
        let worst = Tournament::new(memory.per_part()?, &fill)?;
        Ok(Self { market, worst, demand, next_offer: 0 })
    }

    /// Lets the worst part trade with the better of two partners. Returns whether it did.
    fn help_the_worst(
        &mut self,
        search: &mut Search<'_, W>,
        prices: &Prices<'_>,
    ) -> Result<bool, Stop> {
        let Some(worst) = self.worst.champion() else { return Ok(false) };
        let first = self.market.meet(search, worst)?;
        let second = self.market.meet(search, worst)?;
        let is_first_better = self.worst.score(first.parts[1]) < self.worst.score(second.parts[1]);
        self.trade(search, if is_first_better { first } else { second }, prices)
    }

    fn trade(
        &mut self,
        search: &mut Search<'_, W>,
        meeting: Meeting,
        prices: &Prices<'_>,
    ) -> Result<bool, Stop> {
        if !self.market.trade(search, meeting, prices)? {
            return Ok(false);
        }
        search.pay(2 * u64::from(levels(search.model.parts.len())))?;
        for part in meeting.parts {
            self.worst
                .set(part, sort_key(search.assignment.fill(search.incumbent.side(), part)))?;
        }
        search.offer_when_due(&mut self.next_offer, self.demand)?;
        Ok(true)
    }
}
