//! `Balancer` with rules and speeds.

use schur_partition::objective::{Entropy, Gini, Largest, Range, Smallest, SumOfSquares, Variance};
use schur_partition::{Balancer, BalancerWithRules, Bounds, Error, Rule, Scratch};

use crate::checks;
use crate::checks::rules::{Answer, assign};
use crate::reference::assignments::Assignment;
use crate::reference::rules::{Condition, Ruled};

const TWO: Balancer<i32> = Balancer::new(Bounds::any(2));

fn sorted_sums(balancer: BalancerWithRules<i32>, values: &[i32], parts: usize) -> Vec<i32> {
    let mut sums = assign(balancer, values, parts).unwrap().sums;
    sums.sort();
    sums
}

fn error(balancer: BalancerWithRules<i32>, values: &[i32]) -> Error {
    assign(balancer, values, 2).unwrap_err()
}

#[test]
fn proves_the_optimum_or_that_there_is_none() {
    checks::property(400, checks::rules::check_proofs);
}

#[test]
fn keeps_its_promises_for_every_budget_and_start() {
    checks::property(300, checks::rules::check_promises);
}

#[test]
fn takes_numbers_out_to_the_ends_of_their_types() {
    checks::property(400, checks::rules::check_numbers);
}

#[test]
fn finds_a_planted_answer_among_hundreds_of_items() {
    checks::property(12, checks::planted::check_mix);
}

#[test]
fn speeds_give_the_earliest_finish_and_even_out_the_rest() {
    let balancer = Balancer::new(Bounds::any(3)).with_speeds(&[4, 1, 1]);
    assert_eq!(sorted_sums(balancer, &[50, 50, 50, 30, 4, 2], 3), [6, 30, 150]);
    let best = assign(balancer.optimizing(Largest), &[50, 50, 50, 30, 4, 2], 3).unwrap();
    assert_eq!((best.sums[0], best.outcome.proven), (150, true));
}

#[test]
fn each_rule_has_its_effect() {
    let teams = Balancer::new(Bounds::uniform(2, 4, 4)).with_rules(&[Rule::Together(&[0, 1, 2])]);
    let ratings = [1800, 1750, 1500, 1400, 1300, 1250, 1100, 900];
    assert_eq!(sorted_sums(teams, &ratings, 2), [5050, 5950]);
    assert_eq!(sorted_sums(TWO.with_rules(&[Rule::Apart(&[1, 2])]), &[8, 4, 4], 2), [4, 12]);

    let pins = [Rule::Only { item: 0, parts: &[0] }, Rule::Only { item: 1, parts: &[1] }];
    assert_eq!(sorted_sums(TWO.with_rules(&pins), &[8, 7, 6, 5, 4], 2), [14, 16]);
    let cap = [Rule::Capped { amounts: &[5, 5, 1, 1, 1], caps: &[7, 7] }];
    assert_eq!(sorted_sums(TWO.with_rules(&cap), &[8, 7, 6, 5, 4], 2), [14, 16]);

    let Answer { labels, .. } =
        assign(TWO.with_rules(&[Rule::AlsoEven(&[1, 6, 5, 2])]), &[5, 4, 3, 2], 2).unwrap();
    assert!(labels == [0, 1, 0, 1] || labels == [1, 0, 1, 0]);
}

