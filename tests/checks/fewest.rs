//! The fewest parts: the count and its proof against all assignments, and the promises about every answer.

use schur_partition::objective::{Largest, Objective};
use schur_partition::{Balancer, Bounds, Error, Outcome, Scratch, Workspace};

use super::{Draw, Tested};
use crate::reference::Exact;
use crate::reference::assignments::is_at_least_as_unequal;
use crate::reference::fewest::{best_fit_decreasing, fewest_parts};

#[derive(Clone, Debug)]
pub struct Packing<T> {
    pub values: Vec<T>,
    pub limit: T,
    pub available: usize,
    pub most: usize,
}

#[derive(Debug)]
pub struct Answer<T> {
    /// Those of the parts that are used, in descending order.
    pub sums: Vec<T>,
    pub outcome: Outcome,
}

impl<T: Tested> Packing<T> {
    /// With enough parts, of any size.
    pub fn new(values: Vec<T>, limit: T) -> Self {
        Self { available: values.len(), values, limit, most: usize::MAX }
    }

    pub fn quick(&self, budget: u64) -> Result<Answer<T>, Error> {
        self.solve(self.balancer().with_budget(budget))
    }

    pub fn search(&self, budget: u64) -> Result<Answer<T>, Error> {
        self.solve(self.balancer().with_budget(budget).optimizing(Largest))
    }

    pub fn best_fit(&self) -> usize {
        best_fit_decreasing(&self.values, &self.limit.exact(), self.most)
    }

    fn balancer(&self) -> Balancer<'static, T> {
        Balancer::new(Bounds::uniform(self.available, 0, self.most))
    }

    /// Calls `assign_fewest` with the least scratch, and checks that the answer is a packing.
    fn solve(&self, balancer: Balancer<T, impl Objective<T>>) -> Result<Answer<T>, Error> {
        let n = self.values.len();
        let mut labels = vec![usize::MAX; n];
        let mut sums = vec![T::GREATEST; self.available];
        let mut scratch = vec![Scratch::EMPTY; balancer.scratch_len(n)];
        let result = balancer.assign_fewest(
            self.values.clone(),
            self.limit,
            &mut labels,
            &mut sums,
            &mut scratch,
        );
        let (used, outcome) = result.inspect_err(|_| assert_eq!(labels, vec![usize::MAX; n]))?;

        let mut parts = vec![Vec::new(); used];
        labels.iter().zip(&self.values).for_each(|(&label, &value)| parts[label].push(value));
        for (part, sum) in parts.iter().zip(&sums) {
            let total = T::total(part);
            assert!((1..=self.most).contains(&part.len()), "{self:?}: {parts:?}");
            assert!(
                total <= self.limit.exact() && sum.is_nearest_to(&total),
                "{self:?}: {parts:?}"
            );
        }
        assert!(sums.drain(used..).all(|sum| sum == T::default()));
        sums.sort_by(|a, b| b.partial_cmp(a).unwrap());
        Ok(Answer { sums, outcome })
    }

    /// Neither an answer nor a refusal may claim more than is true.
    fn assert_truthful(&self, result: &Result<Answer<T>, Error>, fewest: usize) {
        let is_true = match *result {
            Ok(ref answer) => !answer.outcome.proven || answer.sums.len() == fewest,
            Err(Error::TooFewParts { needed }) => self.available < needed && needed <= fewest,
            Err(Error::UpperBoundsBelowTotal) => {
                self.available.saturating_mul(self.most) < self.values.len()
            }
            Err(Error::NoAssignmentFound) => self.available < self.best_fit(),
            Err(_) => false,
        };
        assert!(is_true, "{self:?} needs {fewest}: {result:?}");
    }

    /// With a search, a small problem must end in its optimum or in a refusal, both proved.
    fn assert_settled(&self, fewest: usize) {
        let result = self.search(Workspace::DEFAULT_BUDGET);
        self.assert_truthful(&result, fewest);
        let is_settled = match &result {
            Ok(answer) => answer.outcome.proven,
            Err(error) => *error != Error::NoAssignmentFound,
        };
        assert!(is_settled, "{self:?} needs {fewest}: {result:?}");
    }
}

/// Parts that are nearly full, with a few values each, which is where greedy and bounds both fail.
fn draw_tight(draw: &mut Draw, longest: usize) -> Packing<u32> {
    let limit = draw.pick(&[10, 24, 100, 100, 1000, 60_000]);
    let n = longest - draw.up_to(longest).min(draw.up_to(longest));
    let least = limit / draw.pick(&[4, 5, 8, limit + 1]);
    let greatest = limit * draw.pick(&[4, 5, 7, 10]) / 10;
    let scale = draw.pick(&[1, 1, 6]);
    let mut values = Vec::from_iter((0..n).map(|_| least + draw.up_to(greatest - least)));
    if draw.one_in(2) {
        // Each three fill a part, so that one wrong pair costs another part.
        for [first, second, third] in values.as_chunks_mut().0 {
            *second = (limit - *first) / 2 - draw.up_to((limit - *first).min(4) / 2);
            *third = limit - *first - *second;
        }
    }
    let values = values.into_iter().map(|value| (scale * value) as u32).collect();
    let mut packing = Packing::new(values, (scale * limit + draw.up_to(scale - 1)) as u32);
    if draw.one_in(3) {
        packing.most = 1 + draw.up_to(4);
    }
    packing
}

