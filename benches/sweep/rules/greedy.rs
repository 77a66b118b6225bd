//! The few lines that a user would write instead. Each obeys the rules, or gives up.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::support::problem::Problem;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Greedy {
    /// Largest first, onto the part that finishes earliest.
    LargestFirst,
    /// The same, in the order of the input.
    InputOrder,
    /// Largest under the first cap first, into the first part that has room.
    FirstFitDecreasing,
}

/// An assignment under construction. Items that stay together are placed as one group.
struct Sheet<'a> {
    problem: &'a Problem,
    labels: Vec<usize>,
    /// The sizes, then each cap's amounts, then each evened quantity.
    amounts: Vec<Vec<i64>>,
    /// What one unit of each evened quantity counts for.
    units: Vec<f64>,
    sums: Vec<Vec<i64>>,
    choices: Vec<Vec<&'a [usize]>>,
    /// For each item, its `Apart` and `Spread` lists, numbered in that order.
    lists: Vec<Vec<usize>>,
    counts: HashMap<(usize, usize), usize>,
    /// For each list, the zones that hold one more than the least.
    topped: Vec<usize>,
    zones: usize,
}

impl<'a> Sheet<'a> {
    fn new(problem: &'a Problem) -> Self {
        let items = problem.values.len();
        let evened = Vec::from_iter(problem.even.iter().chain([&problem.values]).cloned());
        let units = evened.iter().map(|all| 1.0 / all.iter().sum::<i64>() as f64).collect();
        let mut amounts = vec![vec![1; items]];
        amounts.extend(problem.capped.iter().map(|capped| capped.amounts.clone()).chain(evened));
        let mut choices = vec![vec![]; items];
        problem.only.iter().for_each(|(item, parts)| choices[*item].push(&parts[..]));
        let mut lists = vec![vec![]; items];
        for (list, named) in problem.apart.iter().chain(&problem.spread).enumerate() {
            named.iter().for_each(|&item| lists[item].push(list));
        }
        Self {
            problem,
            labels: vec![usize::MAX; items],
            sums: vec![vec![0; problem.parts]; amounts.len()],
            amounts,
            units,
            choices,
            lists,
            counts: HashMap::new(),
            topped: vec![0; problem.apart.len() + problem.spread.len()],
            zones: (0..problem.parts).map(|part| problem.zone(part) + 1).max().unwrap(),
        }
    }

    fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = Vec::from_iter((0..self.labels.len()).map(|item| vec![item]));
        for together in &self.problem.together {
            together.iter().for_each(|&item| groups[item].clear());
            groups[together[0]] = together.clone();
        }
        groups.retain(|group| !group.is_empty());
        groups
    }

    fn amount(&self, quantity: usize, group: &[usize]) -> i64 {
        group.iter().map(|&item| self.amounts[quantity][item]).sum()
    }

    /// A list's zone for a part, the least that each zone holds, and how many zones may hold one more.
    fn terms(&self, list: usize, part: usize) -> (usize, usize, usize) {
        match list.checked_sub(self.problem.apart.len()).map(|list| self.problem.spread[list].len())
        {
            Some(len) => (self.problem.zone(part), len / self.zones, len % self.zones),
            None => (part, 0, usize::MAX),
        }
    }

    fn admits(&self, group: &[usize], part: usize) -> bool {
        let caps = self.problem.capped.iter().map(|capped| capped.caps[part]);
        let has_room =
            |(quantity, cap)| self.amount(quantity, group) + self.sums[quantity][part] <= cap;
        let is_open = |&list: &usize| {
            let (zone, least, remainder) = self.terms(list, part);
            let count = self.counts.get(&(list, zone)).copied().unwrap_or(0);
            count < least || count == least && self.topped[list] < remainder
        };
        let may_go = |&item: &usize| {
            self.lists[item].iter().all(is_open)
                && self.choices[item].iter().all(|parts| parts.contains(&part))
        };
        [self.problem.upper as i64].into_iter().chain(caps).enumerate().all(has_room)
            && group.iter().all(may_go)
    }

    /// The part's largest ratio, up to a common factor, with the group added so many times.
    fn finish(&self, group: &[usize], times: i64, part: usize) -> f64 {
        let first = self.amounts.len() - self.units.len();
        let ratio = |(unit, quantity): (&f64, usize)| {
            unit * (self.sums[quantity][part] + times * self.amount(quantity, group)) as f64
        };
        self.units.iter().zip(first..).map(ratio).fold(f64::MIN, f64::max)
            / self.problem.speed(part) as f64
    }

    /// Adds a group to a part, or with −1 takes it out.
    fn post(&mut self, group: &[usize], sign: isize, part: usize) {
        for quantity in 0..self.amounts.len() {
            self.sums[quantity][part] += sign as i64 * self.amount(quantity, group);
        }
        for &item in group {
            self.labels[item] = part;
            for &list in &self.lists[item] {
                let (zone, least, _) = self.terms(list, part);
                let count = self.counts.entry((list, zone)).or_default();
                self.topped[list] -= usize::from(*count > least);
                *count = count.wrapping_add_signed(sign);
                self.topped[list] += usize::from(*count > least);
            }
        }
    }

    /// Of the parts that pass the filter and admit the group, the one that finishes earliest.
    fn earliest(&self, group: &[usize], filter: impl Fn(usize) -> bool) -> Option<(f64, usize)> {
        let mut best: Option<(f64, usize)> = None;
        for part in (0..self.problem.parts).filter(|&part| filter(part)) {
            let finish = self.finish(group, 1, part);
            if best.is_none_or(|best| finish < best.0) && self.admits(group, part) {
                best = Some((finish, part));
            }
        }
        best
    }
}

