//! Splits numbers from the command line, a file or a pipe. With no arguments it solves a small
//! built-in problem. `docs/command-line.md` is its manual.

mod column;
mod report;
mod request;
mod solve;
#[cfg(test)]
mod tests;
mod text;

use std::env;
use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;

use column::Column;
use report::Report;
use request::{Request, Source};
use solve::solve;

const USAGE: &str = "\
usage: partition MODE (--sizes SIZES | --parts COUNT) [OPTION...] [-- VALUE...]

modes:
  maximize     the most unequal sums, for every objective at once
  balance      the most equal sums that it can find, with a bound
  in-order     the most equal sums of consecutive runs
  search-max   the greatest score on one objective
  search-min   the least score on one objective

options:
  --sizes SIZES     one entry a part, with commas between: 3 (exactly), 2-4 (a range) or
                    2- (no upper limit); 13x4 is thirteen parts of 4
  --parts COUNT     that many parts, of any size
  --input FILE      read the values from FILE
  --labels          print each value's part, in input order
  --loads LOADS     what each part already holds, such as 16,0; for balance, and for a search
                    for equal sums
  --objective NAME  for the searches: largest, smallest, range, top-K, sum-of-squares, variance,
                    norm-Q, log-sum-exp, gini, herfindahl, theil, atkinson-E, entropy, jain or
                    reliability
  --budget STEPS    limits the work of balance and the searches

With no `--` and no --input, it reads standard input. Input has one number a line, with a decimal
point, and may have a title above the numbers. The limit is 256 MiB and 20 million lines.

examples: partition maximize --sizes 2-4,1-2,3 -- 7 1 9 4 3 8 2 5
          partition balance --parts 8 --labels < durations.txt
";

/// From about this many values on, a debug build takes long enough to say so.
const MANY_VALUES: usize = 100_000;

fn main() -> ExitCode {
    let arguments: Vec<String> =
        env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    let words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let report = match words[..] {
        [] => demonstrate(),
        _ if words.contains(&"--help") || words.contains(&"-h") => {
            Ok(Report { output: USAGE.into(), remark: String::new() })
        }
        _ => run(&words, &mut Stdin { is_new: true }, &mut |note| eprintln!("{note}")),
    };
    match report {
        Ok(Report { output, remark }) => {
            let written = io::stdout().write_all(output.as_bytes());
            eprint!("{remark}");
            if written.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
        }
        Err(message) => {
            eprintln!("error: {message}\nRun with --help for the usage.");
            ExitCode::FAILURE
        }
    }
}

fn demonstrate() -> Result<Report, String> {
    let crates = "--sizes 2-4,1-2,1-3 -- 7 1 9 4 3 8 2 5";
    let solve = |mode: &str| {
        run(&format!("{mode} {crates}").split(' ').collect::<Vec<_>>(), &mut io::empty(), &mut drop)
    };
    let output = format!(
        "Eight crates weigh 7 1 9 4 3 8 2 5 tonnes. They go on three trucks (parts 0, 1 and 2),\n\
         which take 2 to 4, 1 to 2 and 1 to 3 crates.\n\n\
         The most unequal split puts all the weight that it can on as few trucks as it can:\n{}\n\
         The most equal split spreads the weight:\n{}\n\
         To split your own numbers:\n  cargo run --example partition -- maximize {crates}\n",
        solve("maximize")?.output,
        solve("balance")?.output,
    );
    Ok(Report { output, remark: String::new() })
}

/// `note` gets what the user should hear before the solver starts.
fn run(
    words: &[&str],
    stdin: &mut dyn Read,
    note: &mut dyn FnMut(String),
) -> Result<Report, String> {
    let request = Request::parse(words)?;
    let column = match request.source {
        Source::Arguments(words) => Column::from_arguments(words)?,
        Source::File(path) => Column::from_text(&text::read_file(path)?, note)?,
        Source::Stdin => Column::from_text(&text::read(stdin, "standard input")?, note)?,
    };
    if cfg!(debug_assertions) && column.len() >= MANY_VALUES {
        note("note: `cargo run --release` is many times faster".into());
    }
    solve(&request, column)
}

/// Standard input, which at a terminal first says what it is waiting for.
struct Stdin {
    is_new: bool,
}

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if std::mem::take(&mut self.is_new) && io::stdin().is_terminal() {
            eprintln!("Type one value a line, then Ctrl-D (on Windows, Ctrl-Z and Enter).");
        }
        io::stdin().read(buffer)
    }
}
