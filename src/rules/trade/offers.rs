//! The groups that two parts offer each other.
//!
//! They come from the front of each part's list. Where a quota keeps an offer out of the other part, a rival from
//! there is offered too, so that the two can change places, and so on. In graph colouring that is a Kempe chain.

use crate::engine::Stop;
use crate::rules::members::Members;
use crate::rules::model::NONE;
use crate::rules::state::Search;
use crate::scalar::Wide;

/// The most groups that a part offers. Their 64 by 64 subsets take a few microseconds.
pub(super) const OFFERED: usize = 6;

/// The most groups of a part that are looked at for those.
const MOST_LOOKS: usize = 24;

/// The most entries of a list that are searched for a rival.
const MOST_SEARCHED: usize = 256;

/// Two parts that are to trade.
#[derive(Clone, Copy)]
pub(crate) struct Meeting {
    pub(crate) parts: [usize; 2],
    /// A group that the first part must offer, or `NONE`.
    pub(crate) focus: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Offers {
    pub(super) parts: [usize; 2],
    /// The first part's offers begin at 0, and the second's at [`OFFERED`]. Unused entries are `NONE`.
    groups: [usize; 2 * OFFERED],
}

impl Offers {
    /// Each group that is looked at goes to the back of its list. If the trade `is_strict`, a group is not offered
    /// without the rivals that it needs.
    pub(super) fn draw<W: Wide>(
        search: &mut Search<'_, W>,
        members: &mut Members<'_>,
        Meeting { parts, focus }: Meeting,
        is_strict: bool,
    ) -> Result<Self, Stop> {
        let mut offers = Self { parts, groups: [NONE; 2 * OFFERED] };
        if focus != NONE {
            offers.add_with_rivals(search, members, focus)?;
        }
        // The last group that each part has yet to look at.
        let mut ends = parts.map(|part| members.last(part));
        for _ in 0..MOST_LOOKS {
            for (side, (part, end)) in parts.into_iter().zip(&mut ends).enumerate() {
                let Some(group) = members.first(part) else { continue };
                if *end == NONE || offers.count(side) == OFFERED {
                    continue;
                }
                *end = if group == *end { NONE } else { *end };
                members.put(group, part, false)?;
                let before = offers;
                let is_whole = offers.add_with_rivals(search, members, group)?;
                if !is_whole && (is_strict || search.random.below(2) == 0) {
                    offers = before;
                }
            }
        }
        Ok(offers)
    }

    /// How many groups the first or the second part offers.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn count(&self, side: usize) -> usize {
        self.groups
            .iter()
            .skip(side * OFFERED)
            .take(OFFERED)
            .take_while(|&&group| group != NONE)
            .count()
    }

    /// The number and the group of each offer.
    pub(super) fn all(&self) -> impl Iterator<Item = (usize, usize)> {
        self.groups.iter().copied().enumerate().filter(|&(_, group)| group != NONE)
    }

    #[inline]
    pub(super) fn get(&self, offer: usize) -> Option<usize> {
        self.groups.get(offer).copied()
    }

    /// Returns whether the group and all the rivals that it needs are now on offer. Each call adds an offer before
    /// it recurses, so the depth is at most their number.
    fn add_with_rivals<W: Wide>(
        &mut self,
        search: &mut Search<'_, W>,
        members: &Members<'_>,
        group: usize,
    ) -> Result<bool, Stop> {
        if self.groups.contains(&group) {
            return Ok(true);
        }
        let model = search.model;
        let from = search.assignment.part(group);
        let side = usize::from(from != self.parts[0]);
        let to = if side == 0 { self.parts[1] } else { self.parts[0] };
        search.pay(model.steps(group))?;
        let count = self.count(side);
        let Some(entry) = self.groups.get_mut(side * OFFERED + count) else { return Ok(false) };
        if count == OFFERED || !search.assignment.is_free(group) || !model.links.allows(group, to) {
            return Ok(false);
        }
        *entry = group;
        for link in model.links.of(group) {
            if search.assignment.tally().effect_of(&link, from, to) > 0 {
                let Some(rival) = rival(search, members, link.quota, to)? else { return Ok(false) };
                if !self.add_with_rivals(search, members, rival)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// A group of the part that has this quota. It searches the quota's list if that is short, and else the part's.
#[inline(never)]
fn rival<W: Wide>(
    search: &mut Search<'_, W>,
    members: &Members<'_>,
    quota: usize,
    part: usize,
) -> Result<Option<usize>, Stop> {
    let Search { model, assignment, budget, .. } = search;
    let list = model.quotas.items(quota);
    let mut steps = 0;
    let rival = if list.len() <= MOST_SEARCHED {
        let mut groups = list.iter().map(|&item| model.groups.of(item)).inspect(|_| steps += 1);
        groups.find(|&group| assignment.part(group) == part)
    } else {
        let mut groups = members.of(part).take(MOST_SEARCHED);
        groups.find(|&group| {
            model.links.of(group).inspect(|_| steps += 1).any(|link| link.quota == quota)
        })
    };
    budget.spend_steps(steps).map(|()| rival)
}
