//! `Balancer` under every mix of options, against all assignments.

use schur_partition::objective::{Largest, Objective, Range, Smallest, SumOfSquares, TopSum};
use schur_partition::{Balancer, Bounds, Error, Outcome, Scratch, Workspace};

use super::{Draw, Tested};
use crate::reference::Exact;
use crate::reference::assignments::{Assignment, descending, is_at_least_as_unequal};

/// A problem of at most `most_items` items whose bounds can be met. The start may break them.
pub fn draw_assignment(draw: &mut Draw, most_items: usize, most_parts: usize) -> Assignment {
    let (n, p) = (
        most_items - draw.up_to(most_items).min(draw.up_to(most_items)),
        1 + draw.up_to(most_parts - 1).max(draw.up_to(1)),
    );
    let (span, rng) = (draw.pick(&[3, 12, 60, 1000, 1 << 26]), &mut draw.rng());
    let least = draw.pick(&[0, 0, 1, span / 2, 5 * span, -span / 3, -span]);
    let values = (0..n).map(|_| least + (rng.i64(0..=span) >> draw.pick(&[0, 0, 0, 2]))).collect();

    let feasible: Vec<_> = (0..n).map(|_| rng.usize(..p)).collect();
    let sizes = (0..p).map(|part| feasible.iter().filter(|&&label| label == part).count());
    let (lower, upper) = match draw.up_to(4) {
        0 | 1 => (vec![0; p], vec![usize::MAX; p]),
        2 => {
            (vec![(n / p).saturating_sub(draw.up_to(1)); p], vec![n.div_ceil(p) + draw.up_to(1); p])
        }
        _ => sizes
            .map(|size| (size.saturating_sub(draw.pick(&[0, 1, n])), size + draw.pick(&[0, 1, n])))
            .unzip(),
    };
    let has_loads = draw.one_in(3);
    let loads = (0..p)
        .map(|_| if has_loads { draw.pick(&[0, span, least, rng.i64(-span..3 * span)]) } else { 0 })
        .collect();
    let start = match draw.up_to(5) {
        0 => feasible,
        1 => (0..n - draw.up_to(n.min(2))).map(|_| rng.usize(..=p)).collect(),
        _ => vec![],
    };
    let max_moves = if draw.one_in(6) { usize::MAX } else { draw.up_to(n) };
    Assignment { values, lower, upper, loads, start, max_moves }
}

#[derive(Debug)]
pub struct Answer {
    pub labels: Vec<usize>,
    pub sums: Vec<i64>,
    pub outcome: Outcome,
}

pub fn balancer(problem: &Assignment) -> Balancer<'_, i64> {
    Balancer::new(Bounds::new(&problem.lower, &problem.upper))
        .with_loads(&problem.loads)
        .starting_from(&problem.start, problem.max_moves)
}

/// Solves the problem, and checks that the answer is feasible and its sums are true.
pub fn assign(
    problem: &Assignment,
    balancer: Balancer<i64, impl Objective<i64>>,
    extra_scratch: usize,
) -> Result<Answer, Error> {
    let (n, p) = (problem.values.len(), problem.parts());
    let (mut labels, mut sums) = (vec![77; n], vec![77; p]);
    let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(n, p) + extra_scratch];
    let result =
        balancer.assign(problem.values.iter().copied(), &mut labels, &mut sums, &mut scratch);
    let outcome = result.inspect_err(|_| assert_eq!(labels, vec![77; n]))?;
    assert!(
        problem.obeys_bounds(&labels) && problem.moves(&labels) <= problem.max_moves,
        "{problem:?}: {labels:?}"
    );
    assert_eq!(sums, problem.sums(&labels), "{problem:?}");
    Ok(Answer { labels, sums: descending(&sums), outcome })
}

/// A score of descending sums, where less is better.
pub type Score = fn(&[i64]) -> i128;

pub const SCORES: [Score; 5] = [
    |sums| sums[0].into(),
    |sums| (-sums[sums.len() - 1]).into(),
    |sums| sums.iter().map(|&sum| i128::from(sum).pow(2)).sum(),
    |sums| (sums[0] - sums[sums.len() - 1]).into(),
    |sums| sums.iter().take(2).sum::<i64>().into(),
];

