//! The best way to share out the items of two parts again, with all other parts left alone. Short parts need it,
//! since they offer too few moves and swaps.
//!
//! The smaller the gap between two parts, the better for every objective. To *flip* an item is to send
//! it to the other part, which shifts its value across. The task is to find flips whose shifts add up to
//! half the gap. Horowitz and Sahni's meet in the middle does that in about 2^(m/2) steps for m items:
//! list the sums of each half of the items in order, and walk up one list and down the other.
//!
//! Wide values are rounded to fit a [`Key`], so keys only nominate splits, and each is then checked exactly.

use core::ops::Range;

use super::keys::{FLIP_BITS, Key, LISTED, List, SHIFT_BITS, SUM_BITS, list_subsets};
use super::random::Random;
use super::rings::Rings;
use crate::bug::{Bug, OrBug, invariant};
use crate::engine::{Budget, Partition, Sizes, Stop};
use crate::scalar::Wide;
use crate::slices::Checked;

/// Of a pair with more items than this, a quick re-split takes a sample.
const SAMPLE: usize = 16;

/// The most items of any re-split. Each beyond the lists doubles the time.
const MOST_ITEMS: usize = FLIP_BITS as usize;

/// The steps of gathering a pair's items and making their keys.
const SETUP_PRICE: usize = 8;

/// The steps of checking a split item by item.
const RECOUNT_PRICE: usize = 8;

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

/// The stack that re-splits work in, and the split that was found last.
pub(crate) struct Splitter {
    sample: Sample,
    flips: u32,
    keys: [Key; MOST_ITEMS],
    lists: [List; 2],
}

impl Splitter {
    pub(crate) const EMPTY: Self = Self {
        sample: Sample { parts: [0; 2], in_first: 0, len: 0, places: [0; MOST_ITEMS] },
        flips: 0,
        keys: [Key::NO_FLIPS; MOST_ITEMS],
        lists: [[Key::NO_FLIPS; 1 << LISTED]; 2],
    };

    /// Finds the feasible split with the least gap, if it meets the aim and is not the present one, and returns
    /// that gap. It is exact if the parts hold few items, and otherwise re-splits a sample.
    #[inline(never)]
    pub(super) fn find<W: Wide>(
        &mut self,
        parts: [usize; 2],
        aim: &Aim<W>,
        rings: &mut Rings<'_, '_, W>,
        random: &mut Random,
        budget: &mut Budget,
    ) -> Result<Option<W>, Stop> {
        self.sample.draw(parts, rings, random)?;
        let mut choice = Choice::new(&self.sample, rings.partition(), *aim);
        let keys = choice.write_keys(&mut self.keys)?;
        let (listed, unlisted) = keys.split_at_checked(2 * LISTED).unwrap_or((keys, &[]));
        let (first_half, second_half) = listed.split_at_checked(listed.len() / 2).or_bug()?;
        let [lefts, rights] = &mut self.lists;
        let lefts = list_subsets(lefts, first_half)?;
        let rights = list_subsets(rights, second_half)?;
        let price = (lefts.len() + rights.len()) / 2;
        budget.spend(SETUP_PRICE + price, 1)?;

        // Where many splits would do, a random start keeps a walk from going in circles.
        let (early, late) = lefts.split_at_checked(random.below(lefts.len())).or_bug()?;
        let mut next = Some(Key::NO_FLIPS);
        while let Some(base) = next {
            budget.spend(price, 1)?;
            if choice.scan(base, late, rights, budget)?
                || choice.scan(base, early, rights, budget)?
            {
                break;
            }
            next = base.next_subset(unlisted);
        }
        self.flips = choice.flips;
        Ok((choice.flips != 0).then(|| choice.aim.widest + W::ONE))
    }

    /// Applies the split that has just been found.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn apply<W: Wide>(&self, rings: &mut Rings<'_, '_, W>) -> Result<(), Bug> {
        self.sample.destinations(self.flips).try_for_each(|(place, part)| rings.shift(place, part))
    }
}

/// Some items of two parts, those of the first part first.
struct Sample {
    parts: [usize; 2],
    in_first: usize,
    len: usize,
    places: [usize; MOST_ITEMS],
}

