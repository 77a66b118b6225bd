//! What the checks of `balance` and `search` share: a problem, and the promises common to both.

use schur_partition::{Error, Outcome, Part, Scratch, Workspace};

use super::{Draw, Sizes, Tested, assert_permutation, bits, first_nan, junk_parts};
use crate::reference::Exact;
use crate::reference::majorization::exact;
use crate::reference::partitions::sum_vectors;

#[derive(Debug)]
pub struct Instance<T> {
    pub values: Vec<T>,
    pub sizes: Sizes,
    pub budget: u64,
}

pub struct Answer<T> {
    pub parts: Vec<Vec<Exact>>,
    pub sums: Vec<Exact>,
    /// The floor or the sums, as the solver wrote them.
    pub output: Vec<T>,
    pub outcome: Outcome,
}

impl<T: Tested> Instance<T> {
    pub fn draw(draw: &mut Draw, n: usize, most_parts: usize) -> Self {
        let budget =
            if draw.one_in(4) { draw.up_to(1500) as u64 } else { Workspace::DEFAULT_BUDGET };
        Self { sizes: draw.sizes(n, most_parts), values: draw.values(n), budget }
    }

    pub fn all_sums(&self) -> impl Iterator<Item = Vec<Exact>> {
        sum_vectors(&exact(&self.values), &self.sizes.lower, &self.sizes.upper).into_iter()
    }

    pub fn magnitude(&self) -> Exact {
        self.values.iter().filter(|value| value.finite()).map(|value| value.exact().abs()).sum()
    }

    /// Whether the values' digits lie well inside the documented window.
    pub fn is_exact(&self) -> bool {
        let nonzero = self.values.iter().filter(|value| !value.is_zero() && value.finite());
        let finest = nonzero.map(|value| value.spacing()).min().unwrap_or_default();
        !T::IS_FLOAT || self.magnitude() <= &finest * &Exact::new(1, 110)
    }

    /// More than any sum of the values can be rounded by.
    pub fn rounding(&self) -> Exact {
        let relative = &self.magnitude() * &T::one().spacing();
        &relative + &T::zero().spacing()
    }

    fn may_overflow(&self) -> bool {
        let side = |sign: f64| -> Exact {
            self.values
                .iter()
                .filter(|x| x.finite() && x.as_f64() * sign > 0.0)
                .map(|x| x.exact())
                .sum()
        };
        !T::can_hold(&side(1.0))
            || !T::can_hold(&side(-1.0))
            || (!T::IS_FLOAT && self.magnitude() > Exact::integer(i128::MAX))
    }

    fn fault(&self, takes_infinities: bool) -> Option<Error> {
        let nan = first_nan(&self.values).map(|index| Error::NotANumber { index });
        let mut infinite = (0..self.values.len()).filter(|&index| !self.values[index].finite());
        let bad_infinity = infinite.next().and_then(|first| match takes_infinities {
            true => infinite
                .find(|&index| self.values[index] != self.values[first])
                .map(|index| Error::NotANumber { index }),
            false => Some(Error::Infinite { index: first }),
        });
        self.sizes.error().or(nan).or(bad_infinity)
    }

    /// Runs a solver and checks its errors, its budget, and that its partition is feasible.
    pub fn solve(
        &self,
        takes_infinities: bool,
        solver: impl Fn(&mut [T], &mut [Part], &mut [T], Workspace) -> Result<Outcome, Error>,
    ) -> Option<Answer<T>> {
        let (n, p) = (self.values.len(), self.sizes.parts());
        let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(n, p)];
        let mut run = || {
            let (mut values, mut parts, mut output) =
                (self.values.clone(), junk_parts(p), vec![T::GREATEST; p]);
            let workspace = Workspace::new(&mut scratch).with_budget(self.budget);
            (solver(&mut values, &mut parts, &mut output, workspace), values, parts, output)
        };
        let (outcome, values, parts, output) = run();
        let (again, reordered, ..) = run();
        assert_eq!(
            (again, bits(&reordered)),
            (outcome, bits(&values)),
            "used scratch changes {self:?}"
        );

        let outcome = match (outcome, self.fault(takes_infinities)) {
            (Ok(outcome), None) => outcome,
            (outcome, fault) => {
                let overflowed =
                    matches!(outcome, Err(Error::Overflow { .. })) && self.may_overflow();
                assert!(
                    outcome.err() == fault || (overflowed && fault.is_none()),
                    "{self:?}: {outcome:?}"
                );
                assert_eq!(bits(&values), bits(&self.values));
                return None;
            }
        };
        assert_permutation(&self.values, &values);
        self.sizes.assert_obeyed(&parts);
        assert!(outcome.steps <= self.budget && !(outcome.proven && outcome.budget_ran_out));
        assert!(!outcome.budget_ran_out || self.budget < Workspace::DEFAULT_BUDGET, "{self:?}");

        let parts: Vec<_> = parts.iter().map(|part| exact(&values[part.range()])).collect();
        let sums = parts.iter().map(|part| part.iter().cloned().sum()).collect();
        Some(Answer { parts, sums, output, outcome })
    }
}
