//! A larger budget never gives a worse answer, and never turns an answer into an error. A caller's request
//! to stop is the end of the budget.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use schur_partition::objective::{Largest, Objective, Range, Smallest, SumOfSquares};
use schur_partition::{
    Balancer, BalancerWithRules, Bounds, Error, Part, Plan, Rule, Scalar, Scratch, Workspace,
    search,
};

use crate::checks;
use crate::checks::balancer::{assign, balancer, draw_assignment};
use crate::reference::assignments::{Assignment, is_at_least_as_unequal};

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

/// `solve` must have work for more steps than it gets here.
fn assert_stops(parts: usize, solve: impl Fn(Balancer<u64>) -> Result<Plan<u64>, Error>) {
    let balancer = Balancer::new(Bounds::any(parts)).with_budget(260_000);
    let stopped_at = |question| {
        let asked = AtomicU64::new(0);
        let should_stop = || asked.fetch_add(1, Relaxed) + 1 == question;
        let plan = solve(balancer.stopping_when(&should_stop)).unwrap();
        (plan, asked.into_inner())
    };

    let (plan, questions) = stopped_at(u64::MAX);
    assert!(plan.outcome.budget_ran_out, "the problem is too easy: {:?}", plan.outcome);
    assert_eq!(questions, 2);
    assert!(Ok(plan) == solve(balancer), "asking changed the answer");

    // It says so only once, which must be enough.
    let (plan, questions) = stopped_at(1);
    let steps = plan.outcome.steps;
    assert_eq!((questions, plan.outcome.budget_ran_out), (1, true));
    assert!((50_000..=100_000).contains(&steps), "{steps}");
    assert!(Ok(plan) == solve(balancer.with_budget(steps)), "it did not end as a budget does");
}

/// So many digits leave no solver a proof.
fn wide_values(n: usize) -> Vec<u64> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..n).map(|_| rng.u64(1 << 50..1 << 51)).collect()
}

#[test]
fn the_plain_solver_stops() {
    assert_stops(500, |balancer| balancer.plan(wide_values(2200)));
    assert_stops(7, |balancer| balancer.optimizing(Largest).plan(wide_values(60)));
    assert_stops(7, |balancer| balancer.optimizing(SumOfSquares).plan(wide_values(60)));
}

#[test]
fn the_solver_with_a_start_stops() {
    let start = Vec::from_iter((0..2200).map(|item| item % 300));
    assert_stops(500, |balancer| balancer.starting_from(&start, 2000).plan(wide_values(2200)));
    assert_stops(7, |balancer| {
        balancer.starting_from(&[0; 60], 55).optimizing(Largest).plan(wide_values(60))
    });
}

#[test]
fn the_solver_with_rules_stops() {
    let rules = [Rule::Apart(&[0, 1, 2])];
    assert_stops(100, |balancer| balancer.with_rules(&rules).plan(wide_values(700)));
    assert_stops(5, |balancer| {
        balancer.with_speeds(&[5, 4, 3, 3, 2]).optimizing(Largest).plan(wide_values(60))
    });
}

#[test]
fn the_solver_with_rules_stops_in_its_relaxation_and_with_a_start() {
    let rules = [Rule::Apart(&[0, 1, 2])];
    assert_stops(7, |balancer| {
        balancer.with_rules(&rules).optimizing(Largest).plan(wide_values(60))
    });
    let start = Vec::from_iter((0..2200).map(|item| item % 300));
    assert_stops(500, |balancer| {
        balancer.with_rules(&rules).starting_from(&start, 2000).plan(wide_values(2200))
    });
}

#[test]
fn a_search_for_a_first_answer_stops() {
    // The caps leave no room at all, which values of so many digits cannot be expected to meet.
    let amounts = wide_values(60);
    let caps = [amounts.iter().sum::<u64>().div_ceil(7); 7];
    let rules = [Rule::Capped { amounts: &amounts, caps: &caps }];
    let asked = AtomicU64::new(0);
    let should_stop = || asked.fetch_add(1, Relaxed) == 1;
    let balancer = Balancer::new(Bounds::any(7)).with_rules(&rules).with_budget(1_000_000);
    let result = balancer.stopping_when(&should_stop).plan([1; 60]);
    assert_eq!((result.err(), asked.into_inner()), (Some(Error::NoAssignmentFound), 2));
}

#[test]
fn the_fewest_parts_stop() {
    let fill = |parts, n| wide_values(n).iter().sum::<u64>() / parts + 1;
    assert_stops(600, |balancer| balancer.plan_fewest(wide_values(600), fill(170, 600)));
    assert_stops(60, |balancer| {
        balancer.optimizing(Largest).plan_fewest(wide_values(60), fill(7, 60))
    });
}

#[test]
fn a_way_to_stop_costs_the_balancer_no_trait() {
    fn check(_: impl Copy + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe) {}
    const PLAIN: Balancer<u32> = Balancer::new(Bounds::any(2)).stopping_when(&|| true);
    const RULED: BalancerWithRules<u32> = PLAIN.with_speeds(&[2, 1]).stopping_when(&|| false);
    check(PLAIN);
    check(PLAIN.optimizing(Largest));
    check(RULED);
    // A call that ends before the first question is whole.
    assert_eq!(PLAIN.plan([8, 7, 6, 5, 4]).unwrap().sums, [15, 15]);
}
