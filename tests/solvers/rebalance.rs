//! `starting_from` on problems too large for brute force, beside the greedy that a user could write.

use crate::checks;
use crate::checks::balancer::{assign, balancer, optimize};
use crate::reference::assignments::Assignment;
use crate::reference::balancing::move_greedily;

fn loose(values: Vec<i64>, start: Vec<usize>, parts: usize, max_moves: usize) -> Assignment {
    let (lower, upper, loads) = (vec![0; parts], vec![usize::MAX; parts], vec![0; parts]);
    Assignment { values, lower, upper, loads, start, max_moves }
}

fn assert_beats_the_greedy(problem: &Assignment) {
    let (n, parts, max_moves) = (problem.values.len(), problem.parts(), problem.max_moves);
    let (largest, moves) = move_greedily(&problem.values, &problem.start, parts, max_moves);
    let answer = assign(problem, balancer(problem), 0).unwrap();
    assert!(answer.sums[0] <= largest, "{n} items in {parts} parts, {max_moves} moves");
    if n >= 40 * parts {
        assert!(
            problem.moves(&answer.labels) <= 2 * moves + 8 * parts,
            "{n} items in {parts} parts"
        );
    }
}

#[test]
fn it_is_never_behind_the_greedy_and_moves_little_more() {
    checks::property(36, |draw| {
        let (parts, rng) = (draw.pick(&[4, 10, 25, 60]), &mut draw.rng());
        let is_heavy_tailed = draw.one_in(2);
        let value = |_| match is_heavy_tailed {
            true => (1000.0 * (1.0 - rng.f64()).powf(-1.0 / 1.2)) as i64,
            false => rng.i64(1..1_000_000),
        };
        let mut values: Vec<_> = (0..1000).map(value).collect();
        let even = |parts| {
            let problem = loose(values.clone(), vec![], parts, 0);
            assign(&problem, balancer(&problem).with_budget(0), 0).unwrap().labels
        };
        // At random, with new empty parts, or drifted.
        let kind = draw.up_to(2);
        let start = match kind {
            0 => (0..1000).map(|_| rng.usize(..parts)).collect(),
            1 => even(parts - parts.div_ceil(10)),
            _ => even(parts),
        };
        for value in values.iter_mut().filter(|_| kind == 2) {
            *value += *value * rng.i64(-100..=100) / 1000;
        }
        let max_moves = draw.pick(&[3, parts, 5 * parts, usize::MAX]);
        assert_beats_the_greedy(&loose(values, start, parts, max_moves));
    });
}

#[test]
fn ten_thousand_items_spread_onto_new_parts() {
    let rng = &mut fastrand::Rng::with_seed(0);
    let values: Vec<_> = (0..10_000).map(|_| rng.i64(1..1_000_000)).collect();
    for max_moves in [500, usize::MAX] {
        let start = (0..10_000).map(|item| item % 90).collect();
        assert_beats_the_greedy(&loose(values.clone(), start, 100, max_moves));
    }
}

#[test]
fn long_parts_of_fixed_size_are_evened_out_by_swaps() {
    // Part 0 starts with all the small values. Trading 500 with part 1 gives two sums of 1,000,500.
    let start = (0..2000).map(|item| item / 1000).collect();
    let mut problem = loose((1..=2000).collect(), start, 2, usize::MAX);
    (problem.lower, problem.upper) = (vec![1000; 2], vec![1000; 2]);
    let answer = assign(&problem, balancer(&problem), 0).unwrap();
    assert_eq!(answer.sums, [1_000_500; 2]);
    assert!(problem.moves(&answer.labels) <= 1000);
}

/// Each list of giants starts in a part of its own, which ones fill up to `sum`.
fn giants_among_ones(giants: &[&[i64]], sum: i64, parts: usize, max_moves: usize) -> Assignment {
    let (mut values, mut start) = (vec![], vec![]);
    for (part, &giants) in giants.iter().enumerate() {
        values.extend(giants);
        values.extend((giants.iter().sum()..sum).map(|_| 1));
        start.resize(values.len(), part);
    }
    loose(values, start, parts, max_moves)
}

#[test]
fn giants_change_places_while_moves_are_left() {
    let onto_a_new_part = [&[84, 82, 80][..], &[84, 82, 70], &[82, 82, 58], &[82, 82, 82]];
    let two_jams = [&[70, 70][..], &[70, 70], &[], &[], &[]];
    for (problem, mean) in [
        (giants_among_ones(&onto_a_new_part, 350, 5, 60), 280),
        (giants_among_ones(&two_jams, 90, 5, 200), 110),
    ] {
        assert_eq!(assign(&problem, balancer(&problem), 0).unwrap().sums, [mean; 5]);
        assert_eq!(optimize(&problem, 2, 10_000_000, 0).unwrap().sums, [mean; 5]);
    }
}

#[test]
fn a_small_change_to_an_even_start_takes_a_few_steps_an_item() {
    let values = (0..30_000).map(|item| item * 2_654_435_761 % 1_000_003 + 1).collect();
    let mut problem = loose(values, vec![], 4, 10);
    problem.start = assign(&problem, balancer(&problem), 0).unwrap().labels;
    problem.values[0] += 1000;
    let answer = assign(&problem, balancer(&problem), 0).unwrap();
    let (largest, _) = move_greedily(&problem.values, &problem.start, 4, 10);
    assert!(
        answer.sums[0] <= largest && answer.outcome.steps < 400 * 30_000,
        "{:?}",
        answer.outcome
    );
}
