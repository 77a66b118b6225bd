//! The memory and the work that a solver may use, and what it achieved with them.

use crate::bug::{Bug, OrBug};
use crate::error::Error;

/// Tables with one entry a part.
pub(crate) const PART_TABLES: usize = 5;

/// One entry of working memory for [`Workspace`]. Its contents never matter, before or after a call.
///
/// ```
/// use schur_partition::{Scratch, Workspace};
///
/// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(100, 4)];
/// let workspace = Workspace::new(&mut scratch);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Scratch {
    /// A value or a sum, on the problem's grid.
    pub(crate) value: i128,
    /// A place in a slice, or a number of items.
    pub(crate) index: usize,
    pub(crate) part: usize,
}

impl Scratch {
    /// An entry to fill an array with.
    pub const EMPTY: Self = Self { value: 0, index: 0, part: 0 };
}

/// The scratch and the work budget for [`balance`](crate::balance()) and [`search`](crate::search).
///
/// These problems are NP-hard. The budget bounds a solver's whole running time, apart from sorting
/// and building a first answer in O(n log n + p log p). It counts steps, not time, so the answer is
/// the same on every run. A step takes up to about 10 ns on a desktop processor, and an objective is
/// assumed to take O(p) of them.
///
/// ```
/// use schur_partition::{Scratch, Workspace};
///
/// let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(5000, 16)];
/// let hurried = Workspace::new(&mut scratch).with_budget(100_000);
/// ```
#[derive(Debug)]
pub struct Workspace<'a> {
    memory: Memory<'a>,
    budget: u64,
}

#[derive(Debug)]
enum Memory<'a> {
    Whole(&'a mut [Scratch]),
    Apart { for_items: &'a mut [Scratch], for_parts: &'a mut [Scratch] },
}

impl<'a> Workspace<'a> {
    /// The steps that a new workspace allows: up to about two seconds on a desktop processor. Firmware
    /// will want far fewer.
    pub const DEFAULT_BUDGET: u64 = 200_000_000;

    /// The scratch that every solver needs at most for `n` values and `parts` parts: about
    /// `2.5·n + 5·parts` entries. It saturates instead of overflowing.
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
        Self { memory: Memory::Whole(scratch), budget: Self::DEFAULT_BUDGET }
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

    /// For const generics, which cannot add two lengths.
    pub(crate) fn apart(for_items: &'a mut [Scratch], for_parts: &'a mut [Scratch]) -> Self {
        Self { memory: Memory::Apart { for_items, for_parts }, budget: Self::DEFAULT_BUDGET }
    }

    /// The scratch for `n` items, the scratch for `parts` parts, and the budget.
    pub(super) fn open(
        self,
        n: usize,
        parts: usize,
    ) -> Result<(&'a mut [Scratch], &'a mut [Scratch], Budget), Error> {
        let (for_items, for_parts) = match self.memory {
            Memory::Apart { for_items, for_parts } => (for_items, for_parts),
            Memory::Whole(scratch) => {
                let (needed, found) = (Self::scratch_len(n, parts), scratch.len());
                let scratch =
                    scratch.get_mut(..needed).ok_or(Error::BufferTooSmall { needed, found })?;
                scratch.split_at_mut_checked(item_entries(n)).or_bug()?
            }
        };
        Ok((for_items, for_parts, Budget { allowed: self.budget, used: 0, ran_out: false }))
    }
}

/// The items, as many again to work in, and a queue of at most one entry for two items.
const fn item_entries(n: usize) -> usize {
    n.saturating_mul(2).saturating_add(n / 2)
}

/// How good the partition from [`balance`](crate::balance()) or [`search`](crate::search) is.
///
/// The partition is feasible in any case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Outcome {
    /// The partition is proved optimal: by `balance` for every objective, by `search` for the one
    /// that was given. An unproven partition may still be optimal.
    pub proven: bool,
    /// The solver stopped early. A larger budget may give a better partition, or a proof.
    pub budget_ran_out: bool,
    /// The steps that it took, at most the budget.
    pub steps: u64,
}

pub(crate) struct Budget {
    allowed: u64,
    used: u64,
    ran_out: bool,
}

impl Budget {
    /// Pays in advance for `count` pieces of work of `each` steps.
    #[inline]
    pub(crate) fn spend(&mut self, count: usize, each: u32) -> Result<(), Stop> {
        let steps = (count as u64).saturating_mul(each.into());
        self.ran_out |= steps > self.allowed - self.used;
        if self.ran_out {
            return Err(Stop::OutOfBudget);
        }
        self.used += steps;
        Ok(())
    }

    pub(crate) fn outcome(&self, proven: bool) -> Outcome {
        Outcome { proven, budget_ran_out: self.ran_out && !proven, steps: self.used }
    }
}

/// Why a solver gave up.
pub(crate) enum Stop {
    OutOfBudget,
    Failed(Error),
}

impl Stop {
    /// The result of work that may run out of budget: `None` if it did.
    pub(crate) fn tolerate<T>(result: Result<T, Self>) -> Result<Option<T>, Error> {
        match result {
            Ok(value) => Ok(Some(value)),
            Err(Self::OutOfBudget) => Ok(None),
            Err(Self::Failed(error)) => Err(error),
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

impl From<Bug> for Stop {
    fn from(bug: Bug) -> Self {
        Self::Failed(bug.into())
    }
}

/// The depth of a heap or a sort of `len` entries, as a price for each.
pub(crate) fn depth(len: usize) -> u32 {
    usize::BITS - len.leading_zeros()
}
