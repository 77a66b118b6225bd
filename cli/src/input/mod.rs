//! Reads each format into a table. The content decides which format it is.
//!
//! Every reader keeps one rule: what it skips or assumes goes into the notes, and what it cannot
//! tell is an error that names the line.

mod column;
mod delimited;
mod heading;
mod json;
mod junit;
mod layout;
mod text;

use std::io::Read;

use encoding_rs::UTF_8;
pub use json::NESTED;

use crate::Notes;
use crate::number::SEPARATORS;
use crate::request::{Request, Source};
use crate::show::quoted;
use crate::table::{Shape, Table};

const NO_NUMBERS: &str = "the input has no numbers";

pub fn read(request: &Request, stdin: &mut dyn Read, notes: &mut Notes) -> Result<Table, String> {
    let (bytes, name) = match &request.source {
        Source::Arguments(words) => {
            let mut table = Table::new(Shape::Values, [""]);
            table.columns[0].cells.extend(words);
            return Ok(table);
        }
        Source::File(path) => {
            let name = path.display().to_string();
            (text::read_file(path, &name)?, name)
        }
        Source::Stdin => (text::read(stdin, "standard input")?, "standard input".into()),
    };

    let known = request.encoding.or_else(|| junit::declared_encoding(&bytes));
    let guess = text::guess_encoding(&bytes).filter(|_| known.is_none());
    // Digits are the same in every code page, so a column of numbers needs no guess.
    if guess.is_some() && !request.names_a_column() {
        let text = text::decode(&bytes, UTF_8, &name)?;
        if let Ok(table) = column::read(&text, request.has_header, notes) {
            return Ok(table);
        }
    }
    let text = text::decode(&bytes, known.or(guess).unwrap_or(UTF_8), &name)?;
    drop(bytes);
    if let Some(guess) = guess.map(|guess| guess.name()) {
        notes.push(format!(
            "{name} is not valid UTF-8; read as {guess}, its names may be wrong; give --encoding"
        ));
    }

    let table = if json::is_json(&text) && request.separator.is_none() {
        json::read(&text)?
    } else if junit::is_xml(&text) && request.separator.is_none() {
        junit::read(&text, request.name.as_deref(), notes)?
    } else {
        // Within a JSON string or an XML attribute, these are ordinary characters.
        let text = text::end_lines(text, &["\u{85}", "\u{2028}", "\u{2029}"], &name)?;
        read_lines(&text, request, notes)?
    };
    if table.rows() == 0 { Err(NO_NUMBERS.into()) } else { Ok(table) }
}

/// One number a line is the first guess, unless an option speaks of a table.
fn read_lines(text: &str, request: &Request, notes: &mut Notes) -> Result<Table, String> {
    let expects_table = request.separator.is_some() || request.names_a_column();
    if expects_table && let Some(table) = delimited::read(text, request, notes)? {
        return Ok(table);
    }
    column::read(text, request.has_header, notes)
        .or_else(|fault| delimited::read(text, request, notes)?.ok_or(fault))
}

/// A byte-order mark and a zero-width space are as invisible as a space.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}')
}

/// A line without the padding, the quotes and the empty cells after it that an export adds.
pub fn bare_cell(line: &str) -> &str {
    let mut cell = line;
    loop {
        cell = cell.trim_end_matches(|c| is_padding(c) || SEPARATORS.contains(&c));
        match cell.strip_suffix("\"\"") {
            Some(rest) if rest.ends_with(SEPARATORS) => cell = rest,
            _ => return unquoted(cell),
        }
    }
}

/// A cell without its padding and its quotes.
fn unquoted(cell: &str) -> &str {
    let cell = cell.trim_matches(is_padding);
    match cell.as_bytes() {
        [open @ (b'"' | b'\''), inner @ .., close] if open == close && !inner.contains(open) => {
            cell[1..cell.len() - 1].trim_matches(is_padding)
        }
        _ => cell,
    }
}

/// Shows the first few of the skipped lines, each with its number, and counts the others.
fn note_skipped<'a>(
    mut lines: impl Iterator<Item = (usize, &'a str)>,
    what: &str,
    notes: &mut Notes,
) {
    const MOST_SHOWN: usize = 5;
    for (line, text) in lines.by_ref().take(MOST_SHOWN) {
        notes.push(format!("skipped line {line}, {what}: {}", quoted(text)));
    }
    if let Some((line, _)) = lines.next() {
        notes.push(format!("skipped more such lines: {}, from line {line}", lines.count() + 1));
    }
}
