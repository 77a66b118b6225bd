//! Objectives that pick out some of the sums, and are exact.
//!
//! `TopSum` has no scratch to sort in. It reads ascending sums, as the searches give them, from their
//! end. From others it takes the largest off one a pass if it needs only a few, and else bisects for
//! the least that counts.

use core::cmp::Ordering;

use super::{Objective, Ranking, extremes, extremes_from, finite_extremes};
use crate::error::Error;
use crate::scalar::{ByKind, ExactSum, Integer, Real, Scalar, SumOf, check_finite};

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
        let mut range = SumOf::<T>::of([greatest]);
        range.sub(least);
        range.value().ok_or(Error::Overflow { index: None })
    }
}

/// The total of the `k` largest sums, for `k` up to their number. Schur convex, on finite sums.
///
/// It needs no scratch. Sums that ascend take O(p) time. Others take about log₂ p passes, and at worst
/// one for each bit of `T` and a few more. [`majorization::top_sum`](crate::majorization::top_sum)
/// is quicker if you can spare a copy.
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
        let Self(count) = *self;
        let total = if count == 0 || sums.iter().is_sorted() {
            SumOf::<T>::of(sums.iter().rev().take(count).copied())
        } else {
            let last = kth_largest(sums, count);
            let above = sums.iter().copied().filter(|&sum| sum > last);
            SumOf::<T>::of(above.chain(core::iter::repeat(last)).take(count))
        };
        total.value().ok_or(Error::Overflow { index: None })
    }
}

/// With this few sums to go, taking the largest off in each pass beats halving their range.
const FEW: usize = 8;

/// The `k`-th largest of finite sums, for `k` from 1 to their number. It bisects the range in which
/// that lies, and after each pass draws the range in to the nearest sum.
fn kth_largest<T: Scalar>(sums: &[T], k: usize) -> T {
    let (mut low, mut high) = extremes_from(sums.first().copied().unwrap_or_default(), sums);
    let mut above_high = 0;
    while low < high {
        let pivot = if k - above_high <= FEW { high } else { T::dispatch(Midpoint { low, high }) };
        let mut count = 0;
        let mut below = low;
        let mut from = high;
        for &sum in sums {
            // Selections, since a branch on the side of the pivot would be hard to predict.
            let (lower, upper) = if sum < pivot { (sum, high) } else { (low, sum) };
            count += usize::from(sum >= pivot);
            below = if lower > below { lower } else { below };
            from = if upper < from { upper } else { from };
        }
        match count.cmp(&k) {
            Ordering::Less => (high, above_high) = (below, count),
            Ordering::Equal => return from,
            Ordering::Greater => low = from,
        }
    }
    low
}

/// The middle one of the type's numbers from `low` to `high`, or the greater of two.
struct Midpoint<T> {
    low: T,
    high: T,
}

impl<T: Scalar> ByKind<T> for Midpoint<T> {
    type Output = T;

    fn integer(self) -> T
    where
        T: Integer,
    {
        (self.low | self.high) - ((self.low ^ self.high) >> 1)
    }

    fn float(self) -> T
    where
        T: Real,
    {
        T::from_rank(Midpoint { low: self.low.rank(), high: self.high.rank() }.integer())
    }
}
