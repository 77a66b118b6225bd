//! The best way to share out the items of two parts again, with all other parts left alone.
//!
//! The smaller the gap between two parts, the better for every objective. To *flip* an item is to send
//! it to the other part, which shifts its value across. The task is to find flips whose shifts add up to
//! half the gap. Horowitz and Sahni's meet in the middle does that in about 2^(m/2) steps for m items:
//! list the sums of each half of the items in order, and walk up one list and down the other.
//!
//! The lists hold 64-bit keys, to stay small. Wide values are rounded for that, so keys only nominate
//! splits, and each is then checked exactly.

use super::groups::Groups;
use super::random::Random;
use crate::bug::{Bug, OrBug};
use crate::engine::{Budget, Partition, Stop};
use crate::scalar::{Wide, clamp};
use crate::slices::Checked;

/// The items in each list. Two lists take 1 KiB of stack, which a microcontroller can still spare.
const LISTED: usize = 6;

/// Of a pair with more items than this, a quick re-split takes a sample.
const SAMPLE: usize = 14;

/// The most items of any re-split. Each beyond the lists doubles the time.
const MOST_ITEMS: usize = 20;

/// A key has three fields. From the lowest: one bit for each listed item that is flipped; the rounded
/// shift, with five more bits to add up all items; and, if the sizes are fixed, the change in size.
const FLIP_BITS: u32 = 2 * LISTED as u32;
const SHIFT_BITS: u32 = 36;
const SUM_BITS: u32 = SHIFT_BITS + 5;
const SIZE_UNIT: i64 = 1 << (SUM_BITS + 2);

/// The steps of gathering a pair's items and making their keys.
const SETUP_PRICE: usize = 8;

/// Whether one exact re-split settles the whole problem, which is worth more time.
pub(super) fn splits_all<W: Wide>(partition: &Partition<'_, W>) -> bool {
    partition.loads().parts() == 2 && partition.items().len() <= MOST_ITEMS
}

/// Which splits are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Aim<W> {
    /// Only those with at most this gap.
    pub(crate) widest: W,
    /// The first one with at most this gap will do.
    pub(crate) enough: W,
}

/// Some items of two parts, those of the first part first, and which of them to flip.
pub(crate) struct Split<W> {
    pub(crate) parts: [usize; 2],
    places: [usize; MOST_ITEMS],
    in_first: usize,
    len: usize,
    flips: u32,
    /// The gap that the flips leave.
    pub(crate) gap: W,
}

impl<W: Wide> Split<W> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn apply(&self, groups: &mut Groups<'_, '_, W>) -> Result<(), Bug> {
        self.flipped(self.flips).try_for_each(|(place, part)| groups.shift(place, part))
    }

    /// Each flipped item, and the part that it goes to.
    fn flipped(&self, flips: u32) -> impl Iterator<Item = (usize, usize)> {
        let [first, second] = self.parts;
        let places = self.places.iter().enumerate().take(self.len);
        places
            .filter(move |(index, _)| flips >> index & 1 == 1)
            .map(move |(index, &place)| (place, if index < self.in_first { second } else { first }))
    }

    /// What flipping an item takes from the first part.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    fn shift(&self, index: usize, partition: &Partition<'_, W>) -> W {
        let value =
            self.places.get(index).map_or(W::ZERO, |&at| partition.items().column().get(at));
        if index < self.in_first { value } else { -value }
    }

    /// Takes the parts' items, or a sample of them. The next sample of a part starts elsewhere.
    fn gather(&mut self, groups: &mut Groups<'_, '_, W>, random: &mut Random) -> Result<(), Bug> {
        let most_items = if splits_all(groups.partition()) { MOST_ITEMS } else { SAMPLE };
        let sizes = self.parts.map(|part| groups.partition().loads().size(part));
        self.in_first = sizes[0].min((most_items / 2).max(most_items.saturating_sub(sizes[1])));
        let counts = [self.in_first, sizes[1].min(most_items - self.in_first)];
        for side in 0..2 {
            let (part, count) = (*self.parts.at(side)?, *counts.at(side)?);
            let mut place = groups.head(part)?;
            let turn = if count < *sizes.at(side)? { random.below(count) } else { count };
            for index in 0..count {
                *self.places.at_mut(self.len)? = place;
                (place, self.len) = (groups.next(place)?, self.len + 1);
                if index == turn {
                    groups.set_head(part, place)?;
                }
            }
        }
        Ok(())
    }
}

