//! The solver for problems with rules or speeds.
//!
//! It turns the bounds, the rules and "better than the best so far" into windows on sums (`assignment.rs`), and
//! places the items greedily. Then local search, which finds good assignments, and exact search, which proves
//! them, take turns (`search.rs`).

mod assignment;
mod blame;
mod exact;
mod greedy;
mod groups;
mod incumbent;
mod local;
mod ratio;
mod rule;
mod search;
mod setup;
mod tally;
mod trade;

pub use rule::Rule;
pub(crate) use rule::{Conditions, reject_negative};

use crate::balance::random::Random;
use crate::engine::{Memory, Sign, Stop, Unsorted};
use crate::error::Error;
use crate::objective::Ranking;
use crate::scalar::{Scalar, WideOf};
use crate::search::Judge;
use assignment::{Assignment, SIZES, VALUES};
use search::Search;

/// The scratch that the solver needs beyond [`Workspace::scratch_len`](crate::Workspace::scratch_len).
pub(crate) const fn scratch_len<T>(mut rules: &[Rule<'_, T>], items: usize, parts: usize) -> usize {
    // An amount an item. A sum, two limits and a price a part. A total and a unit.
    let for_quantity = items.saturating_add(parts.saturating_mul(4)).saturating_add(2);
    // A member, a rank and a place an item. A speed, a pace, a sum to judge and a ring a part.
    let fixed = items.saturating_mul(3).saturating_add(parts.saturating_mul(4));
    let mut len = fixed.saturating_add(for_quantity.saturating_mul(SIZES + 1));
    while let [rule, later @ ..] = rules {
        // A link and two slots of the tally for each item that it names.
        let for_links = rule.restricted().len().saturating_mul(3);
        len = len.saturating_add(if rule.amounts().is_some() { for_quantity } else { for_links });
        rules = later;
    }
    len
}

/// Gives each item its part, and each part's row of loads its sum. Returns whether that is proved best.
///
/// A judge is needed unless `ranking` is absent, or that of the largest or the smallest sum.
pub(crate) fn solve<T: Scalar, const OPTIMIZES: bool>(
    problem: &mut Unsorted<'_, WideOf<T>>,
    conditions: &Conditions<'_, T>,
    ranking: Ranking,
    mut judge: Option<&mut dyn Judge<WideOf<T>>>,
    mut memory: Memory<'_>,
) -> Result<bool, Error> {
    let (grid, rules) = (problem.grid, conditions.rules);
    blame::check_moves(problem)?;
    let (parts_of, mut memory) = (&|rule: usize| rules.get(rule)?.parts(), memory.lend());
    let mut state = Assignment::new(problem, conditions, parts_of, &mut memory)?;
    state.refuse_the_impossible(rules)?;
    state.limit(Sign::Positive, &|_| true)?;
    state.place_greedily(memory.lend())?;
    let is_negative = matches!(ranking, Ranking::Smallest) != grid.is_negated();
    let search = &mut Search::<_, OPTIMIZES> {
        sums: memory.per_item(state.parts())?,
        state,
        side: if is_negative { Sign::Negative } else { Sign::Positive },
        judge: judge.as_mut().map(|judge| &mut **judge as _),
        ranking,
        can_hold: &|sum| grid.number::<T>(sum).is_ok(),
        incumbent: None,
        has_met_overflow: false,
        is_exhausted: false,
        random: Random::FIRST,
        budget: &mut problem.budget,
        turn_end: u64::MAX,
    };
    let (result, state) = (search.run(memory), &mut search.state);
    if search.incumbent.is_none() && Stop::tolerate(result).is_ok() {
        let infeasible = Error::Infeasible { rule: (rules.len() == 1).then_some(0) };
        let is_proved = search.is_exhausted && state.is_exact;
        return Err(if is_proved { infeasible } else { Error::NoAssignmentFound });
    }
    state.restore()?;
    for item in 0..problem.items.len() {
        let group = state.groups.of(item)?;
        problem.items.update(item, |item| item.part = state.part(group))?;
    }
    for part in 0..state.parts() {
        problem.loads.update(part, |load| load.sum = state.sum(VALUES, part))?;
    }
    let is_optimal = search.is_exhausted && !search.has_met_overflow;
    let is_best = if OPTIMIZES { is_optimal } else { state.is_level(conditions.has_shares()) };
    let is_proven = is_best && state.is_exact && grid.is_exact();
    judge.map_or(Ok(true), |judge| judge.explain(result))?;
    Stop::tolerate(result).map(|_| is_proven)
}
