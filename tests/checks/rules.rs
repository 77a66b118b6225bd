//! `Balancer` under every mix of rules, speeds and its other options, against all assignments.

use std::collections::BTreeSet;

use schur_partition::objective::{Largest, Objective, Range, Smallest, SumOfSquares, TopSum};
use schur_partition::{
    Balancer, BalancerWithRules, Bounds, Error, Outcome, Rule, Scalar, Scratch, Workspace,
};

use super::balancer::{SCORES, draw_assignment};
use super::{Draw, Tested};
use crate::reference::Exact;
use crate::reference::assignments::{Assignment, descending, is_at_least_as_unequal};
use crate::reference::rules::{Condition, Fraction, Ruled};

/// Most rules are drawn around one assignment, so that most problems have an answer.
pub fn draw_ruled(draw: &mut Draw, most_items: usize, most_parts: usize) -> Ruled {
    let mut base = draw_assignment(draw, most_items, most_parts);
    let (n, p, rng) = (base.values.len(), base.parts(), &mut draw.rng());
    let mut planted = Vec::from_iter((0..p).flat_map(|part| vec![part; base.lower[part]]));
    while planted.len() < n {
        let part = rng.usize(..p);
        if planted.iter().filter(|&&label| label == part).count() < base.upper[part] {
            planted.push(part);
        }
    }
    rng.shuffle(&mut planted);
    if base.start.len() == n && draw.one_in(2) {
        base.start = planted.clone();
    }
    let (has_shares, is_wild) = (draw.one_in(2), draw.one_in(4));
    let zones: Option<Vec<_>> = draw.one_in(2).then(|| (0..p).map(|_| rng.usize(..p)).collect());
    let all_zones = zones.clone().unwrap_or_else(|| (0..p).collect());
    let mut rules = vec![];
    for _ in 0..draw.up_to(4) {
        let span = draw.pick(&[0, 1, 4, 50, 1 << 20]);
        let amounts: Vec<_> = (0..n).map(|_| rng.i64(0..=span)).collect();
        let items =
            Vec::from_iter((0..draw.pick(&[0, 1, 2, 2, 3, 4]).min(n)).map(|_| rng.usize(..n)));
        let rule = match draw.up_to(6) {
            0 => Condition::Together(items),
            1 => Condition::Apart(items),
            2 if n > 0 => Condition::Only(
                rng.usize(..n),
                (0..draw.up_to(p)).map(|_| rng.usize(..p)).collect(),
            ),
            5 => Condition::Spread(items),
            6 => Condition::Spread((0..n).filter(|_| rng.usize(..4) > 0).collect()),
            3 if has_shares => Condition::AlsoEven(amounts),
            _ => {
                let held = |part| {
                    (0..n)
                        .filter(|&item| planted[item] == part)
                        .map(|item| amounts[item])
                        .sum::<i64>()
                };
                let caps: Vec<_> =
                    (0..p).map(|part| held(part) + draw.pick(&[0, 0, 1, span, -1])).collect();
                let caps = if draw.one_in(2) { vec![*caps.iter().max().unwrap(); p] } else { caps };
                Condition::Capped { amounts, caps }
            }
        };
        rules.extend(Some(rule).filter(|rule| is_wild || rule.is_obeyed(&planted, &all_zones)));
    }
    let fastest = draw.pick(&[1, 2, 9, 1000]);
    let speeds =
        (has_shares && !draw.one_in(3)).then(|| (0..p).map(|_| rng.i64(1..=fastest)).collect());
    if has_shares {
        base.values.iter_mut().chain(&mut base.loads).for_each(|number| *number = number.abs());
    }
    Ruled { base, rules, speeds, zones }
}

fn as_rule<T>(condition: &Condition<T>) -> Rule<'_, T> {
    match condition {
        Condition::Together(items) => Rule::Together(items),
        Condition::Apart(items) => Rule::Apart(items),
        Condition::Only(item, parts) => Rule::Only { item: *item, parts },
        Condition::Capped { amounts, caps } => Rule::Capped { amounts, caps },
        Condition::AlsoEven(amounts) => Rule::AlsoEven(amounts),
        Condition::Spread(items) => Rule::Spread(items),
    }
}

