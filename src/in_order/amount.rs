//! Unsigned integers of several words, which hold any sum of the values exactly.

use core::cmp::Ordering;
use core::num::NonZeroU64;
use core::ops::{Add, Shr, Sub};

use crate::bug::invariant;

/// `N` words, lowest first. The caller picks `N` so that twice the total of the values fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Amount<const N: usize>([u64; N]);

impl<const N: usize> Amount<N> {
    pub(super) const ZERO: Self = Self([0; N]);
    pub(super) const ONE: Self = Self::new(1);
    pub(super) const MAX: Self = Self([u64::MAX; N]);

    #[inline]
    pub(super) const fn new(value: u128) -> Self {
        let mut words = [0; N];
        if let [low, high, ..] = words.as_mut_slice() {
            (*low, *high) = (value as u64, (value >> 64) as u64);
        }
        Self(words)
    }

    /// The amount, if it is known to be a count.
    pub(super) fn count(self) -> usize {
        self.0.first().map_or(0, |&low| low as usize)
    }

    /// Adds `mantissa · 2^shift`, touching only the words that change.
    #[inline]
    pub(super) fn add_shifted(&mut self, mantissa: u64, shift: u32) {
        let place = (shift / 64) as usize;
        let Some([low, high, rest @ ..]) = self.0.get_mut(place..) else { return };
        let pair = u128::from(*high) << 64 | u128::from(*low);
        let (pair, mut carry) = pair.overflowing_add(u128::from(mantissa) << (shift % 64));
        (*low, *high) = (pair as u64, (pair >> 64) as u64);
        for word in rest {
            if !carry {
                break;
            }
            (*word, carry) = word.overflowing_add(1);
        }
    }

    /// The quotient, rounded down.
    pub(super) fn divided_by(mut self, divisor: NonZeroU64) -> Self {
        let (divisor, mut remainder) = (u128::from(divisor.get()), 0);
        for word in self.0.iter_mut().rev() {
            let dividend = remainder << 64 | u128::from(*word);
            (*word, remainder) = ((dividend / divisor) as u64, dividend % divisor);
        }
        self
    }

    /// Adds or subtracts word by word, passing the carry up.
    #[inline]
    fn ripple(mut self, other: Self, step: impl Fn(u64, u64) -> (u64, bool)) -> Self {
        let mut carry = false;
        for (word, &term) in self.0.iter_mut().zip(&other.0) {
            let (partial, first) = step(*word, term);
            let (whole, second) = step(partial, carry.into());
            (*word, carry) = (whole, first | second);
        }
        invariant(|| !carry);
        self
    }
}

impl<const N: usize> Add for Amount<N> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.ripple(other, u64::overflowing_add)
    }
}

impl<const N: usize> Sub for Amount<N> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.ripple(other, u64::overflowing_sub)
    }
}

impl<const N: usize> Shr<u32> for Amount<N> {
    type Output = Self;

    #[inline]
    fn shr(self, shift: u32) -> Self {
        let word = |place: usize| self.0.get(place).map_or(0, |&word| u128::from(word));
        let mut shifted = Self::ZERO;
        for (low, place) in shifted.0.iter_mut().zip((shift / 64) as usize..) {
            *low = ((word(place + 1) << 64 | word(place)) >> (shift % 64)) as u64;
        }
        shifted
    }
}

impl<const N: usize> Ord for Amount<N> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.iter().rev().cmp(other.0.iter().rev())
    }
}

impl<const N: usize> PartialOrd for Amount<N> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
