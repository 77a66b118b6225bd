//! The best way to share out the items of two parts again, with all other parts left alone.
//!
//! The smaller the gap between two parts, the better for every objective. To *flip* an item is to send
//! it to the other part, which shifts its value across. The task is to find flips whose shifts add up to
//! half the gap. Horowitz and Sahni's meet in the middle does that in about 2^(m/2) steps for m items:
//! list the sums of each half of the items in order, and walk up one list and down the other.
//!
//! The lists hold 64-bit keys, to stay small. Wide values are rounded for that, so keys only nominate
//! splits, and each is then checked exactly.

use core::ops::Range;

use super::pairs::PairSearch;
use crate::bug::{Bug, OrBug};
use crate::engine::{Partition, Sizes, Stop};
use crate::scalar::Wide;
use crate::slices::Checked;

/// The items in each list. Two lists take 1 KiB of stack, which a microcontroller can still spare.
const LISTED: usize = 6;

/// Of a pair with more items than this, a quick re-split takes a sample.
const SAMPLE: usize = 16;

/// The most items of any re-split. Each beyond the lists doubles the time.
const MOST_ITEMS: usize = 20;

/// A key's low bits say which items are flipped. Above them is the rounded shift, with five more bits to add
/// up all items.
const FLIP_BITS: u32 = MOST_ITEMS as u32;
const SHIFT_BITS: u32 = 36;
const SUM_BITS: u32 = SHIFT_BITS + 5;

/// The steps of gathering a pair's items and making their keys.
const SETUP_PRICE: usize = 8;

/// Whether one exact re-split settles the whole problem, which is worth more time.
pub(super) fn splits_all<W: Wide>(partition: &Partition<'_, W>) -> bool {
    partition.loads().parts() == 2 && partition.items().len() <= MOST_ITEMS
}

/// Which splits are wanted.
#[derive(Clone, Copy)]
pub(super) struct Aim<W> {
    /// Only those with at most this gap.
    pub(super) widest: W,
    /// The first one with at most this gap will do.
    pub(super) enough: W,
}

/// The stack that re-splits work in.
pub(crate) struct Room {
    split: Split,
    keys: [i64; MOST_ITEMS],
    lists: [[i64; 1 << LISTED]; 2],
}

impl Room {
    pub(crate) const EMPTY: Self = Self {
        split: Split { parts: [0; 2], in_first: 0, len: 0, flips: 0, places: [0; MOST_ITEMS] },
        keys: [0; MOST_ITEMS],
        lists: [[0; 1 << LISTED]; 2],
    };
}

/// Some items of two parts, those of the first part first, and which of them to flip.
struct Split {
    parts: [usize; 2],
    in_first: usize,
    len: usize,
    flips: u32,
    places: [usize; MOST_ITEMS],
}

impl Split {
    /// An item's place, and the part that it is in after `flips`.
    #[cfg_attr(target_os = "none", inline(never))]
    fn destination(&self, index: usize, flips: u32) -> (usize, usize) {
        let ([first, second], is_flipped) = (self.parts, flips >> index & 1 == 1);
        let place = self.places.get(index).copied().unwrap_or(0);
        (place, if (index < self.in_first) == is_flipped { second } else { first })
    }

    /// What flipping an item takes from the first part.
    #[inline]
    fn shift<W: Wide>(&self, index: usize, partition: &Partition<'_, W>) -> W {
        let value = partition.value(self.destination(index, 0).0);
        if index < self.in_first { value } else { -value }
    }
}

impl<W: Wide> PairSearch<'_, '_, W> {
    /// Finds a split and applies it. Returns whether there was one.
    #[inline(always)]
    pub(super) fn resplit(
        &mut self,
        first: usize,
        second: usize,
        aim: &Aim<W>,
    ) -> Result<bool, Stop> {
        let is_found = self.find_split(first, second, aim)?.is_some();
        if is_found {
            self.apply_split()?;
        }
        Ok(is_found)
    }

