//! What makes shares right, as a certificate: no pair of parts could trade to any gain.
//!
//! For a separable convex cost under bounds and a fixed total, that is global optimality.

use super::{Exact, Number};

pub struct Claim<T> {
    pub lower: T,
    pub upper: T,
    pub weight: T,
}

/// A pair `(giver, taker)` that should have traded, if there is one.
pub fn better_trade<T: Number>(claims: &[Claim<T>], shares: &[T]) -> Option<(usize, usize)> {
    // A zero weight is the limit of a tiny one.
    let weight = |j: usize| claims[j].weight.exact().max(Exact::new(1, -9000));
    // An integer's next unit costs (2x ± 1)/w. A float gets the benefit of its rounding.
    let step = |j: usize| if T::IS_FLOAT { shares[j].spacing() } else { Exact::new(1, -1) };
    let should_trade = |&(giver, taker): &(usize, usize)| {
        let saved = &(&shares[giver].exact() - &step(giver)) * &weight(taker);
        let added = &(&shares[taker].exact() + &step(taker)) * &weight(giver);
        saved > added || (saved == added && taker < giver && !T::IS_FLOAT)
    };
    let givers = (0..shares.len()).filter(|&j| shares[j] > claims[j].lower);
    let takers = || (0..shares.len()).filter(|&j| shares[j] < claims[j].upper);
    givers.flat_map(|giver| takers().map(move |taker| (giver, taker))).find(should_trade)
}

/// How far the documentation lets shares miss their total.
pub fn allowed_miss<T: Number>(shares: &[T]) -> Exact {
    let four_epsilon = &T::cast(1.0).spacing() * &Exact::integer(4);
    shares
        .iter()
        .map(|share| &(&share.exact().abs() * &four_epsilon) + &T::default().spacing())
        .sum()
}
