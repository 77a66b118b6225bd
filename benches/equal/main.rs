//! How often the solvers for equal sums reach and prove the best largest sum, beside their peers.
//!
//! `cargo bench --bench equal -- [FILE | generated] [usual] [wide] [scheduling] [drift] [moves] [steps]` runs
//! the named tables, or all. The first two take `balance.txt` unless given other problems.

mod problems;
mod rebalance;
#[path = "../../tests/reference/mod.rs"]
mod reference;
mod steps;
#[path = "../support/mod.rs"]
mod support;

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};

use problems::Problem;
use reference::balancing::{balanced_differencing, differencing, greedy};
use schur_partition::objective::{Largest, Objective, SumOfSquares};
use schur_partition::{Part, Scratch, Workspace, balance, part_sums, search};
use support::{Table, geometric_mean, time};

/// What the default budget takes at most, and so what CP-SAT gets.
const PEER_SECONDS: f64 = 2.0;

#[derive(Clone, Copy)]
struct Run {
    largest: i64,
    proven: bool,
    seconds: f64,
}

/// `balance`, or with an objective the search.
fn ours(
    problem: &Problem,
    objective: Option<impl Objective<i64>>,
    budget: u64,
    extra: usize,
) -> Run {
    let (mut values, bounds, p) = (problem.values.clone(), problem.bounds(), problem.parts);
    let (mut parts, mut sums) = (vec![Part::EMPTY; p], vec![0; p]);
    let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(values.len(), p) + extra];
    let (workspace, mut outcome) = (Workspace::new(&mut scratch).with_budget(budget), None);
    let elapsed = time(|| {
        outcome = Some(match objective {
            Some(objective) => {
                search::minimize(&mut values, bounds, &mut parts, &mut sums, workspace, objective)
            }
            None => balance(&mut values, bounds, &mut parts, &mut sums, workspace),
        });
    });
    let outcome = outcome.unwrap().unwrap();
    part_sums(&values, &parts, &mut sums).unwrap();
    Run {
        largest: sums.into_iter().max().unwrap(),
        proven: outcome.proven,
        seconds: elapsed.as_secs_f64(),
    }
}

/// The fastest of three runs, unless one takes long.
fn fastest(run: impl Fn() -> Run) -> Run {
    let first = run();
    (0..2)
        .filter(|_| first.seconds < 1.0)
        .map(|_| run())
        .fold(first, |a, b| if b.seconds < a.seconds { b } else { a })
}

fn heuristic(problem: &Problem, solve: fn(&[i128], usize) -> i128) -> Run {
    let (values, mut largest): (Vec<_>, _) =
        (problem.values.iter().map(|&value| value.into()).collect(), 0);
    let elapsed = time(|| largest = solve(black_box(&values), problem.parts));
    Run { largest: largest as i64, proven: false, seconds: elapsed.as_secs_f64() }
}

/// The seconds of the few lines that a user could write: sort, and keep the sums in a heap.
fn greedy_seconds(problem: &Problem) -> f64 {
    let once = |_| {
        let mut values = problem.values.clone();
        time(|| {
            values.sort_unstable();
            let mut sums: std::collections::BinaryHeap<_> =
                (0..problem.parts).map(|part| (0, part)).collect();
            for value in values.iter().rev() {
                sums.peek_mut().unwrap().0 -= value;
            }
            black_box(sums);
        })
    };
    (0..20).map(once).min().unwrap().as_secs_f64()
}

fn cp_sat(problem: &Problem) -> Option<Run> {
    let mut command = Command::new(std::env::var_os("PEERS_PYTHON")?);
    command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/equal/cp_sat.py"));
    let mut process = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("PEERS_PYTHON names a Python interpreter");
    let values: Vec<_> = problem.values.iter().map(i64::to_string).collect();
    let (parts, (lower, upper)) = (problem.parts, problem.sizes);
    let request = format!("{PEER_SECONDS} {parts} {lower} {upper} {}", values.join(" "));
    process.stdin.take().unwrap().write_all(request.as_bytes()).unwrap();
    let reply = String::from_utf8(process.wait_with_output().unwrap().stdout).unwrap();
    let words: Vec<_> = reply.split_whitespace().collect();
    let [largest, proven, seconds] =
        words.try_into().expect("the peer replies: is ortools installed?");
    let largest = Some(largest.parse().ok()?).filter(|&largest| largest >= 0).unwrap_or(i64::MAX);
    Some(Run { largest, proven: proven == "1", seconds: seconds.parse().ok()? })
}

/// A solver's run, or `None` if it cannot take the problem.
type Solver<'a> = (&'a str, &'a dyn Fn(&Problem) -> Option<Run>);

