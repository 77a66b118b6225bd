//! Floats: their binary form, and sums that round only once.

use core::cmp::Ordering;

use num_traits::float::FloatCore;

use super::{ByKind, ExactSum, Scalar, Sealed, WorkingTypes};

pub trait Real: Scalar + FloatCore {
    const GREATEST: Self;
    /// The width of the stored fraction.
    const FRACTION_BITS: u32;
    /// The exponent of the least positive number.
    const LEAST_EXPONENT: i32;
    const SIGN_BIT: u64 = 1 << (8 * size_of::<Self>() - 1);

    /// The float nearest to `mantissa · 2^exponent`. The exponent is at least `LEAST_EXPONENT`, so
    /// a subnormal result is exact and nothing rounds twice.
    fn compose(mantissa: u128, exponent: i32) -> Self;

    /// Converts as `as` does.
    fn nearest(value: f64) -> Self;

    /// The number's place among all floats, counted from zero.
    #[inline]
    fn rank(self) -> i64 {
        let steps = (Self::pack(self) as u64 & !Self::SIGN_BIT).cast_signed();
        if self.is_sign_negative() { -steps } else { steps }
    }

    #[inline]
    fn from_rank(rank: i64) -> Self {
        Self::unpack((rank.unsigned_abs() | if rank < 0 { Self::SIGN_BIT } else { 0 }).into())
    }

    /// The magnitude of a finite number as `mantissa · 2^(LEAST_EXPONENT + shift)`.
    #[inline]
    fn decompose(self) -> (u64, u32) {
        let bits = Self::pack(self) as u64 & !Self::SIGN_BIT;
        let shift = (bits >> Self::FRACTION_BITS).saturating_sub(1);
        (bits - (shift << Self::FRACTION_BITS), shift as u32)
    }
}

/// Two fixed-point numbers that span the whole range of a float, with 64 bits to spare for carries.
#[derive(Clone, Debug)]
pub struct FloatSum<F, const LIMBS: usize> {
    /// The positive terms, then the negative ones: kept apart, a change of sign ripples nothing.
    limbs: [[u64; LIMBS]; 2],
    /// The limbs outside `first..end` are zero.
    first: usize,
    end: usize,
    /// The sum of the terms that are infinite or NaN.
    special: F,
}

impl<F: Real, const LIMBS: usize> FloatSum<F, LIMBS> {
    /// The positive and the negative limb of each place in use, lowest first.
    fn places(&self) -> impl DoubleEndedIterator<Item = (&u64, &u64)> {
        let [positive, negative] = &self.limbs;
        let used = self.first..self.end;
        positive.get(used.clone()).unwrap_or(&[]).iter().zip(negative.get(used).unwrap_or(&[]))
    }
}

impl<F: Real, const LIMBS: usize> ExactSum<F> for FloatSum<F, LIMBS> {
    fn zero() -> Self {
        Self { limbs: [[0; LIMBS]; 2], first: LIMBS, end: 0, special: F::zero() }
    }

    #[inline]
    fn add(&mut self, term: F) {
        if !term.is_finite() {
            self.special = self.special + term;
            return;
        }
        if term.is_zero() {
            return;
        }
        let (mantissa, shift) = term.decompose();
        let mut place = (shift / 64) as usize;
        let mut carry = u128::from(mantissa) << (shift % 64);
        let [positive, negative] = &mut self.limbs;
        let limbs = if term.is_sign_negative() { negative } else { positive };
        self.first = self.first.min(place);
        // Whether a term reaches a second limb is hard to predict, so it always writes two.
        let second = place + 1;
        while let Some(limb) = limbs.get_mut(place).filter(|_| place <= second || carry != 0) {
            carry += u128::from(*limb);
            *limb = carry as u64;
            carry >>= 64;
            place += 1;
        }
        self.end = self.end.max(place);
    }

    #[inline]
    fn sub(&mut self, term: F) {
        self.add(-term);
    }

