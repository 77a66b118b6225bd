//! The search for the best limit that can be met.
//!
//! It is a bisection with two short cuts. A trial reports the nearest limit at which its outcome
//! could change, so the search skips the numbers that are no run's sum. And while the outcome stays
//! the same, the aim moves ever faster to one end, so an answer that hugs that end costs a few
//! trials and not one for each bit of a wide sum.

use super::amount::Amount;
use crate::bug::Bug;

/// The outcome of trying a limit.
pub(super) enum Trial<const N: usize> {
    /// It can be met, and so can this one, which is no looser.
    Met(Amount<N>),
    /// It cannot, nor can any that is stricter than this one.
    Missed(Amount<N>),
}

/// Outcomes alike before the aim leaves the middle. Shorter streaks are mostly chance.
const PATIENCE: u32 = 2;

/// The limit nearest to `hope` that can be met, given that `met` can. Either may be the greater.
/// The first trial is at most `first_offset` from `hope`.
pub(super) fn strictest<const N: usize>(
    mut hope: Amount<N>,
    mut met: Amount<N>,
    first_offset: Amount<N>,
    attempt: &mut dyn FnMut(Amount<N>) -> Result<Trial<N>, Bug>,
) -> Result<Amount<N>, Bug> {
    let is_ceiling = hope < met;
    let (mut was_met, mut streak) = (true, 0u32);
    while hope != met {
        let untried = if is_ceiling { met - hope } else { hope - met } - Amount::ONE;
        // A shift by 2^12 clears the widest amount.
        let fraction = untried >> (1 << streak.saturating_sub(PATIENCE).min(12));
        let offset = match (streak, was_met) {
            (0, _) => fraction.min(first_offset),
            (_, true) => fraction,
            (_, false) => untried - fraction,
        };
        let trial = attempt(if is_ceiling { hope + offset } else { hope - offset })?;
        let is_met = matches!(trial, Trial::Met(_));
        (was_met, streak) = (is_met, if is_met == was_met { streak + 1 } else { 1 });
        match trial {
            Trial::Met(limit) => met = limit,
            Trial::Missed(limit) => hope = limit,
        }
        let (low, high) = if is_ceiling { (hope, met) } else { (met, hope) };
        // Every trial narrows the range, so the search ends.
        if low > high || high - low > untried {
            return Err(Bug::here());
        }
    }
    Ok(met)
}

/// The greatest count up to `most` that `is_met` accepts, given that it accepts 0.
pub(super) fn greatest_count<const N: usize>(
    most: usize,
    mut is_met: impl FnMut(usize) -> Result<bool, Bug>,
) -> Result<usize, Bug> {
    let attempt = &mut |count: Amount<N>| {
        let is_met = is_met(count.count())?;
        Ok(if is_met { Trial::Met(count) } else { Trial::Missed(count - Amount::ONE) })
    };
    strictest(Amount::new(most as u128), Amount::ZERO, Amount::ZERO, attempt).map(Amount::count)
}
