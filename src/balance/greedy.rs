//! Largest first: each item goes to the part that it evens out most, as far as the bounds allow.

use super::problem::{Loads, Problem};
use super::workspace::Scratch;
use crate::bug::{Bug, OrBug};
use crate::heap;
use crate::slices::Checked;

impl Problem<'_> {
    /// Always feasible. Negative items go first: the total is at least 0, so the others can fill the
    /// holes that they leave.
    pub(super) fn place_greedily(&mut self) -> Result<(), Bug> {
        self.loads.clear();
        let first_negative = self.items.partition_point(|item| item.value >= 0);
        let mut slack = self.slack;
        self.place_all((first_negative..self.items.len()).rev(), -1, &mut slack)?;
        self.place_all(0..first_negative, 1, &mut slack)
    }

    #[inline]
    fn place_all(
        &mut self,
        places: impl Iterator<Item = usize>,
        sign: i128,
        slack: &mut usize,
    ) -> Result<(), Bug> {
        let [table, ..] = &mut self.tables;
        let mut takers = Takers::new(table, &self.loads, sign)?;
        for place in places {
            // Without slack, only the parts below their lower bound may take an item.
            let limit = |(lower, upper)| if *slack > 0 { upper } else { lower };
            let part = takers
                .first(|part, size| self.bounds.get(part).is_some_and(|pair| size < limit(pair)))?;
            let part = part.or_bug()?;
            let (lower, _) = self.bounds.get(part).or_bug()?;
            *slack -= usize::from(self.loads.get(part)?.size >= lower);

            let item = self.items.at_mut(place)?;
            item.part = part;
            self.loads.add(part, item.value)?;
            takers.update_first(&self.loads)?;
        }
        Ok(())
    }
}

/// The parts, in the order in which they should take items of one sign: the lightest first for
/// positive items, the heaviest for negative ones. Ties go to the smaller part, then the lower index.
pub(super) struct Takers<'a> {
    heap: &'a mut [Scratch],
    sign: i128,
}

#[inline]
fn comes_later(a: &Scratch, b: &Scratch) -> bool {
    let on_a_tie = (a.index > b.index) | (a.index == b.index) & (a.part > b.part);
    (a.value > b.value) | (a.value == b.value) & on_a_tie
}

impl<'a> Takers<'a> {
    pub(super) fn new(heap: &'a mut [Scratch], loads: &Loads<'_>, sign: i128) -> Result<Self, Bug> {
        for (part, (entry, load)) in heap.iter_mut().zip(loads.iter()).enumerate() {
            *entry = Scratch { value: sign * load.sum, index: load.size, part };
        }
        heap::build(heap, &mut comes_later)?;
        Ok(Self { heap, sign })
    }

    /// The first part that has room, given its size. Those before it are dropped for good.
    #[inline]
    pub(super) fn first(
        &mut self,
        has_room: impl Fn(usize, usize) -> bool,
    ) -> Result<Option<usize>, Bug> {
        while let Some(&Scratch { part, index: size, .. }) = self.heap.first() {
            if has_room(part, size) {
                return Ok(Some(part));
            }
            self.heap = heap::pop(core::mem::take(&mut self.heap), &mut comes_later)?;
        }
        Ok(None)
    }

    /// Catches up with the first part's load.
    #[inline]
    pub(super) fn update_first(&mut self, loads: &Loads<'_>) -> Result<(), Bug> {
        let first = self.heap.at_mut(0)?;
        let load = loads.get(first.part)?;
        (first.value, first.index) = (self.sign * load.sum, load.size);
        heap::sift_down(self.heap, 0, &mut comes_later)
    }
}
