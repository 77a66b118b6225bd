//! Splits numbers from the command line. With no arguments it solves a small built-in problem.

use std::env;
use std::fmt::Write as _;
use std::io::Write as _;
use std::process::ExitCode;

use schur_partition::objective::{self, Objective};
use schur_partition::{
    Bounds, Error, Outcome, Part, Scalar, Scratch, Workspace, balance, maximize, part_sums, search,
};

const USAGE: &str = "\
usage: partition MODE --sizes SIZES [--objective NAME] [--budget STEPS] -- VALUE...

modes:
  maximize     the most unequal sums, for every objective at once
  balance      the most equal sums that it can find, with a bound
  search-max   the greatest score on one objective
  search-min   the least score on one objective

SIZES has one entry a part: 3 (exactly), 2-4 (a range) or 2- (no upper limit).
NAME, for the searches: largest, smallest, range, top-K, sum-of-squares, variance, norm-Q,
  log-sum-exp, gini, herfindahl, theil, atkinson-E, entropy, jain or reliability.
STEPS limits the work of balance and the searches.

example: partition maximize --sizes 2-4,1-2,3 -- 7 1 9 4 3 8 2 5
";

#[derive(Clone, Copy, PartialEq)]
enum Mode<'a> {
    Maximize,
    Balance,
    Search { is_max: bool, objective: &'a str },
}

struct Request<'a> {
    mode: Mode<'a>,
    lower: Vec<usize>,
    upper: Vec<usize>,
    budget: u64,
}

/// One line a part, and a remark on how good the partition is.
struct Report {
    parts: String,
    remark: String,
}

fn main() -> ExitCode {
    let arguments: Vec<String> =
        env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    let words: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let report = match words[..] {
        [] => demonstrate(),
        _ if words.contains(&"--help") || words.contains(&"-h") => {
            Ok(Report { parts: USAGE.into(), remark: String::new() })
        }
        _ => run(&words),
    };
    match report {
        Ok(Report { parts, remark }) => {
            let written = std::io::stdout().write_all(parts.as_bytes());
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
    let solve = |mode: &str| run(&format!("{mode} {crates}").split(' ').collect::<Vec<_>>());
    let parts = format!(
        "Eight crates weigh 7 1 9 4 3 8 2 5 tonnes. They go on three trucks (parts 0, 1 and 2),\n\
         which take 2 to 4, 1 to 2 and 1 to 3 crates.\n\n\
         The most unequal split puts all the weight that it can on as few trucks as it can:\n{}\n\
         The most equal split spreads the weight:\n{}\n\
         To split your own numbers:\n  cargo run --example partition -- maximize {crates}\n",
        solve("maximize")?.parts,
        solve("balance")?.parts,
    );
    Ok(Report { parts, remark: String::new() })
}

fn run(words: &[&str]) -> Result<Report, String> {
    let dashes = words.iter().position(|&word| word == "--");
    let request = parse_request(&words[..dashes.unwrap_or(words.len())])?;
    let values = &words[dashes.ok_or("the values must follow `--`")? + 1..];
    // Integers stay exact. One value with a fraction makes them all floats.
    match values.iter().map(|word| word.parse::<i128>()).collect() {
        Ok(integers) => solve(&request, integers),
        Err(_) => solve(
            &request,
            values.iter().map(|word| parse::<f64>(word, "a number")).collect::<Result<_, _>>()?,
        ),
    }
}

fn parse<T: std::str::FromStr>(word: &str, what: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("`{word}` is not {what}"))
}

fn parse_request<'a>(words: &[&'a str]) -> Result<Request<'a>, String> {
    let (&mode, mut options) = words.split_first().ok_or("the mode is missing")?;
    let search = |is_max| Mode::Search { is_max, objective: "" };
    let mut mode = match mode {
        "maximize" => Mode::Maximize,
        "balance" => Mode::Balance,
        "search-max" => search(true),
        "search-min" => search(false),
        _ => return Err(format!("`{mode}` is not a mode")),
    };
    let (mut sizes, mut budget) = (None, Workspace::DEFAULT_BUDGET);
    while let [option, rest @ ..] = options {
        let value = rest.first().copied().ok_or(format!("{option} needs a value"));
        match (*option, &mut mode) {
            ("--sizes", _) => sizes = Some(value?),
            ("--objective", Mode::Search { objective, .. }) => *objective = value?,
            ("--budget", Mode::Balance | Mode::Search { .. }) => {
                budget = parse(value?, "a number of steps")?
            }
            _ => {
                return Err(format!(
                    "`{option}` is not an option of this mode; values go after `--`"
                ));
            }
        }
        options = &rest[1..];
    }
    if matches!(mode, Mode::Search { objective: "", .. }) {
        return Err("a search needs --objective".into());
    }
    let ranges = sizes.ok_or("--sizes is missing")?.split(',').map(parse_sizes);
    let (lower, upper) = ranges.collect::<Result<_, _>>()?;
    Ok(Request { mode, lower, upper, budget })
}

