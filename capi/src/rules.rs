//! The most equal split under rules and speeds, as labels.

use core::ffi::c_void;
use core::slice;

use schur_partition::{
    Balancer, BalancerWithRules, Bounds, Error, Outcome, Rule, Scalar, Workspace,
};

use crate::assign::{Call, Outputs, Values};
use crate::buffer::input;
use crate::objective::{SchurObjective, with_objective};
use crate::options::{SchurOptions, SchurRule, SchurRuleKind};
use crate::outcome::SchurOutcome;
use crate::scratch::{ENTRY_BYTES, Memory, schur_scratch_bytes};
use crate::status::Failure;

/// The `scratch_bytes` that `schur_assign_with_rules_*` needs for these options, at any alignment.
///
/// It depends only on n, p, and the kinds and lengths of the rules, whose pointers may still be null. It
/// is `SIZE_MAX` if no memory could hold it. It is 0 if it cannot read the options or the kind of a rule,
/// and the call that takes them then says why.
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

/// The scratch apart from the rules' Rust form.
fn solver_bytes(rules: &[SchurRule], n: usize, p: usize) -> Result<usize, Error> {
    // There is nowhere yet to put a list of Rust's rules, and their arrays may not exist. But what each
    // one adds to the scratch depends only on its kind, and grows evenly with its number of items.
    let entries_for =
        |rules: &[Rule<'_, u64>]| Balancer::new(Bounds::any(p)).with_rules(rules).scratch_len(n);
    let without_rules = entries_for(&[]);
    let mut entries = without_rules;
    for (index, rule) in rules.iter().enumerate() {
        let kind = rule.kind().ok_or(Error::InvalidRule { index })?;
        let without_items = entries_for(&[stand_in(kind, &[])]);
        let per_item = entries_for(&[stand_in(kind, &[0])]) - without_items;
        entries = entries
            .saturating_add(without_items - without_rules)
            .saturating_add(per_item.saturating_mul(rule.item_count));
    }
    let further_entries = entries.saturating_sub(Workspace::scratch_len(n, p));
    Ok(schur_scratch_bytes(n, p).saturating_add(further_entries.saturating_mul(ENTRY_BYTES)))
}

/// A rule of this kind, with these items if it takes a list of them.
fn stand_in(kind: SchurRuleKind, items: &[usize]) -> Rule<'_, u64> {
    match kind {
        SchurRuleKind::Together => Rule::Together(items),
        SchurRuleKind::Apart => Rule::Apart(items),
        SchurRuleKind::Only => Rule::Only { item: 0, parts: &[] },
        SchurRuleKind::Capped => Rule::Capped { amounts: &[], caps: &[] },
        SchurRuleKind::AlsoEven => Rule::AlsoEven(&[]),
        SchurRuleKind::Spread => Rule::Spread(items),
    }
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
        let read = |(index, rule): (usize, &SchurRule)| {
            rule.read::<S>(n, p).ok_or(Error::InvalidRule { index })
        };
        // A bad length must be blamed on its rule, and not on the scratch that it would need.
        rules.iter().enumerate().try_for_each(|rule| read(rule).map(drop))?;
        let converted = memory.split_off::<Rule<'a, S>>(solver_bytes(rules, n, p)?, rules.len())?;
        for (index, rule) in rules.iter().enumerate() {
            converted.add(index).write(read((index, rule))?);
        }
        Ok(slice::from_raw_parts(converted, rules.len()))
    }
}

/// Every pointer must obey the header's rules.
unsafe fn assign<T: Scalar, S: Scalar + From<T>>(
    mut call: Call<T, S>,
    options: &SchurOptions,
) -> Result<(), Failure> {
    // SAFETY: the caller vouches for the memory and the callback.
    unsafe {
        let rules = convert_rules(options, call.n, call.p, &mut call.memory)?;
        let speeds = options.speeds.of::<S>();
        let speeds = (!speeds.is_null()).then(|| input(speeds, call.p)).transpose()?;
        let zones = (!options.zones.is_null()).then(|| input(options.zones, call.p)).transpose()?;
        let goal = options.goal()?;
        let should_stop = options.stop_condition();
        let result = call.run(true, |balancer, values, outputs| {
            let balancer = balancer.stopping_when(&should_stop).with_rules(rules);
            let balancer = speeds.map_or(balancer, |speeds| balancer.with_speeds(speeds));
            let balancer = zones.map_or(balancer, |zones| balancer.with_zones(zones));
            solve(balancer, values, outputs, goal)
        });
        result.map_err(|failure| blame(failure, rules))
    }
}

/// Adds the rule to an error about an amount or a cap, which names only the item or the part.
fn blame<S: Scalar>(failure: Failure, rules: &[Rule<'_, S>]) -> Failure {
    let Failure::Solver(error) = failure else { return failure };
    let is_at_fault = |rule: &Rule<'_, S>| {
        let (amounts, caps) = match *rule {
            Rule::Capped { amounts, caps } => (amounts, caps),
            Rule::AlsoEven(amounts) => (amounts, &[][..]),
            _ => return false,
        };
        let is_nan = |number: &S| number.partial_cmp(number).is_none();
        let is_infinite = |&number: &S| number > S::max_value() || number < S::min_value();
        match error {
            Error::NotANumber { index } => {
                amounts.get(index).into_iter().chain(caps.get(index)).any(is_nan)
            }
            Error::Infinite { index } => amounts.get(index).is_some_and(is_infinite),
            Error::NegativeValue { index } => {
                amounts.get(index).is_some_and(|&amount| amount < S::zero())
            }
            _ => false,
        }
    };
    rules.iter().position(is_at_fault).map_or(failure, |rule| Failure::InRule { error, rule })
}

fn solve<S: Scalar>(
    balancer: BalancerWithRules<'_, S>,
    values: Values<'_, S>,
    Outputs { labels, sums, scratch }: Outputs<'_, S>,
    goal: Option<(SchurObjective, f64)>,
) -> Result<Outcome, Error> {
    let Some((kind, parameter)) = goal else {
        return balancer.assign(values, labels, sums, scratch);
    };
    with_objective!(kind, parameter, |objective| {
        balancer.optimizing(objective).assign(values, labels, sums, scratch)
    })
}

macro_rules! functions {
    ($value:ty, $sum:ty) => {
        export! {
            /// Like `schur_assign_with_options_*`, with rules, speeds and zones. Without them, that
            /// one is faster. `scratch_bytes` is at least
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
            ) -> report_with_options {
                let options = SchurOptions::read(options)?;
                let SchurOptions { lower, upper, start, .. } = options;
                let (loads, memory) = (options.loads.of(), Memory { start: scratch, bytes: scratch_bytes });
                let call = Call { values, n, lower, upper, loads, start, labels, sums, p, memory, budget, outcome };
                assign(call, &options)?;
            }
        }
    };
}

for_each_type!(functions);