/// The feasible split with the least gap, if it meets the aim and is not the present one. It is exact
/// if the parts hold few items, and otherwise re-splits a sample.
#[inline(never)]
pub(crate) fn resplit<W: Wide>(
    groups: &mut Groups<'_, '_, W>,
    parts: [usize; 2],
    mut aim: Aim<W>,
    random: &mut Random,
    budget: &mut Budget,
) -> Result<Option<Split<W>>, Stop> {
    let mut split =
        Split { parts, places: [0; MOST_ITEMS], in_first: 0, len: 0, flips: 0, gap: W::ZERO };
    split.gather(groups, random)?;
    let (keys, [left, right]) = (&mut [0; MOST_ITEMS], &mut [[0; 1 << LISTED]; 2]);
    let pair = Pair::new(&split, groups.partition(), keys)?;
    let listed = pair.flippable.min(2 * LISTED);
    let left = list_sums(left, pair.keys, 0..listed / 2)?;
    let right = list_sums(right, pair.keys, listed / 2..listed)?;
    budget.spend(SETUP_PRICE + (left.len() + right.len()) / 2, 1)?;
    // Where many splits would do, a random start keeps a walk from going in circles.
    let (early, late) = left.split_at_checked(random.below(left.len())).or_bug()?;

    let (mut best_flips, mut best_gap) = (0, W::ZERO);
    let [mut lowest, mut highest] = pair.keys_within(aim.widest);
    'search: for unlisted in (0..1u32 << (pair.flippable - listed)).map(|flips| flips << listed) {
        budget.spend((left.len() + right.len()) / 2, 1)?;
        let mut base = 0;
        for index in listed..pair.flippable {
            base += if unlisted >> index & 1 == 1 { pair.keys.at(index)? << FLIP_BITS } else { 0 };
        }
        for firsts in [late, early] {
            let mut seconds = right;
            for first in firsts.iter().map(|first| first + base) {
                while let [smaller @ .., second] = seconds
                    && first + second > highest
                {
                    seconds = smaller;
                }
                for key in seconds.iter().rev().map(|second| first + second) {
                    if key < lowest {
                        break;
                    }
                    budget.spend(1, pair.price)?;
                    let flips = (key as u32 % (1 << FLIP_BITS)) | unlisted;
                    let gap = pair.gap_after(key, flips);
                    if gap <= aim.widest && pair.allows(flips, gap) {
                        (best_flips, best_gap) = (flips, gap);
                        if gap <= aim.enough {
                            break 'search;
                        }
                        aim.widest = gap - W::ONE;
                        [lowest, highest] = pair.keys_within(aim.widest);
                    }
                }
            }
        }
    }
    Ok((best_flips != 0).then_some(Split { flips: best_flips, gap: best_gap, ..split }))
}

/// What decides whether a split of two parts is good.
struct Pair<'a, W> {
    split: &'a Split<W>,
    partition: &'a Partition<'a, W>,
    /// One for each item, without the field for the flips.
    keys: &'a [i64],
    /// How much heavier the first part is now.
    gap: W,
    /// The low bits of each shift that its key lacks.
    dropped: u32,
    flippable: usize,
    /// How many items the first part may lose, and may gain.
    may_lose: usize,
    may_gain: usize,
    /// The steps of checking one split.
    price: u32,
}

impl<'a, W: Wide> Pair<'a, W> {
    fn new(
        split: &'a Split<W>,
        partition: &'a Partition<'a, W>,
        keys: &'a mut [i64],
    ) -> Result<Self, Bug> {
        let (loads, [a, b], len) = (partition.loads(), split.parts, split.len);
        let (may_lose, may_gain, gap) =
            (loads.movable(a, b), loads.movable(b, a), loads.gap([a, b]));
        let shifts = (0..len).map(|index| split.shift(index, partition));
        // The values behind an `i64` have at most 32 bits.
        let dropped = match W::BITS {
            i64::BITS => 0,
            _ => shifts.clone().fold(W::ZERO, |all, shift| all | shift.abs()).digits(),
        }
        .saturating_sub(SHIFT_BITS);

        let size_unit = if may_lose == 0 && may_gain == 0 { SIZE_UNIT } else { 0 };
        let (keys, mut total) = (keys.get_mut(..len).or_bug()?, W::ZERO);
        for (index, (key, shift)) in keys.iter_mut().zip(shifts).enumerate() {
            let size = if index < split.in_first { size_unit } else { -size_unit };
            *key = shift.signed_shr(dropped).truncate() + size;
            total += shift;
        }
        // If the parts could trade all their items, each split has a mirror image. One item then stays put.
        let is_mirrored = len == loads.size(a) + loads.size(b)
            && total == gap
            && loads.sizes(a) == loads.sizes(b)
            && !partition.homes().exist();
        let flippable = len.saturating_sub(is_mirrored.into());
        let price = if dropped > 0 || partition.homes().exist() { 1 + len as u32 / 2 } else { 1 };
        Ok(Self { split, partition, keys, gap, dropped, flippable, may_lose, may_gain, price })
    }

