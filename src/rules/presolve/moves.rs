//! Whether a start can be brought within the rules in the moves that are allowed.

use core::iter::repeat;

use crate::bug::Bug;
use crate::engine::{Memory, Table, Unsorted};
use crate::error::Error;
use crate::rules::model::Model;
use crate::scalar::Wide;

/// Whether an item has counted toward the moves of some rule, or is being counted for one.
const UNUSED: u32 = 0;
const USED: u32 = 1;
const IN_HAND: u32 = 2;

/// Refuses a limit on moves that is too low to bring the start within the bounds.
pub(crate) fn check_moves_for_bounds<W: Wide>(problem: &mut Unsorted<'_, W>) -> Result<(), Error> {
    let Unsorted { items, loads, bounds, homes, .. } = problem;
    let mut starts = (0..items.len()).filter_map(|item| homes.of(item));
    starts.try_for_each(|home| loads.update(home, |load| load.size += 1))?;
    homes
        .moves_for_bounds(items.len(), bounds.pairs(), loads.iter().map(|load| load.size))
        .map(drop)
}

/// A lower bound on the moves of any answer. It adds up what single rules need, and counts no item for two of them.
pub(crate) fn moves_for_rules<W: Wide>(
    model: &Model<'_, W>,
    mut memory: Memory<'_>,
) -> Result<usize, Bug> {
    let mut uses = memory.filled(model.groups.items(), UNUSED)?;
    let at_home: &mut Table<'_, usize> = &mut memory.per_part()?;
    at_home.fill(repeat(0));
    let mut moves = 0;
    for group in model.groups.all() {
        // All but those of its members that share the commonest home must move.
        let homes = || model.groups.members(group).filter_map(|item| model.homes.of(item));
        homes().try_for_each(|home| at_home.update(home, |count| *count += 1))?;
        let mut staying = 0;
        for home in homes() {
            let count = at_home.get(home)?;
            if count > staying && model.links.allows(group, home) {
                staying = count;
            }
            at_home.set(home, 0)?;
        }
        let leaving = homes().count() - staying;
        moves += leaving;
        model
            .groups
            .members(group)
            .try_for_each(|item| uses.set(item, if leaving > 0 { USED } else { UNUSED }))?;
    }
    for quota in 0..model.quotas.len() {
        let is_zoned = model.quotas.terms(quota).spread.is_some();
        let zone = |home| if is_zoned { model.parts.zone(home) } else { home };
        let homed = || {
            model
                .quotas
                .items(quota)
                .iter()
                .filter_map(|&item| Some((item, zone(model.homes.of(item)?))))
        };
        let mut leaving = 0;
        for (item, zone) in homed() {
            if uses.get(item)? == UNUSED {
                uses.set(item, IN_HAND)?;
                at_home.update(zone, |count| *count += 1)?;
                leaving += usize::from(at_home.get(zone)? > model.quotas.most(quota));
            }
        }
        for (item, zone) in homed() {
            at_home.set(zone, 0)?;
            if uses.get(item)? == IN_HAND {
                uses.set(item, if leaving > 0 { USED } else { UNUSED })?;
            }
        }
        moves += leaving;
    }
    Ok(moves)
}