#[test]
fn names_the_rule_that_cannot_be_met_without_a_search() {
    let harmless = Rule::Together(&[3]);
    let blamed = |rules: &[Rule<i32>]| {
        let balancer = Balancer::new(Bounds::uniform(2, 0, 30)).with_budget(0);
        error(balancer.with_rules(&[&[harmless], rules].concat()), &[1; 50])
    };
    let rule = |index| Error::Infeasible { rule: Some(index) };
    assert_eq!(
        blamed(&[Rule::Together(&[0, 1]), Rule::Together(&[1, 2]), Rule::Apart(&[0, 2])]),
        rule(3)
    );
    assert_eq!(blamed(&[Rule::Apart(&[0, 1, 2])]), rule(1));
    assert_eq!(blamed(&[Rule::Apart(&[4, 4])]), rule(1));
    assert_eq!(blamed(&[Rule::Together(&[4, 5, 6]), Rule::Spread(&[4, 5, 6, 7])]), rule(2));
    assert_eq!(blamed(&[Rule::Together(&[10]), Rule::Together(&Vec::from_iter(10..41))]), rule(2));
    assert_eq!(blamed(&[Rule::Together(&Vec::from_iter(10..41))]), rule(1));
    assert_eq!(blamed(&[Rule::Only { item: 0, parts: &[] }]), rule(1));
    assert_eq!(
        blamed(&[Rule::Only { item: 0, parts: &[0] }, Rule::Only { item: 0, parts: &[1] }]),
        rule(1)
    );
    assert_eq!(blamed(&[Rule::Capped { amounts: &[2; 50], caps: &[49, 51] }]), rule(1));
    assert_eq!(blamed(&[Rule::Capped { amounts: &[0; 50], caps: &[-1, 5] }]), rule(1));
    let too_low = Rule::Capped { amounts: &[2; 50], caps: &[49, 51] };
    assert_eq!(blamed(&[Rule::AlsoEven(&[1; 50]), too_low]), rule(2));
    let one_large = Vec::from_iter((0..50).map(|item| if item == 7 { 101 } else { 1 }));
    assert_eq!(blamed(&[Rule::Capped { amounts: &one_large, caps: &[100, 100] }]), rule(1));
}

#[test]
fn tells_a_budget_that_ended_from_rules_that_cannot_be_met() {
    let triangle =
        TWO.with_rules(&[Rule::Apart(&[0, 1]), Rule::Apart(&[1, 2]), Rule::Apart(&[0, 2])]);
    assert_eq!(error(triangle.with_budget(0), &[1, 2, 3]), Error::NoAssignmentFound);
    assert_eq!(error(triangle, &[1, 2, 3]), Error::Infeasible { rule: None });
}

#[test]
fn bad_input_is_named() {
    let refusal = |rule| error(TWO.with_rules(&[Rule::Apart(&[0, 1]), rule]), &[1; 5]);
    for rule in [
        Rule::Together(&[0, 9]),
        Rule::Apart(&[5]),
        Rule::Only { item: 5, parts: &[0] },
        Rule::Only { item: 0, parts: &[0, 2] },
    ] {
        assert_eq!(refusal(rule), Error::InvalidRule { index: 1 });
    }
    assert_eq!(refusal(Rule::Spread(&[0, 5])), Error::InvalidRule { index: 1 });
    assert_eq!(error(TWO.with_zones(&[0, 2]), &[1]), Error::InvalidZone { index: 1 });
    let mismatch = |expected, found| Error::LengthMismatch { expected, found };
    assert_eq!(refusal(Rule::AlsoEven(&[1; 4])), mismatch(5, 4));
    assert_eq!(refusal(Rule::Capped { amounts: &[1; 5], caps: &[9; 3] }), mismatch(2, 3));
    assert_eq!(refusal(Rule::AlsoEven(&[1, 1, -1, 1, 1])), Error::NegativeValue { index: 2 });
    assert_eq!(error(TWO.with_speeds(&[1]), &[1]), mismatch(2, 1));
    assert_eq!(error(TWO.with_zones(&[0]), &[1]), mismatch(2, 1));
    assert_eq!(error(TWO.with_speeds(&[1, 0]), &[1]), Error::InvalidSpeed { index: 1 });

    let speeds = TWO.with_speeds(&[1, 2]);
    assert_eq!(error(speeds, &[1, 1, -1]), Error::NegativeValue { index: 2 });
    assert_eq!(error(speeds.with_loads(&[0, -1]), &[1]), Error::NegativeValue { index: 1 });
    assert_eq!(
        assign(speeds.optimizing(Variance), &[1], 2).unwrap_err(),
        Error::UnsupportedObjective
    );
    let needed = speeds.scratch_len(1);
    let result = speeds.assign([1], &mut [0], &mut [0; 2], &mut vec![Scratch::EMPTY; needed - 1]);
    assert_eq!(result, Err(Error::BufferTooSmall { needed, found: needed - 1 }));
    assert_eq!(speeds.scratch_len(usize::MAX / 2), usize::MAX);

    let floats = Balancer::new(Bounds::any(2));
    let refusal = |balancer| assign(balancer, &[1.0, 2.0], 2).unwrap_err();
    for speeds in &[[1.0, f64::NAN], [1.0, f64::INFINITY], [1.0, -2.0]] {
        assert_eq!(refusal(floats.with_speeds(speeds)), Error::InvalidSpeed { index: 1 });
    }
    let rules = &[Rule::Capped { amounts: &[1.0, 1.0], caps: &[f64::NAN, 2.0] }];
    assert_eq!(refusal(floats.with_rules(rules)), Error::NotANumber { index: 0 });
    let rules = &[Rule::AlsoEven(&[1.0, f64::INFINITY])];
    assert_eq!(refusal(floats.with_rules(rules)), Error::Infinite { index: 1 });
}

