//! Prints an answer in the form that was asked for.

use std::fmt::Write as _;

use schur_partition::{Error, Outcome, Scalar};

use crate::number::{Number, sum};
use crate::problem::Problem;
use crate::request::{Mode, Output, Request};
use crate::show::visible;
use crate::solve::{Answer, Solution};

pub struct Report {
    pub output: String,
    /// Follows the output on a terminal.
    pub chart: String,
    /// How good the partition is, for standard error.
    pub remark: String,
}

impl Report {
    pub fn of(output: String) -> Self {
        Self { output, chart: String::new(), remark: String::new() }
    }
}

pub fn report<T: Number>(
    request: &Request,
    problem: &Problem,
    solution: &Solution<'_, T>,
) -> Result<Report, String> {
    let Solution { values, loads, parts, answer } = solution;
    let split = Split { request, problem, values, loads, parts: *parts, answer };
    split.report().map_err(|error| error.to_string())
}

/// An answer, with its problem.
struct Split<'a, T> {
    request: &'a Request,
    problem: &'a Problem,
    values: &'a [T],
    loads: &'a [T],
    parts: usize,
    answer: &'a Answer<T>,
}

/// One part: its items in input order, and their sum with its load.
struct Content<T> {
    items: Vec<usize>,
    sum: T,
}

