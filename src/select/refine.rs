//! Multiple quickselect: split, then go on only with the pieces that still hold a cut.

use super::cuts::{Cut, Cuts};
use super::pivot::{self, MAX_STRIKES};
use super::split::Splitter;
use crate::bug::{Bug, OrBug};
use crate::slices::{Checked, position};

/// Below this many items a sample costs more than a better pivot saves.
const MIN_SAMPLED: usize = 128;

/// With a cut at least this often, finding the cuts of each piece costs more than sorting it.
const DENSE: usize = 8;

/// A piece of the slice, in its final place as a whole.
struct Piece<'a, R, C> {
    items: &'a mut [R],
    /// Where the piece starts in the slice.
    start: usize,
    /// The cuts strictly inside it.
    cuts: Cuts<'a, C>,
    /// An earlier pivot that no item here is less than.
    floor: Option<&'a R>,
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
    let is_dense = cuts.len() >= (items.len() / DENSE).max(DENSE);
    let cuts = if is_dense { Cuts::everywhere(items.len()) } else { cuts };
    refine(splitter, Piece { items, start: 0, cuts, floor: None, strikes: 0 })
}

fn refine<R, C: Cut>(
    splitter: &mut impl Splitter<R>,
    mut piece: Piece<'_, R, C>,
) -> Result<(), Bug> {
    while piece.items.len() > splitter.small() {
        let chosen = choose_pivot(splitter, &mut piece)?;
        let Piece { items, start, cuts, floor, strikes } = piece;
        let len = items.len();

        if len >= MIN_SAMPLED && is_one_value(splitter, items, chosen)? {
            return Ok(());
        }
        items.exchange(0, chosen)?;
        let (pivot, rest) = items.split_first_mut().or_bug()?;
        // A pivot that equals the floor is the least item: gather its equals, and they are done.
        let is_least = floor.is_some_and(|floor| !splitter.is_less(floor, pivot));
        let count = if is_least {
            splitter.split::<true>(rest, pivot)?
        } else {
            splitter.split::<false>(rest, pivot)?
        };
        items.exchange(0, count)?;
        let (left, rest) = items.split_at_mut_checked(count).or_bug()?;
        let (pivot, right) = rest.split_first_mut().or_bug()?;

        let (left_cuts, right_cuts) = cuts.split(start + count);
        let left = Piece {
            strikes: pivot::strikes(strikes, len, left.len()),
            items: left,
            start,
            cuts: if is_least { Cuts::Listed(&[]) } else { left_cuts },
            floor,
        };
        let right = Piece {
            strikes: pivot::strikes(strikes, len, right.len()),
            items: right,
            start: start + count + 1,
            cuts: right_cuts.after(start + count + 1),
            floor: Some(pivot),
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
    splitter.sort_small(piece.items, piece.cuts.only().map(|cut| cut - piece.start))
}

/// Whether all items are equal. Reading them is cheaper than the two splits that would find out.
#[inline]
fn is_one_value<R>(
    splitter: &mut impl Splitter<R>,
    items: &[R],
    pivot: usize,
) -> Result<bool, Bug> {
    let pivot = items.at(pivot)?;
    let mut differs = |item: &R| splitter.is_less(item, pivot) | splitter.is_less(pivot, item);
    Ok(!differs(items.last().or_bug()?) && position(items, differs).is_none())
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
    refine(splitter, Piece { items: sample, start: 0, cuts, floor: None, strikes: 0 })?;
    Ok(rank)
}
