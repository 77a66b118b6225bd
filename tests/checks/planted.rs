//! The solver with rules on hundreds of items, where the exact search cannot finish and hide a weak heuristic.
//!
//! The rules are drawn around a *planted* assignment whose sums are all equal, so that is the optimum.

use fastrand::Rng;

use super::Draw;
use super::rules::{Whole, score, solve};
use crate::reference::assignments::Assignment;
use crate::reference::rules::{Condition, Ruled};

/// A hundredth of the default, which keeps an unoptimized build quick.
const BUDGET: u64 = 2_000_000;

struct Planted {
    problem: Ruled,
    labels: Vec<usize>,
    rng: Rng,
}

impl Planted {
    /// Each row of `parts` items has one in each part.
    fn new(draw: &mut Draw, parts: usize, size: usize) -> Self {
        let mut rng = draw.rng();
        let mut labels = Vec::from_iter((0..parts * size).map(|item| item % parts));
        labels.chunks_mut(parts).for_each(|row| rng.shuffle(row));
        let base = Assignment {
            lower: vec![0; parts],
            upper: vec![labels.len(); parts],
            loads: vec![0; parts],
            ..Assignment::default()
        };
        let mut planted = Self { problem: Ruled { base, ..Ruled::default() }, labels, rng };
        planted.problem.base.values = planted.amounts();
        planted
    }

    fn parts(&self) -> usize {
        self.problem.base.parts()
    }

    /// The sum of any quantity in each planted part.
    fn share(&self) -> i64 {
        (1000 * self.labels.len() / self.parts()) as i64
    }

    fn amounts(&mut self) -> Vec<i64> {
        let mut amounts = vec![1000; self.labels.len()];
        for part in 0..self.parts() {
            let members =
                Vec::from_iter((0..amounts.len()).filter(|&item| self.labels[item] == part));
            for pair in members.windows(2) {
                let shifted = self.rng.i64(0..amounts[pair[0]].min(900));
                amounts[pair[0]] -= shifted;
                amounts[pair[1]] += shifted;
            }
        }
        amounts
    }

    fn item(&mut self) -> usize {
        self.rng.usize(..self.labels.len())
    }

    /// Adds this many rules over two items, of those that the planted assignment obeys.
    fn pairs(&mut self, count: usize, rule: fn(Vec<usize>) -> Condition) {
        let wanted = self.problem.rules.len() + count;
        while self.problem.rules.len() < wanted {
            let rule = rule(vec![self.item(), self.item()]);
            self.problem.rules.extend(Some(rule).filter(|rule| rule.is_obeyed(&self.labels, &[])));
        }
    }

    fn choices(&mut self, one_in: usize) {
        for item in (0..self.labels.len()).step_by(one_in) {
            let parts = self.parts();
            let mut choices =
                vec![self.labels[item], self.rng.usize(..parts), self.rng.usize(..parts)];
            self.rng.shuffle(&mut choices);
            self.problem.rules.push(Condition::Only(item, choices));
        }
    }

    fn exact_sizes(&mut self) {
        let size = self.labels.len() / self.parts();
        self.problem.base.lower.fill(size);
        self.problem.base.upper.fill(size);
    }

    /// The quick call's answer, which must come within so many percent of the optimum.
    fn solve(&self, percent: i64) -> Vec<usize> {
        let answer = solve::<Whole>(&self.problem, None, BUDGET).unwrap();
        let largest = *answer.sums.iter().max().unwrap();
        assert!(100 * largest <= (100 + percent) * self.share(), "{largest} for {}", self.share());
        answer.labels
    }
}

/// Any mix of rules.
pub fn check_mix(draw: &mut Draw) {
    let (parts, size) = draw.pick(&[(3, 100), (12, 25), (30, 12)]);
    let mut planted = Planted::new(draw, parts, size);
    let items = Vec::from_iter(0..parts * size);
    if draw.one_in(2) {
        planted.exact_sizes();
    }
    if draw.one_in(2) {
        planted.pairs(items.len() / 10, Condition::Together);
    }
    if draw.one_in(2) {
        planted.choices(5);
    }
    if draw.one_in(2) {
        let caps = vec![planted.share() * 21 / 20; parts];
        let amounts = planted.amounts();
        planted.problem.rules.push(Condition::Capped { amounts, caps });
    }
    planted.problem.zones = draw.one_in(2).then(|| (0..parts).map(|part| part % 3).collect());
    match draw.up_to(2) {
        0 => planted.pairs(items.len() / 2, Condition::Apart),
        1 => planted
            .problem
            .rules
            .extend(items.chunks(3).map(|three| Condition::Apart(three.to_vec()))),
        _ => planted
            .problem
            .rules
            .extend(items.chunks(3 * parts).map(|rows| Condition::Spread(rows.to_vec()))),
    }
    planted.solve(2);
}

