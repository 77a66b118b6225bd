//! Finds the columns of values and of names where no option gives them.

use crate::Notes;
use crate::input::NESTED;
use crate::number::{is_missing, is_numeric};
use crate::table::{Column, Shape, Table};

/// The only column of numbers. Those that other options have `taken` count only if there is no other.
pub fn values(table: &Table, taken: &[usize], notes: &mut Notes) -> Result<usize, String> {
    if table.shape != Shape::Columns {
        return Ok(table.columns.len() - 1);
    }
    let all = Vec::from_iter(0..table.columns.len());
    let mut numeric = all.clone();
    numeric.retain(|&column| has_numbers(&table.columns[column]));
    if numeric.iter().any(|column| !taken.contains(column)) {
        numeric.retain(|column| !taken.contains(column));
    }
    // Chromosomes are called 1 to 22, X and Y.
    if numeric.len() == 2 && numeric[0] == 0 && table.columns[0].cells.iter().any(is_word) {
        numeric.remove(0);
    }
    let [chosen] = numeric[..] else {
        let (count, listed) = if numeric.is_empty() {
            ("no column has", all)
        } else {
            ("several columns have", numeric)
        };
        return Err(format!("{count} numbers; choose with --column from {}", table.list(&listed)));
    };

    // The values may be in a column that is blank, or in a form such as `1:30` or `2h15`.
    let is_rival = |&column: &usize| {
        let Column { heading, cells } = &table.columns[column];
        let is_unfilled = !heading.is_empty() && cells.iter().all(is_absent);
        let has_digits = cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        column != chosen && !taken.contains(&column) && (is_unfilled || has_digits)
    };
    if let Some(rival) = (0..table.columns.len()).find(is_rival) {
        let cells = &table.columns[chosen].cells;
        let counts_from =
            |first: usize| (first..).zip(cells).all(|(row, cell)| cell == row.to_string());
        if chosen == 0 && cells.len() > 1 && (counts_from(0) || counts_from(1)) {
            let why = "only counts the rows; choose with --column from";
            return Err(format!("{} {why} {}", table.title(chosen), table.list(&[chosen, rival])));
        }
        notes.push(format!(
            "took the values from {}; --column chooses another",
            table.title(chosen)
        ));
    }
    Ok(chosen)
}

/// The first column of text. One that a rule has `taken` must name every row, and comes last.
pub fn names(table: &Table, values: usize, taken: &[usize]) -> Option<usize> {
    if table.shape == Shape::Pairs && values == 1 {
        return Some(0);
    }
    let is_text = |&column: &usize| {
        let cells = &table.columns[column].cells;
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        let least = if taken.contains(&column) { cells.len() } else { cells.len().div_ceil(2) };
        let has_words = column == 0 && cells.iter().any(is_word);
        filled >= least
            && (has_words || !has_numbers(&table.columns[column]))
            && cells
                .iter()
                .any(|cell| !is_absent(cell) && ![NESTED, "true", "false"].contains(&cell))
    };
    let others = (0..table.columns.len()).filter(|&column| column != values);
    others.filter(is_text).min_by_key(|column| taken.contains(column))
}

/// Half is enough, so that a typo is an error in this column instead of a reason to take another.
fn has_numbers(column: &Column) -> bool {
    let numbers = column.cells.iter().filter(|cell| is_numeric(cell)).count();
    numbers > 0 && 2 * numbers >= column.cells.iter().filter(|cell| !is_absent(cell)).count()
}

fn is_absent(cell: &str) -> bool {
    cell.is_empty() || is_missing(cell)
}

fn is_word(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic) && !is_missing(cell)
}
