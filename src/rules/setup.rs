//! From the caller's numbers to amounts and windows, each quantity on a grid of its own.

use super::assignment::{Assignment, MOST_PACE, Place, Quantity, Ranked, SIZES, VALUES, rough};
use super::groups::{Groups, NONE};
use super::rule::{Conditions, Rule};
use super::tally::Tally;
use crate::bug::Bug;
use crate::engine::{Grid, Items, Memory, Unsorted, Window};
use crate::error::Error;
use crate::scalar::{Scalar, Wide, WorkingTypes, clamp};

impl<'a, W: Wide> Assignment<'a, W> {
    /// No group is placed.
    pub(super) fn new<T: Scalar<Square: WorkingTypes<T, Wide = W>>>(
        problem: &Unsorted<'a, W>,
        &Conditions { rules, speeds }: &Conditions<'_, T>,
        parts_of: &'a dyn Fn(usize) -> Option<&'a [usize]>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Error> {
        let (items, parts) = (problem.items.len(), problem.loads.len());
        let further = rules.iter().filter(|rule| rule.amounts().is_some());
        let count = SIZES + 1 + further.clone().count();
        let groups = Groups::merge(items, rules, problem.homes, memory)?;
        let mut new = Self {
            tally: Tally::new(groups.links(), memory)?,
            groups,
            order: memory.per_item(items)?,
            parts_of,
            names_parts: problem.homes.exist() || rules.iter().any(|rule| rule.parts().is_some()),
            quantities: memory.filled(count, Quantity { total: W::ZERO, is_evened: false })?,
            speeds: memory.filled(parts, W::ONE)?,
            amounts: memory.filled(items * count, W::ZERO)?,
            units: memory.per_item(count)?,
            paces: memory.per_item(parts)?,
            negatives: W::ZERO,
            is_exact: true,
            places: memory.filled(items, Place { part: NONE, saved: NONE })?,
            sums: memory.filled(parts * count, W::ZERO)?,
            lowest: memory.filled(parts * count, W::ZERO)?,
            highest: memory.filled(parts * count, W::ZERO)?,
            moves: 0,
            unpaid: 0,
        };
        if let Some(speeds) = speeds {
            let mut memory = memory.lend();
            let points = &mut memory.per_item(parts)?;
            new.is_exact = Grid::fit_rounding_up(speeds, points)?.is_exact();
            new.speeds.fill(points.column().iter());
        }
        for (rule, quantity) in further.zip(SIZES + 1..) {
            new.add_quantity(quantity, rule, &mut memory.lend().per_item(items)?)?;
        }
        new.add_values(problem)?;
        Ok(new.measure()?)
    }

    fn add_quantity<T: Scalar<Square: WorkingTypes<T, Wide = W>>>(
        &mut self,
        quantity: usize,
        rule: &Rule<'_, T>,
        points: &mut Items<'_, W>,
    ) -> Result<(), Error> {
        // With amounts rounded up and caps down, an answer obeys the caps even on a grid that is not exact.
        let grid = Grid::fit_rounding_up(rule.amounts().unwrap_or(&[]), points)?;
        self.is_exact &= grid.is_exact();
        points.iter().try_for_each(|item| self.add_amount(quantity, item.origin, item.value))?;
        let Rule::Capped { caps, .. } = rule else {
            // A total of zero gives no fair shares.
            self.quantities.update(quantity, |new| new.is_evened = new.total > W::ZERO)?;
            return Ok(());
        };
        for (part, &cap) in caps.iter().enumerate() {
            let highest = grid.point_below(cap).min(self.total(quantity));
            self.highest.set(self.index(quantity, part), highest)?;
        }
        Ok(())
    }

    /// Adds the values with the loads, and the sizes with their bounds.
    fn add_values(&mut self, problem: &Unsorted<'_, W>) -> Result<(), Bug> {
        for item in problem.items.iter() {
            self.add_amount(VALUES, item.origin, item.value)?;
            self.add_amount(SIZES, item.origin, W::ONE)?;
            self.negatives += item.value.min(W::ZERO);
        }
        for (part, load) in problem.loads.column().iter().enumerate() {
            self.sums.set(self.index(VALUES, part), load)?;
            self.quantities.update(VALUES, |values| values.total += load)?;
            self.negatives += load.min(W::ZERO);
            let (fewest, most) = problem.bounds.get(part).unwrap_or((0, 0));
            let [lowest, highest] = [fewest, most.min(self.order.len())].map(W::from_count);
            self.set_window(self.index(SIZES, part), Window { lowest, highest })?;
        }
        // Values with a total of zero count only if nothing else does.
        let is_alone = !self.quantities.iter().any(|quantity| quantity.is_evened);
        self.quantities.update(VALUES, |row| row.is_evened = is_alone || row.total > W::ZERO)
    }

    /// Finds the rough factors, and puts the groups in order.
    fn measure(mut self) -> Result<Self, Bug> {
        let items = rough(self.total(SIZES));
        for quantity in self.quantities() {
            let width = self.range(quantity).width();
            self.units.set(quantity, if width == W::ZERO { 1.0 } else { items / rough(width) })?;
        }
        let mean = rough(self.speeds.column().total()) / rough(W::from_count(self.parts()));
        self.paces.fill(self.speeds.iter().map(|speed| clamp(mean / rough(speed), 0.0, MOST_PACE)));

        let mut count = 0;
        for group in 0..self.order.len() {
            let bulk = self.in_mean_items(&|quantity| self.amount(quantity, group).abs());
            self.order.set(count, Ranked::new(group, bulk))?;
            // An item that names no group has no size.
            count += usize::from(self.amount(SIZES, group) > W::ZERO);
        }
        self.order = self.order.reuse(count)?;
        self.order.sort()?;
        Ok(self)
    }

    fn add_amount(&mut self, quantity: usize, item: usize, amount: W) -> Result<(), Bug> {
        self.quantities.update(quantity, |quantity| quantity.total += amount)?;
        let group = self.groups.of(item)?;
        self.amounts.update(self.index(quantity, group), |sum| *sum += amount)
    }
}
