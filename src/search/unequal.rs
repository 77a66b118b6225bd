//! The search for unequal sums. Only partitions into consecutive blocks need be tried.

use super::judge::Judge;
use crate::balance::{Problem, Scratch, Stop, Sums, sort_descending};
use crate::bug::{Bug, OrBug};
use crate::error::Error;
use crate::part::Part;
use crate::shape::top_sizes;
use crate::slices::Checked;

impl Problem<'_> {
    /// Keeps the best blocks so far in `parts`, from before it spends any budget.
    pub(super) fn search_blocks(
        &mut self,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Stop> {
        self.write_prefix_sums();
        top_sizes(self.items.len(), &self.bounds, parts)?;
        let [_, sizes, _] = &mut self.tables;
        for (index, (size, part)) in sizes.iter_mut().zip(&*parts).enumerate() {
            *size = Scratch { value: part.end as i128, index, part: index };
        }
        self.try_sizes(parts, judge)?;

        self.order_by_bounds()?;
        if self.items.last().is_some_and(|least| least.value < 0) {
            self.search_orders(parts, judge)
        } else {
            self.search_shapes(parts, judge)
        }
    }

    /// Lists the parts in the first table so that alike ones are together and share a `value`.
    fn order_by_bounds(&mut self) -> Result<(), Bug> {
        let [order, ..] = &mut self.tables;
        for (part, (entry, (lower, upper))) in order.iter_mut().zip(self.bounds.pairs()).enumerate()
        {
            let value = (upper.min(lower + self.slack) as i128) << 64 | lower as i128;
            *entry = Scratch { value, index: part, part };
        }
        sort_descending(order)
    }

    /// Judges the sizes in the second table, with the largest values in the largest part.
    pub(super) fn try_sizes(
        &mut self,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Error> {
        let [_, sizes, _] = &mut self.tables;
        sort_descending(sizes)?;
        let mut end = 0;
        for size in sizes.iter_mut() {
            end += size.value as usize;
            size.index = end;
        }
        if self.are_blocks_better(judge)? {
            self.accept_blocks(parts, judge)?;
        }
        Ok(())
    }

    /// Judges the blocks in the second table, which holds each one's part and end.
    pub(super) fn are_blocks_better(&mut self, judge: &mut dyn Judge) -> Result<bool, Error> {
        let [_, blocks, sums] = &mut self.tables;
        let mut start = 0;
        for (block, sum) in blocks.iter().zip(&mut **sums) {
            sum.value = Sums(self.pool).of(start..block.index)?;
            start = block.index;
        }
        judge.is_better(sums)
    }

    pub(super) fn accept_blocks(
        &self,
        parts: &mut [Part],
        judge: &mut dyn Judge,
    ) -> Result<(), Bug> {
        judge.accept();
        let [_, blocks, _] = &self.tables;
        let mut start = 0;
        for block in blocks.iter() {
            *parts.at_mut(block.part)? = Part { start, end: block.index };
            start = block.index;
        }
        Ok(())
    }

    /// The bounds of the part at `place` in the first table, without room that no partition can use.
    #[inline]
    pub(super) fn bounds_at(&self, place: usize) -> Result<(usize, usize), Bug> {
        let [order, ..] = &self.tables;
        let (lower, upper) = self.bounds.get(order.at(place)?.part).or_bug()?;
        Ok((lower, upper.min(lower + self.slack)))
    }
}
