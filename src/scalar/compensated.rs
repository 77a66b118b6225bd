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

    /// Knuth's two-sum, which finds the rounding error without a branch.
    #[inline]
    pub(crate) fn add(&mut self, term: F) {
        let sum = self.rounded + term;
        let absorbed = sum - self.rounded;
        self.error = self.error + ((self.rounded - (sum - absorbed)) + (term - absorbed));
        self.rounded = sum;
    }

    /// Moves the error into the sum, before it grows enough to round in its turn.
    #[inline]
    pub(crate) fn renormalize(&mut self) {
        let error = core::mem::replace(&mut self.error, F::zero());
        self.add(error);
    }

    #[inline]
    pub(crate) fn value(self) -> F {
        self.rounded + self.error
    }
}
