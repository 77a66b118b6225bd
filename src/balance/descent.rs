//! Re-splitting pairs of parts until no pair can be brought closer. Parts of three to twenty items need it.
//!
//! A part is *settled* once it has been tried against all others, and until it changes. The heaviest and
//! the lightest unsettled parts take turns, and each first meets the opposite extreme. So the widest
//! gaps go first, which matters when the steps run out before the end.

use super::pairs::{Mark, PairSearch, ring};
use super::resplit::Aim;
use crate::engine::{Sign, Stop, levels};
use crate::scalar::Wide;

/// Any split of two parts with so few items is a move or a swap, or the mirror image of one. Passes over all
/// parts find those faster.
const FEW: usize = 5;

impl<W: Wide> PairSearch<'_, '_, W> {
    /// Goes on until every part is settled. A part's mark has the turn when it last changed or, if it is
    /// settled, when it became so.
    #[inline(never)]
    pub(crate) fn descend(&mut self) -> Result<(), Stop> {
        let parts = self.marks.len();
        self.clear_marks();
        'turns: loop {
            self.budget.spend(parts, 1)?;
            self.turn = self.turn.wrapping_add(1);
            let side = if self.turn % 2 == 1 { Sign::Positive } else { Sign::Negative };
            let Some([part, opposite]) = self.furthest_apart(side) else { return Ok(()) };
            let changed = self.marks.get(part)?.turn;
            for other in ring(opposite, parts) {
                let mark = self.marks.get(other)?;
                let gap = self.loads().gap(part, other).abs();
                // A gap keeps its parity, so it shrinks by two or not at all.
                if gap >= W::TWO
                    && (parts == 2 || self.loads().size(part) + self.loads().size(other) > FEW)
                    && !(mark.is_settled && mark.turn > changed)
                    && self.resplit(part, other, &Aim { widest: gap - W::TWO, enough: W::ONE })?
                {
                    self.mark(part, other, 0)?;
                    continue 'turns;
                }
            }
            self.marks.set(part, Mark { turn: self.turn, is_settled: true })?;
        }
    }

    /// Descends, and then goes on with random pairs, which take any other split that is no worse. That deals the items
    /// anew until sums between the extremes, which no walk cares for, can come closer. It ends only at the floor.
    pub(crate) fn drift(&mut self) -> Result<(), Stop> {
        let parts = self.marks.len();
        self.descend()?;
        while !self.floor.is_met_by(self.rings.partition().loads(), &mut self.memory)? {
            self.budget.spend(parts, levels(parts))?;
            for _ in 0..parts {
                let (first, second) = (self.random.below(parts), self.random.below(parts));
                let aim = Aim { widest: self.loads().gap(first, second).abs(), enough: W::ONE };
                if first != second {
                    self.resplit(first, second, &aim)?;
                }
            }
        }
        Ok(())
    }

    /// The unsettled part that is furthest out on one side, and the part that is furthest out on the other.
    fn furthest_apart(&self, side: Sign) -> Option<[usize; 2]> {
        let is_beyond = |part, other| side.times(self.loads().gap(part, other)) > W::ZERO;
        let mut furthest = None;
        let mut opposite = 0;
        for (part, mark) in self.marks.iter().enumerate() {
            if !mark.is_settled && furthest.is_none_or(|furthest| is_beyond(part, furthest)) {
                furthest = Some(part);
            }
            if is_beyond(opposite, part) {
                opposite = part;
            }
        }
        Some([furthest?, opposite])
    }
}
