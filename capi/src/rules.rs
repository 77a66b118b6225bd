//! The most equal split under rules and speeds, as labels.

use core::ffi::c_void;
use core::slice;

use schur_partition::{
    Balancer, BalancerWithRules, Bounds, Error, Outcome, Rule, Scalar, Workspace,
};

use crate::assign::{Call, Outputs, Values};
use crate::buffer::input;
use crate::objective::{SchurObjective, with_objective};
use crate::options::{SchurOptions, SchurRule};
use crate::outcome::SchurOutcome;
use crate::scratch::{ENTRY_BYTES, Memory, schur_scratch_bytes};
use crate::status::Failure;

/// The `scratch_bytes` that `schur_assign_with_rules_*` needs for these options, at any alignment.
///
/// It depends only on n, p, and the kinds and lengths of the rules. It is `SIZE_MAX` if no memory could
/// hold it. It is 0 if the options are malformed, and the call that takes them then says how.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn schur_rules_scratch_bytes(
    n: usize,
    p: usize,
    options: *const SchurOptions,
) -> usize {
    // SAFETY: the caller keeps the header's rules.
    let bytes = || unsafe {
        let options = SchurOptions::read(options)?;
        let rules = input(options.rules, options.rule_count)?;
        let for_rules = Memory::bytes_to_split_off::<Rule<'_, u64>>(rules.len());
        Ok::<_, Failure>(solver_bytes(rules, n, p)?.saturating_add(for_rules))
    };
    bytes().unwrap_or(0)
}

/// The scratch apart from the rules' Rust form. Their pointers must obey the header's rules.
unsafe fn solver_bytes(rules: &[SchurRule], n: usize, p: usize) -> Result<usize, Error> {
    // There is nowhere yet to put a list of Rust's rules. But what each one adds to the scratch
    // depends neither on the others nor on the type of the sums.
    let entries_for =
        |rules: &[Rule<'_, u64>]| Balancer::new(Bounds::any(p)).with_rules(rules).scratch_len(n);
    let without_rules = entries_for(&[]);
    let mut entries = without_rules;
    for (index, rule) in rules.iter().enumerate() {
        // SAFETY: the caller vouches for the memory.
        let rule = unsafe { rule.read(n, p) }.ok_or(Error::InvalidRule { index })?;
        entries = entries.saturating_add(entries_for(&[rule]).saturating_sub(without_rules));
    }
    let further_entries = entries.saturating_sub(Workspace::scratch_len(n, p));
    Ok(schur_scratch_bytes(n, p).saturating_add(further_entries.saturating_mul(ENTRY_BYTES)))
}

/// Takes the rules' Rust form from `memory`, and leaves in it just what the solver needs. Every
/// pointer must obey the header's rules.
unsafe fn convert_rules<'a, S>(
    options: &SchurOptions,
    n: usize,
    p: usize,
    memory: &mut Memory,
) -> Result<&'a [Rule<'a, S>], Failure> {
    // SAFETY: the caller vouches for the memory, and each of the rules is written before it is read.
    unsafe {
        let rules = input(options.rules, options.rule_count)?;
        let converted = memory.split_off::<Rule<'a, S>>(solver_bytes(rules, n, p)?, rules.len())?;
        for (index, rule) in rules.iter().enumerate() {
            converted.add(index).write(rule.read(n, p).ok_or(Error::InvalidRule { index })?);
        }
        Ok(slice::from_raw_parts(converted, rules.len()))
    }
}

/// Every pointer must obey the header's rules.
unsafe fn assign<T: Scalar, S: Scalar + From<T>>(
    mut call: Call<T, S>,
    options: &SchurOptions,
) -> Result<(), Failure> {
    // SAFETY: the caller vouches for the memory.
    unsafe {
        let rules = convert_rules(options, call.n, call.p, &mut call.memory)?;
        let speeds = options.speeds.of::<S>();
        let speeds = (!speeds.is_null()).then(|| input(speeds, call.p)).transpose()?;
        let kind =
            options.optimizing.then(|| SchurObjective::checked(options.objective)).transpose()?;
        call.run(true, |balancer, values, outputs| {
            let balancer = balancer.with_rules(rules);
            let balancer = speeds.map_or(balancer, |speeds| balancer.with_speeds(speeds));
            solve(balancer, values, outputs, kind, options.parameter)
        })
    }
}

fn solve<S: Scalar>(
    balancer: BalancerWithRules<'_, S>,
    values: Values<'_, S>,
    Outputs { labels, sums, scratch }: Outputs<'_, S>,
    kind: Option<SchurObjective>,
    parameter: f64,
) -> Result<Outcome, Error> {
    let Some(kind) = kind else { return balancer.assign(values, labels, sums, scratch) };
    with_objective!(kind, parameter, |objective| {
        balancer.optimizing(objective).assign(values, labels, sums, scratch)
    })
}

macro_rules! functions {
    ($value:ty, $sum:ty) => {
        export! {
            /// Like `schur_assign_*` and `schur_assign_optimizing_*`, with rules and speeds. Without
            /// either, those two are faster. `scratch_bytes` is at least
            /// `schur_rules_scratch_bytes(n, p, options)`, and more changes nothing.
            ///
            /// A part's fair share of a quantity is the total, loads included, times its speed over the
            /// sum of all speeds. This makes the largest ratio of a sum to its fair share small, and then
            /// evens out the rest. With speeds or a further quantity, no value or load may be negative.
            ///
            /// An answer obeys every rule. Otherwise the status is SCHUR_STATUS_INFEASIBLE, which is
            /// proved, or SCHUR_STATUS_NO_ASSIGNMENT_FOUND.
            fn assign_with_rules<$value>(
                values: *const $value, n: usize, options: *const SchurOptions,
                labels: *mut usize, sums: *mut $sum, p: usize,
                scratch: *mut c_void, scratch_bytes: usize, budget: u64, outcome: *mut SchurOutcome,
            ) -> report_with_rules {
                let options = SchurOptions::read(options)?;
                let SchurOptions { lower, upper, start, .. } = *options;
                let (loads, memory) = (options.loads.of(), Memory { start: scratch, bytes: scratch_bytes });
                let call = Call { values, n, lower, upper, loads, start, labels, sums, p, memory, budget, outcome };
                assign(call, options)?;
            }
        }
    };
}

for_each_type!(functions);
