//! Where each group is, and what that adds up to.
//!
//! A *quantity* gives each group an amount: the values, the sizes, and one for each `Capped` or `AlsoEven` rule.
//! A part has an *account* of each quantity: a sum, and a window that the sum should lie in. So bounds, caps and
//! "better than the best so far" are all one kind of condition. So are `Apart` rules: a part's *clashes*, the
//! pairs of its groups that a rule keeps apart, have an account whose window holds only zero.
//!
//! The searches pass through assignments with sums outside their windows, or too many moves. They never break a
//! `Together` or an `Only` rule.

use core::ops::Range;

use super::groups::{Groups, NONE};
use super::tally::Tally;
use crate::bug::Bug;
use crate::engine::{Sign, Table, Window, row};
use crate::scalar::{Real, Wide};

/// With this limit no price overflows, so none becomes NaN, whose bits differ between targets.
pub(super) const MOST_PACE: f32 = 1e9;

/// The quantities that every problem has. Those of the rules follow.
pub(super) const CLASHES: usize = 0;
pub(super) const VALUES: usize = 1;
pub(super) const SIZES: usize = 2;

row! {
    pub(super) struct Quantity<W> {
        /// With the loads.
        total: W,
        /// Whether it is evened out. If not, its windows are rules.
        is_evened: bool,
    }
}

row! {
    /// A group or a part, with a key that sorts as some float does.
    pub(super) struct Ranked<W> {
        key: W,
        index: usize,
    }
}

impl<W: Wide> Ranked<W> {
    pub(super) fn new(index: usize, measure: f32) -> Self {
        Self { key: W::unpack(measure.rank().into()), index }
    }
}

row! {
    pub(super) struct Place {
        /// `NONE` if the group is not placed.
        part: usize,
        /// Its part in the assignment that was saved last.
        saved: usize,
    }
}

pub(super) struct Assignment<'a, W> {
    pub(super) groups: Groups<'a>,
    /// The groups, by their amounts together in mean items, the bulkiest first.
    pub(super) order: Table<'a, Ranked<W>>,
    /// For the index of an `Only` rule, its parts. It hides the rules' number type.
    pub(super) parts_of: &'a dyn Fn(usize) -> Option<&'a [usize]>,
    /// Whether an `Only` rule or a start names parts.
    pub(super) names_parts: bool,
    pub(super) quantities: Table<'a, Quantity<W>>,
    pub(super) speeds: Table<'a, W>,
    /// By group, then by quantity.
    pub(super) amounts: Table<'a, W>,
    /// For each quantity, the factor that makes the mean item's amount 1.
    pub(super) units: Table<'a, f32>,
    /// For each part, the mean speed over its own, but at most [`MOST_PACE`].
    pub(super) paces: Table<'a, f32>,
    /// The negative values and loads together. No other quantity has any.
    pub(super) negatives: W,
    /// Whether the speeds and the rules' amounts kept every digit on their grids.
    pub(super) is_exact: bool,
    pub(super) places: Table<'a, Place>,
    /// The accounts: by part, then by quantity.
    pub(super) sums: Table<'a, W>,
    pub(super) lowest: Table<'a, W>,
    pub(super) highest: Table<'a, W>,
    pub(super) tally: Tally<'a>,
    pub(super) moves: usize,
    /// Steps that are taken but not yet paid for. They depend on the lengths of lists, so they are counted where
    /// the lists are read.
    pub(super) unpaid: u64,
}

/// The nearest float. Floats only guide the heuristics, and no proof rests on them. They meet only the four basic
/// operations, which every target rounds alike. `f64` would take a microcontroller 2 kB more of flash.
pub(super) fn rough<W: Wide>(number: W) -> f32 {
    // Converting 128 bits takes a library call, which few numbers need.
    number.to_i64().map_or_else(|| W::pack(number) as f32, |short| short as f32)
}

