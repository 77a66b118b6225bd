//! The groups that two parts put up for a trade.
//!
//! They come from the front of each part's list. Where a quota keeps a candidate out of the other part, a rival from
//! there becomes one too, so that the two can change places, and so on. In graph colouring that is a Kempe chain.

use crate::engine::Stop;
use crate::rules::members::Members;
use crate::rules::model::NONE;
use crate::rules::state::Search;
use crate::scalar::Wide;

/// The most groups that a part puts up. Their 64 by 64 subsets take a few microseconds.
pub(super) const CANDIDATES: usize = 6;

/// The most groups of a part that are looked at for those.
const MOST_LOOKS: usize = 24;

/// The most entries of a list that are searched for a rival.
const MOST_SEARCHED: usize = 256;

/// Two parts that are to trade.
#[derive(Clone, Copy)]
pub(crate) struct Meeting {
    pub(crate) parts: [usize; 2],
    /// A group that the first part must put up, or `NONE`.
    pub(crate) focus: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Candidates {
    pub(super) parts: [usize; 2],
    /// The first part's candidates begin at 0, and the second's at [`CANDIDATES`]. Unused entries are `NONE`.
    groups: [usize; 2 * CANDIDATES],
}

impl Candidates {
    /// Each group that is looked at goes to the back of its list. If the trade `is_strict`, a group is no candidate
    /// without the rivals that it needs.
    pub(super) fn draw<W: Wide>(
        search: &mut Search<'_, W>,
        members: &mut Members<'_>,
        Meeting { parts, focus }: Meeting,
        is_strict: bool,
    ) -> Result<Self, Stop> {
        let mut candidates = Self { parts, groups: [NONE; 2 * CANDIDATES] };
        if focus != NONE {
            candidates.add_with_rivals(search, members, focus)?;
        }
        // The last group that each part has yet to look at.
        let mut ends = parts.map(|part| members.last(part));
        for _ in 0..MOST_LOOKS {
            for (trader, (part, end)) in parts.into_iter().zip(&mut ends).enumerate() {
                if candidates.count(trader) == CANDIDATES {
                    continue;
                }
                let Some(group) = members.next_until(part, end)? else { continue };
                let before = candidates;
                let is_whole = candidates.add_with_rivals(search, members, group)?;
                if !is_whole && (is_strict || search.random.below(2) == 0) {
                    candidates = before;
                }
            }
        }
        Ok(candidates)
    }

    /// How many groups a part puts up. `trader` is 0 for the first part, and 1 for the second.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn count(&self, trader: usize) -> usize {
        self.groups
            .iter()
            .skip(trader * CANDIDATES)
            .take(CANDIDATES)
            .take_while(|&&group| group != NONE)
            .count()
    }

    /// The number and the group of each candidate.
    pub(super) fn all(&self) -> impl Iterator<Item = (usize, usize)> {
        self.groups.iter().copied().enumerate().filter(|&(_, group)| group != NONE)
    }

    #[inline]
    pub(super) fn get(&self, candidate: usize) -> Option<usize> {
        self.groups.get(candidate).copied()
    }

    /// Returns whether the group and all the rivals that it needs are now candidates. Each call adds a candidate before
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
        let trader = usize::from(from != self.parts[0]);
        let to = if trader == 0 { self.parts[1] } else { self.parts[0] };
        search.pay(model.steps(group))?;
        let count = self.count(trader);
        let Some(entry) = self.groups.get_mut(trader * CANDIDATES + count) else {
            return Ok(false);
        };
        if count == CANDIDATES
            || !search.assignment.is_free(group)
            || !model.links.allows(group, to)
        {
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
