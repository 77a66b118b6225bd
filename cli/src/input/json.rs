//! Reads JSON: an object of names and numbers, or a list of numbers, of objects or of lists. The rows
//! may also be one member of an object.
//!
//! Values stay as their source text, which keeps long integers exact and shows which line each is on.
//! serde_json passes over nested values without recursion, so their depth does no harm.

use std::collections::{HashMap, HashSet};
use std::{fmt, mem};

use serde_core::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::text::LineCounter;
use crate::cell::{NESTED, is_digits, is_missing, is_padding, is_same};
use crate::notes::Notes;
use crate::number::{is_number, is_value};
use crate::show::{abridged, is_control, quoted};
use crate::table::{Format, MOST_ROWS, Schema, Table, too_many_rows};

/// `[mAh]`, `[id].tsx` and `[2024] Report` also start with a bracket.
pub fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    if let Some(inside) = text.strip_prefix('{') {
        return inside.trim_start().starts_with(['"', '\'', '}', '/']);
    }
    let Some(inside) = text.strip_prefix('[') else { return false };
    let is_tag = inside.split_once(']').is_some_and(|(tag, after)| {
        let after = after.trim_start_matches([' ', '\t']);
        !tag.contains([',', '[', '{', '"', '\n']) && after.starts_with(|c| !"\n[]".contains(c))
    });
    let innermost = inside.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    let first = innermost.split([',', ']']).next().unwrap_or_default().trim();
    !is_tag
        && (innermost.starts_with(['{', '"'])
            || is_number(first)
            || ["", "null", "true", "false"].contains(&first))
}

/// `columns` are those that options name. They show which level holds the rows.
pub fn read(text: &str, columns: &[&str], notes: &mut Notes) -> Result<Table, String> {
    if count_longest(text) > MOST_ROWS {
        return Err(too_many_rows());
    }
    let documents = serde_json::Deserializer::from_str(text).into_iter().take(MOST_ROWS + 1);
    let documents: Vec<&RawValue> = documents
        .collect::<Result<_, _>>()
        .map_err(|error| format!("the JSON is not valid: {error}"))?;
    if documents.len() > MOST_ROWS {
        return Err(too_many_rows());
    }
    let mut reader = Reader { text, lines: LineCounter::new(text) };
    match documents[..] {
        [object] if is_object(object) => reader.top_object(object, columns, notes),
        [list] => reader.table(&reader.entries(list)?),
        // JSON Lines has a row on each line.
        [first, ..] if is_object(first) => reader.table(&Entries::list(documents)),
        _ => Err("the input has several JSON lists; join them into one".into()),
    }
}

/// The most entries that a list or an object has, by its commas. That is far quicker than parsing them.
fn count_longest(text: &str) -> usize {
    let mut longest = 0;
    let mut count: u32 = 0;
    let mut outer_counts = Vec::new();
    let mut is_in_string = false;
    let mut is_escaped = false;
    for &byte in text.as_bytes() {
        match byte {
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_in_string = !is_in_string,
            _ if is_in_string => {}
            b',' => count += 1,
            b'[' | b'{' => outer_counts.push(mem::replace(&mut count, 1)),
            b']' | b'}' => {
                longest = longest.max(count);
                count = outer_counts.pop().unwrap_or(0);
            }
            _ => {}
        }
    }
    longest as usize
}

struct Reader<'a> {
    text: &'a str,
    lines: LineCounter<'a>,
}

