//! The majorizing shape: Lemma 3.3, widened to an exact test of whether one exists.
//!
//! Every part starts at its lower bound. The items left over are the *slack*, and they go to the
//! part that they make largest, then to the next, and so on. That gives the *top* shape. The
//! *bottom* shape starts from the upper bounds and makes the smallest part as small as it can be.
//! A majorizing shape exists exactly when the two have the same sizes: see docs/theory.md.
//! Consistent bounds, such as the same for all parts, always have one. They skip the bottom shape, which
//! with many parts takes most of the time.
//!
//! The caller's parts are the only working space. While they are out of order, `start` holds a
//! part's index above two flags, and `end` holds whatever they are sorted by.

use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};
use crate::error::Error;
use crate::part::{Part, lay_out_sizes};
use crate::scalar::{ExactSum, IntegerSum};
use crate::slices::Checked;
use crate::sort::sort_by;

/// One flag for each [`Side`]. A `Part` takes at least four bytes, so a slice of them is short
/// enough to leave the top two bits of an index free.
const FLAG_BITS: u32 = 2;

/// The most unequal sizes that the bounds allow: those that majorize every other choice.
///
/// Bounds come in any order. Among parts with the same bounds, later ones are larger. Takes
/// O(p log p) time.
///
/// # Errors
///
/// - [`Error::NoMajorizingShape`] if no choice is more unequal than all others. The test is exact.
///   [`search::maximize`](crate::search::maximize) then finds the best for one objective.
/// - The errors of [`Bounds`].
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, shape};
///
/// let mut parts = [Part::EMPTY; 4];
/// shape::most_unequal(20, Bounds::new(&[2, 4, 3, 4], &[5, 8, 9, 4]), &mut parts)?;
/// assert_eq!(parts.map(|part| part.len()), [2, 5, 9, 4]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
pub fn most_unequal(n: usize, bounds: Bounds<'_>, parts: &mut [Part]) -> Result<(), Error> {
    Majorizing::find(n, &bounds, parts)?;
    restore_order(parts)?;
    lay_out_sizes(parts);
    Ok(())
}

/// The sizes, in `end`, that majorize all others if any do. Nothing majorizes them in any case.
pub(crate) fn top_sizes(n: usize, bounds: &Bounds<'_>, parts: &mut [Part]) -> Result<(), Bug> {
    Extreme::top(n, bounds, parts)?.0.write_sizes(parts)?;
    restore_order(parts)
}

/// The end from which a shape is built. Its number is the flag that marks a part which has moved
/// from the bound that it started at to its other bound.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    /// Make the largest part as large as it can be, then the next.
    Top = 1,
    /// Make the smallest as small as it can be. Complementing every size turns this into `Top`.
    Bottom = 2,
}

/// The top or the bottom shape. Each part is at one of its bounds, and its flag says which, except
/// that one part may lie between them.
struct Extreme<'a> {
    bounds: &'a Bounds<'a>,
    side: Side,
    /// The index and the mirrored size of the part that lies between its bounds.
    free: Option<(usize, usize)>,
}

impl<'a> Extreme<'a> {
    /// Numbers the parts and builds the top shape. Also returns what `build` does.
    fn top(n: usize, bounds: &'a Bounds<'a>, parts: &mut [Part]) -> Result<(Self, bool), Bug> {
        for (index, part) in parts.iter_mut().enumerate() {
            part.start = index << FLAG_BITS;
        }
        let mut top = Self { bounds, side: Side::Top, free: None };
        let is_consistent = top.build(n, parts)?;
        Ok((top, is_consistent))
    }

    /// Reverses the order of sizes for the bottom shape, so that the code for the top serves both.
    fn mirror(&self, size: usize) -> usize {
        if self.side == Side::Top { size } else { !size }
    }

    /// A part's *near* bound, which it starts at, and its *far* one, both mirrored.
    fn limits(&self, part: &Part) -> Result<(usize, usize), Bug> {
        let (lower, upper) = self.bounds.get(index(part)).or_bug()?;
        Ok(if self.side == Side::Top { (lower, upper) } else { (!upper, !lower) })
    }

    fn size(&self, part: &Part) -> Result<usize, Bug> {
        let (near, far) = self.limits(part)?;
        Ok(self.mirror(match self.free {
            Some((free, size)) if free == index(part) => size,
            _ if part.start & self.side as usize != 0 => far,
            _ => near,
        }))
    }

