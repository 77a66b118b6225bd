//! Takes from a table the columns that the request needs.

use std::collections::HashSet;

use csv::StringRecord;

use crate::notes::Notes;
use crate::number::Numbers;
use crate::owners::Owners;
use crate::request::{Output, Request, RuleKind, RuleOption};
use crate::rows::{Cells, Place, Rows, RuleColumn};
use crate::show::{is_control, quoted};
use crate::table::{Format, Schema, Table};
use crate::{choose, summaries};

/// The table has at least one row. `owners` are those of the list, if there is one.
pub fn rows(
    table: &Table,
    file: &str,
    request: &Request,
    owners: Option<&Owners>,
    notes: &mut Notes,
) -> Result<Rows, String> {
    let taken: Vec<_> =
        request.other_columns().map(|wanted| table.find(wanted)).collect::<Result<_, _>>()?;
    let column = match &request.column {
        Some(wanted) => table.find(wanted)?,
        None => choose::values(table, &taken, notes)?,
    };
    let mut values = table.numbers(column, notes)?;

    let names = match (&request.name, owners) {
        (Some(wanted), _) => Some(table.find(wanted)?),
        (None, None) => choose::names(table, &choose::texts(table, column, &taken), notes),
        (None, Some(owners)) => Some(listed_column(table, column, &taken, owners)?),
    };
    match names {
        Some(names) if owners.is_none() => check_names(request.output, table, names, notes)?,
        Some(_) => {}
        None => notes.extend(doubt_row_numbers(request, table, column, &taken)),
    }
    let count = names
        .map_or(values.len(), |names| summaries::count_data_rows(table, names, &values, notes));
    values.truncate(count);

    let columns = request.rules.iter().map(|option| rule_column(table, option, count, notes));
    Ok(Rows {
        values,
        names: names.map(|names| first_cells(table, names, count)),
        columns: columns.collect::<Result<_, _>>()?,
        places: table
            .lines
            .iter()
            .take(count)
            .map(|&line| Place { file: 0, line: line as u32 })
            .collect(),
        files: vec![file.into()],
    })
}

/// For a list that has no input.
pub fn no_rows(request: &Request) -> Rows {
    let column = |option: &RuleOption| RuleColumn {
        mention: format!("column {}", quoted(&option.column)),
        cells: if has_amounts(option) {
            Cells::Amounts(Numbers::Integers(Vec::new()))
        } else {
            Cells::Texts(StringRecord::new())
        },
    };
    Rows {
        values: Numbers::Integers(Vec::new()),
        names: Some(StringRecord::new()),
        columns: request.rules.iter().map(column).collect(),
        places: Vec::new(),
        files: Vec::new(),
    }
}

/// Whether the input may be the timings of tests, which go out of date.
pub fn may_be_timings(table: &Table) -> bool {
    const ROWS_SAMPLED: usize = 100;
    let speaks_of_tests = |text: &str| {
        let text = text.to_lowercase();
        ["::", "test", "spec"].iter().any(|word| text.contains(word))
    };
    table.format != Format::Text
        || table.schema == Schema::Pairs
        || table.columns.iter().any(|column| {
            speaks_of_tests(&column.heading)
                || column.cells.iter().take(ROWS_SAMPLED).any(speaks_of_tests)
        })
}

/// The column that gives a value to the most listed names. Those may be numbers, as the ids of cells are.
fn listed_column(
    table: &Table,
    values: usize,
    taken: &[usize],
    owners: &Owners,
) -> Result<usize, String> {
    let mut candidates = choose::texts(table, values, taken);
    let others = Vec::from_iter(
        (0..table.columns.len()).filter(|column| *column != values && !candidates.contains(column)),
    );
    candidates.extend(others);
    let matches = |&column: &usize| owners.count_owners(&table.columns[column].cells, Owners::of);
    match candidates[..] {
        [only] => Some(only),
        // Of equals it takes the last.
        _ => candidates.into_iter().rev().max_by_key(matches),
    }
    .ok_or_else(|| "the values have no names, which --list needs".into())
}

fn first_cells(table: &Table, column: usize, count: usize) -> StringRecord {
    let mut cells = table.columns[column].cells.clone();
    cells.truncate(count);
    cells
}

fn has_amounts(option: &RuleOption) -> bool {
    matches!(option.kind, RuleKind::Even | RuleKind::Cap { .. })
}

fn rule_column(
    table: &Table,
    option: &RuleOption,
    count: usize,
    notes: &mut Notes,
) -> Result<RuleColumn, String> {
    let column = table.find(&option.column)?;
    let cells = if has_amounts(option) {
        let mut amounts = table.numbers(column, notes)?;
        amounts.truncate(count);
        if let Some(row) = (0..count).find(|&row| !amounts.is_amount(row)) {
            return Err(table.complain(column, row, "must be finite and at least 0"));
        }
        Cells::Amounts(amounts)
    } else {
        Cells::Texts(first_cells(table, column, count))
    };
    Ok(RuleColumn { mention: table.mention(column), cells })
}

fn check_names(
    output: Output,
    table: &Table,
    column: usize,
    notes: &mut Notes,
) -> Result<(), String> {
    if output == Output::Labels {
        return Ok(());
    }
    let names = &table.columns[column].cells;
    if let Some(row) = names.iter().position(str::is_empty) {
        return Err(table.complain(
            column,
            row,
            "is blank; fill in the name, or choose with --name",
        ));
    }
    let mut seen = HashSet::new();
    if let Some(row) = names.iter().position(|name| !seen.insert(name)) {
        let why = "is there twice, and may be in two parts; --name chooses the column of names";
        notes.push(table.complain(column, row, why));
    }
    // Another program will look these names up.
    if let (Output::Part(_), Some(row)) =
        (output, names.iter().position(|name| name.contains(is_control)))
    {
        notes.push(table.complain(column, row, "has a control code, which is printed as here"));
    }
    Ok(())
}

/// Beside a column of ids, the numbers of rows are easily taken for those.
fn doubt_row_numbers(
    request: &Request,
    table: &Table,
    values: usize,
    taken: &[usize],
) -> Option<String> {
    let shows_names =
        matches!(request.output, Output::Part(_) | Output::Json) || request.start.is_some();
    let is_filled =
        |&column: &usize| table.columns[column].cells.iter().all(|cell| !cell.is_empty());
    let mut others =
        (0..table.columns.len()).filter(|column| *column != values && !taken.contains(column));
    let other = table.mention(others.find(is_filled).filter(|_| shows_names)?);
    Some(format!("the names are row numbers, from 1; to take them from {other}, give it to --name"))
}
