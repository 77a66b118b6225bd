//! `starting_from`: how far a limited number of moves goes.

use fastrand::Rng;
use schur_partition::{Balancer, Bounds, Scratch, Workspace};

use crate::reference::balancing::move_greedily;
use crate::support::{Table, pareto, time};

/// The sizes are fixed, so a greedy that only moves items removes nothing.
pub fn drift() {
    let mut table = Table::new(
        "288 values in 32 parts of 9 drift by up to 5%",
        "moves | excess over the mean removed, mean | least | ms",
    );
    let (balancer, scratch) = (
        Balancer::new(Bounds::uniform(32, 9, 9)),
        &mut [Scratch::EMPTY; Workspace::scratch_len(288, 32)],
    );
    for max_moves in [4, 16, 64] {
        let (mut removed, mut seconds) = (Vec::new(), 0.0);
        for seed in 0..50 {
            let (rng, mut start, mut labels, mut sums) =
                (&mut Rng::with_seed(seed), [0; 288], [0; 288], [0; 32]);
            let before = [(); 288].map(|()| rng.i64(2000..20_000));
            balancer.assign(before, &mut start, &mut sums, scratch).unwrap();
            let after = before.map(|value| value + value * rng.i64(-500..=500) / 10_000);
            let mut excess = |moves| {
                balancer
                    .starting_from(&start, moves)
                    .assign(after, &mut labels, &mut sums, scratch)
                    .unwrap();
                (sums.iter().max().unwrap() - sums.iter().sum::<i64>() / 32) as f64
            };
            let drifted = excess(0);
            seconds +=
                time(|| removed.push(100.0 - 100.0 * excess(max_moves) / drifted)).as_secs_f64();
        }
        let (mean, least) =
            (removed.iter().sum::<f64>() / 50.0, removed.iter().copied().fold(100.0, f64::min));
        table.row(format!("{max_moves} | {mean:.0}% | {least:.0}% | {:.2}", seconds * 1e3 / 50.0));
    }
    table.print();
}

pub fn moves() {
    let mut table = Table::new(
        "Rebalancing beside a greedy that moves one item at a time",
        "values | start | n | p | limit | largest ÷ floor | the greedy's | moves | the greedy's | ms | the greedy's",
    );
    let shapes = [
        (1000, 10),
        (10_000, 100),
        (100_000, 1000),
        (100_000, 10_000),
        (1_000_000, 4),
        (1_000_000, 10_000),
    ];
    for kind in ["uniform", "heavy-tailed"] {
        for start in ["random", "drifted", "new parts"] {
            for (n, parts) in shapes {
                let (values, labels) = problem(kind, start, n, parts);
                for limit in [parts, usize::MAX] {
                    table.row(format!(
                        "{kind} | {start} | {n} | {parts} | {}",
                        race(&values, &labels, parts, limit)
                    ));
                }
            }
        }
    }
    table.print();
}

/// The values and their starting labels. A tenth of the parts are new, or the values drift by up to a tenth.
fn problem(kind: &str, start: &str, n: usize, parts: usize) -> (Vec<i64>, Vec<usize>) {
    let rng = &mut Rng::with_seed(0);
    let value = |_| if kind == "uniform" { rng.i64(1..1_000_000) } else { pareto(rng) as i64 };
    let values: Vec<_> = (0..n).map(value).collect();
    let even = |parts| {
        Balancer::new(Bounds::any(parts)).with_budget(0).plan(values.clone()).unwrap().labels
    };
    match start {
        "random" => (values, (0..n).map(|_| rng.usize(..parts)).collect()),
        "drifted" => {
            let drifted = values.iter().map(|value| value + value * rng.i64(-100..=100) / 1000);
            (drifted.collect(), even(parts))
        }
        _ => (values.clone(), even(parts - parts.div_ceil(10))),
    }
}

fn race(values: &[i64], start: &[usize], parts: usize, limit: usize) -> String {
    let (balancer, mut plan, mut greedy) =
        (Balancer::new(Bounds::any(parts)).starting_from(start, limit), None, (0, 0));
    let ours = time(|| plan = balancer.plan(values.iter().copied()).ok());
    let theirs = time(|| greedy = move_greedily(values, start, parts, limit));
    let (plan, (greedy_largest, greedy_moves)) = (plan.unwrap(), greedy);
    let moves = plan.labels.iter().zip(start).filter(|(label, home)| label != home).count();
    let [largest, greedy_largest] = [*plan.sums.iter().max().unwrap(), greedy_largest]
        .map(|sum| sum as f64 / plan.floor[0] as f64);
    let limit = if limit == usize::MAX { "none".into() } else { limit.to_string() };
    let [ours, theirs] = [ours, theirs].map(|time| time.as_secs_f64() * 1e3);
    format!(
        "{limit} | {largest:.5} | {greedy_largest:.5} | {moves} | {greedy_moves} | {ours:.1} | {theirs:.1}"
    )
}
