//! The exact optimum of one objective (Examples I to III).

use std::cell::Cell;

use schur_partition::objective::*;
use schur_partition::{Bounds, Error, Outcome, Part, Scratch, Workspace, search};

use crate::checks;
use crate::checks::{Draw, Sizes, Tested};
use crate::reference::partitions::{shapes, sorted};

const EXAMPLE_I: Bounds = Bounds::new(&[1, 2, 2], &[5, 4, 4]);

#[derive(PartialEq)]
enum Goal {
    Most,
    Least,
}

fn run<T: Tested>(
    goal: Goal,
    values: &[T],
    bounds: Bounds,
    objective: impl Objective<T>,
    budget: u64,
) -> Result<(Vec<T>, Outcome), Error> {
    let (mut output, p) = (values.to_vec(), bounds.parts());
    let (mut parts, mut sums) = (vec![Part::EMPTY; p], vec![T::zero(); p]);
    let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(values.len(), p)];
    let workspace = Workspace::new(&mut scratch).with_budget(budget);
    let solver = if goal == Goal::Most { search::maximize } else { search::minimize };
    let outcome = solver(&mut output, bounds, &mut parts, &mut sums, workspace, objective);
    outcome.map(|outcome| (sums, outcome)).inspect_err(|_| assert_eq!(output, values))
}

fn proven<T: Tested>(
    goal: Goal,
    values: &[T],
    bounds: Bounds,
    objective: impl Objective<T>,
) -> Vec<T> {
    let (sums, outcome) = run(goal, values, bounds, objective, Workspace::DEFAULT_BUDGET).unwrap();
    assert!(outcome.proven);
    sums
}

fn cubes_about(centre: i32) -> impl Objective<i32, Value = i32> + Copy {
    Separable(move |sum: i32| (sum - centre).abs().pow(3))
}

#[test]
fn a_partition_that_overflows_may_cost_the_proof_but_not_the_optimum() {
    // The 255 is best alone, and 88 + 87 and 88 + 24 + 1 split the others most evenly. The objective cannot
    // score the partition with 255 + 1, so the search cannot know that it is worse.
    let squares = |sums: &[u8]| sums.iter().map(|&sum| u32::from(sum).pow(2)).sum::<u32>();
    let values = [24u8, 1, 255, 88, 88, 87, 0];
    let (mut sums, outcome) = run(Goal::Least, &values, Bounds::any(3), squares, u64::MAX).unwrap();
    sums.sort();
    assert_eq!((sums, outcome.proven, outcome.budget_ran_out), (vec![113, 175, 255], false, false));
}

#[test]
fn agrees_with_the_reference() {
    checks::property(3000, checks::search::check);
}

#[test]
fn example_i_has_a_different_best_shape_for_each_objective() {
    for (centre, sizes, score) in [(0, [5, 2, 2], 141), (4, [1, 4, 4], 27)] {
        let sums = proven(Goal::Most, &[1; 9], EXAMPLE_I, cubes_about(centre));
        assert_eq!((&sums[..], cubes_about(centre).evaluate(&sums)), (&sizes[..], Ok(score)));
    }
}

#[test]
fn example_ii_reaches_225_by_different_partitions() {
    for (centre, last_sum) in [(-3, 3), (3, -3)] {
        let sums = proven(
            Goal::Most,
            &[-1, -1, -1, 1, 1, 1],
            Bounds::exact(&[1, 2, 3]),
            cubes_about(centre),
        );
        assert_eq!((sums[2], cubes_about(centre).evaluate(&sums)), (last_sum, Ok(225)));
    }
}

#[test]
fn example_iii_has_a_different_best_partition_for_each_objective() {
    for (t, expected) in [(0.1, [12, 9, 9]), (-0.1, [8, 11, 11])] {
        let objective = Separable(|sum: i32| (f64::from(sum) - 10.0 - t).abs().powi(3));
        let values = [1, 1, 1, 1, 2, 2, 2, 2, 6, 6, 6];
        assert_eq!(proven(Goal::Least, &values, Bounds::exact(&[2, 4, 5]), objective), expected);
    }
}

#[test]
fn mixed_signs_can_be_best_between_the_bounds() {
    let mut sums = proven(Goal::Most, &[-1, -1, 1, 1], Bounds::uniform(2, 1, 3), SumOfSquares);
    sums.sort();
    assert_eq!(sums, [-2, 2]);
}