#[test]
fn an_objective_keeps_its_own_errors() {
    let apart = TWO.with_rules(&[Rule::Apart(&[0, 1])]);
    assert!(matches!(assign(apart.optimizing(Gini), &[-1, 5], 2), Err(Error::OutOfDomain { .. })));
    let nan = apart.optimizing(|_: &[i32]| f64::NAN);
    assert_eq!(assign(nan, &[1, 5], 2).unwrap_err(), Error::UnorderedScore);
}

#[test]
fn the_options_come_in_any_order() {
    const RULES: &[Rule<i32>] = &[Rule::Apart(&[0, 1])];
    const FIRST: BalancerWithRules<i32> =
        TWO.with_rules(RULES).with_speeds(&[1, 2]).with_loads(&[3, 0]);
    let last = TWO.optimizing(Smallest).with_loads(&[3, 0]).with_speeds(&[1, 2]).with_rules(RULES);
    let mut scratch = [Scratch::EMPTY; FIRST.scratch_len(4)];
    let (labels, sums) = (&mut [0; 4], &mut [0; 2]);
    FIRST.optimizing(Smallest).assign([9, 4, 6, 5], labels, sums, &mut scratch).unwrap();
    let plan = last.plan([9, 4, 6, 5]).unwrap();
    assert_eq!((&plan.labels[..], &plan.sums[..]), (&labels[..], &sums[..]));
    // The fair shares are 9 and 18. The 9 or the 4 joins the load of 3, so part 0 holds 7, or 12 or more.
    assert_eq!((plan.sums, plan.floor), (vec![12, 15], vec![14, 13]));
}

#[test]
fn no_items_and_no_parts_are_no_error() {
    let nothing = Balancer::<i32>::new(Bounds::any(0)).with_speeds(&[]).plan([]).unwrap();
    assert!(nothing.sums.is_empty() && nothing.outcome.proven);
    assert_eq!(TWO.with_speeds(&[1, 2]).plan([]).unwrap().sums, [0, 0]);
}

#[test]
fn a_cap_holds_for_floats_that_are_too_far_apart_for_one_grid() {
    let rules = [Rule::Capped { amounts: &[5.0, 1e-300, 1e-300], caps: &[5.0, 5.0] }];
    let plan = Balancer::new(Bounds::any(2)).with_rules(&rules).plan([1.0, 3.0, 4.0]).unwrap();
    assert!(plan.labels[0] != plan.labels[1] && plan.labels[1] == plan.labels[2]);
}

/// Threes that stay apart, on unequal parts, with a second quantity.
#[test]
fn many_items_come_near_their_fair_shares() {
    let (n, p, rng) = (900, 30, &mut fastrand::Rng::with_seed(1));
    let [values, others] = [(); 2].map(|()| Vec::from_iter((0..n).map(|_| rng.i32(1..1000))));
    let (speeds, items) = (Vec::from_iter((0..p).map(|_| rng.i32(2..5))), Vec::from_iter(0..n));
    let rules = Vec::from_iter(items.chunks(3).map(Rule::Apart).chain([Rule::AlsoEven(&others)]));
    let plan = Balancer::new(Bounds::any(p))
        .with_speeds(&speeds)
        .with_rules(&rules)
        .plan(values.clone())
        .unwrap();
    assert!(plan.labels.chunks(3).all(|three| (0..3).all(|at| three[at] != three[(at + 1) % 3])));
    for amounts in [&values, &others] {
        let per_speed =
            f64::from(amounts.iter().sum::<i32>()) / f64::from(speeds.iter().sum::<i32>());
        for (group, &speed) in plan.groups().iter().zip(&speeds) {
            let sum: i32 = group.iter().map(|&item| amounts[item]).sum();
            assert!(f64::from(sum) <= 1.005 * per_speed * f64::from(speed));
        }
    }
}

