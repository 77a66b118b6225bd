//! A quick test of whether some of the smallest items can add up to a sum in a narrow range.
//!
//! It is meeting in the middle with a Bloom filter for the second half. For each of the last `k` places,
//! every sum of items from that place on sets one bit. A clear bit proves that no such sum exists, and
//! saves trying up to 2^k sets. The filter ignores which items are taken, so one serves the whole search.
//!
//! Covering one more item doubles its cost. It therefore grows only as the search spends steps.

use crate::bug::Bug;
use crate::engine::{Budget, Items, Stop, Table, row};

/// With more than 2 to this power rows, each probe would wait long for memory.
const MOST_ROW_DIGITS: usize = 16;

/// With fewer bits for each sum, a false hit would lead to more than one other on average.
const BITS_PER_SUM: u64 = 4;

/// Sums crowd in the middle of their span, which must therefore cover the bits many times over.
const SPARE_DIGITS: u32 = 4;

row! {
    pub(super) struct Bits {
        bits: i128,
    }
}

pub(super) struct Filter<'a> {
    /// Their number is a power of two.
    rows: Table<'a, Bits>,
    /// The first place that is covered.
    first: usize,
    /// Sums that differ only in so many low digits share a bit.
    shift: u32,
    /// Below this, sums would collide in the bits long before they did in their digits.
    least_shift: u32,
    /// The step count at which the filter grows next.
    due: u64,
}

impl<'a> Filter<'a> {
    /// How many of `available` rows are of use for `n` items. Covering over half of them gains nothing.
    pub(super) fn rows_for(n: usize, available: usize) -> usize {
        1 << available.checked_ilog2().unwrap_or(0).min((n / 2).min(MOST_ROW_DIGITS) as u32)
    }

    pub(super) fn new(rows: Table<'a, Bits>, items: &Items<'_>) -> Self {
        let bits = digits(rows.len() as u128 * 128);
        let span = span_from(items.len().saturating_sub(bits as usize), items);
        let least_shift = digits(span).saturating_sub(bits + SPARE_DIGITS);
        Self { rows, first: usize::MAX, shift: 0, least_shift, due: u64::MAX }
    }

    /// Forgets all sums, and prepares for ranges up to this wide.
    pub(super) fn reset(&mut self, width: u128, budget: &Budget) {
        self.shift = digits(width).max(self.least_shift);
        (self.first, self.due) = (usize::MAX, budget.used() + self.rows.len() as u64);
    }

    /// Starts afresh if the ranges have become so narrow that most hits would be false.
    pub(super) fn refine(&mut self, width: u128, budget: &Budget) {
        if digits(width).max(self.least_shift) + 2 <= self.shift {
            self.reset(width, budget);
        }
    }

    /// The steps of [`Self::may_reach`]. Its bits lie scattered, so it often waits for memory.
    #[inline]
    pub(super) fn price(&self, place: usize) -> u32 {
        (place >= self.first).into()
    }

    /// Whether some items from `place` on might add up to a sum in the range.
    #[inline]
    pub(super) fn may_reach(&self, place: usize, low: i128, high: i128) -> bool {
        let is_set = |sum| {
            let (row, bit) = self.locate(place, sum);
            self.rows.column().get(row).is_none_or(|bits| bits >> bit & 1 == 1)
        };
        place < self.first || is_set(low) | is_set(high)
    }

    #[inline]
    pub(super) fn keep_up(&mut self, items: &Items<'_>, budget: &mut Budget) -> Result<(), Stop> {
        if budget.used() >= self.due { self.grow(items, budget) } else { Ok(()) }
    }

    #[inline(never)]
    fn grow(&mut self, items: &Items<'_>, budget: &mut Budget) -> Result<(), Stop> {
        if self.first == usize::MAX {
            budget.spend(self.rows.len() / 4, 1)?;
            self.rows.fill(core::iter::repeat(Bits { bits: 0 }));
            self.first = items.len();
        }
        self.due = u64::MAX;
        let Some(place) = self.first.checked_sub(1) else { return Ok(()) };
        let sums = 1u32 << (items.len() - place);
        let span = span_from(place, items);
        // Once there are more sums than bits in their span, hardly a bit would stay clear.
        if 2 * u64::from(sums) * BITS_PER_SUM > self.rows.len() as u64 * 128
            || span >> self.shift < (sums / 2).into()
        {
            return Ok(());
        }
        budget.spend(1, sums)?;
        // In a Gray code, each set differs from the last by one item.
        let mut sum = 0;
        for index in 1..=sums {
            self.insert(place, sum)?;
            let item = index.trailing_zeros();
            let value = items.column().get(place + item as usize).unwrap_or(0);
            sum += if index >> item & 2 == 0 { value } else { -value };
        }
        (self.first, self.due) = (place, budget.used() + u64::from(sums));
        Ok(())
    }

    #[inline]
    fn insert(&mut self, place: usize, sum: i128) -> Result<(), Bug> {
        let (row, bit) = self.locate(place, sum);
        self.rows.update(row, |row| row.bits |= 1 << bit)
    }

    /// Neighbouring sums get neighbouring bits. Each place has its own offset, by the golden ratio.
    #[inline]
    fn locate(&self, place: usize, sum: i128) -> (usize, u32) {
        let index =
            ((sum >> self.shift) as u32).wrapping_add((place as u32).wrapping_mul(0x9E37_79B9));
        ((index / 128) as usize & self.rows.len().wrapping_sub(1), index % 128)
    }
}

/// A range of this width spans at most two of the stretches that share a bit.
fn digits(width: u128) -> u32 {
    (u128::BITS - width.leading_zeros()).min(127)
}

/// How far apart two sums of the items from `place` on can be.
fn span_from(place: usize, items: &Items<'_>) -> u128 {
    items.column().skip(place).iter().map(i128::unsigned_abs).sum()
}