impl<W: Wide> Assignment<'_, W> {
    /// The group at this place in the order, or `NONE`.
    pub(super) fn group(&self, rank: usize) -> usize {
        self.order.find(rank).map_or(NONE, |ranked| ranked.index)
    }

    pub(super) fn quantities(&self) -> Range<usize> {
        0..self.quantities.len()
    }

    /// The quantities that groups have amounts of: all but the clashes.
    pub(super) fn carried(&self) -> Range<usize> {
        VALUES..self.quantities.len()
    }

    pub(super) fn parts(&self) -> usize {
        self.speeds.len()
    }

    pub(super) fn part(&self, group: usize) -> usize {
        self.places.find(group).map_or(NONE, |place| place.part)
    }

    /// Where a part's account of a quantity is, or a group's amount of it.
    pub(super) fn index(&self, quantity: usize, holder: usize) -> usize {
        holder * self.quantities.len() + quantity
    }

    pub(super) fn total(&self, quantity: usize) -> W {
        self.quantities.column().get(quantity)
    }

    pub(super) fn is_evened(&self, quantity: usize) -> bool {
        self.quantities.find(quantity).is_some_and(|quantity| quantity.is_evened)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn amount(&self, quantity: usize, group: usize) -> W {
        self.amounts.column().get(self.index(quantity, group))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn sum(&self, quantity: usize, part: usize) -> W {
        self.sums.column().get(self.index(quantity, part))
    }

    /// Adds up one number of each quantity.
    pub(super) fn in_mean_items(&self, number: &dyn Fn(usize) -> W) -> f32 {
        self.units.iter().enumerate().map(|(quantity, unit)| unit * rough(number(quantity))).sum()
    }

    /// Every sum that a part could have, whatever the rules.
    pub(super) fn range(&self, quantity: usize) -> Window<W> {
        let lowest = if quantity == VALUES { self.negatives } else { W::ZERO };
        Window { lowest, highest: self.total(quantity) - lowest }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn window(&self, quantity: usize, part: usize) -> Window<W> {
        let end = |ends: &Table<'_, W>| ends.column().get(self.index(quantity, part));
        Window { lowest: end(&self.lowest), highest: end(&self.highest) }
    }

    pub(super) fn set_window(&mut self, account: usize, window: Window<W>) -> Result<(), Bug> {
        self.lowest.set(account, window.lowest)?;
        self.highest.set(account, window.highest)
    }

    pub(super) fn is_met(&self, quantity: usize, part: usize) -> bool {
        self.window(quantity, part).contains(self.sum(quantity, part))
    }

    /// The moves beyond the limit.
    pub(super) fn excess_moves(&self) -> usize {
        self.moves.saturating_sub(self.groups.homes.max_moves)
    }

    /// Whether a group could join a part without lifting a sum above its window.
    pub(super) fn has_room(&self, group: usize, part: usize) -> bool {
        let sum = |quantity| self.sum(quantity, part) + self.amount(quantity, group);
        self.carried().all(|quantity| sum(quantity) <= self.window(quantity, part).highest)
    }

    /// The home of the group's first member that has one, if the group may go there.
    pub(super) fn allowed_home(&mut self, group: usize) -> Option<usize> {
        let home = self.groups.members(group).find_map(|item| self.groups.homes.of(item));
        home.filter(|&home| self.allows(group, home))
    }

    /// Whether the `Only` rules let the group into the part.
    pub(super) fn allows(&mut self, group: usize, part: usize) -> bool {
        self.groups.rules(group).all(|rule| {
            let parts = (self.parts_of)(rule);
            // A step reads about eight entries.
            self.unpaid += 1 + parts.map_or(0, |parts| parts.len() as u64 / 8);
            parts.is_none_or(|parts| parts.contains(&part))
        })
    }

    /// Puts a group in a part, or with `NONE` in no part.
    pub(super) fn shift(&mut self, group: usize, to: usize) -> Result<(), Bug> {
        self.post(group, Sign::Negative)?;
        self.places.update(group, |place| place.part = to)?;
        self.post(group, Sign::Positive)
    }

    /// Adds a group to the accounts of its part and to the moves, or takes it away.
    fn post(&mut self, group: usize, sign: Sign) -> Result<(), Bug> {
        let (part, is_joining) = (self.part(group), sign == Sign::Positive);
        if part == NONE {
            return Ok(());
        }
        for quantity in self.carried() {
            let amount = sign.times(self.amount(quantity, group));
            self.sums.update(self.index(quantity, part), |sum| *sum += amount)?;
        }
        self.unpaid += self.quantities.len() as u64 / 2;
        for rule in self.groups.rules(group) {
            if (self.parts_of)(rule).is_none() {
                let clashes = sign.times(W::from_count(self.tally.count(rule, part, sign)?));
                self.sums.update(self.index(CLASHES, part), |sum| *sum += clashes)?;
            }
            self.unpaid += 3;
        }
        for item in self.groups.members(group) {
            let moves = self.groups.homes.cost(item, part);
            self.moves = if is_joining { self.moves + moves } else { self.moves - moves };
            self.unpaid += 1;
        }
        Ok(())
    }

    pub(super) fn save(&mut self) {
        self.places.update_all(|place| place.saved = place.part);
        self.unpaid += self.places.len() as u64 / 2;
    }

    /// Goes back to the assignment that was saved last.
    pub(super) fn restore(&mut self) -> Result<(), Bug> {
        (0..self.places.len())
            .try_for_each(|group| self.shift(group, self.places.get(group)?.saved))
    }
}