/// Going through the rule for each item would take 10¹⁰ steps.
#[test]
fn one_long_rule_needs_no_budget() {
    let items = Vec::from_iter(0..100_000);
    for (rule, parts) in [(Rule::Apart(&items), items.len()), (Rule::Together(&items), 1)] {
        let (rules, values) = ([rule], vec![1; items.len()]);
        let balancer = Balancer::new(Bounds::any(parts)).with_rules(&rules).with_budget(0);
        assert!(assign(balancer, &values, parts).unwrap().outcome.proven);
    }
}

/// Nearly equal items on unlike parts leave little to prune.
#[test]
fn ten_items_in_five_parts_are_settled() {
    let (values, speeds) = (30..40, [2, 3, 5, 7, 11]);
    let balancer = Balancer::new(Bounds::any(5)).with_speeds(&speeds);
    let best = balancer.optimizing(Largest).plan(values.clone()).unwrap();
    assert!(best.outcome.proven);
    // To finish before 67 / 5, the parts take at most 0, 1, 2, 3 and 4 items, and so exactly those. The fourth
    // can take only 30, 31 and 32, and the third then holds at least 33 + 34.
    for plan in [balancer.plan(values).unwrap(), best] {
        assert!(plan.sums.iter().zip(speeds).all(|(sum, speed)| 5 * sum <= 67 * speed));
    }
}

/// Sizes are exact, so only a swap can mend a clash, and the sums give no hint of which.
#[test]
fn clashes_are_mended_in_parts_of_exact_size() {
    let (n, p, rng) = (96, 16, &mut fastrand::Rng::with_seed(1));
    let (values, items) = (Vec::from_iter((0..n).map(|_| rng.i32(1..1000))), Vec::from_iter(0..n));
    // Item `i` in part `i % 16` would do.
    let rules = Vec::from_iter(items.chunks(p - 1).map(Rule::Apart));
    let balancer = Balancer::new(Bounds::uniform(p, 6, 6)).with_rules(&rules).with_budget(500_000);
    let labels = assign(balancer, &values, p).unwrap().labels;
    assert!(labels.chunks(p - 1).all(|all| (0..all.len()).all(|at| !all[..at].contains(&all[at]))));
}

#[test]
fn spread_gives_each_zone_nearly_as_many() {
    let rules = [Rule::Spread(&[0, 1, 2, 3])];
    assert_eq!(sorted_sums(TWO.with_rules(&rules), &[9, 1, 1, 1, 3, 3], 2), [8, 10]);

    let (zones, items) = ([0, 0, 1, 1, 2, 2], Vec::from_iter(0..10));
    let rules = Vec::from_iter(items.chunks(2).map(Rule::Spread));
    let racks = Balancer::new(Bounds::any(6)).with_zones(&zones).with_rules(&rules);
    let Answer { labels, sums, .. } = assign(racks, &[5, 5, 4, 4, 3, 3, 2, 2, 1, 1], 6).unwrap();
    assert_eq!(sums, [5; 6]);
    assert!(labels.chunks(2).all(|pair| zones[pair[0]] != zones[pair[1]]));
}

#[test]
fn sums_that_overflow_hide_no_answer() {
    let moving = Balancer::new(Bounds::any(2)).with_speeds(&[6, 1]).starting_from(&[1, 1, 0], 3);
    let answer = assign(moving.optimizing(Largest), &[200u8, 70, 80], 2).unwrap();
    // 270 and 80 would finish earlier, so there is no proof.
    assert_eq!((answer.sums, answer.outcome.proven), (vec![200, 150], false));

    let apart = Balancer::new(Bounds::any(3)).with_rules(&[Rule::Apart(&[4, 5])]);
    assert!(assign(apart.optimizing(Smallest), &[71u8, 125, 187, 90, 72, 112], 3).is_ok());

    let hopeless =
        Balancer::new(Bounds::any(2)).with_rules(&[Rule::Apart(&[4, 5])]).with_budget(100_000);
    assert!(matches!(assign(hopeless, &[9u8; 100], 2), Err(Error::Overflow { .. })));
}

