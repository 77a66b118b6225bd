//! The most equal partition that can be found quickly, with a certificate of how good it is.

mod descent;
pub(crate) mod differencing;
mod exchanges;
pub(crate) mod greedy;
mod keys;
pub(crate) mod pairs;
pub(crate) mod quick;
pub(crate) mod random;
pub(crate) mod rebalance;
mod regroup;
pub(crate) mod resplit;
mod rings;
mod walk;

use crate::bounds::Bounds;
use crate::engine::{Budget, Column, Floor, Input, Lengths, Order, Outcome, Stop, Workspace};
use crate::error::Error;
use crate::part::Part;
use crate::scalar::Scalar;

/// Decides whether a partition with these sums replaces the best so far, where neither need majorize the other.
pub(crate) type Accepts<'a, W> =
    dyn FnMut(Column<'_, W>, &Floor<'_, W>, &mut Budget) -> Result<bool, Stop> + 'a;

/// Splits `values` into parts whose sums are as equal as it can make them, within the size bounds.
///
/// It reorders `values`, and `values[parts[j].range()]` is part `j`. It takes any signs and needs no
/// objective. To leave the input alone, or for more options, use a [`Balancer`](crate::Balancer).
///
/// This is the quick call: about a millisecond for 300 values. It places the largest values first,
/// and then splits pairs of parts anew. It also tries Karmarkar and Karp's differencing, which splits
/// hundreds of wide values perfectly in two. Zeros even out the sizes. Unless the budget runs out:
///
/// - no single move or swap brings two sums closer;
/// - with up to 12 values, or two parts and up to 20, no partition is more equal by every measure.
///
/// A larger budget never gives a greater largest sum, nor sums that are less equal by every measure.
/// [`Outcome::proven`] says that the sums are the floor, and so are optimal for every objective. Sums that the floor's
/// type cannot hold are therefore never proved.
///
/// # The floor
///
/// `floor` gets one sum a part, in descending order: the most equal sums that any partition could hope
/// for. No partition's largest sum is below `floor[0]`, no two largest together are below
/// `floor[0] + floor[1]`, and so on, while the total is the same. In the terms of
/// [`majorization`](crate::majorization), every partition's sums *majorize* the floor.
///
/// So any [`objective`](crate::objective) of the floor is a score that no partition beats, and tells how
/// much a longer search could gain at most. The floor itself may be out of reach. The caller picks its
/// type, as for [`part_sums`](crate::part_sums).
///
/// # Time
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
///   up to more than `i128::MAX`. For integers of up to 32 bits the limit is `i64::MAX`, which takes over
///   2³¹ values.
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
#[doc(alias("LPT"))]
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
    let lengths = Lengths { items: items.len(), parts: parts.len(), sums: floor.len() };
    let input = Input::read(values, bounds, lengths, workspace)?;
    input.reject_infinities()?;
    let mut problem = input.into_problem_without_loads()?;
    problem.floor.write(&problem.grid, floor)?;
    // A proof for two parts tightens the floor. If `S` cannot hold that, the first floor stays, unmet.
    let is_best =
        quick::even_out(&mut problem)? && problem.floor.write(&problem.grid, floor).is_ok();

    Order::by_part(&mut problem, parts)?.apply(items)?;
    Ok(problem.outcome(is_best))
}
