//! What makes shares right, as a certificate: no pair of parts could trade to any gain.
//!
//! For a separable convex cost under bounds and a fixed total, that is global optimality. Largest
//! remainders are checked against the real shares, as exact fractions.

use std::cmp::Reverse;

use super::{Exact, Number};

#[derive(Debug)]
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
    let saved = |j: usize| (&shares[j].exact() - &step(j), weight(j), j);
    let added = |j: usize| (&shares[j].exact() + &step(j), weight(j), j);
    // Of two equal prices, that of the lower index counts as less.
    type Price = (Exact, Exact, usize);
    let order = |a: &Price, b: &Price| (&a.0 * &b.1).cmp(&(&b.0 * &a.1)).then(a.2.cmp(&b.2));
    let parts = || 0..shares.len();
    let giver = parts().filter(|&j| shares[j] > claims[j].lower).map(saved).max_by(order)?;
    let taker = parts().filter(|&j| shares[j] < claims[j].upper).map(added).min_by(order)?;
    let is_tie = &giver.0 * &taker.1 == &taker.0 * &giver.1;
    (order(&giver, &taker).is_gt() && !(is_tie && T::IS_FLOAT)).then_some((giver.2, taker.2))
}

/// How far the documentation lets shares miss their total.
pub fn allowed_miss<T: Number>(shares: &[T]) -> Exact {
    let four_epsilon = &T::cast(1.0).spacing() * &Exact::integer(4);
    shares
        .iter()
        .map(|share| &(&share.exact().abs() * &four_epsilon) + &T::default().spacing())
        .sum()
}

/// The real shares of an integer, as numerators over one denominator. The bounds must be feasible.
pub fn real_shares<T: Number>(total: T, claims: &[Claim<T>]) -> (Vec<Exact>, Exact) {
    let exact = |claim: &Claim<T>| [claim.lower, claim.upper, claim.weight].map(T::exact);
    let mut claims: Vec<_> = claims.iter().map(exact).collect();
    let (total, one) = (total.exact(), Exact::integer(1));
    if let Some(shares) = at_common_level(&total, &claims) {
        return shares;
    }
    // The parts with a weight are at one of their bounds, and the others share the rest evenly.
    let at_zero =
        claims.iter().map(|[lower, upper, _]| Exact::ZERO.clamp(lower.clone(), upper.clone()));
    let is_rising = at_zero.sum::<Exact>() < total;
    for [lower, upper, weight] in &mut claims {
        if *weight != Exact::ZERO {
            let bound = if is_rising { upper.clone() } else { lower.clone() };
            (*lower, *upper) = (bound.clone(), bound);
        }
        *weight = one.clone();
    }
    at_common_level(&total, &claims).expect("the bounds are feasible")
}

/// The sum of the shares is linear between the levels at which a share meets a bound. So this finds
/// the nearest such level on either side of the total, and interpolates.
fn at_common_level(total: &Exact, claims: &[[Exact; 3]]) -> Option<(Vec<Exact>, Exact)> {
    let mut levels = vec![(Exact::ZERO, Exact::integer(1))];
    for [lower, upper, weight] in claims.iter().filter(|claim| claim[2] != Exact::ZERO) {
        levels.extend([lower, upper].map(|bound| (bound.clone(), weight.clone())));
    }
    levels.sort_by(|(a, b), (c, d)| (a * d).cmp(&(c * b)));
    // The shares and their excess over the total, all times the level's denominator.
    let at = |(above, below): &(Exact, Exact)| {
        let share = |[lower, upper, weight]: &[Exact; 3]| {
            (above * weight).clamp(lower * below, upper * below)
        };
        let shares: Vec<_> = claims.iter().map(share).collect();
        (&shares.iter().cloned().sum::<Exact>() - &(total * below), shares)
    };
    let first_enough = levels.partition_point(|level| at(level).0 < Exact::ZERO);
    let high = levels.get(first_enough)?;
    let (excess, high_shares) = at(high);
    if excess == Exact::ZERO {
        return Some((high_shares, high.1.clone()));
    }
    let low = &levels[first_enough.checked_sub(1)?];
    let (lack, low_shares) = at(low);
    let mix = |low: &Exact, high: &Exact| &(low * &excess) - &(high * &lack);
    let shares = low_shares.iter().zip(&high_shares).map(|(low, high)| mix(low, high));
    Some((shares.collect(), mix(&low.1, &high.1)))
}

/// Whether `shares` are the real shares, rounded by Hamilton's rule.
pub fn follows_largest_remainders<T: Number>(total: T, claims: &[Claim<T>], shares: &[T]) -> bool {
    let (real, unit) = real_shares(total, claims);
    // Each part's place in the queue for a unit: by remainder, then by lowest index.
    let (mut winners, mut losers) = (vec![], vec![]);
    for (index, (share, real)) in shares.iter().zip(&real).enumerate() {
        let scaled = &share.exact() * &unit;
        if (&scaled - real).abs() >= unit {
            return false;
        }
        let gain = &scaled.abs() - &real.abs();
        if gain > Exact::ZERO {
            winners.push((&unit - &gain, Reverse(index)));
        } else {
            losers.push((-&gain, Reverse(index)));
        }
    }
    T::total(shares) == total.exact()
        && winners.iter().min().is_none_or(|last| Some(last) > losers.iter().max())
}
