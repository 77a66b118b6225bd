//! With one sign, a shape that majorizes another gives better sums too (Theorem 3.2).
//!
//! So only shapes that nothing majorizes need be tried. In each, every part is at a bound except for
//! one *free* part, which takes what slack the *raised* ones leave.

use super::{Blocks, Lineup};
use crate::bug::Bug;
use crate::engine::{Budget, Stop};
use crate::scalar::Wide;
use crate::search::judge::price;

pub(super) fn search<W: Wide>(
    lineup: &mut Lineup<'_, W>,
    blocks: &mut Blocks<'_, W>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    for free in 0..lineup.len() {
        if !is_like_previous(lineup, free)? {
            search_raised_sets(lineup, free, blocks, budget)?;
        }
    }
    Ok(())
}

/// A depth-first search over the sets of raised parts that leave the free part some slack, but no more
/// than it can take.
fn search_raised_sets<W: Wide>(
    lineup: &mut Lineup<'_, W>,
    free: usize,
    blocks: &mut Blocks<'_, W>,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let count = lineup.len();
    budget.spend(count, 1)?;
    let play =
        |lineup: &Lineup<'_, W>, place| lineup.limits(place).map(|(lower, upper)| upper - lower);
    // The slack that the free part and the undecided ones can take.
    let mut room =
        (0..count).try_fold(0, |room, place| Ok::<_, Bug>(room + play(lineup, place)? as u64))?;
    let mut decided = 0;
    let mut slack = lineup.slack;
    loop {
        while decided < count && slack as u64 <= room {
            budget.spend(1, 2)?;
            let play = if decided == free { 0 } else { play(lineup, decided)? };
            // Of alike parts, the raised ones come first.
            let is_in_turn = !is_like_previous(lineup, decided)?
                || decided - 1 == free
                || lineup.entrants.get(decided - 1)?.is_raised;
            let raise = 0 < play && play < slack && is_in_turn;
            lineup.entrants.update(decided, |entrant| entrant.is_raised = raise)?;
            slack -= if raise { play } else { 0 };
            decided += 1;
            room -= play as u64;
        }
        if slack as u64 <= room {
            budget.spend(count, 1)?;
            if write_unmajorized_sizes(lineup, free, slack, blocks)? {
                // Sorting the blocks costs as much again as judging them.
                budget.spend(count, 2 * price(count))?;
                blocks.try_largest_first()?;
            }
        }

        // Lower the last raised part, and decide the later ones anew.
        loop {
            let Some(last) = decided.checked_sub(1) else { return Ok(()) };
            let play = if last == free { 0 } else { play(lineup, last)? };
            if lineup.entrants.get(last)?.is_raised {
                lineup.entrants.update(last, |entrant| entrant.is_raised = false)?;
                slack += play;
                break;
            }
            decided = last;
            room += play as u64;
        }
    }
}

/// Returns `false` if a part that can grow is at least as large as another that can shrink, since
/// moving one item would then majorize the sizes.
fn write_unmajorized_sizes<W: Wide>(
    lineup: &Lineup<'_, W>,
    free: usize,
    slack: usize,
    blocks: &mut Blocks<'_, W>,
) -> Result<bool, Bug> {
    let mut largest_growing = None;
    let mut smallest_shrinking = usize::MAX;
    let mut is_majorized = false;
    for (place, entrant) in lineup.entrants.iter().enumerate() {
        let (lower, upper) = lineup.limits(place)?;
        let size = match entrant.is_raised {
            true => upper,
            false if place == free => lower + slack,
            false => lower,
        };
        let (can_grow, can_shrink) = (size < upper, size > lower);
        is_majorized |=
            can_grow && size >= smallest_shrinking || can_shrink && Some(size) <= largest_growing;
        largest_growing = largest_growing.max(can_grow.then_some(size));
        smallest_shrinking = smallest_shrinking.min(if can_shrink { size } else { usize::MAX });
        blocks.set(lineup, place, size)?;
    }
    Ok(!is_majorized)
}

fn is_like_previous<W: Wide>(lineup: &Lineup<'_, W>, place: usize) -> Result<bool, Bug> {
    Ok(place > 0 && lineup.entrants.get(place - 1)?.kind == lineup.entrants.get(place)?.kind)
}
