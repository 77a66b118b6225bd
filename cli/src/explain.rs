//! Puts the library's errors into the user's terms.

use schur_partition::Error;

use crate::problem::Problem;
use crate::request::Request;
use crate::show::abridged;

pub fn explain(error: Error, request: &Request, problem: &Problem) -> String {
    let Problem { rows, items, rules, .. } = problem;
    let n = items.rows.len();
    let total = |sizes: &[usize]| sizes.iter().map(|&size| size as u128).sum::<u128>();
    let count = |limit: &str, sizes: &[usize]| {
        let limit = if request.lower == request.upper { "" } else { limit };
        let values = if n == 1 { "value" } else { "values" };
        format!("{error}: {n} {values}, and the sizes need {limit}{}", total(sizes))
    };
    let place = |index: usize| match items.rows.get(index).and_then(|&row| rows.line(row)) {
        Some(line) => format!(" (value {index} is on line {line})"),
        None => String::new(),
    };
    let moves = request.moves.map(|moves| format!(" with --moves {moves}")).unwrap_or_default();
    match error {
        Error::LowerBoundsExceedTotal => count("at least ", &request.lower),
        Error::UpperBoundsBelowTotal => {
            count("at most ", &request.upper) + "; --spare leaves out the smallest"
        }
        Error::NoMajorizingShape => format!("{error}; use search-max with --objective"),
        Error::MixedSigns { negative, .. } => {
            format!("{error}{}; use search-max with --objective", place(negative))
        }
        // The library has one error for a negative value and for a negative load.
        Error::NegativeValue { index } if index >= n || items.values.approximate(index) >= 0.0 => {
            "with --speeds or --even, the loads must be at least 0".into()
        }
        Error::Infinite { index } | Error::NegativeValue { index } => {
            format!("{error}{}", place(index))
        }
        Error::Infeasible { rule: Some(rule) } => {
            format!("the rules cannot be met{moves}, because {}", rules.conditions[rule].origin)
        }
        Error::Infeasible { rule: None } => {
            const MOST_LISTED: usize = 5;
            let origins = rules.conditions.iter().map(|condition| condition.origin.clone());
            let parts = request.parts();
            format!(
                "{error} together, in {parts} parts of these sizes{moves}: {}",
                abridged(origins, MOST_LISTED)
            )
        }
        Error::TooFewMoves { needed, allowed } => {
            format!("from that start, the sizes need at least --moves {needed}, not {allowed}")
        }
        Error::NoAssignmentFound => {
            format!("{error}; loosen a rule, or raise --budget above {}", request.budget)
        }
        Error::UnsupportedObjective => {
            "with --speeds or --even, the objective must be largest or smallest".into()
        }
        _ => error.to_string(),
    }
}
