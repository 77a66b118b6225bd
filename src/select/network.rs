//! Sorting networks for short slices. Their comparisons are fixed, so nothing is mispredicted.

use core::hint::select_unpredictable;

use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

pub(super) const MAX_VALUES: usize = 32;
pub(super) const MAX_RECORDS: usize = 8;

/// The most values that are sorted in registers.
const MAX_UNROLLED: usize = 16;

/// Green's network for 16 items, three steps shorter than Batcher's. It starts on one half at a time,
/// which keeps fewer values in registers.
#[rustfmt::skip]
const GREEN: [(usize, usize); 60] = [
    (0, 1), (2, 3), (4, 5), (6, 7), (0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7),
    (8, 9), (10, 11), (12, 13), (14, 15), (8, 10), (9, 11), (12, 14), (13, 15),
    (8, 12), (9, 13), (10, 14), (11, 15),
    (0, 8), (7, 15), (1, 9), (2, 10), (3, 11), (4, 12), (5, 13), (6, 14),
    (1, 2), (4, 8), (13, 14), (7, 11), (1, 4), (11, 14), (2, 8), (7, 13), (2, 4), (11, 13),
    (5, 10), (6, 9), (3, 12), (5, 6), (9, 10), (3, 8), (7, 12), (6, 8), (10, 12), (3, 5), (7, 9),
    (3, 4), (5, 6), (7, 8), (9, 10), (11, 12), (6, 7), (8, 9),
];

/// The pairs of places to put in order, one after the other.
struct Network {
    pairs: [(u8, u8); 65],
    len: usize,
}

impl Network {
    const EMPTY: Self = Self { pairs: [(0, 0); 65], len: 0 };

    /// Green's network, without the places from `items` on.
    #[expect(clippy::indexing_slicing, reason = "runs only at compile time")]
    const fn sort(items: usize) -> Self {
        let (mut network, mut step) = (Self::EMPTY, 0);
        while step < GREEN.len() {
            let (low, high) = GREEN[step];
            if high < items {
                network = network.and(low, high);
            }
            step += 1;
        }
        network
    }

    /// Batcher's odd-even merge of the halves of `MAX_VALUES`, on every `stride`-th place from `first`.
    const fn and_merge(self, first: usize, stride: usize) -> Self {
        if 2 * stride == MAX_VALUES {
            return self.and(first, first + stride);
        }
        let mut network = self.and_merge(first, 2 * stride).and_merge(first + stride, 2 * stride);
        let mut low = first + stride;
        while low + stride < MAX_VALUES {
            network = network.and(low, low + stride);
            low += 2 * stride;
        }
        network
    }

    #[expect(clippy::indexing_slicing, reason = "runs only at compile time")]
    const fn and(mut self, low: usize, high: usize) -> Self {
        self.pairs[self.len] = (low as u8, high as u8);
        self.len += 1;
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.pairs.iter().take(self.len).map(|&(low, high)| (low.into(), high.into()))
    }
}

macro_rules! networks {
    ($($len:literal)*) => {
        static NETWORKS: [Network; MAX_UNROLLED + 1] = [$(Network::sort($len)),*];

        fn sort_in_registers<T: Copy + PartialOrd>(values: &mut [T]) -> Result<(), Bug> {
            match values.len() {
                $($len => run_network::<T, $len>(values.first_chunk_mut().or_bug()?),)*
                _ => Err(Bug::here()),
            }
        }
    };
}

networks!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);

