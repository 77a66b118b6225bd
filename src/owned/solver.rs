//! `balance` and `search` with their scratch built in.

use super::{Vec, blank};
use crate::balance::balance_by_key;
use crate::bounds::Bounds;
use crate::engine::{Outcome, PART_TABLES, Scratch, Workspace};
use crate::error::Error;
use crate::objective::Objective;
use crate::part::Part;
use crate::scalar::Scalar;
use crate::search;

/// The result of [`Solver::balance`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Balanced<S, const P: usize> {
    /// Each part's range of the reordered values.
    pub parts: Vec<Part, P>,
    /// Sums that those of every feasible partition majorize, in descending order.
    pub floor: Vec<S, P>,
    /// How good the partition is.
    pub outcome: Outcome,
}

/// The result of a search by a [`Solver`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Solution<S, const P: usize> {
    /// Each part's range of the reordered values.
    pub parts: Vec<Part, P>,
    /// Each part's sum.
    pub sums: Vec<S, P>,
    /// How good the partition is.
    pub outcome: Outcome,
}

/// The scratch and the budget to [`balance`](crate::balance()) or [`search`] up to `N` values in up to
/// `P` parts. It holds `3·N + 5·P` entries of [`Scratch`], so put a large one in a `static` or a box.
///
/// Each method has the errors and the time of the function that it wraps, and returns
/// [`Error::BufferTooSmall`] for more values or parts.
///
/// ```
/// use schur_partition::Bounds;
/// use schur_partition::owned::{Balanced, Solver};
///
/// let mut solver = Solver::<16, 4>::new();
/// let plan: Balanced<u32, 4> = solver.balance(&mut [8u8, 7, 6, 5, 4], Bounds::uniform(2, 0, 3))?;
/// assert!(plan.outcome.proven);
/// assert_eq!(plan.floor, [15, 15]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Solver<const N: usize, const P: usize> {
    for_items: [[Scratch; 3]; N],
    for_parts: [[Scratch; PART_TABLES]; P],
    budget: u64,
}

impl<const N: usize, const P: usize> Default for Solver<N, P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const N: usize, const P: usize> Solver<N, P> {
    /// A solver with the [default budget](Workspace::DEFAULT_BUDGET).
    ///
    /// ```
    /// let solver = schur_partition::owned::Solver::<64, 4>::new();
    /// ```
    pub const fn new() -> Self {
        Self {
            for_items: [[Scratch::EMPTY; 3]; N],
            for_parts: [[Scratch::EMPTY; PART_TABLES]; P],
            budget: Workspace::DEFAULT_BUDGET,
        }
    }

    /// Allows each call `steps` steps instead.
    ///
    /// ```
    /// let solver = schur_partition::owned::Solver::<64, 4>::new().with_budget(10_000);
    /// ```
    #[must_use]
    pub const fn with_budget(mut self, steps: u64) -> Self {
        self.budget = steps;
        self
    }

