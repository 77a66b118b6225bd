//! Every number type on one integer grid, so that sums are exact and the solvers exist only once.

use core::marker::PhantomData;

use super::items::Item;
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

    /// Replaces packed numbers with points whose magnitudes add up to at most `i128::MAX`.
    pub(super) fn fit<S: Scalar>(items: &mut Table<'_, Item>) -> Result<Self, Error> {
        let grid = S::dispatch(Fit::<S>(items, PhantomData))?;
        Ok(Self { step: divide_out_step(items), ..grid })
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

fn divide_out_step(items: &mut Table<'_, Item>) -> i128 {
    let mut divisor = 0;
    for item in items.iter() {
        let mut other = item.value.unsigned_abs();
        while let Some(remainder) = u128::checked_rem(divisor, other) {
            (divisor, other) = (other, remainder);
        }
        if divisor == 1 {
            break;
        }
    }
    let total: i128 = items.iter().map(|item| item.value).sum();
    let step = divisor.max(1).cast_signed() * if total < 0 { -1 } else { 1 };
    if step != 1 {
        items.update_all(|item| item.value = item.value.checked_div(step).unwrap_or(0));
    }
    step
}

struct Fit<'a, 'b, S>(&'a mut Table<'b, Item>, PhantomData<S>);

impl<S> ByKind<S> for Fit<'_, '_, S> {
    type Output = Result<Grid, Error>;

    fn integer(self) -> Self::Output
    where
        S: Integer,
    {
        let add = |total: i128, item: Item| {
            total.checked_add(S::unpack(item.value).to_i128()?.checked_abs()?)
        };
        self.0.iter().try_fold(0, add).ok_or(Error::Overflow { index: None })?;
        Ok(Grid::INTEGERS)
    }

    fn float(self) -> Self::Output
    where
        S: Real,
    {
        let (mut lowest_bit, mut end_bit, mut has_infinity) = (u32::MAX, 0, false);
        for item in self.0.iter() {
            let value = S::unpack(item.value);
            if !value.is_finite() {
                has_infinity = true;
            } else if !value.is_zero() {
                let (mantissa, shift) = value.decompose();
                lowest_bit = lowest_bit.min(shift + mantissa.trailing_zeros());
                end_bit = end_bit.max(shift + u64::BITS - mantissa.leading_zeros());
            }
        }

        // An infinity is a point that outweighs all finite values together, four times over.
        let carry_bits = usize::BITS - self.0.len().leading_zeros();
        let infinite_bit = 127 - carry_bits;
        let width = infinite_bit - if has_infinity { carry_bits + 2 } else { 0 };
        let lowest_bit = lowest_bit.min(end_bit);
        let origin = lowest_bit.max(end_bit.saturating_sub(width));
        self.0.update_all(|item| {
            let value = S::unpack(item.value);
            let (mantissa, shift) = value.decompose();
            let size = match shift.checked_sub(origin) {
                _ if !value.is_finite() => 1 << infinite_bit,
                Some(up) => i128::from(mantissa) << up,
                None => mantissa.checked_shr(origin - shift).unwrap_or(0).into(),
            };
            item.value = if value.is_sign_negative() { -size } else { size };
        });
        Ok(Grid {
            step: 1,
            exponent: S::LEAST_EXPONENT + origin.cast_signed(),
            infinite: if has_infinity { 1 << (infinite_bit - 1) } else { u128::MAX },
            is_exact: origin == lowest_bit,
        })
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
