//! Problems with rules and speeds.
//!
//! `rules.jsonl` has 84 generated ones, twelve of each of seven families, with 8 to 1,200 items in 2 to 96 parts.
//! A score is the largest ratio of a sum to its fair share. `best` is the best that was known before this solver,
//! from 4 s of annealing or from a peer. `cp_sat` and `rebalancer` are the scores of OR-Tools CP-SAT and of Meta's
//! Rebalancer 1.0.4 in at most 2 s, or null if they found no answer.

use serde::Deserialize;

use crate::support::problem::Problem;

/// A problem, and the scores that are on record for it.
#[derive(Deserialize)]
pub struct Listed {
    pub best: Option<f64>,
    pub cp_sat: Option<f64>,
    pub rebalancer: Option<f64>,
    #[serde(flatten)]
    pub problem: Problem,
}

impl Listed {
    pub fn all() -> Vec<Self> {
        include_str!("rules.jsonl")
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The same rules on other numbers. Each evened amount changes by up to a fifth, and equal ones stay equal.
    pub fn varied(&self, seed: u64) -> Self {
        let mut problem = self.problem.clone();
        for amount in problem.even.iter_mut().flatten().chain(&mut problem.values) {
            let mut rng = fastrand::Rng::with_seed(seed << 32 | *amount as u64);
            *amount = *amount * rng.u64(800..1200) as i64 / 1000;
        }
        Self { best: None, cp_sat: None, rebalancer: None, problem }
    }
}

/// Threes that stay apart, on parts of unequal speed, with a second quantity. A part has a hundred items.
pub fn cluster(items: usize) -> Problem {
    let parts = items / 100;
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut sizes =
        || (0..items / 3).flat_map(|_| [(1000.0 * 8f64.powf(rng.f64())) as i64; 3]).collect();
    let mut problem = Problem::new(sizes(), parts);
    problem.even = vec![sizes()];
    problem.speeds = Some((0..parts).map(|_| rng.u64(1..=4) as i64).collect());
    problem.apart = Vec::from_iter(0..items).chunks(3).map(<[usize]>::to_vec).collect();
    problem
}
