//! Sums as whole numbers of one small step, so that the arithmetic on them is exact.
//!
//! Nearly equal sums cancel, and a score made of rounded terms is then mostly noise. Here each
//! quantity is found in integers and rounded once. So it keeps its relative accuracy, ignores the
//! order of the sums, and never falls when the true value rises.
//!
//! The step is 1 for integers, unless their range times their number nears 2^127. For floats it is
//! about that far below the greatest magnitude. Bits below the step are dropped.

use libm::scalbn;

use super::descending::for_each_run;
use crate::bug::Bug;
use crate::scalar::{Real, Scalar, Uint, is_float};

/// Holds a product of two heights, or a sum of such products.
type Product = Uint<u128, 2>;

/// Finite sums, each as its height above the least. Every result is measured in steps.
pub(super) struct Lattice<'a, T> {
    sums: &'a [T],
    least: T,
    /// The step is `2^exponent`.
    exponent: i32,
    /// The position of `least`.
    origin: u128,
    total_height: u128,
}

impl<'a, T: Scalar> Lattice<'a, T> {
    /// No sum may lie outside `least..=greatest`.
    pub(super) fn new(sums: &'a [T], least: T, greatest: T) -> Self {
        // With heights of this width, any of them times their number fits an `i128`.
        let width = 127 - (usize::BITS - sums.len().leading_zeros());
        let exponent = if is_float::<T>() {
            let (_, shift) = T::approximate(least).abs().max(T::approximate(greatest)).decompose();
            // A range that spans zero needs one more bit than a mantissa.
            f64::LEAST_EXPONENT + (shift + f64::MANTISSA_DIGITS + 1) as i32 - width as i32
        } else {
            let range = T::pack(greatest).wrapping_sub(T::pack(least));
            (128 - range.leading_zeros()).saturating_sub(width) as i32
        };
        let mut lattice = Self { sums, least, exponent, origin: 0, total_height: 0 };
        lattice.origin = lattice.position(least);
        lattice.total_height = sums.iter().map(|&sum| lattice.height(sum)).sum();
        lattice
    }

    /// The steps from zero to `sum`, in two's complement.
    #[inline]
    fn position(&self, sum: T) -> u128 {
        let (magnitude, exponent) = if is_float::<T>() {
            let (mantissa, shift) = T::approximate(sum).decompose();
            // At the top of the word, the mantissa only ever shifts down.
            let spare = 128 - f64::MANTISSA_DIGITS;
            (u128::from(mantissa) << spare, f64::LEAST_EXPONENT + shift as i32 - spare as i32)
        } else {
            (with_sign_of(sum, T::pack(sum) as u128), 0)
        };
        with_sign_of(sum, magnitude.unbounded_shr(self.exponent.abs_diff(exponent)))
    }

    #[inline]
    fn height(&self, sum: T) -> u128 {
        self.position(sum).wrapping_sub(self.origin)
    }

    fn count(&self) -> u128 {
        self.sums.len() as u128
    }

    /// The step is 2 to this power.
    pub(super) fn exponent(&self) -> i32 {
        self.exponent
    }

    /// `Σ x`.
    pub(super) fn total(&self) -> f64 {
        let base = product(self.count(), with_sign_of(self.least, self.origin));
        let heights = Product::new(self.total_height);
        if self.least >= T::zero() {
            rounded(base + heights)
        } else if heights >= base {
            rounded(heights - base)
        } else {
            -rounded(base - heights)
        }
    }

    /// `p · (sum − mean)`.
    #[inline]
    pub(super) fn excess(&self, sum: T) -> f64 {
        (self.count() * self.height(sum)).wrapping_sub(self.total_height).cast_signed() as f64
    }

    /// `Σ (xᵢ − xⱼ)²` over all pairs, which is `p²` times the variance.
    pub(super) fn squared_gaps(&self) -> f64 {
        let squares = add_squares(self.sums.iter().map(|&sum| self.height(sum)));
        let total = self.total_height;
        rounded(squares.times(Uint([self.count()])) - product(total, total))
    }

    /// `Σ |xᵢ − xⱼ|` over all pairs.
    pub(super) fn gaps(&self) -> Result<f64, Bug> {
        let mut gaps = Product::new(0);
        let mut above = 0;
        let mut previous = 0u128;
        for_each_run(self.sums, self.least, &mut |sum, copies| {
            // The gap below the k largest separates k·(p − k) pairs.
            let height = self.height(sum);
            gaps = gaps + product(previous.wrapping_sub(height), above * (self.count() - above));
            above += copies as u128;
            previous = height;
        })?;
        Ok(rounded(gaps))
    }
}

/// The magnitudes of finite sums, on a lattice that reaches from them to zero.
pub(super) struct Magnitudes<'a, T>(Lattice<'a, T>);

impl<'a, T: Scalar> Magnitudes<'a, T> {
    pub(super) fn new(sums: &'a [T]) -> Self {
        let (least, greatest) = super::extremes_from(T::zero(), sums);
        Self(Lattice::new(sums, least, greatest))
    }

    fn steps(&self) -> impl Iterator<Item = u128> {
        self.0.sums.iter().map(|&sum| with_sign_of(sum, self.0.position(sum)))
    }

    /// `Σ |x|`.
    pub(super) fn total(&self) -> f64 {
        scalbn(rounded(Product::new(self.steps().sum())), self.0.exponent)
    }

    /// `Σ x²`.
    pub(super) fn squares(&self) -> f64 {
        scalbn(rounded(add_squares(self.steps())), 2 * self.0.exponent)
    }

    /// `√Σ x²`, even where the squares overflow or vanish.
    pub(super) fn length(&self) -> f64 {
        scalbn(libm::sqrt(rounded(add_squares(self.steps()))), self.0.exponent)
    }
}

/// `sum` less the nearest `f64`. Only integers beyond 2^53 have any.
pub(super) fn rounding_error<T: Scalar>(sum: T) -> f64 {
    if is_float::<T>() {
        return 0.0;
    }
    let nearest = with_sign_of(sum, T::approximate(sum).abs() as u128);
    T::pack(sum).wrapping_sub(nearest.cast_signed()) as f64
}

/// Negates `steps`, in two's complement, if `sum` is negative.
#[inline]
fn with_sign_of<T: Scalar>(sum: T, steps: u128) -> u128 {
    if sum < T::zero() { steps.wrapping_neg() } else { steps }
}

#[inline]
fn product(first: u128, second: u128) -> Product {
    Uint([first]).times(Uint([second]))
}

fn add_squares(steps: impl Iterator<Item = u128>) -> Product {
    steps.fold(Product::new(0), |squares, steps| squares + product(steps, steps))
}

/// The nearest `f64`.
fn rounded(number: Product) -> f64 {
    let excess = 128 - number.word(1).leading_zeros();
    let is_inexact = number.word(0).trailing_zeros() < excess;
    f64::compose((number >> excess as usize).word(0) | u128::from(is_inexact), excess as i32)
}
