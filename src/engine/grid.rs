//! Every number type on one integer grid, so that sums are exact and the solvers see only integers.
//!
//! A float is an integer in units of the lowest binary digit that any of the numbers has.

use super::divide::divide_magnitudes;
use super::items::{Item, Items};
use super::loads::Load;
use super::scratch::{Column, Scratch, Table};
use crate::error::Error;
use crate::scalar::{ByKind, Integer, Real, Scalar, Wide};

/// A point `k` on the grid stands for `k · step · 2^exponent`.
#[derive(Clone, Copy)]
pub(crate) struct Grid<W> {
    /// The values' greatest common divisor, signed so that their total is at least 0. Negation keeps
    /// majorization, and a coarser grid gives a tighter bound.
    step: W,
    exponent: i32,
    /// Sums at least this large in magnitude hold an infinity.
    infinite: Option<W>,
    /// No value lost a bit on its way to the grid.
    is_exact: bool,
}

impl<W: Wide> Grid<W> {
    const INTEGERS: Self = Self { step: W::ONE, exponent: 0, infinite: None, is_exact: true };

    /// Replaces packed numbers with points whose magnitudes add up to at most `W::MAX`. So no sum of
    /// some of them, and no difference of two such sums, can overflow.
    pub(super) fn fit<S: Scalar>(numbers: &mut Numbers<'_, '_, W>) -> Result<Self, Error> {
        let grid = S::dispatch(Fit(numbers))?;
        Ok(Self { step: divide_out_step(numbers), ..grid })
    }

    /// A grid of their own for finite numbers of at least zero. Each one's point is at or above it.
    pub(crate) fn fit_rounding_up<S: Scalar>(
        numbers: &[S],
        points: &mut Items<'_, W>,
    ) -> Result<Self, Error> {
        let packed = numbers.iter().map(|&number| W::unpack(S::pack(number)));
        points.fill(packed.zip(0..).map(|(value, origin)| Item { value, origin, part: 0 }));
        let all = &mut Numbers { items: points, loads: Table::new(&mut []) };
        let grid = S::dispatch(Fit(all))?;
        if !grid.is_exact {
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
        let units = S::dispatch(WholeUnits(number, self.exponent)).and_then(W::from);
        divide_magnitudes(units.unwrap_or(W::MAX), self.step).0
    }

    /// Whether [`Self::fit`] would drop digits of these packed numbers.
    pub(super) fn would_round<S: Scalar>(numbers: &Numbers<'_, '_, W>) -> bool {
        S::dispatch(WouldRound(numbers))
    }

    /// For a packed number, an integer with the same order. It is its own inverse.
    pub(super) fn order_key<S: Scalar>(packed: W) -> W {
        W::unpack(S::dispatch(OrderKey(W::pack(packed))))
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
    let (divisor, is_negated) =
        (divisor.at_least(W::ONE), numbers.items.column().total() < W::ZERO);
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

/// Which binary digits of some floats the grid keeps, counted from the lowest that any float has.
struct Digits {
    lowest_kept: u32,
    is_exact: bool,
    /// The digit that stands for an infinity, if there is one.
    infinity: Option<u32>,
}

impl Digits {
    fn of<S: Real, W: Wide>(numbers: &Numbers<'_, '_, W>) -> Self {
        let (mut lowest, mut end, mut has_infinity) = (u32::MAX, 0, false);
        numbers.iter().map(W::pack).map(S::unpack).for_each(|number| {
            if !number.is_finite() {
                has_infinity = true;
            } else if !number.is_zero() {
                let (mantissa, shift) = number.decompose();
                lowest = lowest.min(shift + mantissa.trailing_zeros());
                end = end.max(shift + u64::BITS - mantissa.leading_zeros());
            }
        });

        // Adding up the numbers carries into this many more digits.
        let loads = numbers.loads.column().iter().filter(|&load| load != W::ZERO);
        let count = numbers.items.len() + loads.count();
        let carries = usize::BITS - count.leading_zeros();
        // An infinity is a point that outweighs all finite values together, four times over.
        let width = 127 - carries - if has_infinity { carries + 2 } else { 0 };
        let lowest = lowest.min(end);
        let lowest_kept = lowest.max(end.saturating_sub(width));
        Self {
            lowest_kept,
            is_exact: lowest_kept == lowest,
            infinity: has_infinity.then_some(127 - carries),
        }
    }
}

struct Fit<'a, 'b, 'c, W>(&'a mut Numbers<'b, 'c, W>);

impl<S, W: Wide> ByKind<S> for Fit<'_, '_, '_, W> {
    type Output = Result<Grid<W>, Error>;

    fn integer(self) -> Self::Output
    where
        S: Integer,
    {
        // For most types, memory cannot hold enough numbers to overflow.
        let spare_digits = W::BITS.saturating_sub(1 + 8 * size_of::<S>() as u32);
        if spare_digits + size_of::<Scratch>().ilog2() < usize::BITS {
            let add = |total: W, number| {
                let magnitude = S::unpack(W::pack(number)).to_i128()?.checked_abs()?;
                total.checked_add(&W::unpack(magnitude))
            };
            self.0.iter().try_fold(W::ZERO, add).ok_or(Error::Overflow { index: None })?;
        }
        Ok(Grid::INTEGERS)
    }

    fn float(self) -> Self::Output
    where
        S: Real,
    {
        let Digits { lowest_kept, is_exact, infinity } = Digits::of::<S, W>(self.0);
        self.0.change(|number| {
            let value = S::unpack(W::pack(number));
            let (mantissa, shift) = value.decompose();
            let size = match (infinity, shift.checked_sub(lowest_kept)) {
                (Some(digit), _) if !value.is_finite() => 1 << digit,
                (_, Some(up)) => i128::from(mantissa) << up,
                (_, None) => mantissa.checked_shr(lowest_kept - shift).unwrap_or(0).into(),
            };
            W::unpack(if value.is_sign_negative() { -size } else { size })
        });
        Ok(Grid {
            step: W::ONE,
            exponent: S::LEAST_EXPONENT + lowest_kept.cast_signed(),
            infinite: infinity.map(|digit| W::ONE.unsigned_shl(digit - 1)),
            is_exact,
        })
    }
}

struct WouldRound<'a, 'b, 'c, W>(&'a Numbers<'b, 'c, W>);

