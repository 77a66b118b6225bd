//! `Balancer`: labels, loads, starts and objectives.

use schur_partition::objective::{Jain, Largest};
use schur_partition::{Balancer, Bounds, Error, Outcome, Scalar, Scratch, Workspace};

use crate::checks::balancer::{assign, balancer, optimize};
use crate::reference::assignments::Assignment;
use crate::{checks, reference};

fn run<T: Scalar>(
    balancer: Balancer<T, impl schur_partition::objective::Objective<T>>,
    values: &[T],
    parts: usize,
) -> Result<(Vec<usize>, Vec<T>, Outcome), Error> {
    let (mut labels, mut sums) = (vec![9; values.len()], vec![T::zero(); parts]);
    let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(values.len(), parts)];
    let result = balancer.assign(values.iter().copied(), &mut labels, &mut sums, &mut scratch);
    let outcome = result.inspect_err(|_| assert!(labels.iter().all(|&label| label == 9)))?;
    Ok((labels, sums, outcome))
}

#[test]
fn agrees_with_the_reference() {
    checks::property(1500, checks::balancer::check);
}

#[test]
fn takes_numbers_out_to_the_ends_of_their_types() {
    checks::property(400, checks::balancer::check_numbers);
}

#[test]
fn loads_count_in_the_sums() {
    let (_, sums, outcome) =
        run(Balancer::new(Bounds::any(2)).with_loads(&[16, 0]), &[4; 6], 2).unwrap();
    assert_eq!((sums, outcome.proven), (vec![20, 20], true));

    // Speeds 2 and 1 give targets 16 and 8, and each load is the largest target less its own.
    let (labels, ..) = run(Balancer::new(Bounds::any(2)).with_loads(&[0, 8]), &[4; 6], 2).unwrap();
    assert_eq!(labels.iter().filter(|&&label| label == 0).count(), 4);
}

#[test]
fn moves_are_limited() {
    let sums = |bounds: Bounds, values: &[u8], moves| {
        run(Balancer::new(bounds).starting_from(&[0, 0, 0, 1], moves), values, bounds.parts())
            .map(|answer| (answer.1, answer.2.proven))
    };
    assert_eq!(sums(Bounds::any(2), &[5; 4], 1), Ok((vec![10, 10], true)));
    assert_eq!(sums(Bounds::any(2), &[5; 4], 0), Ok((vec![15, 5], true)));
    assert_eq!(sums(Bounds::any(3), &[5; 5], 0).unwrap().0, [15, 5, 5]);
    assert_eq!(
        sums(Bounds::uniform(2, 2, 2), &[5; 4], 0),
        Err(Error::TooFewMoves { needed: 1, allowed: 0 })
    );
}

#[test]
fn sixteen_moves_undo_half_of_a_drift() {
    for seed in 0..4 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let values = (0..288).map(|_| rng.i64(2000..20_000)).collect();
        let mut problem = Assignment {
            values,
            lower: vec![9; 32],
            upper: vec![9; 32],
            loads: vec![0; 32],
            ..Default::default()
        };
        let best = optimize(&problem, 2, 10_000_000, 0).unwrap();
        assert!(best.sums[0] - best.sums[31] <= 1);
        problem.start = best.labels;
        problem.max_moves = 16;
        assert_eq!(assign(&problem, balancer(&problem), 0).unwrap().labels, problem.start);

        problem.values.iter_mut().for_each(|value| *value += *value * rng.i64(-500..=500) / 10_000);
        let mean = problem.values.iter().sum::<i64>() / 32;
        let excess = problem.sums(&problem.start).iter().max().unwrap() - mean;
        let answers = [assign(&problem, balancer(&problem), 0), optimize(&problem, 0, 400_000, 0)];
        assert!(
            answers.into_iter().all(|answer| answer.unwrap().sums[0] - mean <= excess / 2),
            "seed {seed}"
        );
    }
}

#[test]
fn a_tight_limit_on_moves_is_searched_in_full() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (values, start): (Vec<_>, Vec<_>) =
        (0..40).map(|item| (rng.i64(1..1 << 30), item % 5)).unzip();
    let problem = Assignment {
        values,
        lower: vec![0; 5],
        upper: vec![40; 5],
        loads: vec![0; 5],
        start,
        max_moves: 2,
    };
    let mut least = i64::MAX;
    for [first, second] in (0..200).flat_map(|first| (0..first).map(move |second| [first, second]))
    {
        let mut labels = problem.start.clone();
        (labels[first / 5], labels[second / 5]) = (first % 5, second % 5);
        least = least.min(*problem.sums(&labels).iter().max().unwrap());
    }
    let answer = optimize(&problem, 0, 1_000_000, 0).unwrap();
    assert_eq!((answer.sums[0], answer.outcome.proven), (least, true));
}

#[test]
fn a_concave_objective_is_maximized() {
    let (_, sums, outcome) =
        run(Balancer::new(Bounds::any(2)).optimizing(Jain), &[8u8, 7, 6, 5, 4], 2).unwrap();
    assert_eq!((sums, outcome.proven), (vec![15, 15], true));
}

#[test]
fn float_sums_are_exact_even_where_the_grid_is_not() {
    // The tiny value lies far below the grid's digits, and is all that its part's sum comes to.
    let balancer = Balancer::new(Bounds::exact(&[0, 3])).with_loads(&[2.0, -1e200]);
    for values in [[1e-200, 3e200, -2e200], [1e200, 0.0, 1e-200]] {
        let rest =
            reference::majorization::exact(&[&values[..], &[-1e200]].concat()).into_iter().sum();
        for (_, sums, outcome) in [
            run(balancer, &values, 2).unwrap(),
            run(balancer.optimizing(Largest), &values, 2).unwrap(),
        ] {
            assert!(
                sums[0] == 2.0
                    && reference::Number::is_nearest_to(sums[1], &rest)
                    && !outcome.proven
            );
        }
    }
}

