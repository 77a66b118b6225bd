//! The most equal split into consecutive runs.
//!
//! `fit` tells whether some split keeps every sum between two limits. Bisecting on it finds the
//! least upper limit, and then the greatest lower one. `even_out` picks an even split among those
//! that are left. docs/theory.md has the proofs.
//!
//! Each bisection starts near the mean. Long runs under loose bounds have their answer there, and would
//! otherwise spend their first trials on limits far from it.

mod amount;
mod bisect;
mod even_out;
mod fit;
mod runs;
mod speeds;
mod sweep;
mod units;

use core::convert::identity;

use crate::bounds::Bounds;
use crate::bug::Bug;
use crate::error::Error;
use crate::part::Part;
use crate::scalar::{Scalar, Uint};
use amount::Amount;
use bisect::{Bisection, greatest_count};
use fit::{Closest, Cuts, Levels, Limits};
use runs::{AddUp, Run, Runs, slots};
pub use speeds::balance_in_order_by_speed;
use sweep::Wave;
use units::{Units, fits};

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
/// For parts of unequal speed there is [`balance_in_order_by_speed`].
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
    let units = Units::new(values)?;
    // Sums of one or two words stay in registers. Six hold any sum but of `f64`, which takes 34.
    let fits = |words| fits(words, units.bits(), Units::<T>::MOST_BITS);
    Ok(match () {
        () if fits(1) => by_sum::<T, _, 1, { slots(1) }>(&units, bounds, parts, |sum| sum.word(0)),
        () if fits(2) => by_sum::<T, _, 2, { slots(2) }>(&units, bounds, parts, identity),
        () if fits(6) => by_sum::<T, _, 6, { slots(6) }>(&units, bounds, parts, identity),
        () => by_sum::<T, _, 34, { slots(34) }>(&units, bounds, parts, identity),
    }?)
}

/// Solves with sums of `N` words.
fn by_sum<T: Scalar, A: Amount, const N: usize, const SLOTS: usize>(
    units: &Units<'_, T>,
    bounds: Bounds<'_>,
    parts: &mut [Part],
    amount: impl Fn(Uint<u64, N>) -> A,
) -> Result<(), Bug> {
    let problem = Problem {
        len: units.numbers.len(),
        add_up: &|range| amount(units.sum(range)),
        levels: &|_, sum| sum,
        mean: amount(units.total().div_rem(Uint([parts.len() as u64])).0),
        greatest: amount(units.add_up(&[units.greatest])),
    };
    problem.solve::<SLOTS>(bounds, parts)
}

/// The values, as the solver sees them whatever their type.
struct Problem<'a, A> {
    len: usize,
    add_up: AddUp<'a, A>,
    levels: Levels<'a, A>,
    /// The level of every part if values could be cut, rounded down.
    mean: A,
    /// The least level that the greatest value can have in any part.
    greatest: A,
}

impl<A: Amount> Problem<'_, A> {
    /// Splits the values within bounds that they are known to fit.
    // Inlined, the slots of every width would share one stack frame.
    #[inline(never)]
    fn solve<const SLOTS: usize>(&self, bounds: Bounds<'_>, parts: &mut [Part]) -> Result<(), Bug> {
        let Self { len, add_up, levels, mean, greatest } = *self;
        if len == 0 {
            parts.iter_mut().for_each(|part| *part = Part::EMPTY);
            return Ok(());
        }
        let runs = Runs { add_up, len, is_mirrored: false, slots: &mut [Run::EMPTY; SLOTS] };
        let limits = Limits { least: A::ZERO, most: A::MAX, filled: 0 };
        let mut cuts = Cuts { runs, levels, bounds, parts, limits, closest: Closest::NONE };
        cuts.release();

        // Under loose bounds both levels lie within one value of the mean, unless a value exceeds it.
        let first_offset = if greatest > mean { A::ZERO } else { greatest };
        let mut search = Bisection::new(mean.max(greatest), A::MAX, first_offset);
        while let Some(most) = search.next() {
            cuts.limits.most = most;
            let fits = cuts.fit(Wave::Forward);
            search.narrow(fits, if fits { cuts.closest.largest } else { cuts.closest.too_much });
        }
        cuts.limits.most = search.met;
        // Even then, a few giants among long runs leave the smallest level near the mean, so the
        // first trial is within a sixteenth of it.
        search = Bisection::new(mean, A::ZERO, greatest.min(mean >> 4));
        while let Some(least) = search.next() {
            cuts.limits.least = least;
            let fits = cuts.fit(Wave::Backward);
            search.narrow(fits, if fits { cuts.closest.smallest } else { cuts.closest.too_little });
        }
        cuts.limits.least = search.met;
        if cuts.limits.least == A::ZERO {
            cuts.limits.filled = greatest_count(cuts.parts.len(), |filled| {
                cuts.limits.filled = filled;
                cuts.fit(Wave::Backward)
            });
        }
        cuts.spread(mean)?;
        cuts.polish();

        let mut start = 0;
        for part in cuts.parts {
            part.start = core::mem::replace(&mut start, part.end);
        }
        Ok(())
    }
}
