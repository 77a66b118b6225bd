//! The positions that selection must separate at.

use crate::error::Error;
use crate::part::Part;

/// Something that names a position. Parts do, so that `maximize` needs no list of cuts.
pub(crate) trait Cut: Copy {
    fn position(&self) -> usize;
}

impl Cut for usize {
    #[inline]
    fn position(&self) -> usize {
        *self
    }
}

impl Cut for Part {
    #[inline]
    fn position(&self) -> usize {
        self.end
    }
}

#[inline]
pub(super) fn check(cuts: &[usize], len: usize) -> Result<(), Error> {
    let mut previous = 0;
    for (index, &cut) in cuts.iter().enumerate() {
        if cut < previous || cut > len {
            return Err(Error::InvalidCut { index });
        }
        previous = cut;
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub(super) enum Cuts<'a, C> {
    Listed(&'a [C]),
    /// Every position in `start..end`.
    Run {
        start: usize,
        end: usize,
    },
}

impl<C: Cut> Cuts<'_, C> {
    /// The cuts that sort a slice.
    pub(super) fn everywhere(len: usize) -> Self {
        Self::Run { start: 1, end: len }
    }

    /// The cuts that put one item in its sorted place.
    pub(super) fn around(rank: usize) -> Self {
        Self::Run { start: rank, end: rank + 2 }
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        match self {
            Self::Listed(cuts) => cuts.len(),
            Self::Run { start, end } => end.saturating_sub(start),
        }
    }

    /// The cuts before `position`, and those from it on.
    #[inline]
    pub(super) fn split(self, position: usize) -> (Self, Self) {
        match self {
            Self::Listed(cuts) => {
                let count = cuts.partition_point(|cut| cut.position() < position);
                let (before, after) = cuts.split_at_checked(count).unwrap_or((cuts, &[]));
                (Self::Listed(before), Self::Listed(after))
            }
            Self::Run { start, end } => (
                Self::Run { start, end: end.min(position) },
                Self::Run { start: start.max(position), end },
            ),
        }
    }

    /// Drops the cuts up to `position`. It scans, because they are few and each goes only once.
    #[inline]
    pub(super) fn after(self, position: usize) -> Self {
        match self {
            Self::Listed(mut cuts) => {
                while let [first, rest @ ..] = cuts
                    && first.position() <= position
                {
                    cuts = rest;
                }
                Self::Listed(cuts)
            }
            Self::Run { start, end } => Self::Run { start: start.max(position + 1), end },
        }
    }

    /// Drops the cuts at either end of a slice, where there is nothing to separate.
    #[inline]
    pub(super) fn inside(self, len: usize) -> Self {
        match self.after(0) {
            Self::Listed(mut cuts) => {
                while let [rest @ .., last] = cuts
                    && last.position() >= len
                {
                    cuts = rest;
                }
                Self::Listed(cuts)
            }
            run => run.split(len).0,
        }
    }

    #[inline]
    pub(super) fn nearest(self, position: usize) -> Option<usize> {
        match self.split(position) {
            (Self::Listed(before), Self::Listed(after)) => {
                let neighbours = before.last().into_iter().chain(after.first());
                neighbours.map(C::position).min_by_key(|cut| cut.abs_diff(position))
            }
            (_, Self::Run { start, end }) => Some(start.min(end.checked_sub(1)?)),
            _ => None,
        }
    }
}
