//! Inputs that are known to trouble selection.

use std::cmp::Ordering;

pub const NAMES: [&str; 7] =
    ["random", "sorted", "reversed", "organ-pipe", "sawtooth", "two-values", "equal"];

/// `len` values below 2^31, with `random` as the source of chance.
pub fn generate(name: &str, len: usize, mut random: impl FnMut() -> u32) -> Vec<u32> {
    let value = |index: usize| match name {
        "random" => random() >> 1,
        "sorted" => index as u32,
        "reversed" => (len - index) as u32,
        "organ-pipe" => index.min(len - index) as u32,
        "sawtooth" => (index % len.isqrt().next_power_of_two()) as u32,
        "two-values" => random() >> 31,
        "equal" => 7,
        _ => panic!("no pattern is named {name}"),
    };
    (0..len).map(value).collect()
}

/// The cuts between `parts` blocks of about equal size.
pub fn equal_cuts(len: usize, parts: usize) -> Vec<usize> {
    (1..parts).map(|part| part * len / parts).collect()
}

/// McIlroy's adversary (1999): it fixes the values of items as late as it can, and so that the
/// likely pivot is small. Items are the indices `0..len`.
pub struct Adversary {
    /// Those that are still open are `usize::MAX`.
    pub values: Vec<usize>,
    pub comparisons: usize,
    fixed: usize,
    likely_pivot: usize,
}

impl Adversary {
    pub fn new(len: usize) -> Self {
        let mut values = vec![usize::MAX; len];
        // Left alone it would answer "ascending", and a check for sorted input would end the game.
        (values[0], values[1]) = (1, 0);
        Self { values, comparisons: 0, fixed: 2, likely_pivot: 0 }
    }

    pub fn compare(&mut self, a: usize, b: usize) -> Ordering {
        self.comparisons += 1;
        if self.values[a] == usize::MAX && self.values[b] == usize::MAX {
            self.values[if a == self.likely_pivot { a } else { b }] = self.fixed;
            self.fixed += 1;
        }
        if let Some(open) = [a, b].into_iter().find(|&item| self.values[item] == usize::MAX) {
            self.likely_pivot = open;
        }
        self.values[a].cmp(&self.values[b])
    }
}

/// A way in which a comparator fails to be a total order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lie {
    /// `<=` in place of `<`.
    TiesAreLess,
    AlwaysLess,
    /// `Less` but for one answer in this many, so that no check for sorted input ends the game.
    MostlyLess(usize),
    MostlyGreater(usize),
    /// The truth but for one answer in this many.
    MostlyTrue(usize),
}

impl Lie {
    /// At odds of 8 and 9, splits fall on either side of what selection calls lopsided.
    pub const ALL: [Self; 10] = [
        Self::TiesAreLess,
        Self::AlwaysLess,
        Self::MostlyLess(2),
        Self::MostlyLess(8),
        Self::MostlyLess(9),
        Self::MostlyLess(100),
        Self::MostlyGreater(9),
        Self::MostlyGreater(20),
        Self::MostlyGreater(100),
        Self::MostlyTrue(10),
    ];
}

/// Tells a lie, and panics if it is asked more than O(n log n) times.
pub struct Liar {
    lie: Lie,
    comparisons_left: usize,
    noise: u64,
}

impl Liar {
    pub fn new(lie: Lie, len: usize) -> Self {
        Self { lie, comparisons_left: 12 * len * (len + 2).ilog2() as usize, noise: 1 }
    }

    pub fn compare(&mut self, truth: Ordering) -> Ordering {
        let left = self.comparisons_left.checked_sub(1);
        self.comparisons_left = left.unwrap_or_else(|| panic!("{:?} takes too long", self.lie));
        // Knuth's 64-bit linear congruential generator.
        self.noise = self.noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let one_in = |odds| ((self.noise >> 33) as usize).is_multiple_of(odds);
        let is_less = match self.lie {
            Lie::TiesAreLess => truth.is_le(),
            Lie::AlwaysLess => true,
            Lie::MostlyLess(odds) => !one_in(odds),
            Lie::MostlyGreater(odds) => one_in(odds),
            Lie::MostlyTrue(odds) => truth.is_lt() != one_in(odds),
        };
        if is_less { Ordering::Less } else { Ordering::Greater }
    }
}
