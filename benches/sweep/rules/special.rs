//! Two counts that no single problem shows: tight packings that fit, and proofs that survive a harmless rule.

use std::cell::LazyCell;

use fastrand::Rng;

use crate::Filter;
use crate::release::Release;
use crate::support::problem::{Capped, Problem};
use crate::support::solve::{Call, solve};

/// A tenth of the default, as a packing that does not fit takes all of it.
const BUDGET: u64 = 20_000_000;

pub fn sweep(filter: &Filter, release: &LazyCell<Release>) {
    if filter.wants("rules/packings") {
        packings(release);
    }
    if filter.wants("rules/proofs") {
        proofs();
    }
}

/// Parts that are nearly full under every cap.
fn packing(items: usize, size: usize, caps: usize, spare: f64, rng: &mut Rng) -> Problem {
    let parts = items / size;
    let mut planted = Vec::from_iter((0..items).map(|item| item % parts));
    rng.shuffle(&mut planted);
    let mut problem = Problem::new(vec![], parts);
    for _ in 0..caps {
        let raw = Vec::from_iter((0..items).map(|_| rng.i64(100..1000)));
        let sums = problem.sums(&raw, &planted);
        let amounts =
            raw.iter().zip(&planted).map(|(raw, &part)| raw * 1000 / sums[part]).collect();
        problem.capped.push(Capped { amounts, caps: vec![(1000.0 * (1.0 + spare)) as i64; parts] });
    }
    Problem { values: problem.capped[0].amounts.clone(), upper: items, ..problem }
}

fn packings(release: &Release) {
    let rng = &mut Rng::with_seed(1);
    let call = Call { budget: BUDGET, ..Call::QUICK };
    let [mut problems, mut ours, mut theirs] = [0; 3];
    for items in [20, 60, 120, 250, 500] {
        for size in [3, 5, 10] {
            for caps in [2, 3, 5, 10] {
                for tightness in [1.0, 2.0, 4.0] {
                    let spare = 0.18 * caps as f64 / (size * size) as f64 / tightness;
                    let problem = &packing(items, size, caps, spare, rng);
                    problems += 1;
                    ours += usize::from(solve(problem, call).labels.is_some());
                    theirs += usize::from(release.solve(problem, call).labels.is_some());
                }
            }
        }
    }
    println!("rules/packings: {ours} of {problems} fit, and {theirs} for {}", release.commit);
}

/// The two largest values stay apart, where the plain solver's proved answer has them so.
fn proofs() {
    let rng = &mut Rng::with_seed(1);
    let call = Call { budget: BUDGET, ..Call::LARGEST };
    let [mut plain, mut kept] = [0; 2];
    for items in [16, 20, 25, 30, 50, 100] {
        for parts in [2, 3, 5, 8] {
            for bits in [7, 10, 20, 30] {
                let mut problem =
                    Problem::new((0..items).map(|_| rng.i64(1..1 << bits)).collect(), parts);
                let mut order = Vec::from_iter(0..items);
                order.sort_by_key(|&item| -problem.values[item]);
                let run = solve(&problem, call);
                problem.apart.push(order[..2].to_vec());
                if run.proven && problem.is_obeyed(&run.labels.unwrap()) {
                    plain += 1;
                    kept += usize::from(solve(&problem, call).proven);
                }
            }
        }
    }
    println!("rules/proofs: {kept} of the plain solver's {plain} proofs are kept");
}
