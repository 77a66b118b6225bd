//! A fast float sum that can tell when it is certainly the exact sum, rounded once.
//!
//! It holds about twice the digits of an `f64`, and a bound on what it has lost beyond those. If both
//! ends of that range round to one float, so does the exact sum. Otherwise the caller adds up again
//! with an [`ExactSum`](super::ExactSum), so the answer never depends on this file. docs/theory.md
//! derives the bounds.

use super::Real;
use super::compensated::two_sum;
use super::lanes::{each, greater, merge};

/// Whether float arithmetic is fast here, and rounds as IEEE 754 says. Bare metal may have to emulate
/// it, and the x87 unit rounds twice. A path that tests this constant must never change an answer.
pub(crate) const FAST_FLOATS: bool =
    !cfg!(any(target_os = "none", all(target_arch = "x86", not(target_feature = "sse2"))));

/// Independent sums: enough to keep two 128-bit adders busy.
const LANES: usize = 4;

/// Values that share an offset. Longer blocks are a little quicker, and leave more doubt.
const BLOCK: usize = 256;

/// How much larger than those before it a block's values may be. Few blocks grow by more.
const HEADROOM: f64 = 256.0;

/// The most that adding up a block's rounding errors can lose, as a fraction of its offset.
const LOSS: f64 = BLOCK as f64 * BLOCK as f64 * f64::EPSILON * f64::EPSILON;

/// The exact sum lies within `doubt` of `rounded + error`. NaN, an infinity or an overflow spoils it.
#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    rounded: f64,
    error: f64,
    doubt: f64,
    /// The largest magnitude in the last block.
    largest: f64,
}

impl Estimate {
    #[inline]
    pub(crate) fn new(start: f64) -> Self {
        Self { rounded: start, error: 0.0, doubt: 0.0, largest: 0.0 }
    }

    #[inline]
    pub(crate) fn add(&mut self, term: f64) {
        let (rounded, slip) = two_sum(self.rounded, term);
        let (error, lost) = two_sum(self.error, slip);
        *self = Self { rounded, error, doubt: self.doubt + lost.abs(), ..*self };
    }

    #[inline]
    pub(crate) fn add_all<T: Copy>(&mut self, values: &[T], term: impl Fn(T) -> f64 + Copy) {
        // Short sums often fall halfway between two floats. One value at a time, even that is certain.
        let in_rows = if values.len() < 4 * LANES { 0 } else { values.len() / LANES * LANES };
        let (rows, rest) = values.split_at_checked(in_rows).unwrap_or((&[], values));
        for block in rows.as_chunks().0.chunks(BLOCK / LANES) {
            self.add_block(block, term);
        }
        rest.iter().for_each(|&value| self.add(term(value)));
    }

    /// Each lane starts from an offset that dwarfs the block. A sum is then always larger than its next
    /// term, so two subtractions find its rounding error, where `two_sum` needs five operations.
    ///
    /// The offset is a guess from the values before, and a block that outgrows it is added again.
    #[inline]
    fn add_block<T: Copy>(&mut self, rows: &[[T; LANES]], term: impl Fn(T) -> f64 + Copy) {
        if let Some(first) = rows.first().filter(|_| self.largest == 0.0) {
            self.largest = merge(first.map(|value| term(value).abs()), greater);
        }
        loop {
            let limit = self.largest * HEADROOM;
            let offset = limit * (4 * BLOCK) as f64;
            let [sums, errors, largest] = add_rows(offset, rows, term);
            self.largest = merge(largest, greater);
            if self.largest <= limit || self.largest.is_nan() {
                self.add(merge(sums.map(|sum| sum - offset), |a, b| a + b));
                self.add(merge(errors, |a, b| a + b));
                self.doubt += offset * LOSS;
                return;
            }
        }
    }

    /// The exact sum rounded once, if that is finite and certain. Every term must have been an `F`.
    #[inline]
    pub(crate) fn value<F: Real>(self) -> Option<F> {
        let Self { rounded, error, doubt, .. } = self;
        // The range widens to cover the roundings below. For `f32` there is one more, through `f64`.
        let is_narrow = F::FRACTION_BITS < f64::FRACTION_BITS;
        let is_exact = doubt == 0.0 && (!is_narrow || error == 0.0);
        let rounds = error.abs() + if is_narrow { rounded.abs() } else { 0.0 };
        let reach = if is_exact { 0.0 } else { 2.0 * (doubt + rounds * f64::EPSILON) };
        let [low, high] = [error - reach, error + reach].map(|error| F::nearest(rounded + error));
        // A sum of zero is +0.
        (low == high && low.is_finite()).then(|| low + F::zero())
    }
}

/// Each lane's sum from `offset` on, the rounding errors of that sum, and the largest magnitude.
#[inline(never)]
fn add_rows<T: Copy>(
    offset: f64,
    rows: &[[T; LANES]],
    term: impl Fn(T) -> f64 + Copy,
) -> [[f64; LANES]; 3] {
    let (mut sums, mut errors, mut largest) = ([offset; LANES], [0.0; LANES], [0.0; LANES]);
    for row in rows {
        let terms = row.map(term);
        let next = each(sums, terms, |sum, term| sum + term);
        let slips = each(terms, each(next, sums, |next, sum| next - sum), |term, kept| term - kept);
        (sums, errors) = (next, each(errors, slips, |error, slip| error + slip));
        largest = each(largest, terms, |largest, term| greater(largest, term.abs()));
    }
    [sums, errors, largest]
}
