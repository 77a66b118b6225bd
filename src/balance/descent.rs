//! Re-splitting pairs of parts until no pair can be brought closer.
//!
//! A part is *settled* once it has been tried against all others, and until it changes. The heaviest and
//! the lightest unsettled parts take turns, and each first meets the opposite extreme. So the widest
//! gaps go first, which matters when the steps run out before the end.

use super::groups::Groups;
use super::random::Random;
use super::resplit::{Aim, resplit};
use crate::bug::Bug;
use crate::engine::{Budget, Loads, Memory, Sign, Stop, Table, row};
use crate::scalar::Wide;

row! {
    struct Status {
        /// The step count when the part last changed or, if it is settled, when it became so.
        since: u64,
        is_settled: bool,
    }
}

pub(crate) struct Descent<'a>(Table<'a, Status>);

impl<'a> Descent<'a> {
    pub(crate) fn new(is_settled: bool, mut memory: Memory<'a>) -> Result<Self, Bug> {
        let mut table = memory.per_part()?;
        table.fill(core::iter::repeat(Status { since: 0, is_settled }));
        Ok(Self(table))
    }

    pub(crate) fn unsettle(&mut self, parts: [usize; 2], budget: &Budget) -> Result<(), Bug> {
        let status = Status { since: budget.used(), is_settled: false };
        parts.into_iter().try_for_each(|part| self.0.set(part, status))
    }

    #[inline(never)]
    pub(crate) fn run<W: Wide>(
        mut self,
        groups: &mut Groups<'_, '_, W>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let (parts, mut side) = (self.0.len(), Sign::Negative);
        'turns: loop {
            budget.spend(parts, 1)?;
            side = side.opposite();
            let Some([part, opposite]) = self.extremes(groups.partition().loads(), side) else {
                return Ok(());
            };
            let changed = self.0.get(part)?.since;
            for other in ring(opposite, parts) {
                let (status, gap) =
                    (self.0.get(other)?, groups.partition().loads().gap([part, other]).abs());
                // A gap keeps its parity, so it shrinks by two or not at all.
                if gap < W::TWO || status.is_settled && status.since > changed {
                    continue;
                }
                let aim = Aim { widest: gap - W::TWO, enough: W::ONE };
                if let Some(split) = resplit(groups, [part, other], aim, random, budget)? {
                    split.apply(groups)?;
                    self.unsettle([part, other], budget)?;
                    continue 'turns;
                }
            }
            self.0.set(part, Status { since: budget.used(), is_settled: true })?;
        }
    }

    /// The unsettled part that is furthest out on one side, and the part that is furthest out on the other.
    fn extremes<W: Wide>(&self, loads: &Loads<'_, W>, side: Sign) -> Option<[usize; 2]> {
        let (mut furthest, mut opposite) = (None, 0);
        let (mut furthest_sum, mut opposite_sum) = (W::MIN, W::MAX);
        for (part, status) in self.0.iter().enumerate() {
            let sum = side.times(loads.sum(part));
            if !status.is_settled && sum > furthest_sum {
                (furthest, furthest_sum) = (Some(part), sum);
            }
            if sum < opposite_sum {
                (opposite, opposite_sum) = (part, sum);
            }
        }
        Some([furthest?, opposite])
    }
}

/// Every part once, from `start` on.
pub(crate) fn ring(start: usize, parts: usize) -> impl Iterator<Item = usize> {
    (start..start + parts).map(move |part| if part < parts { part } else { part - parts })
}
