//! Arithmetic without rounding or overflow, on every number that a primitive type can hold.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

/// `Σ digit · 2^(32·place)`, as ascending `(place, digit)` pairs. Digits are nonzero and lie in
/// `−2^31..2^31`, so the form is unique and the highest digit has the number's sign.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Exact(Vec<(i32, i128)>);

impl Exact {
    pub const ZERO: Self = Self(Vec::new());

    fn carry(mut terms: Vec<(i32, i128)>) -> Self {
        terms.sort_by_key(|&(place, _)| -place);
        let mut digits = Vec::new();
        while let Some((place, mut total)) = terms.pop() {
            while let Some((_, more)) = terms.pop_if(|term| term.0 == place) {
                total += more;
            }
            let digit = i128::from(total as i32);
            if digit != 0 {
                digits.push((place, digit));
            }
            if total != digit {
                terms.push((place + 1, (total - digit) >> 32));
            }
        }
        Self(digits)
    }

    /// `magnitude · 2^exponent`.
    pub fn new(magnitude: u128, exponent: i32) -> Self {
        let digit = |index: i32| i128::from((magnitude >> (32 * index)) as u32);
        let (place, shift) = (exponent.div_euclid(32), exponent.rem_euclid(32));
        Self::carry((0..4).map(|index| (place + index, digit(index) << shift)).collect())
    }

    pub fn integer(value: i128) -> Self {
        let magnitude = Self::new(value.unsigned_abs(), 0);
        if value < 0 { -&magnitude } else { magnitude }
    }

    pub fn abs(&self) -> Self {
        self.clone().max(-self)
    }

    /// The value, to within a few roundings.
    pub fn approximate(&self) -> f64 {
        self.0.iter().map(|&(place, digit)| digit as f64 * 2f64.powi(32 * place)).sum()
    }

    /// Drops low digits, and keeps at least `bits` bits.
    pub fn shortened(mut self, bits: i32) -> Self {
        let top = self.0.last().map_or(0, |&(place, _)| place);
        self.0.retain(|&(place, _)| 32 * (top - place - 1) < bits);
        self
    }
}

impl Add for &Exact {
    type Output = Exact;

    fn add(self, other: Self) -> Exact {
        Exact::carry([&self.0[..], &other.0[..]].concat())
    }
}

impl Neg for &Exact {
    type Output = Exact;

    fn neg(self) -> Exact {
        &Exact::ZERO - self
    }
}

impl Sub for &Exact {
    type Output = Exact;

    fn sub(self, other: Self) -> Exact {
        let negated = other.0.iter().map(|&(place, digit)| (place, -digit));
        Exact::carry(self.0.iter().copied().chain(negated).collect())
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        let products = |&(i, a): &(i32, i128)| other.0.iter().map(move |&(j, b)| (i + j, a * b));
        Exact::carry(self.0.iter().flat_map(products).collect())
    }
}

impl Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        Self::carry(terms.flat_map(|term| term.0).collect())
    }
}

impl Ord for Exact {
    fn cmp(&self, other: &Self) -> Ordering {
        (self - other).0.last().map_or(Ordering::Equal, |(_, digit)| digit.cmp(&0))
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
