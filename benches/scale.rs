//! How each solver's time grows when n and p grow tenfold, beside what its complexity predicts.
//! Then the objectives that rank the sums, beside sorting first.

mod support;

use std::hint::black_box;

use criterion::Criterion;
use schur_partition::objective::{Gini, Objective, SumOfSquares, TopSum};
use schur_partition::{
    Bounds, Part, Scalar, Scratch, Workspace, balance, balance_in_order, majorization, maximize,
    maximize_sorted, part_sums, search, select, shape, share,
};
use support::{Contender, Table, race, time};

/// The searches use all of it, so it must not hide the part of their time that grows.
const BUDGET: u64 = 1_000_000;

#[derive(Clone)]
struct Case {
    values: Vec<u64>,
    sorted: Vec<u64>,
    cuts: Vec<usize>,
    /// Consistent bounds on sizes, and the same with the upper ones mirrored.
    lower: Vec<usize>,
    upper: Vec<usize>,
    mirrored: Vec<usize>,
    parts: Vec<Part>,
    sums: Vec<u64>,
    sizes: Vec<usize>,
    pair: Vec<u64>,
    scratch: Vec<Scratch>,
}

impl Case {
    fn new(n: usize, p: usize) -> Self {
        let mut rng = fastrand::Rng::with_seed(1);
        let values: Vec<_> = (0..n).map(|_| rng.u64(1..1 << 32)).collect();
        let mut sorted = values.clone();
        sorted.sort_unstable();
        let lower: Vec<_> = (0..p).map(|_| rng.usize(..=n / p)).collect();
        Self {
            values,
            sorted,
            cuts: (1..p).map(|part| part * n / p).collect(),
            upper: lower.iter().map(|lower| lower + n / p).collect(),
            mirrored: lower.iter().map(|lower| 2 * n / p - lower).collect(),
            lower,
            parts: (0..p)
                .map(|part| Part { start: part * n / p, end: (part + 1) * n / p })
                .collect(),
            sums: vec![0; p],
            sizes: vec![0; p],
            pair: vec![0; 2 * p],
            scratch: vec![Scratch::EMPTY; Workspace::scratch_len(n, p)],
        }
    }
}

type Solver = fn(&mut Case, usize) -> Result<(), schur_partition::Error>;

/// Each solver's name, its complexity, the smaller n and p, and a call of it on `n` values.
const SOLVERS: &[(&str, &str, usize, usize, Solver)] = &[
    ("select::blocks", "n log p", 1_000_000, 256, |c, _| select::blocks(&mut c.values, &c.cuts)),
    ("select::blocks_by", "n log p", 1_000_000, 256, |c, _| {
        select::blocks_by(&mut c.values, &c.cuts, Ord::cmp)
    }),
    ("maximize", "n log p", 1_000_000, 256, |c, _| {
        maximize(&mut c.values, Bounds::new(&c.lower, &c.upper), &mut c.parts)
    }),
    ("maximize_sorted", "p log p", 1_000_000, 4096, |c, _| {
        maximize_sorted(&c.sorted, Bounds::new(&c.lower, &c.upper), &mut c.parts)
    }),
    ("part_sums", "n", 1_000_000, 256, |c, _| part_sums(&c.values, &c.parts, &mut c.sums)),
    ("shape::most_unequal", "p log p", 1_000_000, 4096, |c, n| {
        shape::most_unequal(n, Bounds::new(&c.lower, &c.upper), &mut c.parts)
    }),
    ("shape::most_equal", "p", 1_000_000, 100_000, |c, n| {
        shape::most_equal(n, Bounds::new(&c.lower, &c.upper), &mut c.parts)
    }),
    ("share::evenly", "p", 1_000_000, 100_000, |c, n| {
        share::evenly(n, Bounds::new(&c.lower, &c.upper), &mut c.sizes)
    }),
    ("share::by_weight", "p", 1_000_000, 100_000, |c, n| {
        share::by_weight(n, Bounds::new(&c.lower, &c.upper), &c.mirrored, &mut c.sizes)
    }),
    ("majorization::compare", "p log p", 100_000, 100_000, |c, _| {
        majorization::compare(&c.values, &c.sorted, &mut c.pair).map(drop)
    }),
    ("objective::Gini, sorted", "n", 1_000_000, 1, |c, _| {
        Gini.evaluate(&c.sorted).map(|gini| _ = black_box(gini))
    }),
    ("objective::TopSum", "n log n", 100_000, 1, |c, n| {
        TopSum(n / 2).evaluate(&c.values).map(|sum| _ = black_box(sum))
    }),
    ("balance_in_order", "n", 1_000_000, 16, |c, _| {
        balance_in_order(&c.values, Bounds::new(&c.lower, &c.upper), &mut c.parts)
    }),
    ("balance", "n log n", 100_000, 16, |c, n| {
        let bounds = Bounds::uniform(c.parts.len(), 0, n);
        balance(&mut c.values, bounds, &mut c.parts, &mut c.sums, Workspace::new(&mut c.scratch))
            .map(drop)
    }),
    ("search::maximize", "n log n", 100_000, 16, |c, _| {
        let (bounds, workspace) = (
            Bounds::new(&c.lower, &c.mirrored),
            Workspace::new(&mut c.scratch).with_budget(BUDGET),
        );
        search::maximize(&mut c.values, bounds, &mut c.parts, &mut c.sums, workspace, SumOfSquares)
            .map(drop)
    }),
    ("search::minimize", "n log n", 100_000, 16, |c, _| {
        let (bounds, workspace) = (
            Bounds::new(&c.lower, &c.mirrored),
            Workspace::new(&mut c.scratch).with_budget(BUDGET),
        );
        search::minimize(&mut c.values, bounds, &mut c.parts, &mut c.sums, workspace, SumOfSquares)
            .map(drop)
    }),
];

