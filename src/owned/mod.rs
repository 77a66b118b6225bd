//! The same solvers, for callers who would rather get a result than pass buffers.
//!
//! Results are [`heapless`] vectors with room for `P` parts, so nothing allocates. More parts than
//! that is [`Error::BufferTooSmall`]. Everything else, the time too, is as for the function that each
//! one wraps.
//!
//! ```
//! use schur_partition::{Bounds, Part, owned};
//!
//! let mut values = [7, 1, 9, 4, 3, 8, 2, 5];
//! let parts: owned::Vec<Part, 8> = owned::maximize(&mut values, Bounds::uniform(3, 1, 4))?;
//! let sums: owned::Vec<i32, 8> = owned::part_sums(&values, &parts)?;
//! assert_eq!(sums, [1, 9, 29]);
//! # Ok::<(), schur_partition::Error>(())
//! ```

mod solver;

use core::cmp::Ordering;

#[doc(no_inline)]
pub use heapless::Vec;
use num_traits::Zero;
pub use solver::{Balanced, Solution, Solver};

use crate::bounds::Bounds;
use crate::error::Error;
use crate::part::Part;
use crate::scalar::Scalar;
use crate::{majorization, shape, share};

/// `len` entries for a solver to overwrite.
fn blank<T: Clone + Default, const P: usize>(len: usize) -> Result<Vec<T, P>, Error> {
    let mut entries = Vec::new();
    entries.resize_default(len).map_err(|_| Error::BufferTooSmall { needed: len, found: P })?;
    Ok(entries)
}

fn filled<T: Clone + Default, const P: usize>(
    len: usize,
    solve: impl FnOnce(&mut [T]) -> Result<(), Error>,
) -> Result<Vec<T, P>, Error> {
    let mut entries = blank(len)?;
    solve(&mut entries)?;
    Ok(entries)
}

/// The parts from [`maximize`](crate::maximize()).
///
/// # Errors
///
/// Its errors, and [`Error::BufferTooSmall`].
///
/// ```
/// # use schur_partition::{Bounds, owned};
/// let parts = owned::maximize::<2, _>(&mut [5, 1, 3], Bounds::exact(&[2, 1]))?;
/// assert_eq!(parts[0].range(), 1..3);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn maximize<const P: usize, T: Copy + PartialOrd + Zero + 'static>(
    values: &mut [T],
    bounds: Bounds<'_>,
) -> Result<Vec<Part, P>, Error> {
    filled(bounds.parts(), |parts| crate::maximize(values, bounds, parts))
}

/// The parts from [`maximize_sorted`](crate::maximize_sorted).
///
/// # Errors
///
/// Its errors, and [`Error::BufferTooSmall`].
///
/// ```
/// # use schur_partition::{Bounds, owned};
/// let parts = owned::maximize_sorted::<2, _>(&[1, 3, 5], Bounds::exact(&[2, 1]))?;
/// assert_eq!(parts[0].range(), 1..3);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn maximize_sorted<const P: usize, T: PartialOrd + Zero>(
    values: &[T],
    bounds: Bounds<'_>,
) -> Result<Vec<Part, P>, Error> {
    filled(bounds.parts(), |parts| crate::maximize_sorted(values, bounds, parts))
}

/// The parts from [`maximize_by_key`](crate::maximize_by_key).
///
/// # Errors
///
/// Its errors, and [`Error::BufferTooSmall`].
///
/// ```
/// # use schur_partition::{Bounds, Part, owned};
/// let mut words = ["three", "a", "to"];
/// let parts: owned::Vec<Part, 2> =
///     owned::maximize_by_key(&mut words, Bounds::exact(&[2, 1]), |word| word.len())?;
/// assert_eq!(words[parts[1].range()], ["a"]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn maximize_by_key<const P: usize, R, T: PartialOrd + Zero>(
    items: &mut [R],
    bounds: Bounds<'_>,
    key: impl FnMut(&R) -> T,
) -> Result<Vec<Part, P>, Error> {
    filled(bounds.parts(), |parts| crate::maximize_by_key(items, bounds, parts, key))
}

/// The sums from [`part_sums`](crate::part_sums).
///
/// # Errors
///
/// Its errors, and [`Error::BufferTooSmall`].
///
/// ```
/// # use schur_partition::{Part, owned};
/// let sums: owned::Vec<u16, 1> = owned::part_sums(&[200u8, 100], &[Part { start: 0, end: 2 }])?;
/// assert_eq!(sums, [300]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn part_sums<const P: usize, T: Scalar, S: Scalar + From<T>>(
    values: &[T],
    parts: &[Part],
) -> Result<Vec<S, P>, Error> {
    filled(parts.len(), |sums| crate::part_sums(values, parts, sums))
}

/// The parts from [`shape::most_unequal`].
///
/// # Errors
///
/// Its errors, and [`Error::BufferTooSmall`].
///
/// ```
/// # use schur_partition::{Bounds, owned};
/// assert_eq!(owned::most_unequal::<2>(7, Bounds::uniform(2, 1, 9))?[1].len(), 6);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn most_unequal<const P: usize>(n: usize, bounds: Bounds<'_>) -> Result<Vec<Part, P>, Error> {
    filled(bounds.parts(), |parts| shape::most_unequal(n, bounds, parts))
}

/// The parts from [`shape::most_equal`].
///
/// # Errors
///
/// Its errors, and [`Error::BufferTooSmall`].
///
/// ```
/// # use schur_partition::{Bounds, owned};
/// assert_eq!(owned::most_equal::<2>(7, Bounds::uniform(2, 1, 9))?[1].len(), 3);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn most_equal<const P: usize>(n: usize, bounds: Bounds<'_>) -> Result<Vec<Part, P>, Error> {
    filled(bounds.parts(), |parts| shape::most_equal(n, bounds, parts))
}

/// The shares from [`share::evenly`].
///
/// # Errors
///
/// Its errors, and [`Error::BufferTooSmall`].
///
/// ```
/// # use schur_partition::{Bounds, owned};
/// assert_eq!(owned::share_evenly::<4, _>(10, Bounds::uniform(3, 0, 10))?, [4, 3, 3]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn share_evenly<const P: usize, T: Scalar>(
    total: T,
    bounds: Bounds<'_, T>,
) -> Result<Vec<T, P>, Error> {
    filled(bounds.parts(), |shares| share::evenly(total, bounds, shares))
}

/// The shares from [`share::by_weight`].
///
/// # Errors
///
/// Its errors, and [`Error::BufferTooSmall`].
///
/// ```
/// # use schur_partition::{Bounds, owned};
/// assert_eq!(owned::share_by_weight::<2, _>(10, Bounds::uniform(2, 0, 10), &[3, 1])?, [8, 2]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn share_by_weight<const P: usize, T: Scalar>(
    total: T,
    bounds: Bounds<'_, T>,
    weights: &[T],
) -> Result<Vec<T, P>, Error> {
    filled(bounds.parts(), |shares| share::by_weight(total, bounds, weights, shares))
}

/// [`majorization::compare`] for vectors of up to `P` entries, with its scratch on the stack.
///
/// # Errors
///
/// Its errors.
///
/// ```
/// # use schur_partition::owned;
/// assert_eq!(owned::compare::<4, _>(&[0, 4], &[2, 2])?, Some(core::cmp::Ordering::Greater));
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn compare<const P: usize, T: Scalar>(a: &[T], b: &[T]) -> Result<Option<Ordering>, Error> {
    if a.len() > P {
        return Err(Error::BufferTooSmall { needed: a.len(), found: P });
    }
    majorization::compare(a, b, [[T::zero(); P]; 2].as_flattened_mut())
}
