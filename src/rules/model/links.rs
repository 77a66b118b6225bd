//! For each group, the rules that keep it out of some parts: its quotas and its choices.

use core::iter::successors;

use super::NONE;
use super::groups::Groups;
use super::quotas::Quotas;
use crate::bug::{Bug, OrBug};
use crate::engine::{Memory, Table, row};
use crate::error::Error;
use crate::rules::rule::{Outline, Outlines, each};

/// The steps of looking a quota up in the tally.
const STEPS_A_LINK: u64 = 3;

/// A step reads about this many entries of a list of parts.
const PARTS_A_STEP: usize = 8;

row! {
    /// Where a group's two linked lists begin.
    struct Head {
        /// The steps of going through both.
        steps: u64,
        first_link: usize,
        first_choice: usize,
    }
}

row! {
    /// Says that a quota lists members of a group.
    pub(crate) struct Link {
        quota: usize,
        /// How many of them.
        mentions: usize,
        next: usize,
    }
}

row! {
    /// Says that an `Only` rule names a member of a group.
    struct Choice {
        rule: usize,
        next: usize,
        /// In a group's first choice, a part that all of its choices allow.
        witness: usize,
    }
}

pub(crate) struct Links<'a> {
    heads: Table<'a, Head>,
    links: Table<'a, Link>,
    choices: Table<'a, Choice>,
    outlines: Outlines<'a>,
    steps_for_all: u64,
}

impl<'a> Links<'a> {
    /// Refuses a rule that some group breaks wherever it goes.
    pub(super) fn read(
        outlines: Outlines<'a>,
        groups: &Groups<'_>,
        quotas: &Quotas<'_>,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Error> {
        let is_choice = |&(_, outline): &_| matches!(outline, Outline::Only { .. });
        let alone = Head { steps: 0, first_link: NONE, first_choice: NONE };
        let mut new = Self {
            heads: memory.filled(groups.items(), alone)?,
            links: memory
                .per_item((0..quotas.len()).map(|quota| quotas.items(quota).len()).sum())?,
            choices: memory.per_item(each(outlines).filter(is_choice).count())?,
            outlines,
            steps_for_all: 0,
        };
        new.add_links(groups, quotas)?;
        new.add_choices(groups)?;
        let mut memory = memory.lend();
        let marks = &mut memory.per_part()?;
        marks.fill(core::iter::repeat(NONE));
        groups.all().try_for_each(|group| new.find_witness(group, marks))?;
        new.steps_for_all = new.heads.iter().map(|head| head.steps).sum();
        Ok(new)
    }

    fn add_links(&mut self, groups: &Groups<'_>, quotas: &Quotas<'_>) -> Result<(), Error> {
        let mut free = 0;
        for quota in 0..quotas.len() {
            for &item in quotas.items(quota) {
                let group = groups.of(item);
                let mut head = self.heads.get(group)?;
                let known = self.first(group).filter(|link| link.quota == quota);
                let mut link = known.unwrap_or(Link { quota, mentions: 0, next: head.first_link });
                if known.is_none() {
                    head.first_link = free;
                    head.steps += STEPS_A_LINK;
                    free += 1;
                }
                link.mentions += 1;
                if link.mentions > quotas.most(quota) {
                    return Err(Error::Infeasible { rule: Some(quotas.rule(quota)) });
                }
                self.links.set(head.first_link, link)?;
                self.heads.set(group, head)?;
            }
        }
        Ok(())
    }

    fn add_choices(&mut self, groups: &Groups<'_>) -> Result<(), Bug> {
        let mut free = 0;
        for (rule, outline) in each(self.outlines) {
            let Outline::Only { item, parts } = outline else { continue };
            let group = groups.of(item);
            let mut head = self.heads.get(group)?;
            self.choices.set(free, Choice { rule, next: head.first_choice, witness: NONE })?;
            head.first_choice = free;
            head.steps += 1 + (parts.len() / PARTS_A_STEP) as u64;
            self.heads.set(group, head)?;
            free += 1;
        }
        Ok(())
    }

    /// Each choice in turn marks those of its parts that the one before it marked.
    fn find_witness(&mut self, group: usize, marks: &mut Table<'_, usize>) -> Result<(), Error> {
        let mut previous = None;
        let mut witness = None;
        for Choice { rule, .. } in self.choices(group) {
            witness = None;
            for &part in self.parts(rule) {
                if previous.is_none() || previous == marks.find(part) {
                    marks.set(part, rule)?;
                    witness = Some(part);
                }
            }
            witness.ok_or(Error::Infeasible { rule: Some(rule) })?;
            previous = Some(rule);
        }
        if let Some(witness) = witness {
            let first = self.heads.find(group).or_bug()?.first_choice;
            self.choices.update(first, |choice| choice.witness = witness)?;
        }
        Ok(())
    }

    pub(super) fn steps(&self, group: usize) -> u64 {
        self.heads.find(group).map_or(0, |head| head.steps)
    }

    /// Whether any quota or choice restricts a group.
    pub(crate) fn restrict(&self, group: usize) -> bool {
        self.steps(group) > 0
    }

    pub(super) fn steps_for_all(&self) -> u64 {
        self.steps_for_all
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn first(&self, group: usize) -> Option<Link> {
        self.links.find(self.heads.find(group)?.first_link)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn after(&self, link: &Link) -> Option<Link> {
        self.links.find(link.next)
    }

    /// A group's links, by descending quota.
    pub(crate) fn of(&self, group: usize) -> impl Iterator<Item = Link> {
        successors(self.first(group), |link| self.after(link))
    }

    /// Whether any group is confined.
    pub(crate) fn has_choices(&self) -> bool {
        self.choices.len() > 0
    }

    fn choices(&self, group: usize) -> impl Iterator<Item = Choice> {
        let first = self.heads.find(group).and_then(|head| self.choices.find(head.first_choice));
        successors(first, |choice| self.choices.find(choice.next))
    }

    fn parts(&self, rule: usize) -> &'a [usize] {
        if let Some(Outline::Only { parts, .. }) = self.outlines.outline(rule) {
            parts
        } else {
            &[]
        }
    }

    /// For a group that has choices, a list with every part that they allow. It may have others, and repeats.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn shortlist(&self, group: usize) -> Option<&'a [usize]> {
        self.choices(group).next().map(|choice| self.parts(choice.rule))
    }

    /// Whether a group has any choice, and so is kept to some parts.
    pub(crate) fn is_confined(&self, group: usize) -> bool {
        self.shortlist(group).is_some()
    }

    /// Some part that the group's choices allow.
    pub(crate) fn witness(&self, group: usize) -> usize {
        self.choices(group).next().map_or(0, |choice| choice.witness)
    }

    /// Whether the group's choices let it into the part.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn allows(&self, group: usize, part: usize) -> bool {
        self.choices(group).all(|choice| self.parts(choice.rule).contains(&part))
    }

    /// The same for a part of its shortlist, which its first choice allows. `None` if it has no other choice.
    pub(crate) fn later_choices_allow(&self, group: usize, part: usize) -> Option<bool> {
        self.choices(group).nth(1).map(|_| self.allows(group, part))
    }
}
