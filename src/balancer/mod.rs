//! The most equal assignment of items to parts, with every option in one builder.

mod answer;
mod fewest;
#[cfg(feature = "alloc")]
mod plan;
mod with_rules;

use core::cmp::Ordering;
use core::panic::RefUnwindSafe;

#[cfg(feature = "alloc")]
pub use plan::Plan;
pub use with_rules::BalancerWithRules;

use crate::balance::{quick, rebalance};
use crate::bounds::Bounds;
use crate::engine::{Input, Lengths, Outcome, Problem, Scratch, ShouldStop, Workspace};
use crate::error::Error;
use crate::objective::{Objective, Ranking};
use crate::rules::Rule;
use crate::scalar::Scalar;
use crate::search::{ByObjective, equal};
use answer::Answer;

/// Assigns items to parts so that the parts' sums are as equal as possible.
///
/// The input stays where it is: item `i` goes to part `labels[i]`. The values come from an iterator, so
/// records, `Duration`s and fixed point need only a `.map`. Any signs will do, and the options combine
/// freely. The same input, with as much scratch, gives the same labels on every target.
///
/// [`assign`](Self::assign) writes into your buffers and never allocates. With the `alloc` feature, `plan`
/// brings its own. The limits on [floats](crate::balance()#floats) are those of `balance`.
///
/// ```
/// use schur_partition::{Balancer, Bounds, Scratch, Workspace};
///
/// let tests = [("parse", 8), ("link", 7), ("fetch", 6), ("lint", 5), ("docs", 4)];
/// let (mut workers, mut seconds) = ([0; 5], [0; 2]);
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(5, 2)];
///
/// let balancer = Balancer::new(Bounds::any(2));
/// let outcome = balancer.assign(tests.map(|test| test.1), &mut workers, &mut seconds, &mut scratch)?;
/// assert_eq!((seconds, outcome.proven), ([15, 15], true));
/// assert_eq!(workers[0], workers[1]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Balancer<'a, T, O = NoObjective, const HAS_RULES: bool = false> {
    options: Options<'a, T>,
    objective: O,
}

#[derive(Debug)]
struct Options<'a, T> {
    bounds: Bounds<'a>,
    loads: Option<&'a [T]>,
    start: &'a [usize],
    max_moves: usize,
    budget: u64,
    should_stop: Option<ShouldStop<'a>>,
    rules: &'a [Rule<'a, T>],
    speeds: Option<&'a [T]>,
    zones: Option<&'a [usize]>,
}

impl<'a, T> Options<'a, T> {
    fn workspace(&self, scratch: &'a mut [Scratch]) -> Workspace<'a> {
        Workspace::new(scratch).with_budget(self.budget).stopping_when(self.should_stop)
    }
}

// Deriving these would ask the same of `T`, which is only borrowed.
impl<T> Copy for Options<'_, T> {}

impl<T> Clone for Options<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, O: Copy, const HAS_RULES: bool> Copy for Balancer<'_, T, O, HAS_RULES> {}

impl<T, O: Clone, const HAS_RULES: bool> Clone for Balancer<'_, T, O, HAS_RULES> {
    fn clone(&self) -> Self {
        Self { options: self.options, objective: self.objective.clone() }
    }
}

/// The objective of a [`Balancer`] that has been given none.
#[derive(Clone, Copy, Debug)]
pub struct NoObjective;

impl<T> Objective<T> for NoObjective {
    type Value = ();
    const RANKING: Ranking = Ranking::Absent;

    fn evaluate(&self, _: &[T]) -> Result<(), Error> {
        Ok(())
    }
}

impl<'a, T> Balancer<'a, T> {
    /// Part `j` gets as many items as bounds `j` allow. The effort is that of [`balance`](crate::balance()).
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds};
    /// const PACK: Balancer<u32> = Balancer::new(Bounds::uniform(13, 4, 4));
    /// ```
    pub const fn new(bounds: Bounds<'a>) -> Self {
        let options = Options {
            bounds,
            loads: None,
            start: &[],
            max_moves: 0,
            budget: Workspace::DEFAULT_BUDGET,
            should_stop: None,
            rules: &[],
            speeds: None,
            zones: None,
        };
        Self { options, objective: NoObjective }
    }
}

