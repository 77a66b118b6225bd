//! Calls the library for each mode.

use std::borrow::Cow;
use std::slice;

use schur_partition::objective::{self, Objective};
use schur_partition::{
    Balancer, Bounds, Error, Outcome, Part, Plan, Rule, Scalar, Scratch, Workspace, balance_by_key,
    balance_in_order, balance_in_order_by_speed, maximize_by_key, search,
};

use crate::explain::explain;
use crate::few_moves::{self, Measure};
use crate::fewest::{self, Fewest};
use crate::number::{Number, Numbers, TOO_MANY_DIGITS};
use crate::problem::Problem;
use crate::request::{Mode, Output, Request, parse};
use crate::rules::Kind;
use crate::show::quoted;

/// A search goes faster with this many entries of scratch beyond those that it needs.
const EXTRA_SCRATCH: usize = 1 << 16;

/// What a solver found.
pub struct Answer<T> {
    /// The part of each item.
    pub labels: Vec<usize>,
    /// `None` from a solver that is always exact.
    pub outcome: Option<Outcome>,
    pub floor: Option<Vec<T>>,
    pub score: Option<String>,
}

/// An answer, with the numbers of its problem in the type in which it was solved.
pub struct Solution<'a, T: Clone> {
    pub values: Cow<'a, [T]>,
    pub loads: Cow<'a, [T]>,
    pub parts: usize,
    pub answer: Answer<T>,
}

pub fn has_only_integers(request: &Request, problem: &Problem) -> bool {
    let options = [&request.loads, &request.speeds].into_iter().flatten();
    options.chain([&problem.items.values]).all(Numbers::are_integers)
        && problem.rules.have_only_integers()
}

pub fn solve<'a, T: Number>(
    request: &'a Request,
    problem: &'a Problem,
) -> Result<Solution<'a, T>, String> {
    let Problem { items, rules, start, .. } = problem;
    let values = T::convert(&items.values).map_err(|item| {
        problem.complain(item, &format!("`{}` {TOO_MANY_DIGITS}", items.values.text(item)))
    })?;
    let loads = convert(request.loads.as_ref(), "--loads")?;
    let speeds = convert(request.speeds.as_ref(), "--speeds")?;
    let amounts = rules.conditions.iter().map(|rule| convert(rule.kind.numbers(), &rule.origin));
    let amounts: Vec<_> = amounts.collect::<Result<_, _>>()?;
    let borrowed = rules.conditions.iter().zip(&amounts);
    let borrowed =
        Vec::from_iter(borrowed.map(|(rule, numbers)| borrow(&rule.kind, numbers, values.len())));

    let mut call = Call {
        values: &values,
        loads: &loads,
        speeds: &speeds,
        rules: &borrowed,
        zones: request.zones.as_deref().unwrap_or_default(),
        bounds: Bounds::new(&request.lower, &request.upper),
        start,
        moves: request.moves,
        budget: request.budget,
    };
    let answer = match (&request.limit, request.mode) {
        (Some(limit), _) => {
            let Fewest { parts, labels, outcome } = fewest::find(limit, request, problem)?;
            call.bounds = Bounds::uniform(parts, 0, limit.most_size);
            Ok(Answer { labels, outcome: Some(outcome), floor: None, score: None })
        }
        (None, Mode::Maximize) => call.maximize(),
        (None, Mode::Balance) => call.balance(),
        (None, Mode::InOrder) => call.in_order(),
        (None, Mode::Search { is_max }) => call.search_by_name(is_max, &request.objective)?,
    };
    let mut answer = answer.map_err(|error| explain(error, request, problem))?;
    if request.output == Output::Json && answer.floor.is_none() {
        answer.floor = call.floor();
    }
    let parts = call.bounds.parts();
    Ok(Solution { values, loads, parts, answer })
}

/// Empty if there are none.
fn convert<'a, T: Number>(
    numbers: Option<&'a Numbers>,
    origin: &str,
) -> Result<Cow<'a, [T]>, String> {
    numbers
        .map_or(Ok(Cow::default()), T::convert)
        .map_err(|_| format!("{origin}: a number {TOO_MANY_DIGITS}"))
}

fn borrow<'a, T>(kind: &'a Kind, numbers: &'a [T], items: usize) -> Rule<'a, T> {
    match kind {
        Kind::Together(items) => Rule::Together(items),
        Kind::Apart(items) => Rule::Apart(items),
        Kind::Spread(items) => Rule::Spread(items),
        Kind::Pin { item, part } => Rule::Only { item: *item, parts: slice::from_ref(part) },
        Kind::Even(_) => Rule::AlsoEven(numbers),
        Kind::Capped(_) => Rule::Capped { amounts: &numbers[..items], caps: &numbers[items..] },
    }
}

/// A problem in the library's terms. An option that was not given is empty.
struct Call<'a, T> {
    values: &'a [T],
    loads: &'a [T],
    speeds: &'a [T],
    rules: &'a [Rule<'a, T>],
    zones: &'a [usize],
    bounds: Bounds<'a>,
    start: &'a [usize],
    moves: Option<usize>,
    budget: u64,
}

/// A value, and its place in the input.
type Item<T> = (T, usize);

fn value_of<T: Copy>(item: &Item<T>) -> T {
    item.0
}

impl<'a, T: Number> Call<'a, T> {
    fn maximize(&self) -> Result<Answer<T>, Error> {
        let (labels, ()) =
            self.label(|items, parts| maximize_by_key(items, self.bounds, parts, value_of))?;
        Ok(Answer { labels, outcome: None, floor: None, score: None })
    }

