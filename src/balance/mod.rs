//! The most equal partition that can be found quickly, with a certificate of how good it is.

mod differencing;
mod exchanges;
mod greedy;

use crate::bounds::Bounds;
use crate::engine::{
    Budget, Floor, Grid, Input, Memory, Outcome, Partition, Problem, Stop, Workspace,
};
use crate::error::Error;
use crate::part::Part;
use crate::scalar::Scalar;
use crate::slices::reverse;
use differencing::place_by_differencing;
use exchanges::exchange_until_stable;
use greedy::place_greedily;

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
    let values = items.iter().map(|item| S::from(key(item)));
    let input = Input::read(values, bounds, (parts.len(), floor.len()), workspace)?;
    input.reject_infinities::<S>()?;
    let Problem { mut partition, grid, mut memory, mut budget } = input.into_problem::<S>()?;
    let found = Floor::find(&partition, &mut memory)?;
    let meets_floor = even_out(&mut partition, &found, &grid, memory.lend(), &mut budget)?;

    for (entry, point) in floor.iter_mut().zip(found.sums().iter()) {
        *entry = grid.number(point)?;
    }
    if grid.is_negated() {
        reverse(floor);
    }
    let mut placed = partition.into_items();
    placed.group(parts, memory.lend())?;
    placed.reorder(items, memory)?;
    Ok(budget.outcome(meets_floor && grid.is_exact()))
}

/// Places the items. Returns whether the loads meet the floor.
pub(crate) fn even_out(
    partition: &mut Partition<'_>,
    floor: &Floor<'_>,
    grid: &Grid,
    mut memory: Memory<'_>,
    budget: &mut Budget,
) -> Result<bool, Error> {
    place_greedily(partition, memory.lend())?;
    if floor.is_met_by(partition.loads(), memory.lend())? {
        return Ok(true);
    }
    let (n, loads) = (partition.items().len(), partition.loads());
    let differencing_applies =
        n > loads.parts() && loads.slack(n) > 0 && !partition.has_negative_value();
    if differencing_applies {
        let standing =
            |(low, high): (i128, i128)| if grid.is_negated() { (-low, high) } else { (high, -low) };
        let greedy = standing(loads.extremes());
        let placed =
            partition.rebuild(|items, _| place_by_differencing(items, memory.lend(), budget))?;
        let is_better = Stop::tolerate(placed)?.is_some()
            && partition.loads().obey_bounds()
            && standing(partition.loads().extremes()) <= greedy;
        if !is_better {
            place_greedily(partition, memory.lend())?;
        }
    }
    Stop::tolerate(exchange_until_stable(partition, floor, memory.lend(), budget))?;
    Ok(floor.is_met_by(partition.loads(), memory)?)
}
