//! How many groups of each `Apart` rule each part holds.
//!
//! A table of all rules by all parts would be too large, and going through a long rule too slow. So this is a
//! hash table, with linear probing, of the pairs that occur. It is never more than half full.

use crate::bug::Bug;
use crate::engine::{Memory, Sign, Table, row};

row! {
    struct Slot {
        /// 0 in a free slot.
        count: usize,
        rule: usize,
        part: usize,
    }
}

const FREE: Slot = Slot { count: 0, rule: 0, part: 0 };

/// 2³² over the golden ratio, which spreads neighbouring numbers far apart.
const SPREAD: u32 = 0x9E37_79B9;

pub(super) struct Tally<'a>(Table<'a, Slot>);

impl<'a> Tally<'a> {
    /// With room for this many pairs.
    pub(super) fn new(pairs: usize, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        memory.filled(2 * pairs, FREE).map(Self)
    }

    /// Counts a group into a part, or out of it. Returns how many others of the rule are there.
    pub(super) fn count(&mut self, rule: usize, part: usize, sign: Sign) -> Result<usize, Bug> {
        let mut index = self.find(rule, part)?;
        let before = self.0.get(index)?.count;
        let count = if sign == Sign::Positive { before + 1 } else { before - 1 };
        self.0.set(index, Slot { count, rule, part })?;
        // A slot that is now free would hide those after it, so they go in anew.
        while count == 0 && self.0.get(self.after(index))?.count > 0 {
            index = self.after(index);
            let slot = self.0.get(index)?;
            self.0.set(index, FREE)?;
            self.0.set(self.find(slot.rule, slot.part)?, slot)?;
        }
        Ok(before.min(count))
    }

    /// The slot that holds the pair, or else the free one where it belongs.
    fn find(&self, rule: usize, part: usize) -> Result<usize, Bug> {
        let mixed = (rule as u32).wrapping_mul(SPREAD).rotate_left(16) ^ part as u32;
        let hash = u64::from(mixed.wrapping_mul(SPREAD));
        let mut index = (hash.wrapping_mul(self.0.len() as u64) >> 32) as usize;
        loop {
            let slot = self.0.get(index)?;
            if slot.count == 0 || slot.rule == rule && slot.part == part {
                return Ok(index);
            }
            index = self.after(index);
        }
    }

    fn after(&self, index: usize) -> usize {
        if index + 1 == self.0.len() { 0 } else { index + 1 }
    }
}