/// A problem's numbers in another type.
struct Numbers<T> {
    values: Vec<T>,
    loads: Vec<T>,
    rules: Vec<Condition<T>>,
    speeds: Option<Vec<T>>,
}

impl<T: Scalar> Numbers<T> {
    fn of(problem: &Ruled, mut convert: impl FnMut(&[i64]) -> Vec<T>) -> Self {
        let (values, loads) = (convert(&problem.base.values), convert(&problem.base.loads));
        let speeds = problem.speeds.as_deref().map(&mut convert);
        let rules = problem.rules.iter().map(|rule| match rule.clone() {
            Condition::Together(items) => Condition::Together(items),
            Condition::Apart(items) => Condition::Apart(items),
            Condition::Spread(items) => Condition::Spread(items),
            Condition::Only(item, parts) => Condition::Only(item, parts),
            Condition::Capped { amounts, caps } => {
                Condition::Capped { amounts: convert(&amounts), caps: convert(&caps) }
            }
            Condition::AlsoEven(amounts) => Condition::AlsoEven(convert(&amounts)),
        });
        Self { values, loads, rules: rules.collect(), speeds }
    }

    /// Solves by `SCORES[objective]`, or with no objective.
    fn solve<S: Solver>(
        &self,
        problem: &Ruled,
        objective: Option<usize>,
        budget: u64,
    ) -> Result<Answer<T>, Error> {
        let (base, rules) = (&problem.base, Vec::from_iter(self.rules.iter().map(as_rule)));
        let mut balancer = Balancer::new(Bounds::new(&base.lower, &base.upper))
            .with_loads(&self.loads)
            .with_rules(&rules)
            .starting_from(&base.start, base.max_moves)
            .with_budget(budget);
        if let Some(speeds) = &self.speeds {
            balancer = balancer.with_speeds(speeds);
        }
        if let Some(zones) = &problem.zones {
            balancer = balancer.with_zones(zones);
        }
        let (values, p) = (&self.values, base.parts());
        match objective {
            None => assign_by::<S, _, _>(balancer, values, p),
            Some(0) => assign_by::<S, _, _>(balancer.optimizing(Largest), values, p),
            Some(1) => assign_by::<S, _, _>(balancer.optimizing(Smallest), values, p),
            Some(2) => assign_by::<S, _, _>(balancer.optimizing(SumOfSquares), values, p),
            Some(3) => assign_by::<S, _, _>(balancer.optimizing(Range), values, p),
            Some(_) => assign_by::<S, _, _>(balancer.optimizing(TopSum(2.min(p))), values, p),
        }
    }
}

#[derive(Debug)]
pub struct Answer<T> {
    pub labels: Vec<usize>,
    pub sums: Vec<T>,
    pub outcome: Outcome,
}

/// How a `Balancer` is run. The unit tests have a way to run the exact search alone.
pub trait Solver {
    fn assign<T: Scalar, O: Objective<T>>(
        balancer: &BalancerWithRules<T, O>,
        values: &[T],
        labels: &mut [usize],
        sums: &mut [T],
        scratch: &mut [Scratch],
    ) -> Result<Outcome, Error>;
}

pub struct Whole;

impl Solver for Whole {
    fn assign<T: Scalar, O: Objective<T>>(
        balancer: &BalancerWithRules<T, O>,
        values: &[T],
        labels: &mut [usize],
        sums: &mut [T],
        scratch: &mut [Scratch],
    ) -> Result<Outcome, Error> {
        balancer.assign(values.iter().copied(), labels, sums, scratch)
    }
}

pub fn assign<T: Scalar>(
    balancer: BalancerWithRules<T, impl Objective<T>>,
    values: &[T],
    parts: usize,
) -> Result<Answer<T>, Error> {
    assign_by::<Whole, _, _>(balancer, values, parts)
}

