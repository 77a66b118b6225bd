//! Float shares without the search, where the search's answer is certain.
//!
//! The search in `float.rs` pays for exact sums at every level that it tries, but only its last level
//! shows in the answer. That one is a quotient of two exact sums, which depend only on which shares
//! are pinned. So a shortcut finds the pinned shares in plain arithmetic, and takes the same quotient.
//! It answers only if no share meets a bound within a margin of that level. Outside the margin no
//! rounding can mislead the search, so the two agree to the last bit.

use super::claims::{Claim, Claims};
use super::few::{FEW, Stretch};
use super::tally::{Problem, Tally, share_at};
use crate::scalar::lanes::{each, greater, lesser, merge};
use crate::scalar::{Estimate, FAST_FLOATS, Real};

/// Independent sums in a rough pass: as many as fit the registers.
const LANES: usize = 4;

/// Newton's method needs about half as many levels. Beyond them, the search is the better bet.
const MOST_LEVELS: usize = 16;

/// Fills `shares` and returns `true`, or leaves them to the search.
#[inline]
pub(super) fn fill<F: Real, C: Claims<F>>(problem: &Problem<F, C>, shares: &mut [F]) -> bool {
    let level = match problem.parts {
        _ if !FAST_FLOATS || problem.is_short() => None,
        ..=4 => from_corners::<F, C, 4>(problem.total, problem.claims),
        5..=FEW => from_corners::<F, C, FEW>(problem.total, problem.claims),
        _ => return from_rough_passes(problem, shares).is_some(),
    };
    level.map(|level| problem.fill(level, shares)).is_some()
}

/// The level, and the margin around it that must be free of corners.
///
/// The sizes of the shares add up to at most twice `magnitude`, and the search misjudges their sum by
/// at most 2ε of that. The margin is eight times as wide. Nothing may overflow or underflow.
#[inline(always)]
fn level_and_margin<F: Real>(rest: F, slope: F, magnitude: F) -> Option<(F, F)> {
    let noise = magnitude * F::nearest(32.0) * F::epsilon();
    let (level, margin) = (rest / slope, noise / slope);
    let least = lesser(lesser(slope, level.abs()), lesser(margin, noise * F::epsilon()));
    (least >= F::min_positive_value() && (level + margin).is_finite()).then_some((level, margin))
}

#[inline]
fn from_corners<F: Real, C: Claims<F>, const N: usize>(total: F, claims: C) -> Option<F> {
    let Stretch::<F, N> { low, high, pinned, following, weights } = Stretch::find(total, claims);
    let (mut rest, mut slope) = (Estimate::new(F::approximate(total)), Estimate::new(0.0));
    for (pinned, weight) in pinned.into_iter().zip(following) {
        rest.add(-F::approximate(pinned));
        slope.add(F::approximate(weight));
    }
    let magnitude = total.abs() + merge(pinned.map(F::abs), |a, b| a + b);
    let (level, margin) = level_and_margin(rest.value()?, slope.value()?, magnitude)?;
    // If a share underflows, the search may not see it pass its corner.
    let shows = margin * merge(weights, lesser) >= F::min_positive_value();
    (shows && low + margin < level && level < high - margin).then_some(level)
}

fn from_rough_passes<F: Real, C: Claims<F>>(
    problem: &Problem<F, C>,
    shares: &mut [F],
) -> Option<()> {
    // With more parts than this, the margin would seldom be free of corners.
    let parts = F::from(problem.parts).filter(|&parts| parts * F::epsilon() < F::nearest(1e-3))?;
    let (mut near, magnitude) = approach::<F, C>(problem.total, parts, problem.claims.columns()?)?;
    // If a corner lay between the rough level and the exact one, a second try starts beyond it.
    for _ in 0..2 {
        let (rest, slope) = problem.rest_and_slope(near);
        let (level, margin) = level_and_margin(rest, slope, magnitude)?;
        let (low, high) = (lesser(near, level - margin), greater(near, level + margin));
        let mut corners = 0;
        problem.claims.zip_from(0, shares.iter_mut(), |claim, share| {
            let is_met = |bound| (low * claim.weight <= bound) & (bound <= high * claim.weight);
            corners +=
                usize::from((is_met(claim.lower) | is_met(claim.upper)) & !claim.weight.is_zero());
            *share = share_at(level, claim);
        });
        if corners == 0 {
            return Some(());
        }
        near = Some(level).filter(|&level| (level - near).abs() > margin)?;
    }
    None
}

