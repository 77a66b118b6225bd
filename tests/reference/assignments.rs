//! Every way to give each item a part, with loads and a limit on moves.

use std::collections::BTreeSet;

#[derive(Clone, Debug, Default)]
pub struct Assignment {
    pub values: Vec<i64>,
    pub lower: Vec<usize>,
    pub upper: Vec<usize>,
    pub loads: Vec<i64>,
    pub start: Vec<usize>,
    pub max_moves: usize,
}

impl Assignment {
    pub fn parts(&self) -> usize {
        self.lower.len()
    }

    pub fn home(&self, item: usize) -> Option<usize> {
        self.start.get(item).copied().filter(|&label| label < self.parts())
    }

    pub fn moves(&self, labels: &[usize]) -> usize {
        (0..labels.len())
            .filter(|&item| self.home(item).is_some_and(|home| home != labels[item]))
            .count()
    }

    pub fn sums(&self, labels: &[usize]) -> Vec<i64> {
        let mut sums = self.loads.clone();
        labels.iter().zip(&self.values).for_each(|(&part, value)| sums[part] += value);
        sums
    }

    pub fn obeys_bounds(&self, labels: &[usize]) -> bool {
        let size = |part| labels.iter().filter(|&&label| label == part).count();
        (0..self.parts()).all(|part| (self.lower[part]..=self.upper[part]).contains(&size(part)))
    }

    /// The sums, descending, of every assignment within the bounds and the limit on moves, and the fewest
    /// moves of any within the bounds.
    pub fn all_sums(&self) -> (BTreeSet<Vec<i64>>, usize) {
        let (mut all, mut fewest_moves) = (BTreeSet::new(), usize::MAX);
        let mut visit = |sums: &[i64], moves: usize| {
            fewest_moves = fewest_moves.min(moves);
            if moves <= self.max_moves {
                all.insert(descending(sums));
            }
        };
        self.place(0, 0, &mut self.loads.clone(), &mut vec![0; self.parts()], &mut visit);
        (all, fewest_moves)
    }

    fn place(
        &self,
        item: usize,
        moves: usize,
        sums: &mut [i64],
        sizes: &mut [usize],
        visit: &mut dyn FnMut(&[i64], usize),
    ) {
        let Some(value) = self.values.get(item) else {
            if sizes.iter().zip(&self.lower).all(|(size, lower)| size >= lower) {
                visit(sums, moves);
            }
            return;
        };
        for part in 0..self.parts() {
            if sizes[part] < self.upper[part] {
                (sums[part], sizes[part]) = (sums[part] + value, sizes[part] + 1);
                let is_move = self.home(item).is_some_and(|home| home != part);
                self.place(item + 1, moves + usize::from(is_move), sums, sizes, visit);
                (sums[part], sizes[part]) = (sums[part] - value, sizes[part] - 1);
            }
        }
    }
}

pub fn descending(sums: &[i64]) -> Vec<i64> {
    let mut sums = sums.to_vec();
    sums.sort_by(|a, b| b.cmp(a));
    sums
}

/// Whether `a` majorizes `b`. Both descend.
pub fn is_at_least_as_unequal(a: &[i64], b: &[i64]) -> bool {
    let mut lead = 0;
    a.iter().zip(b).all(|(a, b)| {
        lead += a - b;
        lead >= 0
    }) && lead == 0
}