impl<'a> Reader<'a> {
    /// An object may be the rows, or hold them in a member, or be the only row of JSON Lines.
    fn top_object(
        &mut self,
        object: &'a RawValue,
        columns: &[&str],
        notes: &mut Notes,
    ) -> Result<Table, String> {
        const MOST_LISTED: usize = 10;
        let entries = self.entries(object)?;
        let mut holders = Vec::new();
        for (key, &value) in entries.keys.iter().zip(&entries.values) {
            if is_nested(value) {
                let rows = self.entries(value)?;
                if self.are_rows(&rows)? {
                    holders.push((key, self.first_row_has(&rows, columns)?, rows));
                }
            }
        }

        if holders.iter().any(|&(_, has_columns, _)| has_columns) {
            holders.retain(|&(_, has_columns, _)| has_columns);
        } else if entries.has_column(columns) {
            notes.push("read the JSON object as one row, because an option names its key".into());
            return self.table(&Entries::list(vec![object]));
        } else if self.first_row_has(&entries, columns)? {
            return self.table(&entries);
        }
        match &holders[..] {
            [(key, _, rows)] => {
                notes.push(format!("took the rows from the member {}", quoted(key)));
                self.table(rows)
            }
            [] if entries.values.iter().any(|value| is_nested(value)) => {
                Err("no member of the JSON object holds rows with numbers".into())
            }
            [] => {
                if entries.keys.iter().any(|key| key == "id") {
                    let why =
                        "the key `id` counts as a name; if the object is one row, give --column";
                    notes.push(why.into());
                }
                self.table(&entries)
            }
            _ => Err(format!(
                "several members of the JSON object hold rows: {}; keep one, or name a key of the \
                 rows with --column",
                abridged(holders.iter().map(|(key, ..)| quoted(key)), MOST_LISTED)
            )),
        }
    }

    /// Whether most of the entries are numbers, or have one. Those that mark a missing value do not count.
    fn are_rows(&self, entries: &Entries<'a>) -> Result<bool, String> {
        let is_number = |value: &&RawValue| is_value(bare(value));
        let mut rows = 0;
        for value in &entries.values {
            let is_row = is_number(value)
                || is_nested(value) && self.entries(value)?.values.iter().any(is_number);
            rows += usize::from(is_row);
        }
        Ok(2 * rows
            > entries
                .values
                .iter()
                .filter(|value| is_nested(value) || !is_missing(bare(value)))
                .count())
    }

    fn first_row_has(&self, rows: &Entries<'a>, columns: &[&str]) -> Result<bool, String> {
        match rows.values.first() {
            Some(first) if is_object(first) => Ok(self.entries(first)?.has_column(columns)),
            _ => Ok(false),
        }
    }

    /// Each entry is a row. The keys of an object are its first column.
    fn table(&mut self, rows: &Entries<'a>) -> Result<Table, String> {
        let is_flat = !rows.values.first().is_some_and(|first| is_nested(first));
        let (schema, headings): (_, &[&str]) = match (is_flat, rows.keys.is_empty()) {
            (true, true) => (Schema::Values, &[""]),
            (true, false) => (Schema::Pairs, &["name", "value"]),
            (false, true) => (Schema::Columns, &[]),
            (false, false) => (Schema::Columns, &[""]),
        };
        let mut table = Table::new(Format::Json, schema, headings.iter().copied());
        let mut column_of = HashMap::new();
        // Padding may be all that tells two tests apart.
        let needs_padding = rows.find_repeat(trimmed).is_some();
        let name = |key: &String| if needs_padding { key.clone() } else { trimmed(key).into() };
        for (index, &row) in rows.values.iter().enumerate() {
            let line = self.lines.line_at(self.offset(row));
            let mut cells = Vec::from_iter(rows.keys.get(index).map(name));
            if is_flat {
                cells.push(self.cell(row)?);
            } else {
                let entries = self.entries(row)?;
                self.refuse_repeat(&entries, trimmed)?;
                cells.resize(table.columns.len(), String::new());
                for (place, value) in entries.values.iter().enumerate() {
                    let heading = entries.keys.get(place).map(|key| trimmed(key).to_owned());
                    let key = heading.clone().unwrap_or_else(|| (place + 1).to_string());
                    let column = *column_of.entry(key).or_insert(cells.len());
                    if column == cells.len() {
                        table.widen(line, &heading.unwrap_or_default())?;
                        cells.push(String::new());
                    }
                    cells[column] = self.cell(value)?;
                }
            }
            table.push(line, &cells)?;
        }
        Ok(table)
    }

