//! The search for equal sums on problems too large for brute force.

#[path = "../../benches/sweep/plain/grid.rs"]
mod grid;

use schur_partition::objective::{
    Atkinson, Entropy, Gini, Herfindahl, Jain, LogSumExp, Objective, PNorm, Theil, Variance,
};

use crate::checks;
use crate::checks::balancer::{SCORES, assign, balancer, draw_assignment, draw_planted, optimize};
use crate::reference::assignments::{Assignment, is_at_least_as_unequal};
use crate::reference::balancing::differencing_sums;

fn alike(values: Vec<i64>, parts: usize, lower: usize, upper: usize) -> Assignment {
    Assignment {
        values,
        lower: vec![lower; parts],
        upper: vec![upper; parts],
        loads: vec![0; parts],
        ..Default::default()
    }
}

#[test]
fn fifty_two_cells_make_thirteen_equal_groups() {
    let cells = vec![
        1957, 1982, 2018, 2030, 2037, 2040, 2062, 2069, 2109, 2112, 2113, 2134, 2177, 2179, 2185,
        2218, 2222, 2224, 2270, 2274, 2280, 2285, 2290, 2295, 2302, 2303, 2306, 2327, 2366, 2378,
        2380, 2382, 2388, 2400, 2401, 2411, 2414, 2416, 2422, 2436, 2449, 2451, 2453, 2461, 2464,
        2480, 2498, 2502, 2511, 2536, 2575, 2626,
    ];
    let problem = alike(cells, 13, 4, 4);
    for score in [0, 2] {
        let answer = optimize(&problem, score, 20_000_000, 0).unwrap();
        assert_eq!((answer.sums, answer.outcome.proven), (vec![9200; 13], true));
    }
}

#[test]
fn a_part_of_the_sweep_is_proved_in_few_steps_and_never_behind_differencing() {
    for kind in grid::KINDS {
        for (n, parts) in [(14, 3), (17, 7), (1000, 2)] {
            let values = kind.values(n, parts);
            let peer = differencing_sums(&Vec::from_iter(values.iter().map(|&x| x.into())), parts);
            let peer = Vec::from_iter(peer.into_iter().map(|sum| sum as i64));
            for (sizes, lower, upper) in grid::sizes(n, parts) {
                let name = format!("{} {n}/{parts} {sizes}", kind.name);
                let problem = alike(values.clone(), parts, lower, upper);
                let quick = assign(&problem, balancer(&problem), 0).unwrap();
                assert!(lower > 0 || quick.sums[0] <= peer[0], "{name}");
                for (index, score) in SCORES.iter().enumerate().take(3) {
                    let best = optimize(&problem, index, 1_000_000, 0).unwrap();
                    assert!(best.outcome.proven, "{name}, score {index}");
                    assert!(
                        lower > 0 || score(&best.sums) <= score(&peer),
                        "{name}, score {index}"
                    );
                }
            }
        }
    }
}

#[test]
fn dozens_of_wide_values_in_short_parts_are_proved_with_more_scratch() {
    let mut rng = fastrand::Rng::with_seed(1);
    let problem = alike((0..36).map(|_| rng.i64(1..1 << 32)).collect(), 8, 4, 5);
    assert!(optimize(&problem, 0, 2_000_000, 1 << 16).unwrap().outcome.proven);
}

#[test]
fn similar_values_in_small_parts_are_proved_at_once() {
    let cells = vec![
        1057, 1075, 1037, 1038, 1043, 1081, 1045, 1009, 1085, 1005, 1082, 1059, 1088, 1079, 1049,
        1083, 1059,
    ];
    let problem = alike(cells, 7, 0, 17);
    for score in [0, 1, 2] {
        assert!(optimize(&problem, score, 300_000, 0).unwrap().outcome.proven, "score {score}");
    }
}

#[test]
fn many_wide_values_meet_the_floor_in_any_number_of_parts() {
    let mut rng = fastrand::Rng::with_seed(6);
    for (least, bits, size, parts) in
        [(0, 32, 250, 3), (0, 32, 250, 20), (0, 40, 1000, 4), (-1 << 31, 31, 250, 5)]
    {
        let values = Vec::from_iter((0..size * parts).map(|_| rng.i64(least..1 << bits)));
        for (lower, upper, score) in [(0, usize::MAX, 2), (size, size, 3)] {
            let problem = alike(values.clone(), parts, lower, upper);
            let answer = optimize(&problem, score, 2_000_000, 0).unwrap();
            assert!(answer.sums[0] - answer.sums[parts - 1] <= 1 && answer.outcome.proven);
        }
    }
}

#[test]
fn a_few_giants_decide_the_proof() {
    // Some two of the five giants share a part, at best 5,100 and 5,700. The small values all fit beside the others.
    let small = (0..60).map(|item| 1 + item * 37 % 90);
    let problem = alike(small.chain([5100, 5700, 6600, 7900, 9000]).collect(), 4, 0, 65);
    for score in [0, 1, 2] {
        let answer = optimize(&problem, score, 300_000, 0).unwrap();
        assert_eq!((answer.sums[0], answer.outcome.proven), (10_800, true), "score {score}");
    }
}

