//! The number types that solvers do arithmetic on.

mod digits;
mod float;
mod integer;
mod slice_sum;
mod uint;
mod wide;

use core::cmp::Ordering;
use core::fmt::{Debug, Display};

use num_traits::{Bounded, Num};

use crate::error::{Error, expect_len};
use crate::slices::position;
pub(crate) use digits::{Digits, FAST_FLOATS};
pub(crate) use float::Real;
pub(crate) use integer::{Integer, IntegerSum, Word};
pub(crate) use slice_sum::quick_sum;
pub(crate) use uint::Uint;
pub(crate) use wide::Wide;

/// A primitive number: any of the twelve integer types, `f32` or `f64`.
///
/// The trait is sealed. Functions that only compare, such as [`maximize`](crate::maximize()) and
/// [`select`](crate::select), do not need it and take other types too. For the rest,
/// convert the values:
///
/// | Type | Conversion |
/// | --- | --- |
/// | `Duration` | `as_nanos()` |
/// | fixed point | `to_bits()`; sums and shares keep the scale |
/// | `f16`, `bf16` | `f32::from`. Never `to_bits()`: it compiles, but the bits of floats do not add up |
///
/// ```
/// use schur_partition::{Bounds, Error, Scalar, share};
///
/// fn halves<T: Scalar>(total: T) -> Result<[T; 2], Error> {
///     let mut shares = [T::zero(); 2];
///     share::evenly(total, Bounds::uniform(2, T::zero(), total), &mut shares)?;
///     Ok(shares)
/// }
/// assert_eq!(halves(7)?, [4, 3]);
/// assert_eq!(halves(7.0)?, [3.5, 3.5]);
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a primitive integer or float",
    label = "schur-partition cannot add these up",
    note = "convert the values first; `Balancer` takes an iterator, so a `.map` is enough",
    note = "for `Duration`, use `.map(|time| time.as_nanos())`",
    note = "for fixed point, use `.map(|value| value.to_bits())`: sums and shares keep the scale",
    note = "for `f16` and `bf16`, use `.map(f32::from)`, and never `to_bits`: the bits of floats do \
            not add up, so the answer would be wrong",
    note = "for references, use `.copied()`; for records, `.map` each to its number"
)]
#[expect(private_bounds, reason = "private items cannot collide with users' own")]
pub trait Scalar:
    Copy + PartialOrd + Num + Bounded + Default + Debug + Display + Send + Sync + 'static + Sealed
{
    /// The type of a [sum of squares](crate::objective::SumOfSquares): `u128` for integers and
    /// `f64` for floats.
    type Square: Scalar + WorkingTypes<Self>;
}

/// The types in which solvers work on `T`.
///
/// An associated type of a supertrait, even a private one, would make `T::Name` ambiguous for a user
/// whose own trait has that name. So these hang on [`Scalar::Square`], where no such path leads.
pub(crate) trait WorkingTypes<T> {
    type Sum: ExactSum<T>;
    type Wide: Wide;
}

/// The exact running sum of `T`.
pub(crate) type SumOf<T> = <<T as Scalar>::Square as WorkingTypes<T>>::Sum;

/// The integer type in which `balance` and the searches add values of `T`.
pub(crate) type WideOf<T> = <<T as Scalar>::Square as WorkingTypes<T>>::Wide;

/// What solvers need of a number. The trait is private, so in other crates the compiler passes over
/// its functions and constants, whatever their names. Types belong in [`WorkingTypes`].
pub(crate) trait Sealed: Sized {
    /// The bits from the least positive number to the greatest.
    const SPAN_BITS: u32;

    /// The most bits of a mantissa from [`Self::binary`].
    const MANTISSA_BITS: u32 = Self::SPAN_BITS;

    /// The magnitude of a finite number, as `mantissa · 2^shift` times the least positive number.
    fn binary(value: Self) -> (u128, u32);

    fn is_finite_number(value: Self) -> bool;

