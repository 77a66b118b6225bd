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

    /// Builds the words from the lowest up.
    #[inline(always)]
    fn from_fn(mut word: impl FnMut(usize) -> W) -> Self {
        // A build for size unrolls no loop, and only constant places keep words out of memory.
        let mut built = Self::ZERO;
        match built.0.as_mut_slice() {
            [a, b] => (*a, *b) = (word(0), word(1)),
            [a, b, c] => (*a, *b, *c) = (word(0), word(1), word(2)),
            [a, b, c, d] => (*a, *b, *c, *d) = (word(0), word(1), word(2), word(3)),
            words => words.iter_mut().enumerate().for_each(|(place, slot)| *slot = word(place)),
        }
        built
    }

    #[inline]
    pub(crate) fn new(low: W) -> Self {
        Uint([low]).resize()
    }

    /// Drops high words, or adds zeros.
    #[inline]
    pub(crate) fn resize<const M: usize>(self) -> Uint<W, M> {
        Uint::from_fn(|place| self.word(place))
    }

    /// The word at `place`, which is zero beyond the ends.
    #[inline]
    pub(crate) fn word(&self, place: usize) -> W {
        self.0.get(place).copied().unwrap_or(W::ZERO)
    }

    #[inline]
    pub(crate) fn abs_diff(self, other: Self) -> Self {
        if self < other { other - self } else { self - other }
    }

    /// The low `P` words of the product with a factor of one or two words.
    #[inline]
    pub(crate) fn times<const M: usize, const P: usize>(self, factor: Uint<W, M>) -> Uint<W, P> {
        let row = |shift: usize| {
            let (digit, mut carry) = (factor.word(shift), W::ZERO);
            Uint::from_fn(|place| {
                let (high, low) = self.word(place.wrapping_sub(shift)).mul_add_wide(digit, carry);
                carry = high;
                low
            })
        };
        const { assert!(M <= 2) };
        if M == 1 { row(0) } else { row(0) + row(1) }
    }

    /// The quotient and the remainder. The divisor must be above zero.
    ///
    /// A host divides by one word natively, and not bit by bit. `balance_in_order_by_speed` needs
    /// that, since it divides a sum by a speed for every level that it compares.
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
                    rest = rest - divisor;
                    *word = *word | W::ONE;
                }
            }
        }
        (self, rest)
    }

    /// Adds or subtracts word by word, passing the carry up. Also returns the last carry.
    #[inline]
    fn ripple(&self, other: &Self, step: impl Fn(&W, &W) -> (W, bool)) -> (Self, bool) {
        let mut carry = false;
        let result = Self::from_fn(|place| {
            let (partial, first) = step(&self.word(place), &other.word(place));
            let (whole, second) = step(&partial, &W::from_bit(carry));
            carry = first | second;
            whole
        });
        (result, carry)
    }
}

impl<const N: usize> Uint<u64, N> {
    /// Adds `mantissa · 2^shift`, touching only the words that change.
    #[inline]
    pub(crate) fn add_shifted(&mut self, mantissa: u64, shift: u32) {
        let term = u128::from(mantissa) << (shift % 64);
        match self.0.get_mut((shift / 64) as usize..) {
            // Whether a term reaches a second word is hard to predict, so it always writes two.
            Some([low, high, rest @ ..]) => {
                let pair = u128::from(*high) << 64 | u128::from(*low);
                let (pair, mut carry) = pair.overflowing_add(term);
                (*low, *high) = (pair as u64, (pair >> 64) as u64);
                let mut rest = rest.iter_mut();
                while carry && let Some(word) = rest.next() {
                    (*word, carry) = word.overflowing_add(1);
                }
            }
            Some([last]) => *last = last.wrapping_add(term as u64),
            _ => {}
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
        self.ripple(&other, W::overflowing_add).0
    }
}

impl<W: Word, const N: usize> Sub for Uint<W, N> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.ripple(&other, W::overflowing_sub).0
    }
}

impl<W: Word, const N: usize> Shr<usize> for Uint<W, N> {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "bits cross from word to word")]
    fn shr(self, shift: usize) -> Self {
        let word = |place| self.word(place + shift / W::BITS);
        let bits = shift % W::BITS;
        // Two steps, since a word cannot shift by its whole width.
        Self::from_fn(|place| word(place) >> bits | word(place + 1) << 1 << (W::BITS - 1 - bits))
    }
}

impl<W: Word, const N: usize> Shl<usize> for Uint<W, N> {
    type Output = Self;

    #[inline]
    fn shl(self, shift: usize) -> Self {
        let word = |place: usize, words| self.word(place.wrapping_sub(words));
        let (words, bits) = (shift / W::BITS, shift % W::BITS);
        Self::from_fn(|at| {
            word(at, words) << bits | word(at, words + 1) >> 1 >> (W::BITS - 1 - bits)
        })
    }
}

impl<W: Word, const N: usize> Ord for Uint<W, N> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // A few words compare quickest without a branch. Many mostly differ long before the last.
        if N > 4 {
            return self.0.iter().rev().cmp(other.0.iter().rev());
        }
        let is_less = |a: &Self, b| a.ripple(b, W::overflowing_sub).1;
        is_less(other, self).cmp(&is_less(self, other))
    }
}

impl<W: Word, const N: usize> PartialOrd for Uint<W, N> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::Uint;

    /// In words of a byte, random numbers reach every carry, and both ways to divide.
    #[test]
    fn agrees_with_native_arithmetic() {
        let wide = |number: u32| Uint(number.to_le_bytes());
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let a = rng.u32(..);
            let b = rng.u32(1..=0xFFFF) >> rng.u32(..9) | 1;
            let shift = rng.usize(..32);
            let short = wide(b).resize::<2>();
            assert_eq!(wide(a) + wide(b), wide(a.wrapping_add(b)));
            assert_eq!(wide(b) - wide(a), wide(b.wrapping_sub(a)));
            assert_eq!(wide(a).times(short), wide(a.wrapping_mul(b)));
            assert_eq!(wide(a).div_rem(short), (wide(a / b), wide(a % b).resize()));
            assert_eq!([wide(a) << shift, wide(a) >> shift], [a << shift, a >> shift].map(wide));
            assert_eq!(wide(a >> shift).cmp(&wide(b)), (a >> shift).cmp(&b));
        }
    }
}
