//! Subsets that need not be tried when only one extreme sum counts. Parts of a few items need this, since they
//! have a great many subsets that fit a window, and hardly any that cannot be bettered.
//!
//! For the largest sum, all that matters is that no sum exceeds a cap. If a part has room to trade some of its items
//! for a larger one, the trade raises no other part's sum, and so does at least as well. For the smallest sum, a part
//! likewise keeps no more than it needs. docs/theory.md has the proofs.

use super::path::Path;
use super::subsets::Subsets;
use crate::bug::Bug;
use crate::engine::{Budget, Stop, levels};
use crate::scalar::Wide;

/// Larger subsets have many pairs to try, and leave too little room for one to succeed.
const MOST_FOR_PAIRS: usize = 6;

/// What every sum must obey, where that is all that a partition needs to win.
#[derive(Clone, Copy)]
pub(super) enum Limit<W> {
    AtMost(W),
    AtLeast(W),
}

/// Whether the size bounds allow a trade that changes the part's size by one.
pub(super) struct Leeway {
    pub(super) may_grow: bool,
    pub(super) may_shrink: bool,
}

/// Whether a trade would raise the present subset's sum by at most `room`.
pub(super) fn could_hold_more<W: Wide>(
    subset: &Subsets<W>,
    path: &Path<'_, W>,
    room: W,
    leeway: Leeway,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let rows = subset.rows();
    let runs = path.runs();

    // The least item that is larger than a pick, and is not picked itself.
    let mut larger = None;
    let mut next = subset.start;
    for row in rows.clone() {
        let position = path.pick(row)?;
        if position > next {
            larger = Some(runs.value(position - 1));
        }
        if larger.is_some_and(|larger| (W::ONE..=room).contains(&(larger - runs.value(position)))) {
            return Ok(true);
        }
        next = position + 1;
    }
    let least = if next < path.len() { Some(runs.value(path.len() - 1)) } else { larger };
    if leeway.may_grow && least.is_some_and(|least| (W::ZERO..=room).contains(&least)) {
        return Ok(true);
    }

    if leeway.may_shrink && subset.len <= MOST_FOR_PAIRS {
        for row in rows.clone() {
            let position = path.pick(row)?;
            // Only an item that is not picked, before this one, could replace it.
            for other in (row + 1..rows.end).filter(|_| position > row) {
                budget.spend(1, levels(path.len()) / 2)?;
                let pair = runs.value(position) + runs.value(path.pick(other)?);
                let end = path.first_at_most(subset.start, runs.value(position).max(pair - W::ONE));
                if last_unpicked(subset, path, end)?
                    .is_some_and(|single| runs.value(single) - pair <= room)
                {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}

/// Whether trading an item other than the first for a smaller one would lower the present subset's sum by at
/// most `spare`.
pub(super) fn could_hold_less<W: Wide>(
    subset: &Subsets<W>,
    path: &Path<'_, W>,
    spare: W,
) -> Result<bool, Bug> {
    let runs = path.runs();

    // The greatest item that is smaller than a pick, and is not picked itself.
    let mut smaller = None;
    let mut next_pick = path.len();
    for row in subset.rows().skip(1).rev() {
        let position = path.pick(row)?;
        let value = runs.value(position);
        let mut other = position + 1;
        if other < next_pick && runs.value(other) == value {
            other = path.first_at_most(other, value - W::ONE);
        }
        if other < next_pick {
            smaller = Some(runs.value(other));
        }
        if smaller.is_some_and(|smaller| value - smaller <= spare) {
            return Ok(true);
        }
        next_pick = position;
    }
    Ok(false)
}

fn last_unpicked<W: Wide>(
    subset: &Subsets<W>,
    path: &Path<'_, W>,
    mut end: usize,
) -> Result<Option<usize>, Bug> {
    for row in subset.rows().rev() {
        end -= usize::from(path.pick(row)? + 1 == end);
    }
    Ok((end > subset.start).then(|| end - 1))
}
