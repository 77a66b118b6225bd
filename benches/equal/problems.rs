//! Balancing problems: read from a file, or generated to be of the same kinds.

use fastrand::Rng;
use schur_partition::Bounds;

#[derive(Clone)]
pub struct Problem {
    pub family: String,
    pub parts: usize,
    pub sizes: (usize, usize),
    /// The best known largest sum, if the file gives one.
    pub known: Option<i64>,
    pub values: Vec<i64>,
}

impl Problem {
    pub fn bounds(&self) -> Bounds<'static> {
        Bounds::uniform(self.parts, self.sizes.0, self.sizes.1)
    }

    pub fn is_loose(&self) -> bool {
        self.sizes.0 == 0 && self.sizes.1 >= self.values.len()
    }
}

/// Each line holds a family, the parts, the least and the most values a part, the best known largest sum,
/// one word on how that is known, and the values.
pub fn read(path: &str) -> Vec<Problem> {
    let text = std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{path}: {error}"));
    let parse = |line: &str| {
        let words: Vec<_> = line.split_whitespace().collect();
        let count = |index: usize| words[index].parse().expect("a count");
        let number = |word: &&str| word.parse().expect("an integer");
        Problem {
            family: words[0].into(),
            parts: count(1),
            sizes: (count(2), count(3)),
            known: Some(number(&words[4])),
            values: words[6..].iter().map(number).collect(),
        }
    };
    text.lines().map(parse).collect()
}

fn normal(rng: &mut Rng, mean: f64, deviation: f64) -> f64 {
    mean + deviation
        * (-2.0 * (1.0 - rng.f64()).ln()).sqrt()
        * (std::f64::consts::TAU * rng.f64()).cos()
}

fn value(family: &str, rng: &mut Rng) -> i64 {
    let value = match family {
        "cells" => normal(rng, 2300.0, 170.0),
        "teams" => normal(rng, 1500.0, 300.0),
        "sequences" => normal(rng, 7.5, 0.8).exp(),
        "experts" => normal(rng, 8.8, 0.9).exp(),
        "tests" => normal(rng, 10.2, 0.9).exp(),
        "flights" => normal(rng, 4.85, 0.6).exp(),
        "small" => return rng.i64(20..=100),
        _ => return rng.i64(1..1 << 48),
    };
    (value as i64).max(1)
}

/// 78 usual problems and 25 wide ones.
pub fn generate() -> Vec<Problem> {
    let (rng, mut problems) = (&mut Rng::with_seed(0), Vec::new());
    let mut add = |family: &str, is_loose: bool, copies: usize, shapes: &[(usize, usize)]| {
        for &(n, parts) in shapes.iter().flat_map(|shape| std::iter::repeat_n(shape, copies)) {
            let sizes = if is_loose { (0, n) } else { (n / parts, n.div_ceil(parts)) };
            let values = (0..n).map(|_| value(family, rng)).collect();
            problems.push(Problem { family: family.into(), parts, sizes, known: None, values });
        }
    };
    add("cells", false, 3, &[(42, 14), (52, 13), (100, 20), (140, 14)]);
    add("teams", false, 3, &[(10, 2), (16, 2), (20, 4), (30, 6)]);
    add("sequences", false, 3, &[(30, 8), (64, 8), (256, 64), (1024, 64)]);
    add("experts", false, 6, &[(288, 32)]);
    add("tests", true, 3, &[(40, 8), (100, 30), (170, 20)]);
    add("flights", true, 3, &[(30, 10), (60, 24), (150, 50)]);
    add("small", true, 6, &[(36, 16), (90, 36), (132, 48)]);
    for n in [20, 25, 30, 35, 40] {
        add("wide", true, 1, &[2, 3, 4, 6, 10].map(|parts| (n, parts)));
    }
    problems
}