impl Sample {
    /// Takes all the parts' items if they are few.
    fn draw<W: Wide>(
        &mut self,
        [first, second]: [usize; 2],
        rings: &mut Rings<'_, '_, W>,
        random: &mut Random,
    ) -> Result<(), Bug> {
        let most = if splits_all(rings.partition()) { MOST_ITEMS } else { SAMPLE };
        let left_by_second = most.saturating_sub(rings.partition().loads().size(second));
        self.parts = [first, second];
        self.len = 0;
        self.take(first, left_by_second.max(most / 2), rings, random)?;
        self.in_first = self.len;
        self.take(second, most - self.in_first, rings, random)
    }

    /// Adds up to `most` items of a part. The next sample starts elsewhere.
    #[cfg_attr(target_os = "none", inline(never))]
    fn take<W: Wide>(
        &mut self,
        part: usize,
        most: usize,
        rings: &mut Rings<'_, '_, W>,
        random: &mut Random,
    ) -> Result<(), Bug> {
        let size = rings.partition().loads().size(part);
        let turn = if most < size { random.below(most) } else { most };
        let mut place = rings.head(part)?;
        for index in 0..size.min(most) {
            *self.places.at_mut(self.len)? = place;
            self.len += 1;
            place = rings.next(place)?;
            if index == turn {
                rings.set_head(part, place)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn places(&self) -> &[usize] {
        self.places.get(..self.len).unwrap_or(&[])
    }

    /// Each item's place, and the part that it is in after `flips`.
    #[inline]
    fn destinations(&self, flips: u32) -> impl Iterator<Item = (usize, usize)> {
        let [first, second] = self.parts;
        let in_first = self.in_first_after(flips);
        let part = move |index: usize| if in_first >> index & 1 == 1 { first } else { second };
        self.places().iter().enumerate().map(move |(index, &place)| (place, part(index)))
    }

    /// One bit for each item that the first part holds after `flips`.
    #[inline]
    fn in_first_after(&self, flips: u32) -> u32 {
        flips ^ ((1 << self.in_first) - 1)
    }

    /// What `flips` take from the first part, without rounding.
    fn shift<W: Wide>(&self, flips: u32, partition: &Partition<'_, W>) -> W {
        let flipped = self.places().iter().enumerate().filter(|(index, _)| flips >> index & 1 == 1);
        let shift = |(index, &place)| match index < self.in_first {
            true => partition.value(place),
            false => -partition.value(place),
        };
        flipped.map(shift).sum()
    }

    /// How many binary digits the widest value has beyond those that a key holds.
    fn excess_digits<W: Wide>(&self, partition: &Partition<'_, W>) -> u32 {
        let values = partition.items().column();
        let excess = |widest: W| widest.at_least(W::ZERO).digits().saturating_sub(SHIFT_BITS);
        // Mostly no value at all is that wide.
        if excess(values.get(0).at_least(-values.last())) == 0 {
            return 0;
        }
        excess(self.places().iter().fold(W::ZERO, |all, &place| all | values.get(place).abs()))
    }
}

/// The search for the best split of a sample.
struct Choice<'a, W> {
    sample: &'a Sample,
    partition: &'a Partition<'a, W>,
    /// How much heavier the first part is now.
    gap: W,
    /// The low bits of each shift that its key lacks.
    dropped: u32,
    /// How many of the items the first part may end with.
    sizes: Sizes,
    /// It narrows with each split that is found.
    aim: Aim<W>,
    /// The keys of the splits that may meet the aim.
    wanted: Range<Key>,
    /// Those of the best split so far, or none.
    flips: u32,
}

impl<'a, W: Wide> Choice<'a, W> {
    /// The values behind an `i64` fit a key as they are, so they need no code for rounding.
    const CAN_ROUND: bool = W::BITS > i64::BITS;

    #[inline(always)]
    fn new(sample: &'a Sample, partition: &'a Partition<'a, W>, aim: Aim<W>) -> Self {
        let [first, second] = sample.parts;
        let loads = partition.loads();
        let mut choice = Self {
            sample,
            partition,
            gap: loads.gap(first, second),
            dropped: if Self::CAN_ROUND { sample.excess_digits(partition) } else { 0 },
            sizes: Sizes {
                fewest: sample.in_first.saturating_sub(loads.movable(first, second)),
                most: sample.in_first + loads.movable(second, first),
            },
            aim,
            wanted: Key::NO_FLIPS..Key::NO_FLIPS,
            flips: 0,
        };
        choice.narrow_to(aim.widest);
        choice
    }

    #[inline(always)]
    fn dropped(&self) -> u32 {
        if Self::CAN_ROUND { self.dropped } else { 0 }
    }

    /// One key for each item that may flip.
    #[inline(always)]
    fn write_keys<'k>(&self, keys: &'k mut [Key]) -> Result<&'k [Key], Bug> {
        let Self { sample, partition, .. } = self;
        for (index, (key, &place)) in keys.iter_mut().zip(sample.places()).enumerate() {
            let value = partition.value(place).signed_shr(self.dropped()).truncate();
            *key = Key::new(if index < sample.in_first { value } else { -value }, 1 << index);
        }
        // If the parts could trade all their items, each split has a mirror image. One item then stays put.
        let [first, second] = sample.parts;
        let loads = partition.loads();
        let is_mirrored = sample.len == loads.size(first) + loads.size(second)
            && loads.sizes(first) == loads.sizes(second)
            && partition.is_plain();
        keys.get(..sample.len.saturating_sub(is_mirrored.into())).or_bug()
    }

