//! The level of the real weighted shares of an integer, as an exact fraction.
//!
//! This is Bitran and Hax's variable fixing. Share the total as if there were no bounds. If clamping
//! those shares loses more than it gains, the true level is higher, so every part that is over its
//! upper bound stays there; otherwise every part that is under its lower bound does. Share the rest
//! among the other parts, and repeat. docs/theory.md shows why few rounds are needed.

use super::claims::{Claim, Claims};
use super::outward::Sum;
use crate::scalar::{Uint, Word};

/// An amount and the weight of the parts that hold it. Their ratio is a level.
#[derive(Clone, Copy)]
struct Group<W> {
    amount: Sum<W>,
    weight: Sum<W>,
}

impl<W: Word> Group<W> {
    const NONE: Self = Self { amount: Sum::ZERO, weight: Sum::ZERO };

    #[inline]
    fn include_if(&mut self, is_member: bool, amount: W, weight: W) {
        let mask = W::from_bit(is_member).wrapping_neg();
        self.amount = self.amount + Sum::new(amount & mask);
        self.weight = self.weight + Sum::new(weight & mask);
    }

    /// Whether this group's level is less than the other's. On a microcontroller, a call here or below
    /// would add a frame to the deepest point of the stack.
    #[inline(always)]
    fn is_below(&self, other: &Self) -> bool {
        self.amount.times::<2, 4>(other.weight) < other.amount.times(self.weight)
    }

    /// The rest of this group, unless the two others hold more than all of it.
    #[inline(always)]
    fn without(self, first: Self, second: Self) -> Option<Self> {
        let taken = first.amount + second.amount;
        let weight = self.weight - first.weight - second.weight;
        (taken <= self.amount).then(|| Self { amount: self.amount - taken, weight })
    }
}

pub(super) struct ExactLevel<W> {
    ratio: Group<W>,
    /// The ratio rounded down, with one word on either side of the point.
    rounded: Sum<W>,
}

impl<W: Word> ExactLevel<W> {
    /// The level at which the clamped sizes add up to `total`, if the upper bounds allow one. The
    /// lower bounds must, and `weight` is the sum of the weights.
    pub(super) fn find(total: Sum<W>, weight: Sum<W>, claims: impl Claims<W>) -> Option<Self> {
        if total == Sum::ZERO {
            // The level is zero, even if no part has a weight.
            let ratio = Group { amount: total, weight: Sum::new(W::ONE) };
            return Some(Self { ratio, rounded: Sum::ZERO });
        }
        let all = Group { amount: total, weight };
        // Each level lies between the last that was too low and the last that was too high. So a
        // part that was fixed at a bound is beyond it again, and only the sums need remembering.
        let (mut at_lower, mut at_upper) = (Group::NONE, Group::NONE);
        let ratio = loop {
            let level = all.without(at_lower, at_upper).filter(|open| open.weight != Sum::ZERO)?;
            let (mut under, mut over) = (Group::NONE, Group::NONE);
            for Claim { lower, upper, weight } in claims.clone() {
                let corner = |bound| Group { amount: Sum::new(bound), weight: Sum::new(weight) };
                under.include_if(level.is_below(&corner(lower)), lower, weight);
                over.include_if(!level.is_below(&corner(upper)), upper, weight);
            }
            // Compare the level with what is left for the parts within their bounds.
            match all.without(under, over) {
                Some(within) if level.is_below(&within) => at_upper = over,
                Some(within) if !within.is_below(&level) => break level,
                _ => at_lower = under,
            }
        };
        // The ratio fits a word, since some part of weight 1 or more is not over its upper bound.
        let scaled = ratio.amount.resize::<3>() << W::BITS;
        Some(Self { ratio, rounded: scaled.div_rem(ratio.weight).0.resize() })
    }

    /// Every remainder is less than this.
    pub(super) fn denominator(&self) -> Sum<W> {
        self.ratio.weight
    }

    /// A part's real share, as a whole number and a remainder over [`Self::denominator`].
    #[inline(always)]
    pub(super) fn share(&self, claim: Claim<W>) -> (W, Sum<W>) {
        // The rounded level gives the whole number or one less, and the remainder tells which. That
        // saves a division for each part.
        let Group { amount, weight: denominator } = self.ratio;
        let estimate: Sum<W> =
            (self.rounded.times::<1, 3>(Uint([claim.weight])) >> W::BITS).resize();
        let rest = amount.times(Uint([claim.weight])) - denominator.times(Uint([estimate.word(0)]));
        let is_short = rest >= denominator;
        let Uint([low, high]) = estimate + Sum::new(W::from_bit(is_short));
        let whole = if high.is_zero() { low } else { W::max_value() };
        let rest = if is_short { rest - denominator } else { rest };
        let is_within = (claim.lower <= whole) & (whole < claim.upper);
        (whole.max(claim.lower).min(claim.upper), if is_within { rest } else { Sum::ZERO })
    }
}
