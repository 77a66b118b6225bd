//! Every number type on one integer grid, so that sums are exact and the solvers see only integers.
//!
//! A float is an integer in units of the lowest binary digit that any of the numbers has.

mod upward;

use super::budget::levels;
use super::divide::divide_magnitudes;
use super::items::{Item, Items};
use super::loads::Load;
use super::scratch::{Column, Scratch, Table};
use crate::error::Error;
use crate::scalar::{ByKind, Integer, Real, Scalar, Wide, is_float};

/// A point `k` on the grid stands for `k · step · 2^shift` times the type's least positive number.
#[derive(Clone, Copy)]
pub(crate) struct Grid<W> {
    /// The values' greatest common divisor, signed so that their total is at least 0. Negation keeps
    /// majorization, and a coarser grid gives a tighter bound.
    step: W,
    /// The binary digits that a float has below the grid's lowest.
    shift: u32,
    /// Sums at least this large in magnitude hold an infinity.
    infinite: Option<W>,
    /// No value lost a bit on its way to the grid.
    is_exact: bool,
}

/// Which point a float gets that has digits below the grid.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rounding {
    Up,
    Down,
}

impl<W: Wide> Grid<W> {
    /// Replaces packed numbers with points whose magnitudes add up to at most `W::MAX`. So no sum of
    /// some of them, and no difference of two such sums, can overflow.
    pub(super) fn fit<S: Scalar>(numbers: &mut Numbers<'_, '_, W>) -> Result<Self, Error> {
        let grid = Self::unscaled::<S>(numbers)?;
        Ok(Self { step: divide_out_step(numbers), ..grid })
    }

    /// A grid of their own for finite numbers of at least zero.
    pub(crate) fn fit_rounding<S: Scalar>(
        rounding: Rounding,
        numbers: &[S],
        points: &mut Items<'_, W>,
    ) -> Result<Self, Error> {
        let packed = numbers.iter().map(|&number| W::unpack(S::pack(number)));
        points.fill(packed.zip(0..).map(|(value, origin)| Item { value, origin, part: 0 }));
        let all = &mut Numbers { items: points, loads: Table::new(&mut []) };
        let grid = Self::unscaled::<S>(all)?;
        if !grid.is_exact && rounding == Rounding::Up {
            all.items.update_all(|item| {
                let is_below = grid.number(item.value).ok().as_ref() < numbers.get(item.origin);
                item.value += W::from_count(is_below.into());
            });
        }
        Ok(Self { step: divide_out_step(all), ..grid })
    }

    /// The last point at or below a number, as far as `W` reaches. The grid must not be negated, and every
    /// negative number gives −1.
    pub(crate) fn point_below<S: Scalar>(&self, number: S) -> W {
        if number < S::zero() {
            return -W::ONE;
        }
        let (mantissa, shift) = S::binary(number);
        let units = match shift.checked_sub(self.shift) {
            _ if !S::is_finite_number(number) => None,
            Some(up) if mantissa != 0 => (up < mantissa.leading_zeros()).then(|| mantissa << up),
            _ => Some(mantissa.checked_shr(self.shift.abs_diff(shift)).unwrap_or(0)),
        };
        let units = units.and_then(W::from);
        divide_magnitudes(units.unwrap_or(W::MAX), self.step).0
    }

    /// [`Self::fit`] with a step of one.
    fn unscaled<S: Scalar>(numbers: &mut Numbers<'_, '_, W>) -> Result<Self, Error> {
        if is_float::<S>() {
            return Ok(Self::of_floats::<S>(numbers));
        }
        // For most types, memory cannot hold enough numbers to overflow.
        let spare_digits = W::BITS.saturating_sub(1 + S::SPAN_BITS);
        if spare_digits + size_of::<Scratch>().ilog2() < usize::BITS {
            let add = |total: W, number| {
                total.checked_add(&W::from(S::binary(S::unpack(W::pack(number))).0)?)
            };
            numbers.iter().try_fold(W::ZERO, add).ok_or(Error::Overflow { index: None })?;
        }
        Ok(Self { step: W::ONE, shift: 0, infinite: None, is_exact: true })
    }