#[test]
fn zeros_even_out_the_sizes_unless_they_have_a_home() {
    let mut problem = alike([&[9, 8, 7][..], &[0; 30]].concat(), 3, 0, 33);
    let sizes = |labels: &[usize]| {
        [0, 1, 2].map(|part| labels.iter().filter(|&&label| label == part).count())
    };
    for (start, expected) in [
        (vec![], [11; 3]),
        (vec![0, 1, 2], [11; 3]),
        ([&[0, 1][..], &[2; 23]].concat(), [5, 5, 23]),
    ] {
        (problem.start, problem.max_moves) = (start, usize::MAX);
        let quick = assign(&problem, balancer(&problem), 0).unwrap();
        let best = optimize(&problem, 0, 10_000, 0).unwrap();
        assert_eq!([sizes(&quick.labels), sizes(&best.labels)], [expected; 2]);
    }
}

#[test]
fn only_a_planted_optimum_is_proved() {
    checks::property(60, |draw| {
        let n = draw.pick(&[20, 24, 60]);
        let ((problem, sum), index) = (draw_planted(draw, n), draw.up_to(SCORES.len() - 1));
        let answer = optimize(&problem, index, 400_000, draw.pick(&[0, 8192])).unwrap();
        let is_optimal = SCORES[index](&answer.sums) == SCORES[index](&vec![sum; problem.parts()]);
        assert_eq!(answer.outcome.proven, is_optimal, "score {index}: {problem:?}");
    });
}

#[test]
fn wide_values_are_proved_with_and_without_more_scratch() {
    let mut rng = fastrand::Rng::with_seed(3);
    for (parts, index) in [(2, 0), (3, 2), (4, 0), (6, 2), (10, 0)] {
        let problem = alike((0..24).map(|_| rng.i64(1..1 << 48)).collect(), parts, 0, 24);
        let [least, more] =
            [0, 1 << 16].map(|extra| optimize(&problem, index, 2_000_000, extra).unwrap());
        assert!(
            least.outcome.proven
                && more.outcome.proven
                && SCORES[index](&least.sums) == SCORES[index](&more.sums)
        );
    }
}

#[test]
fn a_larger_budget_never_gives_a_worse_answer() {
    checks::property(25, |draw| {
        let (problem, index) = (draw_assignment(draw, 45, 12), draw.up_to(SCORES.len() - 1));
        let answers = [0, 300, 2000, 10_000, 40_000, 70_000, 150_000]
            .map(|budget| optimize(&problem, index, budget, 0));
        let standings = answers
            .iter()
            .flatten()
            .map(|answer| (SCORES[index](&answer.sums), !answer.outcome.proven));
        assert!(standings.rev().is_sorted(), "score {index}: {problem:?}");
    });
}

#[test]
fn the_largest_sum_does_not_starve_the_smallest_part() {
    let mut rng = fastrand::Rng::with_seed(5);
    let values = (0..30).flat_map(|_| [rng.i64(1..50); 2]).chain([100_000]).collect();
    let answer = optimize(&alike(values, 3, 0, 61), 0, 1_000_000, 0).unwrap();
    assert_eq!((answer.sums[0], answer.sums[1]), (100_000, answer.sums[2]));
}

#[test]
fn thousands_of_values_in_hundreds_of_parts() {
    let mut rng = fastrand::Rng::with_seed(8);
    let thirds = |_| {
        let (a, b) = (rng.i64(50..100), rng.i64(50..100));
        [a, b, 250 - a - b]
    };
    let answer =
        optimize(&alike((0..700).flat_map(thirds).collect(), 700, 0, 2100), 0, 20_000_000, 0)
            .unwrap();
    assert_eq!((answer.sums[0], answer.outcome.proven), (250, true));
}

#[test]
fn nearly_equal_sums_are_told_apart_by_every_rounded_score() {
    fn check(problem: &Assignment, objective: impl Objective<i64>) {
        let answer = assign(problem, balancer(problem).optimizing(objective), 0).unwrap();
        let is_more_equal =
            |rival: &Vec<i64>| *rival != answer.sums && is_at_least_as_unequal(&answer.sums, rival);
        assert!(
            answer.outcome.proven && !problem.all_sums().0.iter().any(is_more_equal),
            "{problem:?}"
        );
    }
    let mut rng = fastrand::Rng::with_seed(4);
    for (base, parts, size) in
        [(1_000_000_000, 2, 3), (1_000_000_000, 3, 3), (1 << 58, 2, 4), (1 << 58, 3, 3)]
    {
        let problem =
            &alike((0..parts * size).map(|_| base + rng.i64(0..20)).collect(), parts, size, size);
        check(problem, Atkinson(1.0));
        check(problem, Entropy);
        check(problem, Gini);
        check(problem, Herfindahl);
        check(problem, Jain);
        check(problem, LogSumExp);
        check(problem, PNorm(3.0));
        check(problem, Theil);
        check(problem, Variance);
    }
}
