//! The readers of the `partition` command. None may panic or hang, a list comes out whole whatever the
//! timings are, and rows that were written properly are read as they were.

#![no_main]

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs, process};

use serde_json::{Value, json};

const OPTIONS: [&str; 12] = [
    "",
    "",
    "--header",
    "--no-header",
    "--column 2",
    "--column time --name name",
    "--name classname",
    "--separator colon",
    "--separator space",
    "--separator semicolon",
    "--encoding shift_jis",
    "--encoding utf-16le",
];

/// Random bytes seldom get past the start of a format, so a byte may stand for one of these.
#[rustfmt::skip]
const PIECES: [&str; 48] = [
    "\n", "\r\n", ",", ", ", ";", "\t", "|", ":", " ", "\"", "'", ".",
    "0", "7", "12", "1,234", "3:45", "1e308", "170141183460469231731687303715884105727", "-", "N/A", "é",
    "name", "time", "total", "t/a.py", "::", "org.CTest", "[", "]", "{", "}", "\"a\":", "\"time\":", "null",
    "<testsuite>", "<testsuite name='s' time='2.5'>", "<testsuite name='Root Suite' file='t/a.py'/>", "</testsuite>",
    "<testcase", " classname='t.a'", " name='TestA'", " name='TestA/x'", " time='1'", " time='", "/>", "><skipped/>", "</testcase>",
];

const LISTED: [&str; 5] = ["t/a.py", "./t/a.py::7", "src/org/CTest.java", "TestA", " é 12"];

static LIST_FILE: LazyLock<PathBuf> = LazyLock::new(|| {
    let path = env::temp_dir().join(format!("partition-fuzz-{}", process::id()));
    fs::write(&path, LISTED.join("\n")).unwrap();
    path
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let &[check, options, ref rest @ ..] = bytes else { return };
    let pieces =
        String::from_iter(rest.iter().map(|&byte| PIECES[usize::from(byte) % PIECES.len()]));
    let input = if check & 1 == 0 { rest } else { pieces.as_bytes() };
    let options = OPTIONS[usize::from(options) % OPTIONS.len()];
    match (check >> 1) % 4 {
        0 => _ = read(options, None, input),
        1 => check_timings(options, input),
        2 => check_list(input),
        _ => check_round_trip(&String::from_utf8_lossy(input)),
    }
});

/// The names and the values of the rows, if the input is accepted.
fn read(options: &str, list: Option<&PathBuf>, mut input: &[u8]) -> Option<(Vec<String>, Value)> {
    let line = format!("in-order --parts 1 --json {options}");
    let mut words = Vec::from_iter(line.split_whitespace().map(OsString::from));
    words.extend(list.into_iter().flat_map(|list| ["--list".into(), list.into()]));
    let report = schur_partition_cli::run(&words, &mut input, &mut drop).ok()?;
    let answer: Value = match serde_json::from_str(&report.output) {
        // Without a feature that the command does not need, serde_json misjudges the very largest floats.
        Err(error) if error.to_string().starts_with("number out of range") => return None,
        answer => answer.unwrap(),
    };
    let names: Vec<String> = serde_json::from_value(answer["parts"][0]["names"].clone()).unwrap();
    let values = answer["parts"][0]["values"].clone();
    assert!(!names.is_empty() && names.len() == values.as_array().unwrap().len());
    Some((names, values))
}

fn check_timings(options: &str, timings: &[u8]) {
    if let Some((names, _)) = read(options, Some(&LIST_FILE), timings) {
        assert_eq!(names, LISTED);
    }
}

fn check_list(list: &[u8]) {
    let read = read("--list -", None, list).map(|(names, _)| names);
    // These characters have a meaning for the decoder.
    let Some(list) =
        str::from_utf8(list).ok().filter(|list| !list.contains(['\0', '\u{1A}', '\u{FEFF}']))
    else {
        return;
    };
    let mut expected = Vec::new();
    for name in list.split(['\r', '\n']).filter(|name| !name.trim().is_empty()) {
        if !expected.contains(&name) {
            expected.push(name);
        }
    }
    assert_eq!(read.unwrap_or_default(), expected);
}

/// The letters around each name keep it from being padding, a number or a total.
fn check_round_trip(text: &str) {
    let text = text.replace(|c: char| c.is_control() || "\u{2028}\u{2029}".contains(c), "");
    let names =
        Vec::from_iter(text.split('0').enumerate().map(|(row, name)| format!("n{name}r{row}x")));
    let rows = || names.iter().zip(1..);
    let escape =
        |name: &str| name.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
    let case = |(name, time): (&String, u32)| {
        format!("<testcase file=\"{}\" time=\"{time}\"/>", escape(name))
    };
    let record =
        |(name, time): (&String, u32)| format!("\"{}\",{time}\n", name.replace('"', "\"\""));
    for file in [
        json!({"version": 1, "tests": Vec::from_iter(rows())}).to_string(),
        format!("<testsuite>{}</testsuite>", String::from_iter(rows().map(case))),
        format!("name,time\n{}", String::from_iter(rows().map(record))),
    ] {
        let expected = (names.clone(), Value::from_iter(1..=names.len()));
        assert_eq!(read("", None, file.as_bytes()), Some(expected), "{file}");
    }
}
