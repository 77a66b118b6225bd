//! `balance_in_order` beside a plain sum and the textbook dynamic program, and on awkward input.

mod support;

use std::hint::black_box;
use std::iter::Sum;

use criterion::Criterion;
use fastrand::Rng;
use schur_partition::{Bounds, Part, Scalar, balance_in_order, balance_in_order_by_speed};
use support::{Contender, Table, pareto, race, time};

const MILLION: usize = 1_000_000;

fn draw<T>(n: usize, mut value: impl FnMut(&mut Rng, usize) -> T) -> Vec<T> {
    let mut rng = Rng::with_seed(1);
    (0..n).map(|index| value(&mut rng, index)).collect()
}

fn ours<'a, T: Scalar>(values: &'a [T], bounds: Bounds<'a>) -> Contender<'a> {
    let mut parts = vec![Part::EMPTY; bounds.parts()];
    let run = move || time(|| balance_in_order(black_box(values), bounds, &mut parts).unwrap());
    ("ours", Box::new(run))
}

fn beside_a_sum<T: Scalar + Sum>(
    (criterion, table): (&mut Criterion, &mut Table),
    name: &str,
    value: impl FnMut(&mut Rng, usize) -> T,
) {
    let values = draw(MILLION, value);
    let add_up = || time(|| _ = black_box(black_box(&values).iter().copied().sum::<T>()));
    let build = || vec![ours(&values, Bounds::any(256)), ("sum", Box::new(add_up))];
    if let Some(times) = race(criterion, &format!("loose/{name}"), build) {
        let (ours, sum) = (times.of("ours"), times.of("sum"));
        table.row(format!("{name} | {:.2} | {:.1}", ours / 1e6, ours / sum));
    }
}

fn loose(criterion: &mut Criterion) {
    let table = &mut Table::new("A million values in 256 parts", "values | ms | plain sums");
    beside_a_sum((criterion, table), "u32 below 1,000", |rng, _| rng.u32(..1000));
    beside_a_sum((criterion, table), "u64 of 40 bits", |rng, _| rng.u64(..1 << 40));
    beside_a_sum((criterion, table), "u64 Pareto", |rng, _| pareto(rng) as u64);
    beside_a_sum((criterion, table), "f32 uniform", |rng, _| rng.f32());
    beside_a_sum((criterion, table), "f64 uniform", |rng, _| rng.f64());
    beside_a_sum((criterion, table), "f64 Pareto", |rng, _| pareto(rng));
    beside_a_sum((criterion, table), "f64 from 1e-40 to 1", |rng, _| 1e-40f64.powf(rng.f64()));
    beside_a_sum((criterion, table), "f64 from 1e-100 to 1", |rng, _| 1e-100f64.powf(rng.f64()));
    table.print();

    let mut table = Table::new("The same with speeds from 1 to 8", "values | ms | times without");
    let values = draw(MILLION, |rng, _| rng.u32(..1000));
    let speeds = draw(256, |rng, _| rng.u32(1..=8));
    let build = || {
        let (values, speeds, bounds) = (&values, &speeds, Bounds::any(256));
        let mut parts = vec![Part::EMPTY; 256];
        let run =
            move || time(|| balance_in_order_by_speed(values, bounds, speeds, &mut parts).unwrap());
        vec![ours(values, bounds), ("by speed", Box::new(run))]
    };
    if let Some(times) = race(criterion, "loose/by speed", build) {
        let (with, without) = (times.of("by speed"), times.of("ours"));
        table.row(format!("u32 below 1,000 | {:.2} | {:.1}", with / 1e6, with / without));
    }
    table.print();
}

/// The least largest sum, in O(p·n²) time. It finds neither the cuts nor the best smallest sum.
fn dynamic_program(values: &[u64], parts: usize) -> u64 {
    let mut totals = vec![0];
    values.iter().for_each(|value| totals.push(totals[totals.len() - 1] + value));
    let mut best = totals.clone();
    for _ in 1..parts {
        for end in (0..totals.len()).rev() {
            let starts = best[..=end].iter().zip(&totals);
            best[end] = starts.map(|(&best, start)| best.max(totals[end] - start)).min().unwrap();
        }
    }
    best[values.len()]
}

