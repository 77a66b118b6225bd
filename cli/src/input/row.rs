//! One row of a table of text, cut into cells.

use crate::duration::is_duration;
use crate::number::{is_numeric, is_value};
use crate::show::quoted;

pub struct Row<'a> {
    pub line: usize,
    pub text: &'a str,
    /// Without their padding, and the quotes around them.
    pub cells: Vec<String>,
    /// Whether a cell starts with a quote that nothing closes.
    pub has_open_quote: bool,
}

impl Row<'_> {
    /// The number of cells, without the blank ones at the end.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// A message about the row, which says where it is.
    pub fn complain(&self, why: &str) -> String {
        format!("line {}: {} {why}", self.line, quoted(self.text))
    }

    pub fn words(&self) -> usize {
        self.text.split_ascii_whitespace().count()
    }

    /// Whether it has a value and something else, as a row of a table has.
    pub fn is_data(&self) -> bool {
        self.width() >= 2 && self.cells.iter().any(|cell| is_value(cell))
    }

    pub fn has_number(&self) -> bool {
        self.cells.iter().any(|cell| is_numeric(cell))
    }

    /// Whether it is a name and a duration.
    pub fn is_timed(&self) -> bool {
        matches!(&self.cells[..], [_, value] if is_duration(value))
    }

    pub fn is_lone_number(&self) -> bool {
        matches!(&self.cells[..], [cell] if is_value(cell))
    }
}
