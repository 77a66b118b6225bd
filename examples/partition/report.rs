//! Puts the library's answers and errors into words.

use std::fmt::Write as _;

use schur_partition::{Error, Outcome, Part, Scalar, part_sums};

use crate::request::{Mode, Request};

/// The parts or the labels, and a remark on how good the partition is.
pub struct Report {
    pub output: String,
    pub remark: String,
}

/// One line a value.
pub fn list_labels(labels: &[usize]) -> String {
    let mut lines = String::new();
    labels.iter().for_each(|label| _ = writeln!(lines, "{label}"));
    lines
}

/// One line a part. Its values ascend, unless their order is the point.
pub fn list_parts<T: Scalar>(
    request: &Request<'_>,
    values: &[T],
    labels: &[usize],
    loads: &[T],
) -> Result<String, Error> {
    let mut groups = vec![Vec::new(); request.lower.len()];
    values.iter().zip(labels).for_each(|(&value, &label)| groups[label].push(value));

    let mut lines = String::new();
    for (index, mut members) in groups.into_iter().enumerate() {
        if request.mode != Mode::InOrder {
            members.sort_by(|a, b| a.partial_cmp(b).expect("the solvers reject NaN"));
        }
        let listed = spaced(&members);
        members.extend(loads.get(index));
        let mut sum = [T::zero()];
        // The values are numbers, so this fails only where the sum is too large, or is ∞ − ∞.
        part_sums(&members, &[Part { start: 0, end: members.len() }], &mut sum)
            .map_err(|_| Error::Overflow { index: Some(index) })?;
        let load = loads.get(index).map(|load| format!(" (load {load})")).unwrap_or_default();
        let line = format!("part {index}: sum {}{load}: {listed}", sum[0]);
        _ = writeln!(lines, "{}", line.trim_end());
    }
    Ok(lines)
}

pub fn verdict(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome { proven: true, .. } => "proved optimal",
        Outcome { budget_ran_out: true, .. } => "not proved optimal: the budget ran out",
        _ => "not proved optimal",
    }
}

/// The error of a problem with `n` values, which stand on these `lines` of the input.
pub fn explain(error: Error, request: &Request<'_>, n: usize, lines: &[usize]) -> String {
    let total = |sizes: &[usize]| sizes.iter().map(|&size| size as u128).sum::<u128>();
    let count = |limit: &str, sizes: &[usize]| {
        let limit = if request.lower == request.upper { "" } else { limit };
        let values = if n == 1 { "value" } else { "values" };
        format!("{error}: {n} {values}, and the sizes need {limit}{}", total(sizes))
    };
    let place = |index: usize| match lines.get(index) {
        Some(line) => format!(" (value {index} is on line {line})"),
        None => String::new(),
    };
    match error {
        Error::LowerBoundsExceedTotal => count("at least ", &request.lower),
        Error::UpperBoundsBelowTotal => count("at most ", &request.upper),
        Error::NoMajorizingShape => format!("{error}; use search-max with --objective"),
        Error::MixedSigns { negative, .. } => {
            format!("{error}{}; use search-max with --objective", place(negative))
        }
        Error::Infinite { index } | Error::NegativeValue { index } => {
            format!("{error}{}", place(index))
        }
        _ => error.to_string(),
    }
}

pub fn spaced<T: Scalar>(numbers: &[T]) -> String {
    numbers.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}
