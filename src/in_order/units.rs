//! Checks the values, and reads them as whole numbers of one small unit so that sums are exact.
//!
//! For integers the unit is 1. For floats it is the last bit of the least positive value. The solver
//! sees only a function that adds up a range, so it is compiled once for each width of sum.

use core::ops::Range;

use libm::scalbn;

use super::amount::Amount;
use super::solve;
use crate::bounds::Bounds;
use crate::error::Error;
use crate::part::Part;
use crate::scalar::{ByKind, Integer, Real, Scalar, check_finite};
use crate::slices::position;
use crate::target::SMALL_TARGET;

/// Parts whose sums are remembered: 8 to 16 KiB of stack on a host. Two serve the busy spot of a
/// search, which is all that a microcontroller can afford.
const SLOTS: usize = if SMALL_TARGET { 2 } else { 256 };
/// The same for sums that span the whole range of `f64`, in 9 KiB.
const WIDEST_SLOTS: usize = if SMALL_TARGET { 2 } else { 32 };

pub(super) struct Split<'a, T> {
    pub(super) values: &'a [T],
    pub(super) bounds: Bounds<'a>,
    pub(super) parts: &'a mut [Part],
}

impl<'a, T: Scalar> Split<'a, T> {
    fn reject_negative(&self) -> Result<(), Error> {
        position(self.values, |&value| value < T::zero())
            .map_or(Ok(()), |index| Err(Error::NegativeValue { index }))
    }

    /// Solves with sums of `N` words, which `add_up` makes.
    fn solve<const N: usize, const SLOTS: usize>(
        self,
        greatest: T,
        add_up: impl Fn(&[T]) -> Amount<N>,
    ) -> Result<(), Error> {
        let Self { values, bounds, parts } = self;
        // Every split of zeros obeys the rule. Counting each as 1 picks one with even sizes.
        let add_up = |values: &[T]| {
            if greatest.is_zero() { Amount::new(values.len() as u128) } else { add_up(values) }
        };
        let of_range = |range: Range<usize>| add_up(values.get(range).unwrap_or(&[]));
        Ok(solve::<N, SLOTS>(&of_range, values.len(), add_up(&[greatest]), bounds, parts)?)
    }
}

impl<T: Scalar> ByKind<T> for Split<'_, T> {
    type Output = Result<(), Error>;

    fn integer(self) -> Self::Output
    where
        T: Integer,
    {
        self.reject_negative()?;
        let greatest = self.values.iter().fold(T::zero(), |greatest, &value| greatest.max(value));
        let widen = |&value: &T| T::pack(value) as u128;
        if const { size_of::<T>() > 8 } {
            return self.solve::<3, SLOTS>(greatest, |values| {
                values.iter().fold(Amount::ZERO, |sum, value| sum + Amount::new(widen(value)))
            });
        }
        // Sums of one word become vector code.
        let fits_word = (widen(&greatest) as u64).checked_mul(self.values.len() as u64).is_some();
        self.solve::<2, SLOTS>(greatest, |values| {
            Amount::new(if fits_word && !SMALL_TARGET {
                values.iter().map(|value| widen(value) as u64).sum::<u64>().into()
            } else {
                values.iter().map(widen).sum()
            })
        })
    }

    fn float(self) -> Self::Output
    where
        T: Real,
    {
        check_finite(self.values)?;
        self.reject_negative()?;
        let ranks = self.values.iter().map(|value| value.rank()).filter(|&rank| rank > 0);
        let (least, greatest) = ranks.fold((T::GREATEST.rank(), 0), |(least, greatest), rank| {
            (least.min(rank), greatest.max(rank))
        });
        let (unit, greatest) = (T::from_rank(least).decompose().1, T::from_rank(greatest));
        // The width of the greatest value, in units. A sum needs 65 bits more.
        let width = greatest.decompose().1.saturating_sub(unit) + T::FRACTION_BITS + 1;
        let digits = TwoDigits::new(T::LEAST_EXPONENT + unit as i32, width);
        if let Some(digits) = digits.filter(|_| !SMALL_TARGET) {
            self.solve::<3, SLOTS>(greatest, |values| digits.add_up(values))
        } else if size_of::<T>() == 4 || !SMALL_TARGET && width + 65 <= 6 * 64 {
            // Six words hold any sum of `f32`, and 34 any sum of `f64`.
            self.solve::<6, SLOTS>(greatest, |values| add_floats(values, unit))
        } else {
            self.solve::<34, WIDEST_SLOTS>(greatest, |values| add_floats(values, unit))
        }
    }
}

fn add_floats<F: Real, const N: usize>(values: &[F], unit: u32) -> Amount<N> {
    let mut sum = Amount::ZERO;
    for value in values {
        let (mantissa, shift) = value.decompose();
        // Only a zero lies below the unit.
        sum.add_shifted(mantissa, shift.saturating_sub(unit));
    }
    sum
}

/// Exact sums that become vector code, for floats that are at most two digits wide.
///
/// Adding a much larger constant rounds a float to that constant's last place, and leaves the count
/// of such places in the low bits. One constant takes the high digit so, and another what is left.
struct TwoDigits {
    high: f64,
    low: f64,
}

impl TwoDigits {
    /// The bits of a digit. With its sign, it fits the fraction of an `f64`.
    const BITS: u32 = 51;
    /// This many digits add up within an `i64`, or a `u64` if they have no sign.
    const CHUNK: usize = 4096;

    /// For values of up to `width` bits, in units of `2^exponent`.
    fn new(exponent: i32, width: u32) -> Option<Self> {
        let high = scalbn(1.0, exponent + 52 + Self::BITS as i32);
        let low = scalbn(1.5, exponent + 52);
        (width <= 2 * Self::BITS && high.is_finite()).then_some(Self { high, low })
    }

    fn add_up<F: Real>(&self, values: &[F]) -> Amount<3> {
        let places = |sum: f64, constant: f64| sum.to_bits().wrapping_sub(constant.to_bits());
        values.chunks(Self::CHUNK).fold(Amount::ZERO, |total, chunk| {
            let (mut high, mut low) = (0u64, 0u64);
            for value in chunk.iter().map(|&value| F::approximate(value)) {
                let rounded = value + self.high;
                let rest = value - (rounded - self.high);
                high = high.wrapping_add(places(rounded, self.high));
                low = low.wrapping_add(places(rest + self.low, self.low));
            }
            let sum =
                (u128::from(high) << Self::BITS).wrapping_add_signed(low.cast_signed().into());
            total + Amount::new(sum)
        })
    }
}
