//! Cuts text into rows and cells at a separator, with the quotes of CSV.
//!
//! The `csv` crate's reader cannot do this job. It does not see a quote after a space, as in
//! `Ann, "Red, Inc"`, and it drops those that enclose only the start of a cell, as in `"Heroes" live`.

use super::row::Row;
use crate::cell::{is_padding, unquoted};
use crate::number::is_value;
use crate::table::MOST_COLUMNS;

pub struct Records<'a> {
    rest: &'a str,
    line: usize,
    separator: char,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: char) -> Self {
        Self { rest: text, line: 1, separator }
    }

    fn ends_cell(&self, c: char) -> bool {
        c == self.separator || c == '\n'
    }

    /// Takes the next cell, if quotes enclose all of it.
    fn take_quoted(&mut self) -> Option<String> {
        let is_blank = |c: char| is_padding(c) && !self.ends_cell(c);
        let inside = self.rest.trim_start_matches(is_blank).strip_prefix('"')?;
        let mut end = inside.find('"')?;
        // Two quotes stand for one.
        while inside[end + 1..].starts_with('"') {
            end += 2 + inside[end + 2..].find('"')?;
        }
        let after = inside[end + 1..].trim_start_matches(is_blank);
        if after.starts_with(|c| !self.ends_cell(c)) {
            return None;
        }
        self.rest = after;
        let cell = inside[..end].replace("\"\"", "\"");
        // Quotes within the quotes are part of a name, but not of a number.
        let bare = unquoted(&cell);
        Some(if is_value(bare) { bare } else { cell.trim_matches(is_padding) }.into())
    }

    fn take_plain(&mut self) -> &'a str {
        let end = self.rest.find(|c| self.ends_cell(c)).unwrap_or(self.rest.len());
        let (cell, rest) = self.rest.split_at(end);
        self.rest = rest;
        cell
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        let start = Some(self.rest).filter(|rest| !rest.is_empty())?;
        let mut cells = Vec::new();
        let mut has_open_quote = false;
        loop {
            let is_empty = self.rest.starts_with(|c| self.ends_cell(c)) || self.rest.is_empty();
            let cell = self.take_quoted().unwrap_or_else(|| {
                let cell = self.take_plain();
                has_open_quote |= cell.starts_with('"') && cell.matches('"').count() % 2 == 1;
                unquoted(cell).into()
            });
            // A run of spaces is one separator. One cell beyond the limit is enough to break it.
            if !(self.separator == ' ' && is_empty) && cells.len() <= MOST_COLUMNS {
                cells.push(cell);
            }
            let Some(rest) = self.rest.strip_prefix(self.separator) else { break };
            self.rest = rest;
        }
        let text = &start[..start.len() - self.rest.len()];
        let line = self.line;
        self.line += text.split('\n').count();
        self.rest = self.rest.strip_prefix('\n').unwrap_or(self.rest);
        Some(Row { line, text, cells, has_open_quote })
    }
}
