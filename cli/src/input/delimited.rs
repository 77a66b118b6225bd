//! Reads lines with several cells: CSV and its kin, `name:number`, and the output of `du` and `wc`.

use super::heading::{Sample, is_word};
use super::layout::{Layout, Row};
use super::note_skipped;
use crate::Notes;
use crate::number::{is_digits, is_numeric, is_unit};
use crate::request::Request;
use crate::show::quoted;
use crate::table::{Shape, Table};

/// `None` if the text is no table.
pub fn read(text: &str, request: &Request, notes: &mut Notes) -> Result<Option<Table>, String> {
    let Some(sample) = choose_layout(text, request)? else { return Ok(None) };
    let heading = sample.heading(request);
    let titles = match request.has_header {
        Some(false) => 0,
        _ => heading.unwrap_or_else(|| sample.count_titles()),
    };
    note_skipped(sample.rows[..titles].iter().map(|row| (row.line, row.text)), "a title", notes);

    let shape = if sample.layout == Layout::Colon { Shape::Pairs } else { Shape::Columns };
    let mut table = match heading.map(|index| &sample.rows[index]) {
        Some(row) => {
            note_skipped([(row.line, row.text)].into_iter(), "a heading", notes);
            Table::new(shape, &row.cells)
        }
        None => Table::new(shape, sample.model().cells.iter().map(|_| "")),
    };
    table.separator = Some(sample.layout.separator());
    let rows = sample.layout.rows(text).skip(titles + usize::from(heading.is_some()));
    fill(&mut table, rows, sample.layout, notes)?;

    if heading.is_none() {
        note_doubts(&sample, titles, request, notes);
    }
    if sample.layout.separator() == ' ' && request.column.is_none() {
        refuse_units(&table)?;
    }
    Ok(Some(table))
}

/// The first layout that finds headings, or else the first that fits.
fn choose_layout<'a>(text: &'a str, request: &Request) -> Result<Option<Sample<'a>>, String> {
    let is_allowed =
        |layout: &Layout| request.separator.is_none_or(|given| given == layout.separator());
    let samples =
        Layout::ALL.into_iter().filter(is_allowed).filter_map(|layout| Sample::take(layout, text));
    let mut samples: Vec<_> = samples.filter(|sample| fits(sample, request)).collect();

    let has_headings = |sample: &Sample<'_>| sample.evident_heading(request).is_some();
    let Some(first) = samples.first() else { return Ok(None) };
    let chosen = match (first.layout.separator(), samples.iter().position(has_headings)) {
        // A tab is never part of a name, whatever a title above it looks like.
        ('\t', _) => 0,
        (_, Some(index)) => index,
        (',', None) => settle_commas(&samples)?,
        (_, None) => 0,
    };

    // With a line that is only a number, it is more likely a column of numbers with a typo.
    let sample = samples.swap_remove(chosen);
    let is_column = sample.rows.iter().any(Row::is_lone_number)
        && !has_headings(&sample)
        && !request.names_a_column();
    Ok((!is_column).then_some(sample))
}

/// `a 3,5` may be `a 3` and 5, as the first sample has it, or `a` and 3.5. A row without a comma
/// settles it. Returns the index of the sample that is right.
fn settle_commas(samples: &[Sample<'_>]) -> Result<usize, String> {
    let Some(rival) = samples.iter().position(explains_commas) else { return Ok(0) };
    let commas = &samples[0];
    if commas.rows[commas.count_titles()..].iter().any(|row| row.cells.len() == 1) {
        return Ok(rival);
    }
    let Row { line, text, .. } = commas.model();
    let why = "can be split in two ways; give --separator, or add headings";
    Err(format!("line {line}: {} {why}", quoted(text)))
}

fn fits(sample: &Sample<'_>, request: &Request) -> bool {
    let body = sample.body();
    let is_usual = |test: &dyn Fn(&Row<'_>) -> bool| {
        2 * body.iter().filter(|row| test(row)).count() >= body.len()
    };
    match sample.layout {
        // These tabs only line up cells that something else separates.
        Layout::Separated('\t')
            if body.iter().all(|row| row.cells[0].ends_with([',', ';', ':'])) =>
        {
            false
        }
        Layout::Separated(_) if sample.evident_heading(request).is_some() => true,
        Layout::Separated(_) | Layout::Spaces => is_usual(&|row| row.cells.len() >= 2),
        Layout::Colon => {
            is_numeric(&sample.model().cells[1]) && is_usual(&|row| row.cells.len() == 2)
        }
        Layout::NameFirst | Layout::NameLast => {
            let numbers = |row: &Row<'_>| {
                row.text.split_ascii_whitespace().filter(|word| is_numeric(word)).count()
            };
            // An option that names a column means the words, if they form columns.
            let wants_words = request.names_a_column()
                && body.iter().all(|row| row.words() == sample.model().words());
            let value = usize::from(sample.layout == Layout::NameFirst);
            let is_pair = |row: &Row<'_>| row.cells.len() == 2 && is_numeric(&row.cells[value]);
            !wants_words && is_pair(sample.model()) && is_usual(&|row| numbers(row) == 1)
        }
    }
}

