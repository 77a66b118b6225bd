//! Sharing an amount as equally as limits allow (Theorems 4.3 and 4.4), with or without weights.
//!
//! Each function raises one common level until the total is used up, and needs no scratch. Bounds
//! and totals may be negative.
//!
//! The same input gives the same shares on every target, to the last bit of a float.
//!
//! # Floats
//!
//! Every share obeys its bounds exactly, and bounds may be infinite. For up to 2²⁴ parts, the
//! shares add up to the total within `4ε · Σ|share|`, where ε is the type's `EPSILON`, plus one
//! least subnormal number a part. A total that the bounds miss by no more than that counts as
//! feasible.

mod bracket;
mod claims;
mod even;
mod exact_level;
mod float;
mod float_sum;
mod level;
mod outward;
mod remainder;
mod sainte_lague;

use crate::bounds::Bounds;
use crate::error::{Error, expect_len};
use crate::scalar::{ByKind, Integer, Real, Scalar, check_finite};
use crate::slices::position;
use crate::target::SMALL_TARGET;
use claims::{Claim, Saturated, Weighted};
pub(crate) use even::even_shares;
use outward::Outward;

/// Shares `total` as equally as the bounds allow: every other way to share it majorizes this one.
///
/// Share `j` is a common level clamped to bounds `j`. Integer shares add up exactly, and spare units
/// go to the lowest indices that can take them. See the [module](self) for the accuracy of floats.
///
/// Takes O(p) time. Newton's method finds the level in a handful of tries, and a bisection behind it
/// limits them to `18 + 2·bits` for a type of that many bits. A try is one or two passes over the
/// parts, and another where no share follows the level.
///
/// # Errors
///
/// - The errors of [`Bounds`].
/// - [`Error::TotalNotFinite`] if `total` is NaN or infinite.
/// - [`Error::NotANumber`] if a bound is NaN, and [`Error::Infinite`] if a lower bound is +∞ or an
///   upper bound −∞.
/// - [`Error::Overflow`] if a float share would have to exceed the type's range.
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, share};
///
/// let mut units = [0; 3];
/// share::evenly(10, Bounds::uniform(3, 0, 10), &mut units)?;
/// assert_eq!(units, [4, 3, 3]);
///
/// let mut amps = [0.0; 3];
/// share::evenly(10.0, Bounds::new(&[0.0; 3], &[1.0, 10.0, f64::INFINITY]), &mut amps)?;
/// assert_eq!(amps, [1.0, 4.5, 4.5]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("water-filling", "water_filling", "max-min fair", "max_min_fair", "fair_share"))]
pub fn evenly<T: Scalar>(total: T, bounds: Bounds<'_, T>, shares: &mut [T]) -> Result<(), Error> {
    check(total, &bounds, shares.len())?;
    T::dispatch(Evenly { total, bounds, shares })
}

/// Shares `total` in proportion to `weights`, as far as the bounds allow.
///
/// Float share `j` is `level · weights[j]` clamped to bounds `j`; see the [module](self) for the
/// accuracy. Integer shares add up exactly and minimize `Σ share²/weight`, which is Sainte-Laguë
/// apportionment with floors and caps. A tie goes to the lowest index.
///
/// **An integer share can be more than one unit from the exact proportion.** Of 1000 by a weight of
/// 97,200 and twenty of 140, the first part gets 980, not 972. For money or percentages, pick
/// [`by_largest_remainder`], which only rounds. Pick this function for seats, workers or slots, where
/// a larger total must never take a unit away from a part.
///
/// A part of weight zero stays as near zero as its bounds allow. Such parts share evenly whatever
/// the others cannot take.
///
/// Takes O(p) time. Floats never try more than four times as many levels as [`evenly`], and integers
/// never more than `21 + 6·bits`.
///
/// # Errors
///
/// Those of [`evenly`], and [`Error::NegativeWeight`], [`Error::NotANumber`] or [`Error::Infinite`]
/// for such a weight. [`Error::LengthMismatch`] unless there is one weight a part.
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, share};
///
/// let votes = [53_000, 24_000, 23_000];
/// let mut seats = [0; 3];
/// share::by_weight(7, Bounds::uniform(3, 1, 7), &votes, &mut seats)?;
/// assert_eq!(seats, [3, 2, 2]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("apportionment", "Sainte-Laguë", "Webster", "weighted_fair_share", "proportional"))]
pub fn by_weight<T: Scalar>(
    total: T,
    bounds: Bounds<'_, T>,
    weights: &[T],
    shares: &mut [T],
) -> Result<(), Error> {
    T::dispatch(ByWeight::<T, false>::checked(total, bounds, weights, shares)?)
}

