//! Runs in order for parts of unequal speed.
//!
//! A part's level is its `sum / speed` in fixed point, rounded down. Two such ratios are equal or
//! differ by at least one over the product of the speeds. So with a fraction twice as long as a
//! speed, levels compare exactly as the ratios do, and the solver needs to know nothing else.

use super::Problem;
use super::runs::slots;
use super::units::{Units, fits, two_words};
use crate::bounds::Bounds;
use crate::bug::Bug;
use crate::error::Error;
use crate::part::Part;
use crate::scalar::{Scalar, Uint, check_speeds};

/// [`balance_in_order`](crate::balance_in_order) for parts of unequal speed: layers over a fast and
/// a slow device, say.
///
/// Part `j` gets the `j`-th run, and takes the *time* `sum / speeds[j]` for it. Exactly, for every
/// number type and under any bounds:
///
/// 1. The longest time is the least possible.
/// 2. Given that, the shortest time is the greatest possible.
/// 3. No single cut can move so that the times on its two sides both end strictly between the
///    present two.
///
/// No part is empty if the rule can be met without an empty one. Equal speeds give the answer of
/// `balance_in_order`, and its limits on time and stack hold here too.
///
/// # Errors
///
/// - Those of [`balance_in_order`](crate::balance_in_order).
/// - [`Error::LengthMismatch`] unless there is one speed a part.
/// - [`Error::InvalidSpeed`] unless each is finite and above zero.
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, balance_in_order_by_speed, part_sums};
///
/// let layers = [4, 2, 3, 3, 6, 2];
/// let (mut stages, mut sums) = ([Part::EMPTY; 2], [0; 2]);
/// balance_in_order_by_speed(&layers, Bounds::any(2), &[3, 1], &mut stages)?;
/// part_sums(&layers, &stages, &mut sums)?;
/// assert_eq!(sums, [18, 2]); // done by 6; 12 and 8 would take until 8
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("heterogeneous", "uniform_machines"))]
pub fn balance_in_order_by_speed<T: Scalar>(
    values: &[T],
    bounds: Bounds<'_>,
    speeds: &[T],
    parts: &mut [Part],
) -> Result<(), Error> {
    bounds.slack(values.len(), parts.len())?;
    check_speeds(speeds, parts.len())?;
    let times = Times::new(Units::new(values)?, Units::new(speeds)?);
    let bits = (times.values.bits() + times.scale).max(times.speeds.bits());
    // Four words hold any level of 64-bit integers, 11 any but of `f64`, and 68 those.
    let fits = |words| fits(words, bits, Units::<T>::MOST_BITS + Times::<T>::MOST_SCALE);
    Ok(match () {
        () if fits(4) => times.solve::<4, { slots(4) }>(bounds, parts),
        () if fits(11) => times.solve::<11, { slots(11) }>(bounds, parts),
        () => times.solve::<68, { slots(68) }>(bounds, parts),
    }?)
}

struct Times<'a, T> {
    values: Units<'a, T>,
    speeds: Units<'a, T>,
    /// A level is `sum · 2^scale / speed`, with each of the two in its own unit.
    scale: u32,
}

impl<'a, T: Scalar> Times<'a, T> {
    const MOST_SCALE: u32 = T::SPAN_BITS + T::MANTISSA_BITS;

    fn new(values: Units<'a, T>, speeds: Units<'a, T>) -> Self {
        // Speeds `m · 2^e` and `m′ · 2^e′` share a power of two, so only the greater one counts.
        let (mantissa, shift) = speeds.read(speeds.greatest);
        Self { values, speeds, scale: 2 * (u128::BITS - mantissa.leading_zeros()) + shift }
    }

    fn level<const N: usize>(&self, sum: Uint<u64, N>, speed: T) -> Uint<u64, N> {
        let (mantissa, shift) = self.speeds.read(speed);
        let scaled = sum << (self.scale - shift) as usize;
        match u64::try_from(mantissa) {
            Ok(word) => scaled.div_rem(Uint([word])).0,
            Err(_) => scaled.div_rem(two_words(mantissa)).0,
        }
    }

    fn solve<const N: usize, const SLOTS: usize>(
        &self,
        bounds: Bounds<'_>,
        parts: &mut [Part],
    ) -> Result<(), Bug> {
        let Self { values, speeds, scale } = self;
        // Zeros take no time at any speed, so they are split as if the speeds were equal.
        let listed = if values.greatest.is_zero() { &[] } else { speeds.numbers };
        let speed = |part: usize| listed.get(part).copied().unwrap_or(speeds.greatest);
        let total_speed: Uint<u64, N> =
            (0..parts.len()).fold(Uint::ZERO, |sum, part| sum + speeds.add_up(&[speed(part)]));
        let problem = Problem {
            len: values.numbers.len(),
            add_up: &|range| values.sum(range),
            levels: &|part, sum| self.level(sum, speed(part)),
            mean: (values.total::<N>() << *scale as usize).div_rem(total_speed).0,
            greatest: self.level(values.add_up(&[values.greatest]), speeds.greatest),
        };
        problem.solve::<SLOTS>(bounds, parts)
    }
}