impl<T: Number> Split<'_, T> {
    fn report(&self) -> Result<Report, Error> {
        let mut chart = String::new();
        let mut remark = self.remark() + &self.count_moves();
        let output = match self.request.output {
            Output::Labels => self.labels(),
            Output::Json => self.json(&self.contents()?),
            Output::Part(part) => {
                // A test runner that gets no names runs all the tests.
                if !self.answer.labels.contains(&part) {
                    _ = writeln!(remark, "part {part} is empty");
                }
                if self.request.limit.as_ref().is_some_and(|limit| limit.most_parts.is_none()) {
                    remark += "note: with --limit, there may be more parts than jobs to run them; \
                               --sizes 4x1- allows at most 4\n";
                }
                let items = self.in_input_order().filter(|&item| self.answer.labels[item] == part);
                // A runner must find a listed name again.
                let spell =
                    |name: String| if self.request.list.is_some() { name } else { visible(&name) };
                items.map(|item| spell(self.name(item)) + "\n").collect()
            }
            Output::Parts => {
                let contents = self.contents()?;
                if self.has_names() {
                    chart = draw_bars(&contents);
                }
                contents
                    .iter()
                    .enumerate()
                    .map(|(part, content)| self.line(part, content))
                    .collect()
            }
        };
        Ok(Report { output, chart, remark })
    }

    fn name(&self, item: usize) -> String {
        self.problem.name(item)
    }

    fn has_names(&self) -> bool {
        self.problem.rows.names.is_some()
    }

    fn in_input_order(&self) -> impl Iterator<Item = usize> {
        let mut items = Vec::from_iter(0..self.values.len());
        items.sort_by_key(|&item| self.problem.items.rows[item]);
        items.into_iter()
    }

    fn contents(&self) -> Result<Vec<Content<T>>, Error> {
        let mut members = vec![Vec::new(); self.parts];
        self.in_input_order().for_each(|item| members[self.answer.labels[item]].push(item));
        let content = |(part, items): (usize, Vec<usize>)| {
            let terms = items.iter().map(|&item| &self.values[item]).chain(self.loads.get(part));
            let sum = sum(&Vec::from_iter(terms.copied()))
                .ok_or(Error::Overflow { index: Some(part) })?;
            // Under a limit of 0.3, the sum of 0.1 and 0.2 must not show as more.
            let is_tidied = self.request.limit.is_some() && sum.tidy() < sum;
            Ok(Content { items, sum: if is_tidied { sum.tidy() } else { sum } })
        };
        members.into_iter().enumerate().map(content).collect()
    }

    /// A part's total of each column that is evened or capped.
    fn totals(&self, content: &Content<T>) -> impl Iterator<Item = (&str, String)> {
        let quantities = self.problem.rules.quantities.iter();
        quantities
            .filter_map(|quantity| Some((&*quantity.name, quantity.amounts.total(&content.items)?)))
    }

    /// One line a row.
    fn labels(&self) -> String {
        let mut labels = vec![None; self.values.len() + self.problem.items.spare.len()];
        for (&row, label) in self.problem.items.rows.iter().zip(&self.answer.labels) {
            labels[row] = Some(label);
        }
        labels
            .iter()
            .map(|label| label.map_or("-\n".into(), |label| format!("{label}\n")))
            .collect()
    }

    /// A part's names, or else its values. Those ascend, unless their order is the point.
    fn line(&self, part: usize, content: &Content<T>) -> String {
        let (sum, listed) = if self.has_names() {
            let word = |name: String| {
                if name.contains([' ', '\t', '"']) { json_string(&name) } else { name }
            };
            (content.sum.tidy(), join(content.items.iter().map(|&item| word(self.name(item))), " "))
        } else {
            let mut values = Vec::from_iter(content.items.iter().map(|&item| self.values[item]));
            if self.request.mode != Mode::InOrder {
                values.sort_by(|a, b| a.partial_cmp(b).expect("the solvers reject NaN"));
            }
            (content.sum, join(values.iter(), " "))
        };
        let load = self.loads.get(part).map(|load| ("load", load.to_string()));
        let extras = load.into_iter().chain(self.totals(content));
        let extras = join(extras.map(|(name, total)| format!(" ({name} {total})")), "");
        visible(format!("part {part}: sum {sum}{extras}: {listed}").trim_end()) + "\n"
    }

    /// Numbers are written as the other outputs write them, which keeps 128-bit integers exact.
    fn json(&self, contents: &[Content<T>]) -> String {
        let part = |(part, content): (usize, &Content<T>)| {
            let names = json_list(content.items.iter().map(|&item| json_string(&self.name(item))));
            let values =
                json_list(content.items.iter().map(|&item| json_number(self.values[item])));
            let mut members = format!(
                r#""names": {names}, "values": {values}, "sum": {}"#,
                json_number(content.sum)
            );
            if let Some(load) = self.loads.get(part) {
                _ = write!(members, r#", "load": {load}"#);
            }
            if !self.problem.rules.quantities.is_empty() {
                let totals = self
                    .totals(content)
                    .map(|(name, total)| format!("{}: {total}", json_string(name)));
                _ = write!(members, r#", "totals": {{{}}}"#, join(totals, ", "));
            }
            format!("    {{{members}}}")
        };
        let Answer { outcome, floor, score, .. } = self.answer;
        let floor = floor.as_ref().map(|floor| json_list(floor.iter().map(json_number)));
        format!(
            "{{\n  \"parts\": [\n{}\n  ],\n  \"spare\": {},\n  \"floor\": {},\n  \"score\": {},\n  \"proven\": {}\n}}\n",
            join(contents.iter().enumerate().map(part), ",\n"),
            json_list(
                self.problem
                    .items
                    .spare
                    .iter()
                    .map(|&row| json_string(&self.problem.rows.name(row)))
            ),
            floor.unwrap_or("null".into()),
            score.as_ref().map_or("null".into(), json_number),
            outcome.is_none_or(|outcome| outcome.proven),
        )
    }

    /// An item that was in none of today's parts has not moved.
    fn count_moves(&self) -> String {
        if self.request.start.is_none() {
            return String::new();
        }
        let pairs = self.problem.start.iter().zip(&self.answer.labels);
        let placed = pairs.filter(|&(&before, _)| before < self.parts);
        let moved = placed.clone().filter(|(before, after)| before != after).count();
        let count = placed.count();
        format!(
            "moved {moved} of the {count} names that had a part, and placed {} more\n",
            self.values.len() - count
        )
    }

    fn describe_count(&self, outcome: &Outcome) -> String {
        let verdict = match outcome {
            Outcome { proven: true, .. } => "proved the fewest",
            Outcome { budget_ran_out: true, .. } => "not proved the fewest: the budget ran out",
            _ => "not proved the fewest",
        };
        format!("{} {}, {verdict}\n", self.parts, if self.parts == 1 { "part" } else { "parts" })
    }

    fn remark(&self) -> String {
        let Answer { outcome: Some(outcome), floor, score, .. } = self.answer else {
            return String::new();
        };
        if self.request.limit.is_some() {
            return self.describe_count(outcome);
        }
        let verdict = match outcome {
            Outcome { proven: true, .. } if self.request.moves.is_some() => {
                "proved optimal within the moves"
            }
            Outcome { proven: true, .. } => "proved optimal",
            Outcome { budget_ran_out: true, .. } => "not proved optimal: the budget ran out",
            _ => "not proved optimal",
        };
        // The floor takes no account of rules and speeds, and would mislead beside them.
        let is_plain = self.loads.is_empty() && !self.request.has_rules_or_speeds();
        match (score, floor) {
            (Some(score), _) => format!("{verdict}; score {score}\n"),
            (None, Some(floor)) if is_plain => {
                let shown = |&sum: &T| if self.has_names() { sum.tidy() } else { sum };
                format!(
                    "{verdict}; no sums can be more equal than {}\n",
                    ends(&Vec::from_iter(floor.iter().map(shown)))
                )
            }
            (None, _) => format!("{verdict}\n"),
        }
    }
}

/// The sums, without the middle ones if they would fill more than a few lines.
fn ends<T: Scalar>(sums: &[T]) -> String {
    const MOST_SHOWN: usize = 32;
    match sums {
        [first, second, .., last] if sums.len() > MOST_SHOWN => {
            format!("{first} {second} … {last}")
        }
        _ => join(sums.iter(), " "),
    }
}

fn draw_bars<T: Number>(contents: &[Content<T>]) -> String {
    /// With its label and its sum, the longest bar fits 80 columns.
    const LONGEST: f64 = 48.0;
    let size = |content: &Content<T>| content.sum.approximate().abs();
    let largest = contents.iter().map(size).fold(0.0, f64::max);
    let digits = (contents.len() - 1).to_string().len();
    let mut chart = String::from("\n");
    for (part, content) in contents.iter().enumerate() {
        let block = if content.sum < T::zero() { "░" } else { "█" };
        let bar = block.repeat((size(content) / largest * LONGEST).round() as usize);
        _ = writeln!(chart, "part {part:>digits$} {bar} {}", content.sum.tidy());
    }
    chart
}

fn join(entries: impl Iterator<Item: ToString>, between: &str) -> String {
    entries.map(|entry| entry.to_string()).collect::<Vec<_>>().join(between)
}

fn json_list(entries: impl Iterator<Item = String>) -> String {
    format!("[{}]", join(entries, ", "))
}

/// serde_json escapes only the codes that JSON forbids, and a terminal obeys more.
fn json_string(text: &str) -> String {
    visible(&serde_json::Value::from(text).to_string())
}

/// JSON has no number for infinity, so that is a string.
fn json_number(number: impl ToString) -> String {
    let text = number.to_string();
    if text.ends_with(|c: char| c.is_ascii_digit()) { text } else { json_string(&text) }
}
