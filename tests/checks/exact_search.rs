//! The exact searches for equal sums on their own. Only the crate's unit tests and fuzzing can reach them.

use schur_partition::objective::{Largest, Range, Smallest, SumOfSquares, TopSum};
use schur_partition::search::{ExactSearch, Method};
use schur_partition::{Bounds, Scalar, Scratch, Workspace};

use crate::checks::Draw;
use crate::checks::balancer::{SCORES, draw_assignment};
use crate::reference::assignments::{Assignment, descending};
use crate::reference::by_item::ByItem;

/// The score that the search reaches, if it proves it.
///
/// It runs twice if the sums fit 32 bits, since those are added in another width. Only one run has a filter.
fn proven_score(problem: &Assignment, index: usize, budget: u64) -> Option<i128> {
    let magnitude: i64 = problem.values.iter().chain(&problem.loads).map(|value| value.abs()).sum();
    let extra = problem.values.len() % 2 * 64;
    let wide = proven_score_in::<i64>(problem, index, budget, extra, Method::ByPart);
    if i32::try_from(magnitude).is_ok() {
        let narrow = proven_score_in::<i32>(problem, index, budget, 64 - extra, Method::ByPart);
        assert!(narrow == wide || budget < u64::MAX && narrow.and(wide).is_none(), "{problem:?}");
    }
    wide
}

fn proven_score_in<T: Scalar + TryFrom<i64>>(
    problem: &Assignment,
    index: usize,
    budget: u64,
    extra_scratch: usize,
    method: Method,
) -> Option<i128> {
    let convert = |numbers: &[i64]| Vec::from_iter(numbers.iter().flat_map(|&x| T::try_from(x)));
    let (n, p) = (problem.values.len(), problem.parts());
    let search = ExactSearch {
        values: &convert(&problem.values),
        bounds: Bounds::new(&problem.lower, &problem.upper),
        loads: &convert(&problem.loads),
        start: &problem.start,
        max_moves: problem.max_moves,
        method,
    };
    let (labels, sums) = (&mut vec![0; n], &mut vec![T::zero(); p]);
    let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(n, p) + extra_scratch];
    let workspace = Workspace::new(&mut scratch).with_budget(budget);
    let is_proven = match index {
        0 => search.run(Largest, labels, sums, workspace),
        1 => search.run(Smallest, labels, sums, workspace),
        2 => search.run(SumOfSquares, labels, sums, workspace),
        3 => search.run(Range, labels, sums, workspace),
        _ => search.run(TopSum(2.min(p)), labels, sums, workspace),
    };
    assert!(
        problem.obeys_bounds(labels) && problem.moves(labels) <= problem.max_moves,
        "{problem:?}"
    );
    is_proven.unwrap().then(|| SCORES[index](&descending(&problem.sums(labels))))
}

/// Against all assignments.
pub fn check(draw: &mut Draw) {
    let (most_items, most_parts) = draw.pick(&[(8, 3), (7, 4), (5, 6), (11, 2)]);
    let problem = draw_assignment(draw, most_items, most_parts);
    let (all, _) = problem.all_sums();
    for (index, score) in SCORES.iter().enumerate() {
        let Some(least) = all.iter().map(|sums| score(sums)).min() else { return };
        assert_eq!(
            proven_score(&problem, index, u64::MAX),
            Some(least),
            "score {index}: {problem:?}"
        );
        let found = proven_score_in::<i64>(&problem, index, u64::MAX, 0, Method::ByItem);
        assert_eq!(found, Some(least), "by item, score {index}: {problem:?}");
    }
}

/// The search that lists sets needs distinct values in alike parts, and much scratch.
pub fn check_cover(draw: &mut Draw) {
    let p = 3 + draw.up_to(1);
    let (least, greatest) = draw.pick(&[(0, 14), (1, 60), (100, 130), (-15, 40)]);
    let mut values = Vec::from_iter(least..=greatest);
    draw.rng().shuffle(&mut values);
    values.truncate(p + draw.up_to(7));
    let n = values.len();
    let (lower, upper) = draw.pick(&[(0, n), (1, n), (n / p, n.div_ceil(p))]);
    let problem = Assignment {
        values,
        lower: vec![lower; p],
        upper: vec![upper; p],
        loads: vec![0; p],
        ..Default::default()
    };
    let index = draw.up_to(SCORES.len() - 1);
    let found = proven_score_in::<i64>(&problem, index, u64::MAX, 8300, Method::Cover).unwrap();
    let peer = ByItem { problem: &problem, score: SCORES[index], nodes_left: u32::MAX };
    assert_eq!(peer.can_beat(found), Some(false), "score {index}: {problem:?}");
}

/// Beyond brute force, against the reference's own branch and bound.
pub fn check_agreement(draw: &mut Draw) {
    let problem = Assignment { start: vec![], ..draw_assignment(draw, 15, 6) };
    let index = draw.pick(&[0, 0, 0, 1, 2, 3, 4]);
    let Some(found) = proven_score(&problem, index, 150_000) else { return };
    let peer = ByItem { problem: &problem, score: SCORES[index], nodes_left: 10_000 };
    assert_ne!(peer.can_beat(found), Some(true), "score {index}: {problem:?}");
}

/// The trades that rule out sets for `Largest` and `Smallest` need parts with room, and a few items in each.
pub fn check_trades(draw: &mut Draw) {
    let (p, rng) = (3 + draw.up_to(1), &mut draw.rng());
    let values = draw.pick(&[(0, 5), (1, 12), (1, 40), (10, 40), (-15, 40)]);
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
    let index = draw.up_to(1);
    let found = proven_score(&problem, index, u64::MAX).unwrap();
    let peer = ByItem { problem: &problem, score: SCORES[index], nodes_left: u32::MAX };
    assert_eq!(peer.can_beat(found), Some(false), "score {index}: {problem:?}");
}

/// A problem that was made from parts of equal sum.
pub fn check_planted(draw: &mut Draw) {
    let (problem, sum) = crate::checks::balancer::draw_planted(draw, 18);
    let index = draw.pick(&[0, 0, 1, 2, 3]);
    let best = SCORES[index](&vec![sum; problem.parts()]);
    let found = proven_score(&problem, index, 150_000);
    assert!(found.is_none_or(|found| found == best), "score {index}: {problem:?}");
}

#[test]
fn the_search_alone_finds_the_optimum() {
    crate::checks::property(700, check);
}

#[test]
fn no_trade_rules_out_the_optimum() {
    crate::checks::property(1500, check_trades);
}

#[test]
fn a_list_of_sets_holds_the_optimum() {
    crate::checks::property(300, check_cover);
}

#[test]
fn the_search_agrees_with_another_on_larger_problems() {
    crate::checks::property(250, check_agreement);
}

#[test]
fn the_search_alone_finds_a_planted_optimum() {
    crate::checks::property(150, check_planted);
}

#[test]
fn the_reference_search_agrees_with_brute_force() {
    crate::checks::property(200, |draw| {
        let problem = &Assignment { start: vec![], ..draw_assignment(draw, 6, 4) };
        let score = draw.pick(&SCORES);
        let least = problem.all_sums().0.iter().map(|sums| score(sums)).min().unwrap();
        let can_beat = |limit| ByItem { problem, score, nodes_left: u32::MAX }.can_beat(limit);
        assert_eq!([least, least + 1].map(can_beat), [Some(false), Some(true)], "{problem:?}");
    });
}
