//! Indices of relative inequality: scaling all sums alike leaves them unchanged.

use libm::{exp, expm1, log, log1p};

use super::relative::Relative;
use super::{Objective, Ranking, add_up, check_domain, finite_extremes};
use crate::error::Error;
use crate::scalar::Scalar;

/// The sums in proportion to their mean, or `None` if they are all equal.
fn unequal<T: Scalar>(sums: &[T]) -> Result<Option<Relative<'_, T>>, Error> {
    let (least, greatest) = finite_extremes(sums)?;
    if least < T::zero() {
        check_domain(sums, |&sum| sum < T::zero())?;
    }
    Ok((least < greatest).then(|| Relative::new(sums, least, greatest)))
}

/// The variance over the square of the mean.
fn relative_variance<T: Scalar>(sums: &[T]) -> Result<f64, Error> {
    Ok(unequal(sums)?.map_or(0.0, |relative| relative.variance()))
}

/// The Gini coefficient, `Σᵢ Σⱼ |xᵢ − xⱼ| / (2p · Σ x)`, with no small-sample correction. Schur
/// convex, on finite sums of at least 0. It runs from 0 to `1 − 1/p`.
///
/// **Sort a long list first.** Sums that ascend take O(p) time:
///
/// ```
/// # use schur_partition::objective::{Gini, Objective};
/// let mut incomes = [8.0, 0.0, 0.0, 0.0];
/// incomes.sort_unstable_by(f64::total_cmp); // for integers, `sort_unstable()`
/// assert_eq!(Gini.evaluate(&incomes), Ok(0.75));
/// ```
///
/// Any other order gives the same score in quadratic time, since there is no scratch to sort in. It
/// takes up to a pass for every 512 sums, with 1,024 of them on the stack. For 60,000 sums that is
/// about 15 times as long as sorting first. A microcontroller takes a pass for every 8, and holds 16.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gini;

impl<T: Scalar> Objective<T> for Gini {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        let Some(relative) = unequal(sums)? else { return Ok(0.0) };
        Ok(relative.lattice.gaps()? / (relative.count * relative.total))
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
        Ok(((1.0 + relative_variance(sums)?) / sums.len() as f64).min(1.0))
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
        Ok((1.0 + relative_variance(sums)?).recip())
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
        Ok(unequal(sums)?.map_or(0.0, |relative| relative.divergence(1.0)))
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
        let most = log(sums.len() as f64);
        let Some(relative) = unequal(sums)? else { return Ok(most) };
        if relative.is_nearly_equal(1.0) {
            return Ok(most - relative.divergence(1.0));
        }
        let shares = sums.iter().map(|&sum| relative.share(sum)).filter(|&share| share > 0.0);
        // A share near 1 has lost the digits that its log needs. The other shares still have them.
        let log_of = |share: f64| {
            let others = shares.clone().filter(|&other| other < share);
            if share > 0.75 { log1p(-add_up(others)) } else { log(share) }
        };
        Ok(add_up(shares.clone().map(|share| -share * log_of(share))))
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

/// Any number of powers up to `e` to this add up without overflow. Beyond it, they are taken relative
/// to the greatest.
const LARGEST_LOG_POWER: f64 = 600.0;

impl<T: Scalar> Objective<T> for Atkinson {
    type Value = f64;
    const RANKING: Ranking = Ranking::Rounded;

    fn evaluate(&self, sums: &[T]) -> Result<f64, Error> {
        let Self(aversion) = *self;
        if !(0.0..f64::INFINITY).contains(&aversion) {
            return Err(Error::InvalidParameter);
        }
        let Some(relative) = unequal(sums)? else { return Ok(0.0) };
        let order = 1.0 - aversion;
        if order <= 0.0 && relative.least.is_zero() {
            return Ok(1.0);
        }
        let log_least = if order < 0.0 { relative.log_ratio(relative.least) } else { 0.0 };
        // The log of the power mean over the mean.
        let log_ratio = if order * log_least > LARGEST_LOG_POWER {
            let power = |&sum: &T| exp(order * (relative.log_ratio(sum) - log_least));
            log_least + log(add_up(sums.iter().map(power)) / relative.count) / order
        } else {
            let loss = -aversion * relative.divergence(order);
            if order == 0.0 { loss } else { log1p((order * loss).max(-1.0)) / order }
        };
        Ok(expm1(log_ratio).abs())
    }
}
