//! Tells a table's titles and headings from its data.

use super::column::{is_heading, may_be_value};
use super::layout::{Layout, Row};
use crate::number::{is_digits, is_missing, is_number, is_numeric};
use crate::request::Request;
use crate::table::is_same;

/// Enough rows to get past any titles, and to see what the data is like.
const SAMPLED_ROWS: usize = 1000;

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
        let widths = Vec::from_iter(rows.iter().filter(|row| row.is_data()).map(Row::width));
        let count = |width: usize| widths.iter().filter(|&&other| other == width).count();
        let usual = widths.iter().copied().max_by_key(|&width| (count(width), width))?;
        let model = rows.iter().position(|row| row.is_data() && row.width() == usual)?;
        Some(Self { layout, rows, model })
    }

    pub fn model(&self) -> &Row<'a> {
        &self.rows[self.model]
    }

    /// The rows from the model on.
    pub fn body(&self) -> &[Row<'a>] {
        &self.rows[self.model..]
    }

    /// The index of the row of headings, as the options and the content show it.
    pub fn heading(&self, request: &Request) -> Option<usize> {
        match request.has_header {
            Some(false) => None,
            Some(true) => self.evident_heading(request).or_else(|| Some(self.count_titles())),
            None => self.evident_heading(request),
        }
    }

    /// The index of a row that has a heading which an option names, or that reads as headings.
    pub fn evident_heading(&self, request: &Request) -> Option<usize> {
        let wanted = Vec::from_iter(request.named_columns().filter(|wanted| !is_digits(wanted)));
        let has_wanted = |row: &Row<'_>| {
            let has = |wanted: &&String| row.cells.iter().any(|cell| is_same(cell, wanted));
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
        let is_title = |row: &&Row<'_>| match &row.cells[..] {
            [cell] => is_heading(cell) && !may_be_value(cell, false),
            [first, ..] if has_gap && row.width() == 1 || self.is_prose(row) => is_word(first),
            cells => {
                self.above_numbers(row).all(|cell| is_word(cell) && !may_be_value(cell, false))
                    && !cells.iter().any(|cell| is_missing(cell))
            }
        };
        above.iter().take_while(is_title).count()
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
        is_as_wide && are_words && !self.is_prose(row)
    }

    /// As `Cells, week 12` is, above rows that have no space after a comma.
    fn is_prose(&self, row: &Row<'_>) -> bool {
        let is_spaced = |row: &Row<'_>| row.text.contains(", ") && !row.text.contains('"');
        self.layout.separator() == ','
            && is_spaced(row)
            && !is_spaced(self.model())
            && self.above_numbers(row).all(is_word)
    }

    /// A row's cells in the columns where the model has numbers.
    fn above_numbers<'r>(&'r self, row: &'r Row<'_>) -> impl Iterator<Item = &'r str> {
        let pairs = row.cells.iter().zip(&self.model().cells);
        pairs.filter(|(_, below)| is_numeric(below)).map(|(cell, _)| cell.as_str())
    }
}

/// `mAh` and `p95` are words. `12O` and `N/A` are bad values.
pub fn is_word(cell: &str) -> bool {
    !(cell.is_empty() || is_missing(cell) || is_number(cell))
        && (cell.starts_with(char::is_alphabetic) || is_heading(cell))
}
