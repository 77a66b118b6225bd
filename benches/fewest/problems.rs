//! Problems in the manner of the bin packing literature's families, and the greedy that users would write.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use fastrand::Rng;
use serde::Serialize;

use crate::support::pareto;

#[derive(Serialize)]
pub struct Problem {
    pub values: Vec<u32>,
    pub limit: u32,
    /// The fewest parts, where they were planted.
    pub planted: Option<usize>,
}

impl Problem {
    pub fn uniform(n: usize, range: RangeInclusive<u32>, limit: u32, rng: &mut Rng) -> Self {
        let values = (0..n).map(|_| rng.u32(range.clone())).collect();
        Self { values, limit, planted: None }
    }

    /// Each part is three values that fill it exactly.
    pub fn triplets(n: usize, rng: &mut Rng) -> Self {
        let mut values = Vec::new();
        for _ in 0..n / 3 {
            let first = rng.u32(380..=490);
            let second = rng.u32(250..=(1000 - first) / 2);
            values.extend([first, second, 1000 - first - second]);
        }
        rng.shuffle(&mut values);
        Self { values, limit: 1000, planted: Some(n / 3) }
    }

    /// Full parts, each cut at random places.
    pub fn cut(parts: usize, pieces: usize, limit: u32, rng: &mut Rng) -> Self {
        let mut values = Vec::new();
        for _ in 0..parts {
            let mut cuts = Vec::from_iter((1..pieces).map(|_| rng.u32(..limit)).chain([0, limit]));
            cuts.sort_unstable();
            values.extend(cuts.windows(2).map(|ends| ends[1] - ends[0]));
        }
        rng.shuffle(&mut values);
        Self { values, limit, planted: Some(parts) }
    }

    /// Milliseconds, under a limit of a minute.
    pub fn timings(n: usize, rng: &mut Rng) -> Self {
        let values = (0..n).map(|_| (pareto(rng) as u32).min(60_000)).collect();
        Self { values, limit: 60_000, planted: None }
    }

    /// The number of parts that the labels use. It checks that they are within the limit.
    pub fn count(&self, labels: &[usize]) -> usize {
        assert_eq!(labels.len(), self.values.len());
        let mut sums = BTreeMap::<usize, u64>::new();
        for (&label, &value) in labels.iter().zip(&self.values) {
            *sums.entry(label).or_default() += u64::from(value);
        }
        assert!(sums.values().all(|&sum| sum <= self.limit.into()));
        sums.len()
    }

    /// The labels of best fit decreasing, from a search tree of the parts' gaps.
    pub fn best_fit_decreasing(&self) -> Vec<usize> {
        let mut items = Vec::from_iter(self.values.iter().copied().zip(0..));
        items.sort_unstable_by_key(|item| std::cmp::Reverse(item.0));
        let mut labels = vec![0; items.len()];
        let mut by_gap = BTreeMap::<u32, Vec<usize>>::new();
        let mut opened = 0..;
        for (value, item) in items {
            let (gap, part) = match by_gap.range_mut(value..).next() {
                Some((&gap, parts)) => {
                    let part = parts.pop().unwrap();
                    if parts.is_empty() {
                        by_gap.remove(&gap);
                    }
                    (gap, part)
                }
                None => (self.limit, opened.next().unwrap()),
            };
            labels[item] = part;
            by_gap.entry(gap - value).or_default().push(part);
        }
        labels
    }
}

/// Falkenauer's uniform values and triplets, and Scholl, Klein and Jürgens's first two sets. With 20 `copies`,
/// each family has about as many problems as the published one.
pub fn families(copies: usize, rng: &mut Rng) -> [(&'static str, Vec<Problem>); 4] {
    let [mut uniform, mut wide, mut similar, mut triplets] = [const { Vec::new() }; 4];
    for copy in 0..copies {
        for n in [120, 250, 500, 1000] {
            uniform.push(Problem::uniform(n, 20..=100, 150, rng));
        }
        for n in [50, 100, 200, 500] {
            for limit in [100, 120, 150] {
                wide.extend([1, 20, 30].map(|least| Problem::uniform(n, least..=100, limit, rng)));
            }
            // The published set has half as many copies of these.
            for a_part in [[3, 7], [5, 9]][copy % 2] {
                for percent in [20, 50, 90] {
                    let mean = 1000 / a_part;
                    let spread = mean * percent / 100;
                    similar.push(Problem::uniform(n, mean - spread..=mean + spread, 1000, rng));
                }
            }
        }
        triplets.extend([60, 120, 249, 501].map(|n| Problem::triplets(n, rng)));
    }
    [
        ("20 to 100 under 150", uniform),
        ("1, 20 or 30 to 100, under 100 to 150", wide),
        ("three to nine similar values a part", similar),
        ("planted triplets", triplets),
    ]
}

/// Values with many digits, so that few pairs fill a part exactly.
pub fn others(copies: usize, rng: &mut Rng) -> [(&'static str, Vec<Problem>); 5] {
    let mut family = |make: fn(&mut Rng) -> Problem| Vec::from_iter((0..copies).map(|_| make(rng)));
    [
        (
            "200 of 20,000 to 35,000 under 100,000",
            family(|rng| Problem::uniform(200, 20_000..=35_000, 100_000, rng)),
        ),
        (
            "120 of 150 to 200 under 1,000",
            family(|rng| Problem::uniform(120, 150..=200, 1000, rng)),
        ),
        (
            "200 of up to 10⁶ under 1.5 × 10⁶",
            family(|rng| Problem::uniform(200, 1..=1_000_000, 1_500_000, rng)),
        ),
        ("30 parts of 10⁴, each cut in five", family(|rng| Problem::cut(30, 5, 10_000, rng))),
        ("500 heavy-tailed timings", family(|rng| Problem::timings(500, rng))),
    ]
}
