//! A problem with every option of a `Balancer`, and what an assignment is worth.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Capped {
    pub amounts: Vec<i64>,
    pub caps: Vec<i64>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Problem {
    pub parts: usize,
    /// The fewest items in a part, and the most.
    pub lower: usize,
    pub upper: usize,
    pub values: Vec<i64>,
    pub speeds: Option<Vec<i64>>,
    pub together: Vec<Vec<usize>>,
    pub apart: Vec<Vec<usize>>,
    pub only: Vec<(usize, Vec<usize>)>,
    pub even: Vec<Vec<i64>>,
    pub capped: Vec<Capped>,
    pub spread: Vec<Vec<usize>>,
    pub zones: Option<Vec<usize>>,
    pub start: Vec<usize>,
    pub max_moves: usize,
}

impl Problem {
    /// Any sizes, and no rules.
    pub fn new(values: Vec<i64>, parts: usize) -> Self {
        Self { parts, upper: values.len(), values, ..Self::default() }
    }

    /// Whether it needs the solver with rules.
    pub fn has_rules(&self) -> bool {
        let lists = [&self.together, &self.apart, &self.spread];
        self.speeds.is_some()
            || lists.iter().any(|lists| !lists.is_empty())
            || self.only.len() + self.even.len() + self.capped.len() > 0
    }

    pub fn speed(&self, part: usize) -> i64 {
        self.speeds.as_ref().map_or(1, |speeds| speeds[part])
    }

    pub fn zone(&self, part: usize) -> usize {
        self.zones.as_ref().map_or(part, |zones| zones[part])
    }

    pub fn sums(&self, amounts: &[i64], labels: &[usize]) -> Vec<i64> {
        let mut sums = vec![0; self.parts];
        labels.iter().zip(amounts).for_each(|(&part, amount)| sums[part] += amount);
        sums
    }

    pub fn moves(&self, labels: &[usize]) -> usize {
        self.start
            .iter()
            .zip(labels)
            .filter(|&(&home, &part)| home < self.parts && home != part)
            .count()
    }

    pub fn is_obeyed(&self, labels: &[usize]) -> bool {
        let sizes = self.sums(&vec![1; labels.len()], labels);
        let parts_of =
            |items: &[usize]| BTreeSet::from_iter(items.iter().map(|&item| labels[item])).len();
        let fits = |Capped { amounts, caps }: &Capped| {
            self.sums(amounts, labels).iter().zip(caps).all(|(sum, cap)| sum <= cap)
        };
        let zones = BTreeSet::from_iter((0..self.parts).map(|part| self.zone(part))).len();
        let is_spread = |items: &Vec<usize>| {
            let mut held = Vec::from_iter(items.iter().map(|&item| self.zone(labels[item])));
            held.sort();
            let counts = Vec::from_iter(held.chunk_by(usize::eq).map(<[usize]>::len));
            let least = if counts.len() < zones { 0 } else { *counts.iter().min().unwrap() };
            counts.iter().all(|&count| count <= least + 1)
        };
        sizes.iter().all(|&size| (self.lower..=self.upper).contains(&(size as usize)))
            && self.together.iter().all(|items| parts_of(items) == 1)
            && self.apart.iter().all(|items| parts_of(items) == items.len())
            && self.only.iter().all(|(item, parts)| parts.contains(&labels[*item]))
            && self.capped.iter().all(fits)
            && self.spread.iter().all(is_spread)
            && self.moves(labels) <= self.max_moves
    }

    /// The largest ratio of a sum to its fair share. It panics if the labels break a rule.
    pub fn score(&self, labels: &[usize]) -> f64 {
        assert!(self.is_obeyed(labels));
        let all_speeds: i64 = (0..self.parts).map(|part| self.speed(part)).sum();
        let mut largest = 0f64;
        for amounts in self.even.iter().chain([&self.values]) {
            let per_speed = amounts.iter().sum::<i64>() as f64 / all_speeds as f64;
            for (part, sum) in self.sums(amounts, labels).into_iter().enumerate() {
                largest = largest.max(sum as f64 / (per_speed * self.speed(part) as f64));
            }
        }
        largest
    }
}
