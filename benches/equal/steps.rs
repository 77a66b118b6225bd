//! The time of a step. A large figure shows work that the budget does not pay for.

use fastrand::Rng;
use schur_partition::objective::{Gini, Largest, Objective, Variance};
use schur_partition::{Balancer, Bounds, Scratch, Workspace};

use crate::support::{Table, time};

/// With fewer steps, the noise in the time of the first answer would decide the figure.
const LEAST_STEPS: u64 = 5_000_000;

/// A quarter of the default, to keep the table to a few minutes.
const BUDGET: u64 = Workspace::DEFAULT_BUDGET / 4;

fn nanoseconds(
    balancer: Balancer<i64, impl Objective<i64> + Copy>,
    values: &[i64],
    parts: usize,
) -> String {
    let (mut labels, mut sums) = (vec![0; values.len()], vec![0; parts]);
    let mut scratch = vec![Scratch::EMPTY; balancer.scratch_len(values.len())];
    let [_, (first, _), (whole, steps)] = [0, 0, BUDGET].map(|budget| {
        let (balancer, mut steps) = (balancer.with_budget(budget), 0);
        let values = values.iter().copied();
        let elapsed = time(|| {
            steps = balancer.assign(values, &mut labels, &mut sums, &mut scratch).unwrap().steps
        });
        (elapsed.as_secs_f64(), steps)
    });
    if steps < LEAST_STEPS {
        "few steps".into()
    } else {
        format!("{:.1}", (whole - first) * 1e9 / steps as f64)
    }
}

pub fn table() {
    let mut table = Table::new(
        "Nanoseconds a step, on wide values",
        "n | p | options | no objective | `Largest` | `Variance` | `Gini`",
    );
    for (n, parts) in [
        (60, 2),
        (300, 100),
        (3000, 1000),
        (100_000, 16),
        (100_000, 30_000),
        (1_000_000, 4),
        (2_000_000, 200_000),
    ] {
        let rng = &mut Rng::with_seed(0);
        let mut draw = |count| Vec::from_iter((0..count).map(|_| rng.i64(1..(1 << 61) / n as i64)));
        let (mut values, loads, plain) = (draw(n), draw(parts), Balancer::new(Bounds::any(parts)));
        let random: Vec<_> = (0..n).map(|_| rng.usize(..parts)).collect();
        let even = plain.with_budget(BUDGET).plan(values.clone()).unwrap().labels;
        values[0] += values[0] / 1000;
        for (options, balancer) in [
            ("none", plain),
            ("loads", plain.with_loads(&loads)),
            ("an even start, 10 moves", plain.starting_from(&even, 10)),
            ("a random start, n / 10 moves", plain.starting_from(&random, n / 10)),
        ] {
            let cells = [
                nanoseconds(balancer, &values, parts),
                nanoseconds(balancer.optimizing(Largest), &values, parts),
                nanoseconds(balancer.optimizing(Variance), &values, parts),
                nanoseconds(balancer.optimizing(Gini), &values, parts),
            ];
            table.row(format!("{n} | {parts} | {options} | {}", cells.join(" | ")));
        }
    }
    table.print();
}
