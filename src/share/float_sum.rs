//! What float shares leave of their total.
//!
//! The search for a level adds up the shares at every try. It needs their sum to within a rounding
//! or two, which is several times cheaper than the exact sum. Every target adds in the same order, so
//! all get the same bits. docs/theory.md bounds the error.
//!
//! With many parts, one running sum would wait on each addition, so they are added in lanes.

use crate::scalar::{ExactSum, Real, SumOf};

/// Independent sums: enough to keep two 128-bit adders busy.
const LANES: usize = 8;

/// The values that a lane takes at a time. They are added plainly, which costs two roundings.
const GROUP: usize = 4;

/// The groups of a lane between two merges. The error of a lane's errors grows as the square of this,
/// and here stays below 1/500 of the last place of an `f32`.
const ROWS: usize = 256;

/// `total − Σ shares`, to within about `ε · Σ|share|`. It is infinite if it overflows.
#[inline]
pub(super) fn left_of<F: Real>(total: F, shares: &[F]) -> F {
    let mut excess = Compensated { rounded: -total, error: F::zero() };
    let mut rest = shares;
    while rest.len() >= GROUP * LANES {
        excess = excess.plus_block(&mut rest);
    }
    let left = -rest.iter().fold(excess, |excess, &share| excess.plus(share)).value();
    if left.is_finite() { left } else { exactly_left_of(total, shares) }
}

/// [`left_of`], rounded once.
#[cold]
#[inline(never)]
pub(super) fn exactly_left_of<F: Real>(total: F, shares: &[F]) -> F {
    let mut left = SumOf::<F>::zero();
    left.add(total);
    shares.iter().for_each(|&share| left.sub(share));
    left.value().unwrap_or(if left.sign().is_gt() { F::infinity() } else { F::neg_infinity() })
}

/// The unevaluated sum `rounded + error`. It turns NaN if `rounded` overflows.
#[derive(Clone, Copy)]
struct Compensated<F> {
    rounded: F,
    error: F,
}

impl<F: Real> Compensated<F> {
    /// Knuth's two-sum finds the exact error of an addition, without a branch.
    #[inline]
    fn plus(self, term: F) -> Self {
        let rounded = self.rounded + term;
        let absorbed = rounded - self.rounded;
        let slip = (self.rounded - (rounded - absorbed)) + (term - absorbed);
        Self { rounded, error: self.error + slip }
    }

    #[inline]
    fn value(self) -> F {
        self.rounded + self.error
    }

    /// Takes up to [`ROWS`] groups for each lane off the front of `terms`.
    #[inline(never)]
    fn plus_block(self, terms: &mut &[F]) -> Self {
        let len = (terms.len() / (GROUP * LANES)).min(ROWS) * GROUP * LANES;
        let (rows, _) = terms.split_off(..len).unwrap_or(&[]).as_chunks::<{ GROUP * LANES }>();
        let mut lanes = [[F::zero(); LANES]; 2];
        let [sums, errors] = &mut lanes;
        for row in rows {
            for (lane, (rounded, error)) in sums.iter_mut().zip(&mut *errors).enumerate() {
                let at = |place| row.get(place * LANES + lane).copied().unwrap_or(F::zero());
                let group = (at(0) + at(1)) + (at(2) + at(3));
                Self { rounded: *rounded, error: *error } =
                    Self { rounded: *rounded, error: *error }.plus(group);
            }
        }
        // Adding the error as a term keeps it below the last place, however many blocks follow.
        let terms = lanes.as_flattened().iter().chain([&self.error]);
        terms.fold(Self { error: F::zero(), ..self }, |sum, &term| sum.plus(term))
    }
}
