//! Sums of slices at the speed of a plain loop, for `part_sums` on long parts.
//!
//! Each either gives what an [`ExactSum`](super::ExactSum) would, or gives up. So no answer depends on
//! this file, and a microcontroller does without it.

use super::{ByKind, Digits, FAST_FLOATS, Integer, Real, Scalar, Sealed};
use crate::target::SMALL_TARGET;

/// Independent sums, so that an addition need not wait for the one before.
const LANES: usize = 8;

/// So many integers of 16 bits add up within 32.
const BLOCK: usize = 1 << 15;

/// Fewer integers than this do not repay the work of joining their halves.
const SHORT: usize = 32;

/// What [`checked_sum`](super::checked_sum) gives for the values as `S`, if that is quick to tell.
#[inline]
pub(crate) fn quick_sum<T: Scalar, S: Scalar + From<T>>(values: &[T]) -> Option<S> {
    if SMALL_TARGET { None } else { S::dispatch(QuickSum(values)) }
}

struct QuickSum<'a, T>(&'a [T]);

impl<T: Scalar, S: Scalar + From<T>> ByKind<S> for QuickSum<'_, T> {
    type Output = Option<S>;

    #[inline]
    fn integer(self) -> Option<S>
    where
        S: Integer,
    {
        let total = match self.0 {
            _ if size_of::<T>() > 8 => return None,
            values if values.len() <= BLOCK => block_sum(values),
            values => values.chunks(BLOCK).map(block_sum).sum(),
        };
        let sum = S::unpack(total);
        (S::pack(sum) == total).then_some(sum)
    }

    /// Adds in fixed point, with a unit that grows with the magnitudes so far. Bits below the unit
    /// are rounded away, which matters only near a tie or where nearly everything cancels.
    #[inline]
    fn float(self) -> Option<S>
    where
        S: Real,
    {
        if !FAST_FLOATS {
            return None;
        }
        let term = <S as From<T>>::from;
        if self.0.len() <= 2 {
            // One addition rounds once.
            let sum = self.0.iter().fold(S::zero(), |sum, &value| sum + term(value));
            return sum.is_finite().then_some(sum);
        }
        // The sum so far is `units · 2^shift` times the least positive number.
        let (mut units, mut shift) = (0i128, 0);
        let mut sizes = Sizes::none();
        for block in self.0.chunks(Digits::BLOCK) {
            sizes = sizes.join(Sizes::of(block, term));
            // One bit is spare, since the total was rounded.
            let bits = sizes.total.decompose().1 + S::MANTISSA_BITS + 1;
            let coarser = bits.saturating_sub(Digits::BITS);
            let digits = Digits::new::<S>(coarser).filter(|_| sizes.total.is_finite())?;
            if units != 0 {
                units >>= (coarser - shift).min(i128::BITS - 1);
            }
            shift = coarser;
            units += digits.add_up(block.iter().map(|&value| S::approximate(term(value))));
        }
        let digits = Digits::new::<S>(shift)?;
        let sum: S = if sizes.least.decompose().1 >= shift {
            digits.round(units)?
        } else {
            // Each value has lost at most half a unit, and each change of unit less than one.
            let doubt = 2 * self.0.len() as i128;
            let lowest = digits.round(units - doubt)?;
            digits.round(units + doubt).filter(|&highest| highest == lowest)?
        };
        sum.is_finite().then_some(sum)
    }
}

/// The sum of up to [`BLOCK`] integers of up to 64 bits.
#[inline]
fn block_sum<T: Scalar>(block: &[T]) -> i128 {
    let values = block.iter().map(|&value| T::pack(value));
    match size_of::<T>() {
        ..=2 => values.map(|value| value as i32).sum::<i32>().into(),
        4 if block.len() < SHORT => values.map(|value| value as i64).sum::<i64>().into(),
        4 => sum_by_halves::<i32>(values),
        _ if block.len() < SHORT => values.sum(),
        _ => sum_by_halves::<i64>(values),
    }
}

