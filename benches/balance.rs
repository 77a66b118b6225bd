//! `balance` and `search`: their answers and their time, beside the classic heuristics and prtpy.

#[path = "../tests/reference/mod.rs"]
mod reference;
mod support;

use std::cell::{LazyCell, RefCell};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::black_box;

use criterion::Criterion;
use reference::balancing::{differencing, greedy};
use schur_partition::objective::{Largest, SumOfSquares};
use schur_partition::{
    Bounds, Outcome, Part, Scalar, Scratch, Workspace, balance, maximize, search,
};
use support::python::Python;
use support::{Contender, Table, race, real_data, time};

/// Generated floats are whole multiples of 2^−53, so scaled by this they are exact integers.
const FLOAT_SCALE: f64 = (1u64 << 53) as f64;

struct Buffers<S> {
    parts: Vec<Part>,
    sums: Vec<S>,
    scratch: Vec<Scratch>,
}

impl<S: Scalar> Buffers<S> {
    fn new(n: usize, p: usize) -> Self {
        let scratch = vec![Scratch::EMPTY; Workspace::scratch_len(n, p)];
        Self { parts: vec![Part::EMPTY; p], sums: vec![S::zero(); p], scratch }
    }

    fn balance(&mut self, values: &mut [S], bounds: Bounds) -> Outcome {
        balance(values, bounds, &mut self.parts, &mut self.sums, Workspace::new(&mut self.scratch))
            .unwrap()
    }
}

struct Suite {
    criterion: Criterion,
    python: Option<RefCell<Python>>,
    real: Vec<i32>,
}