    fn entries(&self, value: &'a RawValue) -> Result<Entries<'a>, String> {
        if !is_nested(value) {
            return Err(self.complain(value, "is not a list or an object, as the first row is"));
        }
        let entries: Entries<'a> = self.parse(value)?;
        self.refuse_repeat(&entries, |key| key)?;
        Ok(entries)
    }

    fn refuse_repeat(&self, entries: &Entries<'a>, spell: fn(&str) -> &str) -> Result<(), String> {
        let Some(twice) = entries.find_repeat(spell) else { return Ok(()) };
        let line = self.line(entries.values[twice]);
        Err(format!("line {line}: the key {} is there twice", quoted(&entries.keys[twice])))
    }

    fn cell(&self, value: &'a RawValue) -> Result<String, String> {
        match value.get() {
            _ if is_nested(value) => Ok(NESTED.into()),
            "null" => Ok(String::new()),
            source if source.starts_with('"') => Ok(trimmed(&self.parse::<String>(value)?).into()),
            source => Ok(source.into()),
        }
    }

    /// The syntax has been checked, but for the escapes.
    fn parse<T: Deserialize<'a>>(&self, value: &'a RawValue) -> Result<T, String> {
        serde_json::from_str(value.get()).map_err(|_| self.complain(value, "has a broken escape"))
    }

    fn complain(&self, value: &RawValue, why: &str) -> String {
        format!("line {}: {} {why}", self.line(value), quoted(value.get()))
    }

    /// Counts from the start of the text, so it is for errors only.
    fn line(&self, value: &RawValue) -> usize {
        LineCounter::new(self.text).line_at(self.offset(value))
    }

    fn offset(&self, value: &RawValue) -> usize {
        value.get().as_ptr().addr() - self.text.as_ptr().addr()
    }
}

/// A line end within a string is no padding: the writer had to ask for it.
fn is_blank(c: char) -> bool {
    is_padding(c) && !is_control(c)
}

fn trimmed(text: &str) -> &str {
    text.trim_matches(is_blank)
}

/// A value's source, without its quotes and its padding.
fn bare(value: &RawValue) -> &str {
    value.get().trim_matches('"').trim()
}

fn is_object(value: &RawValue) -> bool {
    value.get().starts_with('{')
}

fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['{', '['])
}

/// What a list or an object holds, in its order. A map would sort it, and drop a repeated key in silence.
#[derive(Default)]
struct Entries<'a> {
    /// A list has none.
    keys: Vec<String>,
    values: Vec<&'a RawValue>,
}

impl<'a> Entries<'a> {
    fn list(values: Vec<&'a RawValue>) -> Self {
        Self { keys: Vec::new(), values }
    }

    /// Whether one of the columns is named by a key of this object.
    fn has_column(&self, columns: &[&str]) -> bool {
        let mut headings = columns.iter().filter(|column| !is_digits(column));
        headings.any(|heading| self.keys.iter().any(|key| is_same(key, heading)))
    }

    /// The first key that `spell` makes the same as an earlier one.
    fn find_repeat(&self, spell: fn(&str) -> &str) -> Option<usize> {
        let mut seen = HashSet::new();
        self.keys.iter().position(|key| !seen.insert(spell(key)))
    }
}

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(value) = list.next_element()? {
            self.values.push(value);
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry()? {
            self.keys.push(key);
            self.values.push(value);
        }
        Ok(self)
    }
}

#[test]
fn only_commas_between_entries_count() {
    for (text, longest) in [
        ("[1, 2, 3]", 3),
        (r#"{"v": 1, "rows": [[1, 2], [3, 4], [5, 6]]}"#, 3),
        (r#"["a,\",[,", "\\", "b,,,"]"#, 3),
    ] {
        assert_eq!(count_longest(text), longest, "{text}");
    }
}
