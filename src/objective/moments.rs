//! Objectives that add up a function of each sum.

use core::f64::consts::LN_2;

use libm::{exp, expm1, log, log1p, pow, scalbn};

use super::curvature::{self, NEAR};
use super::lattice::{Lattice, Magnitudes, rounding_error};
use super::relative::Relative;
use super::{
    Objective, Ranking, add_up, check_domain, extremes, finite_extremes, unless_overflowed,
};
use crate::error::Error;
use crate::scalar::{Scalar, Sealed, check_finite, checked_sum, is_float, reject_nan};

/// `Σ x²`. Schur convex, on finite sums.
///
/// It is an exact `u128` for integers, and an `f64` for floats. [`PNorm`] with 2 ranks sums alike
/// where this would overflow.
///
/// ```
/// # use schur_partition::objective::{Objective, SumOfSquares};
/// assert_eq!(SumOfSquares.evaluate(&[3i32, -4]), Ok(25));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SumOfSquares;

impl<T: Scalar> Objective<T> for SumOfSquares {
    type Value = T::Square;
    const RANKING: Ranking = Ranking::Squares;

    fn evaluate(&self, sums: &[T]) -> Result<T::Square, Error> {
        check_finite(sums)?;
        if is_float::<T>() {
            let squares = unless_overflowed(Magnitudes::new(sums).squares())?;
            // `T::Square` is `f64` here, which the compiler cannot see.
            return Ok(T::Square::unpack(f64::pack(squares)));
        }
        let squares = sums.iter().map(|&sum| T::square(sum));
        if squares.clone().any(|square| square.is_none()) {
            return Err(Error::Overflow { index: None });
        }
        checked_sum(squares.flatten(), 0, None)
    }
}

/// The population variance, `Σ (x − mean)² / p`. Schur convex, on finite sums.
///
/// ```
/// # use schur_partition::objective::{Objective, Variance};
/// assert_eq!(Variance.evaluate(&[u64::MAX, u64::MAX - 4]), Ok(4.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Variance;

impl<T: Scalar> Objective<T> for Variance {
    type Value = f64;
    const RANKING: Ranking = Ranking::Squares;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        let (least, greatest) = finite_extremes(sums)?;
        let lattice = Lattice::new(sums, least, greatest);
        let count = sums.len() as f64;
        unless_overflowed(scalbn(lattice.squared_gaps() / (count * count), 2 * lattice.exponent()))
    }
}

/// `(Σ |x|^q)^(1/q)`, for an exponent `q` from 1 to infinity. Schur convex, on finite sums.
///
/// ```
/// # use schur_partition::objective::{Objective, PNorm};
/// assert_eq!(PNorm(2.0).evaluate(&[3, -4]), Ok(5.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PNorm(pub f64);

impl<T: Scalar> Objective<T> for PNorm {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        let Self(order) = *self;
        if !order.ge(&1.0) {
            return Err(Error::InvalidParameter);
        }
        check_finite(sums)?;
        unless_overflowed(match order {
            _ if sums.iter().all(T::is_zero) => 0.0,
            1.0 => Magnitudes::new(sums).total(),
            2.0 => Magnitudes::new(sums).length(),
            _ => norm(sums, order)?,
        })
    }
}

/// The norm of finite sums that are not all 0.
fn norm<T: Scalar>(sums: &[T], order: f64) -> Result<f64, Error> {
    let (least, greatest) = extremes(sums)?;
    let relative = Relative::new(sums, least, greatest);
    if relative.is_nearly_equal(order) {
        let when_equal = relative.total.abs() / relative.count * pow(relative.count, order.recip());
        let gain = expm1(log1p(relative.divergence(order) * order * (order - 1.0)) / order);
        return Ok(scalbn(when_equal + when_equal * gain, relative.lattice.exponent()));
    }
    let largest = T::approximate(least).abs().max(T::approximate(greatest));
    let powers = add_up(sums.iter().map(|&sum| pow(T::approximate(sum).abs() / largest, order)));
    Ok(largest * pow(powers, order.recip()))
}

/// Sums within [`NEAR`] of one another, as offsets from their rounded mean. That depends only on their
/// total, so a score can be its value there plus a small, accurate change.
struct Cluster<'a, T> {
    sums: &'a [T],
    count: f64,
    mean: f64,
}

