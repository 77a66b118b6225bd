//! Chooses a limit on moves where `--start` comes without one.
//!
//! Left alone, the solver moves dozens of items to even out the last digits, which is not what someone who
//! gives a start wants. So the limit doubles until the answer is nearly as even as with none.

use schur_partition::{Error, Plan};

use crate::number::Number;

/// How much wider than at best the gap between the parts may be, as a share of their mean.
const TOLERANCE: f64 = 0.01;

/// What is to be even. Lists that were not given are empty.
pub struct Measure<'a, T> {
    pub speeds: &'a [T],
    /// The amounts of each further quantity.
    pub quantities: Vec<&'a [T]>,
}

/// `solve` takes the most moves.
pub fn plan<T: Number>(
    measure: &Measure<'_, T>,
    solve: impl Fn(usize) -> Result<Plan<T>, Error>,
) -> Result<Plan<T>, Error> {
    let best = solve(usize::MAX)?;
    let enough = measure.gap(&best) + TOLERANCE;
    let mut moves = 0;
    while moves < best.labels.len() {
        // An error says only that the sizes or the rules need more moves.
        if let Some(mut plan) = solve(moves).ok().filter(|plan| measure.gap(plan) <= enough) {
            // Its own proof is only for a limit that the user did not set.
            plan.outcome.proven = best.outcome.proven
                && measure.gap(&plan) <= measure.gap(&best)
                && ascending(&plan.sums) == ascending(&best.sums);
            return Ok(plan);
        }
        moves = (2 * moves).max(1);
    }
    Ok(best)
}

impl<T: Number> Measure<'_, T> {
    /// The widest gap between two parts, in the values or in a further quantity.
    fn gap(&self, plan: &Plan<T>) -> f64 {
        let gap_of_quantity = |amounts: &&[T]| {
            let mut sums = vec![0.0; plan.sums.len()];
            plan.labels
                .iter()
                .zip(*amounts)
                .for_each(|(&part, amount)| sums[part] += amount.approximate());
            self.relative_gap(sums)
        };
        let of_values = self.relative_gap(plan.sums.iter().map(|sum| sum.approximate()).collect());
        self.quantities.iter().map(gap_of_quantity).fold(of_values, f64::max)
    }

    fn relative_gap(&self, mut sums: Vec<f64>) -> f64 {
        sums.iter_mut().zip(self.speeds).for_each(|(sum, speed)| *sum /= speed.approximate());
        let sums = || sums.iter().copied();
        let mean = sums().map(f64::abs).sum::<f64>() / sums().len() as f64;
        let gap = sums().fold(f64::MIN, f64::max) - sums().fold(f64::MAX, f64::min);
        if mean > 0.0 { gap / mean } else { 0.0 }
    }
}

fn ascending<T: Number>(sums: &[T]) -> Vec<T> {
    let mut sums = sums.to_vec();
    sums.sort_by(|a, b| a.partial_cmp(b).expect("the solvers reject NaN"));
    sums
}
