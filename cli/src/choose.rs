//! Finds the columns of values and of names where no option gives them.

use std::collections::HashSet;

use crate::cell::{NESTED, folded, is_digits, is_missing};
use crate::duration::is_duration;
use crate::notes::Notes;
use crate::number::{is_numeric, is_unit, is_value};
use crate::show::quoted;
use crate::table::{Column, Schema, Table};

/// The only column of numbers, or else of durations. Those that other options have `taken` count only
/// if there is no other.
pub fn values(table: &Table, taken: &[usize], notes: &mut Notes) -> Result<usize, String> {
    if table.schema != Schema::Columns {
        return Ok(table.columns.len() - 1);
    }
    if table.separator == Some(' ') {
        refuse_units(table)?;
    }
    let chosen = match candidates(table, taken)[..] {
        [chosen] => chosen,
        [] => {
            let all = table.mention_all(&Vec::from_iter(0..table.columns.len()));
            return Err(format!("no column has numbers; choose with --column from {all}"));
        }
        ref several => {
            let several = table.mention_all(several);
            return Err(format!(
                "several columns have numbers; choose with --column from {several}"
            ));
        }
    };

    // The values may be in a column that is blank, or in a form such as `2h15`.
    let is_rival = |&column: &usize| {
        let Column { heading, cells } = &table.columns[column];
        let is_unfilled = !heading.is_empty() && cells.iter().all(is_absent);
        let has_digits = cells.iter().any(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
        column != chosen && !taken.contains(&column) && (is_unfilled || has_digits)
    };
    let rival = (0..table.columns.len()).find(is_rival);
    if let Some(rival) = rival.filter(|_| chosen == 0 && counts_rows(&table.columns[chosen])) {
        let why = "only counts the rows; choose with --column from";
        return Err(format!(
            "{} {why} {}",
            table.mention(chosen),
            table.mention_all(&[chosen, rival])
        ));
    }
    // Or they may lie deeper in the JSON, as pytest-json-report has them beside each test's `lineno`.
    let is_nested = |column: &Column| column.cells.iter().any(|cell| cell == NESTED);
    if rival.is_some() || table.columns.iter().any(is_nested) {
        notes.push(format!(
            "took the values from {}; --column chooses another",
            table.mention(chosen)
        ));
    }
    Ok(chosen)
}

fn candidates(table: &Table, taken: &[usize]) -> Vec<usize> {
    let mut found = Vec::from_iter(0..table.columns.len());
    found.retain(|&column| is_mostly(&table.columns[column], is_value));
    if found.iter().any(|column| !taken.contains(column)) {
        found.retain(|column| !taken.contains(column));
    }
    // Beside real numbers, `12:30` is more likely a time of day. Beside the numbers of tracks it is not.
    let has_durations = |column: usize| table.columns[column].cells.iter().any(is_duration);
    let has_numbers = |column: usize| is_mostly(&table.columns[column], is_numeric);
    if found.iter().all(|&column| has_durations(column) || is_identifier(&table.columns[column]))
        && found.iter().any(|&column| has_durations(column))
    {
        found.retain(|&column| has_durations(column));
    } else if found.iter().any(|&column| has_numbers(column)) {
        found.retain(|&column| has_numbers(column));
    }
    // Chromosomes are called 1 to 22, X and Y.
    if found.len() == 2 && found[0] == 0 && table.columns[0].cells.iter().any(starts_with_letter) {
        found.remove(0);
    }
    found
}

/// The columns that could hold the names, in their order. One that a rule has `taken` must name every
/// row, and comes last.
pub fn texts(table: &Table, values: usize, taken: &[usize]) -> Vec<usize> {
    if table.schema == Schema::Pairs && values == 1 {
        return vec![0];
    }
    let is_text = |&column: &usize| {
        let cells = &table.columns[column].cells;
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        let least = if taken.contains(&column) { cells.len() } else { cells.len().div_ceil(2) };
        let has_words = column == 0 && cells.iter().any(starts_with_letter);
        filled >= least
            && (has_words || !is_mostly(&table.columns[column], is_numeric))
            && cells
                .iter()
                .any(|cell| !is_absent(cell) && ![NESTED, "true", "false"].contains(&cell))
    };
    let others = (0..table.columns.len()).filter(|&column| column != values);
    let mut texts = Vec::from_iter(others.filter(is_text));
    texts.sort_by_key(|column| taken.contains(column));
    texts
}

/// The first of the `texts`, unless it repeats or has dates, and a later one tells the rows apart.
pub fn names(table: &Table, texts: &[usize], notes: &mut Notes) -> Option<usize> {
    let &first = texts.first()?;
    if texts.len() == 1 || folded(&table.columns[first].heading) == "name" {
        return Some(first);
    }
    let is_distinct = |&column: &usize| {
        let mut seen = HashSet::from([""]);
        table.columns[column].cells.iter().all(|cell| seen.insert(cell))
    };
    let distinct = || texts.iter().copied().filter(is_distinct);
    let has_dates = |&column: &usize| is_mostly(&table.columns[column], is_date_or_time);
    let chosen =
        distinct().find(|column| !has_dates(column)).or(distinct().next()).unwrap_or(first);
    if chosen != first {
        notes
            .push(format!("took the names from {}; --name chooses another", table.mention(chosen)));
    }
    Some(chosen)
}

/// Half is enough, so that a typo is an error in this column instead of a reason to take another.
fn is_mostly(column: &Column, test: fn(&str) -> bool) -> bool {
    let count = column.cells.iter().filter(|cell| test(cell)).count();
    count > 0 && 2 * count >= column.cells.iter().filter(|cell| !is_absent(cell)).count()
}

fn counts_rows(Column { cells, .. }: &Column) -> bool {
    let counts_from =
        |first: usize| (first..).zip(cells).all(|(row, cell)| cell.parse() == Ok(row));
    cells.len() > 1 && (counts_from(0) || counts_from(1))
}

/// Whether its numbers identify the rows. Under another heading, they count the rows only by chance.
fn is_identifier(column: &Column) -> bool {
    match folded(&column.heading).as_str() {
        "#" | "date" | "year" | "id" | "index" | "no" | "no." | "nr" | "pos" | "track" => true,
        "" | "number" => counts_rows(column),
        _ => false,
    }
}

/// As `2024-03-01`, `1.3.24`, `2024-03-01T12:30:00Z`, `1 Mar 2024` and `12:30` are.
fn is_date_or_time(cell: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let date = cell.split([' ', 'T']).next().unwrap_or_default();
    let has_three_numbers = ['-', '/', '.']
        .iter()
        .any(|&mark| date.split(mark).count() == 3 && date.split(mark).all(is_digits));
    let (numbers, words): (Vec<_>, Vec<_>) = cell
        .split([' ', ',', '-'])
        .filter(|word| !word.is_empty())
        .partition(|word| is_digits(word));
    let is_month = |word: &str| MONTHS.iter().any(|month| word.to_lowercase().starts_with(month));
    has_three_numbers
        || is_duration(cell)
        || numbers.len() == 2 && matches!(words[..], [word] if is_month(word))
}

fn is_absent(cell: &str) -> bool {
    cell.is_empty() || is_missing(cell)
}

fn starts_with_letter(cell: &str) -> bool {
    cell.starts_with(char::is_alphabetic) && !is_missing(cell)
}

/// `2 kg` and `500 g` are not the values 2 and 500.
fn refuse_units(table: &Table) -> Result<(), String> {
    for pair in table.columns.windows(2) {
        if let Some(&line) = table.lines.first().filter(|_| pair[1].cells.iter().all(is_unit)) {
            let cell = quoted(&format!("{} {}", &pair[0].cells[0], &pair[1].cells[0]));
            return Err(format!(
                "line {line}: {cell} has a unit; if all have the same, give --column"
            ));
        }
    }
    Ok(())
}
