//! The best way to share out the items of two parts again, with all other parts left alone.
//!
//! The smaller the gap between two parts, the better for every objective. To *flip* an item is to send
//! it to the other part, which shifts its value across. The task is to find flips whose shifts add up to
//! half the gap. Horowitz and Sahni's meet in the middle does that in about 2^(m/2) steps for m items:
//! list the sums of each half of the items in order, and walk up one list and down the other.
//!
//! The lists hold rounded keys, to stay small. They only nominate splits; each is then checked exactly.

use super::groups::Groups;
use super::random::Random;
use crate::bug::{Bug, OrBug};
use crate::engine::{Budget, Partition, Stop};
use crate::scalar::clamp;
use crate::slices::Checked;

/// The items in each list. Two lists take 2 KiB of stack, which a microcontroller can still spare.
const LISTED: usize = 7;

/// Of a pair with more items than the lists hold, a quick re-split takes a sample of this many.
const SAMPLE: usize = 2 * LISTED;

/// The most items of any re-split. Each beyond the lists doubles the time.
const MOST_ITEMS: usize = 20;

/// A key has three fields. From the lowest: one bit for each listed item that is flipped; the rounded
/// shift, with room to add up all items; and, if the sizes are fixed, the change in size.
const FLIP_BITS: u32 = SAMPLE as u32;
const SHIFT_BITS: u32 = 36;
const SUM_BITS: u32 = SHIFT_BITS + 5;
const SIZE_UNIT: i64 = 1 << (SUM_BITS + 2);

/// The steps of gathering a pair's items and making their keys, beside one for each entry of the lists.
const SETUP_PRICE: usize = 8;

/// Whether one exact re-split settles the whole problem, which is worth more time.
pub(super) fn splits_all(partition: &Partition<'_>) -> bool {
    partition.loads().parts() == 2 && partition.items().len() <= MOST_ITEMS
}

/// Which splits are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    /// Only those with at most this gap.
    pub(crate) widest: i128,
    /// The first one with at most this gap will do.
    pub(crate) enough: i128,
}

/// Some items of two parts, those of the first part first.
#[derive(Clone, Copy)]
struct Pair {
    parts: [usize; 2],
    places: [usize; MOST_ITEMS],
    in_first: usize,
    len: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct Split {
    pair: Pair,
    flips: u32,
    pub(crate) gap: i128,
}

impl Split {
    pub(crate) fn parts(&self) -> [usize; 2] {
        self.pair.parts
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn apply(&self, groups: &mut Groups<'_, '_>) -> Result<(), Bug> {
        self.pair.flipped(self.flips).try_for_each(|(place, part)| groups.shift(place, part))
    }
}

impl Pair {
    /// Each flipped item, and the part that it goes to.
    fn flipped(&self, flips: u32) -> impl Iterator<Item = (usize, usize)> {
        let [first, second] = self.parts;
        let places = self
            .places
            .iter()
            .take(self.len)
            .enumerate()
            .filter(move |(index, _)| flips >> index & 1 == 1);
        places
            .map(move |(index, &place)| (place, if index < self.in_first { second } else { first }))
    }
}

pub(crate) struct Splitter {
    pub(crate) random: Random,
    pair: Pair,
    /// What flipping each item takes from the first part.
    shifts: [i128; MOST_ITEMS],
    keys: [i64; MOST_ITEMS],
    lists: [[i64; 1 << LISTED]; 2],
}

impl Splitter {
    /// A function would build this in pieces, and take twice the stack.
    pub(crate) const NEW: Self = Self {
        random: Random::FIRST,
        pair: Pair { parts: [0; 2], places: [0; MOST_ITEMS], in_first: 0, len: 0 },
        shifts: [0; MOST_ITEMS],
        keys: [0; MOST_ITEMS],
        lists: [[0; 1 << LISTED]; 2],
    };

