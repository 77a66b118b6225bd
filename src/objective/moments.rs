//! Objectives that add up a function of each sum.

use core::f64::consts::LN_2;

use libm::{exp, expm1, log, log1p, pow};

use super::{
    Objective, Ranking, add_up, check_domain, extremes, finite_extremes, unit_of, unless_overflowed,
};
use crate::error::Error;
use crate::scalar::{Scalar, check_finite, checked_sum, reject_nan};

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
        let squares = sums.iter().map(|&sum| T::square(sum));
        if squares.clone().any(|square| square.is_none()) {
            return Err(Error::Overflow { index: None });
        }
        checked_sum(squares.flatten(), 0, None)
    }
}

fn square(value: f64) -> f64 {
    value * value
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
        let unit = unit_of(unless_overflowed(T::gap(least, greatest))?);
        let heights = sums.iter().map(|&sum| T::gap(least, sum) / unit);
        let count = sums.len() as f64;
        let mean = add_up(heights.clone()) / count;
        unless_overflowed(add_up(heights.map(|height| square(height - mean))) / count * unit * unit)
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
        if !self.0.ge(&1.0) {
            return Err(Error::InvalidParameter);
        }
        check_finite(sums)?;
        let sizes = sums.iter().map(|&sum| T::approximate(sum).abs());
        let largest = sizes.clone().fold(0.0, f64::max);
        if largest == 0.0 {
            return Ok(0.0);
        }
        let powers = add_up(sizes.map(|size| pow(size / largest, self.0)));
        unless_overflowed(largest * pow(powers, self.0.recip()))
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
        let (_, greatest) = extremes(sums)?;
        if !T::is_finite_number(greatest) {
            return Ok(T::approximate(greatest));
        }
        // Starting at −1 cancels the greatest sum's term, and keeps the others' precision.
        let terms = sums.iter().map(|&sum| exp(-T::gap(sum, greatest)));
        Ok(T::approximate(greatest) + log1p(add_up([-1.0].into_iter().chain(terms))))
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
        Ok(expm1(add_up(sums.iter().map(|&sum| log_failure(T::approximate(sum))))).abs())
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