    /// Applies the split that has just been found.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn apply_split(&mut self) -> Result<(), Bug> {
        let split = &self.room.split;
        let mut destinations = (0..split.len).map(|index| split.destination(index, split.flips));
        destinations.try_for_each(|(place, part)| self.groups.shift(place, part))
    }

    /// Finds the feasible split with the least gap, if it meets the aim and is not the present one, and returns
    /// that gap. It is exact if the parts hold few items, and otherwise re-splits a sample.
    #[inline(never)]
    pub(super) fn find_split(
        &mut self,
        first: usize,
        second: usize,
        &Aim { mut widest, enough }: &Aim<W>,
    ) -> Result<Option<W>, Stop> {
        self.gather(first, second)?;
        let Room { split, keys, lists: [left, right] } = &mut *self.room;
        let pair = Pair::new(split, self.groups.partition(), keys)?;
        let listed = pair.flippable.min(2 * LISTED);
        let left = list_sums(left, pair.keys.get(..listed / 2).or_bug()?)?;
        let right = list_sums(right, pair.keys.get(listed / 2..listed).or_bug()?)?;
        let price = (left.len() + right.len()) / 2;
        self.budget.spend(SETUP_PRICE + price, 1)?;
        // Where many splits would do, a random start keeps a walk from going in circles.
        let (early, late) = left.split_at_checked(self.random.below(left.len())).or_bug()?;

        let (mut flips, mut wanted, mut unlisted) = (0, pair.keys_within(widest), 0);
        'search: loop {
            self.budget.spend(price, 1)?;
            for pass in 0..2 {
                let (lefts, mut rights) = (if pass == 0 { late } else { early }, right);
                for base in lefts.iter().map(|left| unlisted + left) {
                    while let [smaller @ .., largest] = rights
                        && *largest >= wanted.end - base
                    {
                        rights = smaller;
                    }
                    for key in rights.iter().rev().map(|right| base + right) {
                        if key < wanted.start {
                            break;
                        }
                        self.budget.spend(pair.price(), 1)?;
                        let gap = pair.gap_after(key);
                        if gap <= widest && pair.allows(flips_of(key)) {
                            (flips, widest) = (flips_of(key), gap - W::ONE);
                            if gap <= enough {
                                break 'search;
                            }
                            wanted = pair.keys_within(widest);
                        }
                    }
                }
            }
            // Counts up in the flips of the unlisted items.
            for &key in pair.keys.get(listed..pair.flippable).or_bug()? {
                if flips_of(unlisted) & flips_of(key) == 0 {
                    unlisted += key;
                    continue 'search;
                }
                unlisted -= key;
            }
            break;
        }
        split.flips = flips;
        Ok((flips != 0).then(|| widest + W::ONE))
    }

    /// Takes the parts' items, or a sample of them.
    fn gather(&mut self, first: usize, second: usize) -> Result<(), Bug> {
        let most = if splits_all(self.groups.partition()) { MOST_ITEMS } else { SAMPLE };
        let most_of_first = (most / 2).max(most.saturating_sub(self.loads().size(second)));
        (self.room.split.parts, self.room.split.len) = ([first, second], 0);
        self.room.split.in_first = self.take(first, most_of_first)?;
        self.take(second, most - self.room.split.in_first).map(drop)
    }

    /// Adds up to `most` items of a part, and returns their number. The next sample starts elsewhere.
    #[cfg_attr(target_os = "none", inline(never))]
    fn take(&mut self, part: usize, most: usize) -> Result<usize, Bug> {
        let (size, mut place) = (self.loads().size(part), self.groups.head(part)?);
        let turn = if most < size { self.random.below(most) } else { most };
        for index in 0..size.min(most) {
            let split = &mut self.room.split;
            *split.places.at_mut(split.len)? = place;
            (place, split.len) = (self.groups.next(place)?, split.len + 1);
            if index == turn {
                self.groups.set_head(part, place)?;
            }
        }
        Ok(size.min(most))
    }
}

/// How many binary digits the widest of some values has beyond those that a key holds.
fn excess_digits<W: Wide>(places: &[usize], partition: &Partition<'_, W>) -> u32 {
    let values = partition.items().column();
    let excess = |widest: W| widest.at_least(W::ZERO).digits().saturating_sub(SHIFT_BITS);
    // Mostly no value at all is that wide.
    if excess(values.get(0).at_least(-values.last())) == 0 {
        return 0;
    }
    excess(places.iter().fold(W::ZERO, |all, &place| all | values.get(place).abs()))
}

fn flips_of(key: i64) -> u32 {
    key as u32 % (1 << FLIP_BITS)
}

/// What decides whether a split of two parts is good.
struct Pair<'a, W> {
    split: &'a Split,
    partition: &'a Partition<'a, W>,
    /// One for each item.
    keys: &'a [i64],
    /// How much heavier the first part is now.
    gap: W,
    /// The low bits of each shift that its key lacks.
    dropped: u32,
    flippable: usize,
    /// How many of the items the first part may end with.
    sizes: Sizes,
}

impl<'a, W: Wide> Pair<'a, W> {
    /// The values behind an `i64` fit a key as they are, so they need no code for rounding.
    const CAN_ROUND: bool = W::BITS > i64::BITS;

