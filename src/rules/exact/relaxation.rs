//! The *relaxation* is the same problem without its rules. The plain solver proves far larger problems than the exact
//! search here. No assignment beats its optimum, and where that obeys the rules anyway, it is the answer.

use core::cmp::Ordering;

use crate::bug::Bug;
use crate::engine::{Column, Items, Memory, Sign, Stop, Table, Unsorted, Window};
use crate::error::Error;
use crate::objective::Ranking;
use crate::rules::model::{Model, VALUES};
use crate::rules::order::Order;
use crate::rules::state::{Assignment, Demand, Search};
use crate::scalar::Wide;
use crate::search::{Judge, equal};

pub(crate) struct Relaxation<'a, W> {
    problem: &'a Unsorted<'a, W>,
    ranking: Ranking,
    /// The plain solver's last sums.
    sums: Table<'a, W>,
    is_solved: bool,
}

impl<'a, W: Wide> Relaxation<'a, W> {
    /// There is none if the parts differ in speed, or if a further quantity is evened.
    pub(crate) fn of(
        problem: &'a Unsorted<'a, W>,
        model: &Model<'_, W>,
        ranking: Ranking,
        memory: &mut Memory<'a>,
    ) -> Result<Option<Self>, Bug> {
        let is_plain = model.quantities.evened().all(|quantity| quantity == VALUES)
            && (0..model.parts.len()).all(|part| model.parts.speed(part) == model.parts.speed(0));
        let sums = memory.per_item(model.parts.len())?;
        Ok(is_plain.then_some(Self { problem, ranking, sums, is_solved: false }))
    }

    pub(crate) fn is_solved(&self) -> bool {
        self.is_solved
    }

    /// Gives the plain solver `steps` steps, and offers its answer. The incumbent must be in range.
    pub(crate) fn solve(
        &mut self,
        search: &mut Search<'_, W>,
        steps: u64,
        mut memory: Memory<'_>,
    ) -> Result<(), Stop> {
        let model = search.model;
        search.resume(Demand::Any)?;
        search.pay(Order::Largest.steps(model) + model.steps_for_all())?;
        let mut plain = self.problem.relax(memory.lend(), search.budget.clone())?;
        let allowance = plain.budget.narrow(steps);
        let side = search.incumbent.side();
        let judge =
            &mut Afresh { judge: search.incumbent.judge(), side, best: None, latest: W::ZERO };
        let result = match model.homes.exist() {
            true => equal::search_from_home(&mut plain, judge, self.ranking),
            false => equal::search(&mut plain, judge, self.ranking),
        };
        // The judge has accepted the plain solver's sums, and must go back to the incumbent's.
        self.sums.fill((0..model.parts.len()).map(|part| search.assignment.sum(VALUES, part)));
        if let Some(judge) = search.incumbent.judge() {
            judge.compare(self.sums.column())?;
            judge.accept();
        }
        plain.budget.widen(allowance, Ok(()))?;
        search.budget.catch_up(&plain.budget);
        // A larger budget would go on to another answer, which might break the rules.
        if search.budget.has_run_out() {
            return Err(Stop::OutOfBudget);
        }
        self.is_solved = match result {
            Ok(is_proven) => is_proven,
            Err(Error::Internal) => return Err(Bug::here().into()),
            // The objective may refuse sums that the rules would have ruled out.
            Err(_) => return Ok(()),
        };
        self.sums.fill(plain.partition.loads().sums().iter());
        adopt(&mut search.assignment, plain.partition.answer(), plain.memory)?;
        search.offer(Demand::Better).map(drop)
    }

    /// Whether the relaxation is solved, and its optimum is no better than the incumbent.
    pub(crate) fn proves(&self, search: &mut Search<'_, W>) -> Result<bool, Stop> {
        if !self.is_solved {
            return Ok(false);
        }
        if let Some(judge) = search.incumbent.judge() {
            return Ok(judge.compare(self.sums.column())?.is_some_and(Ordering::is_ge));
        }
        search.resume(Demand::Any)?;
        let side = search.incumbent.side();
        let own =
            Window::around((0..self.sums.len()).map(|part| search.assignment.sum(VALUES, part)));
        Ok(own.end(side) <= Window::around(self.sums.iter()).end(side))
    }
}

/// Puts the groups where the plain solver has them, as far as they may go. Its parts first exchange their numbers to
/// suit the groups' choices, since among like parts the numbers mean nothing.
fn adopt<W: Wide>(
    assignment: &mut Assignment<'_, W>,
    items: &Items<'_, W>,
    mut memory: Memory<'_>,
) -> Result<(), Bug> {
    let model = assignment.model();
    // Each is the other's inverse.
    let mut part_of_label: Table<'_, usize> = memory.per_part()?;
    let mut label_of_part: Table<'_, usize> = memory.per_part()?;
    part_of_label.fill(0..);
    label_of_part.fill(0..);
    let groups = || items.iter().filter(|item| model.groups.of(item.origin) == item.origin);
    for item in groups() {
        let part = part_of_label.get(item.part)?;
        if !model.links.allows(item.origin, part) {
            let allowed = model.links.witness(item.origin);
            let displaced = label_of_part.get(allowed)?;
            for (label, part) in [(displaced, part), (item.part, allowed)] {
                part_of_label.set(label, part)?;
                label_of_part.set(part, label)?;
            }
        }
    }
    for item in groups() {
        let part = part_of_label.get(item.part)?;
        if assignment.is_free(item.origin) && model.links.allows(item.origin, part) {
            assignment.shift(item.origin, part)?;
        }
    }
    Ok(())
}

/// A judge for the plain solver, which knows nothing of the incumbent. Without an objective of the caller's, it
/// compares the exact extreme sums.
struct Afresh<'a, W> {
    judge: Option<&'a mut dyn Judge<W>>,
    side: Sign,
    best: Option<W>,
    latest: W,
}

impl<W: Wide> Judge<W> for Afresh<'_, W> {
    fn compare(&mut self, sums: Column<'_, W>) -> Result<Option<Ordering>, Stop> {
        self.latest = Window::around(sums.iter()).end(self.side);
        let order = match &mut self.judge {
            Some(judge) => judge.compare(sums)?,
            None => Some(Some(self.latest).cmp(&self.best)),
        };
        Ok(order.map(|order| if self.best.is_some() { order } else { Ordering::Less }))
    }

    /// Sums that only round to the same number prove nothing here.
    fn saw_equal_sums(&self) -> bool {
        false
    }

    fn accept(&mut self) {
        self.best = Some(self.latest);
        if let Some(judge) = &mut self.judge {
            judge.accept();
        }
    }

    fn explain(&self, result: Result<(), Stop>) -> Result<bool, Error> {
        match result {
            Err(Stop::Bug) => Err(Error::Internal),
            Err(Stop::Refused) => Err(Error::NoAssignmentFound),
            Ok(()) | Err(Stop::OutOfBudget) => Ok(result.is_ok()),
        }
    }
}