/// With the least scratch. It checks that an error leaves the labels alone.
fn assign_by<S: Solver, T: Scalar, O: Objective<T>>(
    balancer: BalancerWithRules<T, O>,
    values: &[T],
    parts: usize,
) -> Result<Answer<T>, Error> {
    let (mut labels, mut sums) = (vec![77; values.len()], vec![T::zero(); parts]);
    let mut scratch = vec![Scratch::EMPTY; balancer.scratch_len(values.len())];
    let result = S::assign(&balancer, values, &mut labels, &mut sums, &mut scratch);
    let outcome = result.inspect_err(|_| assert_eq!(labels, vec![77; values.len()]))?;
    Ok(Answer { labels, sums, outcome })
}

pub fn solve<S: Solver>(
    problem: &Ruled,
    objective: Option<usize>,
    budget: u64,
) -> Result<Answer<i64>, Error> {
    let answer = Numbers::of(problem, <[i64]>::to_vec).solve::<S>(problem, objective, budget)?;
    assert!(problem.is_feasible(&answer.labels), "{problem:?}: {answer:?}");
    assert!(answer.sums == problem.base.sums(&answer.labels) && answer.outcome.steps <= budget);
    Ok(answer)
}

/// Less is better. With no objective it is the largest ratio.
pub fn score(problem: &Ruled, objective: Option<usize>, labels: &[usize]) -> Fraction {
    let ratios = || problem.ratios(labels).into_iter();
    match objective {
        None | Some(0) => ratios().max(),
        Some(1) => ratios().map(|ratio| Fraction(-ratio.0, ratio.1)).max(),
        Some(index) => Some(Fraction(SCORES[index](&descending(&problem.base.sums(labels))), 1)),
    }
    .unwrap_or(Fraction(0, 1))
}

/// Many equal items on parts that differ in little, so that only the rules and speeds tell them apart.
fn draw_alike(draw: &mut Draw) -> Ruled {
    let (n, p, rng) = (4 + draw.up_to(2), 2 + draw.up_to(1), &mut draw.rng());
    let values = (0..n).map(|_| rng.i64(2..=4)).collect();
    let (lower, upper, loads) = (vec![0; p], vec![n; p], vec![0; p]);
    let base = Assignment { values, lower, upper, loads, ..Assignment::default() };
    let pair = |_| Condition::Apart(rng.choose_multiple(0..n, 2));
    let mut rules = Vec::from_iter((0..draw.up_to(5)).map(pair));
    rules.extend(
        draw.one_in(2).then(|| Condition::Spread(rng.choose_multiple(0..n, 2 + draw.up_to(2)))),
    );
    rules
        .extend(draw.one_in(3).then(|| {
            Condition::Only(rng.usize(..n), rng.choose_multiple(0..p, 1 + draw.up_to(1)))
        }));
    let zones = draw.one_in(2).then(|| (0..p).map(|_| rng.usize(..2)).collect());
    let speeds = draw.one_in(2).then(|| (0..p).map(|_| rng.i64(20..=24)).collect());
    Ruled { base, rules, speeds, zones }
}

/// Equal values, which only a cap or a second mention in a list tells apart, on parts of nearly one speed.
fn draw_nearly_alike(draw: &mut Draw) -> Ruled {
    let mut problem = draw_alike(draw);
    let (n, p, rng) = (problem.base.values.len(), problem.base.parts(), &mut draw.rng());
    problem.rules = match draw.up_to(2) {
        0 => vec![Condition::Spread((0..n).chain((0..3).map(|_| rng.usize(..n))).collect())],
        1 => vec![Condition::Capped {
            amounts: (0..n).map(|_| rng.i64(3..=5)).collect(),
            caps: (0..p).map(|_| rng.i64(6..=14)).collect(),
        }],
        _ => vec![],
    };
    problem.speeds = Some((0..p).map(|_| rng.i64(100..=103)).collect());
    problem
}

/// One item a part, and two choices an item. Room is often several parts away.
fn draw_matching(draw: &mut Draw) -> Ruled {
    let (n, rng) = (4, &mut draw.rng());
    let values = (0..n).map(|_| rng.i64(1..100)).collect();
    let base = Assignment {
        values,
        lower: vec![0; n],
        upper: vec![1; n],
        loads: vec![0; n],
        ..Assignment::default()
    };
    let rules = (0..n).map(|item| Condition::Only(item, rng.choose_multiple(0..n, 2))).collect();
    Ruled { base, rules, ..Ruled::default() }
}

