//! Sums of slices at the speed of a plain loop, for the inputs that allow it.

use core::marker::PhantomData;

use super::{ByKind, Estimate, FAST_FLOATS, Integer, Real, Scalar};
use crate::target::SMALL_TARGET;

/// What [`checked_sum`](super::checked_sum) gives for the values as `S`, if that is quick to tell.
#[inline]
pub(crate) fn quick_sum<T: Scalar, S: Scalar + From<T>>(values: &[T]) -> Option<S> {
    if SMALL_TARGET { None } else { S::dispatch(QuickSum(values, PhantomData)) }
}

struct QuickSum<'a, T, S>(&'a [T], PhantomData<S>);

impl<T: Scalar, S: Scalar + From<T>> ByKind<S> for QuickSum<'_, T, S> {
    type Output = Option<S>;

    /// Adds up runs in a wider type, which they are too short to overflow. For 64 bits and more, that
    /// would be no quicker than the exact sum.
    #[inline]
    fn integer(self) -> Option<S>
    where
        S: Integer,
    {
        const BLOCK: usize = 1 << 15;
        let add_up = |block: &[T]| block.iter().map(|&value| T::pack(value) as i32).sum::<i32>();
        let total = match (size_of::<T>(), self.0.len()) {
            (..=2, ..=BLOCK) => i128::from(add_up(self.0)),
            (..=2, _) => self.0.chunks(BLOCK).map(|block| i128::from(add_up(block))).sum(),
            (4, len) if i32::try_from(len).is_ok() => {
                self.0.iter().map(|&value| T::pack(value) as i64).sum::<i64>().into()
            }
            _ => return None,
        };
        Some(S::unpack(total)).filter(|&sum| S::pack(sum) == total)
    }

    #[inline]
    fn float(self) -> Option<S>
    where
        S: Real,
    {
        if !FAST_FLOATS {
            return None;
        }
        let mut sum = Estimate::new(0.0);
        sum.add_all(self.0, T::approximate);
        sum.value()
    }
}

#[cfg(test)]
mod tests {
    use super::super::{FAST_FLOATS, checked_sum};
    use super::quick_sum;

    /// A quick sum that always gave up would be right, and no other test would notice.
    #[test]
    fn ordinary_floats_get_the_bits_of_the_exact_sum_quickly() {
        let (mut rng, mut certain) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100 {
            let values = [(); 601].map(|()| (rng.f64() - 0.5) * f64::from(1 << rng.u8(..30)));
            let narrow = values.map(|value| value as f32);
            if let (Some(sum), Some(narrow_sum)) = (quick_sum(&values), quick_sum(&narrow)) {
                assert_eq!(Ok(sum), checked_sum(values.into_iter(), 0, None));
                assert_eq!(Ok(narrow_sum), checked_sum(narrow.into_iter(), 0, None));
                certain += 1;
            }
        }
        assert!(!FAST_FLOATS || certain >= 95, "{certain} of 100");
    }
}
