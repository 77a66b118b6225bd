//! The most equal split into consecutive runs.
//!
//! `fit` tells whether some split keeps every sum between two limits. Bisecting on it finds the
//! least upper limit, and then the greatest lower one. `level` picks an even split among those
//! that are left. docs/theory.md has the proofs.

mod amount;
mod bisect;
mod fit;
mod level;
mod runs;
mod sweep;
mod units;

use core::num::NonZeroU64;

use crate::bounds::Bounds;
use crate::bug::{Bug, OrBug};
use crate::error::Error;
use crate::part::Part;
use crate::scalar::Scalar;
use amount::Amount;
use bisect::{Trial, greatest_count, strictest};
use fit::{Cuts, Limits};
use runs::{AddUp, Run, Runs};
use sweep::Wave;

/// Cuts values that must stay in order into runs of nearly equal sum: layers into pipeline stages,
/// or chapters into volumes.
///
/// Part `j` gets the `j`-th run. The values must be finite and at least 0. No split in order need be
/// the most equal by every measure, so the answer follows this rule, exactly and under any bounds:
///
/// 1. The largest sum is the least possible.
/// 2. Given that, the smallest sum is the greatest possible.
/// 3. No single cut can move so as to bring the sums on its two sides closer.
///
/// No part is empty if the rule can be met without an empty one. Sums are compared exactly, for
/// floats too, and need not fit `T`. It needs no scratch. On a host it remembers sums in up to 16 KiB
/// of stack, which a microcontroller does without.
///
/// It bisects on the two sums. That takes O(b) trials for sums of `b` bits, and a few dozen in
/// practice. A trial takes O(n + p) time if it moves each cut only a few times, as is usual. Bounds
/// that tie many parts to one another can make it move each cut up to `n` times.
///
/// # Errors
///
/// - Those of [`Bounds`].
/// - [`Error::NotANumber`], [`Error::Infinite`] or [`Error::NegativeValue`] for such a value.
///
/// # Examples
///
/// ```
/// use schur_partition::{Bounds, Part, balance_in_order, part_sums};
///
/// let layers = [4, 1, 1, 2, 3, 3, 2, 9];
/// let (mut stages, mut sums) = ([Part::EMPTY; 3], [0; 3]);
/// balance_in_order(&layers, Bounds::any(3), &mut stages)?;
/// part_sums(&layers, &stages, &mut sums)?;
/// assert_eq!(stages.map(|stage| stage.range()), [0..4, 4..7, 7..8]);
/// assert_eq!(sums, [8, 8, 9]);
/// # Ok::<(), schur_partition::Error>(())
/// ```
#[doc(alias("linear_partition", "contiguous", "consecutive", "chains_on_chains"))]
pub fn balance_in_order<T: Scalar>(
    values: &[T],
    bounds: Bounds<'_>,
    parts: &mut [Part],
) -> Result<(), Error> {
    bounds.slack(values.len(), parts.len())?;
    if values.is_empty() {
        parts.fill(Part::EMPTY);
        return Ok(());
    }
    T::dispatch(units::Split { values, bounds, parts })
}

/// Splits `len` values, the largest of which is `greatest`, within bounds that they are known to fit.
// Inlined, the slots of every width would share one stack frame.
#[inline(never)]
fn solve<const N: usize, const SLOTS: usize>(
    add_up: AddUp<'_, N>,
    len: usize,
    greatest: Amount<N>,
    bounds: Bounds<'_>,
    parts: &mut [Part],
) -> Result<(), Bug> {
    let count = NonZeroU64::new(parts.len() as u64).or_bug()?;
    let total = add_up(0..len);
    let mean = total.divided_by(count);
    let mut slots = [Run::EMPTY; SLOTS];
    let mut cuts = Cuts { runs: Runs::new(add_up, len, &mut slots), bounds, parts };
    let mut limits = Limits { least: Amount::ZERO, most: total, filled: 0 };
    cuts.release()?;

    // Under loose bounds both sums lie within one value of the mean, unless a value exceeds it.
    let first_offset = if greatest > mean { Amount::ZERO } else { greatest };
    limits.most = strictest(mean.max(greatest), total, first_offset, &mut |most| {
        let (fits, closest) = cuts.fit(&Limits { most, ..limits }, Wave::Forward)?;
        Ok(if fits { Trial::Met(closest.largest) } else { Trial::Missed(closest.too_much) })
    })?;
    // Even then, a few giants among long runs leave the smallest sum near the mean.
    let first_offset = greatest.min(mean >> 4);
    limits.least = strictest(mean, Amount::ZERO, first_offset, &mut |least| {
        let (fits, closest) = cuts.fit(&Limits { least, ..limits }, Wave::Backward)?;
        Ok(if fits { Trial::Met(closest.smallest) } else { Trial::Missed(closest.too_little) })
    })?;
    if limits.least == Amount::ZERO {
        limits.filled = greatest_count::<N>(cuts.parts.len(), |filled| {
            Ok(cuts.fit(&Limits { filled, ..limits }, Wave::Backward)?.0)
        })?;
    }
    cuts.spread(&limits, mean)?;
    cuts.polish()?;

    let mut start = 0;
    for part in cuts.parts {
        part.start = core::mem::replace(&mut start, part.end);
    }
    Ok(())
}
