//! Every assignment under rules and speeds, and the ratios of sums to their fair shares.

use std::cmp::Ordering;

use super::assignments::Assignment;

#[derive(Clone, Debug)]
pub enum Condition<N = i64> {
    Together(Vec<usize>),
    Apart(Vec<usize>),
    Only(usize, Vec<usize>),
    Capped { amounts: Vec<N>, caps: Vec<N> },
    AlsoEven(Vec<N>),
    Spread(Vec<usize>),
}

#[derive(Clone, Debug, Default)]
pub struct Ruled {
    pub base: Assignment,
    pub rules: Vec<Condition>,
    pub speeds: Option<Vec<i64>>,
    pub zones: Option<Vec<usize>>,
}

/// A numerator and a positive denominator.
#[derive(Clone, Copy, Debug)]
pub struct Fraction(pub i128, pub i128);

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0 * other.1).cmp(&(other.0 * self.1))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Fraction {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Fraction {}

fn add_up(amounts: &[i64], labels: &[usize], parts: usize) -> Vec<i64> {
    let mut sums = vec![0; parts];
    labels.iter().zip(amounts).for_each(|(&part, amount)| sums[part] += amount);
    sums
}

impl Condition {
    /// `zones` has each part's zone.
    pub fn is_obeyed(&self, labels: &[usize], zones: &[usize]) -> bool {
        match self {
            Self::Together(items) => items.iter().all(|&item| labels[item] == labels[items[0]]),
            Self::Apart(items) => {
                (0..items.len()).all(|a| (0..a).all(|b| labels[items[a]] != labels[items[b]]))
            }
            Self::Only(item, parts) => parts.contains(&labels[*item]),
            Self::Capped { amounts, caps } => {
                add_up(amounts, labels, caps.len()).iter().zip(caps).all(|(sum, cap)| sum <= cap)
            }
            Self::AlsoEven(_) => true,
            Self::Spread(items) => {
                let count = |&zone: &usize| {
                    items.iter().filter(|&&item| zones[labels[item]] == zone).count()
                };
                zones.iter().map(count).max() <= zones.iter().map(|zone| count(zone) + 1).min()
            }
        }
    }
}

impl Ruled {
    pub fn has_shares(&self) -> bool {
        self.speeds.is_some()
            || self.rules.iter().any(|rule| matches!(rule, Condition::AlsoEven(_)))
    }

    pub fn zones(&self) -> Vec<usize> {
        self.zones.clone().unwrap_or_else(|| (0..self.base.parts()).collect())
    }

    pub fn is_feasible(&self, labels: &[usize]) -> bool {
        let zones = self.zones();
        self.rules.iter().all(|rule| rule.is_obeyed(labels, &zones))
            && self.base.obeys_bounds(labels)
            && self.base.moves(labels) <= self.base.max_moves
    }

    /// Each sum over its fair share, for each evened quantity that has fair shares. Where sums are only measured
    /// against each other, it gives the sums.
    pub fn ratios(&self, labels: &[usize]) -> Vec<Fraction> {
        let (parts, mut quantities) = (self.base.parts(), vec![self.base.sums(labels)]);
        if !self.has_shares() {
            return quantities[0].iter().map(|&sum| Fraction(sum.into(), 1)).collect();
        }
        for rule in &self.rules {
            if let Condition::AlsoEven(amounts) = rule {
                quantities.push(add_up(amounts, labels, parts));
            }
        }
        let speeds = self.speeds.clone().unwrap_or(vec![1; parts]);
        let (all_speeds, mut ratios) = (i128::from(speeds.iter().sum::<i64>()), vec![]);
        for sums in quantities {
            let total = i128::from(sums.iter().sum::<i64>());
            let ratio =
                |(&sum, &speed)| Fraction(i128::from(sum) * all_speeds, total * i128::from(speed));
            ratios.extend(sums.iter().zip(&speeds).map(ratio).filter(|_| total > 0));
        }
        ratios
    }

    pub fn all_feasible(&self) -> Vec<Vec<usize>> {
        let all = all_labels(self.base.values.len(), self.base.parts());
        all.filter(|labels| self.is_feasible(labels)).collect()
    }
}

fn all_labels(items: usize, parts: usize) -> impl Iterator<Item = Vec<usize>> {
    let digits = move |code| (0..items as u32).map(|item| code / parts.pow(item) % parts).collect();
    (0..parts.pow(items as u32)).map(digits)
}
