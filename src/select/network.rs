//! Sorting networks for short slices. Their comparisons are fixed, so nothing is mispredicted.
//!
//! Without a vector kernel, short slices and those with a cut every few values spend most of their time
//! here.

use core::hint::select_unpredictable;

use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

/// The most values that are sorted in registers.
pub(super) const MAX_VALUES: usize = 16;
/// Records move through memory, so a network stops paying sooner.
pub(super) const MAX_RECORDS: usize = 8;

/// Green's network for 16 items, three steps shorter than Batcher's. It starts on one half at a time,
/// which keeps fewer values in registers.
#[rustfmt::skip]
const GREEN: [(u8, u8); 60] = [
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
    pairs: [(u8, u8); GREEN.len()],
    len: usize,
}

impl Network {
    /// Green's network, without the places from `items` on.
    #[expect(clippy::indexing_slicing, reason = "runs only at compile time")]
    const fn new(items: usize) -> Self {
        let mut network = Self { pairs: GREEN, len: 0 };
        let mut step = 0;
        while step < GREEN.len() {
            if (GREEN[step].1 as usize) < items {
                network.pairs[network.len] = GREEN[step];
                network.len += 1;
            }
            step += 1;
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
        static NETWORKS: [Network; MAX_VALUES + 1] = [$(Network::new($len)),*];

        pub(super) fn sort_values<T: Copy + PartialOrd>(values: &mut [T]) -> Result<(), Bug> {
            match values.len() {
                $($len => run_network::<T, $len>(values.first_chunk_mut().or_bug()?),)*
                _ => Err(Bug::here()),
            }
        }
    };
}

networks!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16);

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
    eight_steps_from!(0 8 16 24 32 40 48 56);
    Ok(())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn run_step<T: Copy + PartialOrd, const N: usize>(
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
