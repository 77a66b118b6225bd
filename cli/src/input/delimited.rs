//! Reads lines with several cells: CSV and its kin, `name:number`, and the output of `du` and `wc`.

use super::detect::choose_layout;
use super::heading::{Hints, Sample, is_word};
use super::layout::Layout;
use super::row::Row;
use crate::cell::{is_digits, unquoted};
use crate::duration::{ends_in_duration, split_off_duration};
use crate::notes::{Notes, note_skipped};
use crate::number::{is_numeric, is_value};
use crate::table::{Format, Schema, Table};

/// `None` if the text is no table.
pub fn read(text: &str, hints: Hints<'_>, notes: &mut Notes) -> Result<Option<Table>, String> {
    let Some(sample) = choose_layout(text, hints)? else { return Ok(None) };
    let heading = sample.heading(hints);
    let titles = match hints.has_header {
        Some(false) => 0,
        _ => heading.unwrap_or_else(|| sample.count_titles()),
    };
    note_skipped(sample.rows[..titles].iter().map(|row| (row.line, row.text)), "a title", notes);

    let schema = if sample.layout.separator() == ':' { Schema::Pairs } else { Schema::Columns };
    let mut table = match heading.map(|index| &sample.rows[index]) {
        Some(row) => {
            note_skipped([(row.line, row.text)].into_iter(), "a heading", notes);
            Table::new(Format::Text, schema, &row.cells)
        }
        None => Table::new(Format::Text, schema, sample.model().cells.iter().map(|_| "")),
    };
    table.separator = Some(sample.layout.separator());
    let above = titles + usize::from(heading.is_some());
    let rows = sample.layout.rows(text).skip(above);
    let has_paths = heading.is_none() && is_from_du(&sample);
    let rows = rows.map(|row| if has_paths { with_quotes(row) } else { row });
    fill(&mut table, rows, &sample, notes)?;
    if sample.layout == Layout::Colon && hints.separator.is_none() {
        doubt_colons(sample.layout.rows(text).skip(above), notes)?;
    }

    if heading.is_none() {
        note_doubts(&sample, titles, hints, notes);
    }
    Ok(Some(table))
}

/// Whether each row is a size, a tab and a path. A program that quotes its text would quote all of it.
fn is_from_du(sample: &Sample<'_>) -> bool {
    let is_sized = |row: &Row<'_>| row.cells.len() == 2 && is_digits(&row.cells[0]);
    sample.layout == Layout::Separated('\t')
        && sample.rows.iter().all(is_sized)
        && sample.rows.iter().any(|row| row.text.ends_with(&row.cells[1]))
}

/// Gives a path back the quotes around it, unless a spreadsheet would have needed them.
fn with_quotes(mut row: Row<'_>) -> Row<'_> {
    if let (Some((_, path)), [_, cell]) = (row.text.split_once('\t'), &mut row.cells[..])
        && unquoted(path) == cell
        && !is_value(cell)
        && !cell.contains([',', '\t', '\n'])
    {
        *cell = path.trim().into();
    }
    row
}

fn fill<'a>(
    table: &mut Table,
    rows: impl Iterator<Item = Row<'a>>,
    sample: &Sample<'_>,
    notes: &mut Notes,
) -> Result<(), String> {
    let layout = sample.layout;
    let width = table.columns.len();
    let mut messages = Vec::new();
    let mut first_short = None;
    let mut first_empty = None;
    let mut next_line = None;
    for row in rows {
        first_empty = first_empty.or(next_line.filter(|&next| next != row.line));
        next_line = Some(row.line + row.text.split('\n').count());
        if layout.is_log_message(&row) {
            messages.push((row.line, row.text));
            continue;
        }
        let complain = |why: &str| Err(row.complain(why));
        // Between tabs, as `du` writes, a quote may be an ordinary character.
        if row.has_open_quote && layout.separator() != '\t' || swallows_rows(&row, sample) {
            return complain("has a quote that is not closed on its line");
        }
        // Between spaces a blank cell leaves no trace, and those after it would shift.
        let is_short = row.cells.len() < width;
        if row.width() > width || is_short && layout.separator() == ' ' {
            return complain(&format!(
                "does not have the table's {width} cells, but {}",
                row.width()
            ));
        }
        first_short = first_short.or(is_short.then_some(row.line));
        table.push(row.line, &row.cells)?;
    }
    note_skipped(messages.into_iter(), "not a name and a number", notes);
    // Blank lines mean nothing in a log.
    let first_empty = first_empty.filter(|_| layout.separator() != ':');
    notes.extend(
        first_empty.map(|line| format!("skipped empty rows in the table, from line {line}")),
    );
    notes.extend(first_short.map(|line| {
        format!("line {line} has fewer cells than the table; the last count as blank")
    }));
    Ok(())
}