    /// Hands the slack to the parts that it makes largest. Returns whether the bounds are
    /// consistent, which means that the lower and the upper ones put the parts in the same order.
    fn build(&mut self, n: usize, parts: &mut [Part]) -> Result<bool, Bug> {
        // The bottom's slack, ΣU − n, need not fit a `usize`.
        let mut slack = IntegerSum::of([n]);
        for part in parts.iter_mut() {
            let (near, far) = self.limits(part)?;
            slack.sub(self.mirror(near));
            part.end = far;
        }
        self.sort_by_limits(parts)?;

        // Fill the parts to their far bounds, highest first. If the slack cannot fill a part, it
        // never will, since it only shrinks. Of such parts, the one that starts highest would end
        // up largest, so it is kept as the `taker` of all the slack that is left in the end. The
        // filling stops once that would make it larger than the next part can be.
        let mut taker: Option<(usize, usize)> = None;
        for part in parts.iter_mut().rev() {
            let (near, far) = self.limits(part)?;
            let left = slack.magnitude().unwrap_or(usize::MAX);
            if left < far - near {
                if taker.is_none_or(|(_, taker_near)| near > taker_near) {
                    taker = Some((index(part), near));
                }
            } else if taker.is_some_and(|(_, taker_near)| taker_near + left > far) {
                break;
            } else {
                part.start |= self.side as usize;
                slack.add(self.mirror(near));
                slack.sub(self.mirror(far));
            }
        }
        let left = slack.magnitude().or_bug()?;
        self.free = taker.map(|(index, near)| (index, near + left));
        Ok(parts.is_sorted_by_key(|part| part.end))
    }

    /// Sorts by the far bound, which is in `end`, and then by the near one, which it leaves there.
    fn sort_by_limits(&self, parts: &mut [Part]) -> Result<(), Bug> {
        sort(parts)?;
        let mut unsorted = parts;
        while let Some(&Part { end: far, .. }) = unsorted.first() {
            let mut ties = 0;
            for part in unsorted.iter_mut().take_while(|part| part.end == far) {
                part.end = self.limits(part)?.0;
                ties += 1;
            }
            sort(unsorted.split_off_mut(..ties).or_bug()?)?;
        }
        Ok(())
    }

    fn write_sizes(&self, parts: &mut [Part]) -> Result<(), Bug> {
        for part in parts {
            part.end = self.size(part)?;
        }
        Ok(())
    }
}

/// The majorizing shape, on its way from sizes to blocks of values.
pub(crate) struct Majorizing<'a>(Extreme<'a>);

impl<'a> Majorizing<'a> {
    /// Leaves the parts out of order, each with its size in `end`.
    pub(crate) fn find(
        n: usize,
        bounds: &'a Bounds<'a>,
        parts: &mut [Part],
    ) -> Result<Self, Error> {
        bounds.slack(n, parts.len())?;
        let (top, is_consistent) = Extreme::top(n, bounds, parts)?;
        if !is_consistent && !equals_bottom(&top, n, parts)? {
            return Err(Error::NoMajorizingShape);
        }
        top.write_sizes(parts)?;
        Ok(Self(top))
    }

    /// Puts the parts in the order of their blocks, each with its block's end in `end`.
    pub(crate) fn order_blocks(&self, parts: &mut [Part], largest_first: bool) -> Result<(), Bug> {
        // Complementing the sizes reverses their order, without a second copy of the sort.
        let mask = if largest_first { usize::MAX } else { 0 };
        parts.iter_mut().for_each(|part| part.end ^= mask);
        sort(parts)?;
        let mut end = 0;
        for part in parts {
            end += part.end ^ mask;
            part.end = end;
        }
        Ok(())
    }

    /// Turns the parts that `order_blocks` left into ranges, in the caller's order.
    pub(crate) fn finish(&self, parts: &mut [Part]) -> Result<(), Bug> {
        restore_order(parts)?;
        for part in parts {
            part.start = part.end - self.0.size(part)?;
        }
        Ok(())
    }
}

/// Whether the bottom shape has the same sizes as `top`, in any order.
fn equals_bottom(top: &Extreme<'_>, n: usize, parts: &mut [Part]) -> Result<bool, Bug> {
    let mut bottom = Extreme { bounds: top.bounds, side: Side::Bottom, free: None };
    bottom.build(n, parts)?;
    bottom.write_sizes(parts)?;
    sort(parts)?;

    // Pair each size of the top with an equal one of the bottom. The bottom's sizes are written
    // out, so its flag is free to mark those that are paired already.
    const PAIRED: usize = Side::Bottom as usize;
    parts.iter_mut().for_each(|part| part.start &= !PAIRED);
    for place in 0..parts.len() {
        let size = top.size(parts.at(place)?)?;
        let partner = parts.partition_point(|part| {
            part.end < size || (part.end == size && part.start & PAIRED != 0)
        });
        match parts.get_mut(partner) {
            Some(partner) if partner.end == size => partner.start |= PAIRED,
            _ => return Ok(false),
        }
    }
    Ok(true)
}

fn index(part: &Part) -> usize {
    part.start >> FLAG_BITS
}

fn sort(parts: &mut [Part]) -> Result<(), Bug> {
    sort_by(parts, |a, b| (a.end < b.end) | (a.end == b.end) & (a.start < b.start))
}

/// Puts each part back at its own index. Every swap sends one home, so this takes O(p) time.
fn restore_order(parts: &mut [Part]) -> Result<(), Bug> {
    let mut place = 0;
    while let Some(home) = parts.get(place).map(index) {
        if home == place {
            place += 1;
        } else {
            parts.exchange(place, home)?;
        }
    }
    Ok(())
}