    /// The feasible split with the least gap, if it meets the aim and is not the present one. It is exact
    /// if the parts hold few items, and otherwise re-splits a sample.
    pub(crate) fn find(
        &mut self,
        groups: &mut Groups<'_, '_>,
        parts: [usize; 2],
        mut aim: Aim,
        budget: &mut Budget,
    ) -> Result<Option<Split>, Stop> {
        let is_whole = self.gather(groups, parts)?;
        let partition = groups.partition();
        let rules = self.make_keys(partition, is_whole)?;
        let listed = rules.flippable.min(SAMPLE);
        let [left, right] = &mut self.lists;
        let left = list_sums(left, &self.keys, 0, listed / 2)?;
        let right = list_sums(right, &self.keys, listed / 2, listed)?;
        // Where many splits would do, a random start keeps a walk from going in circles.
        let (early, late) = left.split_at_checked(self.random.below(left.len())).or_bug()?;

        let (mut best, mut window) = (None, rules.window(aim.widest));
        'search: for unlisted in
            (0..1u32 << (rules.flippable - listed)).map(|flips| flips << SAMPLE)
        {
            budget.spend(SETUP_PRICE + left.len() + right.len(), 1)?;
            let mut base = 0;
            for index in listed..rules.flippable {
                base +=
                    if unlisted >> index & 1 == 1 { self.keys.at(index)? << FLIP_BITS } else { 0 };
            }
            for firsts in [late, early] {
                let mut seconds = right;
                for first in firsts.iter().map(|first| first + base) {
                    while let [rest @ .., second] = seconds
                        && first + second > window.1
                    {
                        seconds = rest;
                    }
                    for key in seconds.iter().rev().map(|second| first + second) {
                        if key < window.0 {
                            break;
                        }
                        budget.spend(1, rules.price)?;
                        let flips = (key as u32 % (1 << FLIP_BITS)) | unlisted;
                        let gap = rules.gap_after(key, flips, &self.shifts);
                        if gap <= aim.widest
                            && rules.allow(flips, gap, &self.pair, &self.keys, partition)
                        {
                            best = Some((flips, gap));
                            if gap <= aim.enough {
                                break 'search;
                            }
                            aim.widest = gap - 1;
                            window = rules.window(aim.widest);
                        }
                    }
                }
            }
        }
        Ok(best.map(|(flips, gap)| Split { pair: self.pair, flips, gap }))
    }

    /// Returns whether it took all the items of both parts.
    fn gather(&mut self, groups: &mut Groups<'_, '_>, parts: [usize; 2]) -> Result<bool, Bug> {
        let most_items = if splits_all(groups.partition()) { MOST_ITEMS } else { SAMPLE };
        let loads = groups.partition().loads();
        let sizes = [loads.get(parts[0])?.size, loads.get(parts[1])?.size];
        let in_first = sizes[0].min((most_items / 2).max(most_items.saturating_sub(sizes[1])));
        let counts = [in_first, sizes[1].min(most_items - in_first)];
        (self.pair.parts, self.pair.in_first) = (parts, in_first);
        let mut len = 0;
        for (side, ((part, count), size)) in parts.into_iter().zip(counts).zip(sizes).enumerate() {
            let mut place = groups.head(part)?;
            for _ in 0..count {
                let value = groups.partition().items().get(place)?.value;
                *self.pair.places.at_mut(len)? = place;
                *self.shifts.at_mut(len)? = if side == 0 { value } else { -value };
                (place, len) = (groups.next(place)?, len + 1);
            }
            if count < size {
                groups.turn(part, 1 + self.random.below(count))?;
            }
        }
        self.pair.len = len;
        Ok(counts == sizes)
    }