impl<S, W: Wide> ByKind<S> for WouldRound<'_, '_, '_, W> {
    type Output = bool;

    fn integer(self) -> bool
    where
        S: Integer,
    {
        false
    }

    fn float(self) -> bool
    where
        S: Real,
    {
        !Digits::of::<S, W>(self.0).is_exact
    }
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
            let size = S::compose(W::pack(point).unsigned_abs(), grid.exponent);
            Some(size).filter(|size| size.is_finite())?
        };
        Some(if point < W::ZERO { -size } else { size })
    }
}

/// How many times `2^exponent` goes into a number of at least zero, unless that overflows.
struct WholeUnits<S>(S, i32);

impl<S> ByKind<S> for WholeUnits<S> {
    type Output = Option<i128>;

    fn integer(self) -> Option<i128>
    where
        S: Integer,
    {
        self.0.to_i128()
    }

    fn float(self) -> Option<i128>
    where
        S: Real,
    {
        let (mantissa, shift) = Some(self.0).filter(|number| number.is_finite())?.decompose();
        let (mantissa, up) =
            (i128::from(mantissa), S::LEAST_EXPONENT + shift.cast_signed() - self.1);
        match u32::try_from(up) {
            Ok(up) if mantissa != 0 => (up < mantissa.leading_zeros()).then(|| mantissa << up),
            _ => Some(mantissa.checked_shr(up.unsigned_abs()).unwrap_or(0)),
        }
    }
}

struct OrderKey(i128);

impl<S> ByKind<S> for OrderKey {
    type Output = i128;

    /// Only the upper half of `u128` is packed as negative numbers.
    fn integer(self) -> i128
    where
        S: Integer,
    {
        if S::pack(S::max_value()) < 0 { self.0 ^ i128::MIN } else { self.0 }
    }

    /// A float's bits are a sign and a magnitude that orders as an integer does.
    fn float(self) -> i128
    where
        S: Real,
    {
        let sign = i128::from(S::SIGN_BIT);
        if (0..sign).contains(&self.0) { self.0 } else { sign - 1 - self.0 }
    }
}