impl Greedy {
    /// With a start, each group stays at home if that still admits it, and the greedy places the others.
    pub fn solve(self, problem: &Problem) -> Option<Vec<usize>> {
        let mut sheet = Sheet::new(problem);
        let mut groups = sheet.groups();
        match self {
            Self::LargestFirst => {
                groups.sort_by_key(|group| Reverse(sheet.amount(sheet.amounts.len() - 1, group)))
            }
            Self::InputOrder => {}
            Self::FirstFitDecreasing if problem.capped.is_empty() => return None,
            Self::FirstFitDecreasing => groups.sort_by_key(|group| Reverse(sheet.amount(1, group))),
        }
        groups.retain(|group| {
            let home = problem
                .start
                .get(group[0])
                .filter(|&&home| home < problem.parts && sheet.admits(group, home));
            home.inspect(|&&home| sheet.post(group, 1, home)).is_none()
        });
        // The items beyond those that the parts hold, or that their lower bounds claim.
        let lower = problem.lower as i64;
        let claims: i64 = sheet.sums[0].iter().map(|&size| size.max(lower)).sum();
        let mut spare = problem.values.len() as i64 - claims;
        for group in &groups {
            let beyond = |size: i64| (size + group.len() as i64).max(lower) - size.max(lower);
            let is_affordable = |part: usize| beyond(sheet.sums[0][part]) <= spare;
            let part = match self {
                Self::FirstFitDecreasing => (0..problem.parts)
                    .find(|&part| is_affordable(part) && sheet.admits(group, part))?,
                _ => sheet.earliest(group, is_affordable)?.1,
            };
            spare -= beyond(sheet.sums[0][part]);
            sheet.post(group, 1, part);
        }
        Some(sheet.labels).filter(|labels| problem.is_obeyed(labels))
    }
}

/// From a start that obeys the rules, makes the best move out of the fullest part, for as long as there is one.
pub fn move_from_the_fullest(problem: &Problem) -> Option<Vec<usize>> {
    if problem.start.len() < problem.values.len()
        || problem.start.iter().any(|&home| home >= problem.parts)
        || !problem.is_obeyed(&problem.start)
    {
        return None;
    }
    let mut sheet = Sheet::new(problem);
    let mut members = vec![vec![]; problem.parts];
    for group in sheet.groups() {
        sheet.post(&group, 1, problem.start[group[0]]);
        members[problem.start[group[0]]].push(group);
    }
    let mut moves_left = problem.max_moves;
    loop {
        let fills = Vec::from_iter((0..problem.parts).map(|part| sheet.finish(&[], 0, part)));
        let from = (0..problem.parts).max_by(|&a, &b| fills[a].total_cmp(&fills[b]))?;
        let mut best = (fills[from], None);
        for (index, group) in members[from].iter().enumerate() {
            let left = sheet.finish(group, -1, from);
            let may_leave = sheet.sums[0][from] as usize >= problem.lower + group.len();
            if left < best.0 && may_leave && group.len() <= moves_left {
                sheet.post(group, -1, from);
                if let Some((finish, to)) = sheet.earliest(group, |part| fills[part] < best.0)
                    && finish < best.0
                    && to != from
                {
                    best = (finish.max(left), Some((index, to)));
                }
                sheet.post(group, 1, from);
            }
        }
        let Some((index, to)) = best.1 else { return Some(sheet.labels) };
        let group = members[from].swap_remove(index);
        moves_left -= group.len();
        sheet.post(&group, -1, from);
        sheet.post(&group, 1, to);
        members[to].push(group);
    }
}
