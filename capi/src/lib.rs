//! The C interface to `schur-partition`. `include/schur.h` is generated from it.

#![no_std]
#![expect(
    clippy::missing_safety_doc,
    reason = "the header states the rules once, for all functions"
)]

mod buffer;
#[cfg(not(test))]
mod runtime;
mod status;

use core::cmp::Ordering;
use core::ffi::c_void;

use schur_partition::{Bounds, Part, Workspace, balance, majorization, maximize, select, share};

use buffer::{in_place, input, output, single};
pub use status::SchurStatus;
use status::status;

/// A budget for `schur_balance_*` that takes up to about two seconds on a desktop processor.
pub const SCHUR_DEFAULT_BUDGET: u64 = 200_000_000;

/// One part of a partition: the values from index `start` up to, but without, index `end`.
#[repr(C)]
pub struct SchurPart {
    /// The index of its first value.
    pub start: usize,
    /// The index after its last value.
    pub end: usize,
}

// cbindgen sees only this crate, so these two are copies.
const _: () = assert!(SCHUR_DEFAULT_BUDGET == Workspace::DEFAULT_BUDGET);
const _: () = assert!(size_of::<SchurPart>() == size_of::<Part>());

/// How good a partition from `schur_balance_*` is.
#[derive(Default)]
#[repr(C)]
pub struct SchurOutcome {
    /// The steps taken, at most the budget.
    pub steps: u64,
    /// The partition meets the floor, and so is optimal for every Schur convex objective.
    pub proven: bool,
    /// The solver stopped early, so a move or a swap may still improve the partition.
    pub budget_ran_out: bool,
}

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
    ($($value:ty, sums: $sum:ty: $maximize:ident $select:ident $evenly:ident $by_weight:ident
       $balance:ident $compare:ident;)*) => {$(
        /// The most unequal partition of `n` values of one sign into `p` parts.
        ///
        /// Reorders `values[n]`. Part `j` gets from `lower[j]` to `upper[j]` of them, at `parts[j]`.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $maximize(
            values: *mut $value, n: usize,
            lower: *const usize, upper: *const usize, parts: *mut SchurPart, p: usize,
        ) -> SchurStatus {
            // SAFETY: the caller keeps the header's rules, and `SchurPart` has the layout of `Part`.
            status(|| unsafe {
                let bounds = Bounds::new(input(lower, p)?, input(upper, p)?);
                Ok(maximize(in_place(values, n)?, bounds, output(parts.cast::<Part>(), p)?)?)
            })
        }

        /// Reorders `values[n]` so that nothing before a cut exceeds anything from that cut on.
        ///
        /// `cuts[cut_count]` ascend, may repeat, and are at most `n`.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $select(
            values: *mut $value, n: usize, cuts: *const usize, cut_count: usize,
        ) -> SchurStatus {
            // SAFETY: the caller keeps the header's rules.
            status(|| unsafe { Ok(select::blocks(in_place(values, n)?, input(cuts, cut_count)?)?) })
        }

        /// Shares `total` as equally as `lower[p]` and `upper[p]` allow, into `shares[p]`.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $evenly(
            total: $value, lower: *const $value, upper: *const $value, shares: *mut $value, p: usize,
        ) -> SchurStatus {
            // SAFETY: the caller keeps the header's rules.
            status(|| unsafe {
                let bounds = Bounds::new(input(lower, p)?, input(upper, p)?);
                Ok(share::evenly(total, bounds, output(shares, p)?)?)
            })
        }

        /// Shares `total` in proportion to `weights[p]`, within `lower[p]` and `upper[p]`, into
        /// `shares[p]`.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $by_weight(
            total: $value, lower: *const $value, upper: *const $value, weights: *const $value,
            shares: *mut $value, p: usize,
        ) -> SchurStatus {
            // SAFETY: the caller keeps the header's rules.
            status(|| unsafe {
                let bounds = Bounds::new(input(lower, p)?, input(upper, p)?);
                Ok(share::by_weight(total, bounds, input(weights, p)?, output(shares, p)?)?)
            })
        }

        /// Splits `n` values of any sign into `p` parts with sums as equal as it can make them.
        ///
        /// Reorders `values[n]`. Part `j` gets from `lower[j]` to `upper[j]` of them, at `parts[j]`.
        /// `floor_sums[p]` gets descending sums that those of every feasible partition majorize.
        /// `scratch_bytes` is at least `schur_balance_scratch_bytes(n, p)`. `budget` limits the work.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $balance(
            values: *mut $value, n: usize,
            lower: *const usize, upper: *const usize, parts: *mut SchurPart, floor_sums: *mut $sum, p: usize,
            scratch: *mut c_void, scratch_bytes: usize, budget: u64, outcome: *mut SchurOutcome,
        ) -> SchurStatus {
            // SAFETY: the caller keeps the header's rules, and `SchurPart` has the layout of `Part`.
            status(|| unsafe {
                let (values, bounds) = (in_place(values, n)?, Bounds::new(input(lower, p)?, input(upper, p)?));
                let (parts, floor) = (output(parts.cast::<Part>(), p)?, output(floor_sums, p)?);
                let outcome = single(outcome)?;
                let workspace = Workspace::new(buffer::scratch(scratch, scratch_bytes, (n, p))?);
                let found = balance(values, bounds, parts, floor, workspace.with_budget(budget))?;
                let (steps, proven, budget_ran_out) = (found.steps, found.proven, found.budget_ran_out);
                *outcome = SchurOutcome { steps, proven, budget_ran_out };
                Ok(())
            })
        }

        /// Compares `a[n]` with `b[n]` by majorization, exactly. It works in `scratch[2 * n]`.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $compare(
            a: *const $value, b: *const $value, n: usize, scratch: *mut $value, order: *mut SchurOrder,
        ) -> SchurStatus {
            // SAFETY: the caller keeps the header's rules.
            status(|| unsafe {
                let (a, b, order) = (input(a, n)?, input(b, n)?, single(order)?);
                *order = majorization::compare(a, b, output(scratch, 2 * n)?)?.into();
                Ok(())
            })
        }
    )*};
}

functions! {
    i32, sums: i64: schur_maximize_i32 schur_select_blocks_i32 schur_share_evenly_i32
        schur_share_by_weight_i32 schur_balance_i32 schur_majorization_compare_i32;
    u32, sums: u64: schur_maximize_u32 schur_select_blocks_u32 schur_share_evenly_u32
        schur_share_by_weight_u32 schur_balance_u32 schur_majorization_compare_u32;
    i64, sums: i64: schur_maximize_i64 schur_select_blocks_i64 schur_share_evenly_i64
        schur_share_by_weight_i64 schur_balance_i64 schur_majorization_compare_i64;
    f32, sums: f64: schur_maximize_f32 schur_select_blocks_f32 schur_share_evenly_f32
        schur_share_by_weight_f32 schur_balance_f32 schur_majorization_compare_f32;
    f64, sums: f64: schur_maximize_f64 schur_select_blocks_f64 schur_share_evenly_f64
        schur_share_by_weight_f64 schur_balance_f64 schur_majorization_compare_f64;
}
