//! Adding floats in fixed point, in a loop that becomes vector code.
//!
//! Long sums of floats need this, in `part_sums` and `balance_in_order`: taking each float apart into
//! its mantissa and exponent is several times slower than a plain sum.
//!
//! Adding a much larger constant rounds a float to that constant's last place, and leaves the count of
//! such places in the low bits. One constant takes the high *digit* so, and another the low digit from
//! what is left. The digits then add up as integers. This is Rump, Ogita and Oishi's extraction.

use super::Real;

/// Whether float arithmetic is fast here, and rounds as IEEE 754 says. Bare metal may have to emulate
/// it, and the x87 unit rounds twice. A path that tests this constant must never change an answer.
pub(crate) const FAST_FLOATS: bool =
    !cfg!(any(target_os = "none", all(target_arch = "x86", not(target_feature = "sse2"))));

/// The bits of a digit. With its sign, it fits the fraction of an `f64`.
const DIGIT_BITS: u32 = f64::FRACTION_BITS - 1;

/// The two constants that cut a float into digits.
#[derive(Clone, Copy)]
pub(crate) struct Digits {
    high: f64,
    low: f64,
}

impl Digits {
    /// A term must be less than `2^BITS` units in magnitude.
    pub(crate) const BITS: u32 = 2 * DIGIT_BITS;

    /// The most terms of one sum. Their digits add up within an `i64`, and the terms stay in the cache.
    pub(crate) const BLOCK: usize = 1024;

    /// For a unit of `2^shift` times the least positive `F`. `None` if floats are slow here, or the
    /// unit is so large that the constants would overflow.
    #[inline]
    pub(crate) fn new<F: Real>(shift: u32) -> Option<Self> {
        // Halfway between two powers of two, a constant keeps its last place under terms of either sign.
        let with_last_place =
            |shift: u32| f64::from_bits(u64::from(2 * shift + 3) << (f64::FRACTION_BITS - 1));
        let low = shift + F::LEAST_EXPONENT.abs_diff(f64::LEAST_EXPONENT);
        let high = low + DIGIT_BITS;
        let is_in_range = high < f64::MAX.decompose().1;
        (FAST_FLOATS && is_in_range)
            .then(|| Self { high: with_last_place(high), low: with_last_place(low) })
    }

    /// The sum of up to [`Self::BLOCK`] terms, each rounded to the nearest unit.
    #[inline]
    pub(crate) fn add_up(self, terms: impl ExactSizeIterator<Item = f64>) -> i128 {
        let count = terms.len() as u64;
        let (mut high_bits, mut low_bits) = (0u64, 0u64);
        // This is exact, since `low` is three last places of `high`. It saves each term an addition.
        let both = self.high + self.low;
        for term in terms {
            let rounded = term + self.high;
            high_bits = high_bits.wrapping_add(rounded.to_bits());
            low_bits = low_bits.wrapping_add((term - (rounded - both)).to_bits());
        }
        let digits = |bits: u64, constant: f64| {
            i128::from(bits.wrapping_sub(count.wrapping_mul(constant.to_bits())).cast_signed())
        };
        (digits(high_bits, self.high) << DIGIT_BITS) + digits(low_bits, self.low)
    }

    /// The float nearest to so many units. `None` from `2^BITS` units on, and for a rare `f32`.
    #[inline]
    pub(crate) fn round<F: Real>(self, units: i128) -> Option<F> {
        let as_float = |digit: i128, constant: f64| {
            f64::from_bits(constant.to_bits().wrapping_add(digit as u64)) - constant
        };
        let high = as_float(units >> DIGIT_BITS, self.high);
        let low = as_float(units & ((1 << DIGIT_BITS) - 1), self.low);
        let sum = high + low;
        // An `f32` is rounded twice, which misleads only if the first time ends halfway between two.
        let is_halfway =
            sum.to_bits().trailing_zeros() + 1 == f64::FRACTION_BITS - F::FRACTION_BITS;
        let may_mislead = is_halfway && sum - high != low;
        (units.unsigned_abs() < 1 << Self::BITS && !may_mislead).then(|| F::nearest(sum))
    }
}
