//! How many more items each part can take and still end in the window. Those counts have to add up.

use core::ops::Range;

use super::window::Window;
use crate::bug::Bug;
use crate::engine::{Count, Load, Loads, Table, Unplaced};
use crate::scalar::clamp;

/// How many more items a part must take, and may take, of `left` unplaced ones.
#[inline]
pub(super) fn need_and_room(
    load: Load,
    (lower, upper): (usize, usize),
    left: usize,
) -> (usize, usize) {
    (lower.saturating_sub(load.size), (upper - load.size).min(left))
}

/// Writes the counts, and returns whether they can add up.
pub(super) fn count_within(
    window: Window,
    Unplaced { runs, places: Range { start, end }, turn }: Unplaced<'_>,
    loads: &Loads<'_>,
    counts: &mut Table<'_, Count>,
) -> Result<bool, Bug> {
    let (left, turn) = (end - start, clamp(turn, start, end));
    let (mut needs, mut rooms) = (0, 0usize);
    for (part, (load, limits)) in loads.with_limits().enumerate() {
        let reaches_lowest = |count| load.sum + runs.sum(start..start + count) >= window.lowest;
        let stays_below = |count| load.sum + runs.sum(end - count..end) <= window.highest;
        let allowed = holds_around(turn - start, need_and_room(load, limits, left), reaches_lowest);
        let Some((fewest, most)) =
            allowed.and_then(|allowed| holds_around(end - turn, allowed, stays_below))
        else {
            return Ok(false);
        };
        counts.set(part, Count { sum: load.sum, fewest, most })?;
        (needs, rooms) = (needs + fewest, rooms.saturating_add(most));
        if needs > left {
            return Ok(false);
        }
    }
    Ok(left <= rooms)
}

/// The counts in `first..=last` that pass a test which gets no easier away from `easiest`.
#[inline]
fn holds_around(
    easiest: usize,
    (first, last): (usize, usize),
    holds: impl Fn(usize) -> bool,
) -> Option<(usize, usize)> {
    let easiest = clamp(easiest, first, last);
    let furthest = |mut passes: usize, mut edge: usize| {
        while passes != edge {
            let distance = passes.abs_diff(edge).div_ceil(2);
            let (count, before) = if passes < edge {
                (passes + distance, passes + distance - 1)
            } else {
                (passes - distance, passes - distance + 1)
            };
            (passes, edge) = if holds(count) { (count, edge) } else { (passes, before) };
        }
        passes
    };
    holds(easiest).then(|| (furthest(easiest, first), furthest(easiest, last)))
}
