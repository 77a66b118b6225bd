//! A *group* is a set of items that `Together` rules join, or an item on its own. The solver places groups, and
//! names each by one of its members.

use core::iter::successors;

use super::rule::Rule;
use crate::bug::Bug;
use crate::engine::{Homes, Memory, Table, row};
use crate::error::Error;

/// The end of a linked list, or the part of a group that has none.
pub(super) const NONE: usize = usize::MAX;

row! {
    struct Member {
        /// The groups are the trees of a union–find forest. A root is its own parent, and names the group.
        parent: usize,
        /// A group's members form a ring.
        next: usize,
        /// A root's list of links.
        first_link: usize,
    }
}

row! {
    /// Says that an `Apart` or `Only` rule names a member of a group.
    struct Link {
        rule: usize,
        next: usize,
    }
}

pub(super) struct Groups<'a> {
    members: Table<'a, Member>,
    links: Table<'a, Link>,
    pub(super) homes: Homes<'a>,
}

impl<'a> Groups<'a> {
    pub(super) fn merge<T>(
        items: usize,
        rules: &[Rule<'_, T>],
        homes: Homes<'a>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Error> {
        let links = memory.per_item(rules.iter().map(|rule| rule.restricted().len()).sum())?;
        let mut groups = Self { members: memory.per_item(items)?, links, homes };
        let alone = |item| Member { parent: item, next: item, first_link: NONE };
        groups.members.fill((0..).map(alone));
        for rule in rules {
            if let Rule::Together([first, others @ ..]) = rule {
                others.iter().try_for_each(|&other| groups.join(*first, other))?;
            }
        }
        let mut link = 0;
        for (rule, named) in rules.iter().enumerate() {
            for &item in named.restricted() {
                let group = groups.of(item)?;
                // A group cannot be apart from itself.
                if groups.rules(group).next() == Some(rule) {
                    return Err(Error::Infeasible { rule: Some(rule) });
                }
                let next = groups.members.get(group)?.first_link;
                groups.links.set(link, Link { rule, next })?;
                groups.members.update(group, |root| root.first_link = link)?;
                link += 1;
            }
        }
        Ok(groups)
    }

    /// Hangs one tree below the other. Exchanging two members' successors makes one ring of two.
    fn join(&mut self, first: usize, second: usize) -> Result<(), Bug> {
        let (first, second) = (self.of(first)?, self.of(second)?);
        let (upper, lower) = (self.members.get(first)?, self.members.get(second)?);
        self.members.set(first, Member { next: lower.next, ..upper })?;
        self.members.set(second, upper)
    }

    /// An item's group. It halves the path to the root on its way.
    pub(super) fn of(&mut self, mut item: usize) -> Result<usize, Bug> {
        loop {
            let grandparent = self.members.get(self.members.get(item)?.parent)?.parent;
            if grandparent == item {
                return Ok(item);
            }
            self.members.update(item, |member| member.parent = grandparent)?;
            item = grandparent;
        }
    }

    pub(super) fn links(&self) -> usize {
        self.links.len()
    }

    /// The `Apart` and `Only` rules that name its members, the last first.
    pub(super) fn rules(&self, group: usize) -> impl Iterator<Item = usize> {
        let first = self.members.find(group).and_then(|root| self.links.find(root.first_link));
        successors(first, |link| self.links.find(link.next)).map(|link| link.rule)
    }

    /// Its members. Only their homes matter, so without a start it yields none.
    pub(super) fn members(&self, group: usize) -> impl Iterator<Item = usize> {
        let next =
            move |&item: &_| Some(self.members.find(item)?.next).filter(|&next| next != group);
        successors(self.homes.exist().then_some(group), next)
    }
}
