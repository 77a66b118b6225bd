//! A level in fixed point, precise enough to round the shares of any integer type.

use crate::scalar::{Double, FAST_FLOATS, Real, Word};

/// A whole word and two words of fraction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level<W> {
    whole: W,
    fraction: Double<W>,
}

impl<W: Word> Level<W> {
    #[inline]
    pub(super) fn whole(whole: W) -> Self {
        Self { whole, fraction: Double::default() }
    }

    /// `amount / weight` rounded down, or the greatest whole level if that is too large.
    pub(super) fn ratio(amount: Double<W>, weight: Double<W>) -> Self {
        let mut rest = Double::new(amount.high);
        if rest >= weight {
            return Self::whole(W::max_value());
        }
        let whole = rest.divide_step(amount.low, weight);
        let high = rest.divide_step(W::zero(), weight);
        Self { whole, fraction: Double { high, low: rest.divide_step(W::zero(), weight) } }
    }

    /// [`Self::ratio`], or near it where that is quicker. It serves for guesses.
    #[inline]
    pub(super) fn rough_ratio(amount: Double<W>, weight: Double<W>) -> Self {
        if FAST_FLOATS {
            Self::from_float(amount.approximate() / weight.approximate())
        } else {
            Self::ratio(amount, weight)
        }
    }

    /// The magnitude of `level` rounded down, or the greatest whole level if that is too large.
    #[inline]
    pub(super) fn from_float(level: f64) -> Self {
        let (mantissa, shift) = level.decompose();
        let exponent = f64::LEAST_EXPONENT + shift as i32;
        if exponent + f64::MANTISSA_DIGITS as i32 > W::BITS as i32 {
            return Self::whole(W::max_value());
        }
        let word = |place: usize| {
            let (mantissa, exponent) = (u128::from(mantissa), exponent + (place * W::BITS) as i32);
            let up = mantissa.checked_shl(exponent.cast_unsigned()).unwrap_or(0);
            let down = mantissa.checked_shr((-exponent).cast_unsigned()).unwrap_or(0);
            (up | down).resize()
        };
        Self { whole: word(0), fraction: Double { high: word(1), low: word(2) } }
    }

    /// The nearest integer to `self · weight`, or the greatest word. A half rounds up.
    #[inline]
    pub(super) fn times(self, weight: W) -> W {
        let (Double { high: carry, low: fraction }, _) = self.fraction.times(weight);
        let (overflow, product) =
            self.whole.mul_add_wide(weight, carry + (fraction >> (W::BITS - 1)));
        if overflow.is_zero() { product } else { W::max_value() }
    }

    /// Moves by `step`. It wraps around, so the caller must check the result against a range.
    pub(super) fn moved(self, step: Self, up: bool) -> Self {
        if up {
            let fraction = self.fraction + step.fraction;
            let carry = W::from_bit(fraction < self.fraction);
            Self { whole: self.whole.wrapping_add(&step.whole).wrapping_add(&carry), fraction }
        } else {
            let borrow = W::from_bit(self.fraction < step.fraction);
            let whole = self.whole.wrapping_sub(&step.whole).wrapping_sub(&borrow);
            Self { whole, fraction: self.fraction - step.fraction }
        }
    }

    /// Halfway to a level that is no less, rounded down.
    pub(super) fn midpoint(self, high: Self) -> Self {
        let Self { whole, fraction } = high.moved(self, false);
        let odd = Double { high: whole << (W::BITS - 1), low: W::zero() };
        self.moved(Self { whole: whole >> 1, fraction: odd + fraction.shifted_down(1) }, true)
    }
}

#[cfg(test)]
mod tests {
    use super::Level;
    use crate::scalar::Double;

    /// Only bare metal guesses with `ratio`, and a wrong guess shows nowhere but in the time.
    #[test]
    fn both_ratios_are_right() {
        let exact = |level: Level<u8>| [level.whole, level.fraction.high, level.fraction.low];
        let double = |value: u32| Double { high: (value >> 8) as u8, low: value as u8 };
        for amount in (0..1 << 16).step_by(997) {
            for weight in (1..1 << 15).step_by(83) {
                let [top, digits @ ..] = ((u64::from(amount) << 16) / u64::from(weight))
                    .try_into()
                    .map_or([1; 4], u32::to_be_bytes);
                let expected = if top == 0 { digits } else { [255, 0, 0] };
                assert_eq!(exact(Level::ratio(double(amount), double(weight))), expected);
                assert_eq!(exact(Level::rough_ratio(double(amount), double(weight))), expected);
            }
        }
    }
}