/// Optimizes the crate's own form of `SCORES[index]`.
pub fn optimize(
    problem: &Assignment,
    index: usize,
    budget: u64,
    extra_scratch: usize,
) -> Result<Answer, Error> {
    let balancer = balancer(problem).with_budget(budget);
    match index {
        0 => assign(problem, balancer.optimizing(Largest), extra_scratch),
        1 => assign(problem, balancer.optimizing(Smallest), extra_scratch),
        2 => assign(problem, balancer.optimizing(SumOfSquares), extra_scratch),
        3 => assign(problem, balancer.optimizing(Range), extra_scratch),
        _ => assign(problem, balancer.optimizing(TopSum(2.min(problem.parts()))), extra_scratch),
    }
}

pub fn check(draw: &mut Draw) {
    let (most_items, most_parts) = draw.pick(&[(8, 3), (6, 4), (5, 6), (13, 2)]);
    let problem = draw_assignment(draw, most_items, most_parts);
    let budget = if draw.one_in(4) { draw.up_to(3000) as u64 } else { Workspace::DEFAULT_BUDGET };
    let (index, (all, needed)) = (draw.up_to(SCORES.len() - 1), problem.all_sums());
    let answers = [
        assign(&problem, balancer(&problem).with_budget(budget), 0),
        optimize(&problem, index, budget, 0),
    ];
    if needed > problem.max_moves {
        let expected = Error::TooFewMoves { needed, allowed: problem.max_moves };
        return answers
            .into_iter()
            .for_each(|answer| assert_eq!(answer.err(), Some(expected), "{problem:?}"));
    }
    let ([quick, best], score) = (answers.map(Result::unwrap), SCORES[index]);
    let context = format!("{problem:?}, budget {budget}, score {index}: {quick:?}, {best:?}");
    for outcome in [quick.outcome, best.outcome] {
        assert!(
            outcome.steps <= budget
                && (!outcome.budget_ran_out || budget < Workspace::DEFAULT_BUDGET),
            "{context}"
        );
    }

    for rival in &all {
        assert!(!quick.outcome.proven || is_at_least_as_unequal(rival, &quick.sums), "{context}");
        assert!(
            budget < Workspace::DEFAULT_BUDGET
                || *rival == quick.sums
                || !is_at_least_as_unequal(&quick.sums, rival),
            "{context}"
        );
        assert!(!best.outcome.proven || score(&best.sums) <= score(rival), "{context}");
    }
    assert!(best.outcome.proven != best.outcome.budget_ran_out, "{context}");

    let is_complete = (0..problem.values.len()).all(|item| problem.home(item).is_some());
    if is_complete && problem.obeys_bounds(&problem.start) {
        let start = descending(&problem.sums(&problem.start));
        assert!(
            is_at_least_as_unequal(&start, &quick.sums) && score(&best.sums) <= score(&start),
            "{context}"
        );
        assert!(quick.sums != start || quick.labels == problem.start, "{context}");
        assert!(score(&best.sums) < score(&start) || best.labels == problem.start, "{context}");
    }
    if budget == Workspace::DEFAULT_BUDGET {
        for sums in with_one_item_home(&problem, &quick.labels) {
            assert!(!is_at_least_as_unequal(&quick.sums, &sums), "a move gains nothing: {context}");
        }
        for sums in with_one_item_home(&problem, &best.labels) {
            assert!(score(&sums) > score(&best.sums), "a move gains nothing: {context}");
        }
    }
}

/// The sums after each way to take back a single move.
fn with_one_item_home<'a>(
    problem: &'a Assignment,
    labels: &'a [usize],
) -> impl Iterator<Item = Vec<i64>> + 'a {
    (0..labels.len()).filter_map(|item| {
        let mut labels = labels.to_vec();
        labels[item] = problem.home(item).filter(|&home| home != labels[item])?;
        problem.obeys_bounds(&labels).then(|| descending(&problem.sums(&labels)))
    })
}