impl Suite {
    fn kinds(&self) -> impl Iterator<Item = &'static str> + use<> {
        ["real", "uniform", "heavy-tailed", "float"]
            .into_iter()
            .skip(usize::from(self.real.is_empty()))
    }

    /// A window of the real data, repeated if it is too short, or generated values.
    fn values(real: &[i32], kind: &str, n: usize, seed: u64) -> Vec<i64> {
        let mut rng = fastrand::Rng::with_seed(seed);
        match kind {
            "real" => real
                .iter()
                .cycle()
                .skip(rng.usize(..real.len()))
                .take(n)
                .map(|&x| x.into())
                .collect(),
            "uniform" => (0..n).map(|_| rng.i64(1..1_000_000_000)).collect(),
            "heavy-tailed" => (0..n).map(|_| support::pareto(&mut rng) as i64).collect(),
            _ => (0..n).map(|_| rng.i64(0..1 << 53)).collect(),
        }
    }

    /// Runs `report` once, unless the command line filters `name` out.
    fn once(&mut self, name: &str) -> bool {
        let idle = || -> Vec<Contender> {
            vec![(
                "",
                Box::new(|| time(|| std::thread::sleep(std::time::Duration::from_millis(1)))),
            )]
        };
        race(&mut self.criterion, name, idle).is_some()
    }

    fn quality(&mut self) -> Table {
        let header = "input | instances | worse than greedy | better than KK | equal | worse | proven | out of budget | checked with prtpy";
        let mut table = Table::new("The largest sum from balance, on loose bounds", header);
        if !self.once("quality/all/") {
            return table;
        }
        for kind in self.kinds() {
            let mut counts = [0; 8];
            for (n, seeds) in [(50, 10), (1000, 5), (100_000, 1), (1_000_000, 1)] {
                for (p, seed) in
                    [2, 4, 16, 256].into_iter().flat_map(|p| (0..seeds).map(move |seed| (p, seed)))
                {
                    if p < n {
                        let facts = self.judge(kind, &Self::values(&self.real, kind, n, seed), p);
                        counts
                            .iter_mut()
                            .zip(facts)
                            .for_each(|(count, fact)| *count += u32::from(fact));
                    }
                }
            }
            table.row(format!("{kind} | {}", counts.map(|count| count.to_string()).join(" | ")));
        }
        table
    }

    /// One instance's entry for each column of the table of quality.
    fn judge(&self, kind: &str, values: &[i64], p: usize) -> [bool; 8] {
        let bounds = Bounds::uniform(p, 0, values.len());
        let (ours, outcome) = if kind == "float" {
            let floats = values.iter().map(|&value| value as f64 / FLOAT_SCALE).collect();
            largest_sum(floats, bounds, |value| (value * FLOAT_SCALE) as i128)
        } else {
            largest_sum(values.to_vec(), bounds, i128::from)
        };
        let wide: Vec<_> = values.iter().map(|&value| value.into()).collect();
        let (greedy, mut differencing) = (greedy(&wide, p), differencing(&wide, p));

        // prtpy adds in floats, and is too slow for the large instances.
        let python = self.python.as_ref().filter(|_| values.len() <= 1000 && kind != "float");
        if let Some(mut python) = python.map(RefCell::borrow_mut) {
            python.load(&values.iter().map(|&value| value as u64).collect::<Vec<_>>());
            assert_eq!(python.ask(&format!("greedy {p}")).1 as i128, greedy);
            differencing = differencing.min(python.ask(&format!("karmarkar_karp {p}")).1 as i128);
        }
        let Outcome { proven, budget_ran_out, .. } = outcome;
        [
            true,
            ours > greedy,
            ours < differencing,
            ours == differencing,
            ours > differencing,
            proven,
            budget_ran_out,
            python.is_some(),
        ]
    }

    fn equal_sizes(&mut self) -> Table {
        let mut table = Table::new(
            "Real data, 64 values a part",
            "p | windows | largest sum is the mean rounded up",
        );
        if self.real.is_empty() || !self.once("quality/equal-sizes/") {
            return table;
        }
        for p in [2, 4, 16, 64, 256] {
            let hits = (0..50).filter(|&seed| {
                let values = Self::values(&self.real, "real", 64 * p, seed);
                let mean = (values.iter().sum::<i64>() as u128).div_ceil(p as u128);
                largest_sum(values, Bounds::uniform(p, 64, 64), i128::from).0 as u128 == mean
            });
            table.row(format!("{p} | 50 | {}", hits.count()));
        }
        table
    }

    fn speed(&mut self) -> Table {
        let mut table = Table::new(
            "balance beside a sort-and-heap greedy",
            "input | sizes | n | p | ms | times greedy's",
        );
        for kind in self.kinds() {
            for (sizes, n, p) in [
                ("loose", 1000, 4),
                ("loose", 100_000, 2),
                ("loose", 100_000, 4),
                ("loose", 100_000, 16),
                ("equal", 100_000, 16),
                ("loose", 100_000, 10_000),
                ("equal", 100_000, 10_000),
                ("loose", 1_000_000, 256),
            ] {
                let bounds = if sizes == "loose" {
                    Bounds::uniform(p, 0, n)
                } else {
                    Bounds::uniform(p, n / p, n / p)
                };
                let build = || {
                    let values = Self::values(&self.real, kind, n, 0);
                    if kind == "float" {
                        let floats =
                            values.iter().map(|&value| value as f64 / FLOAT_SCALE).collect();
                        beside_greedy(floats, bounds, f64::to_bits, f64::from_bits)
                    } else {
                        beside_greedy(values, bounds, i64::cast_unsigned, u64::cast_signed)
                    }
                };
                if let Some(times) = race(
                    &mut self.criterion,
                    &format!("balance/{kind}/{sizes}/n={n}/p={p}/"),
                    build,
                ) {
                    let (ours, greedy) = (times.of("ours"), times.of("greedy"));
                    table.row(format!(
                        "{kind} | {sizes} | {n} | {p} | {:.2} | {:.1}",
                        ours / 1e6,
                        ours / greedy
                    ));
                }
            }
        }
        table
    }

    fn maximize(&mut self, table: &mut Table) {
        let signed = real_data("BENCH_SIGNED_DATA")
            .unwrap_or_else(|| (0..100_000).map(|index| index * 7919 % 200 - 86).collect());
        let one_sign =
            Self::values(&self.real, self.kinds().next().unwrap_or_default(), 100_000, 0);
        let mixed = Self::values(&signed, "real", 100_000, 0);
        for (name, values, p) in [("one sign", one_sign, 16), ("mixed signs", mixed, 6)] {
            // Each part's range lies inside the one before, so that no two are consistent.
            let mean = values.len() / p;
            let lower: Vec<_> = (0..p).map(|j| mean / 4 + j * mean / (2 * p)).collect();
            let upper: Vec<_> = lower.iter().map(|lower| 2 * mean - lower).collect();
            let bounds = Bounds::new(&lower, &upper);
            assert!(maximize(&mut values.clone(), bounds, &mut vec![Part::EMPTY; p]).is_err());
            let cell = format!("maximize, {name} | sum of squares | {} | {p}", values.len());
            self.search(
                table,
                &cell,
                vec![values],
                p,
                |values, Buffers { parts, sums, scratch }| {
                    search::maximize(
                        values,
                        bounds,
                        parts,
                        sums,
                        Workspace::new(scratch),
                        SumOfSquares,
                    )
                    .unwrap()
                },
            );
        }
    }

    fn minimize(&mut self, table: &mut Table) {
        let bounds = Bounds::uniform(4, 0, 20);
        for kind in self.kinds().filter(|&kind| kind != "float") {
            let instances: Vec<_> =
                (0..5).map(|seed| Self::values(&self.real, kind, 20, seed)).collect();
            let cell = format!("minimize, {kind} | largest | 20 | 4");
            self.search(
                table,
                &cell,
                instances.clone(),
                4,
                |values, Buffers { parts, sums, scratch }| {
                    search::minimize(values, bounds, parts, sums, Workspace::new(scratch), Largest)
                        .unwrap()
                },
            );
            let cell = format!("minimize, {kind} | sum of squares | 20 | 4");
            self.search(table, &cell, instances, 4, |values, Buffers { parts, sums, scratch }| {
                search::minimize(values, bounds, parts, sums, Workspace::new(scratch), SumOfSquares)
                    .unwrap()
            });
        }
    }

    fn search(
        &mut self,
        table: &mut Table,
        cell: &str,
        instances: Vec<Vec<i64>>,
        p: usize,
        solve: impl Fn(&mut [i64], &mut Buffers<i64>) -> Outcome,
    ) {
        let buffers = RefCell::new(Buffers::new(instances[0].len(), p));
        let run = |values: &Vec<i64>| {
            let outcome = solve(&mut values.clone(), &mut buffers.borrow_mut());
            assert!(outcome.proven, "{cell}");
            outcome.steps
        };
        let most_steps = LazyCell::new(|| instances.iter().map(run).max().unwrap());
        let build = || -> Vec<Contender> {
            vec![("ours", Box::new(|| time(|| _ = instances.iter().map(run).max())))]
        };
        let Some(times) =
            race(&mut self.criterion, &format!("search/{}/", cell.replace(" | ", "/")), build)
        else {
            return;
        };

        // prtpy takes seconds, so it runs once.
        let peer = self.python.as_ref().filter(|_| cell.contains("largest")).map(|python| {
            let mut python = python.borrow_mut();
            let each = instances.iter().map(|values| {
                python.load(&values.iter().map(|&value| value as u64).collect::<Vec<_>>());
                let (elapsed, largest) = python.ask(&format!("complete_greedy {p}"));
                run(values);
                assert_eq!(buffers.borrow().sums.iter().max(), Some(&(largest as i64)));
                elapsed.as_secs_f64() * 1e3
            });
            format!("{:.0}", each.sum::<f64>() / instances.len() as f64)
        });
        let each = times.of("ours") / 1e6 / instances.len() as f64;
        table.row(format!("{cell} | {} | {each:.2} | {}", *most_steps, peer.unwrap_or_default()));
    }
}

