//! The most unequal partition, for every objective at once (Theorems 3.2 and 3.4).

use num_traits::Zero;

use crate::bounds::Bounds;
use crate::bug::OrBug;
use crate::error::Error;
use crate::part::Part;
use crate::scalar::{is_nan, reject_nan};
use crate::select::Kernel;
use crate::shape::Majorizing;
use crate::slices::{Checked, position};

/// Splits `values` into the parts with the most unequal sums that the bounds allow.
///
/// The sums majorize those of every other feasible partition, so the answer maximizes every Schur
/// convex objective at once. It reorders `values` into ascending blocks, and
/// `values[parts[j].range()]` is part `j`. Takes O(n log p + p log p) time at worst.
///
/// The values must all be nonnegative or all be nonpositive, unless the parts come out equal in
/// size. Zeros of either sign and infinities are fine.
///
/// Every target finds the same ranges and the same sums. Two things may differ between processors,
/// which is the one exception to the crate's promise of the same answer everywhere: the order
/// within a part, and which of several equal values, such as 0.0 and −0.0, falls on which side of a
/// cut.
///
/// # Errors
///
/// - [`Error::MixedSigns`] or [`Error::NoMajorizingShape`] if the best partition may depend on the
///   objective. Call [`search::maximize`](crate::search::maximize) with yours instead.
/// - [`Error::NotANumber`] if a value does not compare with itself.
/// - The errors of [`Bounds`].
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, maximize, part_sums};
///
/// let mut values = [7, 1, 9, 4, 3, 8, 2, 5];
/// let (mut parts, mut sums) = ([Part::EMPTY; 3], [0; 3]);
/// maximize(&mut values, Bounds::new(&[2, 1, 1], &[4, 2, 3]), &mut parts)?;
/// part_sums(&values, &parts, &mut sums)?;
/// assert_eq!(sums, [29, 1, 9]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("most_unequal", "bounded_shape", "assembly"))]
pub fn maximize<T>(values: &mut [T], bounds: Bounds<'_>, parts: &mut [Part]) -> Result<(), Error>
where
    T: Copy + PartialOrd + Zero + 'static,
{
    let signs = Signs::of(values, |&value| value)?;
    let shape = order_blocks(values.len(), signs, &bounds, parts)?;
    Kernel::best().arrange(values, parts, |_| Ok(()))?;
    Ok(shape.finish(parts)?)
}

/// [`maximize`] for values that already ascend, in O(p log p) time.
///
/// It reads only the first and last value of each part, so it cannot notice a NaN or a wrong order
/// elsewhere. The parts are then still within their bounds.
///
/// # Errors
///
/// Those of [`maximize`], and [`Error::NotSorted`] if the values that it reads do not ascend.
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, maximize_sorted};
///
/// let values = [1, 2, 3, 4, 5];
/// let mut parts = [Part::EMPTY; 2];
/// maximize_sorted(&values, Bounds::new(&[1, 1], &[4, 2]), &mut parts)?;
/// assert_eq!(values[parts[0].range()], [2, 3, 4, 5]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn maximize_sorted<T: PartialOrd + Zero>(
    values: &[T],
    bounds: Bounds<'_>,
    parts: &mut [Part],
) -> Result<(), Error> {
    let mut signs = Signs { negative: None, positive: None };
    if let Some(last) = values.len().checked_sub(1) {
        check_ascending(values, 0, last)?;
        signs.negative = (*values.at(0)? < T::zero()).then_some(0);
        signs.positive = (*values.at(last)? > T::zero()).then_some(last);
    }
    let shape = order_blocks(values.len(), signs, &bounds, parts)?;
    let mut checked = 0;
    for part in parts.iter() {
        for index in (part.end.saturating_sub(1)..values.len()).take(2) {
            if index > checked {
                check_ascending(values, checked, index)?;
                checked = index;
            }
        }
    }
    Ok(shape.finish(parts)?)
}

/// [`maximize`] for records, or for a slice of indices when the data must stay where it is.
///
/// `key` is called about twice a comparison, so it should be cheap. Takes O(n log p + p log p) time
/// at worst.
///
/// Of several items with equal keys, which goes to which part may differ between targets, as may
/// the order within a part. If machines must agree on each item's part, make the keys distinct.
///
/// # Errors
///
/// Those of [`maximize`].
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, maximize_by_key};
///
/// let ratings = [1850, 2400, 1200, 2100];
/// let mut players = [0, 1, 2, 3];
/// let mut teams = [Part::EMPTY; 2];
/// maximize_by_key(&mut players, Bounds::exact(&[1, 3]), &mut teams, |&player| ratings[player])?;
/// assert_eq!(players[teams[0].range()], [2]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn maximize_by_key<R, T: PartialOrd + Zero>(
    items: &mut [R],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    mut key: impl FnMut(&R) -> T,
) -> Result<(), Error> {
    let signs = Signs::of(items, &mut key)?;
    let shape = order_blocks(items.len(), signs, &bounds, parts)?;
    Kernel::best().arrange_by(items, parts, |a, b| key(a) < key(b))?;
    Ok(shape.finish(parts)?)
}

/// The parts that [`maximize`] would write, for a caller that will sort the values itself. None is NaN.
pub(crate) fn lay_out_blocks<T: PartialOrd + Zero>(
    mut values: impl ExactSizeIterator<Item = T> + Clone,
    bounds: Bounds<'_>,
    parts: &mut [Part],
) -> Result<(), Error> {
    let n = values.len();
    let negative = values.clone().position(|value| value < T::zero());
    let signs = Signs { negative, positive: values.position(|value| value > T::zero()) };
    Ok(order_blocks(n, signs, &bounds, parts)?.finish(parts)?)
}

/// The index of a value of each sign, where there is one.
#[derive(Clone, Copy)]
struct Signs {
    negative: Option<usize>,
    positive: Option<usize>,
}

impl Signs {
    /// With one sign, this is a single pass of one comparison a value, which catches NaN too.
    #[inline]
    fn of<R, T: PartialOrd + Zero>(
        items: &[R],
        mut key: impl FnMut(&R) -> T,
    ) -> Result<Self, Error> {
        let negative = position(items, |item| !key(item).ge(&T::zero()));
        // Without a negative value the signs are not mixed, so there is no need to look further.
        let positive = negative.and_then(|_| position(items, |item| !key(item).le(&T::zero())));
        if positive.is_some() {
            reject_nan(items, key)?;
        }
        Ok(Self { negative, positive })
    }
}

/// Finds the shape and gives its largest part the values furthest from zero.
fn order_blocks<'a>(
    n: usize,
    signs: Signs,
    bounds: &'a Bounds<'a>,
    parts: &mut [Part],
) -> Result<Majorizing<'a>, Error> {
    let shape = Majorizing::find(n, bounds, parts)?;
    if let Signs { negative: Some(negative), positive: Some(positive) } = signs {
        // With equal sizes, adding a constant to every value would shift all sums alike.
        let size = parts.first().or_bug()?.end;
        if parts.iter().any(|part| part.end != size) {
            return Err(Error::MixedSigns { negative, positive });
        }
    }
    shape.order_blocks(parts, signs.negative.is_some())?;
    Ok(shape)
}

fn check_ascending<T: PartialOrd>(values: &[T], earlier: usize, index: usize) -> Result<(), Error> {
    let (low, high) = (values.at(earlier)?, values.at(index)?);
    if low <= high {
        Ok(())
    } else if is_nan(low) {
        Err(Error::NotANumber { index: earlier })
    } else if is_nan(high) {
        Err(Error::NotANumber { index })
    } else {
        Err(Error::NotSorted { index })
    }
}