/// Adds values as wide as `W` without widening them, which would halve the values in a vector. The
/// sum of their high halves fits `W`, and the sum that wraps around then gives away the rest.
#[inline]
fn sum_by_halves<W: Integer>(values: impl Iterator<Item = i128>) -> i128 {
    let half = 4 * size_of::<W>();
    let (mut wrapped, mut highs) = (W::zero(), W::zero());
    for value in values {
        wrapped = wrapped.wrapping_add(&W::unpack(value));
        highs = highs + W::unpack(value >> half);
    }
    let lows = wrapped.wrapping_sub(&(highs << half)).to_word();
    (W::pack(highs) << half) + Sealed::pack(lows)
}

/// Bounds on the magnitudes of some floats.
#[derive(Clone, Copy)]
struct Sizes<F> {
    /// None but zero is smaller.
    least: F,
    /// None is larger. Unlike their maximum, their sum also shows a NaN.
    total: F,
}

impl<F: Real> Sizes<F> {
    #[inline]
    fn none() -> Self {
        Self { least: F::GREATEST, total: F::neg_zero() }
    }

    #[inline]
    fn of<T: Copy>(values: &[T], term: impl Fn(T) -> F) -> Self {
        let (rows, rest) = values.as_chunks::<LANES>();
        let mut lanes = [Self::none(); LANES];
        for row in rows {
            for (lane, &value) in lanes.iter_mut().zip(row) {
                *lane = lane.join(Self::of_one(term(value)));
            }
        }
        let [a, b, c, d, e, f, g, h] = lanes;
        let [a, b, c, d] = [a.join(e), b.join(f), c.join(g), d.join(h)];
        let rest = rest.iter().map(|&value| Self::of_one(term(value)));
        rest.fold(a.join(c).join(b.join(d)), Self::join)
    }

    #[inline]
    fn of_one(value: F) -> Self {
        // One step below zero lies a NaN, which `join` ignores. That is quicker than a test for zero.
        Self { least: F::unpack(F::pack(value.abs()) - 1), total: value.abs() }
    }

    #[inline]
    fn join(self, other: Self) -> Self {
        Self { least: lesser(other.least, self.least), total: self.total + other.total }
    }
}

/// `second` if `first` is NaN. It takes one instruction, where `min` takes several.
#[inline]
fn lesser<F: Real>(first: F, second: F) -> F {
    if first < second { first } else { second }
}

#[cfg(test)]
mod tests {
    use super::super::{FAST_FLOATS, Real, checked_sum};
    use super::quick_sum;

    fn assert_is_quick_and_exact<F: Real>(values: &[F]) {
        let exact = checked_sum(values.iter().copied(), 0, None).map(F::pack);
        let quick = quick_sum(values).map(|sum| Ok(F::pack(sum)));
        assert_eq!(quick, FAST_FLOATS.then_some(exact));
    }

    /// A quick sum that always gave up would be right, and no other test would notice. Of the short
    /// sums, many are ties. The values grow, so the unit changes from block to block.
    #[test]
    fn ordinary_floats_get_the_bits_of_the_exact_sum_quickly() {
        let mut rng = fastrand::Rng::with_seed(1);
        for growth in [1.0, 1.001, 1.02] {
            let values: [f64; 3500] =
                core::array::from_fn(|index| (rng.f64() - 0.3) * libm::pow(growth, index as f64));
            let narrow = values.map(|value| value as f32);
            for len in (0..40).chain([1023, 1024, 1025, 3500]) {
                assert_is_quick_and_exact(values.split_at(len).0);
                assert_is_quick_and_exact(narrow.split_at(len).0);
            }
        }
        assert_is_quick_and_exact(&[1.5, -0.0, 0.0, -1.5]);
        assert_is_quick_and_exact(&[-0.0f64; 5]);
    }
}
