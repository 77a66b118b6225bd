//! A [`Balancer`]'s answer in buffers of its own.

use alloc::vec::Vec;

use super::Balancer;
use crate::bounds::Bounds;
use crate::engine::{Input, Lengths, Outcome, Scratch, Workspace};
use crate::error::Error;
use crate::objective::{Objective, Ranking};
use crate::scalar::Scalar;

/// An iterator that does not know its length is taken to be endless after this many values, which would need
/// 5 GiB of scratch. Its upper size hint raises that, up to the second limit and 20 GiB.
const MOST_UNCOUNTED: u32 = 1 << 26;
const MOST_HINTED: u32 = 1 << 28;

/// The most that the exact search can use beyond the least scratch: 2 MiB.
const EXTRA_SCRATCH: u32 = 1 << 16;

/// So few items are searched faster than that much memory is cleared.
const FEW_ITEMS: usize = 20;

/// Which part each item goes to, from [`Balancer::plan`] or [`Balancer::plan_fewest`]. Needs the `alloc` feature.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Plan<T> {
    /// Item `i` goes to part `labels[i]`.
    pub labels: Vec<usize>,
    /// Each part's sum, with its load.
    pub sums: Vec<T>,
    /// The most equal sums that any assignment could hope for, in descending order: see
    /// [`balance`](crate::balance()#the-floor). It counts the loads, but not the limit on moves, the rules or the speeds.
    pub floor: Vec<T>,
    /// Whether the plan is proved optimal, and what it cost.
    pub outcome: Outcome,
}

impl<T> Plan<T> {
    /// For each part, the indices of its items in ascending order.
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds};
    /// let plan = Balancer::new(Bounds::exact(&[1, 2])).plan([4, 9, 5])?;
    /// assert_eq!(plan.groups(), [vec![1], vec![0, 2]]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    #[must_use]
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let mut groups = alloc::vec![Vec::new(); self.sums.len()];
        for (item, &label) in self.labels.iter().enumerate() {
            if let Some(group) = groups.get_mut(label) {
                group.push(item);
            }
        }
        groups
    }
}

impl<T: Scalar, O: Objective<T>, const HAS_RULES: bool> Balancer<'_, T, O, HAS_RULES> {
    /// [`assign`](Self::assign) with buffers of its own. Needs the `alloc` feature.
    ///
    /// When it optimizes more than 20 items, it takes 65,536 entries of scratch beyond
    /// the least. Labels depend on the size of the scratch, so they can differ from those of `assign`.
    ///
    /// # Errors
    ///
    /// - Those of [`assign`](Self::assign). It checks the bounds before it takes any scratch.
    /// - [`Error::TooManyValues`] if `values` may be endless. An iterator that does not know its exact length may
    ///   yield 2²⁶ values, or as many as its upper size hint if that is at most 2²⁸.
    /// - [`Error::OutOfMemory`] if the allocator refuses a buffer.
    ///
    /// # Examples
    ///
    /// ```
    /// use schur_partition::{Balancer, Bounds};
    ///
    /// let (tests, workers) = (vec![("parse", 8), ("link", 7), ("fetch", 6), ("lint", 5), ("docs", 4)], 2);
    /// let plan = Balancer::new(Bounds::any(workers)).plan(tests.iter().map(|test| test.1))?;
    /// for group in plan.groups() {
    ///     println!("{:?}", group.iter().map(|&item| tests[item].0).collect::<Vec<_>>());
    /// }
    /// assert_eq!(plan.sums, [15, 15]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn plan(&self, values: impl IntoIterator<Item = T>) -> Result<Plan<T>, Error> {
        let bounds = self.options.bounds;
        let values = collect(values.into_iter(), bounds)?;
        let n = values.len();
        let parts = bounds.parts();
        let mut scratch = Self::own_scratch(n, self.scratch_len(n))?;
        let mut labels = filled(0, n)?;
        let mut sums = filled(T::zero(), parts)?;
        let mut floor = filled(T::zero(), parts)?;

        let input = self.read(values.iter().copied(), n, parts, &mut scratch)?;
        let outcome = if HAS_RULES {
            self.solve_with_rules(
                input,
                &mut labels,
                &mut sums,
                Self::SCHEDULE,
                self.start_methods(),
            )?
        } else {
            self.solve(input, &mut labels, &mut sums, Some(&mut floor))?
        };
        if HAS_RULES && parts > 0 {
            self.write_floor(&values, bounds, &mut floor, &mut scratch)?;
        }
        Ok(Plan { labels, sums, floor, outcome })
    }

    /// The `least` scratch for `n` items, and more if a search can use it.
    fn own_scratch(n: usize, least: usize) -> Result<Vec<Scratch>, Error> {
        let searches = !matches!(O::RANKING, Ranking::Absent) && n > FEW_ITEMS;
        let extra = if searches { usize::try_from(EXTRA_SCRATCH).unwrap_or(0) } else { 0 };
        filled(Scratch::EMPTY, least.saturating_add(extra))
    }

    /// For the solvers that keep no floor of their own.
    fn write_floor(
        &self,
        values: &[T],
        bounds: Bounds<'_>,
        floor: &mut [T],
        scratch: &mut [Scratch],
    ) -> Result<(), Error> {
        let lengths = Lengths { items: values.len(), parts: floor.len(), sums: floor.len() };
        let workspace = Workspace::new(scratch);
        let mut input = Input::read(values.iter().copied(), bounds, lengths, workspace)?;
        self.options.loads.map_or(Ok(()), |loads| input.set_loads(loads))?;
        let problem = input.into_problem()?;
        problem.floor.write(&problem.grid, floor)
    }
}