    /// The least and the greatest key of a split that may leave a gap of at most `widest`.
    #[cfg_attr(target_os = "none", inline(never))]
    fn keys_within(&self, widest: W) -> [i64; 2] {
        // Each key was rounded down by less than one.
        let margin = if self.dropped() > 0 { MOST_ITEMS as i64 } else { 0 };
        let (least, greatest) = (self.key_for_gap(widest) - margin, self.key_for_gap(-widest));
        [least << FLIP_BITS, ((greatest + 1) << FLIP_BITS) - 1]
    }

    /// Says to the compiler what it cannot see: that narrow values need no code for rounding.
    #[inline(always)]
    fn dropped(&self) -> u32 {
        if W::BITS == i64::BITS { 0 } else { self.dropped }
    }

    /// The rounded shift that leaves the first part this much heavier.
    #[cfg_attr(target_os = "none", inline(never))]
    fn key_for_gap(&self, gap: W) -> i64 {
        // Half the difference, rounded down. The difference itself could overflow.
        let shift = (self.gap >> 1) - (gap >> 1) - (!self.gap & gap & W::ONE);
        let limit = W::ONE.unsigned_shl(SUM_BITS);
        clamp(shift.signed_shr(self.dropped()), -limit, limit).truncate()
    }

    #[inline]
    fn gap_after(&self, key: i64, flips: u32) -> W {
        let shift = if self.dropped() == 0 {
            W::unpack((key >> FLIP_BITS).into())
        } else {
            let flipped = (0..self.split.len).filter(|index| flips >> index & 1 == 1);
            flipped.map(|index| self.split.shift(index, self.partition)).sum()
        };
        (self.gap - shift - shift).abs()
    }

    /// Whether the flips obey the bounds and the limit on moves, and change anything.
    #[inline]
    fn allows(&self, flips: u32, gap: W) -> bool {
        let gained = (flips >> self.split.in_first).count_ones() as usize;
        let lost = flips.count_ones() as usize - gained;
        lost <= gained + self.may_lose
            && gained <= lost + self.may_gain
            && (gap != self.gap.abs() || changes_values(flips, self.keys))
            && self.partition.can_afford(self.split.flipped(flips))
    }
}

/// Whether flips that leave the gap as it is do more than trade equal values, or trade the whole parts.
///
/// The test is a hash: the sum of the cubes of some keys. A value has opposite keys in the two parts, so
/// the hash is 0 if both give the same values. A rare false 0 only loses a step sideways.
fn changes_values(flips: u32, keys: &[i64]) -> bool {
    let (mut flipped, mut kept) = (0i32, 0i32);
    for (index, &key) in keys.iter().enumerate() {
        let hash = if flips >> index & 1 == 1 { &mut flipped } else { &mut kept };
        *hash = hash.wrapping_add((key as i32).wrapping_pow(3));
    }
    flipped != 0 && kept != 0
}

/// The keys of all subsets of some items, in ascending order.
#[cfg_attr(target_os = "none", inline(never))]
fn list_sums<'a>(
    list: &'a mut [i64],
    keys: &[i64],
    items: core::ops::Range<usize>,
) -> Result<&'a [i64], Bug> {
    *list.at_mut(0)? = 0;
    let mut len = 1;
    for index in items {
        // Merges the list with a copy that includes one more item, from the back so that it fits in place.
        let key = (keys.at(index)? << FLIP_BITS) + i64::from(1u32 << index);
        let (low, high) = (key.min(0), key.max(0));
        let (mut lows, mut highs) = (len, len);
        while highs > 0 {
            // The least entry of all is a low one, so the low ones last to the end.
            let (with_low, with_high) = (list.at(lows - 1)? + low, list.at(highs - 1)? + high);
            *list.at_mut(lows + highs - 1)? = with_low.max(with_high);
            let takes_high = usize::from(with_high >= with_low);
            (lows, highs) = (lows + takes_high - 1, highs - takes_high);
        }
        list.iter_mut().take(lows).for_each(|entry| *entry += low);
        len *= 2;
    }
    list.get(..len).or_bug()
}
