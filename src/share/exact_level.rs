//! The level of the real weighted shares of an integer, as an exact fraction.
//!
//! This is Bitran and Hax's variable fixing. Share the total as if there were no bounds. If clamping
//! those shares loses more than it gains, the true level is higher, so every part that is over its
//! upper bound stays there; otherwise every part that is under its lower bound does. Share the rest
//! among the other parts, and repeat. docs/theory.md shows why few rounds are needed.

use core::cmp::Ordering;

use super::claims::{Claim, Claims};
use crate::scalar::{Double, Word};

/// An amount and the weight of the parts that hold it. Their ratio is a level.
#[derive(Clone, Copy, Default)]
struct Group<W> {
    amount: Double<W>,
    weight: Double<W>,
}

impl<W: Word> Group<W> {
    #[inline]
    fn include_if(&mut self, is_member: bool, amount: W, weight: W) {
        let mask = W::from_bit(is_member).wrapping_neg();
        self.amount = self.amount + Double::new(amount & mask);
        self.weight = self.weight + Double::new(weight & mask);
    }

    /// The rest of this group, unless the two others hold more than all of it.
    fn without(self, first: Self, second: Self) -> Option<Self> {
        let taken = first.amount + second.amount;
        let weight = self.weight - first.weight - second.weight;
        (taken <= self.amount).then(|| Self { amount: self.amount - taken, weight })
    }
}

pub(super) struct ExactLevel<W> {
    ratio: Group<W>,
    /// The ratio rounded down, with one word on either side of the point.
    rounded: Double<W>,
}

impl<W: Word> ExactLevel<W> {
    /// The level at which the clamped sizes add up to `total`, if the upper bounds allow one. The
    /// lower bounds must, and `weight` is the sum of the weights.
    pub(super) fn find(
        total: Double<W>,
        weight: Double<W>,
        claims: impl Claims<W>,
    ) -> Option<Self> {
        let all = Group { amount: total, weight };
        // Each level lies between the last that was too low and the last that was too high. So a
        // part that was fixed at a bound is beyond it again, and only the sums need remembering.
        let (mut at_lower, mut at_upper) = (Group::default(), Group::default());
        loop {
            let level = all.without(at_lower, at_upper).filter(|open| !open.weight.is_zero())?;
            let (mut under, mut over) = (Group::default(), Group::default());
            for Claim { lower, upper, weight } in claims.iter() {
                let ideal = level.amount.times(weight);
                under.include_if(ideal < level.weight.times(lower), lower, weight);
                over.include_if(ideal >= level.weight.times(upper), upper, weight);
            }
            // What the parts within their bounds get at this level, against what is left for them.
            let order = all.without(under, over).map_or(Ordering::Greater, |within| {
                let given = level.amount.times_double(within.weight);
                given.cmp(&within.amount.times_double(level.weight))
            });
            match order {
                Ordering::Less => at_upper = over,
                Ordering::Greater => at_lower = under,
                Ordering::Equal => return Some(Self::new(level)),
            }
        }
    }

    /// The ratio fits a word, since some part of weight 1 or more is not over its upper bound.
    fn new(ratio: Group<W>) -> Self {
        let mut rest = Double::new(ratio.amount.high);
        let high = rest.divide_step(ratio.amount.low, ratio.weight);
        Self { ratio, rounded: Double { high, low: rest.divide_step(W::zero(), ratio.weight) } }
    }

    /// Every remainder is less than this.
    pub(super) fn denominator(&self) -> Double<W> {
        self.ratio.weight
    }

    /// A part's real share, as a whole number and a remainder over [`Self::denominator`].
    #[inline]
    pub(super) fn share(&self, claim: Claim<W>) -> (W, Double<W>) {
        // The rounded level gives the whole number or one less, and the remainder tells which. That
        // saves a division for each part.
        let Group { amount, weight: denominator } = self.ratio;
        let (estimate, _) = self.rounded.times(claim.weight);
        let rest = amount.wrapping_times(claim.weight) - denominator.wrapping_times(estimate.low);
        let is_short = rest >= denominator;
        let whole = estimate + Double::new(W::from_bit(is_short));
        let whole = if whole.high.is_zero() { whole.low } else { W::max_value() };
        let rest = if is_short { rest - denominator } else { rest };
        let is_within = (claim.lower <= whole) & (whole < claim.upper);
        (whole.max(claim.lower).min(claim.upper), if is_within { rest } else { Double::default() })
    }
}