fn draw_case(draw: &mut Draw) -> (Ruled, usize) {
    let (most_items, most_parts) = draw.pick(&[(7, 3), (6, 4), (5, 5), (10, 2)]);
    let problem = match draw.up_to(7) {
        0 | 2 => draw_alike(draw),
        4 => draw_nearly_alike(draw),
        6 => draw_matching(draw),
        _ => draw_ruled(draw, most_items, most_parts),
    };
    let objective = draw.up_to(if problem.has_shares() { 1 } else { SCORES.len() - 1 });
    (problem, objective)
}

/// Whether some of the other rules can be met without this one, and not with it.
fn is_to_blame(problem: &Ruled, named: usize) -> bool {
    let zones = problem.zones();
    // For each assignment, a bit for each rule that it obeys.
    let obeyed = |labels: &Vec<usize>| {
        problem
            .rules
            .iter()
            .rev()
            .fold(0, |bits, rule| 2 * bits + u32::from(rule.is_obeyed(labels, &zones)))
    };
    let all = BTreeSet::from_iter(
        Ruled { rules: vec![], ..problem.clone() }.all_feasible().iter().map(obeyed),
    );
    let can_be_met = |rules: u32| all.iter().any(|obeyed| obeyed & rules == rules);
    (0..1 << problem.rules.len())
        .any(|others| can_be_met(others) && !can_be_met(others | 1 << named))
}

/// Checks the error for a problem that has no answer.
pub fn check_refusal(problem: &Ruled, error: Error) {
    let (allowed, needed) = (problem.base.max_moves, problem.base.all_sums().1);
    match error {
        _ if needed > allowed => assert_eq!(error, Error::TooFewMoves { needed, allowed }),
        Error::Infeasible { rule: None } => {}
        Error::Infeasible { rule: Some(named) } => {
            // Parts that are all as large as the largest, with no start, hide no second cause.
            let mut loose = problem.clone();
            loose.base.upper.fill(*problem.base.upper.iter().max().unwrap());
            loose.base.lower.fill(0);
            loose.base.start.clear();
            let mut free = loose.clone();
            free.base.upper.fill(problem.base.values.len());
            assert!(
                [problem, &loose, &free].into_iter().any(|problem| is_to_blame(problem, named)),
                "{problem:?}: {named}"
            );
        }
        _ => panic!("{problem:?}: {error:?}"),
    }
}

/// `optimizing` ends with the optimum and a proof, or with a true refusal, in each width of number.
pub fn check_proofs(draw: &mut Draw) {
    check_proofs_of::<Whole>(draw)
}

pub fn check_proofs_of<S: Solver>(draw: &mut Draw) {
    let (problem, objective) = draw_case(draw);
    let (objective, budget) = (Some(objective), Workspace::DEFAULT_BUDGET);
    let best = problem.all_feasible().iter().map(|labels| score(&problem, objective, labels)).min();
    let mut results =
        vec![solve::<S>(&problem, objective, budget).map(|answer| (answer.labels, answer.outcome))];
    // A common factor changes no ratio, and no order of scores.
    macro_rules! also_as {
        ($convert:expr) => {{
            let numbers = Numbers::of(&problem, |all| all.iter().copied().map($convert).collect());
            results.push(
                numbers
                    .solve::<S>(&problem, objective, budget)
                    .map(|answer| (answer.labels, answer.outcome)),
            );
        }};
    }
    let magnitude: i64 =
        problem.base.values.iter().chain(&problem.base.loads).map(|value| value.abs()).sum();
    match draw.up_to(2) {
        0 if magnitude < 1 << 30 => also_as!(|number| number as i32),
        1 if objective != Some(2) => also_as!(|number| i128::from(number) * (i128::MAX >> 34)),
        _ => also_as!(|number| number as f64 / 1024.0),
    }
    for result in results {
        match (result, best) {
            (Ok((labels, outcome)), Some(best)) => {
                assert!(problem.is_feasible(&labels) && outcome.proven, "{problem:?}: {labels:?}");
                assert_eq!(score(&problem, objective, &labels), best, "{problem:?}, {objective:?}");
            }
            (Err(error), None) => check_refusal(&problem, error),
            (result, _) => panic!("{problem:?}: {result:?} for {best:?}"),
        }
    }
}

