//! What the benchmarks share: races between contenders, real data, and peers in Python.
#![allow(dead_code, reason = "each benchmark uses a part of it")]

pub mod problem;
pub mod python;
pub mod solve;

use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

/// A name, and a run that returns the time of its measured part.
pub type Contender<'a> = (&'static str, Box<dyn FnMut() -> Duration + 'a>);

pub fn harness() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .nresamples(1001)
        .warm_up_time(Duration::from_millis(30))
        .measurement_time(Duration::from_millis(250))
        .configure_from_args()
}

pub fn time(run: impl FnOnce()) -> Duration {
    let start = Instant::now();
    run();
    start.elapsed()
}

/// The median time of each contender, in nanoseconds.
pub struct Times(Vec<(&'static str, f64)>);

impl Times {
    pub fn get(&self, name: &str) -> Option<f64> {
        self.0.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
    }

    pub fn of(&self, name: &str) -> f64 {
        self.get(name).expect("no such contender")
    }
}

/// Runs the contenders in turn, so that a noisy machine slows all alike. Criterion tracks the
/// first. Returns `None`, without building them, if the command line filters `name` out.
pub fn race<'a>(
    criterion: &mut Criterion,
    name: &str,
    mut build: impl FnMut() -> Vec<Contender<'a>>,
) -> Option<Times> {
    let mut entries: Vec<(Contender<'a>, Vec<Duration>)> = Vec::new();
    let (group, cell) = name.split_once('/').expect("a name is group/cell");
    let mut group = criterion.benchmark_group(group);
    group.sampling_mode(SamplingMode::Flat).bench_function(cell, |bencher| {
        if entries.is_empty() {
            entries.extend(build().into_iter().map(|contender| (contender, Vec::new())));
        }
        bencher.iter_custom(|rounds| {
            for _ in 0..rounds {
                entries.iter_mut().for_each(|((_, run), samples)| samples.push(run()));
            }
            entries[0].1.iter().rev().take(rounds as usize).sum()
        });
    });
    group.finish();
    let median = |((name, _), mut samples): (Contender<'a>, Vec<Duration>)| {
        samples.sort();
        (name, samples[samples.len() / 2].as_nanos() as f64)
    };
    (!entries.is_empty()).then(|| Times(entries.into_iter().map(median).collect()))
}

/// Rows of Markdown, printed at the end so that Criterion's log does not break them up.
pub struct Table(Vec<String>);

impl Table {
    pub fn new(title: &str, header: &str) -> Self {
        let rule = "| --- ".repeat(header.split('|').count());
        Self(vec![format!("\n{title}\n\n| {header} |\n{rule}|")])
    }

    pub fn row(&mut self, cells: String) {
        self.0.push(format!("| {cells} |"));
    }

    pub fn print(&self) {
        if self.0.len() > 1 {
            println!("{}", self.0.join("\n"));
        }
    }
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

/// The integers, one a line, of the file that the environment variable names.
pub fn real_data(variable: &str) -> Option<Vec<i32>> {
    let path = std::env::var(variable).ok()?;
    let text = std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"));
    Some(text.lines().map(|line| line.trim().parse().expect("one integer a line")).collect())
}

/// A heavy-tailed number of at least 1,000: Pareto with shape 1.2.
pub fn pareto(rng: &mut fastrand::Rng) -> f64 {
    1000.0 * (1.0 - rng.f64()).powf(-1.0 / 1.2)
}
