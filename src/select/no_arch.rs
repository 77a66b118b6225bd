//! What stands in for `arch` where there are no vector kernels.

use super::split::Values;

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

    pub(super) fn routines(self) -> Option<Values> {
        match self {}
    }
}
