//! A fast float sum with about twice the precision of its type.

use super::Real;

/// The unevaluated sum `rounded + error`. It turns NaN if `rounded` overflows.
#[derive(Clone, Copy)]
pub(crate) struct Compensated<F> {
    rounded: F,
    error: F,
}

impl<F: Real> Compensated<F> {
    #[inline]
    pub(crate) fn new(start: F) -> Self {
        Self { rounded: start, error: F::zero() }
    }

    #[inline]
    pub(crate) fn add(&mut self, term: F) {
        let (rounded, slip) = two_sum(self.rounded, term);
        *self = Self { rounded, error: self.error + slip };
    }

    #[inline]
    pub(crate) fn value(self) -> F {
        self.rounded + self.error
    }
}

/// Knuth's two-sum: the rounded sum and its exact error, without a branch.
#[inline]
pub(super) fn two_sum<F: Real>(first: F, second: F) -> (F, F) {
    let sum = first + second;
    let absorbed = sum - first;
    (sum, (first - (sum - absorbed)) + (second - absorbed))
}