#[test]
fn concave_objectives_go_the_other_way() {
    let (values, bounds) = ([8, 7, 6, 5, 4], Bounds::uniform(2, 1, 4));
    assert_eq!(proven(Goal::Most, &values, bounds, Entropy), [15, 15]);
    assert_eq!(proven(Goal::Most, &values, bounds, Smallest), [15, 15]);
    assert_eq!(proven(Goal::Least, &values, bounds, Jain), [4, 26]);
}

/// Problems too large to enumerate in full, against every consecutive partition.
#[test]
fn unequal_sums_beat_every_consecutive_partition() {
    fn best(
        values: &[i32],
        sizes: &mut Vec<usize>,
        sums: &mut Vec<i32>,
        score: &dyn Fn(&[i32]) -> i32,
    ) -> i32 {
        let each_first = (0..sizes.len()).map(|index| {
            let size = sizes.remove(index);
            sums.push(values[..size].iter().sum());
            let best = best(&values[size..], sizes, sums, score);
            sums.pop();
            sizes.insert(index, size);
            best
        });
        each_first.max().unwrap_or_else(|| score(sums))
    }

    checks::property(400, |draw: &mut Draw| {
        let (n, most_parts) = draw.pick(&[(40, 3), (24, 4), (14, 5)]);
        let (sizes, lowest) = (draw.sizes(n, most_parts), draw.pick(&[0, -6, -10, -14]));
        let mut values: Vec<_> = (0..n).map(|_| lowest + draw.up_to(20) as i32).collect();
        let (centre, k) = (draw.up_to(100) as i32 - 50, draw.up_to(400) as i32 - 200);
        // The lesser of two opposed scores tends to peak between the ends of a slide.
        let score = |sums: &[i32]| {
            let (largest, smallest) = (*sums.iter().max().unwrap(), *sums.iter().min().unwrap());
            if k % 2 == 0 {
                cubes_about(centre).evaluate(sums).unwrap()
            } else {
                largest.min(k / 4 - smallest)
            }
        };
        if sizes.error().is_none() {
            let sums = proven(Goal::Most, &values, sizes.bounds(), score);
            values.sort();
            let all = shapes(n, &sizes.lower, &sizes.upper);
            let distinct: std::collections::BTreeSet<_> =
                all.iter().map(|shape| sorted(shape)).collect();
            let scores = distinct
                .into_iter()
                .map(|mut shape| best(&values, &mut shape, &mut vec![], &score));
            assert_eq!(Some(score(&sums)), scores.max(), "{values:?} in {sizes:?}");
        }
    });
}

/// Large enough that `balance` is often several improvements away from the optimum.
#[test]
fn equal_sums_beat_every_partition_of_ten_values() {
    // The reference's `sum_vectors` is too slow at this size.
    fn least(
        values: &[i64],
        parts: &mut [(i64, usize)],
        sizes: &Sizes,
        score: fn(&[i64]) -> i64,
    ) -> i64 {
        let Some((value, rest)) = values.split_first() else {
            let is_feasible = parts.iter().zip(&sizes.lower).all(|(part, &lower)| part.1 >= lower);
            let sums: Vec<_> = parts.iter().map(|part| part.0).collect();
            return if is_feasible { score(&sums) } else { i64::MAX };
        };
        let mut best = i64::MAX;
        for j in 0..parts.len() {
            let (sum, size) = parts[j];
            if size < sizes.upper[j] {
                parts[j] = (sum + value, size + 1);
                best = best.min(least(rest, parts, sizes, score));
                parts[j] = (sum, size);
            }
        }
        best
    }

    checks::property(150, |draw: &mut Draw| {
        let (sizes, lowest) = (draw.sizes(10, 3), draw.pick(&[0, 1000, -300, -1000]));
        let values: Vec<_> = (0..10).map(|_| lowest + draw.up_to(1000) as i64).collect();
        let squares: fn(&[i64]) -> i64 = |sums| sums.iter().map(|sum| sum * sum).sum();
        let score = draw.pick(&[squares, |sums| *sums.iter().max().unwrap()]);
        if sizes.error().is_none() {
            let expected = least(&values, &mut vec![(0, 0); sizes.parts()], &sizes, score);
            assert_eq!(
                score(&proven(Goal::Least, &values, sizes.bounds(), score)),
                expected,
                "{values:?} in {sizes:?}"
            );
        }
    });
}

#[test]
fn with_one_sign_the_work_does_not_grow_with_n() {
    let lower = [10, 20, 25, 30, 35, 40, 45, 50];
    let work = |scale: usize| {
        let (upper, evaluations) = (lower.map(|lower| (140 - lower) * scale), Cell::new(0));
        let counting = |sums: &[u64]| {
            evaluations.set(evaluations.get() + 1);
            sums[7]
        };
        let lower = lower.map(|lower| lower * scale);
        let sums = proven(Goal::Most, &vec![1; 560 * scale], Bounds::new(&lower, &upper), counting);
        assert_eq!(sums[0], 130 * scale as u64);
        evaluations.get()
    };
    assert!(work(1) > 1 && work(1) <= 8 << 7);
    assert_eq!(work(100), work(1));
}

