//! What is known of the count from both sides, and each way to learn more.

use core::ops::Range;

use super::best::Best;
use super::best_fit::best_fit_decreasing;
use super::capacity::Capacity;
use super::lower_bound::parts_needed;
use super::reduction::{Aside, set_aside};
use crate::balance::greedy::spread_zeros;
use crate::balance::quick::{self, Priority};
use crate::bounds::Bounds;
use crate::bug::Bug;
use crate::engine::{Partition, Problem, Stock, Stop, levels};
use crate::error::Error;
use crate::scalar::Wide;
use crate::slices::Checked;

/// Places the items, given the limit. Returns whether it is proved that their sums fit if any do.
pub(crate) type Solver<W> = fn(&mut Problem<'_, W>, W) -> Result<bool, Error>;

pub(super) fn solve_quickly<W: Wide>(problem: &mut Problem<'_, W>, _: W) -> Result<bool, Error> {
    quick::even_out(problem)
}

/// The search's state. The items that are not set aside are *free*.
pub(super) struct Packing<'a, 'b, W: Wide> {
    stock: &'a mut Stock<'b, W>,
    capacity: Capacity<W>,
    /// The parts that there are to use.
    available: usize,
    /// No fewer parts will do.
    needed: usize,
    best: Best<'a, W>,
    /// Whether the best answer has been evened out as a whole, with nothing set aside.
    is_even: bool,
    aside: Aside,
}

impl<'a, 'b, W: Wide> Packing<'a, 'b, W> {
    /// Finds the first lower bound and the first answer, which cost no steps.
    pub(super) fn new(
        stock: &'a mut Stock<'b, W>,
        capacity: Capacity<W>,
        available: usize,
        labels: &'a mut [usize],
    ) -> Result<Self, Bug> {
        let best = Best { labels, rank: None };
        let mut packing = Self {
            stock,
            capacity,
            available,
            needed: 0,
            best,
            is_even: false,
            aside: Aside::default(),
        };
        packing.bracket()?;
        Ok(packing)
    }

    /// The parts of the best answer, if there is one.
    pub(super) fn used(&self) -> Option<usize> {
        self.best.rank.map(|rank| rank.parts)
    }

    pub(super) fn needed(&self) -> usize {
        self.needed
    }

    /// The counts that would be a gain, and are not known to be too few.
    pub(super) fn open_counts(&self) -> Range<usize> {
        self.needed..self.used().unwrap_or(self.available + 1)
    }

    pub(super) fn steps(&self) -> u64 {
        self.stock.budget.used()
    }

    /// Lets `work` make its tries while the parts that are certain are set aside.
    pub(super) fn reduced(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let n = self.stock.items.len();
        self.stock.budget.spend(n, levels(n))?;
        let (items, memory) = self.stock.lend(0)?;
        self.aside = set_aside(items, self.capacity, memory)?;
        if self.aside.parts == 0 {
            return work(self);
        }
        self.bracket()?;
        let result = work(self);
        self.aside = Aside::default();
        self.stock.items.sort()?;
        result
    }

    /// Evens out the sums of so many parts, and keeps them if they fit. Returns whether that is a better answer.
    pub(super) fn try_with(&mut self, parts: usize, solver: Solver<W>) -> Result<bool, Stop> {
        let limit = self.capacity.limit;
        let has_parts_aside = self.aside.parts > 0;
        let fit = self.pose(parts, |problem, _| {
            // One of those may hold the largest sum. Lowering another would then only make the answer less even.
            if has_parts_aside {
                problem.low_enough = limit;
            }
            if problem.floor.extremes().highest > limit {
                return Ok(Fit::Impossible);
            }
            let is_proven = solver(problem, limit).map_err(|_| Stop::Bug)?;
            if problem.partition.loads().extremes().highest > limit {
                return Ok(if is_proven { Fit::Impossible } else { Fit::Unknown });
            }
            fill_empty_parts(&mut problem.partition)?;
            Ok(Fit::Found)
        })?;
        if fit == Fit::Impossible {
            self.needed = parts + 1;
        }
        let is_better = fit == Fit::Found && self.offer(parts)?;
        self.is_even |= is_better && self.aside.parts == 0;
        // A solver answers even if the budget ends. No work may follow that, or a larger budget could do worse.
        if self.stock.budget.has_run_out() { Err(Stop::OutOfBudget) } else { Ok(is_better) }
    }

    /// Evens out the best answer, if there is one. A fresh start does that best, but may not fit.
    pub(super) fn even_out(&mut self) -> Result<(), Stop> {
        let Some(parts) = self.used().filter(|_| !self.is_even) else { return Ok(()) };
        if self.try_with(parts, solve_quickly)? {
            return Ok(());
        }
        let result = self.pose(parts, |problem, labels| {
            for place in 0..problem.partition.items().len() {
                let origin = problem.partition.items().get(place)?.origin;
                problem.partition.shift(place, *labels.at(origin)?)?;
            }
            let result = quick::refine(problem, Priority::LargestSum);
            spread_zeros(&mut problem.partition, &mut problem.memory)?;
            fill_empty_parts(&mut problem.partition)?;
            Ok(result)
        })?;
        self.offer(parts)?;
        self.is_even = true;
        result.map(drop)
    }

    /// Bounds the count from both sides, by the free items.
    fn bracket(&mut self) -> Result<(), Bug> {
        let free = self.free_items();
        let needed = parts_needed(self.stock.items.slice(0..free)?.column(), self.capacity)?;
        self.needed = self.needed.max(self.aside.parts + needed);
        if self.open_counts().is_empty() {
            return Ok(());
        }
        let (items, memory) = self.stock.lend(self.available - self.aside.parts)?;
        if let Some(parts) = best_fit_decreasing(&mut items.slice(0..free)?, self.capacity, memory)?
        {
            self.offer(self.aside.parts + parts)?;
        }
        Ok(())
    }

    /// Lets `work` place the free items. It gets the best answer's labels too.
    fn pose<R>(
        &mut self,
        parts: usize,
        work: impl FnOnce(&mut Problem<'_, W>, &[usize]) -> Result<R, Stop>,
    ) -> Result<R, Stop> {
        let free = self.free_items();
        // This pays for the floor, the first partition and the offer.
        self.stock.budget.spend(free, levels(parts))?;
        self.stock.budget.spend(self.aside.items, 1)?;
        let bounds = Bounds::uniform(parts - self.aside.parts, 0, self.capacity.most);
        self.stock.pose(free, bounds, |problem| work(problem, self.best.labels))?
    }

    /// Offers the free items' parts, numbered after those that are set aside.
    fn offer(&mut self, parts: usize) -> Result<bool, Bug> {
        let free = self.free_items();
        let (items, memory) = self.stock.lend(parts)?;
        items.slice(0..free)?.update_all(|item| item.part += self.aside.parts);
        let is_better = self.best.offer(items, memory)?;
        self.is_even &= !is_better;
        Ok(is_better)
    }

    fn free_items(&self) -> usize {
        self.stock.items.len() - self.aside.items
    }
}

/// What a try has shown of its number of parts.
#[derive(Clone, Copy, PartialEq)]
enum Fit {
    Found,
    Impossible,
    Unknown,
}

/// There must be enough items. A lower bound on the sizes would do the same, but weakens the exact search.
fn fill_empty_parts<W: Wide>(partition: &mut Partition<'_, W>) -> Result<(), Bug> {
    let mut place = 0;
    for part in 0..partition.loads().parts() {
        while partition.loads().size(part) == 0 {
            if partition.loads().size(partition.items().get(place)?.part) > 1 {
                partition.shift(place, part)?;
            }
            place += 1;
        }
    }
    Ok(())
}