    #[inline(always)]
    fn new(
        split: &'a Split,
        partition: &'a Partition<'a, W>,
        keys: &'a mut [i64],
    ) -> Result<Self, Bug> {
        let (loads, &Split { parts: [a, b], in_first, len, .. }) = (partition.loads(), split);
        let (may_lose, may_gain, gap) = (loads.movable(a, b), loads.movable(b, a), loads.gap(a, b));
        let sizes = Sizes { fewest: in_first.saturating_sub(may_lose), most: in_first + may_gain };
        let places = split.places.get(..len).or_bug()?;
        let dropped = if Self::CAN_ROUND { excess_digits(places, partition) } else { 0 };

        for (index, (key, &place)) in keys.iter_mut().zip(places).enumerate() {
            let value = partition.value(place);
            let rounded = if dropped > 0 { value.signed_shr(dropped) } else { value };
            let shift = rounded.truncate() << FLIP_BITS;
            *key = if index < in_first { shift } else { -shift } | i64::from(1u32 << index);
        }
        // If the parts could trade all their items, each split has a mirror image. One item then stays put.
        let is_mirrored = len == loads.size(a) + loads.size(b)
            && loads.sizes(a) == loads.sizes(b)
            && partition.is_plain();
        let flippable = len.saturating_sub(is_mirrored.into());
        Ok(Self {
            split,
            partition,
            keys: keys.get(..len).or_bug()?,
            gap,
            dropped,
            flippable,
            sizes,
        })
    }

    #[inline(always)]
    fn dropped(&self) -> u32 {
        if Self::CAN_ROUND { self.dropped } else { 0 }
    }

    /// The steps of checking one split.
    fn price(&self) -> usize {
        let visits_items = self.dropped() > 0 || self.partition.homes().are_binding();
        if visits_items { SAMPLE / 2 } else { 1 }
    }

    /// The keys of the splits that may leave a gap of at most `widest`.
    #[cfg_attr(target_os = "none", inline(never))]
    fn keys_within(&self, widest: W) -> Range<i64> {
        // Each key was rounded by less than one.
        let margin = if self.dropped() > 0 { MOST_ITEMS as i64 } else { 0 };
        let (least, greatest) = (self.shift_for_gap(widest) - margin, self.shift_for_gap(-widest));
        least << FLIP_BITS..(greatest + margin + 1) << FLIP_BITS
    }

    /// The rounded shift that leaves the first part this much heavier.
    #[cfg_attr(target_os = "none", inline(never))]
    fn shift_for_gap(&self, gap: W) -> i64 {
        // Half the difference, rounded down. The difference itself could overflow.
        let shift = (self.gap >> 1) - (gap >> 1) - (!self.gap & gap & W::ONE);
        let limit = W::ONE.unsigned_shl(SUM_BITS);
        shift.signed_shr(self.dropped()).at_least(-limit).at_most(limit).truncate()
    }

    #[inline]
    fn gap_after(&self, key: i64) -> W {
        let shift = if self.dropped() == 0 {
            W::unpack((key >> FLIP_BITS).into())
        } else {
            let flipped = (0..self.split.len).filter(|index| key >> index & 1 == 1);
            flipped.map(|index| self.split.shift(index, self.partition)).sum()
        };
        (self.gap - shift - shift).abs()
    }

    /// Whether the flips obey the bounds and the limit on moves, and change anything.
    #[inline]
    fn allows(&self, flips: u32) -> bool {
        let in_first = flips ^ ((1 << self.split.in_first) - 1);
        let destinations = (0..self.split.len).map(|index| self.split.destination(index, flips));
        flips != 0
            && self.sizes.allow(in_first.count_ones() as usize)
            && self.partition.can_afford(destinations)
    }
}

/// The keys of all subsets of some items, in ascending order.
#[cfg_attr(target_os = "none", inline(never))]
fn list_sums<'a>(list: &'a mut [i64; 1 << LISTED], keys: &[i64]) -> Result<&'a [i64], Bug> {
    // No index reaches the end. This tells the compiler so, which saves it the checks.
    let wrap = |index: usize| index % (1 << LISTED);
    let (mut len, mut total) = (1, 0);
    *list.at_mut(0)? = 0;
    for &key in keys {
        // The upper half comes from merging the list with a copy that includes one more item.
        let (mut without, mut with) = (len, len);
        for index in (len..2 * len).rev() {
            let (a, b) = (*list.at(wrap(without - 1))?, list.at(wrap(with - 1))? + key);
            *list.at_mut(wrap(index))? = a.at_least(b);
            (without, with) = (without - usize::from(a > b), with - usize::from(a <= b));
        }
        // The lower half holds the complements of those subsets.
        total += key;
        for index in 0..len {
            *list.at_mut(wrap(index))? = total - list.at(wrap(2 * len - 1 - index))?;
        }
        len *= 2;
    }
    list.get(..len).or_bug()
}