impl<'a, T, O, const HAS_RULES: bool> Balancer<'a, T, O, HAS_RULES> {
    /// Part `j` already holds `loads[j]`. That counts in its sum, but not in its size.
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds, Scratch, Workspace};
    /// # let (mut labels, mut sums) = ([0; 6], [0; 2]);
    /// # let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(6, 2)];
    /// let balancer = Balancer::new(Bounds::any(2)).with_loads(&[16, 0]);
    /// balancer.assign([4; 6], &mut labels, &mut sums, &mut scratch)?;
    /// assert_eq!(sums, [20, 20]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub const fn with_loads(mut self, loads: &'a [T]) -> Self {
        self.options.loads = Some(loads);
        self
    }

    /// Item `i` starts in part `labels[i]`, and at most `max_moves` items leave the part they start in.
    ///
    /// An item is free to place if its label is not a part (`usize::MAX`, say, or a part that is gone), or
    /// if `labels` ends before it. A start that places every item within the bounds is never made less
    /// equal, and nothing moves without a gain. With an objective, the objective decides what a gain is.
    /// [`Outcome::proven`] means that nothing within the limit on moves is better.
    ///
    /// Without an objective, it begins by moving items from the heaviest part to the lightest, and goes on with
    /// swaps. With 40 items a part or more, it stops short of evening out the last digits, which would move
    /// nearly every item: once single moves no longer help, it makes at most as many again, and six a part.
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds, Scratch, Workspace};
    /// # let (mut labels, mut sums) = ([0; 4], [0; 2]);
    /// # let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(4, 2)];
    /// let balancer = Balancer::new(Bounds::any(2)).starting_from(&[0, 0, 0, 1], 1);
    /// balancer.assign([5; 4], &mut labels, &mut sums, &mut scratch)?;
    /// assert_eq!((sums, labels[3]), ([10, 10], 1));
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub const fn starting_from(mut self, labels: &'a [usize], max_moves: usize) -> Self {
        self.options.start = labels;
        self.options.max_moves = max_moves;
        self
    }

    /// Allows `steps` steps instead of [`Workspace::DEFAULT_BUDGET`]. A larger budget never gives a worse
    /// answer, and never turns one into an error.
    ///
    /// With 0, the answer is the first assignment that the solver builds. If that breaks a
    /// [rule](Self::with_rules), the result is [`Error::NoAssignmentFound`].
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds};
    /// let hurried = Balancer::<u32>::new(Bounds::any(8)).with_budget(100_000);
    /// ```
    pub const fn with_budget(mut self, steps: u64) -> Self {
        self.options.budget = steps;
        self
    }

    /// Asks `should_stop` about every 100,000 steps, and ends as if the budget had run out once it says so.
    /// Asking changes no answer.
    ///
    /// Use it for a deadline, a signal or a watchdog. It is not asked while the values are sorted and the first
    /// assignment is built, nor within one pass over the items, which for a million can take tenths of a second.
    /// An answer that a clock has cut short differs between runs and between machines.
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds, objective::Largest};
    /// use std::time::{Duration, Instant};
    ///
    /// let deadline = Instant::now() + Duration::from_millis(50);
    /// let is_late = || Instant::now() > deadline;
    /// let balancer = Balancer::<u32>::new(Bounds::any(8)).stopping_when(&is_late).optimizing(Largest);
    /// ```
    pub const fn stopping_when(
        mut self,
        should_stop: &'a (dyn Fn() -> bool + Sync + RefUnwindSafe),
    ) -> Self {
        self.options.should_stop = Some(ShouldStop(should_stop));
        self
    }

    /// Spends the budget on the most equal sums by `objective`, and on a proof: the least score if it is
    /// convex, and the greatest if it is concave. It sees the sums with their loads, as in [`search`](crate::search).
    ///
    /// The objective must treat all parts alike, since it sees the sums in ascending order. One that tells parts
    /// apart, such as by a weight for each index, gets wrong answers that are marked as proved. For unlike parts,
    /// use [`with_loads`](Self::with_loads) or [`with_speeds`](Self::with_speeds).
    ///
    /// A proof is about exact sums: see [what it is worth](crate::search#what-a-proof-is-worth). A program that
    /// never calls this does not link the exact search.
    ///
    /// ```
    /// # use schur_partition::{Balancer, Bounds, Scratch, Workspace, objective::Largest};
    /// # let (mut labels, mut sums) = ([0; 5], [0; 3]);
    /// # let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(5, 3)];
    /// let balancer = Balancer::new(Bounds::any(3)).optimizing(Largest);
    /// let outcome = balancer.assign([8, 7, 6, 5, 4], &mut labels, &mut sums, &mut scratch)?;
    /// assert_eq!((sums.iter().max(), outcome.proven), (Some(&11), true));
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn optimizing<P: Objective<T>>(self, objective: P) -> Balancer<'a, T, P, HAS_RULES> {
        Balancer { options: self.options, objective }
    }
}

