//! Block selection: sort just enough that given cuts separate small values from large ones.
//!
//! It generalizes [`slice::select_nth_unstable`] to many ranks, and is what
//! [`maximize`](crate::maximize()) runs on. With `p` blocks it takes O(n log p) time in the worst
//! case, in place, on a logarithmic stack. Those bounds hold even for a comparator or a
//! `PartialOrd` that is not a total order, though the blocks then mean nothing.
//!
//! Two things are unspecified, and may differ between processors: the order within a block, and
//! which of several equal keys falls on which side of a cut. Both are the same on every run with
//! the same [`Kernel`].

#[cfg_attr(feature = "simd", allow(unsafe_code))]
#[cfg_attr(
    not(all(
        feature = "simd",
        any(
            all(target_arch = "x86_64", target_feature = "sse2"),
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        )
    )),
    path = "no_arch.rs"
)]
mod arch;
mod compact;
mod cuts;
mod kernel;
mod monotone;
mod network;
mod pivot;
mod refine;
mod split;

use core::cmp::Ordering;

use crate::bug::Bug;
use crate::error::Error;
use crate::scalar::reject_nan;
use cuts::Cuts;
pub use kernel::Kernel;

/// Reorders `values` so that nothing before a cut exceeds anything from that cut on.
///
/// Cuts ascend, may repeat, and lie in `0..=values.len()`. On x86-64 and AArch64, primitive
/// numbers of 16 to 64 bits use the vector registers, and those of 8 bits are counted. Bare-metal
/// AArch64 stops at 32 bits. Takes O(n log p) time at worst.
///
/// # Errors
///
/// - [`Error::InvalidCut`] if a cut is out of order or beyond the end.
/// - [`Error::NotANumber`] if a value does not compare with itself.
///
/// # Examples
///
/// ```
/// use schur_partition::select;
///
/// let mut latencies = [31, 5, 88, 12, 9, 47, 20, 64];
/// select::blocks(&mut latencies, &[2, 6])?;
/// assert_eq!(latencies[..2].iter().max(), Some(&9)); // the fastest quarter
/// assert_eq!(latencies[6..].iter().min(), Some(&64)); // the slowest
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("multiselect", "quantiles", "nth_element", "partial_sort", "select_nth"))]
pub fn blocks<T: Copy + PartialOrd + 'static>(
    values: &mut [T],
    cuts: &[usize],
) -> Result<(), Error> {
    Kernel::best().blocks(values, cuts)
}

/// [`blocks`] for any items, in the order that `compare` gives.
///
/// Takes O(n log p) comparisons at worst, and a logarithmic stack, whatever `compare` answers. If it
/// is not a total order, or panics, the order is unspecified but every item is still there exactly
/// once.
///
/// # Errors
///
/// [`Error::InvalidCut`] if a cut is out of order or beyond the end.
///
/// # Examples
///
/// ```
/// use schur_partition::select;
///
/// let mut scores = [3, 9, 4, 7];
/// select::blocks_by(&mut scores, &[1, 2], |a, b| b.cmp(a))?;
/// assert_eq!(scores[..2], [9, 7]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn blocks_by<R>(
    items: &mut [R],
    cuts: &[usize],
    compare: impl FnMut(&R, &R) -> Ordering,
) -> Result<(), Error> {
    Kernel::best().blocks_by(items, cuts, compare)
}

/// [`blocks`] for any items, in the order of their keys.
///
/// `key` is called about twice a comparison, so it should be cheap. Takes O(n log p) time at worst.
///
/// # Errors
///
/// - [`Error::InvalidCut`] if a cut is out of order or beyond the end.
/// - [`Error::NotANumber`] if a key does not compare with itself.
///
/// # Examples
///
/// ```
/// use schur_partition::select;
///
/// let mut words = ["partition", "of", "numbers", "a"];
/// select::blocks_by_key(&mut words, &[1, 3], |word| word.len())?;
/// assert_eq!((words[0], words[3]), ("a", "partition"));
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn blocks_by_key<R, T: PartialOrd>(
    items: &mut [R],
    cuts: &[usize],
    mut key: impl FnMut(&R) -> T,
) -> Result<(), Error> {
    cuts::check(cuts, items.len())?;
    reject_nan(items, &mut key)?;
    Ok(Kernel::best().arrange_by(items, cuts, |a, b| key(a) < key(b))?)
}

/// Sorts values that are free of NaN: selection with a cut at every place.
pub(crate) fn cut_everywhere<T: Copy + PartialOrd + 'static>(values: &mut [T]) -> Result<(), Bug> {
    if monotone::settle_if_monotone(values, T::le) {
        return Ok(());
    }
    Kernel::best().refine_values::<T, usize>(values, Cuts::everywhere(values.len()))
}

/// [`cut_everywhere`] for records.
pub(crate) fn cut_everywhere_by<R>(
    items: &mut [R],
    is_less: impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    let cuts = Cuts::<usize>::everywhere(items.len());
    kernel::refine_records(items, cuts, is_less)
}
