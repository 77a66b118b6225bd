//! A set of flips and the amount that it shifts, in one integer. Adding two keys joins their sets, and keys order
//! as their shifts do. So the lists of a re-split stay small, and merge without a branch.

use core::ops::{Add, Sub};

use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

/// The low bits of a key: one for each item.
pub(super) const FLIP_BITS: u32 = 20;

/// The most binary digits of one item's shift, and of all items' together.
pub(super) const SHIFT_BITS: u32 = 36;
pub(super) const SUM_BITS: u32 = SHIFT_BITS + 5;

/// The items in each list. Two lists take 1 KiB of stack, which a microcontroller can still spare.
pub(super) const LISTED: usize = 6;

pub(super) type List = [Key; 1 << LISTED];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(i64);

impl Key {
    pub(super) const NO_FLIPS: Self = Self(0);

    #[inline]
    pub(super) fn new(shift: i64, flips: u32) -> Self {
        Self(shift << FLIP_BITS | i64::from(flips))
    }

    #[inline]
    pub(super) fn shift(self) -> i64 {
        self.0 >> FLIP_BITS
    }

    #[inline]
    pub(super) fn flips(self) -> u32 {
        self.0 as u32 % (1 << FLIP_BITS)
    }

    /// The subset of some items that comes after this one, counting up in binary.
    #[inline]
    pub(super) fn next_subset(mut self, items: &[Self]) -> Option<Self> {
        for &item in items {
            if self.flips() & item.flips() == 0 {
                return Some(self + item);
            }
            self = self - item;
        }
        None
    }
}

impl Add for Key {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Key {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

/// The keys of all subsets of some items, in ascending order.
#[cfg_attr(target_os = "none", inline(never))]
pub(super) fn list_subsets<'a>(list: &'a mut List, items: &[Key]) -> Result<&'a [Key], Bug> {
    // No index reaches the end. This tells the compiler so, which saves it the checks.
    let wrap = |index: usize| index % (1 << LISTED);
    let mut len = 1;
    let mut all = Key::NO_FLIPS;
    *list.at_mut(0)? = Key::NO_FLIPS;
    for &item in items {
        // The upper half comes from merging the list with a copy that includes one more item.
        let (mut without, mut with) = (len, len);
        for index in (len..2 * len).rev() {
            let (a, b) = (*list.at(wrap(without - 1))?, *list.at(wrap(with - 1))? + item);
            *list.at_mut(wrap(index))? = Key(a.0.max(b.0));
            without -= usize::from(a > b);
            with -= usize::from(a <= b);
        }
        // The lower half holds the complements of those subsets.
        all = all + item;
        for index in 0..len {
            *list.at_mut(wrap(index))? = all - *list.at(wrap(2 * len - 1 - index))?;
        }
        len *= 2;
    }
    list.get(..len).or_bug()
}
