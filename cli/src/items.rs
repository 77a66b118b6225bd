//! The things to be split: a value for each row of the table, and perhaps a name.

use std::collections::HashSet;

use csv::StringRecord;

use crate::number::Numbers;
use crate::request::{Output, Request};
use crate::show::{abridged, is_control, quoted};
use crate::table::Table;
use crate::{Notes, choose};

/// An *item* is a row that is not spare.
pub struct Items {
    /// One an item.
    pub values: Numbers,
    /// The row of each item, ascending.
    pub rows: Vec<usize>,
    /// The rows that `--spare` left out, ascending.
    pub spare: Vec<usize>,
    /// One a row.
    pub names: Option<StringRecord>,
    /// One a row, or none if the values came from the command line.
    lines: Vec<usize>,
}

impl Items {
    pub fn read(request: &Request, table: &Table, notes: &mut Notes) -> Result<Self, String> {
        let taken: Vec<_> =
            request.other_columns().map(|wanted| table.find(wanted)).collect::<Result<_, _>>()?;
        let column = match &request.column {
            Some(wanted) => table.find(wanted)?,
            None => choose::values(table, &taken, notes)?,
        };
        let values = table.numbers(column, notes)?;

        let names = match &request.name {
            Some(wanted) => Some(table.find(wanted)?),
            None => choose::names(table, column, &taken),
        };
        let mut count = values.len();
        if let Some(names) = names {
            check_names(request.output, table, names, notes)?;
            count = count_data_rows(table, names, &values, notes);
        }

        let room = request.upper.iter().fold(0, |room: usize, &size| room.saturating_add(size));
        let mut rows = Vec::from_iter(0..count);
        let mut spare = Vec::new();
        if request.has_spares && room < rows.len() {
            // The sorts are stable, so of equal values the last are left out.
            match &values {
                Numbers::Integers(all) => rows.sort_by(|&a, &b| all[b].cmp(&all[a])),
                Numbers::Floats(all) => rows.sort_by(|&a, &b| all[b].total_cmp(&all[a])),
            }
            spare = rows.split_off(room);
            rows.sort_unstable();
            spare.sort_unstable();
        }
        let items = Self {
            values: values.select(&rows),
            rows,
            spare,
            names: names.map(|names| table.columns[names].cells.clone()),
            lines: table.lines.clone(),
        };
        items.note_spares(&table.columns[column].cells, notes);
        Ok(items)
    }

    /// A row's name, or else its number from 1.
    pub fn name(&self, row: usize) -> String {
        self.names.as_ref().map_or_else(|| (row + 1).to_string(), |names| names[row].into())
    }

    pub fn line(&self, item: usize) -> Option<usize> {
        self.lines.get(*self.rows.get(item)?).copied()
    }

    fn note_spares(&self, values: &StringRecord, notes: &mut Notes) {
        /// `--labels` and `--json` show them all.
        const MOST_NAMED: usize = 100;
        let describe = |&row: &usize| match &self.names {
            Some(names) => format!("{} ({})", quoted(&names[row]), &values[row]),
            None => format!("row {} ({})", row + 1, &values[row]),
        };
        if !self.spare.is_empty() {
            notes.push(format!("spare: {}", abridged(self.spare.iter().map(describe), MOST_NAMED)));
        }
    }
}

fn check_names(
    output: Output,
    table: &Table,
    column: usize,
    notes: &mut Notes,
) -> Result<(), String> {
    let names = &table.columns[column].cells;
    if let Some(row) = names.iter().position(str::is_empty).filter(|_| output != Output::Labels) {
        return Err(table.complain(
            column,
            row,
            "is blank; fill in the name, or choose with --name",
        ));
    }
    // Another program will look these names up.
    if let Output::Part(_) = output {
        let mut seen = HashSet::new();
        if let Some(row) = names.iter().position(|name| !seen.insert(name)) {
            notes.push(table.complain(column, row, "is there twice, and may be in two parts"));
        }
        if let Some(row) = names.iter().position(|name| name.contains(is_control)) {
            notes.push(table.complain(column, row, "has a control code, which is printed as here"));
        }
    }
    Ok(())
}

/// Counts the rows of data. A spreadsheet, `wc` and `du -c` may end in a row with the total.
fn count_data_rows(table: &Table, column: usize, values: &Numbers, notes: &mut Notes) -> usize {
    /// Each row may have been rounded.
    const ROUNDING: f64 = 0.01;
    let names = &table.columns[column].cells;
    let last = names.len() - 1;
    let name = names[last].trim_end_matches(':').to_lowercase();
    let is_called_total = ["total", "totals", "grand total", "sum"].contains(&name.as_str());
    let others: f64 = (0..last).map(|row| values.approximate(row)).sum();
    let is_sum =
        |tolerance: f64| (values.approximate(last) - others).abs() < tolerance * others.abs();
    if is_called_total && is_sum(ROUNDING) {
        notes.push(table.complain(column, last, "is the total of the other rows, and is skipped"));
        return last;
    }

    // `du` lists a folder after its contents.
    let is_folder = |&row: &usize| {
        let inside = names[row - 1].strip_prefix(names[row].trim_end_matches('/'));
        !names[row].is_empty() && inside.is_some_and(|rest| rest.len() > 1 && rest.starts_with('/'))
    };
    // With only two others, an exact sum is too often chance.
    let may_be_total = is_called_total || last > 2 && is_sum(1e-9);
    if let Some(row) = (1..=last).find(is_folder).or(may_be_total.then_some(last)) {
        let why = "may be a total of other rows, which then count twice; if so, remove it";
        notes.push(table.complain(column, row, why));
    }
    names.len()
}
