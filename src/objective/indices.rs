//! Indices of relative inequality: scaling all sums alike leaves them unchanged.

use libm::{expm1, log, log1p};

use super::order::descending;
use super::{Objective, Ranking, add_up, check_domain, finite_extremes, unit_of};
use crate::error::Error;
use crate::scalar::Scalar;

/// Nonnegative sums, measured in a unit near the greatest.
struct Amounts<'a, T> {
    sums: &'a [T],
    least: T,
    greatest: T,
    unit: f64,
    total: f64,
    count: f64,
}

impl<'a, T: Scalar> Amounts<'a, T> {
    /// Applies `index`, or returns `when_equal` of their number if the sums are all equal.
    fn score(
        sums: &'a [T],
        when_equal: impl FnOnce(f64) -> f64,
        index: impl FnOnce(&Self) -> f64,
    ) -> Result<f64, Error> {
        let (least, greatest) = finite_extremes(sums)?;
        check_domain(sums, |&sum| sum < T::zero())?;
        let (unit, count) = (unit_of(T::approximate(greatest)), sums.len() as f64);
        if least == greatest {
            return Ok(when_equal(count));
        }
        let total = add_up(sums.iter().map(|&sum| T::approximate(sum) / unit));
        Ok(index(&Self { sums, least, greatest, unit, total, count }))
    }

    fn scaled(&self) -> impl Iterator<Item = f64> {
        self.sums.iter().map(|&sum| T::approximate(sum) / self.unit)
    }

    fn herfindahl(&self) -> f64 {
        add_up(self.scaled().map(|amount| amount * amount)) / (self.total * self.total)
    }

    /// `ln(x / mean)`, for sums so far apart that the quotient may vanish.
    fn log_ratio(&self, sum: T) -> f64 {
        let (amount, mean) = (T::approximate(sum), self.total / self.count);
        let ratio = amount / self.unit / mean;
        if ratio.is_normal() { log(ratio) } else { log(amount) - log(self.unit) - log(mean) }
    }
}

/// The Gini coefficient, `Σᵢ Σⱼ |xᵢ − xⱼ| / (2p · Σ x)`, with no small-sample correction. Schur
/// convex, on finite sums of at least 0. It runs from 0 to `1 − 1/p`.
///
/// It has no scratch, so it takes a pass for each distinct sum unless they ascend. Sort a long slice
/// first.
///
/// ```
/// # use schur_partition::objective::{Gini, Objective};
/// assert_eq!(Gini.evaluate(&[0, 0, 0, 8]), Ok(0.75));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gini;

impl<T: Scalar> Objective<T> for Gini {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        Amounts::score(
            sums,
            |_| 0.0,
            |amounts| {
                // The gap below the k largest separates k·(p − k) pairs. No term is negative.
                let mut previous = amounts.greatest;
                let gaps = descending(sums).enumerate().map(|(above, sum)| {
                    let gap = T::gap(sum, core::mem::replace(&mut previous, sum)) / amounts.unit;
                    gap * above as f64 * (amounts.count - above as f64)
                });
                add_up(gaps) / (amounts.count * amounts.total)
            },
        )
    }
}

/// The Herfindahl–Hirschman index, `Σ (x / Σ x)²`. Schur convex, on finite sums of at least 0. It
/// runs from `1/p` to 1.
///
/// ```
/// # use schur_partition::objective::{Herfindahl, Objective};
/// assert_eq!(Herfindahl.evaluate(&[1, 3]), Ok(0.625));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("HHI", "Simpson"))]
pub struct Herfindahl;

impl<T: Scalar> Objective<T> for Herfindahl {
    type Value = f64;
    const RANKING: Ranking = Ranking::Squares;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        Amounts::score(sums, f64::recip, Amounts::herfindahl)
    }
}

/// Jain's fairness index, `(Σ x)² / (p · Σ x²)`. Schur concave, on finite sums of at least 0. It runs
/// from `1/p` to 1, which is fairest.
///
/// ```
/// # use schur_partition::objective::{Jain, Objective};
/// assert_eq!(Jain.evaluate(&[1, 3]), Ok(0.8));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias = "fairness")]
pub struct Jain;

impl<T: Scalar> Objective<T> for Jain {
    type Value = f64;
    const RANKING: Ranking = Ranking::Squares;
    const IS_CONCAVE: bool = true;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        Amounts::score(
            sums,
            |_| 1.0,
            |amounts| (amounts.count * amounts.herfindahl()).recip().min(1.0),
        )
    }
}

/// Theil's T index, the mean of `r · ln r` for `r = x / mean`. Schur convex, on finite sums of at
/// least 0. It runs from 0 to `ln p`.
///
/// ```
/// # use schur_partition::objective::{Objective, Theil};
/// assert!((Theil.evaluate(&[0, 6])? - 2f64.ln()).abs() < 1e-15);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Theil;

impl<T: Scalar> Objective<T> for Theil {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        Amounts::score(
            sums,
            |_| 0.0,
            |amounts| {
                // The r − 1 add up to zero. Taking each off leaves terms that do not cancel.
                let term = |r: f64| if r > 0.0 { (r * log(r) - (r - 1.0)).max(0.0) } else { 1.0 };
                let mean = amounts.total / amounts.count;
                add_up(amounts.scaled().map(|amount| term(amount / mean))) / amounts.count
            },
        )
    }
}

/// Shannon's entropy of the shares `s = x / Σ x`, `−Σ s · ln s`, in nats. Schur concave, on finite sums
/// of at least 0. It runs from 0 to `ln p`.
///
/// ```
/// # use schur_partition::objective::{Entropy, Objective};
/// assert_eq!(Entropy.evaluate(&[5, 0, 5]), Ok(2f64.ln()));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Entropy;

impl<T: Scalar> Objective<T> for Entropy {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;
    const IS_CONCAVE: bool = true;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        Amounts::score(sums, log, |amounts| {
            let shares = amounts.scaled().map(|amount| amount / amounts.total);
            add_up(shares.filter(|&share| share > 0.0).map(|share| -share * log(share)))
        })
    }
}

/// Atkinson's index, for a finite aversion to inequality `ε ≥ 0`: one less the ratio of the power
/// mean of order `1 − ε` to the mean. Schur convex, on finite sums of at least 0. It runs from 0 to 1.
///
/// ```
/// # use schur_partition::objective::{Atkinson, Objective};
/// // With ε = 1 the power mean is the geometric one: 1 − 3/5.
/// assert!((Atkinson(1.0).evaluate(&[1, 9])? - 0.4).abs() < 1e-15);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Atkinson(pub f64);

impl<T: Scalar> Objective<T> for Atkinson {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        if !(0.0..f64::INFINITY).contains(&self.0) {
            return Err(Error::InvalidParameter);
        }
        let order = 1.0 - self.0;
        Amounts::score(
            sums,
            |_| 0.0,
            |amounts| {
                if order <= 0.0 && amounts.least.is_zero() {
                    return 1.0;
                }
                let logs = sums.iter().map(|&sum| amounts.log_ratio(sum));
                let log_mean = if order == 0.0 {
                    add_up(logs) / amounts.count
                } else {
                    // Relative to the dominant sum, no power exceeds 1.
                    let anchor = amounts.log_ratio(if order > 0.0 {
                        amounts.greatest
                    } else {
                        amounts.least
                    });
                    let powers = add_up(logs.map(|log| expm1(order * (log - anchor))));
                    anchor + log1p(powers / amounts.count) / order
                };
                (-expm1(log_mean)).max(0.0)
            },
        )
    }
}
