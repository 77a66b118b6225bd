//! What every format is read into: columns of text.

use std::borrow::Cow;
use std::collections::HashMap;

use csv::StringRecord;

use crate::cell::is_same;
use crate::duration::{is_duration, seconds};
use crate::notes::Notes;
use crate::number::{Fault, NO_NUMBER, Numbers, SEVERAL_COLUMNS, is_number, may_be_thousands};
use crate::show::{abridged, quoted};

/// The usage and the manual repeat this limit.
pub const MOST_ROWS: usize = 20_000_000;

/// As many as a spreadsheet has.
pub const MOST_COLUMNS: usize = 16_384;

/// Blank cells take memory too, and a small file can imply any number of them.
const MOST_CELLS: usize = 100_000_000;

/// A name on a JUnit suite is repeated for each of its cases, so the text can outgrow the input.
const MOST_TEXT: usize = 1 << 30;

#[derive(Clone, Copy, PartialEq)]
pub enum Schema {
    /// Only values, with a point for decimals.
    Values,
    /// Names, then values. The names may be numbers too.
    Pairs,
    /// Any columns.
    Columns,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    /// Lines, which a person or a spreadsheet may have written.
    Text,
    Json,
    Junit,
}

pub struct Table {
    pub format: Format,
    pub schema: Schema,
    /// What stood between the cells, if the input was a table of text.
    pub separator: Option<char>,
    pub columns: Vec<Column>,
    /// The line of each row. Values from the command line have none.
    pub lines: Vec<usize>,
}

pub struct Column {
    /// Empty if it has none.
    pub heading: String,
    pub cells: StringRecord,
}

