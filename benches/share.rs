//! Shares and majorization beside the obvious versions that sort, and sums beside a plain loop.

#[path = "../tests/reference/mod.rs"]
mod reference;
mod support;

use std::cell::LazyCell;
use std::cmp::Ordering;
use std::hint::black_box;
use std::iter::Sum;

use criterion::Criterion;
use reference::Number;
use schur_partition::{Bounds, Part, Scalar, majorization, part_sums, share};
use support::{Contender, Table, race, time};

/// Small problems are timed many at once, all different, so that no branch can be learned.
const MIN_BATCH: usize = 1 << 16;

struct Problem<T> {
    total: T,
    lower: Vec<T>,
    upper: Vec<T>,
    weights: Vec<T>,
}

fn problems<T: Number>(spread: &str, parts: usize) -> Vec<Problem<T>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let problem = |_| {
        let mut draw =
            || if spread == "uniform" { 1e6 * rng.f64() } else { support::pareto(&mut rng) };
        let lower: Vec<_> = (0..parts).map(|_| draw()).collect();
        let upper: Vec<_> = lower.iter().map(|lower| lower + draw() + 4.0).collect();
        let weights: Vec<_> = (0..parts).map(|_| 1.0 + draw()).collect();
        let total = (lower.iter().sum::<f64>() + upper.iter().sum::<f64>()) / 2.0;
        let cast = |values: Vec<f64>| values.into_iter().map(T::cast).collect();
        Problem {
            total: T::cast(total),
            lower: cast(lower),
            upper: cast(upper),
            weights: cast(weights),
        }
    };
    (0..MIN_BATCH.div_ceil(parts)).map(problem).collect()
}

fn sort<T: PartialOrd>(values: &mut [T]) {
    values.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
}

/// Sorts the 2p breakpoints and sweeps the level through them. Its buffers are reused.
fn sweep_evenly<T: Scalar + Number>(
    problem: &Problem<T>,
    [starts, ends]: &mut [Vec<T>; 2],
    shares: &mut [T],
) {
    starts.clone_from(&problem.lower);
    ends.clone_from(&problem.upper);
    sort(starts);
    sort(ends);
    let mut left = starts.iter().fold(problem.total, |left, &lower| left - lower);
    let (mut level, mut rising, mut started, mut ended) = (starts[0], T::zero(), 0, 0);
    while ended < ends.len() {
        let is_start = started < starts.len() && starts[started] <= ends[ended];
        let next = if is_start { starts[started] } else { ends[ended] };
        if (next - level) * rising > left {
            (level, left) =
                (level + left / rising, if T::IS_FLOAT { T::zero() } else { left % rising });
            break;
        }
        (level, left) = (next, left - (next - level) * rising);
        rising = if is_start { rising + T::one() } else { rising - T::one() };
        (started, ended) = (started + usize::from(is_start), ended + usize::from(!is_start));
    }
    for ((share, &lower), &upper) in shares.iter_mut().zip(&problem.lower).zip(&problem.upper) {
        let spare = if (left > T::zero()) & (lower <= level) & (level < upper) {
            T::one()
        } else {
            T::zero()
        };
        *share = num_traits::clamp(level, lower, upper) + spare;
        left = left - spare;
    }
}

/// The same with weights, in `f64`. Integers round down, and the cheapest next units get the rest.
fn sweep_by_weight<T: Scalar + Number>(
    problem: &Problem<T>,
    points: &mut Vec<(f64, f64)>,
    shares: &mut [T],
) {
    let part = |j: usize| [problem.lower[j], problem.upper[j], problem.weights[j]].map(T::as_f64);
    points.clear();
    points.extend(
        (0..shares.len()).map(part).flat_map(|[lower, upper, w]| [(lower / w, w), (upper / w, -w)]),
    );
    points.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = problem.lower.iter().fold(problem.total, |left, &lower| left - lower).as_f64();
    let (mut level, mut slope) = (0.0, 0.0);
    for &(next, change) in points.iter() {
        if (next - level) * slope > left {
            break;
        }
        (left, level, slope) = (left - (next - level) * slope, next, slope + change);
    }
    level += left / slope;
    for (j, share) in shares.iter_mut().enumerate() {
        let [lower, upper, weight] = part(j);
        *share = T::cast((level * weight).clamp(lower, upper));
    }
    if !T::IS_FLOAT {
        let left = shares.iter().fold(problem.total, |left, &share| left - share).as_f64() as usize;
        let open = (0..shares.len()).filter(|&j| shares[j] < problem.upper[j]);
        points.clear();
        points.extend(open.map(|j| ((shares[j].as_f64() + 0.5) / part(j)[2], j as f64)));
        points.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        points
            .iter()
            .take(left)
            .for_each(|&(_, j)| shares[j as usize] = shares[j as usize] + T::one());
    }
}

