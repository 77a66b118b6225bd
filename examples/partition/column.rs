//! From lines to numbers.
//!
//! A line is blank, or one number, or a heading above the first number. Anything else is an error,
//! because a guess could drop or misread a value. For the same reason a heading must read as words:
//! a first line such as `12O` or `N/A` is a bad value, not a title.

use std::iter::Peekable;

use crate::request::parse;
use crate::text::quoted;

/// What a spreadsheet puts between cells.
const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// More lines of words than this are some other kind of file.
const MOST_HEADINGS: usize = 100;

/// Integers stay exact. One value with a fraction makes them all floats.
#[derive(Debug, PartialEq)]
pub enum Numbers {
    Integers(Vec<i128>),
    Floats(Vec<f64>),
}

pub struct Column {
    pub numbers: Numbers,
    /// The line of each value. Values from the command line have none.
    pub lines: Vec<usize>,
}

impl Column {
    pub fn from_arguments(words: &[&str]) -> Result<Self, String> {
        let floats = || words.iter().map(|word| parse(word, "a number")).collect::<Result<_, _>>();
        let numbers = match words.iter().map(|word| word.parse()).collect() {
            Ok(integers) => Numbers::Integers(integers),
            Err(_) => Numbers::Floats(floats()?),
        };
        Ok(Self { numbers, lines: Vec::new() })
    }

    /// Reads lines that end in `\n`. What it skips goes to `note`.
    pub fn from_text(text: &str, note: &mut dyn FnMut(String)) -> Result<Self, String> {
        let text = text.replace('−', "-");
        // Old DOS programs end a file with Ctrl-Z.
        let rows = (1..).zip(text.trim_end_matches('\u{1A}').split('\n').map(cell));
        let mut rows = rows.filter(|(_, cell)| !cell.is_empty()).peekable();

        let headings = take_headings(&mut rows)?;
        for &(line, cell) in &headings {
            note(format!("skipped line {line}, a heading: {}", quoted(cell)));
        }
        let (lines, cells): (Vec<usize>, Vec<&str>) = rows.unzip();

        // A blank line may be an empty cell, and the labels below it will not line up with the input.
        let first = headings.last().map_or(lines[0], |heading| heading.0 + 1);
        if let Some((blank, _)) = (first..).zip(&lines).find(|&(next, &line)| line != next) {
            let count = lines[lines.len() - 1] + 1 - first - lines.len();
            note(format!("skipped blank lines in the column: {count}, from line {blank}"));
        }

        let numbers = match cells.iter().map(|cell| cell.parse()).collect() {
            Ok(integers) => Numbers::Integers(integers),
            Err(_) => {
                let read = |(&line, cell)| float(cell).map_err(|why| complain((line, cell), why));
                Numbers::Floats(lines.iter().zip(cells).map(read).collect::<Result<_, _>>()?)
            }
        };
        Ok(Self { numbers, lines })
    }

    pub fn len(&self) -> usize {
        match &self.numbers {
            Numbers::Integers(values) => values.len(),
            Numbers::Floats(values) => values.len(),
        }
    }
}

/// A line's number, and its cell.
type Row<'a> = (usize, &'a str);

/// Takes the rows above the first value. On success, at least one row is left.
fn take_headings<'a>(
    rows: &mut Peekable<impl Iterator<Item = Row<'a>>>,
) -> Result<Vec<Row<'a>>, String> {
    let mut headings: Vec<Row<'a>> = Vec::new();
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
    let is_under_heading = |row: Row<'_>| headings.iter().any(|above| above.0 + 1 == row.0);
    match (headings.last(), rows.peek()) {
        (None, None) => Err("the input has no numbers".into()),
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
            Err(complain(next, &format!("{NO_NUMBER}; if it is a heading, remove it")))
        }
        _ => Ok(headings),
    }
}

/// A line without the padding, the quotes and the empty cells after it that an export adds.
fn cell(line: &str) -> &str {
    // A byte-order mark and a zero-width space are as invisible as a space.
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}');
    let mut cell = line.trim_start_matches(is_padding);
    loop {
        cell = cell.trim_end_matches(|c| is_padding(c) || SEPARATORS.contains(&c));
        match cell.strip_suffix("\"\"") {
            Some(rest) if rest.ends_with(SEPARATORS) => cell = rest,
            _ => break,
        }
    }
    match cell.as_bytes() {
        [open @ (b'"' | b'\''), inner @ .., close] if open == close && !inner.contains(open) => {
            cell[1..cell.len() - 1].trim_matches(is_padding)
        }
        _ => cell,
    }
}

fn is_number(word: &str) -> bool {
    cell(word).parse::<f64>().is_ok()
}

fn ends_in_number(cell: &str) -> bool {
    cell.rsplit(|c| c == ' ' || SEPARATORS.contains(&c)).next().is_some_and(is_number)
}

/// How spreadsheets and programs write a value that they do not have.
fn is_missing(cell: &str) -> bool {
    let marks = ["-", "--", "?", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nil", "none", "null"];
    let is_formula_error =
        cell.starts_with('#') && cell.ends_with(['!', '?']) && !cell.contains(' ');
    is_formula_error || marks.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

fn is_heading(cell: &str) -> bool {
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
fn may_be_value(heading: &str, is_under_heading: bool) -> bool {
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

/// The nearest float, unless that is not the number which the cell names.
fn float(cell: &str) -> Result<f64, &'static str> {
    let value =
        cell.parse().ok().filter(|value: &f64| !value.is_nan()).ok_or_else(|| fault(cell))?;
    let digits = cell.trim_start_matches(['+', '-', '0']);
    let is_nonzero = || {
        digits.split(['e', 'E']).next().is_some_and(|m| m.contains(|c| ('1'..='9').contains(&c)))
    };
    if (value == 0.0 || value.is_infinite()) && is_nonzero() {
        return Err("is beyond the range of a float");
    }
    // Floats hold every whole number below 2^53.
    let is_long_integer =
        value.abs() >= 2f64.powi(53) && digits.bytes().all(|b| b.is_ascii_digit());
    if is_long_integer && format!("{:.0}", value.abs()) != digits {
        return Err("has too many digits: it must fit 128 bits, or 53 if any value has a fraction");
    }
    Ok(value)
}

const NO_NUMBER: &str = "is not a number";
const SEVERAL_COLUMNS: &str = "has several columns; keep one number a line";

/// Why a cell is not a number.
fn fault(cell: &str) -> &'static str {
    let is_number_without = |marks: &[char]| is_number(&cell.replace(marks, ""));
    let is_in_threes = || {
        let whole = cell.rsplit_once('.').filter(|_| cell.matches('.').count() == 1);
        let whole = whole.map_or(cell, |(whole, _)| whole);
        whole
            .split(|c: char| c.is_whitespace() || "'’._".contains(c))
            .skip(1)
            .all(|group| group.len() == 3)
    };
    if is_missing(cell) {
        "marks a missing value; fill it in or remove the line"
    } else if cell.contains(',') && is_number_without(&[',', '.']) {
        "has a decimal comma, a thousands separator or several columns; write one number a line, \
         such as 1234.5"
    } else if is_number_without(&[' ', '\u{A0}', '\u{202F}', '\'', '’', '.', '_']) && is_in_threes()
    {
        "has a thousands separator or several columns; write one number a line, such as 1234.5"
    } else if cell.contains(SEPARATORS) || cell.split_whitespace().skip(1).any(is_number) {
        SEVERAL_COLUMNS
    } else {
        NO_NUMBER
    }
}

fn complain((line, cell): Row<'_>, why: &str) -> String {
    format!("line {line}: {} {why}", quoted(cell))
}
