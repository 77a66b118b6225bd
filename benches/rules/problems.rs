//! Problems with rules and speeds.
//!
//! `rules.jsonl` has 84 generated ones, twelve of each of seven families, with 8 to 1,200 items in 2 to 96 parts.
//! A score is the largest ratio of a sum to its fair share. `best` is the best that was known before this solver,
//! from 4 s of annealing or from a peer. `cp_sat` and `rebalancer` are the scores of OR-Tools CP-SAT and of Meta's
//! Rebalancer 1.0.4 in at most 2 s, or null if they found no answer.

use schur_partition::{Bounds, Rule};
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Capped {
    amounts: Vec<u64>,
    caps: Vec<u64>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Problem {
    pub best: Option<f64>,
    pub cp_sat: Option<f64>,
    pub rebalancer: Option<f64>,
    pub parts: usize,
    pub values: Vec<u64>,
    pub speeds: Option<Vec<u64>>,
    lower: usize,
    upper: usize,
    together: Vec<Vec<usize>>,
    apart: Vec<Vec<usize>>,
    only: Vec<(usize, Vec<usize>)>,
    even: Vec<Vec<u64>>,
    capped: Vec<Capped>,
}

impl Problem {
    pub fn listed() -> Vec<Self> {
        include_str!("rules.jsonl")
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// The same rules on other numbers. Each evened amount changes by up to a fifth, and equal ones stay equal.
    pub fn varied(&self, seed: u64) -> Self {
        let mut varied = Self { best: None, cp_sat: None, rebalancer: None, ..self.clone() };
        for amount in varied.even.iter_mut().flatten().chain(&mut varied.values) {
            *amount =
                *amount * fastrand::Rng::with_seed(seed << 32 | *amount).u64(800..1200) / 1000;
        }
        varied
    }

    /// Threes that stay apart, on parts of unequal speed, with a second quantity. A part has a hundred items.
    pub fn cluster(items: usize) -> Self {
        let (parts, rng) = (items / 100, &mut fastrand::Rng::with_seed(1));
        let mut sizes =
            || (0..items / 3).flat_map(|_| [(1000.0 * 8f64.powf(rng.f64())) as u64; 3]).collect();
        let (values, even) = (sizes(), vec![sizes()]);
        let speeds = Some((0..parts).map(|_| rng.u64(1..=4)).collect());
        let apart = Vec::from_iter(0..items).chunks(3).map(<[usize]>::to_vec).collect();
        Self { parts, upper: items, values, even, speeds, apart, ..Self::default() }
    }

    pub fn bounds(&self) -> Bounds<'_> {
        Bounds::uniform(self.parts, self.lower, self.upper)
    }

    pub fn rules(&self) -> Vec<Rule<'_, u64>> {
        let mut rules = Vec::from_iter(self.together.iter().map(|items| Rule::Together(items)));
        rules.extend(self.apart.iter().map(|items| Rule::Apart(items)));
        rules.extend(self.only.iter().map(|(item, parts)| Rule::Only { item: *item, parts }));
        rules.extend(self.even.iter().map(|amounts| Rule::AlsoEven(amounts)));
        rules.extend(
            self.capped.iter().map(|Capped { amounts, caps }| Rule::Capped { amounts, caps }),
        );
        rules
    }

    fn sums(&self, amounts: &[u64], labels: &[usize]) -> Vec<u64> {
        let mut sums = vec![0; self.parts];
        labels.iter().zip(amounts).for_each(|(&part, amount)| sums[part] += amount);
        sums
    }

    /// The largest ratio. It panics if the labels break a rule.
    pub fn score(&self, labels: &[usize]) -> f64 {
        let sizes = self.sums(&vec![1; labels.len()], labels);
        assert!(sizes.iter().all(|&size| (self.lower..=self.upper).contains(&(size as usize))));
        let parts_of = |items: &[usize]| {
            std::collections::BTreeSet::from_iter(items.iter().map(|&item| labels[item])).len()
        };
        assert!(self.together.iter().all(|items| parts_of(items) == 1));
        assert!(self.apart.iter().all(|items| parts_of(items) == items.len()));
        assert!(self.only.iter().all(|(item, parts)| parts.contains(&labels[*item])));
        for Capped { amounts, caps } in &self.capped {
            assert!(self.sums(amounts, labels).iter().zip(caps).all(|(sum, cap)| sum <= cap));
        }

        let speeds = self.speeds.clone().unwrap_or(vec![1; self.parts]);
        let total = |all: &[u64]| all.iter().sum::<u64>() as f64;
        let mut largest = 0f64;
        for amounts in self.even.iter().chain([&self.values]) {
            let per_speed = total(amounts) / total(&speeds);
            for (sum, &speed) in self.sums(amounts, labels).into_iter().zip(&speeds) {
                largest = largest.max(sum as f64 / (per_speed * speed as f64));
            }
        }
        largest
    }
}
