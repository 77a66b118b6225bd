//! What every local search over pairs of parts works with. Its methods are in `resplit.rs`, `descent.rs` and
//! `walk.rs`.

use super::groups::Groups;
use super::random::Random;
use super::resplit::Room;
use crate::bug::Bug;
use crate::engine::{Budget, Floor, Loads, Memory, Problem, Stop, Table, row};
use crate::scalar::Wide;

row! {
    /// What the search that is running notes about a part.
    pub(super) struct Mark {
        turn: u32,
        is_settled: bool,
    }
}

pub(crate) struct PairSearch<'a, 'b, W> {
    pub(crate) groups: Groups<'a, 'b, W>,
    pub(crate) floor: &'a Floor<'b, W>,
    pub(crate) budget: &'a mut Budget<'b>,
    pub(crate) random: Random,
    /// The turns that descents and walks have taken. If it wraps, some pairs are tried twice or skipped.
    pub(super) turn: u32,
    pub(super) room: &'a mut Room,
    pub(super) marks: Table<'a, Mark>,
    pub(super) memory: Memory<'a>,
}

impl<'a, 'b, W: Wide> PairSearch<'a, 'b, W> {
    #[inline]
    pub(crate) fn new(
        Problem { partition, floor, memory, budget, .. }: &'a mut Problem<'b, W>,
        room: &'a mut Room,
        random: Random,
    ) -> Result<Self, Bug> {
        let mut memory = memory.lend();
        let (groups, marks) = (Groups::new(partition, &mut memory)?, memory.per_part()?);
        Ok(Self { groups, floor, budget, random, turn: 0, room, marks, memory })
    }

    #[inline]
    pub(crate) fn loads(&self) -> &Loads<'b, W> {
        self.groups.partition().loads()
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn clear_marks(&mut self) {
        self.marks.fill(core::iter::repeat(Mark { turn: 0, is_settled: false }));
    }

    /// Marks two parts as unsettled, with the turn that is `later` turns from now.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn mark(&mut self, first: usize, second: usize, later: usize) -> Result<(), Bug> {
        let mark = Mark { turn: self.turn.wrapping_add(later as u32), is_settled: false };
        self.marks.set(first, mark)?;
        self.marks.set(second, mark)
    }

    /// Gives `work` up to `steps` steps, and returns whether they sufficed.
    #[inline(always)]
    pub(crate) fn at_most(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Self) -> Result<(), Stop>,
    ) -> Result<bool, Stop> {
        let allowance = self.budget.narrow(steps);
        let result = work(self);
        Ok(self.budget.widen(allowance, result)?.is_some())
    }
}

/// Every index below `len` once, from `start` on.
pub(crate) fn ring(start: usize, len: usize) -> impl Iterator<Item = usize> {
    (start..start + len).map(move |index| if index < len { index } else { index - len })
}
