//! Every number type on one integer grid, so that sums are exact and the solvers exist only once.
//!
//! A float is an integer in units of the lowest binary digit that any of the numbers has.

use super::divide::divide_sizes;
use super::items::Items;
use super::loads::Load;
use super::scratch::Table;
use crate::error::Error;
use crate::scalar::{ByKind, Integer, Real, Scalar};

/// A point `k` on the grid stands for `k · step · 2^exponent`.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    /// The values' greatest common divisor, signed so that their total is at least 0. Negation keeps
    /// majorization, and a coarser grid gives a tighter bound.
    step: i128,
    exponent: i32,
    /// Sums at least this large in magnitude hold an infinity.
    infinite: u128,
    /// No value lost a bit on its way to the grid.
    is_exact: bool,
}

impl Grid {
    const INTEGERS: Self = Self { step: 1, exponent: 0, infinite: u128::MAX, is_exact: true };

    /// Replaces packed numbers with points whose magnitudes add up to at most `i128::MAX`. So no sum of
    /// some of them, and no difference of two such sums, can overflow.
    pub(super) fn fit<S: Scalar>(
        items: &mut Items<'_>,
        loads: &mut Table<'_, Load>,
    ) -> Result<Self, Error> {
        let grid = S::dispatch(Fit(items, loads))?;
        Ok(Self { step: divide_out_step(items, loads), ..grid })
    }

    /// Whether [`Self::fit`] would drop digits of these packed numbers.
    pub(super) fn would_round<S: Scalar>(items: &Items<'_>, loads: &Table<'_, Load>) -> bool {
        S::dispatch(WouldRound(items, loads))
    }

    /// For a packed number, an integer with the same order. It is its own inverse.
    pub(super) fn order_key<S: Scalar>(packed: i128) -> i128 {
        S::dispatch(OrderKey(packed))
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.is_exact
    }

    pub(crate) fn is_negated(&self) -> bool {
        self.step < 0
    }

    /// The number that a point stands for, rounded once if `S` is a float.
    #[inline]
    pub(crate) fn number<S: Scalar>(&self, point: i128) -> Result<S, Error> {
        S::dispatch(Convert(self, point * self.step)).ok_or(Error::Overflow { index: None })
    }
}

fn numbers<'a>(
    items: &'a Items<'_>,
    loads: &'a Table<'_, Load>,
) -> impl Iterator<Item = i128> + use<'a> {
    items.column().iter().chain(loads.column().iter())
}

fn divide_out_step(items: &mut Items<'_>, loads: &mut Table<'_, Load>) -> i128 {
    let mut divisor = 0;
    for number in numbers(items, loads) {
        let mut other = number.unsigned_abs();
        while other != 0 {
            (divisor, other) = (other, divide_sizes(divisor, other).1);
        }
        if divisor == 1 {
            break;
        }
    }
    let (divisor, is_negated) = (divisor.max(1), items.column().total() < 0);
    let signed = |size: u128, is_negative| {
        if is_negative { -size.cast_signed() } else { size.cast_signed() }
    };
    if divisor != 1 || is_negated {
        for number in items.column_mut().chain(loads.column_mut()) {
            *number =
                signed(divide_sizes(number.unsigned_abs(), divisor).0, (*number < 0) != is_negated);
        }
    }
    signed(divisor, is_negated)
}

/// Which binary digits of some floats the grid keeps, counted from the lowest that any float has.
struct Digits {
    lowest_kept: u32,
    is_exact: bool,
    /// The digit that stands for an infinity, if there is one.
    infinity: Option<u32>,
}

impl Digits {
    fn of<S: Real>(items: &Items<'_>, loads: &Table<'_, Load>) -> Self {
        let (mut lowest, mut end, mut has_infinity) = (u32::MAX, 0, false);
        numbers(items, loads).map(S::unpack).for_each(|number| {
            if !number.is_finite() {
                has_infinity = true;
            } else if !number.is_zero() {
                let (mantissa, shift) = number.decompose();
                lowest = lowest.min(shift + mantissa.trailing_zeros());
                end = end.max(shift + u64::BITS - mantissa.leading_zeros());
            }
        });

        // Adding up the numbers carries into this many more digits.
        let count = items.len() + loads.column().iter().filter(|&load| load != 0).count();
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

struct Fit<'a, 'b, 'c>(&'a mut Items<'b>, &'a mut Table<'c, Load>);

impl<S> ByKind<S> for Fit<'_, '_, '_> {
    type Output = Result<Grid, Error>;

    fn integer(self) -> Self::Output
    where
        S: Integer,
    {
        // Memory cannot hold enough narrower integers to overflow.
        if size_of::<S>() == size_of::<i128>() {
            let add = |total: i128, number| {
                total.checked_add(S::unpack(number).to_i128()?.checked_abs()?)
            };
            numbers(self.0, self.1).try_fold(0, add).ok_or(Error::Overflow { index: None })?;
        }
        Ok(Grid::INTEGERS)
    }

    fn float(self) -> Self::Output
    where
        S: Real,
    {
        let Digits { lowest_kept, is_exact, infinity } = Digits::of::<S>(self.0, self.1);
        self.0.column_mut().chain(self.1.column_mut()).for_each(|number| {
            let value = S::unpack(*number);
            let (mantissa, shift) = value.decompose();
            let size = match (infinity, shift.checked_sub(lowest_kept)) {
                (Some(digit), _) if !value.is_finite() => 1 << digit,
                (_, Some(up)) => i128::from(mantissa) << up,
                (_, None) => mantissa.checked_shr(lowest_kept - shift).unwrap_or(0).into(),
            };
            *number = if value.is_sign_negative() { -size } else { size };
        });
        Ok(Grid {
            step: 1,
            exponent: S::LEAST_EXPONENT + lowest_kept.cast_signed(),
            infinite: infinity.map_or(u128::MAX, |digit| 1 << (digit - 1)),
            is_exact,
        })
    }
}

struct WouldRound<'a>(&'a Items<'a>, &'a Table<'a, Load>);

impl<S> ByKind<S> for WouldRound<'_> {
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
        !Digits::of::<S>(self.0, self.1).is_exact
    }
}

struct Convert<'a>(&'a Grid, i128);

impl<S> ByKind<S> for Convert<'_> {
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
        let size = if point.unsigned_abs() >= grid.infinite {
            S::infinity()
        } else {
            Some(S::compose(point.unsigned_abs(), grid.exponent)).filter(|size| size.is_finite())?
        };
        Some(if point < 0 { -size } else { size })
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
