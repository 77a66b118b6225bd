//! How many of each quota's items each zone holds, and by how much that misses the quotas.
//!
//! A table of all quotas by all zones would be too large, and going through a long list too slow. So each quota
//! has a small hash table, with linear probing, of the zones that hold any of its items.
//!
//! A quota's *misses* are the items by which zones exceed the least number plus one. For `Spread`, they are also the
//! items by which all zones together exceed the least number by more than the remainder, since some zone must then
//! fall short. Placing a further item never lowers either count.

use crate::bug::{Bug, OrBug};
use crate::engine::{Memory, Table, row};
use crate::rules::model::{Link, Model, NONE, Terms};
use crate::scalar::Wide;

/// 2³² over the golden ratio, which takes neighbouring numbers far apart.
const SCATTER: u32 = 0x9E37_79B9;

row! {
    pub(super) struct Slot {
        /// 0 in a free slot.
        count: usize,
        zone: usize,
    }
}

const FREE: Slot = Slot { count: 0, zone: NONE };

pub(crate) struct Tally<'a, W> {
    model: &'a Model<'a, W>,
    slots: Table<'a, Slot>,
    /// For each `Spread` rule, the items above the least number in all zones, less the remainder.
    surpluses: Table<'a, isize>,
    misses: usize,
}

/// What a move does to one quota.
struct Change {
    misses: isize,
    surplus: isize,
}

impl<'a, W: Wide> Tally<'a, W> {
    /// No group is placed.
    pub(super) fn new(model: &'a Model<'a, W>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let mut surpluses = memory.per_item(model.quotas.remainders().len())?;
        surpluses.fill(model.quotas.remainders().map(|remainder| -remainder.cast_signed()));
        Ok(Self { model, slots: memory.filled(model.quotas.slots(), FREE)?, surpluses, misses: 0 })
    }

    /// The misses of all quotas.
    pub(crate) fn misses(&self) -> usize {
        self.misses
    }

    /// How a quota's misses change if `items` of its items go between two parts, or the other way if that is
    /// negative. Either part may be `NONE`.
    #[inline]
    pub(crate) fn effect(&self, quota: usize, items: isize, parts: [usize; 2]) -> isize {
        self.change(&self.model.quotas.terms(quota), items, parts).misses
    }

    /// [`Self::effect`] for the members of one group.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn effect_of(&self, link: &Link, from: usize, to: usize) -> isize {
        self.effect(link.quota, link.mentions.cast_signed(), [from, to])
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn change(&self, terms: &Terms, items: isize, parts: [usize; 2]) -> Change {
        let mut change = Change { misses: 0, surplus: 0 };
        let [from, to] = parts.map(|part| self.zone(terms, part));
        if from == to {
            return change;
        }
        for (zone, gain) in [(from, -items), (to, items)] {
            if zone != NONE {
                let count = self.find(terms, zone).map_or(0, |(_, slot)| slot.count);
                let before = count.cast_signed() - terms.least.cast_signed();
                change.misses += growth_above_zero(before - 1, gain);
                change.surplus += growth_above_zero(before, gain);
            }
        }
        if let Some(surplus) = terms.spread.and_then(|spread| self.surpluses.find(spread)) {
            change.misses += growth_above_zero(surplus, change.surplus);
        }
        change
    }

    /// Counts a group's members out of one part and into another.
    pub(super) fn record(&mut self, link: &Link, from: usize, to: usize) -> Result<(), Bug> {
        let terms = &self.model.quotas.terms(link.quota);
        let items = link.mentions.cast_signed();
        let change = self.change(terms, items, [from, to]);
        self.misses = self.misses.wrapping_add_signed(change.misses);
        if let Some(spread) = terms.spread {
            self.surpluses.update(spread, |surplus| *surplus += change.surplus)?;
        }
        self.add(terms, self.zone(terms, from), -items)?;
        self.add(terms, self.zone(terms, to), items)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn add(&mut self, terms: &Terms, zone: usize, items: isize) -> Result<(), Bug> {
        if zone == NONE {
            return Ok(());
        }
        let (mut index, slot) = self.find(terms, zone).or_bug()?;
        let count = slot.count.wrapping_add_signed(items);
        self.slots.set(index, Slot { count, zone })?;
        // A slot that is now free would hide those after it, so they go in anew.
        while count == 0 && self.slots.get(after(terms, index))?.count > 0 {
            index = after(terms, index);
            let slot = self.slots.get(index)?;
            self.slots.set(index, FREE)?;
            self.slots.set(self.find(terms, slot.zone).or_bug()?.0, slot)?;
        }
        Ok(())
    }

    pub(super) fn zone(&self, terms: &Terms, part: usize) -> usize {
        if terms.spread.is_some() { self.model.parts.zone(part) } else { part }
    }

    /// The slot that holds the zone, or else the free one where it belongs, unless all are taken.
    #[cfg_attr(target_os = "none", inline(never))]
    fn find(&self, terms: &Terms, zone: usize) -> Option<(usize, Slot)> {
        let hash = u64::from((zone as u32).wrapping_mul(SCATTER));
        let mut index = terms.first_slot + (hash.wrapping_mul(terms.slots as u64) >> 32) as usize;
        for _ in 0..terms.slots {
            let slot = self.slots.find(index)?;
            if slot.count == 0 || slot.zone == zone {
                return Some((index, slot));
            }
            index = after(terms, index);
        }
        None
    }

    pub(super) fn slots(&self, terms: &Terms) -> impl Iterator<Item = Slot> {
        (0..terms.slots).filter_map(|slot| self.slots.find(terms.first_slot + slot))
    }
}

fn after(terms: &Terms, index: usize) -> usize {
    if index + 1 == terms.first_slot + terms.slots { terms.first_slot } else { index + 1 }
}

/// How much the positive part of a number grows when the number does.
fn growth_above_zero(number: isize, gain: isize) -> isize {
    (number + gain).max(0) - number.max(0)
}
