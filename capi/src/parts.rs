//! Functions whose parts are ranges of the values.

use core::ffi::c_void;

use schur_partition::{Part, Workspace, select};

use crate::buffer::{bounds, bounds_or_any, in_place, input, output, single};
use crate::outcome::SchurOutcome;
use crate::scratch::Memory;

/// One part of a partition: the values from index `start` up to, but without, index `end`.
#[repr(C)]
pub struct SchurPart {
    /// The index of its first value.
    pub start: usize,
    /// The index after its last value.
    pub end: usize,
}

// cbindgen sees only this crate, so the struct is a copy. Pointers to it are cast to `Part`.
const _: () = assert!(size_of::<SchurPart>() == size_of::<Part>());

macro_rules! functions {
    ($value:ty, $sum:ty) => {
        export_with_ex! {
            /// The most unequal split of values of one sign, by every objective at once.
            ///
            /// Reorders `values`. Part j gets from `lower[j]` to `upper[j]` of them, at `parts[j]`. After
            /// SCHUR_STATUS_MIXED_SIGNS or SCHUR_STATUS_NO_MAJORIZING_SHAPE, choose an objective and
            /// call `schur_search_maximize_*`. The order within a part may differ between processors.
            fn maximize<$value>(
                values: *mut $value, n: usize, lower: *const usize, upper: *const usize,
                parts: *mut SchurPart, p: usize,
            ) {
                let (bounds, values) = (bounds(lower, upper, p)?, in_place(values, n)?);
                schur_partition::maximize(values, bounds, output(parts.cast(), p)?)?;
            }
        }

        export_with_ex! {
            /// Splits values of any sign into parts with sums as equal as it can make them quickly.
            ///
            /// Reorders `values`. Part j gets from `lower[j]` to `upper[j]` of them, at `parts[j]`.
            /// `floor_sums` gets the floor: descending sums that no split within the bounds is more equal
            /// than. `scratch_bytes` is at least `schur_balance_scratch_bytes(n, p)`.
            fn balance<$value>(
                values: *mut $value, n: usize, lower: *const usize, upper: *const usize,
                parts: *mut SchurPart, floor_sums: *mut $sum, p: usize,
                scratch: *mut c_void, scratch_bytes: usize, budget: u64, outcome: *mut SchurOutcome,
            ) {
                let (values, bounds) = (in_place(values, n)?, bounds(lower, upper, p)?);
                let (parts, floor) = (output(parts.cast(), p)?, output(floor_sums, p)?);
                let outcome = single(outcome)?;
                let scratch = Memory { start: scratch, bytes: scratch_bytes }.entries(n, p)?;
                let workspace = Workspace::new(scratch).with_budget(budget);
                *outcome = schur_partition::balance(values, bounds, parts, floor, workspace)?.into();
            }
        }

        export! {
            /// Cuts values of at least 0 into consecutive runs. The largest sum is the least possible,
            /// and given that, the smallest is the greatest possible.
            ///
            /// Run j has from `lower[j]` to `upper[j]` values, at `parts[j]`. If both `lower` and `upper`
            /// are null, the runs may have any length.
            fn balance_in_order<$value>(
                values: *const $value, n: usize, lower: *const usize, upper: *const usize,
                parts: *mut SchurPart, p: usize,
            ) {
                let (values, bounds) = (input(values, n)?, bounds_or_any(lower, upper, p)?);
                schur_partition::balance_in_order(values, bounds, output(parts.cast(), p)?)?;
            }
        }

        export! {
            /// Like `schur_balance_in_order_*`, where run j takes the time `sum / speeds[j]`. The longest
            /// time is the least possible, and given that, the shortest is the greatest possible.
            fn balance_in_order_by_speed<$value>(
                values: *const $value, n: usize, lower: *const usize, upper: *const usize,
                speeds: *const $value, parts: *mut SchurPart, p: usize,
            ) -> report_with_options {
                let (values, bounds) = (input(values, n)?, bounds_or_any(lower, upper, p)?);
                let (speeds, parts) = (input(speeds, p)?, output(parts.cast(), p)?);
                schur_partition::balance_in_order_by_speed(values, bounds, speeds, parts)?;
            }
        }

        export! {
            /// Adds up the values of each of `parts`, into `sums`. A float sum is rounded only once.
            fn part_sums<$value>(
                values: *const $value, n: usize, parts: *const SchurPart, sums: *mut $sum, p: usize,
            ) {
                let (values, parts) = (input(values, n)?, input(parts.cast(), p)?);
                schur_partition::part_sums(values, parts, output(sums, p)?)?;
            }
        }

        export_with_ex! {
            /// Reorders `values` so that nothing before a cut exceeds anything from that cut on.
            ///
            /// `cuts[cut_count]` ascend, may repeat, and are at most n.
            fn select_blocks<$value>(
                values: *mut $value, n: usize, cuts: *const usize, cut_count: usize,
            ) {
                select::blocks(in_place(values, n)?, input(cuts, cut_count)?)?;
            }
        }
    };
}

for_each_type!(functions);