    /// The grid keeps as many of the highest binary digits as can be added up.
    fn of_floats<S: Scalar>(numbers: &mut Numbers<'_, '_, W>) -> Self {
        let mut lowest = u32::MAX;
        let mut end = 0;
        let mut has_infinity = false;
        for number in numbers.iter().map(W::pack).map(S::unpack) {
            let (mantissa, shift) = S::binary(number);
            if !S::is_finite_number(number) {
                has_infinity = true;
            } else if mantissa != 0 {
                lowest = lowest.min(shift + mantissa.trailing_zeros());
                end = end.max(shift + u128::BITS - mantissa.leading_zeros());
            }
        }

        // Adding up the numbers carries into this many more digits.
        let loads = numbers.loads.column().iter().filter(|&load| load != W::ZERO);
        let carries = levels(numbers.items.len() + loads.count());
        // An infinity is a point that outweighs all finite values together, four times over.
        let infinity = W::ONE.unsigned_shl(W::BITS - 1 - carries.max(1));
        let width = W::BITS - 1 - carries - if has_infinity { carries + 2 } else { 0 };
        let lowest = lowest.min(end);
        let kept = lowest.max(end.saturating_sub(width));
        numbers.change(|number| {
            let value = S::unpack(W::pack(number));
            let (mantissa, shift) = S::binary(value);
            let size = match shift.checked_sub(kept) {
                _ if !S::is_finite_number(value) => infinity,
                Some(up) => W::unpack((mantissa << up).cast_signed()),
                None => W::unpack(mantissa.checked_shr(kept - shift).unwrap_or(0).cast_signed()),
            };
            if value < S::zero() { -size } else { size }
        });
        let infinite = has_infinity.then_some(infinity >> 1);
        Self { step: W::ONE, shift: kept, infinite, is_exact: kept == lowest }
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.is_exact
    }

    pub(crate) fn is_negated(&self) -> bool {
        self.step < W::ZERO
    }

    /// The number that a point stands for, rounded once if `S` is a float.
    #[inline]
    pub(crate) fn number<S: Scalar>(&self, point: W) -> Result<S, Error> {
        S::dispatch(Convert(self, point * self.step)).ok_or(Error::Overflow { index: None })
    }
}

/// All that goes on one grid.
pub(super) struct Numbers<'a, 'b, W> {
    pub(super) items: &'a mut Items<'b, W>,
    pub(super) loads: Table<'a, Load<W>>,
}

impl<W: Wide> Numbers<'_, '_, W> {
    fn iter(&self) -> impl Iterator<Item = W> {
        self.items.column().iter().chain(self.loads.column().iter())
    }

    fn change(&mut self, change: impl Fn(W) -> W) {
        self.items.update_all(|item| item.value = change(item.value));
        self.loads.update_all(|load| load.sum = change(load.sum));
    }
}

fn divide_out_step<W: Wide>(numbers: &mut Numbers<'_, '_, W>) -> W {
    let divisor = common_divisor(W::ZERO, numbers.items.column());
    let divisor = common_divisor(divisor, numbers.loads.column());
    let divisor = divisor.at_least(W::ONE);
    let is_negated = numbers.items.column().total() < W::ZERO;
    let step = if is_negated { -divisor } else { divisor };
    if step != W::ONE {
        numbers.change(|number| divide_exactly(number, step));
    }
    step
}

/// Euclid's algorithm, on `divisor` and all the numbers.
#[cfg_attr(target_os = "none", inline(never))]
fn common_divisor<W: Wide>(mut divisor: W, numbers: Column<'_, W>) -> W {
    for number in numbers.iter() {
        let mut other = number.abs();
        while other != W::ZERO && divisor != W::ONE {
            (divisor, other) = (other, divide_magnitudes(divisor, other).1);
        }
    }
    divisor
}

#[cfg_attr(target_os = "none", inline(never))]
fn divide_exactly<W: Wide>(number: W, step: W) -> W {
    let quotient = divide_magnitudes(number.abs(), step.abs()).0;
    if number ^ step < W::ZERO { -quotient } else { quotient }
}

struct Convert<'a, W>(&'a Grid<W>, W);

impl<S, W: Wide> ByKind<S> for Convert<'_, W> {
    type Output = Option<S>;

    #[inline]
    fn integer(self) -> Option<S>
    where
        S: Integer,
    {
        S::from(self.1)
    }

    #[inline]
    fn float(self) -> Option<S>
    where
        S: Real,
    {
        let Self(grid, point) = self;
        let size = if grid.infinite.is_some_and(|infinite| point.abs() >= infinite) {
            S::infinity()
        } else {
            let size = S::compose(
                W::pack(point).unsigned_abs(),
                S::LEAST_EXPONENT + grid.shift.cast_signed(),
            );
            Some(size).filter(|size| size.is_finite())?
        };
        Some(if point < W::ZERO { -size } else { size })
    }
}
