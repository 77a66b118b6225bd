//! How well `Balancer` does with rules and speeds, beside its peers.
//!
//! `cargo bench --bench rules -- [listed] [varied] [large]` runs the named tables, or all. CP-SAT runs too if
//! `PEERS_PYTHON` names an interpreter that has `ortools`.

mod problems;
#[path = "../support/mod.rs"]
mod support;

use std::process::{Command, Stdio};

use problems::{Listed, cluster};
use support::Table;
use support::problem::Problem;
use support::solve::{Call, Run, solve};

/// About what the default budget takes, and so what CP-SAT gets.
const PEER_SECONDS: &str = "2";

/// Scores that differ by less are the same, but for rounding.
const ROUNDING: f64 = 1e-12;

fn score(run: &Run, problem: &Problem) -> f64 {
    run.labels.as_ref().map_or(f64::INFINITY, |labels| problem.score(labels))
}

fn cp_sat(problem: &Problem) -> Option<Run> {
    let mut process = Command::new(std::env::var_os("PEERS_PYTHON")?)
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/rules/cp_sat.py"), PEER_SECONDS])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("PEERS_PYTHON names a Python interpreter");
    serde_json::to_writer(process.stdin.take().unwrap(), problem).unwrap();
    let reply = process.wait_with_output().unwrap().stdout;
    Some(serde_json::from_slice(&reply).expect("the peer replies: is ortools installed?"))
}

/// Where a problem has no best known score, the best of these solvers counts.
fn compare(title: &str, listed: &[Listed]) {
    let problems = Vec::from_iter(listed.iter().map(|listed| &listed.problem));
    let ours = |call| Vec::from_iter(problems.iter().map(|problem| solve(problem, call)));
    let mut solvers =
        vec![("the quick call", ours(Call::QUICK)), ("`optimizing(Largest)`", ours(Call::LARGEST))];
    solvers.extend(
        problems.iter().copied().map(cp_sat).collect::<Option<_>>().map(|runs| ("CP-SAT", runs)),
    );
    let best = |index: usize| {
        let scores = solvers.iter().map(|(_, runs)| score(&runs[index], problems[index]));
        listed[index].best.unwrap_or(scores.fold(f64::INFINITY, f64::min))
    };
    let mut table = Table::new(
        title,
        "solver | found | within 0.1% of the best known | reached it | beat it | proved | level with Rebalancer's \
         record | within 0.01% of CP-SAT's record | slowest, ms",
    );
    for (name, runs) in &solvers {
        // How many answers have a score of at most the limit.
        let count = |limit: &dyn Fn(usize) -> f64| {
            let scores = runs.iter().zip(&problems).map(|(run, problem)| score(run, problem));
            scores
                .enumerate()
                .filter(|&(index, score)| score.is_finite() && score <= limit(index) + ROUNDING)
                .count()
        };
        let against = |record: fn(&Listed) -> Option<f64>, factor: f64| match listed[0].best {
            Some(_) => {
                count(&|index| record(&listed[index]).unwrap_or(f64::MAX) * factor).to_string()
            }
            None => String::new(),
        };
        table.row(format!(
            "{name} | {} | {} | {} | {} | {} | {} | {} | {:.0}",
            count(&|_| f64::MAX),
            count(&|index| best(index) * 1.001),
            count(&best),
            count(&|index| best(index) - 2.0 * ROUNDING),
            runs.iter().filter(|run| run.proven).count(),
            against(|listed| listed.rebalancer, 1.0),
            against(|listed| listed.cp_sat, 1.0001),
            1e3 * runs.iter().map(|run| run.seconds).fold(0.0, f64::max),
        ));
    }
    table.print();
}

fn large() {
    let mut table = Table::new(
        "The quick call on threes that stay apart, with speeds and a second quantity",
        "items | parts | above the fair share | seconds",
    );
    for items in [900, 9_000, 90_000, 900_000] {
        let problem = &cluster(items);
        let run = solve(problem, Call::QUICK);
        let excess = 100.0 * (score(&run, problem) - 1.0);
        table.row(format!("{items} | {} | {excess:.4}% | {:.2}", problem.parts, run.seconds));
    }
    table.print();
}

fn main() {
    let names = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    if is_wanted("listed") {
        compare("The 84 listed problems", &Listed::all());
    }
    if is_wanted("varied") {
        let varied = Vec::from_iter(Listed::all().iter().map(|listed| listed.varied(1)));
        compare("The same rules on other numbers", &varied);
    }
    if is_wanted("large") {
        large();
    }
}
