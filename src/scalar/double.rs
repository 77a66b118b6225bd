//! Unsigned integers of two words, for exact sums of weights and the ratios between them.

use core::ops::{Add, Sub};

use super::Word;
use crate::target::SMALL_TARGET;

/// The number `high · 2^BITS + low`. Addition and subtraction wrap around.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Double<W> {
    pub(crate) high: W,
    pub(crate) low: W,
}

impl<W: Word> Double<W> {
    #[inline]
    pub(crate) fn new(low: W) -> Self {
        Self { high: W::zero(), low }
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        (self.high | self.low).is_zero()
    }

    /// `self <= other`, without a branch.
    #[inline]
    pub(crate) fn is_at_most(self, other: Self) -> bool {
        let (high, borrow) = other.high.overflowing_sub(&self.high);
        !(borrow | high.overflowing_sub(&W::from_bit(other.low < self.low)).1)
    }

    /// The value, to within a few roundings.
    #[inline]
    pub(crate) fn approximate(self) -> f64 {
        W::approximate(self.high) * (W::approximate(W::max_value()) + 1.0)
            + W::approximate(self.low)
    }

    /// `self · factor`, as its two high words and its lowest.
    #[inline]
    pub(crate) fn times(self, factor: W) -> (Self, W) {
        let (carry, lowest) = self.low.mul_add_wide(factor, W::zero());
        let (high, low) = self.high.mul_add_wide(factor, carry);
        (Self { high, low }, lowest)
    }

    /// The two low words of `self · factor`.
    #[inline]
    pub(crate) fn wrapping_times(self, factor: W) -> Self {
        let (upper, low) = self.times(factor);
        Self { high: upper.low, low }
    }

    /// `self · factor`, as its high and low halves.
    pub(crate) fn times_double(self, factor: Self) -> (Self, Self) {
        let (carry, lowest) = self.times(factor.low);
        let (upper, second) = self.times(factor.high);
        let middle = Self::new(second) + Self::new(carry.low);
        let upper = upper + Self::new(carry.high) + Self::new(middle.high);
        (upper, Self { high: middle.low, low: lowest })
    }

    /// One step of long division: appends the word `next` to `self`, returns the quotient, and keeps
    /// the remainder. `self` must be less than `divisor`, whose top bit must be clear.
    pub(crate) fn divide_step(&mut self, next: W, divisor: Self) -> W {
        if !SMALL_TARGET && W::BITS <= 64 && divisor.high.is_zero() {
            let dividend = self.low.resize::<u128>() << W::BITS.min(64) | next.resize::<u128>();
            let quotient = dividend.checked_div(divisor.low.resize()).unwrap_or(0).resize();
            self.low = next.wrapping_sub(&divisor.wrapping_times(quotient).low);
            return quotient;
        }
        // The bits of `next` leave at the top of this word as those of the quotient enter it.
        let mut bits = next;
        for _ in 0..W::BITS {
            *self = *self + *self + Self::new(bits >> (W::BITS - 1));
            bits = bits << 1;
            if *self >= divisor {
                *self = *self - divisor;
                bits = bits | W::one();
            }
        }
        bits
    }

    /// `word · 2^shift`, if no bit of it then crosses the end of a word.
    #[inline]
    pub(crate) fn shifted_up(word: W, shift: usize) -> Self {
        let word = word << (shift % W::BITS);
        if shift < W::BITS { Self::new(word) } else { Self { high: word, low: W::zero() } }
    }

    /// `self / 2^shift`, for a shift of less than two words.
    #[inline]
    pub(crate) fn shifted_down(self, shift: usize) -> Self {
        let within = shift % W::BITS;
        if shift >= W::BITS {
            return Self::new(self.high >> within);
        }
        let crossing = self.high << 1 << (W::BITS - 1 - within);
        Self { high: self.high >> within, low: crossing | self.low >> within }
    }
}

impl<W: Word> Add for Double<W> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(&other.low);
        Self { high: self.high.wrapping_add(&other.high).wrapping_add(&W::from_bit(carry)), low }
    }
}

impl<W: Word> Sub for Double<W> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        let (low, borrow) = self.low.overflowing_sub(&other.low);
        Self { high: self.high.wrapping_sub(&other.high).wrapping_sub(&W::from_bit(borrow)), low }
    }
}
