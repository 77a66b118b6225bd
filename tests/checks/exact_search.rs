//! Each exact search for equal sums on its own. Only the crate's unit tests and fuzzing can reach them.

use schur_partition::objective::{Largest, Objective, Range, Smallest, SumOfSquares, TopSum};
use schur_partition::search::ExactSearch::{self, ByItem, ByPart, Cover};
use schur_partition::{Bounds, Scratch, Workspace};

use crate::checks::Draw;
use crate::checks::balancer::{SCORES, draw_assignment};
use crate::reference::assignments::{Assignment, descending};

/// The score that the search reaches, if it proves it.
fn proven_score(
    search: ExactSearch,
    problem: &Assignment,
    index: usize,
    budget: u64,
) -> Option<i128> {
    fn run(
        search: ExactSearch,
        problem: &Assignment,
        objective: impl Objective<i64>,
        budget: u64,
    ) -> (Vec<usize>, bool) {
        let Assignment { values, lower, upper, loads, start, max_moves } = problem;
        let (mut labels, mut sums) = (vec![0; values.len()], vec![0; loads.len()]);
        let extra = if matches!(search, Cover) { 4096 } else { 0 };
        let mut scratch =
            vec![Scratch::EMPTY; Workspace::scratch_len(values.len(), loads.len()) + extra];
        let workspace = Workspace::new(&mut scratch).with_budget(budget);
        let proven = search.run(
            (values, Bounds::new(lower, upper), loads),
            (start, *max_moves),
            objective,
            (&mut labels, &mut sums),
            workspace,
        );
        (labels, proven.unwrap())
    }
    let (labels, is_proven) = match index {
        0 => run(search, problem, Largest, budget),
        1 => run(search, problem, Smallest, budget),
        2 => run(search, problem, SumOfSquares, budget),
        3 => run(search, problem, Range, budget),
        _ => run(search, problem, TopSum(2.min(problem.parts())), budget),
    };
    assert!(
        problem.obeys_bounds(&labels) && problem.moves(&labels) <= problem.max_moves,
        "{search:?}: {problem:?}"
    );
    is_proven.then(|| SCORES[index](&descending(&problem.sums(&labels))))
}

/// Against all assignments.
pub fn check(draw: &mut Draw) {
    let (most_items, most_parts) = draw.pick(&[(8, 3), (7, 4), (5, 6), (11, 2)]);
    let problem = draw_assignment(draw, most_items, most_parts);
    let (all, _) = problem.all_sums();
    for (index, score) in SCORES.iter().enumerate() {
        let Some(least) = all.iter().map(|sums| score(sums)).min() else { return };
        for search in [ByPart, ByItem, Cover] {
            let found = proven_score(search, &problem, index, u64::MAX);
            let may_decline =
                matches!(search, Cover) || matches!(search, ByItem) && !problem.start.is_empty();
            assert!(
                found == Some(least) || found.is_none() && may_decline,
                "{search:?}, score {index}: {problem:?}"
            );
        }
    }
}

/// Beyond brute force. The searches share few rules, so they check each other.
pub fn check_agreement(draw: &mut Draw) {
    let problem = Assignment { start: vec![], ..draw_assignment(draw, 15, 6) };
    let index = draw.pick(&[0, 0, 0, 1, 2, 3, 4]);
    let found =
        [ByPart, ByItem, Cover].map(|search| proven_score(search, &problem, index, 150_000));
    assert_eq!(
        found.iter().flatten().min(),
        found.iter().flatten().max(),
        "score {index}, {found:?}: {problem:?}"
    );
}

/// The trades that rule out sets for `Largest` need parts with room, and a few items in each.
pub fn check_trades(draw: &mut Draw) {
    let (p, rng) = (3 + draw.up_to(1), &mut draw.rng());
    let values = draw.pick(&[(1, 12), (1, 40), (10, 40), (-15, 40)]);
    let values: Vec<_> =
        (0..2 * p + 2 + draw.up_to(3)).map(|_| rng.i64(values.0..values.1)).collect();
    let (lower, upper) = draw.pick(&[(0, usize::MAX), (0, usize::MAX), (2, usize::MAX), (0, 4)]);
    let problem = Assignment {
        values,
        lower: vec![lower; p],
        upper: vec![upper; p],
        loads: vec![0; p],
        ..Default::default()
    };
    let [by_part, by_item] =
        [ByPart, ByItem].map(|search| proven_score(search, &problem, 0, u64::MAX));
    assert!(by_part.is_some() && by_part == by_item, "{problem:?}");
}

/// A problem that was made from parts of equal sum.
pub fn check_planted(draw: &mut Draw) {
    let (problem, sum) = crate::checks::balancer::draw_planted(draw, 18);
    let index = draw.pick(&[0, 0, 1, 2, 3]);
    for search in [ByPart, Cover] {
        let found = proven_score(search, &problem, index, 150_000);
        assert!(
            found.is_none_or(|found| found == SCORES[index](&vec![sum; problem.parts()])),
            "{search:?}, score {index}: {problem:?}"
        );
    }
}

#[test]
fn each_search_alone_finds_the_optimum() {
    crate::checks::property(700, check);
}

#[test]
fn no_trade_rules_out_the_optimum() {
    crate::checks::property(1500, check_trades);
}

#[test]
fn the_searches_agree_on_larger_problems() {
    crate::checks::property(250, check_agreement);
}

#[test]
fn each_search_alone_finds_a_planted_optimum() {
    crate::checks::property(150, check_planted);
}
