//! The problem in the solver's own terms. Nothing here changes during a search.
//!
//! | Term | Meaning | From |
//! | --- | --- | --- |
//! | *group* | items that share a part; the solver places groups | `Together` |
//! | *quantity* | an amount for each group | the values, the sizes, `Capped`, `AlsoEven` |
//! | *account* | one part's sum of one quantity, with a *window* that it should lie in | bounds and caps |
//! | *quota* | how many of a list's items each zone may hold | `Apart`, `Spread` |
//! | *choice* | the parts that a group may go to | `Only` |

mod groups;
mod links;
mod parts;
mod quantities;
mod quotas;
mod windows;

pub(super) use links::Link;
pub(super) use quantities::{SIZES, VALUES};
pub(super) use quotas::Terms;
pub(super) use windows::Windows;

use super::rough::rough;
use super::rule::Conditions;
use crate::engine::{Homes, Memory, Rounding, Unsorted};
use crate::error::Error;
use crate::scalar::{Scalar, Wide, WorkingTypes};
use groups::Groups;
use links::Links;
use parts::Parts;
use quantities::Quantities;
use quotas::Quotas;

/// No index: the end of a linked list, or the part of a group that has none.
pub(super) const NONE: usize = usize::MAX;

/// A group's home is chosen among those of this many members, so that a large group takes no quadratic time.
const MOST_HOMES: usize = 16;

pub(super) struct Model<'a, W> {
    pub(super) groups: Groups<'a>,
    pub(super) parts: Parts<'a, W>,
    pub(super) quantities: Quantities<'a, W>,
    pub(super) quotas: Quotas<'a>,
    pub(super) links: Links<'a>,
    pub(super) homes: Homes<'a>,
}

impl<'a, W: Wide> Model<'a, W> {
    /// Also returns the windows that the bounds and the caps set. It refuses a rule that breaks as it is read.
    #[inline(never)]
    pub(super) fn read<T: Scalar<Square: WorkingTypes<T, Wide = W>>>(
        problem: &Unsorted<'a, W>,
        conditions: &'a Conditions<'_, T>,
        rounding: Rounding,
        memory: &mut Memory<'a>,
    ) -> Result<(Self, Windows<'a, W>), Error> {
        let groups = Groups::merge(problem.items.len(), problem.bounds, conditions, memory)?;
        let parts = Parts::read(problem.loads.len(), conditions, memory)?;
        let (quantities, windows) =
            Quantities::read(problem, conditions.rules, &groups, rounding, memory)?;
        let quotas = Quotas::read(conditions, parts.len(), parts.zones(), memory)?;
        let links = Links::read(conditions, &groups, &quotas, memory)?;
        Ok((Self { groups, parts, quantities, quotas, links, homes: problem.homes }, windows))
    }

    /// Whether the speeds and the rules' amounts kept every digit on their grids.
    pub(super) fn is_exact(&self) -> bool {
        self.parts.is_exact() && self.quantities.is_exact()
    }

    /// The steps of looking at one group in one part, or of moving it there.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn steps(&self, group: usize) -> u64 {
        let members = if self.homes.exist() { self.groups.size(group) } else { 0 };
        (2 + self.quantities.len() + members) as u64 + self.links.steps(group)
    }

    /// The steps of doing that to every group.
    pub(super) fn steps_for_all(&self) -> u64 {
        let each = 3 + self.quantities.len() as u64;
        each * self.groups.items() as u64 + self.links.steps_for_all()
    }

    /// The steps of looking at one node of a tree of parts.
    pub(super) fn steps_a_visit(&self) -> u64 {
        1 + self.quantities.len() as u64 / 2
    }

    pub(super) fn accounts(&self) -> usize {
        self.parts.len() * self.quantities.len()
    }

    /// How many of a group's members are away from home when it is in this part.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn moves(&self, group: usize, part: usize) -> usize {
        if part == NONE || !self.homes.exist() {
            return 0;
        }
        self.groups.members(group).map(|item| self.homes.cost(item, part)).sum()
    }

    /// Of the first members' homes that the group may go to, the one where the fewest members move.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn home(&self, group: usize) -> Option<usize> {
        if !self.homes.exist() {
            return None;
        }
        let homes = self.groups.members(group).filter_map(|item| self.homes.of(item));
        // Members mostly share their home, which then needs only one count.
        let mut last = NONE;
        homes
            .take(MOST_HOMES)
            .filter(|&home| {
                core::mem::replace(&mut last, home) != home && self.links.allows(group, home)
            })
            .min_by_key(|&home| self.moves(group, home))
    }

    /// The parts that a group might go to.
    pub(super) fn targets(&self, group: usize) -> Targets<'a> {
        let shortlist = self.links.shortlist(group);
        Targets { shortlist, len: shortlist.map_or(self.parts.len(), <[usize]>::len) }
    }

    /// The *fill* of a part whose sums are exactly its fair shares: see [`Self::fill`].
    pub(super) fn fair_fill(&self) -> f32 {
        let totals = self.quantities.evened().map(|quantity| {
            self.quantities.in_mean_items(quantity, self.quantities.total(quantity))
        });
        totals.fold(0.0, f32::max) / rough(W::from_count(self.parts.len()))
    }

    /// A sum in mean items, as if the part had the mean speed. It is in proportion to the ratio of the sum to its
    /// fair share.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn fill(&self, quantity: usize, part: usize, sum: W) -> f32 {
        self.quantities.in_mean_items(quantity, sum) * self.parts.pace(part)
    }
}

/// A list with every part that a group may go to. It may have others, and repeats.
#[derive(Clone, Copy)]
pub(super) struct Targets<'a> {
    shortlist: Option<&'a [usize]>,
    len: usize,
}

impl Targets<'_> {
    pub(super) fn len(self) -> usize {
        self.len
    }

    /// The entry at an index below twice the length: the list goes round once.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn get(self, index: usize) -> usize {
        let index = index.checked_sub(self.len).unwrap_or(index);
        self.shortlist.and_then(|parts| parts.get(index).copied()).unwrap_or(index)
    }
}
