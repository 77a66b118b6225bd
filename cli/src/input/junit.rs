//! Adds up the times of a JUnit report, for each file or class.

use std::collections::HashMap;
use std::ops::Range;

use super::junit_xml::{self, Case, Document, Suite};
use crate::cell::is_missing;
use crate::notes::Notes;
use crate::number::{Numbers, float, may_be_thousands};
use crate::table::{Format, Schema, Table, groups};

pub struct Timings {
    pub by_group: Table,
    /// A case's name is its class, a tab, and its own name.
    pub by_case: Table,
}

/// A suite whose cases are all in one group. Its own time counts in place of theirs, because that includes
/// their setup, and allows for those that ran side by side.
struct LoneSuite {
    cases: Range<usize>,
    time: f64,
}

/// `key` is the attribute that names a case's group, if the user chose one.
pub fn read(text: &str, key: Option<&str>, notes: &mut Notes) -> Result<Timings, String> {
    let Document { cases, suites } = junit_xml::parse(text, key, notes)?;
    let new_table = || Table::new(Format::Junit, Schema::Pairs, [key.unwrap_or("name"), "time"]);
    let case_times = cases.iter().flat_map(|case| &case.time);
    let has_points =
        case_times.chain(suites.iter().map(|suite| &suite.time)).any(|time| time.contains('.'));
    let lone_suites = find_lone_suites(&cases, &suites, has_points);
    let mut lone_suite_of = vec![None; cases.len()];
    lone_suites.iter().for_each(|suite| lone_suite_of[suite.cases.clone()].fill(Some(suite)));

    let mut written = new_table();
    for (case, suite) in cases.iter().zip(&lone_suite_of) {
        let needs_time = !case.is_unfinished && suite.is_none();
        let time = match case.time.as_deref().filter(|time| needs_time || !is_missing(time)) {
            Some(time) => without_thousands(time, has_points),
            None if needs_time => {
                return Err(format!("line {}: a test case has no `time`", case.line));
            }
            None => "0".into(),
        };
        written.push(case.line, &[&*case.group, &time])?;
    }
    let times = fold_subtests(&cases, &written.numbers(1, notes)?);

    let mut by_case = new_table();
    let mut terms = new_table();
    for (index, (case, time)) in cases.iter().zip(times).enumerate() {
        if let Some(time) = &time {
            by_case.push(case.line, &[&format!("{}\t{}", case.class, case.name), time])?;
        }
        let term = match lone_suite_of[index] {
            Some(suite) => (index == suite.cases.start).then(|| suite.time.to_string()),
            None => time,
        };
        if let Some(term) = term {
            terms.push(case.line, &[&*case.group, &term])?;
        }
    }
    Ok(Timings { by_group: add_up(&terms, new_table())?, by_case })
}

/// Fills `totals` with a row for each name.
fn add_up(terms: &Table, mut totals: Table) -> Result<Table, String> {
    let names = &terms.columns[0].cells;
    let times = terms.numbers(1, &mut Notes::new())?;
    for rows in groups(names.iter()) {
        let total = times
            .total(&rows)
            .ok_or_else(|| terms.complain(0, rows[0], "has too large a total"))?;
        totals.push(terms.lines[rows[0]], &[&names[rows[0]], &total])?;
    }
    Ok(totals)
}

/// Only the outermost, and only those with a time above 0.
fn find_lone_suites(cases: &[Case], suites: &[Suite], has_points: bool) -> Vec<LoneSuite> {
    let mut lone_suites: Vec<LoneSuite> = Vec::new();
    for suite in suites {
        let time = float(&without_thousands(&suite.time, has_points).replace(',', "."));
        let Some(time) = time.ok().filter(|time| *time > 0.0 && time.is_finite()) else { continue };
        if cases[suite.cases.clone()].windows(2).all(|pair| pair[0].group == pair[1].group) {
            let outside =
                lone_suites.partition_point(|earlier| earlier.cases.start < suite.cases.start);
            lone_suites.truncate(outside);
            lone_suites.push(LoneSuite { cases: suite.cases.clone(), time });
        }
    }
    lone_suites
}

/// Surefire writes `1,234.5` and `1,234`. In a report that has no points, a comma is the decimal mark.
fn without_thousands(time: &str, has_points: bool) -> String {
    let (whole, fraction) = time.split_at(time.find('.').unwrap_or(time.len()));
    if has_points && may_be_thousands(whole, ',') {
        whole.replace(',', "") + fraction
    } else {
        time.into()
    }
}

/// Each case's time, or `None` for a subtest. Go reports `TestA/x` beside `TestA`, whose time includes it
/// unless it ran in parallel. So the parent counts with the longest of its own time and its subtests'.
fn fold_subtests(cases: &[Case], times: &Numbers) -> Vec<Option<String>> {
    let go_tests = || {
        cases.iter().enumerate().filter(|(_, case)| {
            ["Test", "Fuzz", "Benchmark"].iter().any(|kind| case.name.starts_with(kind))
                && !case.name.contains(' ')
        })
    };
    let index_of: HashMap<_, _> =
        go_tests().map(|(index, case)| ((&*case.class, &*case.name), index)).collect();
    let mut longest = Vec::from_iter((0..cases.len()).map(Some));
    for (index, case) in go_tests() {
        if let Some((name, _)) = case.name.split_once('/')
            && let Some(&parent) = index_of.get(&(&*case.class, name))
        {
            longest[index] = None;
            if longest[parent]
                .is_some_and(|other| times.approximate(index) > times.approximate(other))
            {
                longest[parent] = Some(index);
            }
        }
    }
    longest.into_iter().map(|index| Some(times.text(index?))).collect()
}