/// The quick call, and what holds for every budget and every start.
pub fn check_promises(draw: &mut Draw) {
    let (problem, objective) = draw_case(draw);
    let (objective, all) = (Some(objective).filter(|_| draw.one_in(2)), problem.all_feasible());
    let (base, score) = (&problem.base, |labels: &[usize]| score(&problem, objective, labels));
    let is_complete = (0..base.values.len()).all(|item| base.home(item).is_some());
    let start = Some(&base.start).filter(|start| is_complete && problem.is_feasible(start));
    let mut previous = start.map(|start| score(start));
    for budget in
        [0, draw.up_to(3000) as u64, 3000 + draw.up_to(30_000) as u64, Workspace::DEFAULT_BUDGET]
    {
        let is_ample = budget == Workspace::DEFAULT_BUDGET;
        let Answer { labels, sums, outcome } = match solve::<Whole>(&problem, objective, budget) {
            Ok(answer) => answer,
            Err(Error::NoAssignmentFound) if !is_ample && previous.is_none() => {
                assert!(!problem.rules.is_empty() || !base.start.is_empty(), "{problem:?}");
                continue;
            }
            Err(error) => {
                assert!(all.is_empty(), "{problem:?}: {error:?}");
                check_refusal(&problem, error);
                continue;
            }
        };
        let context = format!("{problem:?}, {objective:?}, budget {budget}: {labels:?}");
        assert!(previous.is_none_or(|previous| score(&labels) <= previous), "{context}");
        previous = Some(score(&labels));
        assert!(!is_ample || !outcome.budget_ran_out, "{context}");
        for rival in all.iter().filter(|_| is_ample || outcome.proven) {
            assert!(score(&labels) <= score(rival), "{context}");
            if outcome.proven && objective.is_none() {
                let is_best = match problem.has_shares() {
                    true => {
                        problem.ratios(&labels).iter().min() >= problem.ratios(rival).iter().min()
                    }
                    false => {
                        is_at_least_as_unequal(&descending(&base.sums(rival)), &descending(&sums))
                    }
                };
                assert!(is_best, "{context}");
            }
        }
        if let Some(start) = start.filter(|&start| *start != labels) {
            let sorted = |labels| {
                let mut ratios = problem.ratios(labels);
                ratios.sort();
                ratios
            };
            let gains = if objective.is_some() {
                score(&labels) < score(start)
            } else {
                sorted(&labels) != sorted(start)
            };
            assert!(gains, "it moves for nothing: {context}");
        }
        for item in (0..labels.len()).filter(|_| is_ample) {
            let mut back = labels.clone();
            back[item] = base.home(item).unwrap_or(labels[item]);
            let is_as_good = match objective {
                Some(_) => score(&back) <= score(&labels),
                None if problem.has_shares() => problem.ratios(&back) == problem.ratios(&labels),
                None => is_at_least_as_unequal(&descending(&sums), &descending(&base.sums(&back))),
            };
            assert!(
                back == labels || !problem.is_feasible(&back) || !is_as_good,
                "item {item} moves for nothing: {context}"
            );
        }
    }
}

/// Numbers of every type, out to the ends of their ranges.
pub fn check_numbers(draw: &mut Draw) {
    with_type!(draw, assign_numbers: u8, i8, u128, i128, f32, f64)
}