/// Two, three and eight colours. Only an answer is asked for, since two colours may leave no choice.
pub fn check_colourings(draw: &mut Draw) {
    for (parts, size, pairs) in [(2, 150, 300), (3, 33, 200), (8, 40, 2400)] {
        let mut planted = Planted::new(draw, parts, size);
        planted.pairs(pairs, Condition::Apart);
        planted.solve(100);
    }
}

/// Three choices an item, and parts of exactly five.
pub fn check_matching(draw: &mut Draw) {
    let mut planted = Planted::new(draw, 200, 5);
    planted.exact_sizes();
    planted.choices(1);
    planted.solve(100);
}

/// Starts that few moves bring back to the planted assignment.
pub fn check_starts(draw: &mut Draw) {
    let (parts, size) = (10, 60);
    let mut planted = Planted::new(draw, parts, size);
    planted.problem.speeds = Some(vec![1; parts]);

    planted.problem.base.start = planted.labels.iter().map(|&part| part.max(1)).collect();
    planted.problem.base.max_moves = size;
    planted.solve(1);
    planted.exact_sizes();
    planted.solve(5);

    let mut planted = Planted::new(draw, parts, size);
    planted.pairs(100, Condition::Apart);
    planted.problem.base.start = planted.labels.clone();
    planted.problem.base.start[0] = (planted.labels[0] + 1) % parts;
    planted.problem.base.max_moves = usize::MAX;
    assert!(planted.problem.base.moves(&planted.solve(1)) <= 2 + parts);
}

/// Forty wide values with a planted split into halves, which a small budget does not find. The problem without its
/// rules is solved at once, and that must prove nothing.
pub fn check_false_proofs(draw: &mut Draw) {
    let rng = &mut draw.rng();
    let mut wide = Vec::from_iter((0..40).map(|_| rng.i64(1 << 39..1 << 40)));
    let halves = Vec::from_iter((0..40).map(|item| item % 2));
    let side = |wide: &[i64], side| wide.iter().skip(side).step_by(2).sum::<i64>();
    let half = side(&wide, 0).max(side(&wide, 1));
    for item in 0..2 {
        wide[item] += half - side(&wide, item);
    }

    // The wide values may go to the first two parts. Each giant has its size in halves, and is pinned.
    let with_giants = |parts, giants: &[(i64, usize)]| {
        let mut problem = Ruled::default();
        let mut planted = halves.clone();
        problem.base.values = wide.clone();
        problem.rules.extend((0..40).map(|item| Condition::Only(item, vec![0, 1])));
        for &(size, part) in giants {
            problem.rules.push(Condition::Only(planted.len(), vec![part]));
            problem.base.values.push(size * half);
            planted.push(part);
        }
        problem.base.lower = vec![0; parts];
        problem.base.upper = vec![planted.len(); parts];
        problem.base.loads = vec![0; parts];
        (problem, planted)
    };
    let check = |(problem, planted): (Ruled, Vec<usize>), objective| {
        let answer = solve::<Whole>(&problem, Some(objective), 400_000).unwrap();
        let score = |labels| score(&problem, Some(objective), labels);
        assert!(!answer.outcome.proven || score(&answer.labels) <= score(&planted), "{problem:?}");
    };
    let [largest, smallest, range] = [0, 1, 3];
    check(with_giants(2, &[]), largest);
    check(with_giants(40, &[]), largest);
    check(with_giants(40, &[]), range);
    check(with_giants(4, &[(20, 2), (10, 3), (9, 3)]), smallest);

    let (mut problem, planted) = with_giants(3, &[(10, 2)]);
    problem.speeds = Some(vec![1, 1, 100]);
    check((problem, planted), largest);

    let (mut problem, planted) = with_giants(2, &[]);
    problem.rules = vec![Condition::AlsoEven(wide.clone())];
    problem.base.values.fill(1);
    check((problem, planted), largest);
}