/// A level that is likely to pin the right shares, and a bound on the sizes of the right shares.
#[inline]
fn approach<F: Real, C: Claims<F>>(total: F, parts: F, columns: Claim<&[F]>) -> Option<(F, F)> {
    let (rows, rest) = columns.weight.as_chunks();
    let weight = rows.iter().fold([F::zero(); LANES], |sums, &row| each(sums, row, |a, b| a + b));
    let weight = rest.iter().fold(merge(weight, |a, b| a + b), |sum, &weight| sum + weight);
    let weight = if C::ARE_EVEN { parts } else { weight };

    let (mut low, mut level, mut high) = (-F::infinity(), total / weight, F::infinity());
    let mut plateaus = 0;
    for _ in 0..MOST_LEVELS {
        let [sum, slope, sizes] = rough_pass::<F, C>(level, columns);
        let left = total - sum;
        // Newton's method squares the relative error, and corners lie about `level / parts` apart. So
        // after a step this short, a corner is unlikely to be left between the level and the answer.
        let step = left / (level * slope);
        if step * step * parts * F::nearest(256.0) < F::one() {
            return Some((level + left / slope, sizes + left.abs()));
        }
        // Where no share follows the level, suppose that one of average weight soon will.
        plateaus += usize::from(slope.is_zero());
        let next = level + left / if slope.is_zero() { weight / parts } else { slope };
        (low, high) = if left > F::zero() { (level, high) } else { (low, level) };
        level = if low < next && next < high { next } else { (low + high) * F::nearest(0.5) };
        if plateaus > 2 || !level.is_finite() {
            break;
        }
    }
    None
}

/// The sum of the shares at `level`, the weight of those that follow it, and the sum of their sizes.
#[inline(never)]
fn rough_pass<F: Real, C: Claims<F>>(level: F, columns: Claim<&[F]>) -> [F; 3] {
    let [mut sums, mut slopes, mut sizes] = [[F::zero(); LANES]; 3];
    let mut add = |lower: [F; LANES], upper: [F; LANES], weights: [F; LANES]| {
        let ideal = weights.map(|weight| level * weight);
        let shares = each(each(ideal, lower, greater), upper, lesser);
        let follows =
            each(shares, ideal, |share, ideal| if share == ideal { F::one() } else { F::zero() });
        sums = each(sums, shares, |sum, share| sum + share);
        sizes = each(sizes, shares, |sum, share| sum + share.abs());
        slopes = each(slopes, each(follows, weights, |a, b| a * b), |a, b| a + b);
    };
    let [lower, upper, weights] =
        [columns.lower, columns.upper, columns.weight].map(<[F]>::as_chunks);
    let bounds = lower.0.iter().zip(upper.0);
    if C::ARE_EVEN {
        bounds.for_each(|(&lower, &upper)| add(lower, upper, [F::one(); LANES]));
    } else {
        bounds.zip(weights.0).for_each(|((&lower, &upper), &weights)| add(lower, upper, weights));
    }
    let [mut sum, mut slope, mut size] =
        [sums, slopes, sizes].map(|lanes| merge(lanes, |a, b| a + b));
    for (index, (&lower, &upper)) in lower.1.iter().zip(upper.1).enumerate() {
        let claim =
            Claim { lower, upper, weight: weights.1.get(index).copied().unwrap_or(F::one()) };
        let share = share_at(level, claim);
        (sum, slope, size) =
            (sum + share, slope + Tally::Slope.term(claim, level), size + share.abs());
    }
    [sum, slope, size]
}

