//! The sums from the largest down, without scratch and without moving them.
//!
//! A pass gathers, in a block on the stack, the largest sums that have not been visited. Whenever the
//! block fills, its median becomes a floor: lesser sums wait for a later pass, and equal ones are only
//! counted. So a pass takes at least half a block, and every copy of its least sum.
//!
//! `Gini` of thousands of unsorted sums needs the long block, which makes the passes few. Sums that
//! ascend already, as those of the searches do, are visited with no block at all.

use crate::bug::{Bug, OrBug};
use crate::scalar::Scalar;
use crate::slices::Checked;
use crate::sort::sort;
use crate::target::SMALL_TARGET;

/// The block of a microcontroller, and of lists too short to repay clearing a long one.
const SHORT_BLOCK: usize = 16;
/// The block of a host: 8 KiB of 64-bit sums.
const LONG_BLOCK: usize = 1024;

/// Takes a sum and how many copies of it follow one another.
type Visit<'a, T> = &'a mut dyn FnMut(T, usize);

/// Visits sums that are free of NaN, the least of which is `least`. Equal sums may come in several
/// runs, and how they are grouped depends on the target.
#[inline]
pub(super) fn for_each_run<T: Scalar>(sums: &[T], least: T, visit: Visit<T>) -> Result<(), Bug> {
    if sums.iter().is_sorted() {
        sums.iter().rev().for_each(|&sum| visit(sum, 1));
        Ok(())
    } else if SMALL_TARGET || sums.len() <= SHORT_BLOCK {
        in_blocks::<T, SHORT_BLOCK>(sums, least, visit)
    } else {
        in_blocks::<T, LONG_BLOCK>(sums, least, visit)
    }
}

// Inlined, the long block would be part of every caller's stack frame.
#[inline(never)]
fn in_blocks<T: Scalar, const LEN: usize>(
    sums: &[T],
    least: T,
    visit: Visit<T>,
) -> Result<(), Bug> {
    let block = &mut [least; LEN];
    let mut visited_from = None;
    while visited_from != Some(least) {
        let mut floor = least;
        let mut ties = 0;
        let mut held = 0;
        for &sum in sums {
            // Either test alone is hard to predict, but few sums pass both.
            if !((sum >= floor) & visited_from.is_none_or(|visited| sum < visited)) {
                continue;
            }
            if sum == floor {
                ties += 1;
                continue;
            }
            *block.at_mut(held)? = sum;
            held += 1;
            if held == LEN {
                (floor, ties, held) = keep_upper_half(block)?;
            }
        }
        let gathered = block.get_mut(..held).or_bug()?;
        sort(gathered)?;
        gathered.iter().rev().for_each(|&sum| visit(sum, 1));
        visit(floor, ties);
        visited_from = Some(floor);
    }
    Ok(())
}

/// Moves the sums above the median to the front. Returns the median, its copies, and their number.
fn keep_upper_half<T: Scalar>(block: &mut [T]) -> Result<(T, usize, usize), Bug> {
    let middle = block.len() / 2;
    sort(block)?;
    let median = *block.at(middle)?;
    let ties = block.iter().filter(|&&sum| sum == median).count();
    let mut held = 0;
    for place in middle..block.len() {
        let sum = *block.at(place)?;
        *block.at_mut(held)? = sum;
        held += usize::from(sum > median);
    }
    Ok((median, ties, held))
}
