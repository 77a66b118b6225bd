//! A *quantity* gives each group an amount. Each lies on a grid of its own.
//!
//! An *evened* quantity is one whose sums should be in proportion to the speeds. The others are limited by rules.

use core::ops::Range;

use super::groups::Groups;
use super::windows::Windows;
use crate::bug::Bug;
use crate::engine::{Grid, Items, Memory, Rounding, Table, Unsorted, Window, row};
use crate::error::Error;
use crate::rules::rough::rough;
use crate::rules::rule::Rule;
use crate::scalar::{Scalar, Wide, WorkingTypes};

/// The quantities that every problem has. Those of the `Capped` and `AlsoEven` rules follow, in their order.
pub(crate) const VALUES: usize = 0;
pub(crate) const SIZES: usize = 1;

row! {
    struct Quantity<W> {
        /// With the loads.
        total: W,
        is_evened: bool,
    }
}

pub(crate) struct Quantities<'a, W> {
    rows: Table<'a, Quantity<W>>,
    /// For each quantity, the factor that makes the mean item's amount 1.
    units: Table<'a, f32>,
    /// By group, then by quantity.
    amounts: Table<'a, W>,
    loads: Table<'a, W>,
    /// The negative values and loads together. No other quantity has any.
    negatives: W,
    /// Whether the amounts of all rules kept every digit on their grids, and whether those of the caps did.
    is_exact: bool,
    are_caps_exact: bool,
}

impl<'a, W: Wide> Quantities<'a, W> {
    /// Also returns the windows of the accounts. Those of evened quantities are yet to be set.
    pub(super) fn read<T: Scalar<Square: WorkingTypes<T, Wide = W>>>(
        problem: &Unsorted<'_, W>,
        rules: &[Rule<'_, T>],
        groups: &Groups<'_>,
        rounding: Rounding,
        memory: &mut Memory<'a>,
    ) -> Result<(Self, Windows<'a, W>), Error> {
        let further = rules.iter().filter(|rule| rule.amounts().is_some());
        let count = SIZES + 1 + further.clone().count();
        let mut new = Self {
            rows: memory.filled(count, Quantity { total: W::ZERO, is_evened: false })?,
            units: memory.per_item(count)?,
            amounts: memory.filled(groups.items() * count, W::ZERO)?,
            loads: memory.per_item(problem.loads.len())?,
            negatives: W::ZERO,
            is_exact: true,
            are_caps_exact: true,
        };
        let mut windows = Windows::new(problem.loads.len() * count, memory)?;
        let mut memory = memory.lend();
        let points = &mut memory.per_item(groups.items())?;
        for (rule, quantity) in further.zip(SIZES + 1..) {
            let amounts = rule.amounts().unwrap_or(&[]);
            let grid = Grid::fit_rounding(rounding, amounts, points)?;
            new.is_exact &= grid.is_exact();
            new.add_amounts(quantity, points, groups)?;
            let total = new.total(quantity);
            if let Rule::Capped { caps, .. } = *rule {
                new.are_caps_exact &= grid.is_exact();
                for (part, &cap) in caps.iter().enumerate() {
                    let is_free = cap >= T::max_value();
                    let highest =
                        if is_free { total } else { grid.point_below(cap).at_most(total) };
                    windows.set(new.index(quantity, part), Window { lowest: W::ZERO, highest })?;
                }
            } else {
                // A total of zero gives no fair shares.
                new.rows.set(quantity, Quantity { total, is_evened: total > W::ZERO })?;
            }
        }
        new.add_values_and_sizes(problem, groups, &mut windows)?;
        Ok((new, windows))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    fn add_amounts(
        &mut self,
        quantity: usize,
        points: &Items<'_, W>,
        groups: &Groups<'_>,
    ) -> Result<(), Bug> {
        for item in points.iter() {
            self.rows.update(quantity, |row| row.total += item.value)?;
            let index = self.index(quantity, groups.of(item.origin));
            self.amounts.update(index, |amount| *amount += item.value)?;
            self.negatives += item.value.at_most(W::ZERO);
        }
        Ok(())
    }

    fn add_values_and_sizes(
        &mut self,
        problem: &Unsorted<'_, W>,
        groups: &Groups<'_>,
        windows: &mut Windows<'_, W>,
    ) -> Result<(), Bug> {
        self.add_amounts(VALUES, &problem.items, groups)?;
        self.loads.fill(problem.loads.column().iter());
        self.negatives += self.loads.iter().map(|load| load.at_most(W::ZERO)).sum();
        let total = self.total(VALUES) + self.loads.column().total();
        // Values with a total of zero count only if nothing else does.
        let is_evened = total > W::ZERO || self.evened().next().is_none();
        self.rows.set(VALUES, Quantity { total, is_evened })?;

        let items = W::from_count(groups.items());
        self.rows.set(SIZES, Quantity { total: items, is_evened: false })?;
        for group in groups.all() {
            self.amounts.set(self.index(SIZES, group), W::from_count(groups.size(group)))?;
        }
        for (part, (fewest, most)) in problem.bounds.pairs().enumerate() {
            let [lowest, highest] = [fewest, most.min(groups.items())].map(W::from_count);
            windows.set(self.index(SIZES, part), Window { lowest, highest })?;
        }

        for quantity in self.all() {
            let width = self.range(quantity).width();
            self.units
                .set(quantity, if width == W::ZERO { 1.0 } else { rough(items) / rough(width) })?;
        }
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn all(&self) -> Range<usize> {
        0..self.len()
    }

    pub(crate) fn evened(&self) -> impl Iterator<Item = usize> {
        self.all().filter(|&quantity| self.is_evened(quantity))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn is_evened(&self, quantity: usize) -> bool {
        self.rows.find(quantity).is_some_and(|row| row.is_evened)
    }

    /// Where a part's account of a quantity is in a table, or a group's amount of it.
    pub(crate) fn index(&self, quantity: usize, holder: usize) -> usize {
        holder * self.len() + quantity
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn total(&self, quantity: usize) -> W {
        self.rows.column().get(quantity)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn amount(&self, quantity: usize, group: usize) -> W {
        self.amounts.column().get(self.index(quantity, group))
    }

    /// What a part holds before any group is placed.
    pub(crate) fn load(&self, quantity: usize, part: usize) -> W {
        if quantity == VALUES { self.loads.column().get(part) } else { W::ZERO }
    }

    /// Every sum that a part could have, whatever the rules.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn range(&self, quantity: usize) -> Window<W> {
        let lowest = if quantity == VALUES { self.negatives } else { W::ZERO };
        Window { lowest, highest: self.total(quantity) - lowest }
    }

    /// An amount on a scale that all quantities share.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn in_mean_items(&self, quantity: usize, amount: W) -> f32 {
        self.units.find(quantity).unwrap_or(0.0) * rough(amount)
    }

    pub(crate) fn are_caps_exact(&self) -> bool {
        self.are_caps_exact
    }

    pub(super) fn is_exact(&self) -> bool {
        self.is_exact
    }
}