/// Without a best known sum, the best that any solver finds counts.
fn compare(title: &str, problems: &[&Problem], solvers: &[Solver]) -> Vec<Vec<Option<Run>>> {
    let runs: Vec<Vec<_>> = solvers
        .iter()
        .map(|(_, solve)| problems.iter().map(|problem| solve(problem)).collect())
        .collect();
    let least = |index: usize| runs.iter().filter_map(|runs| Some(runs[index]?.largest)).min();
    let mut table = Table::new(
        title,
        "solver | problems | best known reached | beaten | proved | ms, geometric mean | ms, longest",
    );
    for ((name, _), runs) in solvers.iter().zip(&runs) {
        let (mut counts, mut times) = ([0; 3], Vec::new());
        for (index, run) in
            runs.iter().enumerate().filter_map(|(index, run)| Some((index, (*run)?)))
        {
            let best = problems[index].known.or(least(index)).unwrap();
            assert!(
                !run.proven || Some(run.largest) == least(index) && run.largest <= best,
                "{name} gave a false proof"
            );
            let facts = [run.largest <= best, run.largest < best, run.proven];
            counts.iter_mut().zip(facts).for_each(|(count, fact)| *count += u32::from(fact));
            times.push(run.seconds * 1e3);
        }
        if let Some(longest) = times.iter().copied().reduce(f64::max) {
            let [reached, beaten, proved] = counts;
            table.row(format!(
                "{name} | {} | {reached} | {beaten} | {proved} | {:.3} | {longest:.2}",
                times.len(),
                geometric_mean(&times)
            ));
        }
    }
    table.print();
    runs
}

fn searching(budget: u64, extra: usize) -> impl Fn(&Problem) -> Option<Run> {
    move |problem| Some(fastest(|| ours(problem, Some(Largest), budget, extra)))
}

fn usual(problems: &[&Problem]) {
    let all = Workspace::DEFAULT_BUDGET;
    let solvers: &[Solver] = &[
        ("`balance`", &|problem| Some(fastest(|| ours(problem, None::<Largest>, all, 0)))),
        ("`search::minimize`, 1% of the budget", &searching(all / 100, 0)),
        ("`search::minimize`", &searching(all, 0)),
        ("Largest first, on loose sizes", &|problem| {
            problem.is_loose().then(|| heuristic(problem, greedy))
        }),
        ("Karmarkar–Karp, on loose sizes", &|problem| {
            problem.is_loose().then(|| heuristic(problem, differencing))
        }),
        ("BLDM", &|problem| Some(heuristic(problem, balanced_differencing))),
        ("CP-SAT", &cp_sat),
    ];
    let runs = compare("The usual problems, by the largest sum", problems, solvers);
    let ratios: Vec<_> = problems
        .iter()
        .zip(&runs[0])
        .map(|(problem, run)| run.unwrap().seconds / greedy_seconds(problem))
        .collect();
    println!(
        "\n`balance` takes {:.0} times the greedy's time (geometric mean).",
        geometric_mean(&ratios)
    );
}

fn wide(problems: &[&Problem]) {
    let all = Workspace::DEFAULT_BUDGET;
    let least = |problem: &Problem| searching(all, 0)(problem);
    let solvers: &[Solver] = &[
        ("2¹⁶ more entries", &searching(all, 1 << 16)),
        ("least scratch", &least),
        ("CP-SAT", &cp_sat),
    ];
    let runs = compare("Wide values, by the largest sum", problems, solvers);
    let mut table = Table::new(
        "Milliseconds to a proof",
        "n | p | 2¹⁶ more entries | least scratch | least scratch, sum of squares",
    );
    for (index, problem) in problems.iter().enumerate() {
        let squares = fastest(|| ours(problem, Some(SumOfSquares), all, 0));
        let cells = [runs[0][index].unwrap(), runs[1][index].unwrap(), squares].map(|run| {
            if run.proven { format!("{:.1}", run.seconds * 1e3) } else { "no proof".into() }
        });
        table.row(format!("{} | {} | {}", problem.values.len(), problem.parts, cells.join(" | ")));
    }
    table.print();
}

fn scheduling() {
    let all = Workspace::DEFAULT_BUDGET;
    for (title, problems) in [
        ("Two or three small values a part", problems::few_a_part()),
        ("A thousand small values with many ties", problems::many_ties()),
    ] {
        let solvers: &[Solver] = &[
            ("`balance`", &|problem| Some(ours(problem, None::<Largest>, all, 0))),
            ("`search::minimize`, 5% of the budget", &|problem| {
                Some(ours(problem, Some(Largest), all / 20, 0))
            }),
        ];
        compare(title, &Vec::from_iter(&problems), solvers);
    }
}

fn main() {
    const TABLES: [&str; 6] = ["usual", "wide", "scheduling", "drift", "moves", "steps"];
    let arguments = std::env::args().skip(1).filter(|argument| !argument.starts_with("--"));
    let (tables, files): (Vec<_>, Vec<_>) =
        arguments.partition(|word| TABLES.contains(&word.as_str()));
    let problems = match files.first().map(String::as_str) {
        None => problems::read(concat!(env!("CARGO_MANIFEST_DIR"), "/equal/balance.txt")),
        Some("generated") => problems::generate(),
        Some(path) if std::fs::exists(path).unwrap_or(false) => problems::read(path),
        // A filter that was meant for the other benchmarks is no file.
        Some(path) => return eprintln!("equal: no table or file is named {path}"),
    };
    let (wide_ones, usual_ones): (Vec<_>, Vec<_>) =
        problems.iter().partition(|problem| problem.family == "wide");
    let all: [&dyn Fn(); _] = [
        &|| usual(&usual_ones),
        &|| wide(&wide_ones),
        &scheduling,
        &rebalance::drift,
        &rebalance::moves,
        &steps::table,
    ];
    for (name, table) in TABLES.into_iter().zip(all) {
        if tables.is_empty() || tables.iter().any(|wanted| wanted == name) {
            table();
        }
    }
}
