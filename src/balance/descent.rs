//! Re-splitting pairs of parts until no pair can be brought closer.
//!
//! A part is *settled* once it has been tried against all others, and until it changes. The heaviest and
//! the lightest unsettled parts take turns, and each first meets the opposite extreme. So the widest
//! gaps go first, which matters when the steps run out before the end.

use super::groups::Groups;
use super::resplit::{Aim, Splitter};
use crate::bug::Bug;
use crate::engine::{Budget, Loads, Memory, Sign, Stop, Table, row};

row! {
    struct Status {
        /// The step count when the part last changed or, if it is settled, when it became so.
        since: i128,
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
        let status = Status { since: budget.used().into(), is_settled: false };
        parts.into_iter().try_for_each(|part| self.0.set(part, status))
    }

    pub(crate) fn run(
        mut self,
        groups: &mut Groups<'_, '_>,
        splitter: &mut Splitter,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let (parts, mut side) = (self.0.len(), Sign::Positive);
        'turns: loop {
            budget.spend(parts, 1)?;
            let Some([part, opposite]) = self.extremes(groups.partition().loads(), side) else {
                return Ok(());
            };
            side = if side == Sign::Positive { Sign::Negative } else { Sign::Positive };
            let changed = self.0.get(part)?.since;
            for other in ring(opposite, parts) {
                let (status, gap) =
                    (self.0.get(other)?, groups.partition().loads().gap([part, other])?.abs());
                // A gap keeps its parity, so it shrinks by two or not at all.
                if gap < 2 || status.is_settled && status.since > changed {
                    continue;
                }
                let aim = Aim { widest: gap - 2, enough: 1 };
                if let Some(split) = splitter.find(groups, [part, other], aim, budget)? {
                    split.apply(groups)?;
                    self.unsettle([part, other], budget)?;
                    continue 'turns;
                }
            }
            self.0.set(part, Status { since: budget.used().into(), is_settled: true })?;
        }
    }

    /// The unsettled part that is furthest out on one side, and the part that is furthest out on the other.
    fn extremes(&self, loads: &Loads<'_>, side: Sign) -> Option<[usize; 2]> {
        let (mut furthest, mut opposite) = (None, (i128::MAX, 0));
        for (part, (sum, status)) in loads.sums().iter().zip(self.0.iter()).enumerate() {
            let sum = side.times(sum);
            if !status.is_settled && furthest.is_none_or(|(furthest, _)| sum > furthest) {
                furthest = Some((sum, part));
            }
            if sum < opposite.0 {
                opposite = (sum, part);
            }
        }
        Some([furthest?.1, opposite.1])
    }
}

/// Every part once, from `start` on.
pub(super) fn ring(start: usize, parts: usize) -> impl Iterator<Item = usize> {
    (start..start + parts).map(move |part| if part < parts { part } else { part - parts })
}
