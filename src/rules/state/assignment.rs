//! Where each group is, and what that adds up to.
//!
//! The stages pass through assignments with sums outside their windows, with missed quotas, or with too many moves.
//! They never split a group, and never put one where its choices forbid.

use super::tally::Tally;
use crate::bug::Bug;
use crate::engine::{Memory, Sign, Table, Window, row};
use crate::rules::model::{Link, Model, NONE, Windows};
use crate::scalar::Wide;

row! {
    struct Place {
        /// `NONE` if the group is not placed.
        part: usize,
        /// Its part in the assignment that was saved last.
        saved: usize,
        /// Whether a stage may move it. An item that names no group is not free either.
        is_free: bool,
    }
}

pub(crate) struct Assignment<'a, W> {
    model: &'a Model<'a, W>,
    places: Table<'a, Place>,
    sums: Table<'a, W>,
    windows: Windows<'a, W>,
    tally: Tally<'a, W>,
    moves: usize,
    max_moves: usize,
}

impl<'a, W: Wide> Assignment<'a, W> {
    /// No group is placed, and the evened accounts take any sum.
    pub(crate) fn new(
        model: &'a Model<'a, W>,
        mut windows: Windows<'a, W>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        let mut places = memory.per_item(model.groups.items())?;
        let place =
            |item| Place { part: NONE, saved: NONE, is_free: model.groups.of(item) == item };
        places.fill((0..).map(place));
        let mut sums = memory.per_item(model.accounts())?;
        for part in 0..model.parts.len() {
            for quantity in model.quantities.all() {
                let account = model.quantities.index(quantity, part);
                sums.set(account, model.quantities.load(quantity, part))?;
                if model.quantities.is_evened(quantity) {
                    windows.set(account, model.quantities.range(quantity))?;
                }
            }
        }
        let tally = Tally::new(model, memory)?;
        Ok(Self { model, places, sums, windows, tally, moves: 0, max_moves: model.homes.max_moves })
    }

    pub(crate) fn model(&self) -> &'a Model<'a, W> {
        self.model
    }

    pub(crate) fn tally(&self) -> &Tally<'a, W> {
        &self.tally
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn part(&self, group: usize) -> usize {
        self.places.find(group).map_or(NONE, |place| place.part)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn is_free(&self, group: usize) -> bool {
        self.places.find(group).is_some_and(|place| place.is_free)
    }

    pub(crate) fn free_groups(&self) -> impl Iterator<Item = usize> {
        (0..self.places.len()).filter(|&group| self.is_free(group))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn sum(&self, quantity: usize, part: usize) -> W {
        self.sums.column().get(self.model.quantities.index(quantity, part))
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn window(&self, quantity: usize, part: usize) -> Window<W> {
        self.windows.get(self.model.quantities.index(quantity, part))
    }

    pub(super) fn set_window(&mut self, account: usize, window: Window<W>) -> Result<(), Bug> {
        self.windows.set(account, window)
    }

    /// How much a sum could grow within its window.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn room(&self, quantity: usize, part: usize) -> W {
        self.window(quantity, part).highest.saturating_sub(self.sum(quantity, part))
    }

    /// Whether a group could join a part without lifting a sum above its window.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn has_room(&self, group: usize, part: usize) -> bool {
        let quantities = &self.model.quantities;
        quantities
            .all()
            .all(|quantity| quantities.amount(quantity, group) <= self.room(quantity, part))
    }

    /// Whether a part could hold a group if it held nothing else.
    pub(crate) fn is_large_enough(&self, part: usize, group: usize) -> bool {
        let quantities = &self.model.quantities;
        let fits =
            |quantity| quantities.amount(quantity, group) <= self.window(quantity, part).highest;
        quantities.all().all(fits)
    }

    /// The first quota that a group would miss by more in this part than where it is.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn obstacle(&self, group: usize, part: usize) -> Option<Link> {
        let from = self.part(group);
        self.model.links.of(group).find(|link| self.tally.effect_of(link, from, part) > 0)
    }