impl<T: Scalar, O: Objective<T>, const HAS_RULES: bool> Balancer<'_, T, O, HAS_RULES> {
    /// How the score of more equal sums compares with that of less equal ones.
    const BETTER: Ordering = if O::IS_CONCAVE { Ordering::Greater } else { Ordering::Less };

    /// Writes each item's part to `labels`, and each part's sum, with its load, to `sums`.
    ///
    /// `values` must yield one value for each entry of `labels`. `scratch` needs
    /// [`scratch_len(labels.len())`](Self::scratch_len) entries, which is a `const`
    /// function. Takes O(n log n + p log p) time, plus the budget.
    ///
    /// # Errors
    ///
    /// After an error, `labels` is as it was.
    ///
    /// - The errors of [`Bounds`], and [`Error::BufferTooSmall`] if the scratch is too short.
    /// - [`Error::LengthMismatch`] if `values` ends early, if `sums` or the loads do not have one entry a
    ///   part, or if there are more starting labels than items.
    /// - [`Error::TooManyValues`] if `values` goes on. It reads just one value too many.
    /// - [`Error::NotANumber`] or [`Error::Infinite`] for such a value, or else for such a load.
    /// - [`Error::TooFewMoves`] if the start cannot meet the bounds within the limit on moves.
    /// - [`Error::Overflow`] if a sum does not fit `T`, or if the magnitudes of 128-bit integers add up to
    ///   more than `i128::MAX`.
    /// - The objective's own, and [`Error::UnorderedScore`] if it returns NaN.
    ///
    /// With rules, speeds or zones, also:
    ///
    /// - [`Error::InvalidRule`], [`Error::InvalidSpeed`] and [`Error::InvalidZone`], and [`Error::LengthMismatch`]
    ///   unless there is one amount an item, and one cap, one speed and one zone a part.
    /// - [`Error::NotANumber`], [`Error::Infinite`] or [`Error::NegativeValue`] for such an amount, with its item's
    ///   index, and [`Error::NotANumber`] for such a cap. The limit on 128-bit integers holds for each list of
    ///   amounts, and for the speeds.
    /// - With speeds or [`Rule::AlsoEven`], [`Error::UnsupportedObjective`], and [`Error::NegativeValue`] for such
    ///   a value, or else for such a load.
    /// - [`Error::Infeasible`] if the rules cannot be met, or [`Error::NoAssignmentFound`] if the budget ends first.
    ///
    /// # Examples
    ///
    /// ```
    /// use schur_partition::{Balancer, Bounds, Scratch, Workspace};
    ///
    /// const TEAMS: Bounds = Bounds::uniform(2, 3, 3);
    /// const SCRATCH: usize = Workspace::scratch_len(6, TEAMS.parts());
    ///
    /// let (mut team, mut strength) = ([0; 6], [0; 2]);
    /// let ratings = [1800, 1500, 1450, 1400, 1250, 1200];
    /// Balancer::new(TEAMS).assign(ratings, &mut team, &mut strength, &mut [Scratch::EMPTY; SCRATCH])?;
    /// assert_eq!(strength.iter().max(), Some(&4350));
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    // In the caller, the compiler can see whether there is a start, and so leave out its code.
    #[inline(always)]
    pub fn assign(
        &self,
        values: impl IntoIterator<Item = T>,
        labels: &mut [usize],
        sums: &mut [T],
        scratch: &mut [Scratch],
    ) -> Result<Outcome, Error> {
        let start = self.start_methods();
        let input = self.read(values.into_iter(), labels.len(), sums.len(), scratch)?;
        if HAS_RULES {
            self.solve_with_rules(input, labels, sums, Self::SCHEDULE, start)
        } else {
            self.solve(input, labels, sums, None)
        }
    }

    /// Checks the values, the loads and the start, and copies them into the scratch.
    fn read<'a>(
        &'a self,
        values: impl Iterator<Item = T>,
        items: usize,
        parts: usize,
        scratch: &'a mut [Scratch],
    ) -> Result<Input<'a, T>, Error> {
        let Options { bounds, loads, start, max_moves, .. } = self.options;
        let needed = self.scratch_len(items);
        if HAS_RULES && scratch.len() < needed {
            // Bad bounds come first, as they do in `Input::read`, which knows only the plain solver's scratch.
            bounds.slack(items, parts)?;
            return Err(Error::BufferTooSmall { needed, found: scratch.len() });
        }
        let lengths = Lengths { items, parts, sums: parts };
        let mut input = Input::read(values, bounds, lengths, self.options.workspace(scratch))?;
        input.reject_infinities()?;
        loads.map_or(Ok(()), |loads| input.set_loads(loads))?;
        input.set_homes(start, max_moves)?;
        Ok(input)
    }

    /// Runs the plain solver, and writes its answer.
    fn solve(
        &self,
        mut input: Input<'_, T>,
        labels: &mut [usize],
        sums: &mut [T],
        floor: Option<&mut [T]>,
    ) -> Result<Outcome, Error> {
        if sums.is_empty() {
            return Ok(Outcome::AT_ONCE);
        }
        let originals = input.keep_originals()?;
        let mut problem = input.into_problem()?;

        let is_best = if const { !matches!(O::RANKING, Ranking::Absent) } {
            let judge = &mut ByObjective::new(&self.objective, Self::BETTER, problem.grid, sums);
            match problem.partition.homes().exist() {
                true => equal::search_from_home(&mut problem, judge, O::RANKING)?,
                false => equal::search(&mut problem, judge, O::RANKING)?,
            }
        } else if problem.partition.homes().exist() {
            rebalance::even_out(&mut problem)?
        } else {
            quick::even_out(&mut problem)?
        };

        floor.map_or(Ok(()), |floor| problem.floor.write(&problem.grid, floor))?;
        let Problem { partition, grid, budget, memory, .. } = problem;
        let answer = Answer {
            items: partition.answer(),
            points: partition.loads().sums(),
            grid,
            originals,
            loads: self.options.loads,
        };
        answer.write(labels, sums, memory)?;
        Ok(budget.outcome(is_best && grid.is_exact()))
    }
}