#[test]
fn no_budget_gives_up_an_answer_for_sums_that_overflow() {
    let moving = Balancer::new(Bounds::any(2)).with_speeds(&[6, 1]).starting_from(&[0, 1, 1], 3);
    for budget in (0..3000).step_by(5) {
        let answer = assign(moving.with_budget(budget).optimizing(Largest), &[200u8, 70, 80], 2);
        assert_eq!(answer.unwrap().sums, [200, 150]);
    }
}

#[test]
fn sums_that_overflow_bar_a_proof_only_if_they_might_win() {
    // The greedy's largest sum is 297.
    let free = Balancer::new(Bounds::any(2)).with_rules(&[]).optimizing(Largest);
    let answer = assign(free, &[128u8, 127, 85, 85, 85], 2).unwrap();
    assert_eq!((answer.sums, answer.outcome.proven), (vec![255, 255], true));

    // The only other assignment gives 256, 250 and 250, which have a smaller range.
    let rules = [(0, &[0][..]), (1, &[0, 2]), (2, &[0, 1])];
    let rules = rules.map(|(item, parts)| Rule::Only { item, parts });
    let loaded = Balancer::new(Bounds::new(&[2, 0, 0], &[2, 1, 1])).with_loads(&[250, 250, 246]);
    let starting = loaded.with_rules(&rules).starting_from(&[0, 0, 1], 3);
    let answer = assign(starting.optimizing(Range), &[1u8, 4, 5], 3).unwrap();
    assert_eq!((answer.sums, answer.outcome.proven), (vec![255, 255, 246], false));
}

#[test]
fn scores_that_round_to_one_number_are_told_apart() {
    let loaded = Balancer::new(Bounds::any(2)).with_loads(&[1i64 << 60; 2]).with_rules(&[]);
    let answer = assign(loaded.starting_from(&[0, 0, 0, 1], 4).optimizing(Entropy), &[1; 4], 2);
    assert_eq!(answer.unwrap().sums, [(1 << 60) + 2; 2]);
}

#[test]
fn the_greatest_cap_leaves_a_part_free() {
    let rules = [Rule::Capped { amounts: &[200u8, 100, 0], caps: &[255, 255] }];
    let balancer = Balancer::new(Bounds::any(2)).with_rules(&rules).optimizing(Largest);
    assert_eq!(assign(balancer, &[2, 3, 5], 2).unwrap().sums, [5, 5]);

    let rules = [Rule::Capped { amounts: &[f32::MAX, f32::MAX, 0.0], caps: &[f32::MAX; 2] }];
    let balancer = Balancer::new(Bounds::any(2)).with_rules(&rules).optimizing(Largest);
    assert_eq!(assign(balancer, &[2.0, 3.0, 5.0], 2).unwrap().sums, [5.0, 5.0]);
}

#[test]
fn the_check_of_blame_refuses_an_innocent_rule() {
    let base = Assignment {
        values: vec![1; 3],
        lower: vec![0; 2],
        upper: vec![2; 2],
        loads: vec![0; 2],
        ..Assignment::default()
    };
    let rules = vec![Condition::Together(vec![0]), Condition::Together(vec![0, 1, 2])];
    let problem = Ruled { base, rules, ..Ruled::default() };
    let blame =
        |rule| checks::rules::check_refusal(&problem, Error::Infeasible { rule: Some(rule) });
    blame(1);
    assert!(std::panic::catch_unwind(|| blame(0)).is_err());
}

#[test]
fn a_plain_contradiction_among_many_items_is_refused_at_once() {
    let values = Vec::from_iter(1..=200);
    let items = Vec::from_iter(0..100);
    let refusal = |parts, budget, rules: &[Rule<i32>]| {
        let rules = Vec::from_iter(items.chunks(2).map(Rule::Apart).chain(rules.iter().copied()));
        let balancer = Balancer::new(Bounds::uniform(parts, 0, 240 / parts)).with_rules(&rules);
        assert_eq!(
            assign(balancer.with_budget(budget), &values, parts).unwrap_err(),
            Error::Infeasible { rule: None }
        );
    };
    let pin = |item| Rule::Only { item, parts: &[0] };
    refusal(3, 0, &[pin(150), pin(170), Rule::Apart(&[150, 170])]);
    // The item between them must go to part 1, and the next then cannot.
    let path = [Rule::Apart(&[170, 161]), Rule::Apart(&[150, 160]), Rule::Apart(&[160, 161])];
    refusal(2, 0, &[&path[..], &[pin(150), pin(170)]].concat());
    refusal(
        2,
        300_000,
        &[Rule::Apart(&[150, 160]), Rule::Apart(&[160, 170]), Rule::Apart(&[150, 170])],
    );
    refusal(
        3,
        300_000,
        &[Rule::Apart(&[150, 160, 170]), Rule::Apart(&[150, 160, 180]), Rule::Apart(&[170, 180])],
    );
    // Two parts of ten hold at most 48 items.
    refusal(
        10,
        300_000,
        &Vec::from_iter((100..149).map(|item| Rule::Only { item, parts: &[3, 4] })),
    );
}