/// A quoted cell may span lines. But if the first and another of those read as rows by themselves,
/// the quotes are stray ones.
fn swallows_rows(row: &Row<'_>, sample: &Sample<'_>) -> bool {
    let separator = sample.layout.separator();
    let is_row = |line: &str| {
        let cells = line.split(separator).filter(|cell| separator != ' ' || !cell.is_empty());
        let cells = Vec::from_iter(cells.map(|cell| cell.trim().trim_matches('"')));
        let model = sample.model();
        (model.width()..=model.cells.len()).contains(&cells.len())
            && cells
                .iter()
                .zip(&model.cells)
                .all(|(cell, above)| is_value(cell) || !is_value(above))
    };
    row.text.split_once('\n').is_some_and(|(first, rest)| is_row(first) && rest.lines().any(is_row))
}

/// Among pairs, `lunch 12:30` is as likely a duration as the value 30. `Cell 101:30` is less so.
fn doubt_colons<'a>(rows: impl Iterator<Item = Row<'a>>, notes: &mut Notes) -> Result<(), String> {
    let mut first_doubt = None;
    for row in rows {
        let Some((_, duration)) = split_off_duration(row.text) else { continue };
        if duration.find(':') <= Some("12".len()) {
            return Err(row.complain(
                "may end in a duration, unlike other rows; if it does not, give --separator colon",
            ));
        }
        first_doubt.get_or_insert_with(|| {
            row.complain(
                "may end in a duration, but is split at its last colon, as the other rows are",
            )
        });
    }
    notes.extend(first_doubt);
    Ok(())
}

/// The other ways in which a table without headings could be meant.
fn note_doubts(sample: &Sample<'_>, titles: usize, hints: Hints<'_>, notes: &mut Notes) {
    let first = &sample.rows[titles];
    let filled = first.cells.iter().skip_while(|cell| cell.is_empty());
    // pandas numbers the columns that have no names.
    let is_counting = (0..).zip(filled).all(|(index, cell): (usize, _)| *cell == index.to_string());
    let has_words = sample.rows.get(titles + 1).is_some_and(|second| {
        first
            .cells
            .iter()
            .zip(&second.cells)
            .any(|(cell, below)| is_word(cell) && is_numeric(below))
    });
    // As in `name,2024` and in `Timings of week 12`.
    let is_common_heading =
        ["name", "id", "label", "item"].contains(&first.cells[0].to_lowercase().as_str());
    let is_sentence = sample.layout == Layout::NameFirst
        && sample.rows[titles + 1..].iter().all(|row| row.words() < first.words());
    if hints.has_header.is_none() && (is_counting || has_words || is_common_heading || is_sentence)
    {
        let why = "counts as data; if it is a heading, --header skips it";
        notes.push(first.complain(why));
    }

    let starts_with_number =
        |row: &&Row<'_>| row.text.split_whitespace().nth(1).is_some_and(is_numeric);
    if sample.layout == Layout::NameLast
        && let Some(row) = sample.body().iter().find(starts_with_number)
    {
        let why = "is read as one value, and a name that starts with a number";
        notes.push(row.complain(why));
    }

    if sample.layout == Layout::NameLast && sample.usually(|row| ends_in_duration(row.text)) {
        let why = "is read as a value and a name; if its end is the value, give --column";
        notes.push(sample.model().complain(why));
    }

    let is_decimal = |row: &Row<'_>| {
        row.text.split_once(',').is_some_and(|(_, fraction)| is_digits(fraction))
            && is_numeric(row.text)
    };
    if hints.separator.is_none() && sample.body().iter().all(is_decimal) {
        let why = "is read as two columns; if it has a decimal comma, write a point";
        notes.push(first.complain(why));
    }
}
