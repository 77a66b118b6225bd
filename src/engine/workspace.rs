//! The memory and the work that a solver may use.

use super::budget::{Budget, ShouldStop};
use super::scratch::{Row, Scratch, Table};
use crate::bug::{Bug, OrBug};
use crate::error::Error;

/// Tables with one entry a part: the loads, the floor, and three for whichever algorithm is running.
pub(crate) const PART_TABLES: usize = 5;

/// The scratch and the work budget for [`balance`](crate::balance()) and [`search`](crate::search).
///
/// These problems are NP-hard. The budget bounds a solver's whole running time, apart from sorting
/// and building a first answer in O(n log n + p log p). It counts steps, not time, so the answer is
/// the same on every run and every target. A step takes from 2 to about 12 ns on a desktop
/// processor, or a few times that with millions of items, and an objective is assumed to take O(p) of them.
///
/// ```
/// use schur_partition::{Scratch, Workspace};
///
/// let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(5000, 16)];
/// let hurried = Workspace::new(&mut scratch).with_budget(100_000);
/// ```
#[derive(Debug)]
pub struct Workspace<'a> {
    scratch: Given<'a>,
    budget: u64,
    should_stop: Option<ShouldStop<'a>>,
}

#[derive(Debug)]
enum Given<'a> {
    Whole(&'a mut [Scratch]),
    Apart { for_items: &'a mut [Scratch], for_parts: &'a mut [Scratch] },
}

impl<'a> Workspace<'a> {
    /// The steps that a new workspace allows: two or three seconds at most on a desktop processor. Firmware
    /// will want far fewer.
    pub const DEFAULT_BUDGET: u64 = 200_000_000;

    /// The scratch that every solver needs at most for `n` values and `parts` parts: about
    /// `2.5·n + 5·parts` entries. It saturates instead of overflowing.
    ///
    /// The [search for equal sums](crate::search#equal-sums) can use up to 65,536 entries more. Its answer
    /// may depend on how many it gets, so machines that must agree should give the same number.
    ///
    /// ```
    /// # use schur_partition::Workspace;
    /// assert!(Workspace::scratch_len(100, 4) <= 270);
    /// ```
    pub const fn scratch_len(n: usize, parts: usize) -> usize {
        item_entries(n).saturating_add(parts.saturating_mul(PART_TABLES))
    }

    /// A workspace with the default budget. A solver returns [`Error::BufferTooSmall`] if `scratch`
    /// is shorter than [`scratch_len`](Self::scratch_len).
    ///
    /// ```
    /// # use schur_partition::{Scratch, Workspace};
    /// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(8, 2)];
    /// let workspace = Workspace::new(&mut scratch);
    /// ```
    pub const fn new(scratch: &'a mut [Scratch]) -> Self {
        Self { scratch: Given::Whole(scratch), budget: Self::DEFAULT_BUDGET, should_stop: None }
    }

    /// Allows `steps` steps instead. With 0, a solver returns its first feasible partition.
    ///
    /// ```
    /// # use schur_partition::{Scratch, Workspace};
    /// # let mut scratch = [Scratch::EMPTY; 30];
    /// let patient = Workspace::new(&mut scratch).with_budget(u64::MAX);
    /// ```
    #[must_use]
    pub const fn with_budget(self, steps: u64) -> Self {
        Self { budget: steps, ..self }
    }

    pub(crate) const fn stopping_when(self, should_stop: Option<ShouldStop<'a>>) -> Self {
        Self { should_stop, ..self }
    }

    /// For const generics, which cannot add two lengths.
    pub(crate) fn apart(for_items: &'a mut [Scratch], for_parts: &'a mut [Scratch]) -> Self {
        Self {
            scratch: Given::Apart { for_items, for_parts },
            budget: Self::DEFAULT_BUDGET,
            should_stop: None,
        }
    }

    /// The scratch for `n` items, the scratch for `parts` parts, and the budget.
    pub(super) fn open(self, n: usize, parts: usize) -> Result<(Memory<'a>, Budget<'a>), Error> {
        let (for_items, for_parts) = match self.scratch {
            // The answer is then the same as with the least scratch in one slice.
            Given::Apart { for_items, for_parts } => {
                (for_items.get_mut(..item_entries(n)).or_bug()?, for_parts)
            }
            Given::Whole(scratch) => {
                let (needed, found) = (Self::scratch_len(n, parts), scratch.len());
                if found < needed {
                    return Err(Error::BufferTooSmall { needed, found });
                }
                scratch.split_at_mut_checked(found - parts * PART_TABLES).or_bug()?
            }
        };
        Ok((Memory { for_items, for_parts, parts }, Budget::new(self.budget, self.should_stop)))
    }
}

/// The items, as many again to work in, and a copy of the values at two to an entry.
const fn item_entries(n: usize) -> usize {
    n.saturating_mul(2).saturating_add(n / 2)
}

/// Scratch that is free. An algorithm takes its tables from it, and they are free again when it returns.
pub(crate) struct Memory<'a> {
    for_items: &'a mut [Scratch],
    for_parts: &'a mut [Scratch],
    parts: usize,
}

impl<'a> Memory<'a> {
    /// The same memory, for an algorithm that will give it back.
    #[inline]
    pub(crate) fn lend(&mut self) -> Memory<'_> {
        Memory { for_items: self.for_items, for_parts: self.for_parts, parts: self.parts }
    }

    /// A table of `len` rows. Beside the items there is room for one row an item.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn per_item<R: Row>(&mut self, len: usize) -> Result<Table<'a, R>, Bug> {
        Ok(Table::new(self.for_items.split_off_mut(..len).or_bug()?))
    }

    /// How many more rows `per_item` can give. It includes whatever the caller gave beyond the least.
    pub(crate) fn rows_left(&self) -> usize {
        self.for_items.len()
    }

    /// [`Self::per_item`], with every row set to `row`.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn filled<R: Row>(&mut self, len: usize, row: R) -> Result<Table<'a, R>, Bug> {
        let mut table = self.per_item(len)?;
        table.fill(core::iter::repeat(row));
        Ok(table)
    }

    /// A table of one row a part. Beside the loads and the floor there is room for three.
    #[inline]
    #[cfg_attr(debug_assertions, track_caller)]
    pub(crate) fn per_part<R: Row>(&mut self) -> Result<Table<'a, R>, Bug> {
        Ok(Table::new(self.for_parts.split_off_mut(..self.parts).or_bug()?))
    }
}
