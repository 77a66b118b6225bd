//! Reads the bytes of each format into a table. The content decides which format it is.
//!
//! Every reader keeps one rule: what it skips or assumes goes into the notes, and what it cannot
//! tell is an error that names the line.
//!
//! `text` decodes the bytes. `json` and `junit` read their formats, `column` reads one number a line, and
//! `delimited` all other lines. For those, each `layout` cuts a sample into `row`s, `heading` finds where the
//! sample's data starts, and `detect` chooses the layout that fits. A *heading* names a column, and a *title*
//! is any other line above the data.

mod column;
mod delimited;
mod detect;
mod heading;
mod json;
mod junit;
mod junit_xml;
mod layout;
mod records;
mod row;
mod text;

use encoding_rs::{Encoding, UTF_8};
pub use heading::Hints;
use junit::Timings;
use text::Text;

use crate::notes::Notes;
use crate::table::{Format, Schema, Table};

pub struct Options<'a> {
    pub encoding: Option<&'static Encoding>,
    pub hints: Hints<'a>,
    /// The attribute by which JUnit's test cases are added up.
    pub attribute: Option<&'a str>,
}

pub struct Input {
    /// It may have no rows.
    pub table: Table,
    /// From JUnit, a row for each test case. Its name is its class, a tab, and its own name.
    pub cases: Option<Table>,
}

impl From<Table> for Input {
    fn from(table: Table) -> Self {
        Self { table, cases: None }
    }
}

/// `name` is what a message calls the file.
pub fn read(
    bytes: Vec<u8>,
    name: &str,
    options: &Options<'_>,
    notes: &mut Notes,
) -> Result<Input, String> {
    let hints = options.hints;
    let known = options.encoding.or_else(|| junit_xml::declared_encoding(&bytes));
    let guess = text::guess_encoding(&bytes).filter(|_| known.is_none());
    // Digits are the same in every code page, so a column of numbers needs no guess.
    if guess.is_some() && hints.columns.is_empty() {
        let Text { text, .. } = text::decode(&bytes, UTF_8, name)?;
        if let Ok(table) = column::read(&text, hints.has_header, notes) {
            return Ok(table.into());
        }
    }
    let Text { text, invalid_in } = text::decode(&bytes, known.or(guess).unwrap_or(UTF_8), name)?;
    drop(bytes);
    if let Some(guess) = guess.map(Encoding::name) {
        notes.push(format!(
            "{name} is not valid UTF-8; read as {guess}, its names may be wrong; give --encoding"
        ));
    } else if let Some(encoding) = invalid_in {
        notes.push(invalid_bytes(&text, encoding, name) + "; they are read as `\u{FFFD}`");
    }

    if text.trim().is_empty() {
        Ok(Table::new(Format::Text, Schema::Values, [""]).into())
    } else if json::is_json(&text) && hints.separator.is_none() {
        json::read(&text, hints.columns, notes).map(Input::from)
    } else if junit_xml::is_xml(&text) && hints.separator.is_none() {
        let Timings { by_group, by_case } = junit::read(&text, options.attribute, notes)?;
        Ok(Input { table: by_group, cases: options.attribute.is_none().then_some(by_case) })
    } else {
        // Within a JSON string or an XML attribute, these are ordinary characters.
        let text = text::end_lines(text, &["\u{85}", "\u{2028}", "\u{2029}"], name)?;
        read_lines(&text, hints, notes).map(Input::from)
    }
}

/// The text of a file in which no character may be guessed.
pub fn read_unicode(bytes: &[u8], name: &str) -> Result<String, String> {
    // Names that `find -print0` wrote could pass for UTF-16.
    if bytes.contains(&0) && !text::has_byte_order_mark(bytes) {
        return Err(format!("{name} has zero bytes; write it as lines of UTF-8"));
    }
    match text::decode(bytes, UTF_8, name)? {
        Text { text, invalid_in: None } => Ok(text),
        Text { text, invalid_in: Some(encoding) } => Err(invalid_bytes(&text, encoding, name)),
    }
}

fn invalid_bytes(text: &str, encoding: &'static Encoding, name: &str) -> String {
    let line = 1 + text.lines().take_while(|line| !line.contains('\u{FFFD}')).count();
    format!("{name} has bytes that are not valid {}, from line {line}", encoding.name())
}

/// One number a line is the first guess, unless an option speaks of a table.
fn read_lines(text: &str, mut hints: Hints<'_>, notes: &mut Notes) -> Result<Table, String> {
    if hints.separator.is_none() && detect::has_numbered_names(text) {
        let what = "the numbers before the last colons count as part of the names";
        notes.push(format!("{what}, and not as minutes"));
        hints.separator = Some(':');
    }
    let expects_table = hints.separator.is_some() || !hints.columns.is_empty();
    if expects_table && let Some(table) = delimited::read(text, hints, notes)? {
        return Ok(table);
    }
    column::read(text, hints.has_header, notes)
        .or_else(|fault| delimited::read(text, hints, notes)?.ok_or(fault))
}
