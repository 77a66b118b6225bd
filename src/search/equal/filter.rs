//! A quick test of whether some of the smallest items can add up to a sum in a narrow window. Proofs for 30
//! to 40 wide values in a few parts need it.
//!
//! It is meeting in the middle with a Bloom filter for the second half. For each of the last `k` places,
//! every sum of items from that place on sets one bit. A clear bit proves that no such sum exists, and
//! saves trying up to 2^k subsets. The filter ignores which items are taken, so one serves the whole search.
//!
//! Covering one more item doubles its cost. It therefore grows only as the search spends steps.

use crate::bug::Bug;
use crate::engine::{Budget, Column, Memory, Scratch, Stop, Table, Window};
use crate::scalar::Wide;

/// With more than 2 to this power rows, each probe would wait long for memory.
const MOST_ROW_DIGITS: usize = 16;

/// With the least scratch, the filter takes this many rows from the stack: 768 bytes on a microcontroller.
pub(super) const STACK_ROWS: usize = 32;

/// With fewer bits for each sum, a false hit would lead to more than one other on average.
const BITS_PER_SUM: u32 = 4;

/// Sums crowd in the middle of their span, which must therefore cover the bits 2 to this power times over.
const SPARE_DIGITS: u32 = 4;

pub(super) struct Filter<'a> {
    /// Rows of bits. Their number is a power of two.
    rows: Table<'a, i128>,
    /// The first place that is covered, or `usize::MAX` until the rows have been cleared.
    first: usize,
    /// Sums that differ only in so many low digits share a bit.
    shift: u32,
    /// The step count at which the filter grows next.
    due: u64,
}

impl<'a> Filter<'a> {
    /// Takes what it can use of the free rows, or else of the [`STACK_ROWS`] that are `spare`. Covering over
    /// half of the items gains nothing. No window may be wider than `width`.
    pub(super) fn new<W: Wide>(
        values: Column<'_, W>,
        memory: &mut Memory<'a>,
        spare: &'a mut [Scratch],
        width: W,
        budget: &Budget,
    ) -> Result<Self, Bug> {
        let most = (values.len() / 2).min(MOST_ROW_DIGITS) as u32;
        let digits = (memory.rows_left() | STACK_ROWS).ilog2().min(most);
        let rows = if 1 << digits <= memory.rows_left() {
            memory.per_item(1 << digits)?
        } else {
            Table::<i128>::new(spare).reuse(1 << digits)?
        };
        let bit_digits = digits + i128::BITS.ilog2() + 1;
        let span = span(values.skip(values.len().saturating_sub(bit_digits as usize)));
        // A window spans at most two of the stretches that share a bit. With a still smaller shift, sums would
        // collide in the bits long before they did in their digits.
        let shift = width.digits().max(span.digits().saturating_sub(bit_digits + SPARE_DIGITS));
        Ok(Self { first: usize::MAX, shift, due: budget.used() + rows.len() as u64, rows })
    }

    /// The steps of [`Self::may_reach`]. Its bits lie scattered, so it often waits for memory.
    #[inline]
    pub(super) fn price(&self, place: usize) -> u32 {
        (place >= self.first).into()
    }

    /// Whether some items from `place` on might add up to a sum in the window.
    #[inline]
    pub(super) fn may_reach<W: Wide>(&self, place: usize, window: Window<W>) -> bool {
        let is_set = |sum| {
            let (row, bit) = self.locate(place, sum);
            self.rows.column().get(row) & bit != 0
        };
        place < self.first || is_set(window.lowest) | is_set(window.highest)
    }

    #[inline]
    pub(super) fn keep_up<W: Wide>(
        &mut self,
        values: Column<'_, W>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        if budget.used() >= self.due { self.grow(values, budget) } else { Ok(()) }
    }

    #[inline(never)]
    fn grow<W: Wide>(&mut self, values: Column<'_, W>, budget: &mut Budget) -> Result<(), Stop> {
        if self.first == usize::MAX {
            budget.spend(self.rows.len() / 4, 1)?;
            self.rows.fill(core::iter::repeat(0));
            self.first = values.len();
        }
        self.due = u64::MAX;
        let Some(place) = self.first.checked_sub(1) else { return Ok(()) };
        let values = values.skip(place);
        // The later places have set as many bits again.
        let sums = 1u32 << values.len();
        // Once there are more sums than bits in their span, hardly a bit would stay clear.
        if 2 * sums * BITS_PER_SUM > self.rows.len() as u32 * i128::BITS
            || span(values).signed_shr(self.shift) < W::unpack((sums / 2).into())
        {
            return Ok(());
        }
        budget.spend(1, sums)?;
        // In a Gray code, each subset differs from the last by one item.
        let mut sum = W::ZERO;
        for index in 1..=sums {
            let (row, bit) = self.locate(place, sum);
            self.rows.update(row, |row| *row |= bit)?;
            let item = index.trailing_zeros();
            let value = values.get(item as usize);
            sum += if index >> item & 2 == 0 { value } else { -value };
        }
        self.first = place;
        self.due = budget.used() + u64::from(sums);
        Ok(())
    }

    /// A row, and one bit of it. Neighbouring sums get neighbouring bits. Each place has its own offset, by
    /// the golden ratio.
    #[cfg_attr(target_os = "none", inline(never))]
    fn locate<W: Wide>(&self, place: usize, sum: W) -> (usize, i128) {
        let offset = (place as u32).wrapping_mul(0x9E37_79B9);
        let index = (sum.signed_shr(self.shift).truncate() as u32).wrapping_add(offset);
        let row = (index / i128::BITS) as usize & self.rows.len().wrapping_sub(1);
        (row, 1 << (index % i128::BITS))
    }
}

/// How far apart two sums of these values can be.
#[cfg_attr(target_os = "none", inline(never))]
fn span<W: Wide>(values: Column<'_, W>) -> W {
    values.iter().map(|value| value.abs()).sum()
}
