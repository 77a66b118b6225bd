//! The parts of a problem, as the solvers read them.

use crate::bounds::Bounds;
use crate::error::Error;
use crate::scalar::Scalar;

/// What one part may have, and how strongly it asks.
#[derive(Clone, Copy)]
pub(super) struct Claim<T> {
    pub(super) lower: T,
    pub(super) upper: T,
    pub(super) weight: T,
}

/// One claim a part. Each pass over them takes a clone.
pub(super) trait Claims<T>: Iterator<Item = Claim<T>> + Clone {}

impl<T, I: Iterator<Item = Claim<T>> + Clone> Claims<T> for I {}

/// The bound that every part with a weight has reached, with some of the total still to settle.
#[derive(Clone, Copy)]
pub(super) enum Saturated {
    Lower,
    Upper,
}

impl Saturated {
    /// The error if no other part can settle the rest.
    pub(super) fn error(self) -> Error {
        match self {
            Self::Lower => Error::LowerBoundsExceedTotal,
            Self::Upper => Error::UpperBoundsBelowTotal,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Weighted<'a, T> {
    pub(super) total: T,
    pub(super) bounds: Bounds<'a, T>,
    pub(super) weights: &'a [T],
    /// Set for a second round, in which the parts with a weight are pinned, and the others share what
    /// is left as if of equal weight.
    pub(super) saturated: Option<Saturated>,
}

impl<T: Scalar> Weighted<'_, T> {
    #[inline]
    pub(super) fn claims(&self) -> impl Claims<T> {
        (0..self.weights.len()).map(|part| self.claim(part))
    }

    #[inline]
    pub(super) fn claim(&self, part: usize) -> Claim<T> {
        let (lower, upper) = self.bounds.get(part).unwrap_or_default();
        let weight = self.weights.get(part).copied().unwrap_or_default();
        let bound = match self.saturated {
            None => return Claim { lower, upper, weight },
            _ if weight.is_zero() => return Claim { lower, upper, weight: T::one() },
            Some(Saturated::Lower) => lower,
            Some(Saturated::Upper) => upper,
        };
        Claim { lower: bound, upper: bound, weight: T::zero() }
    }
}