fn textbook(criterion: &mut Criterion) {
    let mut table = Table::new("Beside the dynamic program", "n | p | µs | its µs | speed-up");
    for (n, p) in [(12, 3), (100, 8), (1000, 16), (4000, 32)] {
        let values = draw(n, |rng, _| rng.u64(1..1 << 20));
        let build = || {
            let mut parts = vec![Part::EMPTY; p];
            balance_in_order(&values, Bounds::any(p), &mut parts).unwrap();
            let largest = parts.iter().map(|part| values[part.range()].iter().sum()).max();
            assert_eq!(largest, Some(dynamic_program(&values, p)));
            let peer = || time(|| _ = black_box(dynamic_program(black_box(&values), p)));
            vec![ours(&values, Bounds::any(p)), ("peer", Box::new(peer))]
        };
        if let Some(times) = race(criterion, &format!("textbook/{n} in {p}"), build) {
            let (ours, peer) = (times.of("ours") / 1e3, times.of("peer") / 1e3);
            table.row(format!("{n} | {p} | {ours:.1} | {peer:.1} | {:.1}", peer / ours));
        }
    }
    table.print();
}

type Values = fn(&mut Rng, usize) -> u64;
/// A part's bounds, from its index, the number of parts and their mean size.
type Sizes = fn(&mut Rng, usize, usize, usize) -> (usize, usize);

const AWKWARD_N: usize = 100_000;

const AWKWARD_VALUES: &[(&str, Values)] = &[
    ("uniform", |rng, _| rng.u64(..1 << 30)),
    ("Pareto", |rng, _| pareto(rng) as u64),
    ("mostly zeros", |rng, _| if rng.u8(..50) == 0 { rng.u64(..1000) } else { 0 }),
    ("rising", |_, index| index as u64),
    ("alternating", |_, index| index as u64 % 2),
    // These fix the largest and the smallest sum, and leave all the other parts free.
    ("ones and giants", |_, index| if index == 70_000 || index == 70_002 { 1 << 40 } else { 1 }),
];

const AWKWARD_SIZES: &[(&str, Sizes)] = &[
    ("any", |_, _, _, _| (0, usize::MAX)),
    ("tight", |_, _, _, mean| (mean - 1, mean + 1)),
    ("at least half", |_, _, _, mean| (mean / 2, usize::MAX)),
    ("random", |rng, _, _, mean| {
        let lower = rng.usize(..=mean);
        (lower, lower + rng.usize(mean..=2 * mean))
    }),
    ("exact between free ends", |_, part, p, mean| {
        if part == 0 || part == p - 1 { (0, usize::MAX) } else { (mean - 1, mean - 1) }
    }),
];

/// One run of each: the point is that none takes long, not how long each takes.
fn awkward() {
    let title = "100,000 awkward values, ms";
    let mut table = Table::new(title, "values | sizes | 10 parts | 300 | 3,000 | 30,000");
    for (values_name, value) in AWKWARD_VALUES {
        let values = draw(AWKWARD_N, value);
        for (sizes_name, sizes) in AWKWARD_SIZES {
            let cells = [10, 300, 3000, 30_000].map(|p| {
                let (lower, upper): (Vec<_>, Vec<_>) =
                    draw(p, |rng, part| sizes(rng, part, p, AWKWARD_N / p)).into_iter().unzip();
                let took = ours(&values, Bounds::new(&lower, &upper)).1();
                format!("{:.1}", took.as_secs_f64() * 1e3)
            });
            table.row(format!("{values_name} | {sizes_name} | {}", cells.join(" | ")));
        }
    }
    table.print();
}

fn main() {
    let mut criterion = support::harness();
    loose(&mut criterion);
    textbook(&mut criterion);
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    if filter.is_none_or(|filter| "awkward".contains(&filter)) {
        awkward();
    }
}