fn parse_sizes(entry: &str) -> Result<(usize, usize), String> {
    let (lower, upper) = entry.split_once('-').unwrap_or((entry, entry));
    let upper = if upper.is_empty() { Ok(usize::MAX) } else { upper.parse() };
    lower
        .parse()
        .ok()
        .zip(upper.ok())
        .ok_or(format!("`{entry}` is not a size such as 3, 2-4 or 2-"))
}

fn solve<T: Scalar>(request: &Request<'_>, mut values: Vec<T>) -> Result<Report, String> {
    let bounds = Bounds::new(&request.lower, &request.upper);
    let (mut parts, mut sums) =
        (vec![Part::EMPTY; bounds.parts()], vec![T::zero(); bounds.parts()]);
    let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(values.len(), bounds.parts())];
    let workspace = Workspace::new(&mut scratch).with_budget(request.budget);

    let remark = match request.mode {
        Mode::Maximize => maximize(&mut values, bounds, &mut parts).map(|()| String::new()),
        Mode::Balance => {
            balance(&mut values, bounds, &mut parts, &mut sums, workspace).map(|outcome| {
                format!("{}; no sums can be more equal than {}\n", verdict(outcome), spaced(&sums))
            })
        }
        Mode::Search { is_max, objective } => Search {
            is_max,
            values: &mut values,
            bounds,
            parts: &mut parts,
            sums: &mut sums,
            workspace,
        }
        .by_name(objective)?,
    };
    let remark = remark.map_err(explain)?;

    part_sums(&values, &parts, &mut sums).map_err(explain)?;
    let mut lines = String::new();
    for (index, (part, sum)) in parts.iter().zip(sums).enumerate() {
        let members = &mut values[part.range()];
        members.sort_by(|a, b| a.partial_cmp(b).expect("the solvers reject NaN"));
        let line = format!("part {index}: sum {sum}: {}", spaced(members));
        _ = writeln!(lines, "{}", line.trim_end());
    }
    Ok(Report { parts: lines, remark })
}

struct Search<'a, T> {
    is_max: bool,
    values: &'a mut [T],
    bounds: Bounds<'a>,
    parts: &'a mut [Part],
    sums: &'a mut [T],
    workspace: Workspace<'a>,
}

