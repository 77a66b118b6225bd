//! Which of two vectors is the more unequal.

use core::cmp::Ordering;

use schur_partition::majorization;

use crate::buffer::{input, output, single};

/// How two vectors compare by majorization.
#[derive(Default)]
#[repr(i32)]
pub enum SchurOrder {
    /// `b` strictly majorizes `a`.
    Less = -1,
    /// One is a permutation of the other.
    Equal = 0,
    /// `a` strictly majorizes `b`.
    Greater = 1,
    /// Neither majorizes the other, which includes different totals.
    #[default]
    Incomparable = 2,
}

impl From<Option<Ordering>> for SchurOrder {
    fn from(order: Option<Ordering>) -> Self {
        match order {
            Some(Ordering::Less) => Self::Less,
            Some(Ordering::Equal) => Self::Equal,
            Some(Ordering::Greater) => Self::Greater,
            None => Self::Incomparable,
        }
    }
}

macro_rules! functions {
    ($value:ty, $sum:ty) => {
        export_with_ex! {
            /// Compares `a[n]` with `b[n]` by majorization, exactly. It works in `scratch[2 * n]`.
            fn majorization_compare<$value>(
                a: *const $value, b: *const $value, n: usize, scratch: *mut $value,
                order: *mut SchurOrder,
            ) {
                let (a, b, order) = (input(a, n)?, input(b, n)?, single(order)?);
                *order = majorization::compare(a, b, output(scratch, 2 * n)?)?.into();
            }
        }
    };
}

for_each_type!(functions);