    fn in_order(&self) -> Result<Answer<T>, Error> {
        let (labels, ()) = self.label(|_, parts| match self.speeds {
            [] => balance_in_order(self.values, self.bounds, parts),
            speeds => balance_in_order_by_speed(self.values, self.bounds, speeds, parts),
        })?;
        Ok(Answer { labels, outcome: None, floor: None, score: None })
    }

    fn plan_with_few_moves(&self) -> Result<Plan<T>, Error> {
        if self.start.is_empty() || self.moves.is_some() {
            return self.plan(self.balancer(), self.moves);
        }
        let amounts = |rule: &Rule<'a, T>| {
            if let Rule::AlsoEven(amounts) = *rule { Some(amounts) } else { None }
        };
        let measure = Measure {
            speeds: self.speeds,
            quantities: self.rules.iter().filter_map(amounts).collect(),
        };
        few_moves::plan(&measure, |moves| self.plan(self.balancer(), Some(moves)))
    }

    fn balance(&self) -> Result<Answer<T>, Error> {
        if self.needs_balancer() {
            let Plan { labels, floor, outcome, .. } = self.plan_with_few_moves()?;
            return Ok(Answer { labels, outcome: Some(outcome), floor: Some(floor), score: None });
        }
        let (mut scratch, mut floor) = (self.scratch(0), vec![T::zero(); self.bounds.parts()]);
        let (labels, outcome) = self.label(|items, parts| {
            let workspace = Workspace::new(&mut scratch).with_budget(self.budget);
            balance_by_key(items, self.bounds, parts, &mut floor, workspace, value_of)
        })?;
        Ok(Answer { labels, outcome: Some(outcome), floor: Some(floor), score: None })
    }

    /// The outer error is the user's, and the inner one the library's.
    fn search_by_name(&self, is_max: bool, name: &str) -> Result<Result<Answer<T>, Error>, String> {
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
            _ => Err(format!("{} is not an objective", quoted(name))),
        }
    }

    fn search<O>(&self, is_max: bool, objective: O) -> Result<Result<Answer<T>, Error>, String>
    where
        O: Objective<T, Value: Scalar> + Copy,
    {
        let answer = |labels, outcome: Outcome, sums: &[T]| {
            let score = Some(objective.evaluate(sums)?.to_string());
            Ok(Answer { labels, outcome: Some(outcome), floor: None, score })
        };
        if !self.needs_balancer() {
            let solver = if is_max { search::maximize_by_key } else { search::minimize_by_key };
            let (mut scratch, mut sums) =
                (self.scratch(EXTRA_SCRATCH), vec![T::zero(); self.bounds.parts()]);
            let found = self.label(|items, parts| {
                let workspace = Workspace::new(&mut scratch).with_budget(self.budget);
                solver(items, self.bounds, parts, &mut sums, workspace, objective, value_of)
            });
            Ok(found.and_then(|(labels, outcome)| answer(labels, outcome, &sums)))
        } else if is_max == O::IS_CONCAVE {
            let plan = self.plan(self.balancer().optimizing(objective), self.moves);
            Ok(plan.and_then(|plan| answer(plan.labels, plan.outcome, &plan.sums)))
        } else {
            let option = match (self.loads, self.speeds) {
                ([], []) if self.rules.is_empty() => "--start",
                ([], []) => "a rule",
                ([], _) => "--speeds",
                _ => "--loads",
            };
            Err(format!("{option} is for equal sums, and this search is for unequal ones"))
        }
    }

    /// The floor depends only on the problem, so it needs no budget. Infinite values have none.
    fn floor(&self) -> Option<Vec<T>> {
        let plan = self.balancer().with_budget(0).plan(self.values.iter().copied());
        plan.ok().map(|plan| plan.floor)
    }

    fn needs_balancer(&self) -> bool {
        !(self.loads.is_empty()
            && self.speeds.is_empty()
            && self.rules.is_empty()
            && self.start.is_empty())
    }

    fn balancer(&self) -> Balancer<'_, T> {
        let balancer = Balancer::new(self.bounds).with_budget(self.budget);
        if self.loads.is_empty() { balancer } else { balancer.with_loads(self.loads) }
    }

    fn plan<O: Objective<T> + Copy>(
        &self,
        balancer: Balancer<'_, T, O>,
        moves: Option<usize>,
    ) -> Result<Plan<T>, Error> {
        let values = self.values.iter().copied();
        let balancer = match self.start {
            [] => balancer,
            start => balancer.starting_from(start, moves.unwrap_or(usize::MAX)),
        };
        if self.rules.is_empty() && self.speeds.is_empty() {
            return balancer.plan(values);
        }
        let mut balancer = balancer.with_rules(self.rules);
        if !self.speeds.is_empty() {
            balancer = balancer.with_speeds(self.speeds);
        }
        if !self.zones.is_empty() {
            balancer = balancer.with_zones(self.zones);
        }
        balancer.plan(values)
    }

    fn scratch(&self, extra: usize) -> Vec<Scratch> {
        vec![Scratch::EMPTY; Workspace::scratch_len(self.values.len(), self.bounds.parts()) + extra]
    }

    /// Runs a solver that gives each part a range of the items, and takes the labels from those.
    fn label<R>(
        &self,
        solver: impl FnOnce(&mut [Item<T>], &mut [Part]) -> Result<R, Error>,
    ) -> Result<(Vec<usize>, R), Error> {
        let mut items: Vec<Item<T>> = self.values.iter().copied().zip(0..).collect();
        let mut parts = vec![Part::EMPTY; self.bounds.parts()];
        let result = solver(&mut items, &mut parts)?;
        let mut labels = vec![0; items.len()];
        for (label, part) in parts.iter().enumerate() {
            items[part.range()].iter().for_each(|&(_, place)| labels[place] = label);
        }
        Ok((labels, result))
    }
}
