//! Finds the test cases and the suites in JUnit XML.
//!
//! quick-xml knows only the five entities of XML itself, so nothing is ever loaded or expanded.

use std::ops::Range;
use std::rc::Rc;

use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::text::LineCounter;
use crate::notes::Notes;
use crate::show::quoted;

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

pub struct Case {
    pub line: usize,
    /// The name under which its time is added up. A suite's cases share one copy.
    pub group: Rc<str>,
    pub class: Rc<str>,
    pub name: String,
    pub time: Option<String>,
    /// Whether it was skipped or broke off, and so need not have a time.
    pub is_unfinished: bool,
}

/// A suite that has cases and a time.
pub struct Suite {
    /// The indices of its cases, with those of the suites within it.
    pub cases: Range<usize>,
    pub time: String,
}

#[derive(Default)]
pub struct Document {
    pub cases: Vec<Case>,
    /// In the order of their end tags.
    pub suites: Vec<Suite>,
}

/// An element whose end tag is still to come.
#[derive(Default)]
struct Open {
    /// What the cases within it go by, if they do not say.
    file: Option<Rc<str>>,
    suite_name: Option<Rc<str>>,
    /// Only a suite's is kept.
    time: Option<String>,
    first_case: usize,
    is_case: bool,
}

#[derive(Default)]
struct Parser<'a> {
    key: Option<&'a str>,
    document: Document,
    open: Vec<Open>,
    has_suites: bool,
    has_files: bool,
    first_without_file: Option<usize>,
}

/// `key` is the attribute that names a case's group, if the user chose one.
pub fn parse(text: &str, key: Option<&str>, notes: &mut Notes) -> Result<Document, String> {
    let mut parser = Parser { key, ..Parser::default() };
    let mut reader = Reader::from_str(text);
    let mut lines = LineCounter::new(text);
    loop {
        let line = lines.line_at(reader.buffer_position() as usize);
        let at_line = |why: String| format!("line {line}: {why}");
        match reader.read_event().map_err(invalid).map_err(at_line)? {
            Event::Start(element) => parser.start(&element, line).map_err(at_line)?,
            Event::Empty(element) => {
                parser.start(&element, line).map_err(at_line)?;
                parser.end();
            }
            Event::End(_) => parser.end(),
            Event::Eof if parser.open.is_empty() => break,
            Event::Eof => return Err(at_line("the XML is cut short".into())),
            _ => {}
        }
    }
    if parser.document.cases.is_empty() && !parser.has_suites {
        return Err("the XML is no JUnit report, or has no `testcase`".into());
    }
    if let Some(line) = parser.first_without_file.filter(|_| parser.has_files && key.is_none()) {
        notes.push(format!(
            "from line {line} on, some test cases have no `file`, and go by `classname`"
        ));
    }
    Ok(parser.document)
}

impl Parser<'_> {
    fn start(&mut self, element: &BytesStart<'_>, line: usize) -> Result<(), String> {
        if self.open.len() == MOST_NESTING {
            return Err(format!("the XML nests deeper than the limit of {MOST_NESTING} levels"));
        }
        let own_file = attribute(element, "file")?.map(Rc::from);
        let parent = self.open.last();
        let mut open = Open {
            file: own_file.clone().or(parent.and_then(|parent| parent.file.clone())),
            suite_name: parent.and_then(|parent| parent.suite_name.clone()),
            first_case: self.document.cases.len(),
            ..Open::default()
        };
        match element.local_name().into_inner() {
            "testsuites" => self.has_suites = true,
            "testsuite" => {
                self.has_suites = true;
                let name = attribute(element, "name")?;
                // Mocha and Cypress name the file here, and put its suites after this one.
                if name.as_deref() == Some("Root Suite")
                    && let Some(parent) = self.open.last_mut()
                {
                    parent.file = own_file.clone();
                    open.file = own_file;
                }
                open.suite_name = name.map(Rc::from).or(open.suite_name);
                open.time = attribute(element, "time")?;
            }
            "testcase" => {
                self.add_case(element, &open, line)?;
                open.is_case = true;
            }
            "skipped" | "error" | "failure" if parent.is_some_and(|parent| parent.is_case) => {
                if let Some(case) = self.document.cases.last_mut() {
                    case.is_unfinished = true;
                }
            }
            _ => {}
        }
        self.open.push(open);
        Ok(())
    }

    fn end(&mut self) {
        if let Some(Open { time: Some(time), first_case, .. }) = self.open.pop()
            && first_case < self.document.cases.len()
        {
            self.document.suites.push(Suite { cases: first_case..self.document.cases.len(), time });
        }
    }

    fn add_case(
        &mut self,
        element: &BytesStart<'_>,
        open: &Open,
        line: usize,
    ) -> Result<(), String> {
        self.has_files |= open.file.is_some();
        self.first_without_file = self.first_without_file.or(open.file.is_none().then_some(line));
        let class = attribute(element, "classname")?.map(Rc::from).or(open.suite_name.clone());
        let group = match self.key {
            None => open.file.clone().or(class.clone()),
            Some("file") => open.file.clone(),
            Some("classname") => class.clone(),
            Some(key) => attribute(element, key)?.map(Rc::from),
        };
        let group = group.ok_or_else(|| match self.key {
            Some(key) => format!("a test case has no {}", quoted(key)),
            None => {
                "a test case has no `file` or `classname`; --name gives another attribute".into()
            }
        })?;
        let status = attribute(element, "status")?;
        self.document.cases.push(Case {
            line,
            class: class.unwrap_or(group.clone()),
            group,
            name: attribute(element, "name")?.unwrap_or_default(),
            time: attribute(element, "time")?,
            is_unfinished: matches!(status.as_deref(), Some("skipped" | "notrun" | "disabled")),
        });
        Ok(())
    }
}

/// `None` if it is absent or blank.
fn attribute(element: &BytesStart<'_>, name: &str) -> Result<Option<String>, String> {
    let mut found = None;
    // Going on to the end finds an attribute that is there twice.
    for attribute in element.attributes() {
        let attribute = attribute.map_err(invalid)?;
        if attribute.key.into_inner() == name {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(invalid)?;
            found = Some(value.trim().to_owned());
        }
    }
    Ok(found.filter(|value| !value.is_empty()))
}

fn invalid(error: impl Into<quick_xml::Error>) -> String {
    format!("the XML is not valid: {}", error.into())
}