type Solve<'a, T> = Box<dyn FnMut(&Problem<T>, &mut [T]) + 'a>;

/// Checks that the two agree to within `slack`, and makes contenders of them.
fn rivals<'a, T: Number>(
    problems: &'a [Problem<T>],
    mut pair: [Solve<'a, T>; 2],
    slack: f64,
) -> Vec<Contender<'a>> {
    let parts = problems[0].lower.len();
    for problem in problems {
        let mut shares = [vec![T::default(); parts], vec![T::default(); parts]];
        pair.iter_mut().zip(&mut shares).for_each(|(solve, shares)| solve(problem, shares));
        let agree = |(a, b): (&T, &T)| (a.as_f64() - b.as_f64()).abs() <= slack + 1e-7 * a.as_f64();
        assert!(shares[0].iter().zip(&shares[1]).all(agree));
    }
    let contender = |(name, mut solve): (&'static str, Solve<'a, T>)| -> Contender<'a> {
        let mut shares = vec![T::default(); parts];
        (
            name,
            Box::new(move || {
                time(|| problems.iter().for_each(|problem| solve(problem, black_box(&mut shares))))
            }),
        )
    };
    ["ours", "sort"].into_iter().zip(pair).map(contender).collect()
}

fn shares<T: Scalar + Number>(criterion: &mut Criterion, table: &mut Table, is_weighted: bool) {
    let function = if is_weighted { "by_weight" } else { "evenly" };
    let sizes = if is_weighted {
        &[4, 8, 16, 20, 64, 100_000][..]
    } else {
        &[4, 16, 64, 100_000, 1_000_000]
    };
    for spread in ["uniform", "heavy-tailed"] {
        for &parts in sizes {
            let problems = LazyCell::new(|| problems::<T>(spread, parts));
            let cell = format!("{function} | {} | {spread} | {parts}", std::any::type_name::<T>());
            let build = || {
                let (mut buffers, mut points) = ([vec![], vec![]], vec![]);
                let ours = move |problem: &Problem<T>, shares: &mut [T]| {
                    let bounds = Bounds::new(&problem.lower, &problem.upper);
                    match is_weighted {
                        true => share::by_weight(problem.total, bounds, &problem.weights, shares)
                            .unwrap(),
                        false => share::evenly(problem.total, bounds, shares).unwrap(),
                    }
                };
                let sweep = move |problem: &Problem<T>, shares: &mut [T]| match is_weighted {
                    true => sweep_by_weight(problem, &mut points, shares),
                    false => sweep_evenly(problem, &mut buffers, shares),
                };
                // Rounding down and topping up once only approximates Sainte-Laguë.
                let slack = if is_weighted && !T::IS_FLOAT { parts as f64 } else { 0.0 };
                rivals(&problems, [Box::new(ours), Box::new(sweep)], slack)
            };
            add_row(criterion, table, &cell, parts, build);
        }
    }
}

fn compare<T: Scalar + Number>(criterion: &mut Criterion, table: &mut Table) {
    for parts in [16, 100_000] {
        // Each total is a sum of whole numbers, so the obvious version is right for floats too.
        let pairs = LazyCell::new(|| {
            let mut rng = fastrand::Rng::with_seed(1);
            let pair = |_| {
                let a: Vec<_> = (0..parts).map(|_| f64::from(2 * rng.u32(..1 << 30))).collect();
                let b = a.chunks(2).flat_map(|two| [T::cast((two[0] + two[1]) / 2.0); 2]).collect();
                (a.into_iter().map(T::cast).collect::<Vec<_>>(), b)
            };
            (0..MIN_BATCH.div_ceil(parts)).map(pair).collect::<Vec<(Vec<T>, Vec<T>)>>()
        });
        let build = || -> Vec<Contender> {
            let (pairs, mut scratch, mut x, mut y) =
                (&*pairs, vec![T::zero(); 2 * parts], vec![], vec![]);
            let mut ours =
                move |(a, b): &(Vec<T>, Vec<T>)| majorization::compare(a, b, &mut scratch).unwrap();
            let mut obvious = move |(a, b): &(Vec<T>, Vec<T>)| {
                x.clone_from(a);
                y.clone_from(b);
                sort(&mut x);
                sort(&mut y);
                let (mut p, mut q, mut is_ahead, mut is_behind) =
                    (T::zero(), T::zero(), false, false);
                for (&x, &y) in x.iter().zip(&y).rev() {
                    (p, q) = (p + x, q + y);
                    (is_ahead, is_behind) = (is_ahead | (p > q), is_behind | (p < q));
                }
                (p == q && !(is_ahead && is_behind)).then_some(is_ahead.cmp(&is_behind))
            };
            let greater = Some(Ordering::Greater);
            vec![
                (
                    "ours",
                    Box::new(move || {
                        time(|| assert!(pairs.iter().all(|pair| ours(pair) == greater)))
                    }),
                ),
                (
                    "sort",
                    Box::new(move || {
                        time(|| assert!(pairs.iter().all(|pair| obvious(pair) == greater)))
                    }),
                ),
            ]
        };
        add_row(
            criterion,
            table,
            &format!("compare | {} | uniform | {parts}", std::any::type_name::<T>()),
            parts,
            build,
        );
    }
}