/// About `n` items that were cut from parts of one sum, and that sum.
pub fn draw_planted(draw: &mut Draw, n: usize) -> (Assignment, i64) {
    let (p, span, rng) =
        (2 + draw.up_to(n / 3 - 2), draw.pick(&[50, 1000, 1 << 26]), &mut draw.rng());
    let (least, has_loads, kind) = (draw.pick(&[0, 0, -span / 2]), draw.one_in(4), draw.up_to(2));
    let (mut problem, sum) = (Assignment::default(), span * (n / p) as i64);
    for _ in 0..p {
        let (size, load) =
            (n / p + rng.usize(..3) - 1, if has_loads { rng.i64(0..span) } else { 0 });
        let mut cuts: Vec<_> = (1..size).map(|_| rng.i64(load..sum)).chain([load, sum]).collect();
        cuts.sort();
        // Shifting the inner cuts out of order gives values of both signs.
        cuts[1..size].iter_mut().for_each(|cut| *cut += rng.i64(least..=-least));
        problem.values.extend(cuts.windows(2).map(|pair| pair[1] - pair[0]));
        let (lower, upper) = [
            (0, usize::MAX),
            (n / p - 1, n / p + 1),
            (size - rng.usize(..2), size + rng.usize(..2)),
        ][kind];
        problem.lower.push(lower);
        problem.upper.push(upper);
        problem.loads.push(load);
    }
    rng.shuffle(&mut problem.values);
    (problem, sum)
}

/// Numbers of every type, out to the ends of their ranges. It checks all but the quality of the answer.
pub fn check_numbers(draw: &mut Draw) {
    with_type!(draw, assign_numbers: u8, i128, f64)
}

fn assign_numbers<T: Tested>(draw: &mut Draw) {
    let problem = draw_assignment(draw, 24, 6);
    let (n, p) = (problem.values.len(), problem.parts());
    let mut numbers = draw.numbers::<T>(n + p);
    // Scaled down by their count, the largest numbers add up to nearly the limit.
    let count = draw.pick(&[T::one(), (0..n + p).fold(T::zero(), |count, _| count + T::one())]);
    numbers.iter_mut().for_each(|number| *number = *number / count);
    let (values, loads) = numbers.split_at(n);
    let loads = if draw.one_in(2) { loads } else { &vec![T::zero(); p] };

    let bounds = Bounds::new(&problem.lower, &problem.upper);
    let balancer = Balancer::new(bounds)
        .with_loads(loads)
        .starting_from(&problem.start, problem.max_moves)
        .with_budget(60_000);
    let (mut labels, mut sums) = (vec![0; n], vec![T::zero(); p]);
    let scratch =
        &mut vec![Scratch::EMPTY; Workspace::scratch_len(n, p) + draw.pick(&[0, 0, 4200])];
    let result = match draw.up_to(2) {
        0 => balancer.assign(values.to_vec(), &mut labels, &mut sums, scratch),
        1 => balancer.optimizing(Largest).assign(values.to_vec(), &mut labels, &mut sums, scratch),
        _ => balancer.optimizing(Range).assign(values.to_vec(), &mut labels, &mut sums, scratch),
    };
    let context = format!("{values:?} on {loads:?} in {problem:?}: {result:?}");
    match result {
        Ok(_) => assert!(
            problem.obeys_bounds(&labels) && problem.moves(&labels) <= problem.max_moves,
            "{context}"
        ),
        Err(Error::TooFewMoves { .. }) => return assert!(!problem.start.is_empty(), "{context}"),
        Err(Error::Infinite { .. }) => {
            return assert!(numbers.iter().any(|number| !number.finite()), "{context}");
        }
        Err(error) => {
            let magnitude: Exact =
                values.iter().chain(loads).map(|number| number.exact().abs()).sum();
            return assert!(
                matches!(error, Error::Overflow { .. }) && !T::can_hold(&magnitude),
                "{context}"
            );
        }
    }
    for (part, sum) in sums.iter().enumerate() {
        let own =
            values.iter().zip(&labels).filter(|(_, label)| **label == part).map(|(value, _)| value);
        assert!(
            sum.is_nearest_to(&own.chain([&loads[part]]).map(|number| number.exact()).sum()),
            "{context}"
        );
    }
}
