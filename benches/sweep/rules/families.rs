//! Families of problems with rules. Each has an answer: its rules are drawn around a *planted* assignment.

use fastrand::Rng;

use super::greedy::Greedy;
use crate::support::pareto;
use crate::support::problem::{Capped, Problem};
use crate::support::solve::{Call, solve};

/// A problem that is being drawn.
pub struct Draft {
    pub problem: Problem,
    planted: Vec<usize>,
    rng: Rng,
}

pub type Family = (&'static str, fn(&mut Draft));

pub const FAMILIES: &[Family] = &[
    ("copy-on-each", |draft| draft.rows_apart(draft.problem.parts)),
    ("replicas", |draft| {
        draft.copies(3);
        draft.rows_apart(3);
    }),
    ("path", Draft::path),
    ("tree", Draft::tree),
    ("colouring", |draft| draft.pairs_apart((draft.problem.parts as f64 - 1.0).min(7.5))),
    ("intervals", Draft::intervals),
    ("matching", |draft| {
        draft.exact_sizes();
        draft.choices(3, 1);
    }),
    ("choices", |draft| draft.choices(2, 2)),
    ("neighbours", Draft::neighbours),
    ("scarce-runners", Draft::scarce_runners),
    ("capped-values", Draft::cap_values),
    ("unlike-caps", Draft::unlike_caps),
    ("caps-by-speed", |draft| {
        draft.unlike_caps();
        draft.problem.speeds =
            Some(draft.problem.capped[0].caps.iter().map(|cap| cap + 1).collect());
    }),
    ("few-large-caps", Draft::few_large_caps),
    ("bulky-few", Draft::bulky_few),
    ("two-caps", |draft| (0..2).for_each(|_| draft.cap(0.03))),
    ("fast-tenth", |draft| draft.speeds(|rng| if rng.usize(..10) == 0 { 100 } else { 1 })),
    ("any-speeds", |draft| draft.speeds(|rng| rng.i64(100..1000))),
    ("two-quantities", Draft::also_even),
    ("parties", |draft| {
        draft.exact_sizes();
        draft.friends();
        draft.pairs_apart(0.3);
    }),
    ("mixed-signs", |draft| {
        draft.problem.values.iter_mut().step_by(3).for_each(|value| *value = -*value);
        draft.rows_apart(2);
    }),
    ("league", |draft| {
        draft.exact_sizes();
        (0..2).for_each(|_| draft.classes());
    }),
    ("racks", |draft| draft.racks(&[0, 1, 2])),
    ("unlike-racks", |draft| draft.racks(&[0, 1, 2, 3, 3])),
    ("mix", |draft| {
        draft.rows_apart(2);
        draft.choices(4, 5);
        draft.cap(0.1);
        draft.speeds(|rng| rng.i64(2..=4));
    }),
    ("mix-exact", |draft| {
        draft.exact_sizes();
        draft.friends();
        draft.pairs_apart(1.0);
        draft.choices(3, 10);
        draft.also_even();
    }),
    ("start-empty-part", |draft| {
        draft.problem.lower = draft.size();
        draft.even_start(draft.problem.parts - 1, draft.size());
    }),
    ("start-emptied", |draft| {
        draft.even_start(draft.problem.parts, draft.size());
        draft.problem.start.iter_mut().for_each(|home| *home = (*home).max(1));
    }),
    ("start-one-off", |draft| {
        draft.even_start(draft.problem.parts, usize::MAX);
        draft.problem.start[0] = (draft.problem.start[0] + 1) % draft.problem.parts;
    }),
    ("start-random", |draft| {
        draft.planted_start(50);
        draft.speeds(|_| 1);
    }),
    ("start-random-free", |draft| {
        draft.planted_start(1);
        draft.speeds(|_| 1);
    }),
    ("start-exact", |draft| {
        draft.planted_start(20);
        draft.exact_sizes();
        draft.speeds(|_| 1);
    }),
    ("start-speeds", |draft| {
        draft.planted_start(10);
        draft.speeds(|rng| rng.i64(2..=4));
    }),
    ("start-mix", |draft| {
        draft.planted_start(20);
        draft.rows_apart(3);
        draft.choices(3, 4);
        draft.cap(0.2);
        draft.also_even();
    }),
    ("start-new-rules", |draft| {
        draft.planted_start(10);
        draft.pairs_apart(1.0);
        draft.cap(0.1);
        draft.disturb_start();
    }),
    ("start-displaced", |draft| {
        draft.planted_start(50);
        draft.pairs_apart(2.0f64.min(draft.problem.parts as f64 - 1.0));
        draft.cap(0.01);
        draft.disturb_start();
        draft.problem.max_moves = usize::MAX;
    }),
    ("start-only-swaps", |draft| {
        let parts = draft.problem.parts;
        draft.rows_apart(parts);
        draft.problem.values.chunks_mut(parts).for_each(<[i64]>::sort);
        draft.problem.start = (0..draft.items()).map(|item| item % parts).collect();
        draft.problem.max_moves = usize::MAX;
    }),
    ("start-newcomers", |draft| {
        draft.cap(0.03);
        draft.problem.start = draft.planted[..draft.items() * 3 / 5].to_vec();
    }),
    ("start-racks-grow", Draft::racks_grow),
];

pub type Values = (&'static str, fn(&mut Rng) -> i64);

pub const VALUES: &[Values] = &[
    ("uniform", |rng| rng.i64(1..=1000)),
    ("skewed", |rng| (1000.0 * 30f64.powf(rng.f64())) as i64),
    ("similar", |rng| rng.i64(1000..=1400)),
    ("heavy", |rng| pareto(rng) as i64),
];

impl Draft {
    /// In the planted assignment, each row of `parts` items has one in each part.
    pub fn new(items: usize, parts: usize, value: fn(&mut Rng) -> i64, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let problem = Problem::new((0..items).map(|_| value(&mut rng)).collect(), parts);
        let mut planted = Vec::from_iter((0..items).map(|item| item % parts));
        planted.chunks_mut(parts).for_each(|row| rng.shuffle(row));
        Self { problem, planted, rng }
    }

    fn items(&self) -> usize {
        self.planted.len()
    }

    fn size(&self) -> usize {
        self.items() / self.problem.parts
    }

    fn exact_sizes(&mut self) {
        self.problem.lower = self.size();
        self.problem.upper = self.items().div_ceil(self.problem.parts);
    }

    /// Runs of this many items, none of which crosses a row.
    fn runs(&self, len: usize) -> Vec<Vec<usize>> {
        let all = Vec::from_iter(0..self.items());
        all.chunks(self.problem.parts)
            .flat_map(|row| row.chunks(len))
            .map(<[usize]>::to_vec)
            .collect()
    }

    fn rows_apart(&mut self, len: usize) {
        self.problem.apart.extend(self.runs(len));
    }

    fn copies(&mut self, len: usize) {
        for run in self.runs(len) {
            run.iter().for_each(|&item| self.problem.values[item] = self.problem.values[run[0]]);
        }
    }

    fn path(&mut self) {
        self.problem.apart = (1..self.items()).map(|item| vec![item - 1, item]).collect();
    }

    fn tree(&mut self) {
        let mut names = Vec::from_iter(0..self.items());
        self.rng.shuffle(&mut names);
        let edge = |child: usize| vec![names[self.rng.usize(..child)], names[child]];
        self.problem.apart = (1..names.len()).map(edge).collect();
    }

    fn pairs_apart(&mut self, for_each_item: f64) {
        let wanted = self.problem.apart.len() + (for_each_item * self.items() as f64) as usize;
        while self.problem.apart.len() < wanted {
            let pair = [(); 2].map(|()| self.rng.usize(..self.planted.len()));
            if self.planted[pair[0]] != self.planted[pair[1]] {
                self.problem.apart.push(pair.to_vec());
            }
        }
    }

    /// Jobs that overlap in time, up to as many at once as there are parts.
    fn intervals(&mut self) {
        let mut running = Vec::from_iter(0..self.problem.parts.min(8));
        for job in running.len()..self.items() {
            self.problem.apart.push(running.clone());
            let ended = self.rng.usize(..running.len());
            running[ended] = job;
        }
    }

    /// One item in so many gets a few parts to choose from.
    fn choices(&mut self, count: usize, one_in: usize) {
        for item in (0..self.items()).step_by(one_in) {
            let mut parts =
                Vec::from_iter((1..count).map(|_| self.rng.usize(..self.problem.parts)));
            parts.push(self.planted[item]);
            self.rng.shuffle(&mut parts);
            self.problem.only.push((item, parts));
        }
    }

    /// The parts form a ring, and each item may go to two that are next to each other. Chains are then long.
    fn neighbours(&mut self) {
        self.exact_sizes();
        let parts = self.problem.parts;
        for (item, &part) in self.planted.iter().enumerate() {
            let neighbour = (part + if self.rng.bool() { 1 } else { parts - 1 }) % parts;
            self.problem.only.push((item, vec![part.min(neighbour), part.max(neighbour)]));
        }
    }

    /// The items of the first few parts may go only to those.
    fn scarce_runners(&mut self) {
        let runners = Vec::from_iter(0..self.problem.parts.div_ceil(4).min(40));
        let confined = (0..self.items()).filter(|&item| self.planted[item] < runners.len());
        self.problem.only = confined.map(|item| (item, runners.clone())).collect();
    }

    fn friends(&mut self) {
        let mut by_part = Vec::from_iter(0..self.items());
        by_part.sort_by_key(|&item| self.planted[item]);
        let is_party = |party: &&[usize]| {
            party.iter().all(|&item| self.planted[item] == self.planted[party[0]])
        };
        self.problem.together =
            by_part.chunks(2).step_by(4).filter(is_party).map(<[usize]>::to_vec).collect();
    }

    /// Amounts that add up to the same total in each planted part.
    fn even_amounts(&mut self) -> Vec<i64> {
        let mut amounts = Vec::from_iter((0..self.items()).map(|_| self.rng.i64(200..1000)));
        let sums = self.problem.sums(&amounts, &self.planted);
        let total = 600 * self.size() as i64;
        amounts
            .iter_mut()
            .zip(&self.planted)
            .for_each(|(amount, &part)| *amount = *amount * total / sums[part]);
        amounts
    }

    fn cap_planted(&mut self, amounts: Vec<i64>, spare: f64) {
        let most = self.problem.sums(&amounts, &self.planted).into_iter().max().unwrap();
        let caps = vec![(most as f64 * (1.0 + spare)) as i64; self.problem.parts];
        self.problem.capped.push(Capped { amounts, caps });
    }

    fn cap(&mut self, spare: f64) {
        let amounts = self.even_amounts();
        self.cap_planted(amounts, spare);
    }

    fn cap_values(&mut self) {
        self.problem.values = self.even_amounts();
        self.cap_planted(self.problem.values.clone(), 0.02);
    }

    /// One cap in 20 is about 20 times the others.
    fn unlike_caps(&mut self) {
        let shares = Vec::from_iter(
            (0..self.problem.parts)
                .flat_map(|part| vec![part; if part % 20 == 0 { 20 } else { 1 }]),
        );
        self.planted = (0..self.items()).map(|item| shares[item % shares.len()]).collect();
        let amounts = Vec::from_iter((0..self.items()).map(|_| self.rng.i64(1..1000)));
        let caps =
            self.problem.sums(&amounts, &self.planted).iter().map(|sum| sum + sum / 10).collect();
        self.problem.capped.push(Capped { amounts, caps });
    }

    /// One cap in 20 is exactly 20 times the others, and a tenth is to spare. The small items make it fit.
    fn few_large_caps(&mut self) {
        let scales =
            Vec::from_iter((0..self.problem.parts).map(|part| if part % 20 == 0 { 20 } else { 1 }));
        let amounts = Vec::from_iter((0..self.items()).map(|_| self.rng.i64(1..=1000)));
        let unit = 1 + amounts.iter().sum::<i64>() * 11 / 10 / scales.iter().sum::<i64>();
        self.problem
            .capped
            .push(Capped { amounts, caps: scales.iter().map(|scale| scale * unit).collect() });
    }

    /// One part in 20 has 20 times the cap, and holds items that fit nowhere else.
    fn bulky_few(&mut self) {
        let scale = |part: usize| if part.is_multiple_of(20) { 20 } else { 1 };
        let mut amounts = self.even_amounts();
        amounts.iter_mut().zip(&self.planted).for_each(|(amount, &part)| *amount *= scale(part));
        let caps =
            (0..self.problem.parts).map(|part| 660 * self.size() as i64 * scale(part)).collect();
        self.problem.capped.push(Capped { amounts, caps });
    }

    fn speeds(&mut self, speed: fn(&mut Rng) -> i64) {
        self.problem.speeds = Some((0..self.problem.parts).map(|_| speed(&mut self.rng)).collect());
    }

    fn also_even(&mut self) {
        self.problem.even.push((0..self.planted.len()).map(|_| self.rng.i64(1..1000)).collect());
    }

    /// Sorts the items into four classes, of which each planted part holds nearly equally many.
    fn classes(&mut self) {
        let mut members = vec![vec![]; self.problem.parts];
        self.planted.iter().enumerate().for_each(|(item, &part)| members[part].push(item));
        let mut classes = vec![vec![]; 4];
        for team in &mut members {
            self.rng.shuffle(team);
            let first = self.rng.usize(..4);
            team.iter()
                .enumerate()
                .for_each(|(index, &item)| classes[(first + index) % 4].push(item));
        }
        self.problem.spread.extend(classes);
    }

    /// Three copies of each shard. The parts lie in the zones of the pattern, in turn.
    fn racks(&mut self, pattern: &[usize]) {
        let zones = (0..self.problem.parts).map(|part| pattern[part % pattern.len()]);
        self.problem.zones = Some(zones.collect());
        self.problem.values = (0..self.items()).map(|item| self.problem.values[item / 3]).collect();
        self.problem.spread =
            Vec::from_iter(0..self.items()).chunks(3).map(<[usize]>::to_vec).collect();
    }

    /// Each rack grows by a tenth, and a tenth of the copies may move.
    fn racks_grow(&mut self) {
        self.racks(&[0, 1, 2]);
        self.problem.start = Greedy::LargestFirst.solve(&self.problem).unwrap();
        self.problem.max_moves = self.items() / 10;
        self.problem.parts += 3 * self.problem.parts.div_ceil(30);
        self.problem.zones = Some((0..self.problem.parts).map(|part| part % 3).collect());
    }

    /// The plain solver's answer on the first parts, with equal speeds.
    fn even_start(&mut self, parts: usize, max_moves: usize) {
        let plain = Problem { parts, ..self.problem.clone() };
        self.problem.start = solve(&plain, Call::QUICK).labels.unwrap();
        self.problem.max_moves = max_moves;
        self.speeds(|_| 1);
    }

    /// One item in so many may move.
    fn planted_start(&mut self, one_in: usize) {
        self.problem.start = self.planted.clone();
        self.problem.max_moves = self.items() / one_in;
    }

    /// Spends two thirds of the moves on breaking the rules.
    fn disturb_start(&mut self) {
        for _ in 0..2 * self.problem.max_moves / 3 {
            let item = self.rng.usize(..self.planted.len());
            self.problem.start[item] = self.rng.usize(..self.problem.parts);
        }
    }
}
