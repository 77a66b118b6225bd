//! The exact optimum of one objective, where no partition is best for all (Examples I to III).
//!
//! Any bounds and any signs will do. The objective is one from [`objective`](crate::objective), or a
//! closure that is Schur convex. It sees the part sums in ascending order, and also some sums that
//! no partition has, as bounds. These lie between the least and the greatest sum that a part could
//! have. If `S` cannot hold one, or the objective refuses it, the search returns that error.
//!
//! There are two searches. Maximizing a convex objective, or minimizing a concave one, looks for
//! *unequal* sums. The other two cases look for *equal* sums.
//!
//! | Looking for | It tries | Proven within the default budget |
//! | --- | --- | --- |
//! | unequal sums, where [`maximize`](crate::maximize()) applies | that answer | always |
//! | unequal sums, one sign | at most p·2^(p−1) shapes, whatever n is | up to about 20 unlike parts |
//! | unequal sums, mixed signs | consecutive blocks, in each order of the parts | up to about 8 unlike parts |
//! | equal sums | branch and bound from [`balance`](crate::balance()) | about 20 values in 4 alike parts, or when the floor is met |
//!
//! When the [budget](Workspace) runs out they return the best partition so far, as unproven.
//!
//! A proof is about the scores as the objective computes them: one that works in `f64` cannot tell
//! apart partitions whose scores differ only by its rounding. The limits on
//! [floats](crate::balance()#floats) and 128-bit integers are those of `balance`.

mod branch;
mod judge;
mod mixed_signs;
mod one_sign;
mod unequal;
mod window;

use core::cmp::Ordering;

use crate::balance::{Outcome, Problem, Scratch, Stop, Workspace};
use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};
use crate::error::Error;
use crate::maximize::maximize_by_key as solve_directly;
use crate::objective::Objective;
use crate::part::Part;
use crate::scalar::{ExactSum, Scalar};
use crate::slices::Checked;
use crate::sort::sort_by;
use judge::Scorer;

/// The partition with the greatest score on `objective`.
///
/// It reorders `values`, so that `values[parts[j].range()]` is part `j`, and writes that part's sum
/// to `sums[j]`. The caller picks the type of the sums, as for [`part_sums`](crate::part_sums). Takes
/// O(n log n + p log p) time, plus the [budget](Workspace).
///
/// # Errors
///
/// - Those of [`balance`](crate::balance()), except that a search for unequal sums takes infinities
///   of one sign.
/// - The objective's own, and [`Error::UnorderedScore`] if it returns NaN.
///
/// # Examples
///
/// Example I of the paper, where the best sizes depend on the objective:
///
/// ```
/// use schur_partition::objective::{Largest, TopSum};
/// use schur_partition::{Bounds, Part, Scratch, Workspace, search};
///
/// let (mut values, bounds) = ([1; 9], Bounds::new(&[1, 2, 2], &[5, 4, 4]));
/// let (mut parts, mut sums) = ([Part::EMPTY; 3], [0; 3]);
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(9, 3)];
///
/// let workspace = Workspace::new(&mut scratch);
/// let outcome = search::maximize(&mut values, bounds, &mut parts, &mut sums, workspace, Largest)?;
/// assert_eq!((sums, outcome.proven), ([5, 2, 2], true));
///
/// let workspace = Workspace::new(&mut scratch);
/// search::maximize(&mut values, bounds, &mut parts, &mut sums, workspace, TopSum(2))?;
/// assert_eq!(sums, [1, 4, 4]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn maximize<T: Scalar, S: Scalar + From<T>>(
    values: &mut [T],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    sums: &mut [S],
    workspace: Workspace<'_>,
    objective: impl Objective<S>,
) -> Result<Outcome, Error> {
    maximize_by_key(values, bounds, parts, sums, workspace, objective, |&value| value)
}

/// The partition with the least score on `objective`.
///
/// The arguments and the time are as for [`maximize`].
///
/// # Errors
///
/// Those of [`maximize`].
///
/// # Examples
///
/// Example III of the paper:
///
/// ```
/// use schur_partition::objective::Largest;
/// use schur_partition::{Bounds, Part, Scratch, Workspace, search};
///
/// let (mut values, bounds) = ([1, 1, 1, 1, 2, 2, 2, 2, 6, 6, 6], Bounds::exact(&[2, 4, 5]));
/// let (mut parts, mut sums) = ([Part::EMPTY; 3], [0; 3]);
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(11, 3)];
///
/// let workspace = Workspace::new(&mut scratch);
/// let outcome = search::minimize(&mut values, bounds, &mut parts, &mut sums, workspace, Largest)?;
/// assert_eq!((sums, outcome.proven), ([8, 11, 11], true));
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("number partitioning", "multiway_partition", "branch_and_bound"))]
pub fn minimize<T: Scalar, S: Scalar + From<T>>(
    values: &mut [T],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    sums: &mut [S],
    workspace: Workspace<'_>,
    objective: impl Objective<S>,
) -> Result<Outcome, Error> {
    minimize_by_key(values, bounds, parts, sums, workspace, objective, |&value| value)
}

