//! Splits into consecutive runs, by trying every one and by the textbook dynamic program.

use super::{Exact, Number};

/// The sum of the first `k` values, for each `k`.
pub fn running_totals(values: impl IntoIterator<Item = Exact>) -> Vec<Exact> {
    let mut totals = vec![Exact::ZERO];
    for value in values {
        totals.push(totals.last().unwrap() + &value);
    }
    totals
}

/// For each part, the product of the other speeds. Sums times these compare as `sum / speed` does.
pub fn time_factors<T: Number>(speeds: &[T]) -> Vec<Exact> {
    let others = |part| speeds.iter().enumerate().filter(move |&(other, _)| other != part);
    let product = |part| others(part).fold(Exact::integer(1), |all, (_, one)| &all * &one.exact());
    (0..speeds.len()).map(product).collect()
}

/// Every way to cut `n` values within the bounds, each as its cuts from 0 to `n`.
pub fn splits(n: usize, lower: &[usize], upper: &[usize]) -> Vec<Vec<usize>> {
    let mut splits = vec![vec![0]];
    for (&lower, &upper) in lower.iter().zip(upper) {
        let extend = |cuts: &Vec<usize>| {
            let start = *cuts.last().unwrap();
            let sizes = lower..=upper.min(n - start);
            sizes.map(|size| [&cuts[..], &[start + size]].concat()).collect::<Vec<_>>()
        };
        splits = splits.iter().flat_map(extend).collect();
    }
    splits.retain(|cuts| cuts.last() == Some(&n));
    splits
}

/// The least possible largest `sum · factor`, and the greatest smallest one that goes with it.
pub fn best_extremes(
    values: &[u64],
    factors: &[u64],
    lower: &[usize],
    upper: &[usize],
) -> (u64, u64) {
    // `best[end]` is the least cost of the first `end` values in the parts so far.
    let least_cost = |cost: &dyn Fn(u64) -> Option<i128>| {
        let mut best = vec![None; values.len() + 1];
        best[0] = Some(i128::MIN);
        for ((&lower, &upper), factor) in lower.iter().zip(upper).zip(factors) {
            let ending_at = |end: usize| {
                let with_size = |size: usize| {
                    let before = best[end - size]?;
                    Some(cost(values[end - size..end].iter().sum::<u64>() * factor)?.max(before))
                };
                (lower..=upper.min(end)).filter_map(with_size).min()
            };
            best = (0..=values.len()).map(ending_at).collect();
        }
        best[values.len()].unwrap()
    };
    let largest = least_cost(&|sum| Some(sum.into())) as u64;
    (largest, -least_cost(&|sum| (sum <= largest).then_some(-i128::from(sum))) as u64)
}
