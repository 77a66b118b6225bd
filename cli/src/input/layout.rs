//! The ways in which a line can be cut into cells.

use std::iter;

use csv::{ReaderBuilder, StringRecord};

use super::text::LineCounter;
use super::{is_padding, unquoted};
use crate::number::{is_digits, is_numeric};
use crate::table::MOST_COLUMNS;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// CSV, with this between the cells.
    Separated(char),
    /// `name:number`. The name may hold colons too.
    Colon,
    /// `name number`. The name may hold spaces.
    NameFirst,
    /// `number name`, as `wc` writes.
    NameLast,
    /// Any number of spaces between the cells.
    Spaces,
}

pub struct Row<'a> {
    pub line: usize,
    pub text: &'a str,
    pub cells: Vec<String>,
}

impl Layout {
    /// Those whose separator is least likely to be part of a name come first.
    pub const ALL: [Self; 8] = [
        Self::Separated('\t'),
        Self::Separated(';'),
        Self::Separated('|'),
        Self::Separated(','),
        Self::Colon,
        Self::NameFirst,
        Self::NameLast,
        Self::Spaces,
    ];

    pub fn separator(self) -> char {
        match self {
            Self::Separated(separator) => separator,
            Self::Colon => ':',
            Self::NameFirst | Self::NameLast | Self::Spaces => ' ',
        }
    }

    /// The rows that are not empty.
    pub fn rows(self, text: &str) -> impl Iterator<Item = Row<'_>> {
        let rows: Box<dyn Iterator<Item = Row<'_>>> = match self {
            Self::Separated(_) | Self::Spaces => Box::new(self.records(text)),
            _ => Box::new((1..).zip(text.split('\n')).map(move |(line, text)| {
                let text = text.trim_matches(is_padding);
                Row { line, text, cells: owned(self.split_pair(text).into_iter()) }
            })),
        };
        // A ruled line, as under the headings in Markdown, is as good as empty.
        let is_rule = |cell: &String| cell.len() >= 3 && cell.chars().all(|c| "-=:+".contains(c));
        rows.filter(move |row| {
            let rules = row.cells.iter().filter(|cell| is_rule(cell)).count();
            let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
            // One such cell beside blank ones may be a missing value.
            filled > rules || rules == 1 && row.cells.len() > 1
        })
    }

    fn records(self, text: &str) -> impl Iterator<Item = Row<'_>> {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(self.separator() as u8).has_headers(false).flexible(true);
        let mut reader = builder.from_reader(text.as_bytes());
        let (mut record, mut lines) = (StringRecord::new(), LineCounter::new(text));
        iter::from_fn(move || {
            let start = reader.position().byte() as usize;
            // Valid text in memory, with rows of any length, leaves it no way to fail.
            reader.read_record(&mut record).expect("the text is UTF-8").then_some(())?;
            let end = reader.position().byte() as usize;
            // The reader passes over blank lines on its way to a record.
            let source = text[start..end].trim_start_matches('\n');
            let cells = record.iter().filter(|cell| self != Self::Spaces || !cell.is_empty());
            let line = lines.line_at(end - source.len());
            Some(Row { line, text: source.trim_end_matches('\n'), cells: owned(cells) })
        })
    }

    /// A line that is no pair stays whole, or falls into words, so that it is not taken for one.
    fn split_pair(self, line: &str) -> Vec<&str> {
        if self == Self::Colon {
            return split_at_colon(line).map_or(vec![line], Vec::from);
        }
        let words = Vec::from_iter(line.split_ascii_whitespace().take(MOST_COLUMNS));
        match (self, &words[..]) {
            (Self::NameFirst, [.., name, value]) if is_numeric(value) && !is_numeric(name) => {
                line.strip_suffix(value).map_or(words.clone(), |name| vec![name, value])
            }
            (Self::NameLast, [value, name, ..]) if is_numeric(value) && !is_numeric(name) => {
                vec![value, &line[value.len()..]]
            }
            _ => words,
        }
    }
}

/// `None` for a sentence, such as `Run options: --seed 7`.
fn split_at_colon(line: &str) -> Option<[&str; 2]> {
    let (name, value) = line.rsplit_once(':')?;
    // In `lunch 12:30` the 30 is no value. Keeping the time whole makes it an error.
    let before_hours = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let minutes = value.split(['.', ',']).next()?;
    let is_time = (1..=2).contains(&(name.len() - before_hours.len()))
        && (before_hours.is_empty() || before_hours.ends_with([' ', '\t', ':', ',', ';']))
        && minutes.len() == 2
        && is_digits(minutes);
    if is_time {
        return Some([before_hours, &line[before_hours.len()..]]);
    }
    let value = value.trim();
    let is_sentence = name.contains(' ')
        && value.contains(' ')
        && !value.starts_with(|c: char| c.is_ascii_digit());
    (!is_sentence).then_some([name, value])
}

/// One cell beyond the limit is enough to break it.
fn owned<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<String> {
    cells.take(MOST_COLUMNS + 1).map(|cell| unquoted(cell).into()).collect()
}

impl Row<'_> {
    /// The number of cells, without the blank ones at the end.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn words(&self) -> usize {
        self.text.split_ascii_whitespace().count()
    }

    /// Whether it has a number and something else, as a row of a table has.
    pub fn is_data(&self) -> bool {
        self.width() >= 2 && self.cells.iter().any(|cell| is_numeric(cell))
    }

    pub fn is_lone_number(&self) -> bool {
        matches!(&self.cells[..], [cell] if is_numeric(cell))
    }
}