/// [`maximize`] for records, or for a slice of indices when the data must stay where it is.
///
/// `key` is called twice an item. Time is as for [`maximize`].
///
/// # Errors
///
/// Those of [`maximize`].
///
/// # Examples
///
/// ```
/// use schur_partition::objective::Range;
/// use schur_partition::{Bounds, Part, Scratch, Workspace, search};
///
/// let mut trades = [("a", -4), ("b", 9), ("c", -1)];
/// let (mut parts, mut sums) = ([Part::EMPTY; 2], [0; 2]);
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(3, 2)];
///
/// let (bounds, workspace) = (Bounds::exact(&[1, 2]), Workspace::new(&mut scratch));
/// search::maximize_by_key(&mut trades, bounds, &mut parts, &mut sums, workspace, Range, |t| t.1)?;
/// assert_eq!(sums, [9, -5]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn maximize_by_key<R, T, S: Scalar + From<T>>(
    items: &mut [R],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    sums: &mut [S],
    workspace: Workspace<'_>,
    objective: impl Objective<S>,
    mut key: impl FnMut(&R) -> T,
) -> Result<Outcome, Error> {
    let scorer = Scorer::new(objective, Ordering::Greater, sums);
    optimize(items, bounds, parts, workspace, scorer, |item| S::from(key(item)))
}

/// [`minimize`] for records, or for a slice of indices when the data must stay where it is.
///
/// `key` is called twice an item. Time is as for [`maximize`].
///
/// # Errors
///
/// Those of [`maximize`].
///
/// # Examples
///
/// ```
/// use schur_partition::objective::Range;
/// use schur_partition::{Bounds, Part, Scratch, Workspace, search};
///
/// let mut trades = [("a", -4), ("b", 9), ("c", -1)];
/// let (mut parts, mut sums) = ([Part::EMPTY; 2], [0; 2]);
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(3, 2)];
///
/// let (bounds, workspace) = (Bounds::exact(&[1, 2]), Workspace::new(&mut scratch));
/// search::minimize_by_key(&mut trades, bounds, &mut parts, &mut sums, workspace, Range, |t| t.1)?;
/// assert_eq!(sums, [-1, 5]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn minimize_by_key<R, T, S: Scalar + From<T>>(
    items: &mut [R],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    sums: &mut [S],
    workspace: Workspace<'_>,
    objective: impl Objective<S>,
    mut key: impl FnMut(&R) -> T,
) -> Result<Outcome, Error> {
    let scorer = Scorer::new(objective, Ordering::Less, sums);
    optimize(items, bounds, parts, workspace, scorer, |item| S::from(key(item)))
}

#[inline]
fn optimize<R, S: Scalar, O: Objective<S>>(
    items: &mut [R],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    workspace: Workspace<'_>,
    mut scorer: Scorer<'_, S, O>,
    mut key: impl FnMut(&R) -> S,
) -> Result<Outcome, Error> {
    let lengths = (parts.len(), scorer.sums.len());
    let mut problem = Problem::load(items, bounds, lengths, workspace, &mut key)?;
    if parts.is_empty() {
        return Ok(problem.budget.outcome(true));
    }
    let proven = if scorer.wants_unequal() {
        find_unequal(&mut problem, parts, &mut scorer)?
    } else {
        problem.reject_infinities::<S>()?;
        let grid = problem.rank::<S>()?;
        problem.balance(&grid)?;
        let is_complete = Stop::tolerate(problem.branch_and_bound(&mut scorer.on(grid)))?.is_some();
        problem.group(parts)?;
        is_complete && grid.is_exact
    };

    // The grid may have dropped digits, so the sums come from the items themselves.
    write_sums(&problem, parts, scorer.sums, |entry| Ok(key(items.at(entry.index)?)))?;
    problem.reorder(items)?;
    Ok(problem.budget.outcome(proven))
}

/// Orders the items into blocks and sets the parts. Returns whether they are proved optimal.
fn find_unequal<S: Scalar, O: Objective<S>>(
    problem: &mut Problem<'_>,
    parts: &mut [Part],
    scorer: &mut Scorer<'_, S, O>,
) -> Result<bool, Error> {
    problem.reject_opposite_infinities::<S>()?;
    match solve_directly(problem.items, problem.bounds, parts, |item| S::unpack(item.value)) {
        Ok(()) => {
            // Selection leaves ties in an order that depends on the kernel.
            sort_by(problem.items, |a, b| {
                (S::unpack(a.value), b.index) < (S::unpack(b.value), a.index)
            })?;
            // The objective has no say in this answer, but may still object to it.
            write_sums(problem, parts, scorer.sums, |item| Ok(S::unpack(item.value)))?;
            scorer.score()?;
            Ok(true)
        }
        Err(Error::MixedSigns { .. } | Error::NoMajorizingShape) => {
            let grid = problem.rank::<S>()?;
            let search = problem.search_blocks(parts, &mut scorer.on(grid));
            Ok(Stop::tolerate(search)?.is_some() && grid.is_exact)
        }
        Err(error) => Err(error),
    }
}

fn write_sums<S: Scalar>(
    problem: &Problem<'_>,
    parts: &[Part],
    sums: &mut [S],
    mut value: impl FnMut(&Scratch) -> Result<S, Bug>,
) -> Result<(), Error> {
    for (index, (part, sum)) in parts.iter().zip(sums).enumerate() {
        let mut total = S::Sum::zero();
        for item in problem.items.get(part.range()).or_bug()? {
            total.add(value(item)?);
        }
        *sum = total.value().ok_or(Error::Overflow { index: Some(index) })?;
    }
    Ok(())
}
