//! The program, from its arguments and input to its output.

mod durations;
mod files;
mod json;
mod junit;
mod limit;
mod list;
mod numbers;
mod output;
mod rules;
mod start;
mod tables;

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, process};

use serde_json::Value;

/// The notes, the output and the remark, as a terminal would show them.
fn run_words(words: &[OsString], mut input: impl Read) -> Result<String, String> {
    let mut notes = String::new();
    let report = crate::run(words, &mut input, &mut |note| notes += &(note + "\n"))?;
    Ok(notes + &report.output + &report.remark)
}

fn run_on(line: &str, input: impl Read) -> Result<String, String> {
    run_words(&Vec::from_iter(line.split(' ').map(OsString::from)), input)
}

fn run(line: &str) -> Result<String, String> {
    run_on(line, io::empty())
}

/// Files for one test, which go away with it.
struct Folder(PathBuf);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let count = COUNT.fetch_add(1, Ordering::Relaxed);
        let folder = env::temp_dir().join(format!("partition-{}-{count}", process::id()));
        fs::create_dir_all(&folder).unwrap();
        files.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
        Self(folder)
    }

    /// As `run_on`. In the line and in what is printed, `@` stands for the folder.
    fn run(&self, line: &str, input: &str) -> Result<String, String> {
        let folder = self.0.join("").display().to_string();
        let words = line.split_whitespace().map(|word| word.replace('@', &folder).into());
        let shorten = |text: String| text.replace(&folder, "@");
        run_words(&Vec::from_iter(words), input.as_bytes()).map(shorten).map_err(shorten)
    }

    fn read(&self, options: &str, input: &str) -> Result<Reading, String> {
        self.run(&format!("{LIST_THE_ROWS} {options}"), input).map(|output| Reading::of(&output))
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}

fn json_in(output: &str) -> Value {
    let json = &output[output.find("{\n").unwrap()..=output.rfind('}').unwrap()];
    serde_json::from_str(json).unwrap()
}

/// What the program made of a file.
#[derive(Debug)]
struct Reading {
    /// `name=value`, with `|` between the rows.
    rows: String,
    notes: String,
}

/// One part in order lists the rows just as they were read.
const LIST_THE_ROWS: &str = "in-order --parts 1 --json";

impl Reading {
    fn of(output: &str) -> Self {
        let json = json_in(output);
        let list = |key: &str| json["parts"][0][key].as_array().unwrap().iter();
        let row = |(name, value): (&Value, _)| format!("{}={value}", name.as_str().unwrap());
        let rows = Vec::from_iter(list("names").zip(list("values")).map(row)).join("|");
        Self { rows, notes: output[..output.find("{\n").unwrap()].into() }
    }
}

fn read_rows(options: &str, input: impl AsRef<[u8]>) -> Result<Reading, String> {
    let line = format!("{LIST_THE_ROWS} {options}");
    run_on(line.trim_end(), input.as_ref()).map(|output| Reading::of(&output))
}

/// Each case is the options, a file, its rows and a piece of a note.
#[track_caller]
fn assert_noted(cases: &[(&str, &str, &str, &str)]) {
    for (options, text, rows, note) in cases {
        let read = read_rows(options, text);
        let is_right = |read: &Reading| read.rows == *rows && read.notes.contains(note);
        assert!(read.as_ref().is_ok_and(is_right), "{text:?}: {read:?}");
    }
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
