//! Lower and upper limits, one pair a part.

use core::iter::Zip;
use core::slice;

use crate::error::{Error, expect_len};

/// The least and the most that each part may hold. Both limits are inclusive.
///
/// The limits count values for partitions, and are amounts for [`share`](crate::share). They may
/// come in any order. A lower bound of 0 allows an empty part, and the type's maximum (or
/// infinity) means no upper limit. The solver that takes the bounds checks them, and returns:
///
/// - [`Error::LengthMismatch`] unless `lower`, `upper` and the output have the same length;
/// - [`Error::InvertedBounds`] if a lower bound exceeds its upper bound;
/// - [`Error::LowerBoundsExceedTotal`] or [`Error::UpperBoundsBelowTotal`] if they cannot be met.
#[derive(Clone, Copy, Debug)]
pub struct Bounds<'a, T = usize>(Limits<'a, T>);

#[derive(Clone, Copy, Debug)]
enum Limits<'a, T> {
    Listed { lower: &'a [T], upper: &'a [T] },
    Uniform { parts: usize, lower: T, upper: T },
}

impl<'a, T> Bounds<'a, T> {
    /// Part `j` holds from `lower[j]` to `upper[j]`.
    ///
    /// ```
    /// # use schur_partition::Bounds;
    /// const RACKS: Bounds = Bounds::new(&[2, 0], &[4, usize::MAX]);
    /// assert_eq!(RACKS.parts(), 2);
    /// ```
    pub const fn new(lower: &'a [T], upper: &'a [T]) -> Self {
        Self(Limits::Listed { lower, upper })
    }

    /// Part `j` holds exactly `sizes[j]`.
    ///
    /// ```
    /// # use schur_partition::Bounds;
    /// assert_eq!(Bounds::exact(&[1, 2, 3]).parts(), 3);
    /// ```
    pub const fn exact(sizes: &'a [T]) -> Self {
        Self::new(sizes, sizes)
    }

    /// Each of `parts` parts holds from `lower` to `upper`.
    ///
    /// ```
    /// # use schur_partition::Bounds;
    /// assert_eq!(Bounds::uniform(8, 6.0, 32.0).parts(), 8);
    /// ```
    pub const fn uniform(parts: usize, lower: T, upper: T) -> Self {
        Self(Limits::Uniform { parts, lower, upper })
    }

    /// The number of parts, which is the length that output slices must have.
    ///
    /// ```
    /// # use schur_partition::{Bounds, Part};
    /// const BOUNDS: Bounds = Bounds::uniform(3, 1, 4);
    /// let parts = [Part::EMPTY; BOUNDS.parts()];
    /// assert_eq!(parts.len(), 3);
    /// ```
    pub const fn parts(&self) -> usize {
        match &self.0 {
            Limits::Listed { lower, .. } => lower.len(),
            Limits::Uniform { parts, .. } => *parts,
        }
    }
}

impl<'a, T: Copy> Bounds<'a, T> {
    pub(crate) fn get(&self, part: usize) -> Option<(T, T)> {
        match self.0 {
            Limits::Listed { lower, upper } => Some((*lower.get(part)?, *upper.get(part)?)),
            Limits::Uniform { parts, lower, upper } => (part < parts).then_some((lower, upper)),
        }
    }

    /// Each part's `(lower, upper)`.
    pub(crate) fn pairs(&self) -> Pairs<'a, T> {
        match self.0 {
            Limits::Listed { lower, upper } => Pairs::Listed(lower.iter().zip(upper)),
            Limits::Uniform { parts, lower, upper } => Pairs::Uniform(parts, (lower, upper)),
        }
    }

    /// [`Self::pairs`], if each part has its own. A loop over these can compile to vector code.
    pub(crate) fn listed_pairs(&self) -> Option<impl Iterator<Item = (T, T)> + Clone> {
        let Limits::Listed { lower, upper } = self.0 else { return None };
        Some(lower.iter().copied().zip(upper.iter().copied()))
    }

    pub(crate) fn check_lengths(&self, outputs: usize) -> Result<(), Error> {
        if let Limits::Listed { lower, upper } = self.0 {
            expect_len(lower.len(), upper.len())?;
        }
        expect_len(self.parts(), outputs)
    }

    /// Checks that the bounds describe `outputs` parts, each with room between its limits.
    pub(crate) fn check(&self, outputs: usize) -> Result<(), Error>
    where
        T: PartialOrd,
    {
        self.check_lengths(outputs)?;
        for (index, (lower, upper)) in self.pairs().enumerate() {
            if !lower.le(&upper) {
                let inverted = lower > upper;
                return Err(if inverted {
                    Error::InvertedBounds { index }
                } else {
                    Error::NotANumber { index }
                });
            }
        }
        Ok(())
    }
}

impl Bounds<'_> {
    /// `parts` parts of any size, empty ones included.
    ///
    /// ```
    /// # use schur_partition::Bounds;
    /// const WORKERS: Bounds = Bounds::any(8);
    /// assert_eq!(WORKERS.parts(), 8);
    /// ```
    pub const fn any(parts: usize) -> Self {
        Self::uniform(parts, 0, usize::MAX)
    }

    /// The numbers of values that fit, saturated. For uniform bounds it takes no time, however many parts they have.
    #[cfg(feature = "alloc")]
    pub(crate) fn counts(&self) -> Result<core::ops::RangeInclusive<usize>, Error> {
        let (distinct, copies) = match self.0 {
            Limits::Uniform { parts, lower, upper } => {
                (Self::uniform(parts.min(1), lower, upper), parts)
            }
            Limits::Listed { .. } => (*self, 1),
        };
        distinct.check(distinct.parts())?;
        let total = |end: fn((usize, usize)) -> usize| {
            distinct.pairs().map(end).fold(0, usize::saturating_add).saturating_mul(copies)
        };
        Ok(total(|pair| pair.0)..=total(|pair| pair.1))
    }

    /// Checks that `n` values fit `outputs` parts, and returns the slack `n − ΣL`.
    pub(crate) fn slack(&self, n: usize, outputs: usize) -> Result<usize, Error> {
        self.check(outputs)?;
        let (mut slack, mut unplaced) = (n, n);
        for (lower, upper) in self.pairs() {
            slack = slack.checked_sub(lower).ok_or(Error::LowerBoundsExceedTotal)?;
            unplaced = unplaced.saturating_sub(upper);
        }
        if unplaced == 0 { Ok(slack) } else { Err(Error::UpperBoundsBelowTotal) }
    }
}

#[derive(Clone)]
pub(crate) enum Pairs<'a, T> {
    Listed(Zip<slice::Iter<'a, T>, slice::Iter<'a, T>>),
    Uniform(usize, (T, T)),
}

impl<T: Copy> Iterator for Pairs<'_, T> {
    type Item = (T, T);

    #[inline]
    fn next(&mut self) -> Option<(T, T)> {
        match self {
            Self::Listed(pairs) => pairs.next().map(|(&lower, &upper)| (lower, upper)),
            Self::Uniform(left, pair) => {
                *left = left.checked_sub(1)?;
                Some(*pair)
            }
        }
    }
}
