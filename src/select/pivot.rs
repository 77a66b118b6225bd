//! The choice of pivots: cheap ones, aimed ones, and safe ones that no input can spoil.
//!
//! A split that leaves over 7/8 of the items in one piece is a *strike* against that piece. After a
//! few in a row the pivot is a safe one, and its ties are set aside. Under a total order that split
//! is never a strike. So one more strike proves that the order is inconsistent: no arrangement is
//! right then, and selection leaves the piece as it is. That bounds the work for any comparator.
//!
//! Long slices with many cuts need the aimed pivots: one that lands beside a cut saves passes over the
//! values around it.

use core::hint::select_unpredictable;

use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

/// Lopsided splits in a row before a pivot must be a safe one. Two are normal: they peel off the
/// cuts that lie near either end.
pub(super) const MAX_STRIKES: u8 = 3;

/// Whether a piece of `len` items holds too much of the `parent` items that it was split from.
/// The pivot is in neither piece, so this takes a parent of at least 16 items.
#[inline]
pub(super) fn is_lopsided(parent: usize, len: usize) -> bool {
    len > parent - parent / 8
}

/// The strikes against a piece of `len` items that came from a slice of `parent` items.
#[inline]
pub(super) fn strikes(before: u8, parent: usize, len: usize) -> u8 {
    if is_lopsided(parent, len) { before + 1 } else { 0 }
}

/// Which of three places holds the middle item.
#[inline]
pub(super) fn median_of_three<R>(
    items: &[R],
    [a, b, c]: [usize; 3],
    is_less: &mut impl FnMut(&R, &R) -> bool,
) -> Result<usize, Bug> {
    let (x, y, z) = (items.at(a)?, items.at(b)?, items.at(c)?);
    let (xy, xz, yz) = (is_less(x, y), is_less(x, z), is_less(y, z));
    Ok(select_unpredictable(xy == xz, select_unpredictable(xy == yz, b, c), a))
}

/// Moves the *ninther* of each nine items, the median of three medians of three, to the front, and
/// returns that prefix. Its median is a safe pivot.
///
/// Four of its nine items are no less than a ninther, and four no greater. So with `m` ninthers, at
/// least `2m` items are no less than their median, and as many no greater: over 1/8 of all, from
/// nine items on. Finding that median is a selection in 1/9 of the items, and 1/9 + 7/8 < 1 keeps
/// the whole linear.
pub(super) fn gather_ninthers<'a, R>(
    mut items: &'a mut [R],
    is_less: &mut impl FnMut(&R, &R) -> bool,
) -> Result<&'a mut [R], Bug> {
    for _ in 0..2 {
        // In this form the compiler makes no division by three, which is a call on Cortex-M0.
        let mut count = 0;
        let mut last = 2;
        while last < items.len() {
            let median = median_of_three(items, [last - 2, last - 1, last], is_less)?;
            items.exchange(count, median)?;
            count += 1;
            last += 3;
        }
        items = items.get_mut(..count).or_bug()?;
    }
    Ok(items)
}

/// A stream of offsets that keeps samples from falling in step with periodic input.
pub(super) struct Jitter(u32);

impl Jitter {
    #[inline]
    pub(super) fn new(len: usize) -> Self {
        Self(len as u32)
    }

    /// An offset in `0..limit`, or 0.
    #[inline]
    pub(super) fn below(&mut self, limit: usize) -> usize {
        // The 32-bit generator of Numerical Recipes. Only its high bits are good.
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (((self.0 >> 16) * (limit.min(0xFFFF) as u32)) >> 16) as usize
    }
}

/// Moves `2^log_size` evenly spread items to the front, and returns them.
#[inline]
pub(super) fn gather_sample<R>(items: &mut [R], log_size: u32) -> Result<&mut [R], Bug> {
    let (size, stride) = (1 << log_size, items.len() >> log_size);
    let mut jitter = Jitter::new(items.len());
    for index in 0..size {
        items.exchange(index, index * stride + jitter.below(stride))?;
    }
    items.get_mut(..size).or_bug()
}

/// The rank in a sample of `2^log_size` items to use as the pivot for a cut at `cut` of `len`.
///
/// A cut near an end is overshot towards the middle, so that it lands in the short piece and the
/// long one need not be read again.
#[inline]
pub(super) fn aim(cut: usize, len: usize, log_size: u32) -> Result<usize, Bug> {
    let size = 1 << log_size;
    let from_end = cut.min(len - cut);
    let mut rank = from_end.checked_div(len >> log_size).or_bug()?;
    if from_end < len / 3 {
        // The rank's standard deviation is below its square root; this is about twice that.
        rank += 2 << ((rank | 1).ilog2() / 2);
    }
    let rank = rank.min(size / 2);
    Ok(if cut <= len / 2 { rank } else { size - 1 - rank })
}
