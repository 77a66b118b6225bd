//! With one sign, a shape that majorizes another gives better sums too (Theorem 3.2).
//!
//! So only shapes that nothing majorizes need be tried. In each, every part is at a bound except for
//! one *free* part, which takes what slack the *raised* ones leave. The first table lists the parts,
//! with `index` as the flag of those that are raised.

use super::judge::{Judge, price};
use crate::balance::{Problem, Scratch, Stop};
use crate::bug::Bug;
use crate::part::Part;
use crate::slices::Checked;

impl Problem<'_> {
    pub(super) fn search_shapes(
        &mut self,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Stop> {
        for free in 0..self.parts() {
            if !self.is_like_previous(free)? {
                self.search_raised_sets(free, parts, judge)?;
            }
        }
        Ok(())
    }

    /// A depth-first search over the sets of raised parts that leave the free part some slack, but
    /// no more than it can take.
    fn search_raised_sets(
        &mut self,
        free: usize,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Stop> {
        let count = self.parts();
        self.budget.spend(count, 1)?;
        let play =
            |problem: &Self, place| problem.bounds_at(place).map(|(lower, upper)| upper - lower);
        // The slack that the free part and the undecided ones can take.
        let mut room =
            (0..count).try_fold(0, |room, place| Ok::<_, Bug>(room + play(self, place)? as u64))?;
        let (mut decided, mut slack) = (0, self.slack);
        loop {
            while decided < count && slack as u64 <= room {
                self.budget.spend(1, 2)?;
                let play = if decided == free { 0 } else { play(self, decided)? };
                // Of alike parts, the raised ones come first.
                let is_in_turn = !self.is_like_previous(decided)?
                    || decided - 1 == free
                    || self.is_raised(decided - 1)?;
                let raise = 0 < play && play < slack && is_in_turn;
                self.set_raised(decided, raise)?;
                slack -= if raise { play } else { 0 };
                (decided, room) = (decided + 1, room - play as u64);
            }
            if slack as u64 <= room {
                self.budget.spend(count, 1)?;
                if self.write_unmajorized_sizes(free, slack)? {
                    self.budget.spend(count, 2 * price(count))?;
                    self.try_sizes(parts, judge)?;
                }
            }

            // Lower the last raised part, and decide the later ones anew.
            loop {
                let Some(last) = decided.checked_sub(1) else { return Ok(()) };
                let play = if last == free { 0 } else { play(self, last)? };
                if self.is_raised(last)? {
                    self.set_raised(last, false)?;
                    slack += play;
                    break;
                }
                (decided, room) = (last, room + play as u64);
            }
        }
    }

    /// Writes the sizes to the second table. Returns `false` if a part that can grow is at least as
    /// large as another that can shrink, since moving one item would then majorize them.
    fn write_unmajorized_sizes(&mut self, free: usize, slack: usize) -> Result<bool, Bug> {
        let (mut largest_growing, mut smallest_shrinking) = (None, usize::MAX);
        let mut is_majorized = false;
        for place in 0..self.parts() {
            let (lower, upper) = self.bounds_at(place)?;
            let size = match self.is_raised(place)? {
                true => upper,
                false if place == free => lower + slack,
                false => lower,
            };
            let (can_grow, can_shrink) = (size < upper, size > lower);
            is_majorized |= can_grow && size >= smallest_shrinking
                || can_shrink && Some(size) <= largest_growing;
            largest_growing = largest_growing.max(can_grow.then_some(size));
            smallest_shrinking = smallest_shrinking.min(if can_shrink { size } else { usize::MAX });

            let [order, sizes, _] = &mut self.tables;
            *sizes.at_mut(place)? =
                Scratch { value: size as i128, index: place, part: order.at(place)?.part };
        }
        Ok(!is_majorized)
    }

    fn is_like_previous(&self, place: usize) -> Result<bool, Bug> {
        let [order, ..] = &self.tables;
        Ok(place > 0 && order.at(place - 1)?.value == order.at(place)?.value)
    }

    fn is_raised(&self, place: usize) -> Result<bool, Bug> {
        let [order, ..] = &self.tables;
        Ok(order.at(place)?.index == 1)
    }

    fn set_raised(&mut self, place: usize, raised: bool) -> Result<(), Bug> {
        let [order, ..] = &mut self.tables;
        order.at_mut(place)?.index = raised.into();
        Ok(())
    }
}