    /// [`balance`](crate::balance()).
    ///
    /// # Errors
    ///
    /// See [`Solver`].
    ///
    /// ```
    /// # use schur_partition::{Bounds, owned::Solver};
    /// let plan = Solver::<8, 2>::new().balance::<_, i32>(&mut [3, 1, 2], Bounds::uniform(2, 1, 2))?;
    /// assert_eq!(plan.floor, [3, 3]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn balance<T: Scalar, S: Scalar + From<T>>(
        &mut self,
        values: &mut [T],
        bounds: Bounds<'_>,
    ) -> Result<Balanced<S, P>, Error> {
        self.balance_by_key(values, bounds, |&value| value)
    }

    /// [`balance_by_key`].
    ///
    /// # Errors
    ///
    /// See [`Solver`].
    ///
    /// ```
    /// # use schur_partition::{Bounds, owned::{Balanced, Solver}};
    /// let (mut words, bounds) = (["a", "the", "to"], Bounds::exact(&[1, 2]));
    /// let plan: Balanced<usize, 2> = Solver::<8, 2>::new().balance_by_key(&mut words, bounds, |w| w.len())?;
    /// assert_eq!(words[plan.parts[0].range()], ["the"]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn balance_by_key<R, T, S: Scalar + From<T>>(
        &mut self,
        items: &mut [R],
        bounds: Bounds<'_>,
        key: impl FnMut(&R) -> T,
    ) -> Result<Balanced<S, P>, Error> {
        let Solution { parts, sums: floor, outcome } =
            self.solve(items.len(), bounds, |parts, floor, workspace| {
                balance_by_key(items, bounds, parts, floor, workspace, key)
            })?;
        Ok(Balanced { parts, floor, outcome })
    }

    /// [`search::maximize`].
    ///
    /// # Errors
    ///
    /// See [`Solver`].
    ///
    /// ```
    /// # use schur_partition::{Bounds, objective::Range, owned::{Solution, Solver}};
    /// let best: Solution<i32, 2> = Solver::<8, 2>::new().maximize(&mut [-4, 9, -1], Bounds::exact(&[1, 2]), Range)?;
    /// assert_eq!(best.sums, [9, -5]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn maximize<T: Scalar, S: Scalar + From<T>>(
        &mut self,
        values: &mut [T],
        bounds: Bounds<'_>,
        objective: impl Objective<S>,
    ) -> Result<Solution<S, P>, Error> {
        self.maximize_by_key(values, bounds, objective, |&value| value)
    }

    /// [`search::minimize`].
    ///
    /// # Errors
    ///
    /// See [`Solver`].
    ///
    /// ```
    /// # use schur_partition::{Bounds, objective::Range, owned::{Solution, Solver}};
    /// let best: Solution<i32, 2> = Solver::<8, 2>::new().minimize(&mut [-4, 9, -1], Bounds::exact(&[1, 2]), Range)?;
    /// assert_eq!(best.sums, [-1, 5]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn minimize<T: Scalar, S: Scalar + From<T>>(
        &mut self,
        values: &mut [T],
        bounds: Bounds<'_>,
        objective: impl Objective<S>,
    ) -> Result<Solution<S, P>, Error> {
        self.minimize_by_key(values, bounds, objective, |&value| value)
    }

    /// [`search::maximize_by_key`].
    ///
    /// # Errors
    ///
    /// See [`Solver`].
    ///
    /// ```
    /// # use schur_partition::{Bounds, objective::Largest, owned::{Solution, Solver}};
    /// let (mut words, bounds) = (["a", "the", "to"], Bounds::exact(&[1, 2]));
    /// let best: Solution<usize, 2> = Solver::<8, 2>::new().maximize_by_key(&mut words, bounds, Largest, |w| w.len())?;
    /// assert_eq!(best.sums, [1, 5]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn maximize_by_key<R, T, S: Scalar + From<T>>(
        &mut self,
        items: &mut [R],
        bounds: Bounds<'_>,
        objective: impl Objective<S>,
        key: impl FnMut(&R) -> T,
    ) -> Result<Solution<S, P>, Error> {
        self.solve(items.len(), bounds, |parts, sums, workspace| {
            search::maximize_by_key(items, bounds, parts, sums, workspace, objective, key)
        })
    }

    /// [`search::minimize_by_key`].
    ///
    /// # Errors
    ///
    /// See [`Solver`].
    ///
    /// ```
    /// # use schur_partition::{Bounds, objective::Largest, owned::{Solution, Solver}};
    /// let (mut words, bounds) = (["a", "the", "to"], Bounds::exact(&[1, 2]));
    /// let best: Solution<usize, 2> = Solver::<8, 2>::new().minimize_by_key(&mut words, bounds, Largest, |w| w.len())?;
    /// assert_eq!(best.sums, [3, 3]);
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    pub fn minimize_by_key<R, T, S: Scalar + From<T>>(
        &mut self,
        items: &mut [R],
        bounds: Bounds<'_>,
        objective: impl Objective<S>,
        key: impl FnMut(&R) -> T,
    ) -> Result<Solution<S, P>, Error> {
        self.solve(items.len(), bounds, |parts, sums, workspace| {
            search::minimize_by_key(items, bounds, parts, sums, workspace, objective, key)
        })
    }

    fn solve<S: Scalar>(
        &mut self,
        n: usize,
        bounds: Bounds<'_>,
        solver: impl FnOnce(&mut [Part], &mut [S], Workspace<'_>) -> Result<Outcome, Error>,
    ) -> Result<Solution<S, P>, Error> {
        if n > N {
            return Err(Error::BufferTooSmall { needed: n, found: N });
        }
        let (mut parts, mut sums) = (blank(bounds.parts())?, blank(bounds.parts())?);
        let workspace =
            Workspace::apart(self.for_items.as_flattened_mut(), self.for_parts.as_flattened_mut());
        let outcome = solver(&mut parts, &mut sums, workspace.with_budget(self.budget))?;
        Ok(Solution { parts, sums, outcome })
    }
}
