//! Branch and bound that places one item at a time, for problems beyond brute force. It has no pruning rule
//! in common with the crate's search but the one that more equal sums never score worse.

use super::assignments::{Assignment, descending};

pub struct ByItem<'a> {
    pub problem: &'a Assignment,
    /// A Schur convex score of descending sums.
    pub score: fn(&[i64]) -> i128,
    pub nodes_left: u32,
}

impl ByItem<'_> {
    /// Whether some assignment scores below `limit`, or `None` if the nodes run out. It ignores the start.
    pub fn can_beat(mut self, limit: i128) -> Option<bool> {
        let mut values = self.problem.values.clone();
        values.sort_by_key(|value| -value.abs());
        let (sums, sizes) = (&mut self.problem.loads.clone(), &mut vec![0; self.problem.parts()]);
        self.place(&values, sums, sizes, limit)
    }

    fn place(
        &mut self,
        values: &[i64],
        sums: &mut [i64],
        sizes: &mut [usize],
        limit: i128,
    ) -> Option<bool> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        let Assignment { lower, upper, .. } = self.problem;
        let lacking = lower.iter().zip(&*sizes).map(|(lower, &size)| lower.saturating_sub(size));
        if lacking.sum::<usize>() > values.len() || (self.score)(&most_equal(sums, values)) >= limit
        {
            return Some(false);
        }
        let Some((value, others)) = values.split_first() else { return Some(true) };
        for part in 0..sums.len() {
            let state = |part: usize| (sums[part], sizes[part], lower[part], upper[part]);
            if sizes[part] < upper[part] && (0..part).all(|earlier| state(earlier) != state(part)) {
                (sums[part], sizes[part]) = (sums[part] + value, sizes[part] + 1);
                if self.place(others, sums, sizes, limit)? {
                    return Some(true);
                }
                (sums[part], sizes[part]) = (sums[part] - value, sizes[part] - 1);
            }
        }
        Some(false)
    }
}

/// The most equal sums there could be if the values were liquid: no part falls by more than all negative ones.
fn most_equal(sums: &[i64], values: &[i64]) -> Vec<i64> {
    let negative: i64 = values.iter().filter(|&&value| value < 0).sum();
    let mut left = sums.iter().chain(values).sum::<i64>();
    let mut sums = descending(sums);
    for (open, sum) in (1..=sums.len() as i64).rev().zip(&mut sums) {
        *sum = (*sum + negative).max((left + open - 1).div_euclid(open));
        left -= *sum;
    }
    sums
}