/// Whether this layout reads every row, with the commas as part of names and numbers.
fn explains_commas(sample: &Sample<'_>) -> bool {
    let is_explained = |row: &Row<'_>| {
        [row.cells.first(), row.cells.last()].into_iter().flatten().any(|cell| is_numeric(cell))
            && !row.cells.iter().any(|cell| cell.ends_with(','))
    };
    let mut rows = sample.rows[sample.count_titles()..].iter();
    sample.layout.separator() != ','
        && rows.all(|row| is_explained(row) || is_log_message(row, sample.layout))
}

/// A test runner writes such lines among its timings.
fn is_log_message(row: &Row<'_>, layout: Layout) -> bool {
    layout == Layout::Colon && row.cells.len() == 1 && row.words() >= 3
}

fn fill<'a>(
    table: &mut Table,
    rows: impl Iterator<Item = Row<'a>>,
    layout: Layout,
    notes: &mut Notes,
) -> Result<(), String> {
    let width = table.columns.len();
    let (mut messages, mut first_short, mut first_empty, mut next_line) =
        (Vec::new(), None, None, None);
    for row in rows {
        first_empty = first_empty.or(next_line.filter(|&next| next != row.line));
        next_line = Some(row.line + row.text.split('\n').count());
        if is_log_message(&row, layout) {
            messages.push((row.line, row.text));
            continue;
        }
        let complain = |why: &str| Err(format!("line {}: {} {why}", row.line, quoted(row.text)));
        if swallows_rows(&row, layout) {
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
    let first_empty = first_empty.filter(|_| layout != Layout::Colon);
    notes.extend(
        first_empty.map(|line| format!("skipped empty rows in the table, from line {line}")),
    );
    notes.extend(first_short.map(|line| {
        format!("line {line} has fewer cells than the table; the last count as blank")
    }));
    Ok(())
}

/// A quoted cell may span lines. But if one of those reads as a row, the quote is a stray one.
fn swallows_rows(row: &Row<'_>, layout: Layout) -> bool {
    let is_row = |line: &str| {
        let mut cells = line.split(layout.separator());
        line.contains(layout.separator())
            && cells.any(|cell| is_numeric(cell.trim().trim_matches('"')))
    };
    row.text.contains('\n')
        && (row.text.matches('"').count() % 2 == 1
            || row.cells.iter().any(|cell| cell.lines().skip(1).any(is_row)))
}

/// The other ways in which a table without headings could be meant.
fn note_doubts(sample: &Sample<'_>, titles: usize, request: &Request, notes: &mut Notes) {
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
    let is_label =
        ["name", "id", "label", "item"].contains(&first.cells[0].to_lowercase().as_str());
    let is_sentence = sample.layout == Layout::NameFirst
        && sample.rows[titles + 1..].iter().all(|row| row.words() < first.words());
    if request.has_header.is_none() && (is_counting || has_words || is_label || is_sentence) {
        let why = "counts as data; if it is a heading, --header skips it";
        notes.push(format!("line {}: {} {why}", first.line, quoted(first.text)));
    }

    let is_decimal = |row: &Row<'_>| {
        row.text.split_once(',').is_some_and(|(_, fraction)| is_digits(fraction))
            && is_numeric(row.text)
    };
    if request.separator.is_none() && sample.body().iter().all(is_decimal) {
        let why = "is read as two columns; if it has a decimal comma, write a point";
        notes.push(format!("line {}: {} {why}", first.line, quoted(first.text)));
    }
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