/// Sorts up to `MAX_UNROLLED` values, or merges the sorted halves of `MAX_VALUES`.
#[inline(never)]
fn run_network<T: Copy + PartialOrd, const N: usize>(values: &mut [T; N]) -> Result<(), Bug> {
    // A loop this long is not unrolled, and only constant indices keep the values in registers.
    macro_rules! eight_steps_from {
        ($($first:literal)*) => {$(
            for step in $first..$first + 8 {
                run_step(values, step)?;
            }
        )*};
    }
    eight_steps_from!(0 8 16 24 32 40 48 56 64);
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn run_step<T: Copy + PartialOrd, const N: usize>(
    values: &mut [T; N],
    step: usize,
) -> Result<(), Bug> {
    let network =
        const { &if N == MAX_VALUES { Network::EMPTY.and_merge(0, 1) } else { Network::sort(N) } };
    if step < network.len {
        let &(low, high) = network.pairs.at(step)?;
        let pair = in_order(*values.at(low.into())?, *values.at(high.into())?);
        (*values.at_mut(low.into())?, *values.at_mut(high.into())?) = pair;
    }
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn in_order<T: Copy + PartialOrd>(a: T, b: T) -> (T, T) {
    let inverted = b < a;
    (select_unpredictable(inverted, b, a), select_unpredictable(inverted, a, b))
}

/// Sorts the values. Given `only_cut`, it may just separate them there.
pub(super) fn sort_values<T: Copy + PartialOrd>(
    values: &mut [T],
    only_cut: Option<usize>,
) -> Result<(), Bug> {
    let len = values.len();
    let (Some(&filler), true) = (values.first(), len > MAX_UNROLLED) else {
        return sort_in_registers(values);
    };
    let (left, right) = values.split_at_mut_checked(len / 2).or_bug()?;
    sort_in_registers(left)?;
    sort_in_registers(right)?;
    if let Some(cut) = only_cut {
        return separate(left, right, cut);
    }
    if let Some(values) = values.first_chunk_mut::<MAX_VALUES>() {
        return run_network(values);
    }
    let mut merged = [filler; MAX_VALUES];
    let merged = merged.get_mut(..len).or_bug()?;
    if merge(values, merged) == Some(true) {
        values.iter_mut().zip(merged).for_each(|(value, merged)| *value = *merged);
    }
    Ok(())
}

/// Separates two sorted halves at one cut. Of two values whose ranks in their halves add up to
/// `cut − 1`, the lesser belongs before the cut and the greater after it.
#[inline]
fn separate<T: Copy + PartialOrd>(left: &mut [T], right: &mut [T], cut: usize) -> Result<(), Bug> {
    let lows = cut.saturating_sub(right.len())..cut.min(left.len());
    let highs = cut - lows.end..cut - lows.start;
    let (lows, highs) = (left.get_mut(lows).or_bug()?, right.get_mut(highs).or_bug()?);
    for (low, high) in lows.iter_mut().zip(highs.iter_mut().rev()) {
        (*low, *high) = in_order(*low, *high);
    }
    Ok(())
}

/// Merges the sorted halves from both ends at once, which needs no test for an exhausted half.
/// Returns whether each value was taken once, which only an inconsistent order prevents.
#[inline]
fn merge<T: Copy + PartialOrd>(values: &[T], merged: &mut [T]) -> Option<bool> {
    let half = values.len() / 2;
    let (mut left, mut right) = (0, half);
    let (mut left_end, mut right_end) = (half, values.len());
    let (front, back) = merged.split_at_mut_checked(half)?;
    for (low, high) in front.iter_mut().zip(back.iter_mut().rev()) {
        let (a, b) = (*values.get(left)?, *values.get(right)?);
        let inverted = b < a;
        *low = select_unpredictable(inverted, b, a);
        (left, right) = (left + usize::from(!inverted), right + usize::from(inverted));

        let (a, b) = (*values.get(left_end - 1)?, *values.get(right_end - 1)?);
        let inverted = b < a;
        *high = select_unpredictable(inverted, a, b);
        (left_end, right_end) =
            (left_end - usize::from(inverted), right_end - usize::from(!inverted));
    }
    if back.len() > half {
        let from_left = left < left_end;
        *back.first_mut()? = *values.get(if from_left { left } else { right })?;
        left += usize::from(from_left);
    }
    Some(left == left_end)
}

pub(super) fn sort_records<R>(
    items: &mut [R],
    is_less: &mut impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    for (low, high) in NETWORKS.at(items.len())?.pairs() {
        let inverted = is_less(items.at(high)?, items.at(low)?);
        items.exchange(low, select_unpredictable(inverted, high, low))?;
    }
    Ok(())
}
