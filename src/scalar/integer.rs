//! Integers: their unsigned twins, and sums wider than the type.

use core::cmp::Ordering;

use num_traits::ops::overflowing::{OverflowingAdd, OverflowingSub};
use num_traits::{
    ConstOne, ConstZero, PrimInt, ToPrimitive, WrappingAdd, WrappingNeg, WrappingSub, Zero,
};

use super::{ByKind, ExactSum, Scalar, Sealed, WorkingTypes};

pub trait Integer: Scalar + PrimInt + WrappingAdd + WrappingSub {
    /// The unsigned type of the same width.
    type Word: Word;

    /// The two's complement bits.
    fn to_word(self) -> Self::Word;

    fn from_word(word: Self::Word) -> Self;

    /// How far `self` lies above `lower`, which it must not be less than.
    #[inline]
    fn above(self, lower: Self) -> Self::Word {
        self.wrapping_sub(&lower).to_word()
    }

    #[inline]
    fn magnitude(self) -> Self::Word {
        if self < Self::zero() { self.to_word().wrapping_neg() } else { self.to_word() }
    }
}

pub trait Word:
    Integer<Word = Self> + OverflowingAdd + OverflowingSub + WrappingNeg + ConstZero + ConstOne
{
    /// The wider of this type and `usize`. Two such words hold the sum of any slice of this type.
    type Roomy: Word;

    const BITS: usize = 8 * size_of::<Self>();

    /// Converts as `as` does.
    #[inline]
    fn resize<W: Word>(self) -> W {
        W::unpack(Self::pack(self))
    }

    #[inline]
    fn from_bit(bit: bool) -> Self {
        if bit { Self::one() } else { Self::zero() }
    }

    /// `self · factor + addend` as its high and low words. It always fits.
    #[inline]
    fn mul_add_wide(self, factor: Self, addend: Self) -> (Self, Self) {
        let widen = |word: Self| Self::pack(word) as u128;
        let narrow = |wide: u128| Self::unpack(wide as i128);
        let (a, b, c) = (widen(self), widen(factor), widen(addend));
        if Self::BITS <= 64 {
            let product = a * b + c;
            return (narrow(product >> Self::BITS.min(64)), narrow(product));
        }
        let halves = |wide: u128| (wide >> 64, u128::from(wide as u64));
        let ((a1, a0), (b1, b0), (c1, c0)) = (halves(a), halves(b), halves(c));
        let (carry0, low) = halves(a0 * b0 + c0);
        let (carry1, middle) = halves(a1 * b0 + c1 + carry0);
        let (carry2, middle) = halves(a0 * b1 + middle);
        (narrow(a1 * b1 + carry1 + carry2), narrow(middle << 64 | low))
    }
}

/// The number `wraps · 2^BITS + low`. Each term moves `wraps` by at most one.
#[derive(Clone, Copy, Debug)]
pub struct IntegerSum<T: Integer> {
    wraps: isize,
    low: T::Word,
}

impl<T: Integer> IntegerSum<T> {
    /// The absolute value, if it fits one word.
    #[inline]
    pub(crate) fn magnitude(&self) -> Option<T::Word> {
        match self.wraps {
            0 => Some(self.low),
            -1 if !self.low.is_zero() => Some(self.low.wrapping_neg()),
            _ => None,
        }
    }

    /// The absolute value, if it is small enough to be a number of parts.
    #[inline]
    pub(crate) fn count(&self) -> Option<usize> {
        if T::Word::BITS >= usize::BITS as usize {
            return self.magnitude()?.to_usize();
        }
        let high = self.wraps.checked_mul(1 << T::Word::BITS.min(usize::BITS as usize - 2))?;
        Some((high + self.low.to_isize()?).unsigned_abs())
    }
}

impl<T: Integer> ExactSum<T> for IntegerSum<T> {
    #[inline]
    fn zero() -> Self {
        Self { wraps: 0, low: T::Word::zero() }
    }

    #[inline]
    fn add(&mut self, term: T) {
        let (low, carry) = self.low.overflowing_add(&term.to_word());
        *self =
            Self { wraps: self.wraps + (isize::from(carry) - isize::from(term < T::zero())), low };
    }

    #[inline]
    fn sub(&mut self, term: T) {
        let (low, borrow) = self.low.overflowing_sub(&term.to_word());
        *self =
            Self { wraps: self.wraps - (isize::from(borrow) - isize::from(term < T::zero())), low };
    }

    #[inline]
    fn sign(&self) -> Ordering {
        self.wraps.cmp(&0).then(self.low.cmp(&T::Word::zero()))
    }

    #[inline]
    fn value(&self) -> Option<T> {
        let value = T::from_word(self.low);
        (self.wraps == -isize::from(value < T::zero())).then_some(value)
    }
}

macro_rules! integers {
    ($($unsigned:ty, $signed:ty, $roomy:ty, $wide:ty;)*) => {$(
        impl Word for $unsigned {
            type Roomy = $roomy;
        }
        integers!($unsigned => $unsigned, $wide);
        integers!($signed => $unsigned, $wide);
    )*};
    ($integer:ty => $word:ty, $wide:ty) => {
        impl Scalar for $integer {
            type Square = u128;
        }

        impl WorkingTypes<$integer> for u128 {
            type Sum = IntegerSum<$integer>;
            type Wide = $wide;
        }

        impl Sealed for $integer {
            const SPAN_BITS: u32 = Self::BITS;

            #[inline]
            fn binary(value: Self) -> (u128, u32) {
                (value.magnitude() as u128, 0)
            }

            #[inline]
            fn is_finite_number(_: Self) -> bool {
                true
            }

            #[inline]
            fn approximate(value: Self) -> f64 {
                value as f64
            }

            #[inline]
            fn gap(low: Self, high: Self) -> f64 {
                high.abs_diff(low) as f64
            }

            #[inline]
            fn square(value: Self) -> Option<u128> {
                let size = u128::from(value.magnitude().to_u64()?);
                Some(size * size)
            }

            #[inline]
            fn pack(value: Self) -> i128 {
                value as i128
            }

            #[inline]
            fn unpack(bits: i128) -> Self {
                bits as Self
            }

            #[inline]
            fn dispatch<K: ByKind<Self>>(job: K) -> K::Output {
                job.integer()
            }
        }

        impl Integer for $integer {
            type Word = $word;

            #[inline]
            fn to_word(self) -> $word {
                self as $word
            }

            #[inline]
            fn from_word(word: $word) -> Self {
                word as Self
            }
        }
    };
}

#[cfg(target_pointer_width = "16")]
type RoomyU32 = u32;
#[cfg(not(target_pointer_width = "16"))]
type RoomyU32 = usize;

integers! {
    u8, i8, usize, i64;
    u16, i16, usize, i64;
    u32, i32, RoomyU32, i64;
    u64, i64, u64, i128;
    u128, i128, u128, i128;
    usize, isize, usize, i128;
}
