//! Reads the values as whole numbers of one small unit, so that sums are exact.
//!
//! For integers the unit is 1. For floats it is the last bit of the least positive value. The solver
//! sees only a function that adds up a range, so it is compiled once for each width of sum.
//!
//! Sums take as few words as the values allow. Integers and floats of like magnitude need only one or
//! two, which stay in registers, and such floats are added by [`Digits`].

use core::ops::Range;

use crate::error::Error;
use crate::scalar::{
    ByKind, Digits, FAST_FLOATS, Integer, Real, Scalar, Uint, check_finite, is_float,
};
use crate::slices::position;
use crate::target::SMALL_TARGET;

pub(super) struct Units<'a, T> {
    pub(super) numbers: &'a [T],
    pub(super) greatest: T,
    /// The shift of the least positive value, as `Sealed::binary` gives it.
    unit: u32,
    /// The quick way to add up floats, if they span few enough bits.
    digits: Option<Digits>,
}

impl<'a, T: Scalar> Units<'a, T> {
    /// Twice any total takes at most this many bits.
    pub(super) const MOST_BITS: u32 = T::SPAN_BITS + usize::BITS;

    pub(super) fn new(values: &'a [T]) -> Result<Self, Error> {
        check_finite(values)?;
        if let Some(index) = position(values, |&value| value < T::zero()) {
            return Err(Error::NegativeValue { index });
        }
        let (mut least, mut greatest) = (T::max_value(), T::zero());
        for &value in values {
            greatest = if value > greatest { value } else { greatest };
            // An integer's unit is 1 whatever the least is. Without it, the loop becomes vector code.
            if is_float::<T>() {
                let positive = if value > T::zero() { value } else { T::max_value() };
                least = if positive < least { positive } else { least };
            }
        }
        let unit = T::binary(least).1;
        Ok(Self {
            numbers: values,
            greatest,
            unit,
            digits: T::dispatch(FitDigits { greatest, unit }),
        })
    }

    /// `number` as `mantissa · 2^shift` units.
    #[inline]
    pub(super) fn read(&self, number: T) -> (u128, u32) {
        let (mantissa, shift) = T::binary(number);
        // Only a zero lies below the unit.
        (mantissa, shift.saturating_sub(self.unit))
    }

    /// Twice the total takes at most this many bits.
    pub(super) fn bits(&self) -> u32 {
        let (mantissa, shift) = self.read(self.greatest);
        let count_bits = usize::BITS - self.numbers.len().leading_zeros();
        (u128::BITS - mantissa.leading_zeros()) + shift + count_bits + 1
    }

    pub(super) fn total<const N: usize>(&self) -> Uint<u64, N> {
        self.add_up(self.numbers)
    }

    pub(super) fn sum<const N: usize>(&self, range: Range<usize>) -> Uint<u64, N> {
        self.add_up(self.numbers.get(range).unwrap_or(&[]))
    }

    pub(super) fn add_up<const N: usize>(&self, values: &[T]) -> Uint<u64, N> {
        // Every split of zeros obeys the rule. Counting each as 1 picks one with even sizes.
        if self.greatest.is_zero() {
            return Uint::new(values.len() as u64);
        }
        if let Some(digits) = self.digits.filter(|_| is_float::<T>() && FAST_FLOATS) {
            let add_up =
                |block: &[T]| digits.add_up(block.iter().map(|&value| T::approximate(value)));
            let sums = values.chunks(Digits::BLOCK).map(|block| two_words(add_up(block) as u128));
            return sums.fold(Uint::ZERO, |total, sum| total + sum.resize());
        }
        let terms = values.iter().map(|&value| self.read(value));
        if N <= 2 {
            return two_words(terms.map(|(mantissa, shift)| mantissa << shift).sum()).resize();
        }
        let mut sum = Uint::ZERO;
        for (mantissa, shift) in terms {
            sum.add_shifted(mantissa as u64, shift);
            if size_of::<T>() > 8 {
                sum.add_shifted((mantissa >> 64) as u64, 64);
            }
        }
        sum
    }
}

struct FitDigits<T> {
    greatest: T,
    unit: u32,
}

impl<T> ByKind<T> for FitDigits<T> {
    type Output = Option<Digits>;

    fn integer(self) -> Option<Digits>
    where
        T: Integer,
    {
        None
    }

    fn float(self) -> Option<Digits>
    where
        T: Real,
    {
        let bits = self.greatest.decompose().1.saturating_sub(self.unit) + T::MANTISSA_BITS;
        Digits::new::<T>(self.unit).filter(|_| bits <= Digits::BITS)
    }
}

#[inline]
pub(super) fn two_words(number: u128) -> Uint<u64, 2> {
    Uint([number as u64, (number >> 64) as u64])
}

/// Whether to work in `words` words, on numbers that take `bits` bits and never more than `most_bits`.
/// A microcontroller looks only at the latter, which the type fixes, so it links one width.
#[inline(always)]
pub(super) fn fits(words: u32, bits: u32, most_bits: u32) -> bool {
    most_bits <= 64 * words || !SMALL_TARGET && bits <= 64 * words
}
