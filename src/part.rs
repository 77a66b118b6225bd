//! A part of a partition, and the sums of parts.

use core::ops::Range;

use crate::error::{Error, expect_len};
use crate::scalar::{Scalar, checked_sum, quick_sum};

/// One part of a partition: the values at `start..end`.
///
/// ```
/// # use schur_partition::Part;
/// let part = Part { start: 1, end: 3 };
/// assert_eq!([10, 20, 30, 40][part.range()], [20, 30]);
/// assert_eq!(part.len(), 2);
/// assert!(Part::EMPTY.is_empty());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[repr(C)]
pub struct Part {
    /// The index of the part's first value.
    pub start: usize,
    /// The index after the part's last value.
    pub end: usize,
}

impl Part {
    /// A part with no values, to fill an output array with.
    pub const EMPTY: Self = Self { start: 0, end: 0 };

    /// The number of values in the part; 0 if `end` is before `start`.
    ///
    /// ```
    /// assert_eq!(schur_partition::Part { start: 2, end: 5 }.len(), 3);
    /// ```
    pub const fn len(&self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether the part has no values.
    ///
    /// ```
    /// assert!(schur_partition::Part { start: 2, end: 2 }.is_empty());
    /// ```
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The part's indices, for slicing.
    ///
    /// ```
    /// assert_eq!(schur_partition::Part { start: 2, end: 5 }.range(), 2..5);
    /// ```
    pub const fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// Turns sizes, held in `end`, into consecutive ranges in part order.
pub(crate) fn lay_out_sizes(parts: &mut [Part]) {
    let mut start = 0;
    for part in parts {
        *part = Part { start, end: start + part.end };
        start = part.end;
    }
}

/// Adds up each part. The caller picks the type of the sums: `u8` values may add up into `u32`.
///
/// Only the true sum has to fit. Integer sums are exact. Float sums are the exact sum rounded once,
/// so they do not depend on the order of the values. Takes O(n + p) time.
///
/// # Errors
///
/// - [`Error::Overflow`] if a sum of finite values does not fit `S`.
/// - [`Error::NotANumber`] if a part holds NaN, or infinities of both signs.
/// - [`Error::InvalidPart`] if a part is not a range of `values`.
/// - [`Error::LengthMismatch`] unless there is one sum a part.
///
/// # Examples
///
/// ```
/// use schur_partition::{Part, part_sums};
///
/// let parts = [Part { start: 0, end: 2 }, Part { start: 2, end: 3 }];
/// let mut sums = [0u32; 2];
/// part_sums(&[200u8, 100, 7], &parts, &mut sums)?;
/// assert_eq!(sums, [300, 7]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn part_sums<T: Scalar, S: Scalar + From<T>>(
    values: &[T],
    parts: &[Part],
    sums: &mut [S],
) -> Result<(), Error> {
    expect_len(parts.len(), sums.len())?;
    for (index, (part, sum)) in parts.iter().zip(sums).enumerate() {
        let members = values.get(part.range()).ok_or(Error::InvalidPart { index })?;
        let widened = members.iter().map(|&value| <S as From<T>>::from(value));
        *sum = match quick_sum(members) {
            Some(quick) => quick,
            None => checked_sum(widened, part.start, Some(index))?,
        };
    }
    Ok(())
}
