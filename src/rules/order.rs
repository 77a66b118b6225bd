//! The orders in which groups are placed.

use super::model::{Model, SIZES, VALUES};
use super::state::Assignment;
use crate::bug::Bug;
use crate::engine::{Memory, Table, Tournament, levels, row};
use crate::scalar::Wide;

/// A list with more items than this does not raise their priority, since that takes quadratic time.
const LONG_LIST: usize = 64;

/// A key holds the bits of a group's bulk, and above those the following, which count for more and more.
const NEGATIVE_BIT: u32 = 32;
const CONFINED_BIT: u32 = 33;
const RIVALS_BIT: u32 = 34;

/// A group's *bulk* is its amounts together, in mean items. Groups with a negative value come first, so that the
/// others can make up for them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Order {
    /// By the bulk of all quantities.
    Bulkiest,
    /// By the values alone.
    Largest,
    /// By the bulk of the evened quantities, but first the groups that have choices.
    Confined,
    /// By the bulk of the capped quantities, if there are any.
    HardestToPack,
    /// As the caller gave them.
    Given,
    /// Next comes the group with the most rivals before it, where *rivals* share a quota. This is the maximum
    /// cardinality search of Tarjan and Yannakakis. In this order a greedy meets every `Apart` rule of a tree, of a
    /// problem with two parts, and of intervals that overlap. It begins with the group that is named.
    MostRivals(Option<usize>),
}

row! {
    struct Ranked<W> {
        key: W,
        group: usize,
    }
}

/// The free groups, in some order.
pub(super) struct Lineup<'a, W>(Table<'a, Ranked<W>>);

impl Order {
    /// The steps of lining the groups up.
    pub(super) fn steps<W: Wide>(self, model: &Model<'_, W>) -> u64 {
        let items = model.groups.items();
        let mut updates = items as u64;
        if let Self::MostRivals(_) = self {
            let lens = (0..model.quotas.len()).map(|quota| model.quotas.items(quota).len());
            updates +=
                lens.filter(|&len| len <= LONG_LIST).map(|len| (len * len / 2) as u64).sum::<u64>();
        }
        updates * u64::from(levels(items)) + model.steps_for_all() / 2
    }

    fn key<W: Wide>(self, model: &Model<'_, W>, group: usize) -> W {
        let quantities = &model.quantities;
        let is_capped = |quantity| quantity > SIZES && !quantities.is_evened(quantity);
        let counts = |&quantity: &usize| match self {
            Self::Bulkiest | Self::MostRivals(_) => true,
            Self::HardestToPack if quantities.all().any(is_capped) => is_capped(quantity),
            Self::Largest => quantity == VALUES,
            Self::Confined | Self::HardestToPack => quantities.is_evened(quantity),
            Self::Given => false,
        };
        let bulk =
            |quantity| quantities.in_mean_items(quantity, quantities.amount(quantity, group).abs());
        // The bits of a float that is at least zero are in its order.
        let mut key =
            i64::from(quantities.all().filter(counts).map(bulk).fold(0.0, |a, b| a + b).to_bits());
        if counts(&VALUES) && quantities.amount(VALUES, group) < W::ZERO {
            key |= 1 << NEGATIVE_BIT;
        }
        if matches!(self, Self::Confined | Self::MostRivals(_)) && model.links.is_confined(group) {
            key |= 1 << CONFINED_BIT;
        }
        W::unpack(key.into())
    }
}

impl<'a, W: Wide> Lineup<'a, W> {
    pub(super) fn new(
        assignment: &Assignment<'_, W>,
        order: Order,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Bug> {
        let model = assignment.model();
        let mut lineup = Self(memory.per_item(assignment.free_groups().count())?);
        lineup.0.fill(
            assignment.free_groups().map(|group| Ranked { key: order.key(model, group), group }),
        );
        match order {
            Order::MostRivals(first) => lineup.follow_rivals(model, first, memory.lend())?,
            _ => lineup.0.sort()?,
        }
        Ok(lineup)
    }

    fn follow_rivals(
        &mut self,
        model: &Model<'_, W>,
        mut first: Option<usize>,
        mut memory: Memory<'_>,
    ) -> Result<(), Bug> {
        let mut waiting = Tournament::new(memory.per_item(model.groups.items())?, &|_| W::MIN)?;
        self.0.iter().try_for_each(|ranked| waiting.set(ranked.group, ranked.key))?;
        let one_rival = W::ONE.unsigned_shl(RIVALS_BIT);
        let mut rank = 0;
        while let Some(group) = first.take().or_else(|| waiting.champion()) {
            waiting.set(group, W::MIN)?;
            self.0.update(rank, |ranked| ranked.group = group)?;
            rank += 1;
            for link in model.links.of(group) {
                let items = model.quotas.items(link.quota);
                for &item in if items.len() <= LONG_LIST { items } else { &[] } {
                    let rival = model.groups.of(item);
                    if waiting.score(rival) > W::MIN {
                        waiting.set(rival, waiting.score(rival).saturating_add(one_rival))?;
                    }
                }
            }
        }
        Ok(())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The group with this many before it.
    pub(super) fn get(&self, rank: usize) -> Option<usize> {
        self.0.find(rank).map(|ranked| ranked.group)
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.0.iter().map(|ranked| ranked.group)
    }
}
