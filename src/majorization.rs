//! The order "is more unequal than".
//!
//! `a` *majorizes* `b` if their totals are equal and, for every `k`, the `k` largest entries of `a`
//! add up to at least those of `b`. Every Schur convex objective is then at least as large on `a`.
//!
//! All sums here are exact, for floats too: nothing overflows and no term is absorbed. Entries must
//! be finite. The index in an error is that within the first vector that has the fault.

use core::cmp::Ordering;

use crate::bug::OrBug;
use crate::error::{Error, expect_len};
use crate::scalar::{ExactSum, Scalar, SumOf, check_finite, checked_sum};
use crate::select;
use crate::sort::sort;

/// Compares two vectors by majorization.
///
/// `Some(Greater)` means that `a` strictly majorizes `b`, and `Some(Equal)` that one is a
/// permutation of the other. `None` means that neither majorizes, which includes different totals.
/// `scratch` holds at least twice the length. Takes O(p log p) time.
///
/// # Errors
///
/// - [`Error::LengthMismatch`] if the vectors differ in length.
/// - [`Error::BufferTooSmall`] if `scratch` is too short.
/// - [`Error::NotANumber`] or [`Error::Infinite`] for such an entry.
///
/// # Examples
///
/// ```
/// use core::cmp::Ordering;
/// use schur_partition::majorization::compare;
///
/// let mut scratch = [0; 6];
/// assert_eq!(compare(&[1, 5, 0], &[2, 2, 2], &mut scratch)?, Some(Ordering::Greater));
/// assert_eq!(compare(&[11, 11, 8], &[12, 9, 9], &mut scratch)?, None);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("majorizes", "Lorenz", "dominance"))]
pub fn compare<T: Scalar>(a: &[T], b: &[T], scratch: &mut [T]) -> Result<Option<Ordering>, Error> {
    let (a, b) = sorted_copies(a, b, scratch)?;
    Ok(order(a, b, T::zero()))
}

/// [`compare`], with sums that differ by at most `tolerance` counted as equal.
///
/// The tolerance is absolute, and applies to the totals and to each sum of the `k` largest entries.
/// Takes O(p log p) time.
///
/// # Errors
///
/// Those of [`compare`], and [`Error::InvalidParameter`] unless `tolerance` is finite and at least 0.
///
/// # Examples
///
/// ```
/// use core::cmp::Ordering;
/// use schur_partition::majorization::{compare, compare_within};
///
/// // In binary, 0.2 + 0.1 is not 0.3.
/// let a = [0.3, 0.0];
/// let b = [0.2, 0.1];
/// let mut scratch = [0.0; 4];
/// assert_eq!(compare(&a, &b, &mut scratch)?, None);
/// assert_eq!(compare_within(&a, &b, 1e-12, &mut scratch)?, Some(Ordering::Greater));
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn compare_within<T: Scalar>(
    a: &[T],
    b: &[T],
    tolerance: T,
    scratch: &mut [T],
) -> Result<Option<Ordering>, Error> {
    if !T::is_finite_number(tolerance) || tolerance < T::zero() {
        return Err(Error::InvalidParameter);
    }
    let (a, b) = sorted_copies(a, b, scratch)?;
    Ok(order(a, b, tolerance))
}

/// [`compare`] for vectors that already ascend, without scratch and in O(p) time.
///
/// # Errors
///
/// Those of [`compare`] that concern the vectors, and [`Error::NotSorted`].
///
/// # Examples
///
/// ```
/// use core::cmp::Ordering;
/// use schur_partition::majorization::compare_sorted;
///
/// assert_eq!(compare_sorted(&[2, 2, 2], &[0, 1, 5])?, Some(Ordering::Less));
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn compare_sorted<T: Scalar>(a: &[T], b: &[T]) -> Result<Option<Ordering>, Error> {
    expect_len(a.len(), b.len())?;
    for entries in [a, b] {
        check_finite(entries)?;
        if let Some(before) = entries.iter().zip(entries.iter().skip(1)).position(|(x, y)| x > y) {
            return Err(Error::NotSorted { index: before + 1 });
        }
    }
    Ok(order(a, b, T::zero()))
}