fn assign_numbers<T: Tested>(draw: &mut Draw) {
    let problem = draw_ruled(draw, 5, 3);
    let (n, p, has_shares) =
        (problem.base.values.len(), problem.base.parts(), problem.has_shares());
    let count = draw.pick(&[T::one(), (0..n + p).fold(T::zero(), |count, _| count + T::one())]);
    let mut numbers = Numbers::of(&problem, |all| {
        let magnitude =
            |number: T| if number < T::zero() { T::zero() - (number + T::one()) } else { number };
        let positive = |number| if number > T::zero() { number } else { T::zero() };
        draw.numbers(all.len())
            .into_iter()
            .map(|number| positive(magnitude(number)) / count)
            .collect()
    });
    numbers
        .speeds
        .iter_mut()
        .flatten()
        .for_each(|speed| *speed = if speed.is_zero() { T::one() } else { *speed });
    if !has_shares {
        numbers.values = draw.numbers::<T>(n).into_iter().map(|value| value / count).collect();
    }
    for rule in &mut numbers.rules {
        if let Condition::Capped { amounts, caps } = rule {
            let choices =
                [amounts.first().copied().unwrap_or_default(), T::GREATEST, T::cast(f64::INFINITY)];
            caps.iter_mut()
                .for_each(|cap| *cap = if draw.one_in(3) { *cap } else { draw.pick(&choices) });
        }
    }

    let add_up = |amounts: &[T], labels: &[usize], part| -> Exact {
        (0..n).filter(|&item| labels[item] == part).map(|item| amounts[item].exact()).sum()
    };
    let mut uncapped = problem.clone();
    uncapped.rules.retain(|rule| !matches!(rule, Condition::Capped { .. }));
    let mut all = uncapped.all_feasible();
    for rule in &numbers.rules {
        if let Condition::Capped { amounts, caps } = rule {
            all.retain(|labels| {
                (0..p).all(|part| {
                    caps[part] >= T::GREATEST || add_up(amounts, labels, part) <= caps[part].exact()
                })
            });
        }
    }
    let sum = |labels: &[usize], part| {
        &add_up(&numbers.values, labels, part) + &numbers.loads[part].exact()
    };
    // The largest ratio, as a numerator and a denominator.
    let is_less = |a: &(Exact, Exact), b: &(Exact, Exact)| &a.0 * &b.1 < &b.0 * &a.1;
    let largest = |labels: &[usize]| {
        let mut quantities = vec![Vec::from_iter((0..p).map(|part| sum(labels, part)))];
        for rule in &numbers.rules {
            if let Condition::AlsoEven(amounts) = rule {
                quantities.push((0..p).map(|part| add_up(amounts, labels, part)).collect());
            }
        }
        let mut ratios = vec![];
        for sums in quantities {
            let total = if has_shares { sums.iter().cloned().sum() } else { Exact::integer(1) };
            let speed = |part: usize| {
                numbers.speeds.as_ref().map_or(T::one(), |speeds| speeds[part]).exact()
            };
            let own = sums.into_iter().enumerate().map(|(part, sum)| (sum, &total * &speed(part)));
            ratios.extend(own.filter(|_| total > Exact::integer(0)));
        }
        ratios.into_iter().reduce(|a, b| if is_less(&a, &b) { b } else { a })
    };

    let (objective, mut had_answer) = (draw.pick(&[None, Some(0)]), false);
    for budget in [0, draw.up_to(20_000) as u64, Workspace::DEFAULT_BUDGET] {
        let result = numbers.solve::<Whole>(&problem, objective, budget);
        let Numbers { values, loads, rules, speeds } = &numbers;
        let context =
            format!("{values:?} {loads:?} {rules:?} {speeds:?} in {:?}: {result:?}", problem.base);
        assert!(result.is_ok() || !had_answer, "{context}");
        match result {
            Ok(Answer { labels, sums, outcome }) => {
                had_answer = true;
                assert!(all.contains(&labels), "{context}");
                assert!(
                    (0..p).all(|part| sums[part].is_nearest_to(&sum(&labels, part))),
                    "{context}"
                );
                if let Some(own) = largest(&labels).filter(|_| outcome.proven) {
                    assert!(
                        !all.iter().any(|rival| is_less(&largest(rival).unwrap(), &own)),
                        "{context}"
                    );
                }
            }
            Err(Error::Infeasible { .. } | Error::TooFewMoves { .. }) => {
                assert!(all.is_empty(), "{context}")
            }
            // Floats that are too far apart for one grid allow no proof.
            Err(Error::NoAssignmentFound) => {
                assert!(budget < Workspace::DEFAULT_BUDGET || T::IS_FLOAT, "{context}")
            }
            Err(Error::Overflow { .. }) => {
                let magnitude: Exact =
                    values.iter().chain(loads).map(|number| number.exact().abs()).sum();
                assert!(!T::can_hold(&magnitude) || size_of::<T>() == 16, "{context}");
            }
            Err(_) => panic!("{context}"),
        }
    }
}
