//! How few parts `plan_fewest` needs, and how long it takes, beside its peers.
//!
//! `cargo bench --bench fewest -- [families] [others] [large]` runs the named tables, or all. `COPIES` sets the size of
//! the families, `STRIDE` takes a sample of them, and `SEED` picks their values. CP-SAT runs on the families too if
//! `PEERS_PYTHON` names an interpreter that has `ortools`, with `PEER_WORKERS` workers.

mod problems;
#[path = "../support/mod.rs"]
mod support;

use std::process::{Command, Stdio};

use fastrand::Rng;
use problems::{Problem, families, others};
use schur_partition::objective::{Largest, Objective};
use schur_partition::{Balancer, Bounds};
use serde::Deserialize;
use support::{Table, time};

const STEPS: u64 = 20_000_000;

/// Some ten times what those steps take.
const PEER_SECONDS: &str = "2";

/// CP-SAT's model has a variable for each value and each sum below the limit, so a far higher one fills the memory.
const PEER_LIMIT: u32 = 1000;

#[derive(Deserialize)]
struct Run {
    count: Option<usize>,
    proven: bool,
    seconds: f64,
}

type Solver = fn(&Problem) -> Run;

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |text| text.parse().expect("a setting is a number"))
}

fn all_parts(problem: &Problem) -> Balancer<'static, u32> {
    Balancer::new(Bounds::any(problem.values.len()))
}

fn ours(problem: &Problem, balancer: Balancer<u32, impl Objective<u32>>) -> Run {
    let mut plan = None;
    let values = problem.values.iter().copied();
    let seconds = time(|| plan = Some(balancer.plan_fewest(values, problem.limit))).as_secs_f64();
    let plan = plan.unwrap().unwrap();
    Run { count: Some(problem.count(&plan.labels)), proven: plan.outcome.proven, seconds }
}

fn best_fit(problem: &Problem) -> Run {
    let mut labels = Vec::new();
    let seconds = time(|| labels = problem.best_fit_decreasing()).as_secs_f64();
    Run { count: Some(problem.count(&labels)), proven: false, seconds }
}

fn cp_sat(problem: &Problem) -> Run {
    let mut process = Command::new(std::env::var_os("PEERS_PYTHON").unwrap())
        .args([concat!(env!("CARGO_MANIFEST_DIR"), "/fewest/cp_sat.py"), PEER_SECONDS])
        .arg(setting("PEER_WORKERS", 8).to_string())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("PEERS_PYTHON names a Python interpreter");
    serde_json::to_writer(process.stdin.take().unwrap(), problem).unwrap();
    let reply = process.wait_with_output().unwrap().stdout;
    serde_json::from_slice(&reply).expect("the peer replies: is ortools installed?")
}

/// A problem, each solver's run on it, and its optimum if that was planted or some solver has proved it.
struct Race {
    runs: Vec<Run>,
    optimum: Option<usize>,
}

impl Race {
    fn of(problem: &Problem, solvers: &[(&str, Solver)]) -> Self {
        let runs = Vec::from_iter(solvers.iter().map(|(_, solve)| solve(problem)));
        let proved = || runs.iter().filter(|run| run.proven).filter_map(|run| run.count);
        let optimum = problem.planted.or(proved().next());
        let least = runs.iter().filter_map(|run| run.count).min();
        assert!(proved().all(|count| Some(count) == optimum && optimum == least), "a false proof");
        Self { runs, optimum }
    }
}

fn add_rows(table: &mut Table, family: &str, races: &[Race], solvers: &[(&str, Solver)]) {
    for (index, (name, _)) in solvers.iter().enumerate() {
        let percent = |holds: fn(&Run, &Race) -> bool| {
            let count = races.iter().filter(|race| holds(&race.runs[index], race)).count();
            100.0 * count as f64 / races.len() as f64
        };
        let seconds: f64 = races.iter().map(|race| race.runs[index].seconds).sum();
        table.row(format!(
            "{family} | {} | {name} | {:.1}% | {:.1}% | {:.2}",
            races.len(),
            percent(|run, race| race.optimum.is_some() && run.count == race.optimum),
            percent(|run, _| run.proven),
            1e3 * seconds / races.len() as f64,
        ));
    }
}

fn compare(title: &str, families: &[(&str, Vec<Problem>)]) {
    let mut solvers: Vec<(&str, Solver)> = vec![
        ("best fit decreasing", best_fit),
        ("the quick call", |problem| ours(problem, all_parts(problem).with_budget(STEPS))),
        ("`optimizing(Largest)`", |problem| {
            ours(problem, all_parts(problem).with_budget(STEPS).optimizing(Largest))
        }),
    ];
    let mut problems = families.iter().flat_map(|(_, problems)| problems);
    let suits_peer = problems.all(|problem| problem.limit <= PEER_LIMIT);
    if suits_peer && std::env::var_os("PEERS_PYTHON").is_some() {
        solvers.push(("CP-SAT", cp_sat));
    }
    let mut table = Table::new(
        &format!("{title}. Where no optimum is known, every solver counts as missing it"),
        "family | problems | solver | optimal | proved | mean ms",
    );
    let mut all = Vec::new();
    for (family, problems) in families {
        let sample = problems.iter().step_by(setting("STRIDE", 1));
        let races = Vec::from_iter(sample.map(|problem| Race::of(problem, &solvers)));
        add_rows(&mut table, family, &races, &solvers);
        all.extend(races);
    }
    add_rows(&mut table, "all", &all, &solvers);
    table.print();
}

fn compare_on_large(rng: &mut Rng) {
    let mut table = Table::new(
        "The quick call on many values",
        "values | n | parts | best fit's parts | by the total | seconds | times best fit's",
    );
    for n in [10_000, 100_000, 1_000_000] {
        for (name, problem) in [
            ("20 to 100 under 150", Problem::uniform(n, 20..=100, 150, rng)),
            ("1 to 100 under 100", Problem::uniform(n, 1..=100, 100, rng)),
            ("160 to 240 under 1,000", Problem::uniform(n, 160..=240, 1000, rng)),
            ("triplets", Problem::triplets(n, rng)),
            (
                "up to 10⁹ under 1.5 × 10⁹",
                Problem::uniform(n, 1..=1_000_000_000, 1_500_000_000, rng),
            ),
            ("up to 10⁶ under 10⁹", Problem::uniform(n, 1..=1_000_000, 1_000_000_000, rng)),
        ] {
            let peer = best_fit(&problem);
            let run = ours(&problem, all_parts(&problem));
            let total: u64 = problem.values.iter().copied().map(u64::from).sum();
            table.row(format!(
                "{name} | {n} | {} | {} | {} | {:.3} | {:.1}",
                run.count.unwrap(),
                peer.count.unwrap(),
                total.div_ceil(problem.limit.into()),
                run.seconds,
                run.seconds / peer.seconds,
            ));
        }
    }
    table.print();
}

fn main() {
    let names = Vec::from_iter(std::env::args().skip(1).filter(|word| !word.starts_with('-')));
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    let seeded = || Rng::with_seed(setting("SEED", 1) as u64);
    if is_wanted("families") {
        compare("The literature's families", &families(setting("COPIES", 20), &mut seeded()));
    }
    if is_wanted("others") {
        compare("Other kinds of problem", &others(setting("COPIES", 20), &mut seeded()));
    }
    if is_wanted("large") {
        compare_on_large(&mut seeded());
    }
}
