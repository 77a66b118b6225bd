//! Every shape and every partition, by enumeration.

use std::collections::BTreeSet;

use super::Exact;
use super::majorization::{exact, majorizes};

/// All sizes within the bounds that add up to `n`.
pub fn shapes(n: usize, lower: &[usize], upper: &[usize]) -> Vec<Vec<usize>> {
    let Some((&least, lower)) = lower.split_first() else {
        return if n == 0 { vec![vec![]] } else { vec![] };
    };
    let with_first = |size: usize| {
        shapes(n - size, lower, &upper[1..])
            .into_iter()
            .map(move |rest| [vec![size], rest].concat())
    };
    (least..=upper[0].min(n)).flat_map(with_first).collect()
}

pub fn sorted(sizes: &[usize]) -> Vec<usize> {
    let mut sorted = sizes.to_vec();
    sorted.sort();
    sorted
}

/// The sizes, ascending, that majorize all of `shapes`, if one of them does.
pub fn majorizing_shape(shapes: &[Vec<usize>]) -> Option<Vec<usize>> {
    let distinct: BTreeSet<_> = shapes.iter().map(|shape| sorted(shape)).collect();
    let is_top =
        |top: &&Vec<usize>| distinct.iter().all(|shape| majorizes(&exact(top), &exact(shape)));
    distinct.iter().find(is_top).cloned()
}

/// The part sums, ascending, of every partition of `values` within the bounds.
pub fn sum_vectors(values: &[Exact], lower: &[usize], upper: &[usize]) -> BTreeSet<Vec<Exact>> {
    let p = lower.len();
    let subset_sum = |subset: usize| {
        (0..values.len())
            .filter(|index| subset >> index & 1 == 1)
            .map(|index| values[index].clone())
            .sum()
    };
    let subset_sums: Vec<Exact> = (0..1 << values.len()).map(subset_sum).collect();

    let mut partitions = BTreeSet::new();
    for code in 0..p.pow(values.len() as u32) {
        let mut subsets = vec![0usize; p];
        for index in 0..values.len() {
            subsets[code / p.pow(index as u32) % p] |= 1 << index;
        }
        if (0..p).all(|j| (lower[j]..=upper[j]).contains(&(subsets[j].count_ones() as usize))) {
            partitions.insert(sorted(&subsets));
        }
    }
    let sums = |subsets: Vec<usize>| {
        let mut sums: Vec<_> = subsets.iter().map(|&subset| subset_sums[subset].clone()).collect();
        sums.sort();
        sums
    };
    partitions.into_iter().map(sums).collect()
}

/// Whether nothing before a cut exceeds anything from that cut on.
pub fn is_in_blocks<T: PartialOrd + Copy>(values: &[T], cuts: &[usize]) -> bool {
    let edges: Vec<usize> = [&[0], cuts, &[values.len()]].concat();
    let mut highest: Option<T> = None;
    edges.windows(2).all(|edge| {
        let block = &values[edge[0]..edge[1]];
        let in_order = highest.is_none_or(|highest| block.iter().all(|&value| highest <= value));
        highest = block.iter().copied().chain(highest).reduce(|a, b| if b > a { b } else { a });
        in_order
    })
}
