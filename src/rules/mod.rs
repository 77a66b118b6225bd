//! The solver for problems with rules, speeds or zones.
//!
//! `rule.rs` has the caller's input, `model/` the same in the solver's terms, and `state/` what a search changes.
//! The data then goes through five stages, and `schedule.rs` says how many steps each gets.
//!
//! | Stage | Job |
//! | --- | --- |
//! | `presolve/` | refuses plain contradictions, and fixes the groups that have only one part left |
//! | `first/` | places every group by a greedy, which may break rules |
//! | `repair/` | changes an assignment until it breaks none |
//! | `improve/` | makes the best assignment so far better |
//! | `exact/` | proves it best, or that there is none |
//!
//! The other files are tools that several stages use.

mod exact;
mod finder;
mod first;
mod improve;
mod members;
mod model;
mod order;
mod presolve;
mod repair;
mod rough;
mod rule;
pub(crate) mod schedule;
mod state;
mod trade;

pub(crate) use exact::Exactly;
pub use rule::Rule;
pub(crate) use rule::{Conditions, reject_negative};

use core::cell::Cell;

use crate::balance::random::Random;
use crate::engine::{Memory, Rounding, Sign, Stop, Unsorted};
use crate::error::Error;
use crate::objective::Ranking;
use crate::scalar::{Scalar, Wide, WideOf, is_float};
use crate::search::Judge;
use model::{Model, VALUES};
use rule::Outline;
use schedule::{Call, Schedule, StartMethods};
use state::{Assignment, CapCheck, Incumbent, Search, is_level};

/// The scratch that the solver needs beyond [`Workspace::scratch_len`](crate::Workspace::scratch_len). It may never
/// grow, as callers have sized their buffers by it.
pub(crate) const fn scratch_len<T>(mut rules: &[Rule<'_, T>], items: usize, parts: usize) -> usize {
    // An amount an item. A sum, two limits and a row for the stage in hand, for each part. A total and a unit.
    let for_quantity = items.saturating_add(parts.saturating_mul(4)).saturating_add(2);
    // The values and the sizes are quantities. Groups, links, places and the stages share the rest.
    let rest = items.saturating_mul(4).saturating_add(parts.saturating_mul(8)).saturating_add(2);
    let mut len = rest.saturating_add(for_quantity.saturating_mul(2));
    while let [rule, later @ ..] = rules {
        len = len.saturating_add(match rule.outline() {
            Outline::Together(_) => 0,
            Outline::Only { .. } => 3,
            Outline::Apart(items) => items.len().saturating_mul(3),
            Outline::Spread(items) => items.len().saturating_mul(3).saturating_add(2),
            Outline::Capped | Outline::AlsoEven => for_quantity,
        });
        rules = later;
    }
    len
}

/// What a call aims at.
pub(crate) struct Aim<'a, W> {
    pub(crate) ranking: Ranking,
    /// It is needed unless the ranking is absent, or that of the largest or the smallest sum.
    pub(crate) judge: Option<&'a mut dyn Judge<W>>,
    pub(crate) schedule: Schedule<W>,
    pub(crate) start: Option<StartMethods<W>>,
}

/// Gives each item its part, and each part's row of loads its sum. Returns whether that is proved best.
pub(crate) fn solve<T: Scalar>(
    problem: &mut Unsorted<'_, WideOf<T>>,
    conditions: &Conditions<'_, T>,
    aim: &mut Aim<'_, WideOf<T>>,
    mut memory: Memory<'_>,
) -> Result<bool, Error> {
    presolve::check_moves_for_bounds(problem)?;
    let mut result = attempt(problem, conditions, aim, Rounding::Up, memory.lend());
    // Amounts that are far smaller than the others have been rounded up, and may fit after all.
    if is_float::<T>()
        && result == Err(Error::NoAssignmentFound)
        && !problem.budget.has_run_out()
        && problem.budget.spend_steps(steps_to_check_caps(problem, conditions)).is_ok()
    {
        result = attempt(problem, conditions, aim, Rounding::Down, memory);
    }
    match result {
        Err(Error::Infeasible { .. }) if conditions.rules.len() == 1 => {
            Err(Error::Infeasible { rule: Some(0) })
        }
        result => result,
    }
}