    /// Considers each wanted key that is `base` plus one of each list. Returns whether a split was good enough.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn scan(
        &mut self,
        base: Key,
        lefts: &[Key],
        mut rights: &[Key],
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        for left in lefts.iter().map(|&left| base + left) {
            // What is too large beside this key is too large beside the later ones.
            while let [smaller @ .., largest] = rights
                && *largest >= self.wanted.end - left
            {
                rights = smaller;
            }
            for key in rights.iter().rev().map(|&right| left + right) {
                if key < self.wanted.start {
                    break;
                }
                if self.consider(key, budget)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Keeps a split if it is the best so far. Returns whether it is good enough.
    #[inline(always)]
    fn consider(&mut self, key: Key, budget: &mut Budget) -> Result<bool, Stop> {
        let is_rounded = self.dropped() > 0;
        let recounts = is_rounded || self.partition.homes().are_binding();
        budget.spend(if recounts { RECOUNT_PRICE } else { 1 }, 1)?;
        let recount = || self.sample.shift(key.flips(), self.partition);
        let shift = if is_rounded { recount() } else { W::unpack(key.shift().into()) };
        let gap = (self.gap - shift - shift).abs();
        if gap > self.aim.widest || !self.allows(key.flips()) {
            return Ok(false);
        }
        invariant(|| shift == recount());
        self.flips = key.flips();
        self.narrow_to(gap - W::ONE);
        Ok(gap <= self.aim.enough)
    }

    /// Whether the flips obey the bounds and the limit on moves, and change anything.
    #[inline]
    fn allows(&self, flips: u32) -> bool {
        flips != 0
            && self.sizes.allow(self.sample.in_first_after(flips).count_ones() as usize)
            && self.partition.can_afford(self.sample.destinations(flips))
    }

    /// From now on, only splits with a gap of at most `widest` are wanted.
    #[cfg_attr(target_os = "none", inline(never))]
    fn narrow_to(&mut self, widest: W) {
        // Each key was rounded by less than one.
        let margin = if self.dropped() > 0 { MOST_ITEMS as i64 } else { 0 };
        let least = self.shift_for_gap(widest) - margin;
        let greatest = self.shift_for_gap(-widest) + margin;
        self.aim.widest = widest;
        self.wanted = Key::new(least, 0)..Key::new(greatest + 1, 0);
    }

    /// The rounded shift that leaves the first part this much heavier.
    #[cfg_attr(target_os = "none", inline(never))]
    fn shift_for_gap(&self, gap: W) -> i64 {
        // Half the difference, rounded down. The difference itself could overflow.
        let shift = (self.gap >> 1) - (gap >> 1) - (!self.gap & gap & W::ONE);
        let limit = W::ONE.unsigned_shl(SUM_BITS);
        shift.signed_shr(self.dropped()).at_least(-limit).at_most(limit).truncate()
    }
}
