//! The parts of a problem, as the solvers read them.

use core::marker::PhantomData;

use crate::bounds::Bounds;
use crate::error::Error;
use crate::scalar::Scalar;
use crate::target::SMALL_TARGET;

/// What one part may have, and how strongly it asks.
#[derive(Clone, Copy)]
pub(super) struct Claim<T> {
    pub(super) lower: T,
    pub(super) upper: T,
    pub(super) weight: T,
}

impl<T: Scalar> Claim<T> {
    /// Pins a part that has a weight. The others share what is left, as if of equal weight.
    #[inline]
    pub(super) fn for_leftover(self, saturated: Saturated) -> Self {
        let bound = match saturated {
            _ if self.weight.is_zero() => return Self { weight: T::one(), ..self },
            Saturated::Lower => self.lower,
            Saturated::Upper => self.upper,
        };
        Self { lower: bound, upper: bound, weight: T::zero() }
    }
}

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

/// One claim a part.
pub(super) trait Claims<T: Copy>: Copy {
    /// Whether every weight is known to be 1.
    const ARE_EVEN: bool = false;

    fn iter(self) -> impl Iterator<Item = Claim<T>> + Clone;

    /// Visits the claims from part `start` on, each with one of `others`. Unlike a loop over
    /// [`Self::iter`], this can compile to vector code.
    fn zip_from<I: Iterator>(self, start: usize, others: I, visit: impl FnMut(Claim<T>, I::Item));

    /// The claims as three slices, if they are stored so. Even claims have no weights.
    #[inline]
    fn columns(&self) -> Option<Claim<&[T]>> {
        None
    }

    #[inline]
    fn map<U: Copy>(self, change: impl Fn(Claim<T>) -> Claim<U> + Copy) -> impl Claims<U> {
        Mapped(self, change, PhantomData)
    }
}

impl<T: Scalar> Claims<T> for Bounds<'_, T> {
    const ARE_EVEN: bool = true;

    #[inline]
    fn columns(&self) -> Option<Claim<&[T]>> {
        self.lists().map(|(lower, upper)| Claim { lower, upper, weight: &[] })
    }

    #[inline]
    fn iter(self) -> impl Iterator<Item = Claim<T>> + Clone {
        self.pairs().map(|(lower, upper)| Claim { lower, upper, weight: T::one() })
    }

    #[inline]
    fn zip_from<I: Iterator>(
        self,
        start: usize,
        others: I,
        mut visit: impl FnMut(Claim<T>, I::Item),
    ) {
        self.zip_pairs(start, others, |(lower, upper), other| {
            visit(Claim { lower, upper, weight: T::one() }, other);
        });
    }
}

#[derive(Clone, Copy)]
pub(super) struct Weighted<'a, T> {
    pub(super) bounds: Bounds<'a, T>,
    pub(super) weights: &'a [T],
}

impl<T: Scalar> Claims<T> for Weighted<'_, T> {
    #[inline]
    fn columns(&self) -> Option<Claim<&[T]>> {
        self.bounds.lists().map(|(lower, upper)| Claim { lower, upper, weight: self.weights })
    }

    #[inline]
    fn iter(self) -> impl Iterator<Item = Claim<T>> + Clone {
        let pairs = self.bounds.pairs().zip(self.weights);
        pairs.map(|((lower, upper), &weight)| Claim { lower, upper, weight })
    }

    #[inline]
    fn zip_from<I: Iterator>(
        self,
        start: usize,
        others: I,
        mut visit: impl FnMut(Claim<T>, I::Item),
    ) {
        let others = self.weights.get(start..).unwrap_or(&[]).iter().zip(others);
        self.bounds.zip_pairs(start, others, |(lower, upper), (&weight, other)| {
            visit(Claim { lower, upper, weight }, other);
        });
    }
}

/// The claims as given or, once the parts with a weight are saturated, those for the leftover.
#[derive(Clone, Copy)]
pub(super) struct Round<'a, T> {
    pub(super) claims: Weighted<'a, T>,
    pub(super) saturated: Option<Saturated>,
}

impl<T: Scalar> Round<'_, T> {
    #[inline]
    fn current(self) -> impl Claims<T> {
        let saturated = self.saturated;
        self.claims.map(move |claim| saturated.map_or(claim, |at| claim.for_leftover(at)))
    }
}

impl<T: Scalar> Claims<T> for Round<'_, T> {
    #[inline]
    fn columns(&self) -> Option<Claim<&[T]>> {
        self.claims.columns().filter(|_| self.saturated.is_none())
    }

    #[inline]
    fn iter(self) -> impl Iterator<Item = Claim<T>> + Clone {
        self.current().iter()
    }

    #[inline]
    fn zip_from<I: Iterator>(self, start: usize, others: I, visit: impl FnMut(Claim<T>, I::Item)) {
        if !SMALL_TARGET && self.saturated.is_none() {
            return self.claims.zip_from(start, others, visit);
        }
        self.current().zip_from(start, others, visit);
    }
}

#[derive(Clone, Copy)]
struct Mapped<C, M, T>(C, M, PhantomData<T>);

impl<T: Copy, U: Copy, C: Claims<T>, M: Fn(Claim<T>) -> Claim<U> + Copy> Claims<U>
    for Mapped<C, M, T>
{
    #[inline]
    fn iter(self) -> impl Iterator<Item = Claim<U>> + Clone {
        self.0.iter().map(self.1)
    }

    #[inline]
    fn zip_from<I: Iterator>(
        self,
        start: usize,
        others: I,
        mut visit: impl FnMut(Claim<U>, I::Item),
    ) {
        self.0.zip_from(start, others, |claim, other| visit(self.1(claim), other));
    }
}
