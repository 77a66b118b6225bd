//! The first assignment. It may break rules, which the local search then mends.
//!
//! Groups that fit their home stay there. Those with `Only` rules go next, and then the others, bulkiest first.
//! Each goes to the part that is emptiest for its speed.

use super::assignment::{Assignment, CLASHES, Ranked, SIZES};
use super::groups::NONE;
use crate::bug::{Bug, OrBug};
use crate::engine::{Memory, Queue, Table};
use crate::error::Error;
use crate::scalar::Wide;

/// A group tries only this many parts for one that it fits, which keeps the time linear.
const TRIES: usize = 8;

impl<W: Wide> Assignment<'_, W> {
    /// No group may be placed yet.
    pub(super) fn place_greedily(&mut self, mut memory: Memory<'_>) -> Result<(), Error> {
        for rank in 0..self.order.len() {
            let group = self.group(rank);
            if let Some(home) = self.allowed_home(group) {
                self.place_if_it_fits(group, home)?;
            }
        }
        let mut marks = memory.filled(self.parts(), NONE)?;
        for rank in 0..self.order.len() {
            self.place_confined(self.group(rank), &mut marks)?;
        }
        Ok(self.place_the_rest(marks.reuse(self.parts())?)?)
    }

    fn place_if_it_fits(&mut self, group: usize, part: usize) -> Result<bool, Bug> {
        let has_room = self.has_room(group, part);
        self.shift(group, part)?;
        let fits = has_room && self.sum(CLASHES, part) == W::ZERO;
        if fits { Ok(true) } else { self.shift(group, NONE).map(|()| false) }
    }

    /// Ranks a part by how full it would be with one more mean item, for its speed, the emptiest first.
    pub(super) fn candidate(&self, part: usize) -> Ranked<W> {
        let held = self.in_mean_items(&|quantity| {
            if self.is_evened(quantity) { self.sum(quantity, part) } else { W::ZERO }
        });
        Ranked::new(part, -(held + 1.0) * self.paces.find(part).unwrap_or(1.0))
    }

    /// Places a group that has `Only` rules and no part. Each rule in turn marks those of its parts that the one
    /// before it marked.
    fn place_confined(&mut self, group: usize, marks: &mut Table<'_, usize>) -> Result<(), Error> {
        let (mut best, mut previous) = (None, None);
        for rule in self.groups.rules(group).filter(|_| self.part(group) == NONE) {
            let Some(parts) = (self.parts_of)(rule) else { continue };
            best = None;
            for &part in parts {
                if previous.is_none() || previous == marks.find(part) {
                    marks.set(part, rule)?;
                    best = best.max(Some((self.candidate(part).key, part)));
                }
            }
            previous = Some(best.map(|_| rule).ok_or(Error::Infeasible { rule: Some(rule) })?);
        }
        Ok(best.map_or(Ok(()), |(_, part)| self.shift(group, part))?)
    }

    /// This meets the bounds, if all groups are single items and none is placed yet.
    fn place_the_rest(&mut self, mut table: Table<'_, Ranked<W>>) -> Result<(), Bug> {
        table.fill((0..).map(|part| self.candidate(part)));
        // The items that a part holds or must come to hold, and those that are left beyond all such claims.
        let claim = |all: &Self, part| all.sum(SIZES, part).max(all.window(SIZES, part).lowest);
        let mut spare = self.total(SIZES) - (0..self.parts()).map(|part| claim(self, part)).sum();
        let mut queue = Queue::of(table)?;
        for rank in 0..self.order.len() {
            let group = self.group(rank);
            let mut node = 0;
            while self.part(group) == NONE {
                // When it fits none of them, it goes to the first all the same.
                let tried = queue.get(node).filter(|_| node < TRIES);
                let Ranked { key, index: part } = tried.or(queue.get(0)).or_bug()?;
                let (sizes, before) = (self.window(SIZES, part), claim(self, part));
                let most = if spare > W::ZERO { sizes.highest } else { sizes.lowest };
                let is_full = self.sum(SIZES, part) >= most;
                if tried.is_none() {
                    node = 0;
                    self.shift(group, part)?;
                } else if is_full && key > W::MIN {
                    // It sinks for good, and another rises to its node.
                    queue.demote(node, Ranked { key: W::MIN, index: part })?;
                    continue;
                } else if is_full || !self.place_if_it_fits(group, part)? {
                    node += 1;
                    continue;
                }
                spare -= claim(self, part) - before;
                queue.demote(node, self.candidate(part))?;
            }
        }
        Ok(())
    }
}
