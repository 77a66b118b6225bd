//! The ways in which a line can be cut into cells.

use super::records::Records;
use super::row::Row;
use crate::cell::{is_padding, unquoted};
use crate::duration::{ends_in_duration, is_duration, split_off_duration};
use crate::number::{is_grouped, is_numeric, is_value};
use crate::table::MOST_COLUMNS;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// CSV, with this between the cells.
    Separated(char),
    /// `name:3:45`.
    ColonDuration,
    /// `name:number`. The name may hold colons too.
    Colon,
    /// `name 3:45`. The name may hold spaces and numbers.
    SpaceDuration,
    /// `name number`. The name may hold spaces.
    NameFirst,
    /// `number name`, as `wc` writes.
    NameLast,
    /// Any number of spaces between the cells.
    Spaces,
}

impl Layout {
    /// Those whose separator is least likely to be part of a name come first.
    pub const ALL: [Self; 10] = [
        Self::Separated('\t'),
        Self::Separated(';'),
        Self::Separated('|'),
        Self::Separated(','),
        Self::ColonDuration,
        Self::Colon,
        Self::SpaceDuration,
        Self::NameFirst,
        Self::NameLast,
        Self::Spaces,
    ];

    pub fn separator(self) -> char {
        match self {
            Self::Separated(separator) => separator,
            Self::ColonDuration | Self::Colon => ':',
            Self::SpaceDuration | Self::NameFirst | Self::NameLast | Self::Spaces => ' ',
        }
    }

    /// The rows that are not empty.
    pub fn rows(self, text: &str) -> impl Iterator<Item = Row<'_>> {
        let rows: Box<dyn Iterator<Item = Row<'_>>> = match self {
            Self::Separated(_) | Self::Spaces => Box::new(Records::new(text, self.separator())),
            _ => Box::new((1..).zip(text.split('\n')).map(move |(line, text)| {
                let text = text.trim_matches(is_padding);
                let cells = self.split_pair(text).into_iter().map(|cell| unquoted(cell).into());
                Row { line, text, cells: cells.collect(), has_open_quote: false }
            })),
        };
        // A ruled line, as under the headings in Markdown, is as good as empty.
        let is_dashes = |cell: &String| cell.len() >= 3 && cell.chars().all(|c| "-=:+".contains(c));
        rows.filter(move |row| {
            let dashed = row.cells.iter().filter(|cell| is_dashes(cell)).count();
            let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
            // One such cell beside blank ones may be a missing value.
            filled > dashed || dashed == 1 && row.cells.len() > 1
        })
    }

    /// A test runner writes such lines among its timings.
    pub fn is_log_message(self, row: &Row<'_>) -> bool {
        self.separator() == ':'
            && row.cells.len() == 1
            && row.words() >= 3
            && !ends_in_duration(row.text)
    }

    /// A line that is no pair stays whole, or falls into words, so that it is not taken for one.
    fn split_pair(self, line: &str) -> Vec<&str> {
        if self == Self::ColonDuration
            && let Some((before, duration)) = split_off_duration(line)
        {
            return before
                .trim_end()
                .strip_suffix(':')
                .map_or(vec![line], |name| vec![name, duration]);
        }
        if self.separator() == ':' {
            return split_at_colon(line).map_or(vec![line], Vec::from);
        }
        let words = Vec::from_iter(line.split_ascii_whitespace().take(MOST_COLUMNS));
        match (self, &words[..]) {
            (Self::SpaceDuration | Self::NameFirst, [.., name, value])
                if self == Self::SpaceDuration && is_duration(value)
                    || is_numeric(value) && !is_numeric(name) =>
            {
                line.strip_suffix(value).map_or(words.clone(), |name| vec![name, value])
            }
            // `10 01 intro.txt` is from `wc`, but `1 234 Bob` may have a thousands separator.
            (Self::NameLast, [value, name @ ..])
                if is_value(value)
                    && name.iter().any(|word| !is_numeric(word))
                    && !is_grouped(&format!("{value} {}", name[0])) =>
            {
                vec![value, &line[value.len()..]]
            }
            _ => words,
        }
    }
}

/// `None` for a sentence, such as `Run options: --seed 7`.
fn split_at_colon(line: &str) -> Option<[&str; 2]> {
    let (name, value) = line.rsplit_once(':')?;
    let value = value.trim();
    let is_sentence = name.contains(' ')
        && value.contains(' ')
        && !value.starts_with(|c: char| c.is_ascii_digit());
    (!is_sentence).then_some([name, value])
}
