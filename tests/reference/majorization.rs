//! Majorization, straight from definitions (2.3) and (2.4) of the paper.

use std::cmp::Ordering;

use super::{Exact, Number};

pub fn exact<T: Number>(values: &[T]) -> Vec<Exact> {
    values.iter().map(|value| value.exact()).collect()
}

/// The sums of the 1, 2, … largest entries.
pub fn top_sums(entries: &[Exact]) -> Vec<Exact> {
    let mut sums = entries.to_vec();
    sums.sort_by(|a, b| b.cmp(a));
    for index in 1..sums.len() {
        sums[index] = &sums[index] + &sums[index - 1];
    }
    sums
}

pub fn majorizes_within(a: &[Exact], b: &[Exact], tolerance: &Exact) -> bool {
    let gaps: Vec<_> = top_sums(a).iter().zip(&top_sums(b)).map(|(a, b)| b - a).collect();
    gaps.iter().all(|gap| gap <= tolerance) && gaps.last().is_none_or(|gap| gap.abs() <= *tolerance)
}

pub fn majorizes(a: &[Exact], b: &[Exact]) -> bool {
    majorizes_within(a, b, &Exact::ZERO)
}

/// Each sum of the k largest is at least as large in `a`.
pub fn submajorizes(a: &[Exact], b: &[Exact]) -> bool {
    top_sums(a).iter().zip(&top_sums(b)).all(|(a, b)| a >= b)
}

/// Each sum of the k smallest is at most as large in `a`.
pub fn supermajorizes(a: &[Exact], b: &[Exact]) -> bool {
    let negated = |entries: &[Exact]| entries.iter().map(|entry| -entry).collect::<Vec<_>>();
    submajorizes(&negated(a), &negated(b))
}

pub fn compare_within(a: &[Exact], b: &[Exact], tolerance: &Exact) -> Option<Ordering> {
    match (majorizes_within(a, b, tolerance), majorizes_within(b, a, tolerance)) {
        (true, true) => Some(Ordering::Equal),
        (true, false) => Some(Ordering::Greater),
        (false, true) => Some(Ordering::Less),
        (false, false) => None,
    }
}