fn largest_sum<S: Scalar>(
    mut values: Vec<S>,
    bounds: Bounds,
    exact: fn(S) -> i128,
) -> (i128, Outcome) {
    let mut buffers = Buffers::new(values.len(), bounds.parts());
    let outcome = buffers.balance(&mut values, bounds);
    let sum = |part: &Part| values[part.range()].iter().map(|&value| exact(value)).sum();
    (buffers.parts.iter().map(sum).max().unwrap(), outcome)
}

/// The greedy sorts the values, and notes the part that each goes to. It ignores the size bounds.
/// Nonnegative numbers are ordered as their bits are, which suits the heap.
fn beside_greedy<'a, S: Scalar>(
    values: Vec<S>,
    bounds: Bounds<'a>,
    to_bits: impl Fn(S) -> u64 + 'a,
    from_bits: impl Fn(u64) -> S + 'a,
) -> Vec<Contender<'a>> {
    let mut buffers = Buffers::new(values.len(), bounds.parts());
    let (input, mut labels) = (values.clone(), vec![0; values.len()]);
    let ours = move || {
        let mut work = input.clone();
        time(|| _ = buffers.balance(&mut work, bounds))
    };
    let greedy = move || {
        let mut work = values.clone();
        time(|| {
            work.sort_unstable_by_key(|&value| Reverse(to_bits(value)));
            let mut heap: BinaryHeap<_> =
                (0..bounds.parts()).map(|part| Reverse((0, part))).collect();
            for (&value, label) in work.iter().zip(black_box(&mut labels)) {
                let (sum, part) = &mut heap.peek_mut().unwrap().0;
                (*sum, *label) = (to_bits(from_bits(*sum) + value), *part);
            }
        })
    };
    vec![("ours", Box::new(ours)), ("greedy", Box::new(greedy))]
}

fn main() {
    let mut suite = Suite {
        criterion: support::harness(),
        python: Python::start().map(RefCell::new),
        real: real_data("BENCH_DATA").unwrap_or_default(),
    };
    let mut searches =
        Table::new("Proven searches", "search | objective | n | p | most steps | ms | prtpy, ms");
    suite.maximize(&mut searches);
    suite.minimize(&mut searches);
    [suite.quality(), suite.equal_sizes(), suite.speed(), searches].iter().for_each(Table::print);
}
