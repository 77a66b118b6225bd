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