/// The count, its proof and each refusal, against all assignments.
pub fn check_proofs(draw: &mut Draw) {
    let mut packing = draw_tight(draw, 14);
    packing.values.sort_by(|a, b| b.cmp(a));
    let Packing { ref values, limit, most, .. } = packing;
    let fewest = fewest_parts(values.len(), &|part| {
        part.len() <= most && part.iter().map(|&item| values[item]).sum::<u32>() <= limit
    });
    draw.rng().shuffle(&mut packing.values);
    if draw.one_in(3) {
        packing.available = (fewest + 1).saturating_sub(draw.up_to(2));
    }
    for budget in [0, draw.up_to(3000) as u64, Workspace::DEFAULT_BUDGET] {
        packing.assert_truthful(&packing.quick(budget), fewest);
    }
    packing.assert_truthful(&packing.search(draw.up_to(30_000) as u64), fewest);
    packing.assert_settled(fewest);
}

/// It starts as best fit decreasing does, and a larger budget never gives more parts, nor less equal sums.
pub fn check_budgets(draw: &mut Draw) {
    assert_never_worse(&draw_tight(draw, 40));
}

pub fn assert_never_worse(packing: &Packing<u32>) {
    assert_eq!(packing.quick(0).unwrap().sums.len(), packing.best_fit(), "{packing:?}");
    for solve in [Packing::quick, Packing::search] {
        let mut earlier: Vec<Vec<i64>> = Vec::new();
        for budget in [0, 100, 300, 1000, 3000, 10_000, 40_000] {
            let answer = solve(packing, budget).unwrap();
            assert!(answer.outcome.steps <= budget);
            let sums = Vec::from_iter(answer.sums.into_iter().map(i64::from));
            for old in earlier.iter().filter(|old| **old != sums) {
                let is_worse = (sums.len(), sums[0]) > (old.len(), old[0])
                    || sums.len() == old.len() && is_at_least_as_unequal(&sums, old);
                assert!(!is_worse, "{packing:?}: {old:?}, then {sums:?} in {budget} steps");
            }
            earlier.push(sums);
        }
    }
}

/// Every kind of number, to the ends of its type, and floats that lose digits.
pub fn check_numbers(draw: &mut Draw) {
    with_type!(draw, check_type: u8, i32, u64, u128, f32, f64)
}

fn check_type<T: Tested>(draw: &mut Draw) {
    let n = draw.up_to(7);
    let mut values = draw.numbers::<T>(n);
    if !draw.one_in(8) {
        values.retain(|&value| value >= T::default());
    }
    // Some of the values added up and rounded: just below their exact sum, at it, or just above.
    let some = values.iter().take(1 + draw.up_to(3));
    let mut limit = T::cast(some.map(|value| value.as_f64()).sum());
    if !draw.one_in(8) {
        limit =
            values.iter().fold(limit, |limit, &value| if value > limit { value } else { limit });
    }
    let packing = Packing::new(values.clone(), limit);

    let misfit = values.iter().enumerate().find_map(|(index, &value)| {
        if value < T::default() {
            return Some(Error::NegativeValue { index });
        }
        (value > limit).then_some(Error::AboveLimit { index })
    });
    let overflows = !T::IS_FLOAT && T::total(&values) > Exact::integer(i128::MAX);
    if let Some(error) = misfit.or(overflows.then_some(Error::Overflow { index: None })) {
        assert_eq!(packing.quick(1000).err(), Some(error), "{packing:?}");
        return;
    }
    let limit = limit.exact().min(T::GREATEST.exact());
    let exact = Vec::from_iter(values.iter().map(|value| value.exact()));
    let fewest = fewest_parts(values.len(), &|part| {
        part.iter().map(|&item| exact[item].clone()).sum::<Exact>() <= limit
    });
    packing.assert_truthful(&packing.quick(Workspace::DEFAULT_BUDGET), fewest);
    // Magnitudes this near each other keep all their digits.
    let positive = || values.iter().map(|value| value.as_f64()).filter(|&value| value > 0.0);
    if !T::IS_FLOAT || positive().all(|a| positive().all(|b| a / b < 1e18)) {
        packing.assert_settled(fewest);
    } else {
        packing.assert_truthful(&packing.search(Workspace::DEFAULT_BUDGET), fewest);
    }
}