fn predict(complexity: &str, n: usize, p: usize) -> f64 {
    let variable = |name| if name == "n" { n as f64 } else { p as f64 };
    match complexity.split_once(" log ") {
        Some((factor, logged)) => variable(factor) * variable(logged).ln(),
        None => variable(complexity),
    }
}

/// The objective on values as they come, beside sorting them and then scoring them.
fn beside_sorting<T: Scalar>(
    (criterion, table): (&mut Criterion, &mut Table),
    name: &str,
    values: &[T],
    sort: fn(&mut [T]),
    objective: impl Objective<T> + Copy,
) {
    let score =
        move |values: &[T]| assert!(black_box(objective.evaluate(black_box(values))).is_ok());
    let sorted = move || {
        let mut copy = values.to_vec();
        time(|| {
            sort(&mut copy);
            score(&copy);
        })
    };
    let build = || -> Vec<Contender> {
        vec![("ours", Box::new(move || time(|| score(values)))), ("sorted", Box::new(sorted))]
    };
    if let Some(times) = race(criterion, &format!("unsorted/{name}"), build) {
        let (ours, sorted) = (times.of("ours"), times.of("sorted"));
        table.row(format!("{name} | {:.2} | {:.1}", ours / 1e6, ours / sorted));
    }
}

fn unsorted(criterion: &mut Criterion) {
    const N: usize = 60_000;
    let table = &mut Table::new("60,000 unsorted values", "objective | ms | times sorting first");
    let mut rng = fastrand::Rng::with_seed(1);
    let integers: Vec<_> = (0..N).map(|_| rng.u64(..1 << 40)).collect();
    let floats: Vec<_> = (0..N).map(|_| support::pareto(&mut rng)).collect();
    // Every value enters Gini's block in every pass.
    let rising: Vec<_> = (0..N as u64).map(|place| 100 * place + rng.u64(..1000)).collect();
    for (name, values) in [("u64 uniform", &integers), ("u64 nearly ascending", &rising)] {
        let sort = <[u64]>::sort_unstable;
        beside_sorting((criterion, table), &format!("Gini, {name}"), values, sort, Gini);
        beside_sorting((criterion, table), &format!("TopSum, {name}"), values, sort, TopSum(N / 2));
    }
    let sort = |values: &mut [f64]| values.sort_unstable_by(f64::total_cmp);
    beside_sorting((criterion, table), "Gini, f64 Pareto", &floats, sort, Gini);
    beside_sorting((criterion, table), "TopSum, f64 Pareto", &floats, sort, TopSum(N / 2));
    table.print();
}

fn main() {
    let mut criterion = support::harness();
    let mut table = Table::new(
        "Ten times n and p",
        "solver | complexity | from n, p | predicted growth | measured",
    );
    for &(name, complexity, n, p, solve) in SOLVERS {
        let contender = |(label, scale): (&'static str, usize)| -> Contender {
            let mut case = Case::new(scale * n, scale * p);
            let values = case.values.clone();
            let run = move || {
                case.values.copy_from_slice(&values);
                time(|| solve(&mut case, values.len()).unwrap())
            };
            (label, Box::new(run))
        };
        let build = || [("large", 10), ("small", 1)].map(contender).into();
        if let Some(times) = race(&mut criterion, &format!("scale/{name}/"), build) {
            let predicted = predict(complexity, 10 * n, 10 * p) / predict(complexity, n, p);
            let measured = times.of("large") / times.of("small");
            table.row(format!(
                "`{name}` | {complexity} | {n}, {p} | {predicted:.1} | {measured:.1}"
            ));
        }
    }
    table.print();
    unsorted(&mut criterion);
}
