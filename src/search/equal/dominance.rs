//! Subsets that need not be tried when only the largest sum counts.
//!
//! All that matters then is that no sum exceeds a cap. If a part has room to trade some of its items for
//! a larger one, the trade raises no other part's sum. So the subset after the trade does at least as well,
//! and it comes earlier in the search. docs/theory.md has the proof.

use super::path::Path;
use super::subsets::Subsets;
use crate::bug::Bug;
use crate::engine::{Budget, Stop, levels};
use crate::scalar::Wide;

/// Larger subsets have many pairs to try, and leave too little room for one to succeed.
const MOST_FOR_PAIRS: usize = 6;

/// The trades that the size bounds allow, beside one item for one.
pub(super) struct Trades {
    pub(super) none_for_one: bool,
    pub(super) two_for_one: bool,
}

/// Whether a trade would raise the present subset's sum by at most `room`.
pub(super) fn is_dominated<W: Wide>(
    subset: &Subsets<W>,
    path: &Path<'_, W>,
    room: W,
    trades: Trades,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let (rows, runs) = (subset.rows(), path.runs());

    // The least item that is larger than a pick, and is not picked itself.
    let (mut larger, mut next) = (None, subset.start);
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
    if trades.none_for_one && least.is_some_and(|least| (W::ZERO..=room).contains(&least)) {
        return Ok(true);
    }

    if trades.two_for_one && subset.len <= MOST_FOR_PAIRS {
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
