//! One interface to the primitive numbers.

use std::fmt::Debug;

use super::Exact;

pub trait Number: Copy + PartialOrd + Debug + Default + 'static {
    const IS_FLOAT: bool;
    const LEAST: Self;
    const GREATEST: Self;

    /// Converts as `as` does.
    fn cast(value: f64) -> Self;
    fn as_f64(self) -> f64;
    fn with_bits(bits: u128) -> Self;
    fn bits(self) -> u128;

    /// An infinity counts as a number so large that no sum of finite ones comes near it.
    fn exact(self) -> Exact;

    /// The distance to the next number further from zero; 0 for integers, which never round.
    fn spacing(self) -> Exact;

    fn finite(self) -> bool {
        self.as_f64().is_finite()
    }

    fn total(values: &[Self]) -> Exact {
        values.iter().map(|value| value.exact()).sum()
    }

    /// Whether no number of this type is nearer to `truth`.
    fn is_nearest_to(self, truth: &Exact) -> bool {
        if !self.finite() {
            return &self.exact() * truth > Exact::new(1, 3900);
        }
        let (own, error) = (self.exact(), (&self.exact() - truth).abs());
        let inward = truth.abs() < own.abs() && Self::IS_FLOAT;
        let spacing = if inward { Self::with_bits(self.bits() - 1) } else { self }.spacing();
        &error + &error <= spacing
    }

    /// Whether `truth` rounds to a finite number of this type.
    fn can_hold(truth: &Exact) -> bool {
        let margin = &Self::GREATEST.spacing() * &Exact::new(1, -1);
        let (least, greatest) = (Self::LEAST.exact(), Self::GREATEST.exact());
        (least <= *truth && *truth <= greatest)
            || truth.abs() < &greatest + &margin && Self::IS_FLOAT
    }
}

macro_rules! number {
    ($type:ty, float: $is_float:literal, $($method:item)*) => {
        impl Number for $type {
            const IS_FLOAT: bool = $is_float;
            const LEAST: Self = Self::MIN;
            const GREATEST: Self = Self::MAX;

            fn cast(value: f64) -> Self {
                value as Self
            }

            fn as_f64(self) -> f64 {
                self as f64
            }

            $($method)*
        }
    };
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        number! {
            $type, float: false,
            fn with_bits(bits: u128) -> Self {
                bits as Self
            }
            fn bits(self) -> u128 {
                self as u128
            }
            fn exact(self) -> Exact {
                if self > 0 { Exact::new(self as u128, 0) } else { Exact::integer(self as i128) }
            }
            fn spacing(self) -> Exact {
                Exact::ZERO
            }
        }
    )*};
}

macro_rules! floats {
    ($($type:ty: $bits:ty),*) => {$(
        number! {
            $type, float: true,
            fn with_bits(bits: u128) -> Self {
                Self::from_bits(bits as $bits)
            }
            fn bits(self) -> u128 {
                self.to_bits().into()
            }
            fn exact(self) -> Exact {
                exact_float(self.into())
            }
            fn spacing(self) -> Exact {
                let size = self.abs().min(Self::MAX.next_down());
                &size.next_up().exact() - &size.exact()
            }
        }
    )*};
}

integers!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize);
floats!(f32: u32, f64: u64);

fn exact_float(value: f64) -> Exact {
    assert!(!value.is_nan());
    let fraction = u128::from(value.to_bits() % (1 << 52));
    let magnitude = match (value.abs().to_bits() >> 52) as i32 {
        0 => Exact::new(fraction, -1074),
        2047 => Exact::new(1, 2000),
        exponent => Exact::new(fraction + (1 << 52), exponent - 1075),
    };
    if value < 0.0 { -&magnitude } else { magnitude }
}