/// Whether `a` weakly majorizes `b` from below: for every `k`, its `k` largest entries add up to at
/// least those of `b`. The totals may differ.
///
/// Scratch and time are as for [`compare`].
///
/// # Errors
///
/// Those of [`compare`].
///
/// # Examples
///
/// ```
/// use schur_partition::majorization::submajorizes;
///
/// assert!(submajorizes(&[5, 0], &[1, 1], &mut [0; 4])?);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias = "weakly_majorizes")]
pub fn submajorizes<T: Scalar>(a: &[T], b: &[T], scratch: &mut [T]) -> Result<bool, Error> {
    let (a, b) = sorted_copies(a, b, scratch)?;
    Ok(Lead::of(a.iter().rev().zip(b.iter().rev()), T::zero()).never_behind)
}

/// Whether `a` weakly majorizes `b` from above: for every `k`, its `k` smallest entries add up to at
/// most those of `b`. The totals may differ.
///
/// Scratch and time are as for [`compare`].
///
/// # Errors
///
/// Those of [`compare`].
///
/// # Examples
///
/// ```
/// use schur_partition::majorization::supermajorizes;
///
/// assert!(supermajorizes(&[0, 3], &[2, 2], &mut [0; 4])?);
/// assert!(!supermajorizes(&[0, 5], &[2, 2], &mut [0; 4])?);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn supermajorizes<T: Scalar>(a: &[T], b: &[T], scratch: &mut [T]) -> Result<bool, Error> {
    let (a, b) = sorted_copies(a, b, scratch)?;
    Ok(Lead::of(b.iter().zip(a), T::zero()).never_behind)
}

/// The sum of the `k` largest values, rounded once if they are floats.
///
/// `scratch` holds at least as many values. Takes O(p) time.
///
/// # Errors
///
/// - [`Error::InvalidParameter`] if `k` exceeds the length.
/// - [`Error::Overflow`] if the sum does not fit `T`.
/// - [`Error::BufferTooSmall`], [`Error::NotANumber`] or [`Error::Infinite`], as for [`compare`].
///
/// # Examples
///
/// ```
/// use schur_partition::majorization::top_sum;
///
/// assert_eq!(top_sum(&[4, 9, 1, 7], 2, &mut [0; 4])?, 16);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn top_sum<T: Scalar>(values: &[T], k: usize, scratch: &mut [T]) -> Result<T, Error> {
    let cut = values.len().checked_sub(k).ok_or(Error::InvalidParameter)?;
    let copy = copy_of(values, first(values.len(), scratch)?)?;
    select::blocks(copy, &[cut])?;
    checked_sum(copy.iter().skip(cut).copied(), 0, None)
}

/// The index of the first of `vectors` that majorizes them all, if one does.
///
/// Given a list of allowed sizes, this solves the constrained-shape problem of Proposition 3.1 and
/// Theorem 3.2. Scratch is as for [`compare`]. Takes O(m·p log p) time for `m` vectors.
///
/// # Errors
///
/// Those of [`compare`].
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, majorization, maximize, part_sums};
///
/// let allowed = [[2, 2, 2], [1, 4, 1], [3, 2, 1]];
/// let best = majorization::most_unequal(&allowed, &mut [0; 6])?.expect("one majorizes the rest");
///
/// let mut values = [6, 2, 4, 1, 5, 3];
/// let (mut parts, mut sums) = ([Part::EMPTY; 3], [0; 3]);
/// maximize(&mut values, Bounds::exact(&allowed[best]), &mut parts)?;
/// part_sums(&values, &parts, &mut sums)?;
/// assert_eq!(sums, [1, 18, 2]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("majorizing", "greatest", "constrained_shape"))]
pub fn most_unequal<T: Scalar>(
    vectors: &[impl AsRef<[T]>],
    scratch: &mut [T],
) -> Result<Option<usize>, Error> {
    extreme(vectors, Ordering::Greater, scratch)
}