#[test]
fn a_count_that_cannot_be_met_needs_no_budget() {
    let refusal = |balancer: BalancerWithRules<i32>, parts| {
        let error = assign(balancer.with_budget(0), &[1; 210], parts).unwrap_err();
        assert_eq!(error, Error::Infeasible { rule: None });
    };
    let items = Vec::from_iter(0..210);
    let only = |parts| Vec::from_iter(items.iter().map(move |&item| Rule::Only { item, parts }));

    // Each of 20 pairs starts in one part, and each of 20 other items where it may not stay.
    let start = Vec::from_iter((0..210).map(|item| item / 2 % 5));
    let mut rules = Vec::from_iter(items[..40].chunks(2).map(Rule::Apart));
    rules.extend(&only(&[5, 6])[100..120]);
    rules.push(Rule::Together(&[200, 202, 203]));
    let moving =
        |most| Balancer::new(Bounds::any(7)).with_rules(&rules).starting_from(&start, most);
    refusal(moving(40), 7);
    assert!(assign(moving(41).with_budget(100_000), &[1; 210], 7).is_ok());

    // The third zone has one part, and must hold a third of all.
    let threes = Vec::from_iter(items.chunks(3).map(Rule::Spread));
    let racks = |most| {
        Balancer::new(Bounds::uniform(7, 0, most))
            .with_zones(&[0, 0, 0, 1, 1, 1, 2])
            .with_rules(&threes)
    };
    refusal(racks(69), 7);
    assert!(assign(racks(70).with_budget(0), &[1; 210], 7).is_ok());

    refusal(Balancer::new(Bounds::uniform(5, 1, 210)).with_rules(&only(&[0, 1, 2, 3])), 5);
    let crowded = [&only(&items[..12])[..13], &[Rule::Apart(&items[..13])]].concat();
    refusal(Balancer::new(Bounds::any(20)).with_rules(&crowded), 20);
}

#[test]
fn tiny_amounts_fit_under_a_tiny_cap() {
    let solve = |caps: &[f64]| {
        let rules = [Rule::Capped { amounts: &[5.0, 1e-300, 1e-300, 1e-300], caps }];
        assign(Balancer::new(Bounds::any(2)).with_rules(&rules), &[1.0; 4], 2)
            .map(|answer| answer.labels)
    };
    assert_eq!(solve(&[5.0, 4e-300]), Ok(vec![0, 1, 1, 1]));
    assert_eq!(solve(&[4.0, 4e-300]), Err(Error::Infeasible { rule: Some(0) }));
    assert!(matches!(
        solve(&[5.0, 2e-300]),
        Err(Error::Infeasible { .. } | Error::NoAssignmentFound)
    ));
}

#[test]
fn amounts_that_were_rounded_up_prove_nothing() {
    let amounts = &[5.0, 1e-300, 1e-300];
    // The third part takes no item. Its cap hides the shortage from all but the exact search.
    let rules = [Rule::Capped { amounts, caps: &[5.0, 4e-300, 100.0] }];
    let balancer = Balancer::new(Bounds::new(&[0; 3], &[3, 3, 0])).with_rules(&rules);
    assert_eq!(assign(balancer, &[1.0; 3], 3).unwrap().labels, [0, 1, 1]);

    let rules = [Rule::Capped { amounts, caps: &[10.0, 4e-300] }];
    let balancer = Balancer::new(Bounds::any(2)).with_rules(&rules).optimizing(Largest);
    let answer = assign(balancer, &[2.0, 1.0, 1.0], 2).unwrap();
    assert!(!answer.outcome.proven || answer.sums == [2.0, 2.0]);
}

