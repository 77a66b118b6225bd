//! What every local search over pairs of parts works with. The searches are in `descent.rs` and `walk.rs`.

use super::random::Random;
use super::resplit::{Aim, Splitter};
use super::rings::Rings;
use crate::bug::{Bug, invariant};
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
    pub(crate) rings: Rings<'a, 'b, W>,
    pub(crate) floor: &'a Floor<'b, W>,
    pub(crate) budget: &'a mut Budget<'b>,
    pub(crate) random: Random,
    /// The turns that descents and walks have taken. If it wraps, some pairs are tried twice or skipped.
    pub(super) turn: u32,
    splitter: &'a mut Splitter,
    pub(super) marks: Table<'a, Mark>,
    pub(super) memory: Memory<'a>,
}

impl<'a, 'b, W: Wide> PairSearch<'a, 'b, W> {
    #[inline]
    pub(crate) fn new(
        Problem { partition, floor, memory, budget, .. }: &'a mut Problem<'b, W>,
        splitter: &'a mut Splitter,
        random: Random,
    ) -> Result<Self, Bug> {
        let mut memory = memory.lend();
        let rings = Rings::new(partition, &mut memory)?;
        let marks = memory.per_part()?;
        Ok(Self { rings, floor, budget, random, turn: 0, splitter, marks, memory })
    }

    #[inline]
    pub(crate) fn loads(&self) -> &Loads<'b, W> {
        self.rings.partition().loads()
    }

    /// See [`Splitter::find`].
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn find_split(
        &mut self,
        first: usize,
        second: usize,
        aim: &Aim<W>,
    ) -> Result<Option<W>, Stop> {
        self.splitter.find([first, second], aim, &mut self.rings, &mut self.random, self.budget)
    }

    /// Applies the split that has just been found.
    #[inline]
    pub(super) fn apply_split(&mut self) -> Result<(), Bug> {
        self.splitter.apply(&mut self.rings)
    }

    /// Finds a split and applies it. Returns whether there was one.
    #[inline]
    pub(super) fn resplit(
        &mut self,
        first: usize,
        second: usize,
        aim: &Aim<W>,
    ) -> Result<bool, Stop> {
        let Some(gap) = self.find_split(first, second, aim)? else { return Ok(false) };
        self.apply_split()?;
        invariant(|| self.loads().gap(first, second).abs() == gap);
        Ok(true)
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