/// The index of the first of `vectors` that all of them majorize, if there is one.
///
/// Given a list of allowed sizes, this solves the constrained-shape problem of Proposition 4.1 and
/// Theorem 4.2. Scratch is as for [`compare`]. Takes O(m·p log p) time for `m` vectors.
///
/// # Errors
///
/// Those of [`compare`].
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, majorization, shape};
///
/// let allowed = [[1, 5, 1], [3, 1, 3], [2, 3, 2]];
/// let best = majorization::most_equal(&allowed, &mut [0; 6])?.expect("all majorize one");
///
/// let mut parts = [Part::EMPTY; 3];
/// shape::most_equal(7, Bounds::exact(&allowed[best]), &mut parts)?;
/// assert_eq!(parts.map(|part| part.range()), [0..2, 2..5, 5..7]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("minorizing", "least"))]
pub fn most_equal<T: Scalar>(
    vectors: &[impl AsRef<[T]>],
    scratch: &mut [T],
) -> Result<Option<usize>, Error> {
    extreme(vectors, Ordering::Less, scratch)
}

fn extreme<T: Scalar>(
    vectors: &[impl AsRef<[T]>],
    beyond: Ordering,
    scratch: &mut [T],
) -> Result<Option<usize>, Error> {
    let Some(first) = vectors.first() else { return Ok(None) };
    // If an extreme exists, it takes over when its turn comes and is never displaced.
    let (mut index, mut candidate) = (0, first.as_ref());
    for (place, vector) in vectors.iter().enumerate() {
        if compare(candidate, vector.as_ref(), scratch)? == Some(beyond.reverse()) {
            (index, candidate) = (place, vector.as_ref());
        }
    }
    for vector in vectors {
        if compare(candidate, vector.as_ref(), scratch)?.is_none() {
            return Ok(None);
        }
    }
    Ok(Some(index))
}

/// How the running sums of one sequence stand against those of another.
struct Lead {
    never_behind: bool,
    ends_level: bool,
}

impl Lead {
    #[inline]
    fn of<'a, T: Scalar>(pairs: impl Iterator<Item = (&'a T, &'a T)>, tolerance: T) -> Self {
        let mut lead = SumOf::<T>::of([tolerance]);
        for (&ours, &theirs) in pairs {
            if ours != theirs {
                lead.add(ours);
                lead.sub(theirs);
                if ours < theirs && lead.sign().is_lt() {
                    return Self { never_behind: false, ends_level: false };
                }
            }
        }
        lead.sub(tolerance);
        lead.sub(tolerance);
        Self { never_behind: true, ends_level: lead.sign().is_le() }
    }
}

/// Compares ascending vectors. Of the two directions, one nearly always fails at once.
fn order<T: Scalar>(a: &[T], b: &[T], tolerance: T) -> Option<Ordering> {
    let majorizes = |a: &[T], b: &[T]| Lead::of(a.iter().zip(b).rev(), tolerance).ends_level;
    match (majorizes(a, b), majorizes(b, a)) {
        (true, true) => Some(Ordering::Equal),
        (true, false) => Some(Ordering::Greater),
        (false, true) => Some(Ordering::Less),
        (false, false) => None,
    }
}

fn sorted_copies<'a, T: Scalar>(
    a: &[T],
    b: &[T],
    scratch: &'a mut [T],
) -> Result<(&'a [T], &'a [T]), Error> {
    expect_len(a.len(), b.len())?;
    let (left, right) = first(2 * a.len(), scratch)?.split_at_mut_checked(a.len()).or_bug()?;
    sort(copy_of(a, left)?)?;
    sort(copy_of(b, right)?)?;
    Ok((left, right))
}

fn first<T>(needed: usize, scratch: &mut [T]) -> Result<&mut [T], Error> {
    let found = scratch.len();
    scratch.get_mut(..needed).ok_or(Error::BufferTooSmall { needed, found })
}

fn copy_of<'a, T: Scalar>(values: &[T], copy: &'a mut [T]) -> Result<&'a mut [T], Error> {
    check_finite(values)?;
    copy.iter_mut().zip(values).for_each(|(copy, &value)| *copy = value);
    Ok(copy)
}
