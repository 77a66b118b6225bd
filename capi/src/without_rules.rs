//! The solver without rules, for callers who pass options: equal sums, and the fewest parts.

use core::ffi::c_void;

use schur_partition::objective::Largest;
use schur_partition::{Error, Scalar};

use crate::assign::{Call, Outputs, assign_best, assign_quickly};
use crate::buffer::single;
use crate::objective::SchurObjective;
use crate::options::SchurOptions;
use crate::outcome::SchurOutcome;
use crate::scratch::Memory;
use crate::status::Failure;

/// Every pointer must obey the header's rules.
unsafe fn assign<T: Scalar, S: Scalar + From<T>>(
    call: Call<T, S>,
    options: &SchurOptions,
) -> Result<(), Failure> {
    let goal = options.goal()?;
    // SAFETY: the caller vouches for the memory and the callback.
    unsafe {
        let should_stop = options.stop_condition();
        call.run(goal.is_some(), |balancer, values, outputs| {
            let balancer = balancer.stopping_when(&should_stop);
            match goal {
                None => assign_quickly(balancer, values, outputs),
                Some(goal) => assign_best(balancer, values, outputs, goal),
            }
        })
    }
}

/// Every pointer must obey the header's rules.
unsafe fn pack<T: Scalar, S: Scalar + From<T>>(
    call: Call<T, S>,
    options: &SchurOptions,
    limit: S,
    count: &mut usize,
) -> Result<(), Failure> {
    let goal = options.goal()?;
    // SAFETY: the caller vouches for the memory and the callback.
    unsafe {
        let should_stop = options.stop_condition();
        call.run(goal.is_some(), |balancer, values, Outputs { labels, sums, scratch }| {
            let balancer = balancer.stopping_when(&should_stop);
            let result = match goal {
                None => balancer.assign_fewest(values, limit, labels, sums, scratch),
                Some((SchurObjective::Largest, _)) => {
                    balancer.optimizing(Largest).assign_fewest(values, limit, labels, sums, scratch)
                }
                Some(_) => Err(Error::UnsupportedObjective),
            };
            if let Ok((parts, _)) | Err(Error::TooFewParts { needed: parts }) = result {
                *count = parts;
            }
            result.map(|(_, outcome)| outcome)
        })
    }
}

macro_rules! functions {
    ($value:ty, $sum:ty) => {
        export! {
            /// `schur_assign_*` or `schur_assign_optimizing_*`, with the options in a struct, where they
            /// include a way to stop it. `options` may be null, and takes no rules, speeds or zones.
            fn assign_with_options<$value>(
                values: *const $value, n: usize, options: *const SchurOptions,
                labels: *mut usize, sums: *mut $sum, p: usize,
                scratch: *mut c_void, scratch_bytes: usize, budget: u64, outcome: *mut SchurOutcome,
            ) -> report_with_options {
                let options = SchurOptions::read_without_rules(options)?;
                let SchurOptions { lower, upper, start, .. } = options;
                let loads = options.loads.of();
                let memory = Memory { start: scratch, bytes: scratch_bytes };
                let call = Call { values, n, lower, upper, loads, start, labels, sums, p, memory, budget, outcome };
                assign(call, &options)?;
            }
        }

        export! {
            /// Uses the fewest of p parts in which no sum is above `limit`, and then evens those out. No
            /// value may be negative. p = n is always enough. The scratch is as for `schur_assign_*`, or
            /// with `optimizing` as for `schur_assign_optimizing_*`.
            ///
            /// The first `*parts_used` parts are used, and none of those is empty. The others get a sum
            /// of 0. `outcome->proven` says that no fewer will do. After SCHUR_STATUS_TOO_FEW_PARTS, it
            /// takes at least `*parts_used` parts. Floats are added exactly: ten times 0.1 is above 1.
            ///
            /// `options` may be null. It may have a way to stop, and bounds that are the same for all
            /// parts, with a lower one of at most 1. `optimizing` with SCHUR_OBJECTIVE_LARGEST spends the
            /// budget on fewer parts and on the proof. Any other option is refused.
            fn assign_fewest<$value>(
                values: *const $value, n: usize, limit: $sum, options: *const SchurOptions,
                labels: *mut usize, sums: *mut $sum, p: usize, parts_used: *mut usize,
                scratch: *mut c_void, scratch_bytes: usize, budget: u64, outcome: *mut SchurOutcome,
            ) -> report_with_options {
                let options = SchurOptions::read_without_rules(options)?;
                let SchurOptions { lower, upper, start, .. } = options;
                let loads = options.loads.of();
                let memory = Memory { start: scratch, bytes: scratch_bytes };
                let call = Call { values, n, lower, upper, loads, start, labels, sums, p, memory, budget, outcome };
                pack(call, &options, limit, single(parts_used)?)?;
            }
        }
    };
}

for_each_type!(functions);
