//! The `partition` command, whose manual is `docs/command-line.md`. This is a library only so that
//! the binary, the example of the same name and the fuzz target can share it.
//!
//! The data runs one way. A `Request` comes from the arguments. Each `Source` gives bytes, which `input`
//! decodes and reads into a `Table` of text. `select` takes `Rows` from that, and `files` joins those of
//! all the files and fits them to a list. The `Problem` adds the items, the rules and the start. `solve`
//! calls the library, and `report` prints its answer.

mod cell;
mod choose;
mod duration;
mod explain;
mod few_moves;
mod fewest;
mod files;
mod input;
mod items;
mod list;
mod notes;
mod number;
mod owners;
mod problem;
mod report;
mod request;
mod rows;
mod rules;
mod select;
mod show;
mod sizes;
mod solve;
mod source;
mod start;
mod summaries;
mod table;
#[cfg(test)]
mod tests;

use std::env;
use std::ffi::OsString;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::process::ExitCode;

use notes::Notes;
use problem::Problem;
use report::Report;
use request::Request;

/// From about this many values on, a debug build takes long enough to say so.
const MANY_VALUES: usize = 100_000;

/// Runs the command. `invocation` is what a user types to start it.
#[doc(hidden)]
pub fn main(invocation: &str) -> ExitCode {
    let words: Vec<OsString> = env::args_os().skip(1).collect();
    let has = |flags: [&str; 2]| words.iter().any(|word| flags.iter().any(|flag| word == flag));
    let report = if words.is_empty() {
        demonstrate(invocation)
    } else if has(["--help", "-h"]) {
        Ok(Report::of(include_str!("usage.txt").into()))
    } else if has(["--version", "-V"]) {
        Ok(Report::of(format!("partition {}\n", env!("CARGO_PKG_VERSION"))))
    } else {
        Request::parse(&words, io::stdin().is_terminal()).and_then(|request| {
            answer(&request, &mut Stdin { is_new: true }, &mut |note| tell(&note))
        })
    };
    let report = match report {
        Ok(report) => report,
        Err(message) => {
            tell(&format!("error: {message}"));
            tell("Run with --help for the usage.");
            return ExitCode::FAILURE;
        }
    };
    match print(&report) {
        Ok(()) => report.remark.lines().for_each(tell),
        // A reader such as `head` has all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
        Err(error) => {
            tell(&format!("error: cannot write the output: {error}"));
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

fn print(report: &Report) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(report.output.as_bytes())?;
    if stdout.is_terminal() {
        stdout.write_all(report.chart.as_bytes())?;
    }
    stdout.flush()
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
fn tell(line: &str) {
    _ = writeln!(io::stderr(), "{}", show::visible(line));
}

fn demonstrate(invocation: &str) -> Result<Report, String> {
    let crates = "--sizes 2-4,1-2,1-3 -- 7 1 9 4 3 8 2 5";
    let solve = |mode: &str| {
        let words: Vec<_> = format!("{mode} {crates}").split(' ').map(OsString::from).collect();
        run(&words, &mut io::empty(), &mut drop)
    };
    Ok(Report::of(format!(
        "Eight crates weigh 7 1 9 4 3 8 2 5 tonnes. They go on three trucks (parts 0, 1 and 2),\n\
         which take 2 to 4, 1 to 2 and 1 to 3 crates.\n\n\
         The most unequal split puts all the weight that it can on as few trucks as it can:\n{}\n\
         The most equal split spreads the weight:\n{}\n\
         To split your own numbers:\n  {invocation} maximize {crates}\n",
        solve("maximize")?.output,
        solve("balance")?.output,
    )))
}

/// The command without a process around it. `note` gets each note.
#[doc(hidden)]
pub fn run(
    words: &[OsString],
    stdin: &mut dyn Read,
    note: &mut dyn FnMut(String),
) -> Result<Report, String> {
    answer(&Request::parse(words, false)?, stdin, note)
}

fn answer(
    request: &Request,
    stdin: &mut dyn Read,
    note: &mut dyn FnMut(String),
) -> Result<Report, String> {
    let mut notes = Notes::new();
    let problem = Problem::read(request, stdin, &mut notes);
    // A note may explain the error that follows it.
    notes.into_iter().for_each(&mut *note);
    let problem = &problem?;
    if cfg!(debug_assertions) && problem.items.rows.len() >= MANY_VALUES {
        note("note: `cargo run --release` is many times faster".into());
    }
    if solve::has_only_integers(request, problem) {
        report::report(request, problem, &solve::solve::<i128>(request, problem)?)
    } else {
        report::report(request, problem, &solve::solve::<f64>(request, problem)?)
    }
}

/// Standard input, which at a terminal first says what it is waiting for.
struct Stdin {
    is_new: bool,
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.is_new) && io::stdin().is_terminal() {
            tell("Type one entry a line, then Ctrl-D (on Windows, Ctrl-Z and Enter).");
        }
        io::stdin().read(buffer)
    }
}
