//! A *group* is a set of items that `Together` rules join, or an item on its own. One of its members names it.

use core::iter::successors;

use crate::bounds::Bounds;
use crate::bug::Bug;
use crate::engine::{Memory, Table, row};
use crate::error::Error;
use crate::rules::rule::{Outline, Outlines, each};

row! {
    struct Member {
        /// The groups are the trees of a union–find forest. A root is its own parent, and names the group.
        parent: usize,
        /// A group's members form a ring.
        next: usize,
        /// For a root, the number of members.
        size: usize,
    }
}

pub(crate) struct Groups<'a>(Table<'a, Member>);

impl<'a> Groups<'a> {
    /// Refuses the first rule that makes a group too large for every part.
    pub(super) fn merge(
        items: usize,
        bounds: Bounds<'_>,
        outlines: Outlines<'_>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Error> {
        let mut groups = Self(memory.per_item(items)?);
        groups.0.fill((0..).map(|item| Member { parent: item, next: item, size: 1 }));
        let largest_part = bounds.pairs().map(|(_, most)| most).fold(0, usize::max);
        for (rule, outline) in each(outlines) {
            let Outline::Together([first, others @ ..]) = outline else { continue };
            for &other in others {
                if groups.join(*first, other)? > largest_part {
                    return Err(Error::Infeasible { rule: Some(rule) });
                }
            }
        }
        for item in 0..items {
            let root = groups.root(item)?;
            groups.0.update(item, |member| member.parent = root)?;
        }
        Ok(groups)
    }

    /// Hangs the smaller tree below the larger, which keeps the trees low. Returns the size of the group.
    fn join(&mut self, first: usize, second: usize) -> Result<usize, Bug> {
        let mut roots = [self.root(first)?, self.root(second)?];
        if self.size(roots[0]) < self.size(roots[1]) {
            roots = [roots[1], roots[0]];
        }
        let upper = self.0.get(roots[0])?;
        let lower = self.0.get(roots[1])?;
        if roots[0] != roots[1] {
            // Exchanging two members' successors makes one ring of two.
            self.0.set(
                roots[0],
                Member { next: lower.next, size: upper.size + lower.size, ..upper },
            )?;
            self.0.set(roots[1], upper)?;
        }
        Ok(self.size(roots[0]))
    }

    fn root(&self, mut item: usize) -> Result<usize, Bug> {
        while self.0.get(item)?.parent != item {
            item = self.of(item);
        }
        Ok(item)
    }

    /// The number of items. A table with a row for each group is that long.
    pub(crate) fn items(&self) -> usize {
        self.0.len()
    }

    /// An item's group.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn of(&self, item: usize) -> usize {
        self.0.find(item).map_or(item, |member| member.parent)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = usize> {
        (0..self.items()).filter(|&item| self.of(item) == item)
    }

    pub(crate) fn size(&self, group: usize) -> usize {
        self.0.find(group).map_or(0, |root| root.size)
    }

    pub(crate) fn members(&self, group: usize) -> impl Iterator<Item = usize> {
        let next = move |&item: &_| Some(self.0.find(item)?.next).filter(|&next| next != group);
        successors(Some(group), next)
    }
}