#[test]
fn bad_input_is_refused() {
    let two = Balancer::new(Bounds::any(2));
    let error = |balancer, values: &[f64]| run(balancer, values, 2).unwrap_err();
    assert_eq!(error(two, &[1.0, f64::NAN]), Error::NotANumber { index: 1 });
    assert_eq!(error(two, &[f64::INFINITY]), Error::Infinite { index: 0 });
    assert_eq!(error(two.with_loads(&[0.0, f64::NAN]), &[1.0]), Error::NotANumber { index: 1 });
    assert_eq!(
        error(two.with_loads(&[0.0]), &[1.0]),
        Error::LengthMismatch { expected: 2, found: 1 }
    );
    assert_eq!(
        error(two.starting_from(&[0, 0], 1), &[1.0]),
        Error::LengthMismatch { expected: 1, found: 2 }
    );
    assert_eq!(run(two, &[1.0], 3).unwrap_err(), Error::LengthMismatch { expected: 2, found: 3 });
    assert_eq!(
        run(Balancer::new(Bounds::any(0)), &[1], 0).unwrap_err(),
        Error::UpperBoundsBelowTotal
    );
    let heavy = Balancer::new(Bounds::exact(&[0, 1])).with_loads(&[0, 200]);
    assert_eq!(run(heavy, &[100u8], 2).unwrap_err(), Error::Overflow { index: Some(1) });

    let (labels, sums, scratch) = (&mut [0; 3], &mut [0.0; 2], &mut [Scratch::EMPTY; 30]);
    assert_eq!(
        two.assign([1.0; 2], labels, sums, scratch),
        Err(Error::LengthMismatch { expected: 3, found: 2 })
    );
    assert_eq!(
        two.assign(std::iter::repeat(1.0), labels, sums, scratch),
        Err(Error::TooManyValues { limit: 3 })
    );
    let needed = Workspace::scratch_len(3, 2);
    assert_eq!(
        two.assign([1.0; 3], labels, sums, &mut []),
        Err(Error::BufferTooSmall { needed, found: 0 })
    );
}

#[cfg(feature = "alloc")]
#[test]
fn a_plan_is_an_assignment_with_a_floor() {
    checks::property(300, |draw| {
        let problem = checks::balancer::draw_assignment(draw, 7, 3);
        let plan = balancer(&problem).plan(problem.values.iter().copied());
        let answer = assign(&problem, balancer(&problem), 0);
        assert_eq!(
            plan.clone().map(|plan| (plan.labels, plan.outcome)),
            answer.map(|answer| (answer.labels, answer.outcome))
        );
        let Ok(plan) = plan else { return };
        assert!(
            problem
                .all_sums()
                .0
                .iter()
                .all(|sums| reference::assignments::is_at_least_as_unequal(sums, &plan.floor)),
            "{problem:?}"
        );
        let items_of = |part| {
            (0..plan.labels.len()).filter(|&item| plan.labels[item] == part).collect::<Vec<_>>()
        };
        assert_eq!(plan.groups(), (0..problem.parts()).map(items_of).collect::<Vec<_>>());
    });
}

#[cfg(feature = "alloc")]
#[test]
fn a_plan_refuses_what_no_memory_holds() {
    let endless = Balancer::new(Bounds::any(2)).plan(std::iter::repeat(1));
    assert_eq!(endless, Err(Error::TooManyValues { limit: 1 << 26 }));
    assert_eq!(Balancer::new(Bounds::any(usize::MAX)).plan([1]), Err(Error::OutOfMemory));
}

#[cfg(feature = "alloc")]
#[test]
fn a_plan_checks_the_bounds_before_it_takes_memory() {
    // No machine has the scratch for so many parts or values, so any other order would give `OutOfMemory`.
    let vast = usize::MAX / 64;
    let error =
        |bounds, values: &mut dyn Iterator<Item = usize>| Balancer::new(bounds).plan(values).err();
    for values in
        [&mut (0..3usize) as &mut dyn Iterator<Item = usize>, &mut (0..).take_while(|&x| x < 3)]
    {
        assert_eq!(error(Bounds::uniform(vast, 1, 1), values), Some(Error::LowerBoundsExceedTotal));
    }
    assert_eq!(
        error(Bounds::uniform(vast, 2, 1), &mut (0..3)),
        Some(Error::InvertedBounds { index: 0 })
    );
    for values in
        [&mut (0..vast) as &mut dyn Iterator<Item = _>, &mut (0..vast).filter(|x| x % 2 == 0)]
    {
        assert_eq!(error(Bounds::exact(&[2, 3]), values), Some(Error::UpperBoundsBelowTotal));
    }
}

#[cfg(feature = "alloc")]
#[test]
fn a_huge_size_hint_does_not_lift_the_limit_of_a_plan() {
    let mut ones = std::iter::repeat_n(1u8, usize::MAX);
    let plan = Balancer::new(Bounds::any(2)).plan(ones.by_ref().filter(|_| true));
    assert_eq!(plan, Err(Error::TooManyValues { limit: 1 << 26 }));
    assert_eq!(usize::MAX - ones.len(), (1 << 26) + 1);
}
