//! Calls the library for each mode.

use schur_partition::objective::{self, Objective};
use schur_partition::{
    Balancer, Bounds, Error, Part, Scalar, Scratch, Workspace, balance_by_key, balance_in_order,
    maximize_by_key, search,
};

use crate::column::{Column, Numbers};
use crate::report::{Report, explain, list_labels, list_parts, spaced, verdict};
use crate::request::{Mode, Request, parse};

/// A search goes faster with this many entries of scratch beyond those that it needs.
const SPARE_SCRATCH: usize = 1 << 16;

pub fn solve(request: &Request<'_>, Column { numbers, lines }: Column) -> Result<Report, String> {
    let floats = match (numbers, request.loads.iter().map(|load| load.parse()).collect()) {
        (Numbers::Integers(values), Ok(loads)) => return solve_as(request, values, loads, &lines),
        (Numbers::Integers(values), Err(_)) => values.iter().map(|&value| value as f64).collect(),
        (Numbers::Floats(values), _) => values,
    };
    let load = |word: &&str| {
        let load = word.parse().ok().filter(|load: &f64| load.is_finite());
        load.ok_or(format!("`{word}` is not a load"))
    };
    solve_as(request, floats, request.loads.iter().map(load).collect::<Result<_, _>>()?, &lines)
}

fn solve_as<T: Scalar>(
    request: &Request<'_>,
    values: Vec<T>,
    loads: Vec<T>,
    lines: &[usize],
) -> Result<Report, String> {
    let bounds = Bounds::new(&request.lower, &request.upper);
    let (n, p) = (values.len(), bounds.parts());
    let scratch_len = match request.mode {
        Mode::Maximize | Mode::InOrder => 0,
        Mode::Balance => Workspace::scratch_len(n, p),
        Mode::Search { .. } => Workspace::scratch_len(n, p) + SPARE_SCRATCH,
    };
    let mut job = Job {
        values,
        loads,
        bounds,
        budget: request.budget,
        scratch: vec![Scratch::EMPTY; scratch_len],
        labels: vec![0; n],
        sums: vec![T::zero(); p],
    };
    let remark = match request.mode {
        Mode::Maximize => job.maximize(),
        Mode::Balance => job.balance(),
        Mode::InOrder => job.in_order(),
        Mode::Search { is_max, objective } => job.search_by_name(is_max, objective)?,
    };
    let report = remark.and_then(|remark| {
        let output = if request.prints_labels {
            list_labels(&job.labels)
        } else {
            list_parts(request, &job.values, &job.labels, &job.loads)?
        };
        Ok(Report { output, remark })
    });
    report.map_err(|error| explain(error, request, n, lines))
}

/// A problem, and room for its answer. Each mode fills in `labels`, and returns its remark.
struct Job<'a, T> {
    values: Vec<T>,
    loads: Vec<T>,
    bounds: Bounds<'a>,
    budget: u64,
    scratch: Vec<Scratch>,
    labels: Vec<usize>,
    sums: Vec<T>,
}

/// A value, and its place in the input.
type Item<T> = (T, usize);

fn value_of<T: Copy>(item: &Item<T>) -> T {
    item.0
}

impl<T: Scalar> Job<'_, T> {
    fn maximize(&mut self) -> Result<String, Error> {
        self.label(|job, items, parts| maximize_by_key(items, job.bounds, parts, value_of))?;
        Ok(String::new())
    }

    fn in_order(&mut self) -> Result<String, Error> {
        self.label(|job, _, parts| balance_in_order(&job.values, job.bounds, parts))?;
        Ok(String::new())
    }

    fn balance(&mut self) -> Result<String, Error> {
        if !self.loads.is_empty() {
            let Self { values, loads, bounds, budget, scratch, labels, sums } = self;
            let balancer = Balancer::new(*bounds).with_loads(loads).with_budget(*budget);
            let outcome = balancer.assign(values.iter().copied(), labels, sums, scratch)?;
            return Ok(format!("{}\n", verdict(outcome)));
        }
        let mut floor = self.sums.clone();
        let outcome = self.label(|job, items, parts| {
            let workspace = Workspace::new(&mut job.scratch).with_budget(job.budget);
            balance_by_key(items, job.bounds, parts, &mut floor, workspace, value_of)
        })?;
        Ok(format!("{}; no sums can be more equal than {}\n", verdict(outcome), spaced(&floor)))
    }

    /// The outer error is the user's, and the inner one the library's.
    fn search_by_name(
        &mut self,
        is_max: bool,
        name: &str,
    ) -> Result<Result<String, Error>, String> {
        use objective::*;
        match (name, name.split_once('-')) {
            ("largest", _) => self.search(is_max, Largest),
            ("smallest", _) => self.search(is_max, Smallest),
            ("range", _) => self.search(is_max, Range),
            ("sum-of-squares", _) => self.search(is_max, SumOfSquares),
            ("variance", _) => self.search(is_max, Variance),
            ("log-sum-exp", _) => self.search(is_max, LogSumExp),
            ("gini", _) => self.search(is_max, Gini),
            ("herfindahl", _) => self.search(is_max, Herfindahl),
            ("theil", _) => self.search(is_max, Theil),
            ("entropy", _) => self.search(is_max, Entropy),
            ("jain", _) => self.search(is_max, Jain),
            ("reliability", _) => self.search(is_max, Reliability),
            (_, Some(("top", k))) => self.search(is_max, TopSum(parse(k, "a count")?)),
            (_, Some(("norm", q))) => self.search(is_max, PNorm(parse(q, "an exponent")?)),
            (_, Some(("atkinson", e))) => self.search(is_max, Atkinson(parse(e, "an aversion")?)),
            _ => Err(format!("`{name}` is not an objective")),
        }
    }

    fn search<O>(&mut self, is_max: bool, objective: O) -> Result<Result<String, Error>, String>
    where
        O: Objective<T, Value: Scalar> + Copy,
    {
        let outcome = if self.loads.is_empty() {
            let solver = if is_max { search::maximize_by_key } else { search::minimize_by_key };
            self.label(|job, items, parts| {
                let workspace = Workspace::new(&mut job.scratch).with_budget(job.budget);
                solver(items, job.bounds, parts, &mut job.sums, workspace, objective, value_of)
            })
        } else if is_max == O::IS_CONCAVE {
            let Self { values, loads, bounds, budget, scratch, labels, sums } = self;
            let balancer = Balancer::new(*bounds).with_loads(loads).with_budget(*budget);
            balancer.optimizing(objective).assign(values.iter().copied(), labels, sums, scratch)
        } else {
            return Err("--loads is for equal sums, and this search is for unequal ones".into());
        };
        Ok(outcome.and_then(|outcome| {
            Ok(format!("{}; score {}\n", verdict(outcome), objective.evaluate(&self.sums)?))
        }))
    }

    /// Runs a solver that gives each part a range of the items, and takes the labels from those.
    fn label<R>(
        &mut self,
        solver: impl FnOnce(&mut Self, &mut [Item<T>], &mut [Part]) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let mut items: Vec<Item<T>> = self.values.iter().copied().zip(0..).collect();
        let mut parts = vec![Part::EMPTY; self.bounds.parts()];
        let result = solver(self, &mut items, &mut parts)?;
        for (label, part) in parts.iter().enumerate() {
            items[part.range()].iter().for_each(|&(_, place)| self.labels[place] = label);
        }
        Ok(result)
    }
}