impl<T: Scalar, O: Objective<T>> Balancer<'_, T, O> {
    /// [`assign_fewest`](Self::assign_fewest) with buffers of its own. Needs the `alloc` feature.
    ///
    /// `sums` and `floor` have one entry for each part that is used. It takes no memory for more parts than
    /// items, so `Bounds::any(usize::MAX)` will do.
    ///
    /// # Errors
    ///
    /// Those of [`assign_fewest`](Self::assign_fewest) and of [`plan`](Self::plan).
    ///
    /// # Examples
    ///
    /// ```
    /// use schur_partition::{Balancer, Bounds};
    ///
    /// let seconds = [360, 360, 360, 360, 180];
    /// let plan = Balancer::new(Bounds::any(seconds.len())).plan_fewest(seconds, 600)?;
    /// assert_eq!((plan.sums.len(), plan.outcome.proven), (4, true));
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn plan_fewest(
        &self,
        values: impl IntoIterator<Item = T>,
        limit: T,
    ) -> Result<Plan<T>, Error> {
        let most = self.most_in_fewest()?;
        let alike = |parts| Bounds::uniform(parts, 0, most);
        let values = collect(values.into_iter(), alike(self.options.bounds.parts()))?;
        let n = values.len();
        let available = self.options.bounds.parts().min(n).min(enough_parts(&values, limit, most));
        let mut scratch = Self::own_scratch(n, Workspace::scratch_len(n, available))?;
        let mut labels = filled(0, n)?;
        let mut sums = filled(T::zero(), available)?;

        let (used, outcome) = self.solve_fewest(
            values.iter().copied(),
            limit,
            most,
            &mut labels,
            &mut sums,
            &mut scratch,
        )?;
        sums.truncate(used);
        let mut floor = filled(T::zero(), used)?;
        self.write_floor(&values, alike(used), &mut floor, &mut scratch)?;
        Ok(Plan { labels, sums, floor, outcome })
    }
}

/// No fewer parts than best fit decreasing uses, which spares the scratch for one part an item.
///
/// Of its parts that have fewer than the `most` items, only one can be half empty. One more allows for rounding.
fn enough_parts<T: Scalar>(values: &[T], limit: T, most: usize) -> usize {
    let limit = T::approximate(limit).min(T::approximate(T::max_value()));
    let full_parts: f64 = values.iter().map(|&value| T::approximate(value) / limit).sum();
    let by_sizes = values.len().checked_div(most).unwrap_or(0);
    ((2.0 * full_parts) as usize).saturating_add(by_sizes).saturating_add(2)
}

/// Reads the values, and refuses them as soon as their number is known not to fit the bounds.
fn collect<T>(values: impl Iterator<Item = T>, bounds: Bounds<'_>) -> Result<Vec<T>, Error> {
    let (least, most) = values.size_hint();
    let [uncounted, hinted] =
        [MOST_UNCOUNTED, MOST_HINTED].map(|limit| usize::try_from(limit).unwrap_or(usize::MAX));
    let limit = most.filter(|&most| most == least || most <= hinted).unwrap_or(0).max(uncounted);
    if least > limit {
        return Err(Error::TooManyValues { limit });
    }
    let possible = bounds.counts()?;
    if most.is_some_and(|most| most < *possible.start()) {
        return Err(Error::LowerBoundsExceedTotal);
    }
    if least > *possible.end() {
        return Err(Error::UpperBoundsBelowTotal);
    }

    // The scratch takes ten times the memory of the values, so it is asked for, untouched, before they are read.
    let mut scratch = Vec::<Scratch>::new();
    scratch.try_reserve(Workspace::scratch_len(least, 0)).map_err(|_| Error::OutOfMemory)?;
    drop(core::hint::black_box(scratch));
    let mut collected = Vec::new();
    collected.try_reserve(least).map_err(|_| Error::OutOfMemory)?;
    for value in values {
        if collected.len() == limit {
            return Err(Error::TooManyValues { limit });
        }
        if collected.len() == *possible.end() {
            return Err(Error::UpperBoundsBelowTotal);
        }
        collected.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        collected.push(value);
    }
    if collected.len() < *possible.start() {
        Err(Error::LowerBoundsExceedTotal)
    } else {
        Ok(collected)
    }
}

fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, Error> {
    let mut buffer = Vec::new();
    buffer.try_reserve_exact(len).map_err(|_| Error::OutOfMemory)?;
    buffer.resize(len, value);
    Ok(buffer)
}
