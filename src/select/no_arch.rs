//! What stands in for `arch` where there are no vector kernels.

use super::split::Values;
use crate::bug::Bug;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Detected {}

impl Detected {
    #[inline]
    pub(super) fn all() -> impl DoubleEndedIterator<Item = Self> {
        core::iter::empty()
    }

    pub(super) const fn name(self) -> &'static str {
        match self {}
    }

    pub(super) fn sort_if_bytes<T>(self, _: &mut [T]) -> Result<bool, Bug> {
        match self {}
    }

    pub(super) fn routines(self) -> Option<Values> {
        match self {}
    }
}
