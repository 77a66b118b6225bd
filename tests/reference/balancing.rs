//! The classic heuristics for equal sums, without size bounds, and the test of local optimality.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Exact;

/// The largest sum from largest-first greedy.
pub fn greedy(values: &[i128], parts: usize) -> i128 {
    let mut values = values.to_vec();
    values.sort();
    let mut sums = BinaryHeap::from(vec![Reverse(0); parts]);
    for value in values.iter().rev() {
        sums.peek_mut().unwrap().0 += value;
    }
    sums.iter().map(|sum| sum.0).max().unwrap()
}

/// The largest sum from Karmarkar and Karp's differencing.
pub fn differencing(values: &[i128], parts: usize) -> i128 {
    differencing_sums(values, parts)[0]
}

/// All its sums, in descending order.
pub fn differencing_sums(values: &[i128], parts: usize) -> Vec<i128> {
    merge_drafts(values.iter().map(|&value| (value, vec![value])).collect(), parts)
}

/// The largest sum from BLDM, the form of differencing whose sizes differ by at most one.
pub fn balanced_differencing(values: &[i128], parts: usize) -> i128 {
    let mut values = values.to_vec();
    values.sort_by_key(|&value| Reverse(value));
    let draft = |run: &[i128]| (run[0] - run.get(parts - 1).unwrap_or(&0), run.to_vec());
    merge_drafts(values.chunks(parts).map(draft).collect(), parts)[0]
}

/// Each draft is its spread and its sums in descending order, without the empty subsets.
fn merge_drafts(mut drafts: BinaryHeap<(i128, Vec<i128>)>, parts: usize) -> Vec<i128> {
    while drafts.len() > 1 {
        let ((_, mut sums), (_, others)) = (drafts.pop().unwrap(), drafts.pop().unwrap());
        sums.resize(parts.min(sums.len() + others.len()), 0);
        sums.iter_mut().rev().zip(others).for_each(|(sum, other)| *sum += other);
        sums.sort_by_key(|&sum| Reverse(sum));
        drafts.push((sums[0] - sums.get(parts - 1).unwrap_or(&0), sums));
    }
    let mut sums = drafts.pop().unwrap_or_default().1;
    sums.resize(parts, 0);
    sums
}

/// Whether some move or swap within the bounds brings two parts' sums strictly closer.
pub fn can_improve(parts: &[Vec<Exact>], lower: &[usize], upper: &[usize]) -> bool {
    let sums: Vec<Exact> = parts.iter().map(|part| part.iter().cloned().sum()).collect();
    let pairs = (0..parts.len()).flat_map(|from| (0..parts.len()).map(move |to| (from, to)));
    pairs.filter(|(from, to)| from != to).any(|(from, to)| {
        let gap = &sums[from] - &sums[to];
        let helps = |shift: &Exact| (&(&gap - shift) - shift).abs() < gap.abs();
        let can_move = parts[from].len() > lower[from] && parts[to].len() < upper[to];
        parts[from]
            .iter()
            .any(|a| (can_move && helps(a)) || parts[to].iter().any(|b| helps(&(a - b))))
    })
}

/// The rebalancing that a user could write: move the item nearest half the gap from the heaviest part to the
/// lightest, while that helps. Returns the largest sum and the number of moves.
pub fn move_greedily(
    values: &[i64],
    start: &[usize],
    parts: usize,
    max_moves: usize,
) -> (i64, usize) {
    use std::collections::BTreeSet;
    let (mut members, mut sums) = (vec![BTreeSet::new(); parts], vec![0; parts]);
    for (item, (&value, &part)) in values.iter().zip(start).enumerate() {
        members[part].insert((value, item));
        sums[part] += value;
    }
    let mut order: BTreeSet<_> = sums.into_iter().zip(0..).collect();
    let mut moves = 0;
    loop {
        let (&(high, heavy), &(low, light)) = (order.last().unwrap(), order.first().unwrap());
        let (gap, own): (_, &BTreeSet<(i64, usize)>) = (high - low, &members[heavy]);
        let nearest =
            [own.range(..(gap / 2 + 1, 0)).next_back(), own.range((gap / 2 + 1, 0)..).next()];
        let helpful = nearest.into_iter().flatten().filter(|item| 0 < item.0 && item.0 < gap);
        match helpful.min_by_key(|item| (2 * item.0 - gap).abs()) {
            Some(&item) if moves < max_moves => {
                members[heavy].remove(&item);
                members[light].insert(item);
                order.remove(&(high, heavy));
                order.remove(&(low, light));
                order.extend([(high - item.0, heavy), (low + item.0, light)]);
                moves += 1;
            }
            _ => return (high, moves),
        }
    }
}