    fn make_keys(&mut self, partition: &Partition<'_>, is_whole: bool) -> Result<Rules, Bug> {
        let Pair { parts, in_first, len, .. } = self.pair;
        let (loads, shifts) = (partition.loads(), self.shifts.get(..len).or_bug()?);
        let ([a, b], gap) = (parts, loads.gap(parts)?);
        let (limits_a, limits_b) = (loads.limits(a)?, loads.limits(b)?);
        let (size_a, size_b) = (loads.get(a)?.size, loads.get(b)?.size);
        let may_lose = (size_a - limits_a.0).min(limits_b.1 - size_b);
        let may_gain = (size_b - limits_b.0).min(limits_a.1 - size_a);
        let has_fixed_sizes = may_lose == 0 && may_gain == 0;

        let (digits, total) = shifts
            .iter()
            .fold((0, 0), |(digits, total), shift| (digits | shift.unsigned_abs(), total + shift));
        let dropped = (u128::BITS - digits.leading_zeros()).saturating_sub(SHIFT_BITS);
        let size_unit = if has_fixed_sizes { SIZE_UNIT } else { 0 };
        for (index, (key, shift)) in self.keys.iter_mut().zip(shifts).enumerate() {
            *key = round(*shift, dropped) as i64
                + if index < in_first { size_unit } else { -size_unit };
        }
        // If the parts could trade all their items, that gives each split a twin. One item stays put.
        let has_twins =
            is_whole && total == gap && limits_a == limits_b && !partition.homes().exist();
        Ok(Rules {
            gap,
            dropped,
            flippable: len.saturating_sub(has_twins.into()),
            may_lose,
            may_gain,
            sizes_can_fail: !has_fixed_sizes && (may_lose < in_first || may_gain < len - in_first),
            price: if dropped > 0 || partition.homes().exist() { 1 + len as u32 / 2 } else { 1 },
        })
    }
}

/// What decides whether a split of one pair is good.
struct Rules {
    /// How much heavier the first part is now.
    gap: i128,
    /// The low bits of each shift that its key lacks.
    dropped: u32,
    flippable: usize,
    /// How many items the first part may lose, and may gain.
    may_lose: usize,
    may_gain: usize,
    sizes_can_fail: bool,
    /// The steps of checking one split.
    price: u32,
}

impl Rules {
    /// The least and the greatest key of a split that may leave a gap of at most `widest`.
    #[cfg_attr(target_os = "none", inline(never))]
    fn window(&self, widest: i128) -> (i64, i64) {
        // Each key was rounded down by less than one.
        let margin = if self.dropped > 0 { MOST_ITEMS as i64 } else { 0 };
        let (least, greatest) = (self.key_for_gap(widest) - margin, self.key_for_gap(-widest));
        (least << FLIP_BITS, ((greatest + 1) << FLIP_BITS) - 1)
    }

    /// The rounded shift that leaves the first part this much heavier.
    #[cfg_attr(target_os = "none", inline(never))]
    fn key_for_gap(&self, gap: i128) -> i64 {
        let shift = (self.gap >> 1) - (gap >> 1) - (!self.gap & gap & 1);
        clamp(round(shift, self.dropped), -1 << SUM_BITS, 1 << SUM_BITS) as i64
    }

    #[inline]
    fn gap_after(&self, key: i64, flips: u32, shifts: &[i128]) -> i128 {
        let shift: i128 = if self.dropped == 0 {
            (key >> FLIP_BITS).into()
        } else {
            shifts
                .iter()
                .enumerate()
                .filter(|(index, _)| flips >> index & 1 == 1)
                .map(|(_, shift)| shift)
                .sum()
        };
        (self.gap - shift - shift).abs()
    }

    #[inline]
    fn allow(
        &self,
        flips: u32,
        gap: i128,
        pair: &Pair,
        keys: &[i64],
        partition: &Partition<'_>,
    ) -> bool {
        if self.sizes_can_fail {
            let gained = (flips >> pair.in_first).count_ones() as usize;
            let lost = flips.count_ones() as usize - gained;
            if lost.saturating_sub(gained) > self.may_lose
                || gained.saturating_sub(lost) > self.may_gain
            {
                return false;
            }
        }
        (gap != self.gap.abs() || changes_values(flips, keys.get(..pair.len).unwrap_or(&[])))
            && partition.can_afford(pair.flipped(flips))
    }
}

#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline)]
fn round(shift: i128, dropped: u32) -> i128 {
    shift >> dropped
}

/// Whether flips that leave the gap as it is do more than trade equal values, or trade the whole parts.
/// Then the cubes of the flipped keys cancel, or those of the others do. Little else makes them.
fn changes_values(flips: u32, keys: &[i64]) -> bool {
    let (mut flipped, mut kept) = (0i32, 0i32);
    for (index, &key) in keys.iter().enumerate() {
        let sum = if flips >> index & 1 == 1 { &mut flipped } else { &mut kept };
        *sum = sum.wrapping_add((key as i32).wrapping_pow(3));
    }
    flipped != 0 && kept != 0
}

/// The keys of all sets of the items `start..end`, in ascending order.
#[cfg_attr(target_os = "none", inline(never))]
fn list_sums<'a>(
    list: &'a mut [i64],
    keys: &[i64],
    start: usize,
    end: usize,
) -> Result<&'a [i64], Bug> {
    *list.at_mut(0)? = 0;
    let mut len = 1;
    for index in start..end {
        // Merges the list with a copy that includes one more item, from the back so that it fits in place.
        let key = (keys.at(index)? << FLIP_BITS) + (1 << index);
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
