//! Tells a table's titles and headings from its data.

use super::column::{is_heading, may_be_value};
use super::layout::Layout;
use super::row::Row;
use crate::cell::{is_digits, is_missing, is_same};
use crate::duration::{ends_in_duration, is_duration};
use crate::number::{is_number, is_numeric, is_value};

/// Enough rows to get past any titles, and to see what the data is like.
pub const SAMPLED_ROWS: usize = 1000;

/// What the options say of a table of text.
#[derive(Clone, Copy)]
pub struct Hints<'a> {
    pub has_header: Option<bool>,
    pub separator: Option<char>,
    /// Each column that an option names, by its heading or its number.
    pub columns: &'a [&'a str],
}

/// The top of a file, as one layout reads it.
pub struct Sample<'a> {
    pub layout: Layout,
    pub rows: Vec<Row<'a>>,
    /// The index of the first row of data that has the usual width.
    model: usize,
}

impl<'a> Sample<'a> {
    /// `None` if the text is no table in this layout.
    pub fn take(layout: Layout, text: &'a str) -> Option<Self> {
        let rows: Vec<Row<'a>> = layout.rows(text).take(SAMPLED_ROWS).collect();
        let data = || rows.iter().filter(|row| row.is_data());
        // Among rows of numbers, one with only a time of day is a title.
        let is_plain = |row: &Row<'_>| {
            row.has_number() && !(layout == Layout::Colon && ends_in_duration(row.text))
        };
        let are_plain = 2 * data().filter(|row| is_plain(row)).count() >= data().count();
        let is_data = |row: &Row<'_>| row.is_data() && (is_plain(row) || !are_plain);
        let widths = Vec::from_iter(rows.iter().filter(|row| is_data(row)).map(Row::width));
        let count = |width: usize| widths.iter().filter(|&&other| other == width).count();
        let usual = widths.iter().copied().max_by_key(|&width| (count(width), width))?;
        let model = rows.iter().position(|row| is_data(row) && row.width() == usual)?;
        Some(Self { layout, rows, model })
    }

    pub fn model(&self) -> &Row<'a> {
        &self.rows[self.model]
    }

    /// The rows from the model on.
    pub fn body(&self) -> &[Row<'a>] {
        &self.rows[self.model..]
    }

    /// Whether at least half of the body passes the test.
    pub fn usually(&self, test: impl Fn(&Row<'_>) -> bool) -> bool {
        2 * self.body().iter().filter(|row| test(row)).count() >= self.body().len()
    }

    /// The index of the row of headings, as the options and the content show it.
    pub fn heading(&self, hints: Hints<'_>) -> Option<usize> {
        match hints.has_header {
            Some(false) => None,
            Some(true) => self.evident_heading(hints).or_else(|| Some(self.count_titles())),
            None => self.evident_heading(hints),
        }
    }

    /// The index of a row that has a heading which an option names, or that reads as headings.
    pub fn evident_heading(&self, hints: Hints<'_>) -> Option<usize> {
        let wanted = Vec::from_iter(hints.columns.iter().filter(|wanted| !is_digits(wanted)));
        let has_wanted = |row: &Row<'_>| {
            let has = |wanted: &&&str| row.cells.iter().any(|cell| is_same(cell, wanted));
            row.cells.len() >= 2 && wanted.iter().any(has) && self.above_numbers(row).any(is_word)
        };
        if let Some(index) = self.rows.iter().position(has_wanted) {
            return Some(index);
        }

        // Of adjacent rows of words the first is taken, because the next may be data with a typo.
        let last = self.rows[..self.model].iter().rposition(|row| self.reads_as_headings(row))?;
        let is_adjacent =
            |&index: &usize| self.rows[index].line + last == self.rows[last].line + index;
        let block = (0..=last).rev().take_while(is_adjacent);
        // The first cell does not count: it is all that a title has, and pandas leaves it blank.
        let filled = |&index: &usize| {
            self.rows[index].cells[1..].iter().filter(|cell| !cell.is_empty()).count()
        };
        block.filter(|&index| self.reads_as_headings(&self.rows[index])).max_by_key(filled)
    }

    /// The rows at the top of a table without headings that cannot be data.
    pub fn count_titles(&self) -> usize {
        let above = &self.rows[..self.model];
        // A spreadsheet pads a title with blank cells, so only an empty row tells it from a name.
        let has_gap = above.last().is_some_and(|last| last.line + 1 < self.model().line);
        let lacks_quotes = |row: &Row<'_>| {
            self.model().text.contains('"')
                && !row.text.contains('"')
                && !row.has_number()
                && row.text.contains(", ")
        };
        let is_title = |row: &&Row<'_>| match &row.cells[..] {
            [cell] => is_heading(cell) && !may_be_value(cell, false),
            [first, ..]
                if has_gap && (row.width() == 1 || lacks_quotes(row)) || self.is_prose(row) =>
            {
                is_word(first)
            }
            cells => {
                self.above_numbers(row).all(|cell| is_word(cell) && !may_be_value(cell, false))
                    && !cells.iter().any(|cell| is_missing(cell))
            }
        };
        above.iter().take_while(|row| is_title(row) && !self.is_shifted(row)).count()
    }

    fn reads_as_headings(&self, row: &Row<'_>) -> bool {
        let is_as_wide = match self.layout {
            Layout::Separated(_) => row.cells.len() >= self.model().width(),
            _ => row.cells.len() == self.model().width(),
        };
        let are_words = match Vec::from_iter(self.above_numbers(row))[..] {
            [] => false,
            [only] => is_word(only) && !may_be_value(only, false),
            [ref others @ .., last] => {
                is_word(last) && others.iter().all(|cell| cell.is_empty() || is_word(cell))
            }
        };
        is_as_wide && are_words && !self.is_prose(row) && !self.is_shifted(row)
    }

    /// Whether a separator within a cell has pushed the row's number beyond the last column.
    fn is_shifted(&self, row: &Row<'_>) -> bool {
        let cells = &row.cells[..row.width()];
        matches!(self.layout, Layout::Separated(_))
            && cells.len() > self.model().width()
            && cells.iter().all(|cell| !cell.is_empty())
            && cells.last().is_some_and(|last| is_value(last))
            && is_value(&self.model().cells[self.model().width() - 1])
            && !(self.is_prose(row) && row.text.split(", ").count() == cells.len())
    }

    /// As `Cells, week 12` is, above rows that have no space after a comma.
    fn is_prose(&self, row: &Row<'_>) -> bool {
        let mut unquoted_pieces = self.model().text.split('"').step_by(2);
        self.layout.separator() == ','
            && row.text.contains(", ")
            && !row.text.contains('"')
            && !unquoted_pieces.any(|piece| piece.contains(", "))
            && self.above_numbers(row).all(is_word)
    }

    /// A row's cells in the columns where the model has numbers, or else durations.
    fn above_numbers<'r>(&'r self, row: &'r Row<'_>) -> impl Iterator<Item = &'r str> {
        let pairs = row.cells.iter().zip(&self.model().cells);
        let is_wanted = if self.model().has_number() { is_numeric } else { is_duration };
        pairs.filter(move |(_, below)| is_wanted(below)).map(|(cell, _)| cell.as_str())
    }
}

/// `mAh` and `p95` are words. `12O` and `N/A` are bad values.
pub fn is_word(cell: &str) -> bool {
    !(cell.is_empty() || is_missing(cell) || is_number(cell))
        && (cell.starts_with(char::is_alphabetic) || is_heading(cell))
}
