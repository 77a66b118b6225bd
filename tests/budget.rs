//! A larger budget never gives a worse answer, and never turns an answer into an error.

mod checks;
mod reference;

use checks::balancer::{assign, balancer, draw_assignment};
use reference::assignments::{Assignment, is_at_least_as_unequal};
use schur_partition::objective::{Largest, Objective, Range, Smallest, SumOfSquares};
use schur_partition::{Balancer, Bounds, Error, Part, Scalar, Scratch, Workspace, search};

const BUDGETS: [u64; 9] = [0, 40, 150, 400, 1000, 2500, 6000, 15_000, Workspace::DEFAULT_BUDGET];

fn assert_never_less_equal(problem: &Assignment) {
    let answers = BUDGETS.map(|budget| assign(problem, balancer(problem).with_budget(budget), 0));
    let sums: Vec<_> = answers.into_iter().flatten().map(|answer| answer.sums).collect();
    for (index, later) in sums.iter().enumerate() {
        for earlier in &sums[..index] {
            assert!(later[0] <= earlier[0], "{problem:?}");
            assert!(later == earlier || !is_at_least_as_unequal(later, earlier), "{problem:?}");
        }
    }
}

#[test]
fn sums_never_get_less_equal() {
    let in_six = |values: &[i64], lower, upper| Assignment {
        values: values.to_vec(),
        lower: vec![lower; 6],
        upper: vec![upper; 6],
        loads: vec![0; 6],
        ..Default::default()
    };
    assert_never_less_equal(&in_six(&[100, 72, 0, 9, 56, 58, 91, 78, 0, 7, 0, 39, 9], 2, 3));
    let signed = [-14, -20, 14, -16, -12, -16, 15, -20, 17, 19, 13, -19, 15];
    assert_never_less_equal(&in_six(&signed, 0, 13));
    checks::property(150, |draw| assert_never_less_equal(&draw_assignment(draw, 20, 7)));
}

/// The sums under each budget, up to `most`.
fn answers<T: Scalar, O: Objective<T> + Clone>(
    balancer: Balancer<T, O>,
    values: &[T],
    most: u64,
) -> Vec<Result<(Vec<T>, bool), Error>> {
    let plan = |budget: u64| balancer.clone().with_budget(budget.min(most)).plan(values.to_vec());
    BUDGETS.map(|budget| plan(budget).map(|plan| (plan.sums, plan.outcome.proven))).to_vec()
}

#[test]
fn sums_near_the_end_of_their_type_keep_their_answer() {
    let balancer = Balancer::new(Bounds::any(3)).optimizing(Largest);
    let answers = answers(balancer, &[70u8, 180, 170, 100, 60], u64::MAX);
    // The 180 and the 170 cannot share a part with each other or the 100, and one of them takes the 60 or the 70.
    assert!(answers.iter().all(|answer| answer.as_ref().unwrap().0.iter().max() == Some(&230)));
    assert!(answers.last().unwrap().as_ref().unwrap().1);
}

#[test]
fn an_answer_never_turns_into_an_overflow() {
    fn check<T: Scalar + Into<i64>>(values: &[T], parts: usize) {
        let quick = Balancer::new(Bounds::any(parts));
        for answers in [
            answers(quick, values, 20_000),
            answers(quick.optimizing(Largest), values, 20_000),
            answers(quick.optimizing(Smallest), values, 20_000),
            answers(quick.optimizing(SumOfSquares), values, 20_000),
            answers(quick.optimizing(Range), values, 20_000),
        ] {
            assert!(
                answers.iter().map(Result::is_ok).is_sorted(),
                "{values:?} in {parts}: {answers:?}"
            );
        }
    }
    checks::property(120, |draw| {
        let (parts, rng) = (2 + draw.up_to(4), &mut draw.rng());
        let n = parts + draw.up_to(2 * parts);
        check(&Vec::from_iter((0..n).map(|_| rng.u8(..=(440 * parts / n).min(255) as u8))), parts);
        check(&Vec::from_iter((0..n).map(|_| rng.i8(..))), parts);
    });
}

#[test]
fn no_proof_ignores_a_better_partition_that_overflows() {
    checks::property(400, |draw| {
        let rng = &mut draw.rng();
        let values: Vec<_> = (0..5 + draw.up_to(1)).map(|_| rng.u8(40..190)).collect();
        let Ok(plan) = Balancer::new(Bounds::any(3)).optimizing(Smallest).plan(values.clone())
        else {
            return;
        };
        let values = values.into_iter().map(i64::from).collect();
        let (lower, upper, loads) = (vec![0; 3], vec![6; 3], vec![0; 3]);
        let problem = Assignment { values, lower, upper, loads, ..Default::default() };
        let best = problem.all_sums().0.iter().map(|sums| sums[2]).max();
        let found = plan.sums.iter().min().map(|&sum| i64::from(sum));
        assert_eq!(plan.outcome.proven, found == best, "{problem:?}");
    });
}

#[test]
fn the_search_for_unequal_sums_overflows_with_every_budget_or_with_none() {
    checks::property(200, |draw| {
        let (rng, sizes) = (&mut draw.rng(), draw.sizes(6, 3));
        let values: Vec<_> = (0..6).map(|_| rng.i8(-90..90)).collect();
        let succeeds = |budget| {
            let (parts, sums) =
                (&mut vec![Part::EMPTY; sizes.parts()], &mut vec![0i8; sizes.parts()]);
            let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(6, 3)];
            let workspace = Workspace::new(&mut scratch).with_budget(budget);
            search::maximize(&mut values.clone(), sizes.bounds(), parts, sums, workspace, Largest)
                .is_ok()
        };
        assert_eq!(succeeds(0), succeeds(u64::MAX), "{values:?} in {sizes:?}");
    });
}
