//! A range of sums.

use super::sign::Sign;
use crate::scalar::Wide;

/// The sums from `lowest` to `highest`, both included.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Window<W> {
    pub(crate) lowest: W,
    pub(crate) highest: W,
}

impl<W: Wide> Window<W> {
    /// The narrowest window that holds all the sums. With none, it holds only zero.
    #[inline]
    pub(crate) fn around(mut sums: impl Iterator<Item = W>) -> Self {
        let first = sums.next().unwrap_or(W::ZERO);
        sums.fold(Self { lowest: first, highest: first }, |window, sum| Self {
            lowest: window.lowest.at_most(sum),
            highest: window.highest.at_least(sum),
        })
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn contains(self, sum: W) -> bool {
        (self.lowest <= sum) & (sum <= self.highest)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.lowest > self.highest
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn width(self) -> W {
        self.highest.at_least(self.lowest).saturating_sub(self.lowest)
    }

    /// The end on one side, signed so that less is nearer the other end.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn end(self, side: Sign) -> W {
        if side == Sign::Positive { self.highest } else { -self.lowest }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn within(self, other: Self) -> Self {
        Self {
            lowest: self.lowest.at_least(other.lowest),
            highest: self.highest.at_most(other.highest),
        }
    }

    /// What is left for one of `parts` parts with this total, when the others are in the window too.
    pub(crate) fn sharing(self, total: W, parts: usize) -> Self {
        let left = |each: W| total.checked_sub(&times(each, parts - 1)?);
        self.within(Self {
            lowest: left(self.highest).unwrap_or(W::MIN),
            highest: left(self.lowest).unwrap_or(W::MAX),
        })
    }
}

/// The total of `count` sums of `each`, unless it overflows.
#[cfg_attr(target_os = "none", inline(never))]
pub(crate) fn times<W: Wide>(each: W, count: usize) -> Option<W> {
    each.checked_mul(&W::from_count(count))
}
