//! Reads one number a line.
//!
//! A line is blank, or one number, or a heading above the first number. Anything else is an error,
//! because a guess could drop or misread a value. For the same reason a heading must read as words:
//! a first line such as `12O` or `N/A` is a bad value, not a title.

use std::iter::Peekable;

use crate::cell::{SEPARATORS, bare_cell, is_missing};
use crate::duration::{ends_in_duration, is_duration};
use crate::notes::{Notes, note_skipped};
use crate::number::{NO_NUMBER, NO_NUMBERS, SEVERAL_COLUMNS, fault, float, integer, is_number};
use crate::show::quoted;
use crate::table::{Format, Schema, Table};

/// More lines of words than this are some other kind of file.
const MOST_HEADINGS: usize = 100;

pub fn read(text: &str, has_header: Option<bool>, notes: &mut Notes) -> Result<Table, String> {
    let mut lines = (1..).zip(text.split('\n')).filter(|(_, line)| !line.trim().is_empty());
    let header = if has_header == Some(true) { lines.next() } else { None };
    let rows = lines.clone().map(|(line, text)| (line, bare_cell(text)));
    let mut rows = rows.filter(|(_, cell)| !cell.is_empty()).peekable();

    let mut headings = Vec::from_iter(header.map(|(line, text)| (line, bare_cell(text))));
    if has_header != Some(false) {
        headings.extend(take_headings(&mut rows)?);
    }
    let mut table =
        Table::new(Format::Text, Schema::Values, [headings.last().map_or("", |heading| heading.1)]);
    for row @ (line, cell) in rows {
        if integer(cell).is_none() {
            float(cell).map_err(|why| complain(row, why))?;
        }
        table.push(line, &[cell])?;
    }
    let (&top, &bottom) = table.lines.first().zip(table.lines.last()).ok_or(NO_NUMBERS)?;

    note_skipped(headings.iter().copied(), "a heading", notes);
    // A blank line may be an empty cell, and the labels below it will not line up with the input.
    let first = headings.last().map_or(top, |heading| heading.0 + 1);
    if let Some((blank, _)) = (first..).zip(&table.lines).find(|&(next, &line)| line != next) {
        let count = bottom + 1 - first - table.rows();
        notes.push(format!("skipped blank lines in the column: {count}, from line {blank}"));
    }
    // pandas writes a missing value as `""`. An export that quotes its values writes an empty row so.
    if !lines.clone().any(|(line, text)| line == top && text.starts_with('"')) {
        let outside =
            lines.filter(|&(line, text)| !(first..bottom).contains(&line) && text.trim() == "\"\"");
        note_skipped(outside, "a missing value", notes);
    }
    if has_header.is_none() && headings.is_empty() && &table.columns[0].cells[0] == "0" {
        notes.push(format!("line {top}: `0` counts as a value; if it is a heading, as pandas writes, --header skips it"));
    }
    Ok(table)
}

/// A line's number, and its cell.
type Line<'a> = (usize, &'a str);

/// Takes the rows above the first value. On success, at least one row is left.
fn take_headings<'a>(
    rows: &mut Peekable<impl Iterator<Item = Line<'a>>>,
) -> Result<Vec<Line<'a>>, String> {
    let mut headings: Vec<Line<'a>> = Vec::new();
    while let Some(row) = rows.next_if(|(_, cell)| is_heading(cell)) {
        // Names with a number each, as in `Ann 12`, are data.
        let above = headings.last().filter(|above| ends_in_number(above.1));
        if let Some(&above) = above.filter(|_| ends_in_number(row.1)) {
            return Err(complain(above, SEVERAL_COLUMNS));
        }
        if headings.len() == MOST_HEADINGS {
            return Err(complain(row, &format!("follows {MOST_HEADINGS} lines with no number")));
        }
        headings.push(row);
    }
    let is_under_heading = |row: Line<'_>| headings.iter().any(|above| above.0 + 1 == row.0);
    match (headings.last(), rows.peek()) {
        (None, None) => Err(NO_NUMBERS.into()),
        // Above durations, `Intro 3:45` is a row with a name. Above numbers it is a title with a time.
        (Some(&last), Some(next)) if ends_in_duration(last.1) && is_duration(next.1) => {
            Err(complain(last, SEVERAL_COLUMNS))
        }
        (Some(&last), None) => Err(complain(last, fault(last.1))),
        (Some(&last), Some(next))
            if last.0 + 1 == next.0 && may_be_value(last.1, is_under_heading(last)) =>
        {
            let why = "may be a value; keep only its number, or put a blank line under a heading";
            Err(complain(last, why))
        }
        // `Q3` may be a heading, or a mistyped 13.
        (_, Some(&next))
            if next.1.starts_with(char::is_alphabetic) && float(next.1) == Err(NO_NUMBER) =>
        {
            Err(complain(
                next,
                &format!("{NO_NUMBER}; if it is a heading, remove it or give --header"),
            ))
        }
        _ => Ok(headings),
    }
}

fn ends_in_number(cell: &str) -> bool {
    cell.rsplit(|c| c == ' ' || SEPARATORS.contains(&c)).next().is_some_and(is_number)
}

pub fn is_heading(cell: &str) -> bool {
    // U+FFFD stands for a character of some code page, most likely a letter.
    let is_letter = |c: char| c.is_alphabetic() || c == char::REPLACEMENT_CHARACTER;
    let count_words = |text: &str, least: usize| {
        text.split(|c| !is_letter(c)).filter(|word| word.chars().count() >= least).count()
    };
    // In `Ann,12` the comma parts two cells. In `Weights, 2024` it does not.
    let has_number_cell = || cell.replace(", ", " ").split(SEPARATORS).any(is_number);
    if is_missing(cell) || has_number_cell() {
        return false;
    }
    match cell.find(char::is_numeric) {
        None => true,
        // `Week 12` and `2024 sales report` are titles, but `l2` and `12 kg` are not.
        Some(digit) => count_words(&cell[..digit], 2) >= 1 || count_words(cell, 3) >= 2,
    }
}

/// Whether a heading right above the numbers could be the first of them, as `about 12` could.
/// A title has a capitalized word and whole numbers, as `Week 12` has.
pub fn may_be_value(heading: &str, is_under_heading: bool) -> bool {
    // An abbreviation or a sign of some code page may touch its number, as in `Rs.1200`.
    if let Some(digit) = heading.find(|c: char| c.is_ascii_digit()) {
        let (prefix, rest) = heading.split_at(digit);
        if prefix.ends_with(['.', char::REPLACEMENT_CHARACTER]) && is_number(rest) {
            return true;
        }
    }
    let (numbers, words): (Vec<_>, Vec<_>) = heading.split_whitespace().partition(|w| is_number(w));
    let is_capitalized = |word: &&str| {
        !word.is_ascii()
            || word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase)
    };
    let is_title =
        words.iter().any(is_capitalized) && numbers.iter().all(|n| n.parse::<u32>().is_ok());
    !numbers.is_empty() && (!is_title || is_under_heading && words.len() == 1)
}

fn complain((line, cell): Line<'_>, why: &str) -> String {
    format!("line {line}: {} {why}", quoted(cell))
}
