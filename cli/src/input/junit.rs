//! Reads JUnit XML, and adds up the times of each file or class.
//!
//! quick-xml knows only the five entities of XML itself, so nothing is ever loaded or expanded.

use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::text::LineCounter;
use crate::Notes;
use crate::show::quoted;
use crate::table::{Shape, Table};

/// Real reports have under ten levels.
const MOST_NESTING: usize = 100;

/// A heading such as `<weight>` also starts with a bracket.
pub fn is_xml(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with("<?xml")
        || text.starts_with('<') && (text.contains("<testsuite") || text.contains("<testcase"))
}

/// The code page that an XML declaration names. One that can be read as bytes is not UTF-16, whatever
/// it says.
pub fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let end = bytes.strip_prefix(b"<?xml")?.iter().position(|&byte| byte == b'>')?;
    let declaration = str::from_utf8(&bytes[..=b"<?xml".len() + end]).ok()?;
    let Ok(Event::Decl(declaration)) = Reader::from_str(declaration).read_event() else {
        return None;
    };
    let encoding = Encoding::for_label(declaration.encoding()?.ok()?.as_bytes())?;
    Some(encoding.output_encoding()).filter(|&encoding| encoding != UTF_8)
}

/// `key` is the attribute that names a test's group, if the user chose one.
pub fn read(text: &str, key: Option<&str>, notes: &mut Notes) -> Result<Table, String> {
    let cases = read_cases(text, key, notes)?;
    let times = cases.numbers(1, notes)?;

    let mut table = Table::new(Shape::Pairs, [key.unwrap_or("name"), "time"]);
    for rows in cases.groups(0, 0..cases.rows()) {
        let total = times
            .total(&rows)
            .ok_or_else(|| cases.complain(0, rows[0], "has too large a total"))?;
        table.push(cases.lines[rows[0]], &[&cases.columns[0].cells[rows[0]], &total])?;
    }
    Ok(table)
}

/// A row for each test case.
fn read_cases(text: &str, key: Option<&str>, notes: &mut Notes) -> Result<Table, String> {
    let mut cases = Table::new(Shape::Pairs, [key.unwrap_or("name"), "time"]);
    let (mut reader, mut lines) = (Reader::from_str(text), LineCounter::new(text));
    // The `file` in force within each open element. Some runners put it on the suite.
    let mut files: Vec<Option<String>> = Vec::new();
    let (mut has_files, mut first_without_file) = (false, None);
    loop {
        let line = lines.line_at(reader.buffer_position() as usize);
        let invalid =
            |error: quick_xml::Error| format!("line {line}: the XML is not valid: {error}");
        let (element, is_open) = match reader.read_event().map_err(invalid)? {
            Event::Start(element) => (element, true),
            Event::Empty(element) => (element, false),
            Event::End(_) => {
                files.pop();
                continue;
            }
            Event::Eof if files.is_empty() => break,
            Event::Eof => return Err(format!("line {line}: the XML is cut short")),
            _ => continue,
        };
        if files.len() == MOST_NESTING {
            return Err(format!(
                "line {line}: the XML nests deeper than the limit of {MOST_NESTING} levels"
            ));
        }
        let get = |name: &str| attribute(&element, name).map_err(invalid);
        let file = get("file")?;
        if element.local_name().into_inner() == "testcase" {
            let file = file.as_ref().or(files.iter().flatten().last()).cloned();
            has_files |= file.is_some();
            first_without_file = first_without_file.or(file.is_none().then_some(line));
            let name = match key {
                Some(key) => get(key)?,
                None => file.or(get("classname")?),
            };
            let lacks = |what: &str| format!("line {line}: a test case has no {what}");
            let name =
                name.ok_or_else(|| {
                    lacks(&key.map_or(
                        "`file` or `classname`; --name gives another attribute".into(),
                        quoted,
                    ))
                })?;
            let time = get("time")?.ok_or_else(|| lacks("`time`"))?;
            cases.push(line, &[name, time])?;
        }
        if is_open {
            files.push(file);
        }
    }
    if cases.rows() == 0 {
        return Err("the XML is no JUnit report, or has no `testcase`".into());
    }
    if let Some(line) = first_without_file.filter(|_| has_files && key.is_none()) {
        notes.push(format!(
            "from line {line} on, some test cases have no `file`, and go by `classname`"
        ));
    }
    Ok(cases)
}

/// `None` if it is absent or blank.
fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>, quick_xml::Error> {
    let mut found = None;
    // Going on to the end finds an attribute that is there twice.
    for attribute in element.attributes() {
        let attribute = attribute?;
        if attribute.key.into_inner() == name {
            found = Some(attribute.normalized_value(XmlVersion::Implicit1_0)?.trim().to_owned());
        }
    }
    Ok(found.filter(|value| !value.is_empty()))
}