fn attempt<T: Scalar>(
    problem: &mut Unsorted<'_, WideOf<T>>,
    conditions: &Conditions<'_, T>,
    aim: &mut Aim<'_, WideOf<T>>,
    rounding: Rounding,
    mut memory: Memory<'_>,
) -> Result<bool, Error> {
    let grid = problem.grid;
    let mut memory = memory.lend();
    let (model, windows) = Model::read(problem, conditions, rounding, &mut memory)?;
    let model = &model;
    let mut assignment = Assignment::new(model, windows, &mut memory)?;
    let are_caps_exact = model.quantities.are_caps_exact();
    let start = aim.start.filter(|_| model.homes.exist());
    if let Some(start) = start.filter(|_| model.homes.are_binding())
        && (start.moves_for_rules)(model, memory.lend())? > model.homes.max_moves
    {
        return Err(Error::Infeasible { rule: None });
    }
    match presolve::presolve(&mut assignment, conditions, memory.lend()) {
        Err(Error::Infeasible { .. }) if !are_caps_exact && rounding == Rounding::Up => {
            return Err(Error::NoAssignmentFound);
        }
        result => result?,
    }

    let has_refused = Cell::new(false);
    let obeys_caps = &|assignment: &Assignment<'_, _>| {
        let obeys = conditions.obeys_caps(&|item| assignment.part(model.groups.of(item)));
        has_refused.set(has_refused.get() || !obeys);
        obeys
    };
    let cap_check =
        CapCheck { passes: obeys_caps, steps: steps_to_check_caps(problem, conditions) };
    let is_negative = matches!(aim.ranking, Ranking::Smallest) != grid.is_negated();
    let incumbent = Incumbent::new(
        model,
        if is_negative { Sign::Negative } else { Sign::Positive },
        aim.judge.as_mut().map(|judge| &mut **judge as _),
        (is_float::<T>() && rounding == Rounding::Down).then_some(cap_check),
        &|sum| grid.number::<T>(sum).is_ok(),
        &mut memory,
    )?;
    let search = &mut Search {
        model,
        assignment,
        incumbent,
        budget: problem.budget.clone(),
        random: Random::FIRST,
    };
    let result = (aim.schedule)(search, &Call { problem, ranking: aim.ranking, start }, memory);
    problem.budget.catch_up(&search.budget);

    let Search { assignment, incumbent, .. } = search;
    if !incumbent.exists() && Stop::tolerate(result).is_ok() {
        let is_model_sound = are_caps_exact || rounding == Rounding::Down && !has_refused.get();
        let is_proved = incumbent.is_unbeaten() && is_model_sound;
        return Err(if is_proved {
            Error::Infeasible { rule: None }
        } else {
            Error::NoAssignmentFound
        });
    }
    incumbent.judge().map_or(Ok(true), |judge| judge.explain(result))?;
    Stop::tolerate(result)?;
    assignment.restore()?;
    problem.items.update_all(|item| item.part = assignment.part(model.groups.of(item.origin)));
    for part in 0..model.parts.len() {
        problem.loads.update(part, |load| load.sum = assignment.sum(VALUES, part))?;
    }
    let is_best = match aim.ranking {
        Ranking::Absent => is_level(assignment, conditions.has_shares()),
        _ => incumbent.is_unbeaten(),
    };
    Ok(is_best && model.is_exact() && grid.is_exact())
}

/// The steps of [`Conditions::obeys_caps`].
fn steps_to_check_caps<T, W: Wide>(
    problem: &Unsorted<'_, W>,
    conditions: &Conditions<'_, T>,
) -> u64 {
    let capped = conditions.rules.iter().filter(|rule| matches!(rule, Rule::Capped { .. })).count();
    [problem.items.len(), problem.loads.len(), capped]
        .iter()
        .fold(1, |steps, &count| steps.saturating_mul(count as u64))
}