#[cfg(test)]
mod tests {
    extern crate std;

    use std::vec::Vec;

    use super::super::claims::{Claims, Weighted};
    use super::super::float::Stop;
    use super::super::tally::{Problem, Tally};
    use crate::bounds::Bounds;
    use crate::scalar::{FAST_FLOATS, Real};

    /// Bare metal runs the search alone, on `Problem::exactly` alone. Returns whether the shortcut answered.
    fn agrees<F: Real>(total: F, parts: usize, claims: impl Claims<F>) -> bool {
        let problem = Problem { total, parts, claims };
        let (level, stop) = problem.find_level();
        let (rest, slope) = problem.rest_and_slope(level);
        let exact = [Tally::Rest, Tally::Slope].map(|tally| problem.exactly(level, tally));
        assert_eq!([rest, slope].map(F::pack), exact.map(F::pack));

        let (mut quick, mut searched) = (std::vec![F::zero(); parts], std::vec![F::zero(); parts]);
        problem.fill(level, &mut searched);
        let has_answered = super::fill(&problem, &mut quick);
        let is_same = quick.iter().zip(&searched).all(|(&a, &b)| F::pack(a) == F::pack(b));
        assert!(!has_answered || (is_same && matches!(stop, Stop::Met)), "{quick:?}, {searched:?}");
        has_answered
    }

    /// How many of two problems the shortcut answers. A hard one has its level very near a corner, and
    /// numbers of many magnitudes.
    fn answers<F: Real>(rng: &mut fastrand::Rng, is_hard: bool) -> usize {
        let parts = match rng.u8(..) {
            ..8 => rng.usize(100..300),
            8..128 => rng.usize(33..48),
            _ => rng.usize(1..=8),
        };
        let range = if is_hard {
            rng.choice([0, 8, 60, -F::LEAST_EXPONENT * 4 / 5]).unwrap_or(0)
        } else {
            0
        };
        let mut numbers = |least: f64| -> Vec<F> {
            let mut number = || (least + rng.f64()) * 2f64.powi(rng.i32(-range..=range));
            (0..parts).map(|_| F::nearest(number())).collect()
        };
        let (lower, widths, mut weights) = (numbers(-0.2), numbers(0.1), numbers(0.1));
        let upper: Vec<F> = lower.iter().zip(widths).map(|(&lower, width)| lower + width).collect();
        weights
            .iter_mut()
            .skip(1)
            .filter(|_| rng.u8(..) < 16)
            .for_each(|weight| *weight = F::zero());
        let bounds = Bounds::new(&lower, &upper);
        let along = F::nearest(if is_hard { 0.5f64.powi(rng.i32(1..60)) } else { rng.f64() });
        usize::from(agrees(total_at(along, bounds), parts, bounds)) + {
            let claims = Weighted { bounds, weights: &weights };
            usize::from(agrees(total_at(along, claims), parts, claims))
        }
    }

    /// The total that puts the first part this far along from its lower bound to its upper one.
    fn total_at<F: Real>(along: F, claims: impl Claims<F>) -> F {
        let Some(first) = claims.iter().next() else { return F::zero() };
        let level = (first.lower + along * (first.upper - first.lower)) / first.weight;
        let total = claims.iter().fold(F::zero(), |sum, claim| sum + super::share_at(level, claim));
        if total.is_finite() { total } else { F::zero() }
    }

    #[test]
    fn every_target_gets_the_same_bits() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut count = |is_hard| -> usize {
            (0..500).map(|_| answers::<f32>(rng, is_hard) + answers::<f64>(rng, is_hard)).sum()
        };
        let (easy, hard) = (count(false), count(true));
        // A quarter of the problems are even and short, and those have no shortcut.
        assert!(!FAST_FLOATS || (easy > 1350 && hard > 100), "{easy} and {hard} of 2,000");
    }
}
