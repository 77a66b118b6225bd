//! Sharing out an amount.

use schur_partition::share;

use crate::buffer::{bounds, input, output};

macro_rules! functions {
    ($value:ty, $sum:ty) => {
        export_with_ex! {
            /// Shares `total` as equally as it can. Share j is from `lower[j]` to `upper[j]`.
            fn share_evenly<$value>(
                total: $value, lower: *const $value, upper: *const $value, shares: *mut $value,
                p: usize,
            ) {
                share::evenly(total, bounds(lower, upper, p)?, output(shares, p)?)?;
            }
        }

        export_with_ex! {
            /// Shares `total` in proportion to `weights`. Share j is from `lower[j]` to `upper[j]`.
            ///
            /// Integers follow Sainte-Lague's rule, so a share can be more than one unit from the exact
            /// one: 1000 by a weight of 97200 and twenty of 140 gives the first 980, not 972. Where
            /// that matters, as for money, call `schur_share_by_largest_remainder_*`.
            fn share_by_weight<$value>(
                total: $value, lower: *const $value, upper: *const $value, weights: *const $value,
                shares: *mut $value, p: usize,
            ) {
                let (bounds, weights) = (bounds(lower, upper, p)?, input(weights, p)?);
                share::by_weight(total, bounds, weights, output(shares, p)?)?;
            }
        }

        export! {
            /// Like `schur_share_by_weight_*`, but each integer share is the exact one, rounded down or
            /// up. The largest remainders round up, and a tie gives the lowest index the larger
            /// magnitude. For floats the two functions agree.
            fn share_by_largest_remainder<$value>(
                total: $value, lower: *const $value, upper: *const $value, weights: *const $value,
                shares: *mut $value, p: usize,
            ) {
                let (bounds, weights) = (bounds(lower, upper, p)?, input(weights, p)?);
                share::by_largest_remainder(total, bounds, weights, output(shares, p)?)?;
            }
        }
    };
}

for_each_type!(functions);
