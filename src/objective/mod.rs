//! Measures of inequality, for reports and for [`search`](crate::search).
//!
//! A *Schur convex* objective grows as the sums grow apart, and a *Schur concave* one shrinks. Each
//! objective here knows which it is, so `search` maximizes or minimizes any of them as asked.
//!
//! | Objective | Schur | Domain | Value |
//! | --- | --- | --- | --- |
//! | [`Largest`] | convex | any | `T` |
//! | [`Smallest`] | concave | any | `T` |
//! | [`Range`], [`TopSum`] | convex | finite | `T` |
//! | [`SumOfSquares`] | convex | finite | `u128` or `f64` |
//! | [`Variance`], [`PNorm`] | convex | finite | `f64` |
//! | [`LogSumExp`] | convex | any | `f64` |
//! | [`Gini`], [`Herfindahl`], [`Theil`], [`Atkinson`] | convex | finite, at least 0 | `f64` |
//! | [`Entropy`], [`Jain`] | concave | finite, at least 0 | `f64` |
//! | [`Reliability`] | convex | at most 0 | `f64` |
//! | [`Separable`], a closure | convex | yours | yours |
//! | [`Concave`] | concave | yours | yours |
//!
//! Each takes O(p) time unless it says otherwise. Intermediate results are scaled, so they neither
//! overflow nor vanish. The indices of relative inequality treat all zeros as perfect equality.
//!
//! ```
//! use schur_partition::objective::{Gini, Largest, Objective};
//!
//! assert_eq!(Largest.evaluate(&[1, 2, 3])?, 3);
//! assert_eq!(Gini.evaluate(&[1, 2, 3])?, 2.0 / 9.0);
//! # Ok::<(), schur_partition::Error>(())
//! ```
//!
//! # Nearly equal sums
//!
//! No score depends on the order of the sums, and each keeps its relative accuracy however close they
//! are, for integers beyond 2^53 too. [`Variance`], [`Gini`], [`Theil`] and [`Atkinson`] are 0 at
//! equality, so they show the smallest difference. The other `f64` scores are not, and level off:
//!
//! | Objective | Differences stop showing below about |
//! | --- | --- |
//! | [`SumOfSquares`], [`Herfindahl`], [`Jain`], [`Entropy`], [`PNorm`] | 10⁻⁸ of the mean |
//! | [`LogSumExp`], [`Reliability`] | 10⁻⁸ times the root of the mean's magnitude, or of 1 if greater |
//!
//! To report how far such sums are from equal, use one of the first four.

mod curvature;
mod descending;
mod indices;
mod lattice;
mod moments;
mod order;
mod ranking;
mod relative;

pub use indices::{Atkinson, Entropy, Gini, Herfindahl, Jain, Theil};
pub use moments::{LogSumExp, PNorm, Reliability, Separable, SumOfSquares, Variance};
pub use order::{Largest, Range, Smallest, TopSum};
pub(crate) use ranking::Ranking;

use crate::error::Error;
use crate::scalar::{ExactSum, Scalar, SumOf, check_finite, reject_nan};

/// A Schur convex or Schur concave function of the part sums.
///
/// A closure from `&[T]` to anything ordered is an objective, taken to be Schur convex. Name its
/// argument's type. Implement the trait yourself for one that can fail.
///
/// ```
/// use schur_partition::objective::Objective;
///
/// let cubes = |sums: &[u64]| sums.iter().map(|sum| sum.pow(3)).sum::<u64>();
/// assert_eq!(cubes.evaluate(&[5, 2, 2])?, 141);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub trait Objective<T> {
    /// The type of the objective's scores.
    type Value: PartialOrd;

    /// Whether the score falls, instead of rising, as the sums grow apart.
    const IS_CONCAVE: bool = false;

    /// Which stronger rules a search may use. Only the crate's own objectives can set it.
    #[doc(hidden)]
    const RANKING: Ranking = Ranking::Score;

    /// The score of these sums, in any order.
    ///
    /// # Errors
    ///
    /// The crate's objectives return:
    ///
    /// - [`Error::NotANumber`], [`Error::Infinite`] or [`Error::OutOfDomain`] for such a sum.
    /// - [`Error::Empty`] if there are no sums and the score would have no meaning.
    /// - [`Error::InvalidParameter`] if their parameter is out of range.
    /// - [`Error::Overflow`] if the score does not fit its type.
    fn evaluate(&self, sums: &[T]) -> Result<Self::Value, Error>;
}

impl<T, V: PartialOrd, F: Fn(&[T]) -> V> Objective<T> for F {
    type Value = V;

    fn evaluate(&self, sums: &[T]) -> Result<V, Error> {
        Ok(self(sums))
    }
}

/// Declares that a closure, or a [`Separable`] sum of a concave function, is Schur concave.
///
/// ```
/// use schur_partition::objective::{Concave, Objective};
///
/// let product = Concave(|sums: &[u32]| sums.iter().product::<u32>());
/// assert!(product.evaluate(&[3, 3])? > product.evaluate(&[1, 5])?);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Concave<O>(pub O);

impl<T, O: Objective<T>> Objective<T> for Concave<O> {
    type Value = O::Value;
    const IS_CONCAVE: bool = true;

    fn evaluate(&self, sums: &[T]) -> Result<O::Value, Error> {
        self.0.evaluate(sums)
    }
}

/// The least and the greatest sum.
fn extremes<T: Scalar>(sums: &[T]) -> Result<(T, T), Error> {
    reject_nan(sums, |&sum| sum)?;
    let &first = sums.first().ok_or(Error::Empty)?;
    Ok(extremes_from(first, sums))
}

/// The least and the greatest of `first` and the sums, which are free of NaN.
fn extremes_from<T: Scalar>(first: T, sums: &[T]) -> (T, T) {
    sums.iter().fold((first, first), |(least, greatest), &sum| {
        (if sum < least { sum } else { least }, if sum > greatest { sum } else { greatest })
    })
}

fn finite_extremes<T: Scalar>(sums: &[T]) -> Result<(T, T), Error> {
    check_finite(sums)?;
    extremes(sums)
}

fn check_domain<T: Scalar>(sums: &[T], is_outside: impl Fn(&T) -> bool) -> Result<(), Error> {
    sums.iter().position(is_outside).map_or(Ok(()), |index| Err(Error::OutOfDomain { index }))
}

/// The sum of terms that cannot overflow. It is rounded once, so their order does not matter.
fn add_up(terms: impl Iterator<Item = f64>) -> f64 {
    SumOf::<f64>::of(terms).value().unwrap_or(f64::INFINITY)
}

fn unless_overflowed(score: f64) -> Result<f64, Error> {
    if score.is_finite() { Ok(score) } else { Err(Error::Overflow { index: None }) }
}
