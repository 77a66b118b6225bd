//! The program, from its arguments and input to its output.

mod json;
mod junit;
mod numbers;
mod output;
mod rules;
mod tables;

use std::ffi::OsString;
use std::io::{self, Read};

use serde_json::Value;

/// The notes, the output and the remark, as a terminal would show them.
fn run_on(line: &str, mut input: impl Read) -> Result<String, String> {
    let mut notes = String::new();
    let words: Vec<OsString> = line.split(' ').map(OsString::from).collect();
    let report = crate::run(&words, &mut input, &mut |note| notes += &(note + "\n"))?;
    Ok(notes + &report.output + &report.remark)
}

fn run(line: &str) -> Result<String, String> {
    run_on(line, io::empty())
}

/// What the program made of a file.
#[derive(Debug)]
struct Reading {
    /// `name=value`, with `|` between the rows.
    rows: String,
    notes: String,
}

/// One part in order lists the rows just as they were read.
fn read_rows(options: &str, input: impl AsRef<[u8]>) -> Result<Reading, String> {
    let output = run_on(format!("in-order --parts 1 --json {options}").trim_end(), input.as_ref())?;
    let (notes, json) = output.split_at(output.find("{\n").unwrap());
    let json: Value = serde_json::from_str(json).unwrap();
    let list = |key: &str| json["parts"][0][key].as_array().unwrap().iter();
    let row = |(name, value): (&Value, _)| format!("{}={value}", name.as_str().unwrap());
    let rows = Vec::from_iter(list("names").zip(list("values")).map(row)).join("|");
    Ok(Reading { rows, notes: notes.into() })
}

/// Each case is the options, a file and its rows.
#[track_caller]
fn assert_read(cases: &[(&str, &str, &str)]) {
    for (options, text, rows) in cases {
        assert_eq!(
            read_rows(options, text).map(|read| read.rows).as_deref(),
            Ok(*rows),
            "{text:?}"
        );
    }
}

/// Each case is the options, a file and the start of the error.
#[track_caller]
fn assert_refused(cases: &[(&str, &str, &str)]) {
    for (options, text, start) in cases {
        let result = read_rows(options, text);
        assert!(
            result.as_ref().is_err_and(|error| error.starts_with(start)),
            "{text:?}: {result:?}"
        );
    }
}