    /// The nearest `f64`.
    fn approximate(value: Self) -> f64;

    /// `high − low` as an `f64`. Integers subtract first, so that nothing cancels.
    fn gap(low: Self, high: Self) -> f64;

    fn square(value: Self) -> Option<<Self as Scalar>::Square>
    where
        Self: Scalar;

    /// The number's bits, to keep in scratch that serves every type.
    fn pack(value: Self) -> i128;

    fn unpack(bits: i128) -> Self;

    fn dispatch<K: ByKind<Self>>(job: K) -> K::Output;
}

/// A job that integers and floats do differently.
pub trait ByKind<T> {
    type Output;

    fn integer(self) -> Self::Output
    where
        T: Integer;

    fn float(self) -> Self::Output
    where
        T: Real;
}

/// A running sum that neither rounds nor overflows, for as many terms as fit in memory.
pub trait ExactSum<T>: Clone {
    fn zero() -> Self;

    fn add(&mut self, term: T);

    fn sub(&mut self, term: T);

    /// How the sum of the finite terms compares with zero.
    fn sign(&self) -> Ordering;

    /// The sum, rounded once if `T` is a float. `None` if it is too large for `T`, or NaN.
    fn value(&self) -> Option<T>;

    #[inline]
    fn of(terms: impl IntoIterator<Item = T>) -> Self {
        let mut sum = Self::zero();
        terms.into_iter().for_each(|term| sum.add(term));
        sum
    }
}

#[inline]
pub(crate) const fn is_float<T: Scalar>() -> bool {
    T::SPAN_BITS > u128::BITS
}

/// Whether `value` has no place in its type's order.
#[inline]
pub(crate) fn is_nan<T: PartialOrd>(value: &T) -> bool {
    value.partial_cmp(value).is_none()
}

#[inline]
pub(crate) fn reject_nan<R, T: PartialOrd>(
    items: &[R],
    mut key: impl FnMut(&R) -> T,
) -> Result<(), Error> {
    position(items, |item| is_nan(&key(item)))
        .map_or(Ok(()), |index| Err(Error::NotANumber { index }))
}

/// `Ord::clamp` would link in a panic.
#[inline]
pub(crate) fn clamp<T: PartialOrd>(value: T, lower: T, upper: T) -> T {
    let raised = if value > lower { value } else { lower };
    if raised < upper { raised } else { upper }
}

/// Rejects NaN and the infinities.
pub(crate) fn check_finite<T: Scalar>(values: &[T]) -> Result<(), Error> {
    match position(values, |&value| !T::is_finite_number(value)) {
        Some(index) if values.get(index).is_some_and(is_nan) => Err(Error::NotANumber { index }),
        Some(index) => Err(Error::Infinite { index }),
        None => Ok(()),
    }
}

/// The sum of `terms`, rounded at most once. An error names a term by its place after `start`, or
/// else names `part`.
#[inline]
pub(crate) fn checked_sum<T: Scalar>(
    terms: impl Iterator<Item = T> + Clone,
    start: usize,
    part: Option<usize>,
) -> Result<T, Error> {
    SumOf::<T>::of(terms.clone()).value().ok_or_else(|| {
        let mut infinite = T::zero();
        for (offset, term) in terms.enumerate().filter(|&(_, term)| !T::is_finite_number(term)) {
            infinite = infinite + term;
            if is_nan(&infinite) {
                return Error::NotANumber { index: start + offset };
            }
        }
        Error::Overflow { index: part }
    })
}

/// Rejects speeds unless there is one a part, and each is finite and above zero.
pub(crate) fn check_speeds<T: Scalar>(speeds: &[T], parts: usize) -> Result<(), Error> {
    expect_len(parts, speeds.len())?;
    let invalid =
        speeds.iter().position(|&speed| !T::is_finite_number(speed) || speed <= T::zero());
    invalid.map_or(Ok(()), |index| Err(Error::InvalidSpeed { index }))
}