#[test]
fn symmetry_keeps_equal_values_and_alike_parts_cheap() {
    // Three parts of 51 are out of reach: a part of sevens and tens is 3·7 + 3·10 or not 51.
    let values = [vec![7; 19], vec![10; 2]].concat();
    let (sums, outcome) =
        run(Goal::Least, &values, Bounds::uniform(3, 0, 21), Largest, 200_000).unwrap();
    assert_eq!((sums.iter().max(), outcome.proven), (Some(&52), true));

    // Example I's bounds, on sixty parts.
    let (lower, upper) = ([1, 2, 2].repeat(20), [5, 4, 4].repeat(20));
    let (sums, outcome) =
        run(Goal::Most, &[1; 180], Bounds::new(&lower, &upper), TopSum(40), 500_000).unwrap();
    assert_eq!((TopSum(40).evaluate(&sums), outcome.proven), (Ok(160), true));

    let values: Vec<_> = (-20..30).collect();
    let (_, outcome) = run(Goal::Most, &values, Bounds::uniform(12, 3, 6), Range, 20_000).unwrap();
    assert!(outcome.proven);
}

#[test]
fn a_search_for_equal_sums_stays_near_them() {
    // One part could hold all 480, which no `u8` does.
    let sums = proven(Goal::Least, &[97u8, 91, 83, 79, 71, 59], Bounds::uniform(3, 0, 6), Largest);
    assert_eq!(sums.iter().max(), Some(&162));
}

#[test]
fn a_dead_component_is_taken_in_a_search_for_unequal_sums() {
    let logs = [0.0, 0.5, 0.6, 0.7, 0.8, 0.9, 0.9, 0.95, 0.99].map(f64::ln);
    let sums = proven(Goal::Most, &logs, EXAMPLE_I, Reliability);
    // Sizes 1, 4, 4 give 1 − 0.01·(1 − 0.95·0.81·0.8), and 5, 2, 2 only 1 − (1 − 0.9405)(1 − 0.81).
    assert!((Reliability.evaluate(&sums).unwrap() - 0.996_156).abs() < 1e-12);
    assert_eq!(
        run(Goal::Least, &logs, EXAMPLE_I, Reliability, 9),
        Err(Error::Infinite { index: 0 })
    );
}

#[test]
fn finite_sums_stay_finite_beside_an_infinity() {
    // These span more digits than the grid has, so the large ones fill all of its width.
    let values = [&[f64::NEG_INFINITY, -1e-300][..], &[-3.0; 7]].concat();
    let finite_total = |sums: &[f64]| {
        assert_eq!(sums.iter().filter(|sum| sum.is_infinite()).count(), 1);
        sums[1] + sums[2]
    };
    let (sums, outcome) = run(Goal::Most, &values, EXAMPLE_I, finite_total, 9999).unwrap();
    assert_eq!((sums[0], sums[1] + sums[2], outcome.proven), (f64::NEG_INFINITY, -9.0, false));
}

#[test]
fn an_exhausted_budget_proves_nothing() {
    let values: Vec<_> = (1..=9).map(|value| value * value * value - 90).collect();
    for goal in [Goal::Most, Goal::Least] {
        let (_, outcome) = run(goal, &values, EXAMPLE_I, SumOfSquares, 40).unwrap();
        assert!(!outcome.proven && outcome.budget_ran_out);
    }
    let (_, outcome) = run(Goal::Most, &[1, 2, 3], Bounds::exact(&[1, 2]), Largest, 0).unwrap();
    assert!(outcome.proven);
}

#[test]
fn an_objective_that_fails_leaves_the_values_alone() {
    let values = [3, -9, 4, 1, 5, 9, 2, 6, -5];
    assert_eq!(
        run(Goal::Most, &values, EXAMPLE_I, Gini, 999),
        Err(Error::OutOfDomain { index: 0 })
    );
    assert_eq!(
        run(Goal::Most, &values, Bounds::exact(&[9]), PNorm(0.0), 999),
        Err(Error::InvalidParameter)
    );
    for goal in [Goal::Most, Goal::Least] {
        assert_eq!(
            run(goal, &values, EXAMPLE_I, |_: &[i32]| f64::NAN, 999),
            Err(Error::UnorderedScore)
        );
    }
}