    /// Whether a group could join a part, as far as the rules and the upper ends of the windows go.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn admits(&self, group: usize, part: usize) -> bool {
        self.has_room(group, part)
            && self.obstacle(group, part).is_none()
            && self.model.links.allows(group, part)
    }

    /// How many misses of a quota would go if the group had no part.
    pub(crate) fn conflicts_in(&self, group: usize, link: &Link) -> usize {
        self.tally.effect_of(link, self.part(group), NONE).unsigned_abs()
    }

    /// [`Self::conflicts_in`], for all of the group's quotas.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn conflicts(&self, group: usize) -> usize {
        self.model.links.of(group).map(|link| self.conflicts_in(group, &link)).sum()
    }

    /// How far a sum would lie outside its window, in mean items.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn distance(&self, quantity: usize, part: usize, sum: W) -> f32 {
        let window = self.window(quantity, part);
        if window.contains(sum) {
            return 0.0;
        }
        let distance =
            sum.saturating_sub(window.highest).at_least(window.lowest.saturating_sub(sum));
        self.model.quantities.in_mean_items(quantity, distance)
    }

    /// A part's sum after one group has come and another has gone. Either may be `NONE`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn sum_after(&self, quantity: usize, part: usize, [comes, goes]: [usize; 2]) -> W {
        let amount = |group| match group {
            NONE => W::ZERO,
            group => self.model.quantities.amount(quantity, group),
        };
        self.sum(quantity, part) - amount(goes) + amount(comes)
    }

    /// [`Self::distance`] for all of a part's accounts, after such an exchange.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn distance_after(&self, part: usize, exchange: [usize; 2]) -> f32 {
        let distance =
            |quantity| self.distance(quantity, part, self.sum_after(quantity, part, exchange));
        self.model.quantities.all().map(distance).sum()
    }

    /// A part's highest fill after such an exchange. On the negative side it is the lowest, negated.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn fill_after(&self, side: Sign, part: usize, exchange: [usize; 2]) -> f32 {
        let fill = |quantity| {
            self.model.fill(quantity, part, side.times(self.sum_after(quantity, part, exchange)))
        };
        self.model.quantities.evened().map(fill).fold(f32::MIN, f32::max)
    }

    pub(crate) fn fill(&self, side: Sign, part: usize) -> f32 {
        self.fill_after(side, part, [NONE; 2])
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn is_met(&self, quantity: usize, part: usize) -> bool {
        self.window(quantity, part).contains(self.sum(quantity, part))
    }

    /// Whether it obeys the bounds, the rules and the limit on moves. Every group must be placed.
    pub(crate) fn is_feasible(&self) -> bool {
        let quantities = &self.model.quantities;
        let is_obeyed = |quantity| {
            quantities.is_evened(quantity)
                || (0..self.model.parts.len()).all(|part| self.is_met(quantity, part))
        };
        self.tally.misses() == 0 && self.moves <= self.max_moves && quantities.all().all(is_obeyed)
    }

    /// Whether the windows of a quantity leave room for what is not placed. Its negative amounts add up to `fall`.
    pub(crate) fn can_fit(&self, quantity: usize, fall: W) -> bool {
        let parts = 0..self.model.parts.len();
        let total = self.model.quantities.total(quantity);
        let rise = total - parts.clone().map(|part| self.sum(quantity, part)).sum() - fall;
        // The parts' least sums together, and their greatest, unless they overflow.
        let [mut least, mut most] = [Some(W::ZERO); 2];
        for part in parts {
            let sum = self.sum(quantity, part);
            let reach = Window { lowest: sum + fall, highest: sum + rise };
            let window = self.window(quantity, part).within(reach);
            if window.is_empty() {
                return false;
            }
            least = least.and_then(|least| least.checked_add(&window.lowest));
            most = most.and_then(|most| most.checked_add(&window.highest));
        }
        least.is_none_or(|least| least <= total) && most.is_none_or(|most| total <= most)
    }

    pub(crate) fn moves(&self) -> usize {
        self.moves
    }

    /// How many more moves there would be with a group in this part.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn further_moves(&self, group: usize, part: usize) -> isize {
        let moves = |part| self.model.moves(group, part).cast_signed();
        moves(part) - moves(self.part(group))
    }

    /// The moves beyond the limit, after so many further ones.
    pub(crate) fn moves_over_limit(&self, further: isize) -> usize {
        self.moves.wrapping_add_signed(further).saturating_sub(self.max_moves)
    }

    /// Allows this many moves from now on, or the caller's limit if that is lower.
    pub(crate) fn allow_moves(&mut self, most: usize) {
        self.max_moves = self.model.homes.max_moves.min(most);
    }

    /// Puts a group in a part, or with `NONE` in no part.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn shift(&mut self, group: usize, to: usize) -> Result<(), Bug> {
        let from = self.part(group);
        if from == to {
            return Ok(());
        }
        let quantities = &self.model.quantities;
        for (part, sign) in [(from, Sign::Negative), (to, Sign::Positive)] {
            for quantity in quantities.all().filter(|_| part != NONE) {
                let amount = sign.times(quantities.amount(quantity, group));
                self.sums.update(quantities.index(quantity, part), |sum| *sum += amount)?;
            }
        }
        for link in self.model.links.of(group) {
            self.tally.record(&link, from, to)?;
        }
        self.moves = self.moves.wrapping_add_signed(self.further_moves(group, to));
        self.places.update(group, |place| place.part = to)
    }

    /// Puts a group in a part for good.
    pub(crate) fn fix(&mut self, group: usize, part: usize) -> Result<(), Bug> {
        self.shift(group, part)?;
        self.places.set(group, Place { part, saved: part, is_free: false })
    }

    /// Takes every free group out of its part.
    pub(crate) fn clear(&mut self) -> Result<(), Bug> {
        for group in 0..self.places.len() {
            if self.is_free(group) {
                self.shift(group, NONE)?;
            }
        }
        Ok(())
    }

    pub(crate) fn save(&mut self) {
        self.places.update_all(|place| place.saved = place.part);
    }

    /// Goes back to the assignment that was saved last.
    pub(crate) fn restore(&mut self) -> Result<(), Bug> {
        (0..self.places.len())
            .try_for_each(|group| self.shift(group, self.places.get(group)?.saved))
    }
}
