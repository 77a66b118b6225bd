//! The exact optimum of one objective, where no partition is best for all (Examples I to III).
//!
//! Any bounds and any signs will do. The objective is one from [`objective`](crate::objective), or a
//! closure that is Schur convex. It sees the part sums in ascending order, and also some sums that
//! no partition has, as bounds. These lie between the least and the greatest sum that a part could
//! have.
//!
//! Sums that `S` cannot hold, or that lie outside the objective's domain, are *out of range*. The search for
//! unequal sums then returns that error. The search for equal sums returns it only if its first, quick answer
//! is out of range. After that it skips such partitions, and leaves its answer unproven if one of them might have
//! been better. So a larger budget never turns an answer into an overflow.
//!
//! There are two searches. Maximizing a convex objective, or minimizing a concave one, looks for
//! *unequal* sums. The other two cases look for *equal* sums.
//!
//! | Looking for | It tries | Proven within the default budget |
//! | --- | --- | --- |
//! | unequal sums, where [`maximize`](crate::maximize()) applies | that answer | always |
//! | unequal sums, one sign | at most p·2^(p−1) shapes, whatever n is | up to about 20 unlike parts |
//! | unequal sums, mixed signs | consecutive blocks, in each order of the parts | up to about 8 unlike parts |
//! | equal sums | local search, in turns with exact search | 30 to 40 large random values, or hundreds of them a part; most problems of hundreds of small ones |
//!
//! When the [budget](Workspace) runs out they return the best partition so far, as unproven. They stop
//! as soon as they have a proof, and a larger budget never gives a worse score.
//!
//! # Equal sums
//!
//! [`Largest`](crate::objective::Largest) and [`Smallest`](crate::objective::Smallest) are the easiest
//! objectives to prove, because stronger rules apply to them. A closure that returns the largest sum does not get them. Among partitions with the same
//! score the search prefers the more equal, so minimizing the largest sum does not starve the smallest.
//!
//! With 250 random values of 32 bits a part, or 1,000 of 40, it meets the floor and returns, in any number of parts.
//!
//! The least scratch is enough for 30 large random values. With 65,536 entries more (2 MiB), 40 such
//! values mostly take under a second. More than that gains little, and small values seldom need any.
//!
//! # What a proof is worth
//!
//! A proof takes the objective at its word: that more equal sums never score worse. That holds of exact sums,
//! but a computed `f64` score can be beaten in its last digits. `TopSum(2)` of 1.2, 0.2, 0.2 and 0.2 in three
//! parts is an example.
//!
//! Scores in `f64` can also be the same for nearly equal sums, so the search for equal sums looks further for the crate's own:
//!
//! - `SumOfSquares`, `Variance`, `Herfindahl` and `Jain` are ranked by the exact sum of squares.
//! - The others break a tie in the score by the exact sum of squares.
//! - Once the score is that of the [floor](crate::balance()#the-floor), no gain could show in it. The search
//!   then stops within four million steps, and is unproven unless it has finished by then.
//!
//! The limits on [floats](crate::balance()#floats) and 128-bit integers are those of `balance`.

pub(crate) mod equal;
mod judge;
mod unequal;

use core::cmp::Ordering;

use crate::bounds::Bounds;
use crate::bug::Bug;
use crate::engine::{Input, Lengths, Order, Outcome, Workspace, unpack};
use crate::error::Error;
use crate::maximize::lay_out_blocks;
use crate::objective::Objective;
use crate::part::Part;
use crate::scalar::{ExactSum, Scalar, SumOf};
use crate::slices::Checked;
#[cfg(any(test, fuzzing))]
pub use equal::alone::{ExactSearch, Method};
pub(crate) use judge::{ByObjective, Judge, price};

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
    let goal = Goal { objective: &objective, better: Ordering::Greater };
    optimize(items, bounds, parts, sums, workspace, goal, |item| S::from(key(item)))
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
    let goal = Goal { objective: &objective, better: Ordering::Less };
    optimize(items, bounds, parts, sums, workspace, goal, |item| S::from(key(item)))
}

struct Goal<'a, O> {
    objective: &'a O,
    /// How a better score compares with a worse one.
    better: Ordering,
}

#[inline]
fn optimize<R, S: Scalar, O: Objective<S>>(
    items: &mut [R],
    bounds: Bounds<'_>,
    parts: &mut [Part],
    sums: &mut [S],
    workspace: Workspace<'_>,
    Goal { objective, better }: Goal<'_, O>,
    mut key: impl FnMut(&R) -> S,
) -> Result<Outcome, Error> {
    let lengths = Lengths { items: items.len(), parts: parts.len(), sums: sums.len() };
    let input = Input::read(items.iter().map(&mut key), bounds, lengths, workspace)?;
    if parts.is_empty() {
        return Ok(Outcome::AT_ONCE);
    }
    // The grid may have dropped digits, so the sums come from the items themselves.
    let mut add_up = |order: &Order<'_>, parts: &[Part], sums: &mut [S]| {
        write_sums(parts, sums, |index| Ok(key(items.at(order.origin(index)?)?)))
    };
    if better.is_gt() == O::IS_CONCAVE {
        input.reject_infinities()?;
        let problem = &mut input.into_problem_without_loads()?;
        let judge = &mut ByObjective::new(objective, better, problem.grid, sums);
        let is_best = equal::search(problem, judge, O::RANKING)?;
        let order = Order::by_part(problem, parts)?;
        add_up(&order, parts, sums)?;
        order.apply(items)?;
        return Ok(problem.outcome(is_best));
    }

    let (order, outcome) = if is_best_for_all(&input, bounds, parts)? {
        let (ascending, memory) = input.into_ascending()?;
        // The objective has no say in this answer, but may still object to it.
        write_sums(parts, sums, |index| Ok(unpack(ascending.get(index)?.value)))?;
        judge::score(objective, sums)?;
        (Order::of(&ascending, memory)?, Outcome::AT_ONCE)
    } else {
        let (mut problem, mut memory) = input.into_unsorted()?;
        problem.items.sort_by_value(memory.lend())?;
        unequal::check_range::<S>(&problem, memory.lend())?;
        let judge = &mut ByObjective::new(objective, better, problem.grid, sums);
        let result = unequal::search(&mut problem, parts, judge, memory.lend());
        let is_best = judge.explain(result)? && problem.grid.is_exact();
        (Order::of(&problem.items, memory)?, problem.budget.outcome(is_best))
    };
    add_up(&order, parts, sums)?;
    order.apply(items)?;
    Ok(outcome)
}

/// Whether one partition is the most unequal for every objective. If so, it writes its blocks.
fn is_best_for_all<S: Scalar>(
    input: &Input<'_, S>,
    bounds: Bounds<'_>,
    parts: &mut [Part],
) -> Result<bool, Error> {
    input.reject_opposite_infinities()?;
    match lay_out_blocks(input.numbers(), bounds, parts) {
        Err(Error::MixedSigns { .. } | Error::NoMajorizingShape) => Ok(false),
        other => other.map(|()| true),
    }
}

fn write_sums<S: Scalar>(
    parts: &[Part],
    sums: &mut [S],
    mut value: impl FnMut(usize) -> Result<S, Bug>,
) -> Result<(), Error> {
    for (index, (part, sum)) in parts.iter().zip(sums).enumerate() {
        let mut total = SumOf::<S>::zero();
        for place in part.range() {
            total.add(value(place)?);
        }
        *sum = total.value().ok_or(Error::Overflow { index: Some(index) })?;
    }
    Ok(())
}
