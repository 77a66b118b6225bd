//! Finds the rows that sum up other rows, as a spreadsheet, `wc` and `du` write them.

use csv::StringRecord;

use crate::notes::Notes;
use crate::number::Numbers;
use crate::table::{Format, Table};

/// Each row may have been rounded.
const ROUNDING: f64 = 0.01;

const TOTALS: [&str; 4] = ["total", "totals", "grand total", "sum"];
const STATISTICS: [&str; 7] = ["average", "avg", "mean", "median", "count", "stdev", "std dev"];
/// Max is also a person, so these count only below another summary.
const EXTREMES: [&str; 4] = ["min", "max", "minimum", "maximum"];

/// Counts the rows of data: all, or all but a last one that is plainly their total. Notes any other
/// row that may be a summary.
pub fn count_data_rows(table: &Table, column: usize, values: &Numbers, notes: &mut Notes) -> usize {
    const MOST_NOTED: usize = 5;
    let names = &table.columns[column].cells;
    if table.format != Format::Text {
        return names.len();
    }
    let last = names.len() - 1;
    let has_total = TOTALS.contains(&plain_name(&names[last]).as_str())
        && is_near(values.approximate(last), sum_above(values, last), ROUNDING);
    let count = if has_total { last } else { names.len() };

    let why =
        "may be a total or another summary of other rows, and counts as data; if so, remove it";
    let mut suspects = find_summaries(names, values, count);
    suspects.extend(find_folder(names, count).filter(|row| !suspects.contains(row)));
    notes.extend(suspects.into_iter().take(MOST_NOTED).map(|row| table.complain(column, row, why)));
    if has_total {
        notes.push(table.complain(column, last, "is the total of the other rows, and is skipped"));
    }
    count
}

/// Among the first `count` rows, those with the name of a summary, and those near the end with its value.
fn find_summaries(names: &StringRecord, values: &Numbers, count: usize) -> Vec<usize> {
    const LONGEST_FOOTER: usize = 4;
    const EXACT: f64 = 1e-9;
    let mut found: Vec<usize> = Vec::new();
    for row in 0..count {
        let name = plain_name(&names[row]);
        let mut ends = [name.split(' ').next(), name.rsplit(' ').next()].into_iter().flatten();
        let is_called_so = ends.any(|word| ["total", "subtotal"].contains(&word))
            || TOTALS.iter().chain(&STATISTICS).any(|word| *word == name);
        let is_in_footer = row + LONGEST_FOOTER >= count;
        let value = values.approximate(row);
        // With only two others, an exact sum is too often chance.
        let is_sum = is_in_footer && row > 2 && is_near(value, sum_above(values, row), EXACT);
        let goes_on = found.last().is_some_and(|&above| {
            let is_mean = || is_near(value, sum_above(values, above) / above as f64, ROUNDING);
            above + 1 == row && (EXTREMES.contains(&name.as_str()) || is_in_footer && is_mean())
        });
        if is_called_so || is_sum || goes_on {
            found.push(row);
        }
    }
    found
}

/// `du` lists a folder after its contents.
fn find_folder(names: &StringRecord, count: usize) -> Option<usize> {
    (1..count).find(|&row| {
        let inside = names[row - 1].strip_prefix(names[row].trim_end_matches('/'));
        !names[row].is_empty() && inside.is_some_and(|rest| rest.len() > 1 && rest.starts_with('/'))
    })
}

fn plain_name(name: &str) -> String {
    name.trim_end_matches([':', '.']).to_lowercase()
}

fn sum_above(values: &Numbers, row: usize) -> f64 {
    (0..row).map(|above| values.approximate(above)).sum()
}

fn is_near(value: f64, target: f64, tolerance: f64) -> bool {
    (value - target).abs() < tolerance * target.abs()
}
