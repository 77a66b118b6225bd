//! Reads JSON: an object of names and numbers, or a list of numbers, of objects or of lists.
//!
//! Values stay as their source text, which keeps long integers exact and shows which line each is on.

use std::collections::{HashMap, HashSet};
use std::fmt;

use serde_core::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::text::LineCounter;
use crate::number::is_number;
use crate::show::quoted;
use crate::table::{Shape, Table};

/// Stands for a list or an object within a row. serde_json passes over those without recursion, so
/// their depth does no harm.
pub const NESTED: &str = "[…]";

/// A heading such as `[mAh]` and a name such as `[id].tsx` also start with a bracket.
pub fn is_json(text: &str) -> bool {
    let text = text.trim_start();
    let inside = text.get(1..).unwrap_or_default().trim_start();
    let first = inside.split([',', ']']).next().unwrap_or_default().trim();
    text.starts_with('{') && inside.starts_with(['"', '\'', '}', '/'])
        || text.starts_with('[')
            && (inside.starts_with(['{', '[', '"', ']']) || is_number(first) || first == "null")
}

pub fn read(text: &str) -> Result<Table, String> {
    let documents = serde_json::Deserializer::from_str(text).into_iter();
    let documents: Vec<&RawValue> = documents
        .collect::<Result<_, _>>()
        .map_err(|error| format!("the JSON is not valid: {error}"))?;
    let mut reader = Reader { text, lines: LineCounter::new(text) };
    match documents[..] {
        [object] if is_object(object) => reader.pairs(object),
        [list] => {
            let rows: Vec<&RawValue> = reader.parse(list)?;
            reader.rows(&rows)
        }
        // JSON Lines has a row on each line.
        [first, ..] if is_object(first) => reader.rows(&documents),
        _ => Err("the input has several JSON lists; join them into one".into()),
    }
}

struct Reader<'a> {
    text: &'a str,
    lines: LineCounter<'a>,
}

impl<'a> Reader<'a> {
    fn pairs(&mut self, object: &'a RawValue) -> Result<Table, String> {
        let mut table = Table::new(Shape::Pairs, ["name", "value"]);
        for (name, value) in self.members(object)? {
            table.push(self.line(value), &[name, self.cell(value)?])?;
        }
        Ok(table)
    }

    fn rows(&mut self, rows: &[&'a RawValue]) -> Result<Table, String> {
        if !rows.first().is_some_and(|first| is_nested(first)) {
            let mut table = Table::new(Shape::Values, [""]);
            for value in rows {
                table.push(self.line(value), &[self.cell(value)?])?;
            }
            return Ok(table);
        }

        let mut table = Table::new(Shape::Columns, [""; 0]);
        let mut columns = HashMap::new();
        for &row in rows {
            let line = self.line(row);
            let members = if is_object(row) {
                self.members(row)?
            } else {
                let values: Vec<&RawValue> = self.parse(row)?;
                (1..).map(|number: usize| number.to_string()).zip(values).collect()
            };
            let mut cells = vec![String::new(); columns.len()];
            for (key, value) in members {
                if !columns.contains_key(&key) {
                    table.widen(line, if is_object(row) { &key } else { "" })?;
                    columns.insert(key.clone(), cells.len());
                    cells.push(String::new());
                }
                cells[columns[&key]] = self.cell(value)?;
            }
            table.push(line, &cells)?;
        }
        Ok(table)
    }

    fn members(&mut self, object: &'a RawValue) -> Result<Vec<(String, &'a RawValue)>, String> {
        let Members(members) = self.parse(object)?;
        let mut seen = HashSet::new();
        if let Some((key, value)) = members.iter().find(|(key, _)| !seen.insert(key)) {
            return Err(format!(
                "line {}: the key {} is there twice",
                self.line(value),
                quoted(key)
            ));
        }
        Ok(members)
    }

    fn cell(&mut self, value: &'a RawValue) -> Result<String, String> {
        match value.get() {
            _ if is_nested(value) => Ok(NESTED.into()),
            "null" => Ok(String::new()),
            source if source.starts_with('"') => self.parse(value),
            source => Ok(source.into()),
        }
    }

    fn parse<T: Deserialize<'a>>(&mut self, value: &'a RawValue) -> Result<T, String> {
        serde_json::from_str(value.get()).map_err(|error| {
            let why = if error.is_data() {
                "is not a list or an object, as the first row is"
            } else {
                "has a broken escape"
            };
            format!("line {}: {} {why}", self.line(value), quoted(value.get()))
        })
    }

    fn line(&mut self, value: &RawValue) -> usize {
        self.lines.line_at(value.get().as_ptr().addr() - self.text.as_ptr().addr())
    }
}

fn is_object(value: &RawValue) -> bool {
    value.get().starts_with('{')
}

fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['{', '['])
}

/// An object's members in their order. A map would sort them, and drop a repeated key in silence.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