impl<T: Scalar> Search<'_, T> {
    fn by_name(self, name: &str) -> Result<Result<String, Error>, String> {
        Ok(match (name, name.split_once('-')) {
            ("largest", _) => self.run(objective::Largest),
            ("smallest", _) => self.run(objective::Smallest),
            ("range", _) => self.run(objective::Range),
            ("sum-of-squares", _) => self.run(objective::SumOfSquares),
            ("variance", _) => self.run(objective::Variance),
            ("log-sum-exp", _) => self.run(objective::LogSumExp),
            ("gini", _) => self.run(objective::Gini),
            ("herfindahl", _) => self.run(objective::Herfindahl),
            ("theil", _) => self.run(objective::Theil),
            ("entropy", _) => self.run(objective::Entropy),
            ("jain", _) => self.run(objective::Jain),
            ("reliability", _) => self.run(objective::Reliability),
            (_, Some(("top", k))) => self.run(objective::TopSum(parse(k, "a count")?)),
            (_, Some(("norm", q))) => self.run(objective::PNorm(parse(q, "an exponent")?)),
            (_, Some(("atkinson", e))) => self.run(objective::Atkinson(parse(e, "an aversion")?)),
            _ => return Err(format!("`{name}` is not an objective")),
        })
    }

    fn run(self, objective: impl Objective<T, Value: Scalar> + Copy) -> Result<String, Error> {
        let solver = if self.is_max { search::maximize } else { search::minimize };
        let outcome =
            solver(self.values, self.bounds, self.parts, self.sums, self.workspace, objective)?;
        Ok(format!("{}; score {}\n", verdict(outcome), objective.evaluate(self.sums)?))
    }
}

fn verdict(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome { proven: true, .. } => "proved optimal",
        Outcome { budget_ran_out: true, .. } => "not proved optimal: the budget ran out",
        _ => "not proved optimal",
    }
}

fn explain(error: Error) -> String {
    match error {
        Error::MixedSigns { .. } | Error::NoMajorizingShape => {
            format!("{error}; use search-max with --objective")
        }
        _ => error.to_string(),
    }
}

fn spaced<T: Scalar>(numbers: &[T]) -> String {
    numbers.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    fn run(line: &str) -> Result<String, String> {
        super::run(&line.split(' ').collect::<Vec<_>>()).map(|report| report.parts + &report.remark)
    }

    #[test]
    fn each_mode_prints_one_line_a_part() {
        let expected = "part 0: sum 29: 5 7 8 9\npart 1: sum 1: 1\npart 2: sum 9: 2 3 4\n";
        assert_eq!(run("maximize --sizes 2-4,1-2,3 -- 7 1 9 4 3 8 2 5").unwrap(), expected);
        let expected = "part 0: sum 1.5: 1.5\npart 1: sum 1.5: 0.5 1\nproved optimal; no sums can be more equal than 1.5 1.5\n";
        assert_eq!(run("balance --sizes 1,0- -- 0.5 1 1.5").unwrap(), expected);
        let expected = "part 0: sum 9: 9\npart 1: sum -5: -4 -1\nproved optimal; score 14\n";
        assert_eq!(run("search-max --sizes 1,2 --objective range -- -4 9 -1").unwrap(), expected);
        let expected = "part 0: sum -1: -1\npart 1: sum 5: -4 9\nproved optimal; score 5\n";
        assert_eq!(run("search-min --objective top-1 --sizes 1,2 -- -4 9 -1").unwrap(), expected);
        assert!(super::demonstrate().unwrap().parts.contains("part 0: sum 29: 5 7 8 9"));
    }

    #[test]
    fn bad_arguments_say_what_is_wrong() {
        for (line, message) in [
            ("minimize --sizes 1 -- 1", "`minimize` is not a mode"),
            ("maximize -- 1", "--sizes is missing"),
            ("maximize --sizes", "--sizes needs a value"),
            ("maximize --sizes 1", "the values must follow"),
            ("maximize --sizes 1, -- 1", "`` is not a size"),
            ("maximize --sizes 1 -- one", "`one` is not a number"),
            ("maximize --sizes 2 -- 1", "lower bounds add up to more"),
            ("maximize --sizes 1,2 -- -1 1 1", "use search-max"),
            ("balance --objective gini --sizes 1 -- 1", "not an option of this mode"),
            ("search-min --sizes 1 -- 1", "needs --objective"),
            ("search-min --objective best --sizes 1 -- 1", "`best` is not an objective"),
        ] {
            assert!(run(line).unwrap_err().contains(message), "{line}");
        }
    }
}