/// Shares `total` in proportion to `weights`, with every share less than one unit from the exact one.
///
/// This is Hamilton's rule. Each integer share is the exact real share of [`by_weight`], with the same
/// bounds and the same care for zero weights, rounded down or up. The largest remainders round up, so
/// that the shares add up exactly, and a tie gives the lowest index the larger magnitude. Negating
/// the total and the bounds negates the shares, so a refund undoes its payment. For floats this is
/// [`by_weight`].
///
/// Pick this function for money and percentages. Its price is that a larger total can give a part
/// one unit less; where that must not happen, pick [`by_weight`].
///
/// It is exact over the whole range of every integer type. It takes about log₂ p passes over the
/// parts, and O(bits + log p) at worst.
///
/// # Errors
///
/// Those of [`by_weight`].
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, share};
///
/// let unlimited = Bounds::uniform(3, i64::MIN, i64::MAX);
/// let mut cents = [0; 3];
/// share::by_largest_remainder(1000, unlimited, &[3, 2, 2], &mut cents)?;
/// assert_eq!(cents, [428, 286, 286]); // of 428.57, 285.71 and 285.71
///
/// share::by_largest_remainder(-100, unlimited, &[1, 1, 1], &mut cents)?;
/// assert_eq!(cents, [-34, -33, -33]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("Hamilton", "Hare", "allocate", "prorate", "pro_rata", "percentages"))]
pub fn by_largest_remainder<T: Scalar>(
    total: T,
    bounds: Bounds<'_, T>,
    weights: &[T],
    shares: &mut [T],
) -> Result<(), Error> {
    T::dispatch(ByWeight::<T, true>::checked(total, bounds, weights, shares)?)
}

fn check<T: Scalar>(total: T, bounds: &Bounds<'_, T>, parts: usize) -> Result<(), Error> {
    bounds.check_lengths(parts)?;
    if !T::is_finite_number(total) {
        return Err(Error::TotalNotFinite);
    }
    let is_infinite = |(lower, upper)| (lower > T::max_value()) | (upper < T::min_value());
    // A pass with no early exit is several times faster than those that find the fault.
    let is_fine = |all, pair: (T, T)| all & (pair.0 <= pair.1) & !is_infinite(pair);
    if !SMALL_TARGET && bounds.listed_pairs().is_some_and(|pairs| pairs.fold(true, is_fine)) {
        return Ok(());
    }
    bounds.check(parts)?;
    bounds.pairs().position(is_infinite).map_or(Ok(()), |index| Err(Error::Infinite { index }))
}

struct Evenly<'a, T> {
    total: T,
    bounds: Bounds<'a, T>,
    shares: &'a mut [T],
}

impl<T> ByKind<T> for Evenly<'_, T> {
    type Output = Result<(), Error>;

    #[inline]
    fn integer(self) -> Self::Output
    where
        T: Integer,
    {
        let values = even_shares(self.total, self.shares.len(), self.bounds.pairs())?;
        self.shares.iter_mut().zip(values).for_each(|(share, value)| *share = value);
        Ok(())
    }

    #[inline]
    fn float(self) -> Self::Output
    where
        T: Real,
    {
        let claim = |(lower, upper)| Claim { lower, upper, weight: T::one() };
        // With no test for the kind of bounds in them, the passes over a long list become vector code.
        match self.bounds.listed_pairs() {
            Some(pairs) if !SMALL_TARGET => {
                float::evenly(self.total, pairs.map(claim), self.shares)
            }
            _ => float::evenly(self.total, self.bounds.pairs().map(claim), self.shares),
        }
    }
}

/// The two weighted rules, which differ only in how they round integers.
struct ByWeight<'a, T, const BY_REMAINDERS: bool> {
    weighted: Weighted<'a, T>,
    shares: &'a mut [T],
}

impl<'a, T: Scalar, const BY_REMAINDERS: bool> ByWeight<'a, T, BY_REMAINDERS> {
    #[inline]
    fn checked(
        total: T,
        bounds: Bounds<'a, T>,
        weights: &'a [T],
        shares: &'a mut [T],
    ) -> Result<Self, Error> {
        check(total, &bounds, shares.len())?;
        expect_len(shares.len(), weights.len())?;
        check_finite(weights)?;
        match position(weights, |&weight| weight < T::zero()) {
            Some(index) => Err(Error::NegativeWeight { index }),
            None => {
                Ok(Self { weighted: Weighted { total, bounds, weights, saturated: None }, shares })
            }
        }
    }
}

impl<T, const BY_REMAINDERS: bool> ByKind<T> for ByWeight<'_, T, BY_REMAINDERS> {
    type Output = Result<(), Error>;

    /// Applies the rule to the parts with a weight and then, if need be, to the others. As a loop,
    /// this compiles the rule once.
    #[inline]
    fn integer(self) -> Self::Output
    where
        T: Integer,
    {
        let Self { mut weighted, shares } = self;
        loop {
            let reached = match &Outward::new(weighted) {
                None => Some(Saturated::Lower),
                Some(outward) if BY_REMAINDERS => remainder::fill(outward, shares),
                Some(outward) => sainte_lague::fill(outward, shares),
            };
            match reached {
                None => return Ok(()),
                Some(bound) if weighted.saturated.is_some() => return Err(bound.error()),
                bound => weighted.saturated = bound,
            }
        }
    }

    #[inline]
    fn float(self) -> Self::Output
    where
        T: Real,
    {
        let Self { mut weighted, shares } = self;
        weighted.saturated = float::by_weight(weighted.total, weighted.claims(), shares)?;
        match weighted.saturated {
            None => Ok(()),
            Some(_) => float::evenly(weighted.total, weighted.claims(), shares),
        }
    }
}
