//! Unsigned integers of several words, for sums, products and ratios that must be exact.

use core::cmp::Ordering;
use core::ops::{Add, Shl, Shr, Sub};

use super::Word;
use crate::target::SMALL_TARGET;

/// `N` words, lowest first. Arithmetic wraps around, so a caller picks `N` to hold its results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Uint<W, const N: usize>(pub(crate) [W; N]);

impl<W: Word, const N: usize> Uint<W, N> {
    pub(crate) const ZERO: Self = Self([W::ZERO; N]);

    #[inline]
    pub(crate) fn new(low: W) -> Self {
        Uint([low]).resize()
    }

    /// Drops high words, or adds zeros.
    #[inline]
    pub(crate) fn resize<const M: usize>(self) -> Uint<W, M> {
        let mut resized = Uint::ZERO;
        resized.0.iter_mut().zip(&self.0).for_each(|(copy, &word)| *copy = word);
        resized
    }

    /// The word at `place`, which is zero beyond the ends.
    #[inline]
    pub(crate) fn word(&self, place: usize) -> W {
        self.0.get(place).copied().unwrap_or(W::ZERO)
    }

    /// The quotient and the remainder. The divisor must be above zero.
    pub(crate) fn div_rem<const M: usize>(mut self, divisor: Uint<W, M>) -> (Self, Uint<W, M>) {
        let is_native = !SMALL_TARGET && W::BITS <= 64 && divisor == Uint::new(divisor.word(0));
        let mut rest = Uint::<W, M>::ZERO;
        for word in self.0.iter_mut().rev().skip_while(|word| word.is_zero()) {
            if is_native {
                let wide = rest.word(0).resize::<u128>() << W::BITS.min(64) | word.resize::<u128>();
                let quotient = wide.checked_div(divisor.word(0).resize()).unwrap_or(0);
                rest = Uint::new((wide - quotient * divisor.word(0).resize::<u128>()).resize());
                *word = quotient.resize();
                continue;
            }
            // The dividend's bits leave at the top of the word as those of the quotient enter it.
            for _ in 0..W::BITS {
                let overflows = rest.word(M - 1).leading_zeros() == 0;
                rest = rest + rest + Uint::new(*word >> (W::BITS - 1));
                *word = *word << 1;
                if overflows || rest >= divisor {
                    (rest, *word) = (rest - divisor, *word | W::ONE);
                }
            }
        }
        (self, rest)
    }

    /// Adds or subtracts word by word, passing the carry up.
    #[inline]
    fn ripple(mut self, other: Self, step: impl Fn(&W, &W) -> (W, bool)) -> Self {
        let mut carry = false;
        for (word, term) in self.0.iter_mut().zip(&other.0) {
            let (partial, first) = step(word, term);
            let (whole, second) = step(&partial, &W::from_bit(carry));
            (*word, carry) = (whole, first | second);
        }
        self
    }
}

impl<const N: usize> Uint<u64, N> {
    /// Adds `mantissa · 2^shift`, touching only the words that change.
    #[inline]
    pub(crate) fn add_shifted(&mut self, mantissa: u64, shift: u32) {
        let mut carry = u128::from(mantissa) << (shift % 64);
        for (offset, word) in self.0.iter_mut().skip((shift / 64) as usize).enumerate() {
            carry += u128::from(*word);
            (*word, carry) = (carry as u64, carry >> 64);
            // Whether a term reaches a second word is hard to predict, so it always writes two.
            if offset > 0 && carry == 0 {
                break;
            }
        }
    }
}

impl<const N: usize> From<u64> for Uint<u64, N> {
    #[inline]
    fn from(low: u64) -> Self {
        Self::new(low)
    }
}

impl<W: Word, const N: usize> Add for Uint<W, N> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.ripple(other, W::overflowing_add)
    }
}

impl<W: Word, const N: usize> Sub for Uint<W, N> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.ripple(other, W::overflowing_sub)
    }
}

impl<W: Word, const N: usize> Shr<usize> for Uint<W, N> {
    type Output = Self;

    #[inline]
    fn shr(self, shift: usize) -> Self {
        let (bits, mut shifted) = (shift % W::BITS, Self::ZERO);
        for (word, place) in shifted.0.iter_mut().zip(shift / W::BITS..) {
            // Two steps, since a word cannot shift by its whole width.
            *word = self.word(place) >> bits | self.word(place + 1) << 1 << (W::BITS - 1 - bits);
        }
        shifted
    }
}

impl<W: Word, const N: usize> Shl<usize> for Uint<W, N> {
    type Output = Self;

    #[inline]
    fn shl(self, shift: usize) -> Self {
        let (bits, mut shifted, mut below) = (shift % W::BITS, Self::ZERO, W::ZERO);
        for (word, &source) in shifted.0.iter_mut().skip(shift / W::BITS).zip(&self.0) {
            (*word, below) = (source << bits | below >> 1 >> (W::BITS - 1 - bits), source);
        }
        shifted
    }
}

impl<W: Word, const N: usize> Ord for Uint<W, N> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.iter().rev().cmp(other.0.iter().rev())
    }
}

impl<W: Word, const N: usize> PartialOrd for Uint<W, N> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