/// `part_sums` of 2²⁰ values in equal parts, beside `iter().sum()` on each part.
fn sums<T: Scalar + Number, S: Scalar + Number + From<T> + Sum>(
    criterion: &mut Criterion,
    table: &mut Table,
    spread: &str,
) {
    const LEN: usize = 1 << 20;
    let values = LazyCell::new(|| {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut draw = || match spread {
            "uniform" => 1e6f64.min(T::GREATEST.as_f64()) * rng.f64(),
            "small" => 1e3 * rng.f64(),
            _ => (rng.f64() - 0.5) * 2f64.powi(rng.i32(-100..100)),
        };
        (0..LEN).map(|_| T::cast(draw())).collect::<Vec<_>>()
    });
    for count in [16, 4096, LEN / 32, LEN / 8] {
        let size = LEN / count;
        let parts: Vec<_> =
            (0..count).map(|j| Part { start: j * size, end: (j + 1) * size }).collect();
        let build = || -> Vec<Contender> {
            let (values, parts) = (&values[..], &parts[..]);
            let ours = move |sums: &mut [S]| part_sums(black_box(values), parts, sums).unwrap();
            let plain = move |sums: &mut [S]| {
                for (part, sum) in parts.iter().zip(sums) {
                    *sum = black_box(values)[part.range()].iter().map(|&x| S::from(x)).sum();
                }
            };
            let (mut first, mut second) = (vec![S::zero(); count], vec![S::zero(); count]);
            ours(&mut first);
            plain(&mut second);
            let agree =
                |(a, b): (&S, &S)| (a.as_f64() - b.as_f64()).abs() <= 1e-3 * a.as_f64().abs();
            assert!(first.iter().zip(&second).all(agree));
            vec![
                ("ours", Box::new(move || time(|| ours(black_box(&mut first))))),
                ("plain", Box::new(move || time(|| plain(black_box(&mut second))))),
            ]
        };
        let types = format!("{} into {}", std::any::type_name::<T>(), std::any::type_name::<S>());
        if let Some(times) = race(criterion, &format!("part_sums/{types}/{spread}/{count}/"), build)
        {
            let (each, ratio) =
                (times.of("ours") / LEN as f64, times.of("plain") / times.of("ours"));
            table.row(format!("{types} | {spread} | {count} | {each:.2} | {ratio:.2}"));
        }
    }
}

fn add_row<'a>(
    criterion: &mut Criterion,
    table: &mut Table,
    cell: &str,
    parts: usize,
    build: impl FnMut() -> Vec<Contender<'a>>,
) {
    if let Some(times) = race(criterion, &format!("{}/", cell.replace(" | ", "/")), build) {
        let each = times.of("ours") / (MIN_BATCH.div_ceil(parts) * parts) as f64;
        table.row(format!("{cell} | {each:.1} | {:.2}", times.of("sort") / times.of("ours")));
    }
}

fn main() {
    let criterion = &mut support::harness();
    let mut table =
        Table::new("Speed against sorting", "function | type | input | p | ns a part | ratio");
    for is_weighted in [false, true] {
        shares::<u64>(criterion, &mut table, is_weighted);
        shares::<f64>(criterion, &mut table, is_weighted);
    }
    compare::<u64>(criterion, &mut table);
    compare::<f64>(criterion, &mut table);
    table.print();

    let mut table =
        Table::new("`part_sums` against a plain sum", "types | input | p | ns a value | ratio");
    sums::<f64, f64>(criterion, &mut table, "uniform");
    sums::<f64, f64>(criterion, &mut table, "wide");
    sums::<f32, f32>(criterion, &mut table, "uniform");
    sums::<u32, u64>(criterion, &mut table, "uniform");
    sums::<u32, u32>(criterion, &mut table, "small");
    sums::<u8, u32>(criterion, &mut table, "uniform");
    sums::<u64, u64>(criterion, &mut table, "uniform");
    table.print();
}