impl<'a, T: Scalar> Cluster<'a, T> {
    /// `None` if the sums are further apart than `reach`, or too large to have a fraction.
    fn new(sums: &'a [T], (least, greatest): (T, T), reach: f64) -> Option<Self> {
        let count = sums.len() as f64;
        let mean = || add_up(sums.iter().map(|&sum| T::approximate(sum))) / count;
        let has_fraction = T::approximate(greatest).abs() < f64::EPSILON.recip();
        (has_fraction && T::gap(least, greatest) <= reach).then(|| Self {
            sums,
            count,
            mean: mean(),
        })
    }

    fn offsets(&self) -> impl Iterator<Item = f64> {
        self.sums.iter().map(|&sum| T::approximate(sum) - self.mean)
    }

    /// `Σ (e^offset − 1)`.
    fn growth(&self) -> f64 {
        add_up(self.offsets().flat_map(|offset| [offset, curvature::of_exp(offset)]))
    }
}

/// `ln Σ eˣ`, a smooth maximum. Schur convex, on any sums.
///
/// ```
/// # use schur_partition::objective::{LogSumExp, Objective};
/// assert_eq!(LogSumExp.evaluate(&[1000, 1000]), Ok(1000.0 + 2f64.ln()));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct LogSumExp;

impl<T: Scalar> Objective<T> for LogSumExp {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        let (least, greatest) = extremes(sums)?;
        if !T::is_finite_number(greatest) {
            return Ok(T::approximate(greatest));
        }
        if let Some(cluster) = Cluster::new(sums, (least, greatest), NEAR) {
            let when_equal = cluster.mean + log(cluster.count);
            return Ok(when_equal + log1p(cluster.growth() / cluster.count));
        }
        // Starting at −1 cancels the greatest sum's term, and keeps the others' precision.
        let terms = sums.iter().map(|&sum| exp(-T::gap(sum, greatest)));
        let rise = log1p(add_up([-1.0].into_iter().chain(terms)));
        Ok(T::approximate(greatest) + (rounding_error(greatest) + rise))
    }
}

/// The chance that at least one of several parallel strings works: `1 − Π (1 − eˣ)`. Schur convex,
/// on sums from −∞ to 0.
///
/// A string works if all its components do. With the logs of their reliabilities as the values, a
/// part's sum is the log of its string's reliability.
///
/// ```
/// # use schur_partition::objective::{Objective, Reliability};
/// let strings = [0.5f64.ln(), 0.5f64.ln(), f64::NEG_INFINITY];
/// assert_eq!(Reliability.evaluate(&strings), Ok(0.75));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Reliability;

impl<T: Scalar> Objective<T> for Reliability {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        reject_nan(sums, |&sum| sum)?;
        check_domain(sums, |&sum| sum > T::zero())?;
        if sums.iter().any(T::is_zero) {
            return Ok(1.0);
        }
        // Each form is accurate on its side of ½.
        let log_failure = |x: f64| if x > -LN_2 { log(-expm1(x)) } else { log1p(-exp(x)) };
        let Ok((least, greatest)) = extremes(sums) else { return Ok(0.0) };
        // The log of a failure bends ever more sharply towards 0.
        let reach = NEAR / 2.0 * T::approximate(greatest).abs().min(1.0);
        let log_all_fail = match Cluster::new(sums, (least, greatest), reach) {
            // Each string fails `1 − odds · (e^offset − 1)` times as often as one at the mean.
            Some(cluster) if cluster.mean.is_normal() => {
                let odds = expm1(-cluster.mean).recip();
                let bend = |offset| curvature::of_power(-odds * expm1(offset), 0.0);
                let change = odds * cluster.growth() + add_up(cluster.offsets().map(bend));
                cluster.count * log_failure(cluster.mean) - change
            }
            _ => add_up(sums.iter().map(|&sum| log_failure(T::approximate(sum)))),
        };
        Ok(expm1(log_all_fail).abs())
    }
}

/// `Σ g(x)` for a convex function `g` of yours. Schur convex, on the domain of `g`.
///
/// The terms add up exactly, as in [`part_sums`](crate::part_sums). For a concave `g`, wrap this in
/// [`Concave`](super::Concave).
///
/// ```
/// # use schur_partition::objective::{Objective, Separable};
/// assert_eq!(Separable(|sum: i32| (sum - 4).abs().pow(3)).evaluate(&[1, 4, 4]), Ok(27));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Separable<G>(pub G);

impl<T: Scalar, V: Scalar, G: Fn(T) -> V> Objective<T> for Separable<G> {
    type Value = V;

    fn evaluate(&self, sums: &[T]) -> Result<V, Error> {
        reject_nan(sums, |&sum| sum)?;
        checked_sum(sums.iter().map(|&sum| (self.0)(sum)), 0, None)
    }
}
