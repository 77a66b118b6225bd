//! How many items a part, or a group of parts, may hold.

use crate::scalar::clamp;

/// From `fewest` to `most` items.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Sizes {
    pub(crate) fewest: usize,
    pub(crate) most: usize,
}

impl Sizes {
    #[inline]
    pub(crate) fn allow(self, size: usize) -> bool {
        self.fewest <= size && size <= self.most
    }

    /// The allowed size that is nearest to `size`.
    #[inline]
    pub(crate) fn nearest(self, size: usize) -> usize {
        clamp(size, self.fewest, self.most)
    }
}

/// The sizes of several parts, added up. The upper bounds of many parts can overflow a `usize`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Capacity {
    pub(crate) fewest: usize,
    pub(crate) most: u64,
}

impl Capacity {
    #[inline]
    pub(crate) fn with(self, part: Sizes) -> Self {
        Self { fewest: self.fewest + part.fewest, most: self.most + part.most as u64 }
    }

    #[inline]
    pub(crate) fn without(self, part: Sizes) -> Self {
        Self { fewest: self.fewest - part.fewest, most: self.most - part.most as u64 }
    }

    /// The sizes that are left to a further part, when it shares `items` items with these parts. What they
    /// cannot take goes to it, and what they need does not.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn leaves(self, part: Sizes, items: usize) -> Sizes {
        Sizes {
            fewest: part.fewest.max((items as u64).saturating_sub(self.most) as usize),
            most: part.most.min(items - self.fewest),
        }
    }
}
