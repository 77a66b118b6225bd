//! A level in fixed point, precise enough to round the weighted shares of any integer type.

use super::outward::Sum;
use crate::scalar::{FAST_FLOATS, Real, Uint, Word};

/// Two words of fraction, and a whole word.
pub(super) type Level<W> = Uint<W, 3>;

/// The leading bits of a [`rough_ratio`] that are safely right.
pub(super) const ROUGH_BITS: usize = 44;

#[inline]
pub(super) fn whole<W: Word>(whole: W) -> Level<W> {
    Uint([W::ZERO, W::ZERO, whole])
}

/// `amount / weight` rounded down, or the greatest whole level if that is too large.
pub(super) fn ratio<W: Word>(amount: Sum<W>, weight: Sum<W>) -> Level<W> {
    if Sum::new(amount.word(1)) >= weight {
        return whole(W::max_value());
    }
    Uint([W::ZERO, W::ZERO, amount.word(0), amount.word(1)]).div_rem(weight).0.resize()
}

/// [`ratio`], or near it where that is quicker. It serves for guesses, where on a few parts long
/// division would take more time than a pass.
#[inline]
pub(super) fn rough_ratio<W: Word>(amount: Sum<W>, weight: Sum<W>) -> Level<W> {
    if !FAST_FLOATS {
        return ratio(amount, weight);
    }
    let approximate = |Uint([low, high]): Sum<W>| {
        W::approximate(high) * W::approximate(W::max_value()) + W::approximate(low)
    };
    let (mantissa, shift) = (approximate(amount) / approximate(weight)).decompose();
    let exponent = f64::LEAST_EXPONENT + shift as i32;
    if exponent + f64::MANTISSA_DIGITS as i32 > W::BITS as i32 {
        return whole(W::max_value());
    }
    let word = |places_after_point: usize| {
        let exponent = exponent + (places_after_point * W::BITS) as i32;
        let raised = u128::from(mantissa).checked_shl(exponent.cast_unsigned());
        let lowered = u128::from(mantissa).checked_shr(exponent.unsigned_abs());
        if exponent < 0 { lowered } else { raised }.unwrap_or(0).resize()
    };
    Uint([word(2), word(1), word(0)])
}

/// The nearest integer to `level · weight`, or the greatest word. A half rounds up.
#[inline]
pub(super) fn times<W: Word>(level: &Level<W>, weight: W) -> W {
    let Uint([_, fraction, whole, overflow]) = level.times(Uint([weight]));
    let rounded = whole.saturating_add(fraction >> (W::BITS - 1));
    if overflow.is_zero() { rounded } else { W::max_value() }
}
