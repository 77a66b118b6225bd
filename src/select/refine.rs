//! Multiple quickselect: split, then go on only with the pieces that still hold a cut.
//!
//! Each pivot comes from a sample, and is aimed at the cut nearest the middle. So the cuts halve
//! with each pass over the slice, and p blocks take about log₂ p + 1 passes.
//!
//! Inputs with few distinct values need the test for a pivot that equals the last one. It sets all
//! their ties aside in one pass.

use core::ops::Range;

use super::cuts::{Cut, Cuts};
use super::pivot::{self, MAX_STRIKES};
use super::split::Splitter;
use crate::bug::{Bug, OrBug};
use crate::slices::Checked;

/// Below this many items a sample costs more than a better pivot saves.
const MIN_SAMPLED: usize = 128;

/// A piece of the slice, in its final place as a whole.
struct Piece<'a, R, C> {
    items: &'a mut [R],
    /// Where the piece starts in the slice.
    start: usize,
    /// The cuts strictly inside it.
    cuts: Cuts<'a, C>,
    /// The pivot that split this piece from those on its left. No item here is less.
    left_pivot: Option<&'a R>,
    strikes: u8,
}

pub(super) fn run<R, C: Cut>(
    splitter: &mut impl Splitter<R>,
    items: &mut [R],
    cuts: Cuts<'_, C>,
) -> Result<(), Bug> {
    let cuts = cuts.inside(items.len());
    if cuts.len() == 0 {
        return Ok(());
    }
    refine(splitter, Piece { items, start: 0, cuts, left_pivot: None, strikes: 0 })
}

fn refine<R, C: Cut>(
    splitter: &mut impl Splitter<R>,
    mut piece: Piece<'_, R, C>,
) -> Result<(), Bug> {
    while piece.items.len() > splitter.small() {
        if piece.strikes > MAX_STRIKES {
            // Only an inconsistent order gets here: see `pivot`.
            return Ok(());
        }
        let chosen = choose_pivot(splitter, &mut piece)?;
        let Piece { items, start, cuts, left_pivot, strikes } = piece;
        let len = items.len();

        items.exchange(0, chosen)?;
        let (pivot, rest) = items.split_first_mut().or_bug()?;
        // A pivot that equals the one on the left is the least item: its ties go first, and are done.
        let is_least = left_pivot.is_some_and(|earlier| !splitter.is_less(earlier, pivot));
        let count = if is_least {
            splitter.split::<true>(rest, pivot)?
        } else {
            splitter.split::<false>(rest, pivot)?
        };
        let ties = if strikes < MAX_STRIKES {
            count..count
        } else {
            set_ties_aside(splitter, rest, pivot, count)?
        };
        items.exchange(0, ties.start)?;
        let (left, rest) = items.split_at_mut_checked(ties.start).or_bug()?;
        let (pivot, rest) = rest.split_first_mut().or_bug()?;
        let right = rest.get_mut(ties.end - ties.start..).or_bug()?;

        let (left_cuts, right_cuts) = cuts.split(start + ties.start);
        let left = Piece {
            strikes: pivot::strikes(strikes, len, left.len()),
            items: left,
            start,
            cuts: if is_least { Cuts::Listed(&[]) } else { left_cuts },
            left_pivot,
        };
        let right = Piece {
            strikes: pivot::strikes(strikes, len, right.len()),
            items: right,
            start: start + ties.end + 1,
            cuts: right_cuts.after(start + ties.end + 1),
            left_pivot: Some(pivot),
        };

        // Recursing on the side with fewer cuts keeps the stack logarithmic.
        let (fewer, more) =
            if left.cuts.len() < right.cuts.len() { (left, right) } else { (right, left) };
        if more.cuts.len() == 0 {
            return Ok(());
        }
        if fewer.cuts.len() > 0 {
            refine(splitter, fewer)?;
        }
        piece = more;
    }
    splitter.sort_small(piece.items)
}

/// Given items that are split at `count`, moves the pivot's ties out of a side that is too long, to
/// lie between the sides. Returns where they are.
///
/// They are on the right, unless the comparator is `<=` in place of `<`. That slip is common, and
/// swaps the meanings of the two splits, so the same step serves it on the left.
#[cold]
fn set_ties_aside<R>(
    splitter: &mut impl Splitter<R>,
    items: &mut [R],
    pivot: &R,
    count: usize,
) -> Result<Range<usize>, Bug> {
    let parent = items.len() + 1;
    let small = splitter.small();
    let is_too_long = |side: &[R]| side.len() > small && pivot::is_lopsided(parent, side.len());
    let (left, right) = items.split_at_mut_checked(count).or_bug()?;
    Ok(if is_too_long(right) {
        count..count + splitter.split::<true>(right, pivot)?
    } else if is_too_long(left) {
        splitter.split::<true>(left, pivot)?..count
    } else {
        count..count
    })
}

/// The index of a pivot that should land on the cut nearest the middle.
#[inline]
fn choose_pivot<R, C: Cut>(
    splitter: &mut impl Splitter<R>,
    piece: &mut Piece<'_, R, C>,
) -> Result<usize, Bug> {
    let len = piece.items.len();
    let mut is_less = |a: &R, b: &R| splitter.is_less(a, b);
    let (sample, rank) = if piece.strikes >= MAX_STRIKES {
        let ninthers = pivot::gather_ninthers(piece.items, &mut is_less)?;
        let middle = ninthers.len() / 2;
        (ninthers, middle)
    } else if len < MIN_SAMPLED {
        return pivot::median_of_three(
            piece.items,
            [len / 8, len / 2, len - len / 8],
            &mut is_less,
        );
    } else {
        let log_size = len.ilog2() / 2;
        let cut = piece.cuts.nearest(piece.start + len / 2).or_bug()? - piece.start;
        (pivot::gather_sample(piece.items, log_size)?, pivot::aim(cut, len, log_size)?)
    };
    let cuts = Cuts::<C>::around(rank).inside(sample.len());
    refine(splitter, Piece { items: sample, start: 0, cuts, left_pivot: None, strikes: 0 })?;
    Ok(rank)
}
