//! The most equal partition that can be found quickly, with a certificate of how good it is.

mod differencing;
mod floor;
mod greedy;
mod grid;
mod improve;
mod order;
mod problem;
mod workspace;

use crate::bounds::Bounds;
use crate::error::Error;
use crate::part::Part;
use crate::scalar::Scalar;
use crate::slices::reverse;
pub(crate) use grid::Grid;
pub(crate) use order::sort_descending;
pub(crate) use problem::{Problem, Sums};
pub use workspace::{Outcome, Scratch, Workspace};
pub(crate) use workspace::{PART_TABLES, Stop, depth};

/// Splits `values` into parts whose sums are as equal as it can make them, within the size bounds.
///
/// It takes any signs and needs no objective. It starts from the better of largest-first and
/// Karmarkar–Karp differencing. Unless the budget runs out, it ends where no single move or swap
/// brings two sums closer. It reorders `values`, and `values[parts[j].range()]` is part `j`.
///
/// `floor` gets one sum a part, in descending order, that the sums of *every* feasible partition
/// majorize. Any Schur convex objective of it is a lower bound: `floor[0]`, for one, bounds the
/// largest sum. [`Outcome::proven`] says that the partition meets the floor, and so is optimal for
/// every objective. The caller picks the floor's type, as for [`part_sums`](crate::part_sums).
///
/// Takes O(n log n + p log p) time, plus the [budget](Workspace).
///
/// # Floats
///
/// The arithmetic is exact, and only the floor is rounded, once. That holds while all the values'
/// binary digits fit a window of `126 − log₂ n` bits: for a thousand `f64` values, magnitudes up to
/// about 10¹⁹ apart. Digits below the window are ignored, and nothing is then reported as proven.
///
/// # Errors
///
/// - The errors of [`Bounds`], and [`Error::LengthMismatch`] unless `floor` has one entry a part.
/// - [`Error::BufferTooSmall`] if the scratch is too short.
/// - [`Error::NotANumber`] or [`Error::Infinite`] for such a value.
/// - [`Error::Overflow`] if the floor does not fit `S`, or if the magnitudes of 128-bit integers add
///   up to more than `i128::MAX`.
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, Scratch, Workspace, balance, part_sums};
///
/// let mut tasks = [8, 7, 6, 5, 4];
/// let (mut parts, mut floor, mut sums) = ([Part::EMPTY; 2], [0; 2], [0; 2]);
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(5, 2)];
///
/// let bounds = Bounds::uniform(2, 0, 3);
/// let outcome = balance(&mut tasks, bounds, &mut parts, &mut floor, Workspace::new(&mut scratch))?;
/// part_sums(&tasks, &parts, &mut sums)?;
/// assert_eq!((sums, floor), ([15, 15], [15, 15]));
/// assert!(outcome.proven);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("number partitioning", "number_partitioning", "load_balancing", "makespan"))]
#[doc(alias("Karmarkar-Karp", "LPT"))]
pub fn balance<T: Scalar, S: Scalar + From<T>>(
    values: &mut [T],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    floor: &mut [S],
    workspace: Workspace<'_>,
) -> Result<Outcome, Error> {
    balance_by_key(values, bounds, parts, floor, workspace, |&value| value)
}

/// [`balance`] for records, or for a slice of indices when the data must stay where it is.
///
/// `key` is called once an item. Time is as for [`balance`].
///
/// # Errors
///
/// Those of [`balance`].
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, Scratch, Workspace, balance_by_key};
///
/// let mut jobs = [("link", 9), ("test", 5), ("lint", 4)];
/// let (mut parts, mut floor) = ([Part::EMPTY; 2], [0; 2]);
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(3, 2)];
///
/// let (bounds, workspace) = (Bounds::exact(&[1, 2]), Workspace::new(&mut scratch));
/// balance_by_key(&mut jobs, bounds, &mut parts, &mut floor, workspace, |job| job.1)?;
/// assert_eq!(jobs[parts[0].range()], [("link", 9)]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn balance_by_key<R, T, S: Scalar + From<T>>(
    items: &mut [R],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    floor: &mut [S],
    workspace: Workspace<'_>,
    mut key: impl FnMut(&R) -> T,
) -> Result<Outcome, Error> {
    let lengths = (parts.len(), floor.len());
    let mut problem = Problem::load(items, bounds, lengths, workspace, |item| S::from(key(item)))?;
    problem.reject_infinities::<S>()?;
    let grid = problem.rank::<S>()?;
    let meets_floor = problem.balance(&grid)?;

    for (entry, point) in floor.iter_mut().zip(&*problem.floor) {
        *entry = grid.number(point.value)?;
    }
    if grid.is_negated() {
        reverse(floor);
    }
    problem.group(parts)?;
    problem.reorder(items)?;
    Ok(problem.budget.outcome(meets_floor && grid.is_exact))
}

impl Problem<'_> {
    /// Sets the floor, the items' parts and the loads. Returns whether the loads meet the floor.
    pub(crate) fn balance(&mut self, grid: &Grid) -> Result<bool, Error> {
        self.find_floor()?;
        self.place_greedily()?;
        if self.meets_floor()? {
            return Ok(true);
        }
        let (n, p) = (self.items.len(), self.parts());
        let may_differ =
            n > p && self.slack > 0 && self.items.last().is_some_and(|least| least.value >= 0);
        if may_differ {
            let rank = |(high, low)| if grid.is_negated() { (low, high) } else { (high, low) };
            let greedy = rank(self.extreme_loads());
            let is_better = Stop::tolerate(self.place_by_differencing())?.is_some()
                && self.is_feasible()
                && rank(self.extreme_loads()) <= greedy;
            if !is_better {
                self.place_greedily()?;
            }
        }
        Stop::tolerate(self.improve())?;
        Ok(self.meets_floor()?)
    }

    fn is_feasible(&self) -> bool {
        let mut parts = self.loads.iter().zip(self.bounds.pairs());
        parts.all(|(load, (lower, upper))| lower <= load.size && load.size <= upper)
    }
}