impl Table {
    pub fn new(
        format: Format,
        schema: Schema,
        headings: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        let column = |heading: String| Column { heading, cells: StringRecord::new() };
        let columns = headings.into_iter().map(Into::into).map(column).collect();
        Self { format, schema, separator: None, columns, lines: Vec::new() }
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.cells.len())
    }

    /// Adds a row. The cells that it lacks are blank.
    pub fn push(&mut self, line: usize, cells: &[impl AsRef<str>]) -> Result<(), String> {
        self.check_size(line)?;
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.cells.push_field(cells.get(index).map_or("", AsRef::as_ref));
        }
        self.lines.push(line);
        Ok(())
    }

    /// Adds a column that first appears on `line`, and is blank above it.
    pub fn widen(&mut self, line: usize, heading: &str) -> Result<(), String> {
        let cells = self.lines.iter().map(|_| "").collect();
        self.columns.push(Column { heading: heading.into(), cells });
        self.check_size(line)
    }

    fn check_size(&self, line: usize) -> Result<(), String> {
        let columns = self.columns.len();
        let text: usize = self.columns.iter().map(|column| column.cells.as_slice().len()).sum();
        if columns > MOST_COLUMNS
            || columns * (self.lines.len() + 1) > MOST_CELLS
            || text > MOST_TEXT
        {
            let limit =
                format!("{MOST_COLUMNS} columns, {MOST_CELLS} cells or {} GiB", MOST_TEXT >> 30);
            return Err(format!("line {line}: the table exceeds the limit of {limit}"));
        }
        Ok(())
    }

    /// The column that an option names, by its number from 1 or by its heading.
    pub fn find(&self, wanted: &str) -> Result<usize, String> {
        let all = 0..self.columns.len();
        if let Some(number) = wanted.parse().ok().filter(|number| (1..=all.end).contains(number)) {
            return Ok(number - 1);
        }
        let heading = |&column: &usize| &self.columns[column].heading;
        let mut found: Vec<_> = all.clone().filter(|at| is_same(heading(at), wanted)).collect();
        if found.iter().any(|column| heading(column) == wanted) {
            found.retain(|column| heading(column) == wanted);
        }
        match found[..] {
            [column] => Ok(column),
            [] => {
                let all = self.mention_all(&Vec::from_iter(all));
                Err(format!("there is no column {}; the columns are {all}", quoted(wanted)))
            }
            _ => Err(format!(
                "several columns have that heading: {}; give a number",
                self.mention_all(&found)
            )),
        }
    }

    /// The numbers and headings of some columns. A first cell stands in for a heading.
    pub fn mention_all(&self, columns: &[usize]) -> String {
        const MOST_LISTED: usize = 30;
        let entry = |&index: &usize| match &self.columns[index] {
            Column { heading, cells } if heading.is_empty() => {
                format!("{} (starts with {})", index + 1, quoted(cells.get(0).unwrap_or("")))
            }
            Column { heading, .. } => format!("{} {}", index + 1, quoted(heading)),
        };
        abridged(columns.iter().map(entry), MOST_LISTED)
    }

    /// How a message speaks of a column: by its heading, or else by its number.
    pub fn mention(&self, column: usize) -> String {
        match self.columns[column].heading.as_str() {
            "" => format!("column {}", column + 1),
            heading => format!("column {}", quoted(heading)),
        }
    }

    /// A message about one cell, which says where it is.
    pub fn complain(&self, column: usize, row: usize, why: &str) -> String {
        let line = self.lines.get(row).map(|line| format!("line {line}: ")).unwrap_or_default();
        let subject = match (&self.columns[column].cells[row], self.schema) {
            ("", Schema::Values) => "the value".into(),
            (cell, Schema::Values) => quoted(cell),
            ("", _) => self.mention(column),
            (cell, _) => format!("{} in {}", quoted(cell), self.mention(column)),
        };
        format!("{line}{subject} {why}")
    }

    pub fn numbers(&self, column: usize, notes: &mut Notes) -> Result<Numbers, String> {
        let has_decimal_commas =
            self.schema != Schema::Values && self.has_decimal_commas(column, notes)?;
        let cells = &self.columns[column].cells;
        let with_point = |row: usize| match &cells[row] {
            cell if has_mark(cell, ',') => Cow::Owned(cell.replace(',', ".")),
            cell => Cow::Borrowed(cell),
        };
        if let Some(row) = cells.iter().position(is_duration) {
            let seconds = seconds(&cells[row]).unwrap_or_default();
            notes.push(self.complain(
                column,
                row,
                &format!("is read as a duration of {seconds} seconds"),
            ));
        }
        let rows = 0..cells.len();
        let numbers = if has_decimal_commas {
            Numbers::parse(rows.map(with_point))
        } else {
            Numbers::parse(rows.map(|row| &cells[row]))
        };
        numbers.map_err(|Fault { index, why }| {
            self.complain(column, index, if why == SEVERAL_COLUMNS { NO_NUMBER } else { why })
        })
    }

    /// `1,234` and `1.234` each have two meanings. The separator or the other cells must settle which.
    fn has_decimal_commas(&self, column: usize, notes: &mut Notes) -> Result<bool, String> {
        let cells = &self.columns[column].cells;
        let with =
            |mark: char| cells.iter().enumerate().filter(move |(_, cell)| has_mark(cell, mark));
        // Spreadsheets write semicolons where the comma is the decimal mark.
        let has_semicolons = self.separator == Some(';');
        let is_decimal = |mark: char| with(mark).any(|(_, cell)| !may_be_thousands(cell, mark));
        match (with(',').next(), with('.').next()) {
            (Some((row, _)), Some((_, other))) => {
                let why = format!(
                    "has a comma, but {} has a point; use one decimal mark, and no thousands separator",
                    quoted(other)
                );
                Err(self.complain(column, row, &why))
            }
            (Some(_), None) if has_semicolons => Ok(true),
            (Some((row, _)), None) if is_decimal(',') => {
                notes.push(self.complain(column, row, "is read with a decimal comma"));
                Ok(true)
            }
            (None, Some((row, _)))
                if self.separator.is_some_and(|c| c != ',') && !is_decimal('.') =>
            {
                // If all have the point, its meaning changes only the scale.
                let is_mixed = with('.').count() < cells.len();
                let has_commas =
                    |column: &Column| column.cells.iter().any(|cell| has_mark(cell, ','));
                if has_semicolons && (is_mixed || self.columns.iter().any(has_commas)) {
                    let why = "may have a thousands separator; remove it, or write a decimal comma";
                    return Err(self.complain(column, row, why));
                }
                if has_semicolons || is_mixed {
                    notes.push(self.complain(column, row, "is read with a decimal point"));
                }
                Ok(false)
            }
            _ => Ok(false),
        }
    }
}

/// Whether the cell is a number if `mark` is its decimal mark.
fn has_mark(cell: &str, mark: char) -> bool {
    cell.contains(mark) && is_number(&cell.replace(mark, "."))
}

/// Gathers the places of the cells that have the same text, in order of first appearance. A blank cell
/// is in no group.
pub fn groups<'a>(cells: impl Iterator<Item = &'a str>) -> Vec<Vec<usize>> {
    let mut groups = Vec::new();
    let mut group_of = HashMap::new();
    for (place, cell) in cells.enumerate().filter(|(_, cell)| !cell.is_empty()) {
        let group = *group_of.entry(cell).or_insert(groups.len());
        groups.resize(group_of.len(), Vec::new());
        groups[group].push(place);
    }
    groups
}

pub fn too_many_rows() -> String {
    format!("the input has more than the limit of {MOST_ROWS} rows")
}
