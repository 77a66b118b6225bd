//! Sorting networks for short slices. Their comparisons are fixed, so nothing is mispredicted.

use core::hint::select_unpredictable;

use crate::error::{Bug, Checked};

pub(super) const MAX_VALUES: usize = 32;
pub(super) const MAX_RECORDS: usize = 8;

/// The most values that are sorted in registers.
const MAX_UNROLLED: usize = 16;

/// Batcher's merge exchange for one length (Knuth, TAOCP vol. 3, Algorithm 5.2.2M).
struct Network {
    pairs: [(u8, u8); 63],
    len: usize,
}

impl Network {
    #[expect(clippy::indexing_slicing, reason = "runs only at compile time")]
    const fn new(items: usize) -> Self {
        let mut network = Self { pairs: [(0, 0); 63], len: 0 };
        let top = items.next_power_of_two() / 2;
        let mut bit = top;
        while bit > 0 {
            let (mut span, mut wanted, mut distance) = (top, 0, bit);
            while distance > 0 {
                let mut low = 0;
                while low + distance < items {
                    if low & bit == wanted {
                        network.pairs[network.len] = (low as u8, (low + distance) as u8);
                        network.len += 1;
                    }
                    low += 1;
                }
                (distance, span, wanted) = (span - bit, span / 2, bit);
            }
            bit /= 2;
        }
        network
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.pairs.iter().take(self.len).map(|&(low, high)| (low.into(), high.into()))
    }
}

macro_rules! networks {
    ($($len:literal)*) => {
        static NETWORKS: [Network; MAX_UNROLLED + 1] = [$(Network::new($len)),*];

        fn sort_in_registers<T: Copy + PartialOrd>(values: &mut [T]) -> Result<(), Bug> {
            match values.len() {
                $($len => sort_array::<T, $len>(values.first_chunk_mut().ok_or(Bug)?),)*
                _ => Err(Bug),
            }
        }
    };
}

networks!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);

#[inline(never)]
fn sort_array<T: Copy + PartialOrd, const N: usize>(values: &mut [T; N]) -> Result<(), Bug> {
    // A loop this long is not unrolled, and only constant indices keep the values in registers.
    macro_rules! eight_steps_from {
        ($($first:literal)*) => {$(
            for step in $first..$first + 8 {
                order_pair(values, step)?;
            }
        )*};
    }
    eight_steps_from!(0 8 16 24 32 40 48 56);
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn order_pair<T: Copy + PartialOrd, const N: usize>(
    values: &mut [T; N],
    step: usize,
) -> Result<(), Bug> {
    let network = const { &Network::new(N) };
    if step < network.len {
        let &(low, high) = network.pairs.at(step)?;
        let (a, b) = (*values.at(low.into())?, *values.at(high.into())?);
        let inverted = b < a;
        *values.at_mut(low.into())? = select_unpredictable(inverted, b, a);
        *values.at_mut(high.into())? = select_unpredictable(inverted, a, b);
    }
    Ok(())
}

pub(super) fn sort_values<T: Copy + PartialOrd>(values: &mut [T]) -> Result<(), Bug> {
    let len = values.len();
    let (Some(&filler), true) = (values.first(), len > MAX_UNROLLED) else {
        return sort_in_registers(values);
    };
    let (left, right) = values.split_at_mut_checked(len / 2).ok_or(Bug)?;
    sort_in_registers(left)?;
    sort_in_registers(right)?;
    let mut merged = [filler; MAX_VALUES];
    let merged = merged.get_mut(..len).ok_or(Bug)?;
    if merge(values, merged) == Some(true) {
        values.iter_mut().zip(merged).for_each(|(value, merged)| *value = *merged);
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