#[test]
fn the_optimum_without_the_rules_proves_no_worse_answer() {
    checks::property(1, checks::planted::check_false_proofs);
}

#[test]
fn ten_values_of_both_signs_in_five_parts_are_proved() {
    let values = [-411, 50, -864, 740, 133, 535, 529, 582, 868, -724];
    let cap = Rule::Capped { amounts: &[1, 1, 0, 1, 1, 1, 1, 1, 0, 0], caps: &[100; 5] };
    let rules = [cap, cap];
    let plain = Balancer::new(Bounds::any(5)).with_loads(&[0, 1, 2, 3, 4]);
    assert!(assign(plain.with_rules(&rules).optimizing(Range), &values, 5).unwrap().outcome.proven);
}

/// The exact search with rules could not go through 24 wide values in these steps.
#[test]
fn a_rule_that_the_optimum_obeys_keeps_the_proof() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let values = Vec::from_iter((0..24).map(|_| rng.i64(1..1 << 24)));
    let plain = Balancer::new(Bounds::any(5)).with_budget(5_000_000).optimizing(SumOfSquares);
    let mut best = plain.plan(values.clone()).unwrap();
    let pair = [0, best.labels.iter().position(|&part| part != best.labels[0]).unwrap()];
    let mut ruled = plain.with_rules(&[Rule::Apart(&pair)]).plan(values).unwrap();
    assert!(best.outcome.proven && ruled.outcome.proven);
    best.sums.sort();
    ruled.sums.sort();
    assert_eq!(ruled.sums, best.sums);
}

#[test]
fn a_copy_of_each_shard_on_each_host_is_even() {
    let values = Vec::from_iter((0..1000).map(|item| 1 + item * 7919 % 1000));
    let items = Vec::from_iter(0..1000);
    let rules = Vec::from_iter(items.chunks(10).map(Rule::Apart));
    let balancer = Balancer::new(Bounds::any(10)).with_rules(&rules).with_budget(500_000);
    // The mean is 50,050.
    assert!(sorted_sums(balancer, &values, 10)[9] <= 50_100);
}

#[test]
fn colourings_and_matchings_are_solved() {
    checks::property(3, checks::planted::check_colourings);
    checks::property(3, checks::planted::check_matching);
}

#[test]
fn a_start_is_mended_with_few_moves() {
    checks::property(3, checks::planted::check_starts);
}

/// The newcomers are as many as first fit decreasing can place, and no resident may move to make room.
#[test]
fn newcomers_are_packed_beside_residents_that_stay() {
    let (parts, rng) = (50, &mut fastrand::Rng::with_seed(1));
    let start = Vec::from_iter((0..4 * parts).map(|item| item % parts));
    let mut amounts = Vec::from_iter(start.iter().map(|_| rng.i32(1..200)));
    let mut rooms = vec![1000; parts];
    start.iter().zip(&amounts).for_each(|(&part, amount)| rooms[part] -= amount);
    for amount in (50..450).rev().step_by(2) {
        if let Some(room) = rooms.iter_mut().find(|room| **room >= amount) {
            *room -= amount;
            amounts.push(amount);
        }
    }
    let values = Vec::from_iter(amounts.iter().map(|_| rng.i32(1..1000)));
    let rules = [Rule::Capped { amounts: &amounts, caps: &[1000; 50] }];
    let balancer = Balancer::new(Bounds::any(parts)).with_rules(&rules).starting_from(&start, 0);
    let answer = assign(balancer.with_budget(300_000), &values, parts).unwrap();
    assert_eq!(answer.labels[..start.len()], start);
}

#[test]
fn a_count_that_is_just_met_is_no_refusal() {
    // Two of three rivals have just two parts between them.
    let only = |item| Rule::Only { item, parts: &[0, 1] };
    let rules = [Rule::Apart(&[0, 1, 2]), only(0), only(1)];
    let balancer = Balancer::new(Bounds::any(3)).with_rules(&rules);
    assert_eq!(assign(balancer, &[1; 3], 3).unwrap().labels[2], 2);

    // One move mends both rules.
    let rules = [Rule::Apart(&[0, 1]), Rule::Apart(&[0, 2])];
    let balancer = TWO.with_rules(&rules).starting_from(&[0; 3], 1);
    assert_eq!(assign(balancer, &[1; 3], 2).unwrap().labels, [1, 0, 0]);
}
