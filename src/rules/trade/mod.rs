//! A *trade* sends some groups from one part to another, and some back. Repair and improvement both work by trades.
//!
//! Each of two parts puts up a few groups as *candidates* (`candidates.rs`). Of all subsets of those (`subsets.rs`), the cheapest
//! (`prices.rs`) changes parts.

mod candidates;
mod prices;
mod subsets;

pub(super) use candidates::Meeting;
pub(super) use prices::{FORBIDDEN, Prices, Scope, Tariff};

use super::members::Members;
use super::model::NONE;
use super::state::Search;
use crate::bug::{Bug, invariant};
use crate::engine::{Memory, Stop};
use crate::scalar::Wide;
use candidates::Candidates;
use subsets::Subsets;

/// How many parts are drawn in the hope of one that a group can simply go to.
const DRAWS: usize = 4;

/// How many are drawn in the hope of one whose caps are not below the group's own amounts.
const DRAWS_FOR_SIZE: usize = 32;

/// Where trades are made. It keeps each part's groups in a list that mixes as they trade.
pub(super) struct Market<'a> {
    members: Members<'a>,
}

impl<'a> Market<'a> {
    /// Every group must be placed.
    pub(super) fn open<W: Wide>(
        search: &mut Search<'_, W>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Stop> {
        let items = search.model.groups.items();
        search.pay(4 * items as u64)?;
        let mut members = Members::new(search.model, memory)?;
        // A part's first few groups should be a fair sample, even if the caller's values are sorted.
        let mut memory = memory.lend();
        let mut shuffled = memory.filled(items, 0)?;
        for item in 0..items {
            let place = search.random.below(item + 1);
            shuffled.set(item, shuffled.get(place)?)?;
            shuffled.set(place, item)?;
        }
        for group in shuffled.iter().filter(|&group| search.assignment.is_free(group)) {
            members.put(group, search.assignment.part(group), false)?;
        }
        Ok(Self { members })
    }

    pub(super) fn members(&self) -> &Members<'a> {
        &self.members
    }

    /// See [`Members::next_until`].
    pub(super) fn next_until(
        &mut self,
        part: usize,
        end: &mut usize,
    ) -> Result<Option<usize>, Bug> {
        self.members.next_until(part, end)
    }

    /// Moves a group to a part, and by chance to either end of that part's list.
    pub(super) fn shift<W: Wide>(
        &mut self,
        search: &mut Search<'_, W>,
        group: usize,
        part: usize,
    ) -> Result<(), Bug> {
        search.assignment.shift(group, part)?;
        self.members.put(group, part, search.random.below(2) == 0)
    }

    /// Picks a partner for a part, by where one of its groups could go. Among many parts with many rules, a partner
    /// that is drawn blindly can seldom take anything. There must be two parts or more.
    pub(super) fn meet<W: Wide>(
        &self,
        search: &mut Search<'_, W>,
        part: usize,
    ) -> Result<Meeting, Stop> {
        let model = search.model;
        let group = self.members.first(part).unwrap_or(NONE);
        let mut meeting = Meeting { parts: [part; 2], focus: NONE };
        for _ in 0..DRAWS_FOR_SIZE {
            search.pay(model.steps_a_visit())?;
            let any = search.random.below(model.parts.len() - 1);
            meeting.parts[1] = any + usize::from(any >= part);
            if group == NONE || search.assignment.is_large_enough(meeting.parts[1], group) {
                break;
            }
        }
        if group == NONE {
            return Ok(meeting);
        }
        // Taking a move back pays for another.
        let home = model.home(group).filter(|&home| home != part);
        if let Some(home) = home.filter(|_| search.random.below(2) == 0) {
            return Ok(Meeting { parts: [part, home], focus: group });
        }
        let targets = model.targets(group);
        for _ in (0..DRAWS).filter(|_| model.links.restrict(group)) {
            search.pay(model.steps(group))?;
            let mut other = targets.get(search.random.below(targets.len()));
            let obstacle = search.assignment.obstacle(group, other);
            if let Some(link) = obstacle {
                // It can at least change places with a rival.
                let rivals = model.quotas.items(link.quota);
                let rival = rivals.get(search.random.below(rivals.len()));
                other = rival.map_or(part, |&rival| search.assignment.part(model.groups.of(rival)));
            }
            if other != part {
                meeting = Meeting { parts: [part, other], focus: group };
                if obstacle.is_none() {
                    break;
                }
            }
        }
        Ok(meeting)
    }

    /// Makes the cheapest trade, if it is cheaper than none.
    /// Returns whether it is.
    pub(super) fn trade<W: Wide>(
        &mut self,
        search: &mut Search<'_, W>,
        meeting: Meeting,
        prices: &Prices<'_>,
    ) -> Result<bool, Stop> {
        let candidates = &Candidates::draw(search, &mut self.members, meeting, prices.is_strict())?;
        let (trade, steps) = Subsets::new(&search.assignment, prices, candidates).cheapest()?;
        search.pay(steps)?;
        let [first, second] = meeting.parts;
        for (candidate, group) in candidates.all() {
            let is_in_first = (candidate < candidates::CANDIDATES) != trade.includes(candidate);
            self.shift(search, group, if is_in_first { first } else { second })?;
        }
        invariant(|| trade.came_true(&search.assignment, prices, meeting.parts));
        Ok(!trade.is_empty())
    }
}
