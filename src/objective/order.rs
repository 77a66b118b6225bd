//! Objectives that pick out some of the sums, and are exact.

use super::{Objective, Ranking, extremes, finite_extremes};
use crate::error::Error;
use crate::scalar::{ExactSum, Scalar, check_finite};

/// The largest sum: the makespan. Schur convex, on any sums.
///
/// ```
/// # use schur_partition::objective::{Largest, Objective};
/// assert_eq!(Largest.evaluate(&[4, 9, 1]), Ok(9));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("makespan", "max"))]
pub struct Largest;

impl<T: Scalar> Objective<T> for Largest {
    type Value = T;
    const RANKING: Ranking = Ranking::Largest;

    fn evaluate(&self, sums: &[T]) -> Result<T, Error> {
        Ok(extremes(sums)?.1)
    }
}

/// The smallest sum. Schur concave, on any sums.
///
/// ```
/// # use schur_partition::objective::{Objective, Smallest};
/// assert_eq!(Smallest.evaluate(&[4, 9, 1]), Ok(1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias = "min")]
pub struct Smallest;

impl<T: Scalar> Objective<T> for Smallest {
    type Value = T;
    const RANKING: Ranking = Ranking::Smallest;
    const IS_CONCAVE: bool = true;

    fn evaluate(&self, sums: &[T]) -> Result<T, Error> {
        Ok(extremes(sums)?.0)
    }
}

/// The largest sum less the smallest. Schur convex, on finite sums.
///
/// ```
/// # use schur_partition::objective::{Objective, Range};
/// assert_eq!(Range.evaluate(&[4, 9, 1]), Ok(8));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("spread", "difference"))]
pub struct Range;

impl<T: Scalar> Objective<T> for Range {
    type Value = T;

    fn evaluate(&self, sums: &[T]) -> Result<T, Error> {
        let (least, greatest) = finite_extremes(sums)?;
        if least >= T::zero() {
            return Ok(greatest - least);
        }
        let mut range = T::Sum::of([greatest]);
        range.sub(least);
        range.value().ok_or(Error::Overflow { index: None })
    }
}

/// The total of the `k` largest sums, for `k` up to their number. Schur convex, on finite sums.
///
/// It has no scratch, so it takes O(k·p) time unless the sums ascend.
/// [`majorization::top_sum`](crate::majorization::top_sum) takes O(p) in any order.
///
/// ```
/// # use schur_partition::objective::{Objective, TopSum};
/// assert_eq!(TopSum(2).evaluate(&[4, 9, 1]), Ok(13));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TopSum(pub usize);

impl<T: Scalar> Objective<T> for TopSum {
    type Value = T;

    fn evaluate(&self, sums: &[T]) -> Result<T, Error> {
        if self.0 > sums.len() {
            return Err(Error::InvalidParameter);
        }
        check_finite(sums)?;
        T::Sum::of(descending(sums).take(self.0)).value().ok_or(Error::Overflow { index: None })
    }
}

/// The sums from the largest down. Unless they ascend, each distinct one costs a pass.
pub(super) fn descending<T: Scalar>(sums: &[T]) -> impl Iterator<Item = T> {
    let (sorted, unsorted) =
        if sums.iter().is_sorted() { (sums, &[][..]) } else { (&[][..], sums) };
    let largest_below = |limit: Option<T>| {
        let lesser = unsorted.iter().filter(move |&&sum| limit.is_none_or(|limit| sum < limit));
        lesser.fold(None, |best, &sum| match best {
            Some((largest, count)) if sum <= largest => {
                Some((largest, count + usize::from(sum == largest)))
            }
            _ => Some((sum, 1)),
        })
    };
    let runs =
        core::iter::successors(largest_below(None), move |&(sum, _)| largest_below(Some(sum)));
    sorted
        .iter()
        .rev()
        .copied()
        .chain(runs.flat_map(|(sum, count)| core::iter::repeat_n(sum, count)))
}