    #[inline]
    fn sign(&self) -> Ordering {
        let highest_difference = self.places().rev().find(|(plus, minus)| plus != minus);
        highest_difference.map_or(Ordering::Equal, |(plus, minus)| plus.cmp(minus))
    }

    fn value(&self) -> Option<F> {
        if !self.special.is_zero() {
            return Some(self.special).filter(|special| !special.is_nan());
        }
        let negative = self.sign().is_lt();
        // The two highest limbs of the difference decide the rounding, with one bit for the rest.
        let mut mantissa = 0;
        let mut top = 0;
        let mut previous = 0;
        let mut inexact = false;
        let mut borrow = false;
        for (place, (&plus, &minus)) in self.places().enumerate() {
            let (larger, smaller) = if negative { (minus, plus) } else { (plus, minus) };
            let difference = i128::from(larger) - i128::from(smaller) - i128::from(borrow);
            let limb = difference as u64;
            borrow = difference < 0;
            if limb != 0 {
                mantissa = u128::from(limb) << 64 | u128::from(previous) | u128::from(inexact);
                top = self.first + place;
            }
            inexact |= previous != 0;
            previous = limb;
        }
        let magnitude = match top.checked_sub(1) {
            Some(place) => F::compose(mantissa, F::LEAST_EXPONENT + 64 * place as i32),
            None => F::compose(mantissa >> 64, F::LEAST_EXPONENT),
        };
        magnitude.is_finite().then_some(if negative { -magnitude } else { magnitude })
    }
}

macro_rules! float {
    ($float:ty, bits: $bits:ty, limbs: $limbs:expr, scale: $scale:path) => {
        impl Scalar for $float {
            type Square = f64;
        }

        impl WorkingTypes<$float> for f64 {
            type Sum = FloatSum<$float, $limbs>;
            type Wide = i128;
        }

        impl Sealed for $float {
            const SPAN_BITS: u32 = (Self::MAX_EXP - Self::LEAST_EXPONENT) as u32;
            const MANTISSA_BITS: u32 = Self::MANTISSA_DIGITS;

            #[inline]
            fn binary(value: Self) -> (u128, u32) {
                let (mantissa, shift) = value.decompose();
                (mantissa.into(), shift)
            }

            #[inline]
            fn is_finite_number(value: Self) -> bool {
                value.is_finite()
            }

            #[inline]
            fn approximate(value: Self) -> f64 {
                value.into()
            }

            #[inline]
            fn gap(low: Self, high: Self) -> f64 {
                f64::from(high) - f64::from(low)
            }

            #[inline]
            fn square(value: Self) -> Option<f64> {
                Some(f64::from(value) * f64::from(value)).filter(|square| square.is_finite())
            }

            #[inline]
            fn pack(value: Self) -> i128 {
                value.to_bits().into()
            }

            #[inline]
            fn unpack(bits: i128) -> Self {
                Self::from_bits(bits as $bits)
            }

            #[inline]
            fn dispatch<K: ByKind<Self>>(job: K) -> K::Output {
                job.float()
            }
        }

        impl Real for $float {
            const GREATEST: Self = Self::MAX;
            const FRACTION_BITS: u32 = Self::MANTISSA_DIGITS - 1;
            const LEAST_EXPONENT: i32 = Self::MIN_EXP - Self::MANTISSA_DIGITS as i32;

            #[inline]
            fn nearest(value: f64) -> Self {
                value as Self
            }

            #[inline]
            fn compose(mantissa: u128, exponent: i32) -> Self {
                // Cut to 64 bits, which convert without overflow. The lowest stands for the rest.
                let excess = 64u32.saturating_sub(mantissa.leading_zeros());
                let inexact = mantissa.trailing_zeros() < excess;
                let leading = (mantissa >> excess) as u64 | u64::from(inexact);
                $scale(leading as Self, exponent + excess as i32)
            }
        }
    };
}

// The finite numbers span 277 and 2,098 bits.
float!(f32, bits: u32, limbs: 6, scale: libm::scalbnf);
float!(f64, bits: u64, limbs: 34, scale: libm::scalbn);
