//! A copy of a problem with rules, for the solvers that know of none.

use super::budget::Budget;
use super::floor::Floor;
use super::loads::{Load, Loads};
use super::partition::Partition;
use super::problem::{Problem, Unsorted};
use super::workspace::Memory;
use crate::bug::Bug;
use crate::scalar::Wide;

impl<'a, W: Wide> Unsorted<'a, W> {
    /// No item of the copy is placed. It needs two rows an item and one a part, and four tables of the parts.
    pub(crate) fn relax(
        &self,
        mut memory: Memory<'a>,
        budget: Budget<'a>,
    ) -> Result<Problem<'a, W>, Bug> {
        let mut items = memory.per_item(self.items.len())?;
        items.fill(self.items.iter());
        items.sort_by_value(memory.lend())?;
        let mut loads = memory.per_item(self.loads.len())?;
        loads.fill(self.loads.iter().map(|load| Load { size: 0, ..load }));
        let has_loads = loads.iter().any(|load| load.sum != W::ZERO);
        let loads = Loads::new(loads, self.bounds, items.len());
        let partition = Partition::new(items, loads, self.homes, has_loads);
        let floor = Floor::find(&partition, has_loads, &mut memory)?;
        Ok(Problem { partition, floor, grid: self.grid, memory, budget, low_enough: W::MIN })
    }
}
