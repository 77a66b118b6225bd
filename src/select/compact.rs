//! Selection for microcontrollers: one cut at a time, in little code and less stack.
//!
//! Where flash is counted in KiB, the faster kernels would not fit.

use super::cuts::Cut;
use super::pivot::{self, Jitter, MAX_STRIKES};
use super::split;
use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

/// Settles the cuts as a binary tree, level by level, so that each level reads the slice once.
pub(super) fn run<R, C: Cut>(
    items: &mut [R],
    cuts: &[C],
    is_less: &mut impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    let mut step = 1;
    while step <= cuts.len() / 2 {
        step *= 2;
    }
    while step > 0 {
        let mut index = step - 1;
        let mut start = 0;
        while let Some(cut) = cuts.get(index) {
            let end = cuts.get(index + step).map_or(items.len(), C::position);
            if cut.position() > start && cut.position() < end {
                place(items.get_mut(start..end).or_bug()?, cut.position() - start, is_less)?;
            }
            index += 2 * step;
            start = end;
        }
        step /= 2;
    }
    Ok(())
}

/// Quickselect: puts the item of rank `rank` in its sorted place, in linear time at worst.
fn place<R>(
    mut items: &mut [R],
    mut rank: usize,
    is_less: &mut impl FnMut(&R, &R) -> bool,
) -> Result<(), Bug> {
    let mut strikes = 0;
    // One strike too many proves the order inconsistent: see `pivot`.
    while items.len() > 1 && strikes <= MAX_STRIKES {
        let len = items.len();
        let chosen = if strikes == MAX_STRIKES {
            let ninthers = pivot::gather_ninthers(items, is_less)?;
            let middle = ninthers.len() / 2;
            place(ninthers, middle, is_less)?;
            middle
        } else {
            let mut jitter = Jitter::new(len);
            let places = [
                jitter.below(len / 2),
                len / 4 + jitter.below(len / 2),
                len - 1 - jitter.below(len / 2),
            ];
            pivot::median_of_three(items, places, is_less)?
        };

        items.exchange(0, chosen)?;
        let (pivot, rest) = items.split_first_mut().or_bug()?;
        let mut less = split::by_swaps(rest, |item| is_less(item, pivot))?;
        let mut settled = less + 1;
        let (left, right) = rest.split_at_mut_checked(less).or_bug()?;
        let mut split_again = |side| split::by_swaps(side, |item| !is_less(pivot, item));
        if less < len / 8 && rank >= settled {
            // Few lesser items hint at many ties, which would otherwise go one at a time.
            settled += split_again(right)?;
        } else if strikes == MAX_STRIKES {
            // A comparator with `<=` in place of `<` puts the ties on the left.
            less = split_again(left)?;
        }
        items.exchange(0, less)?;

        if rank < less {
            items = items.get_mut(..less).or_bug()?;
        } else if rank >= settled {
            items = items.get_mut(settled..).or_bug()?;
            rank -= settled;
        } else {
            break;
        }
        strikes = pivot::strikes(strikes, len, items.len());
    }
    Ok(())
}
