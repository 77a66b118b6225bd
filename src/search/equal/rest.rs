//! Whether the unplaced items can still be shared among the open parts, given that items do not divide.

use super::bar::Bar;
use super::forecast::Forecast;
use super::path::Path;
use super::window::Window;
use crate::engine::{Budget, Lifting, Loads, Stop, divide};

/// The loosest limits of any part, which therefore hold for all.
#[derive(Clone, Copy)]
pub(super) struct AnyPart {
    load: Window,
    fewest: usize,
    most: usize,
}

impl AnyPart {
    pub(super) fn of(loads: &Loads<'_>) -> Self {
        let (lowest, highest) = loads.extremes();
        let loosest =
            |(fewest, most): (usize, usize), (lower, upper)| (fewest.min(lower), most.max(upper));
        let (fewest, most) = loads.bounds().pairs().fold((usize::MAX, 0), loosest);
        Self { load: Window { lowest, highest }, fewest, most }
    }
}

/// Whether the items from `start` on could end in the window, and beat the bar, by the lifted bounds.
pub(super) fn could_win(
    (path, start): (&Path<'_>, usize),
    any: AnyPart,
    window: Window,
    forecast: &mut Forecast<'_>,
    bar: &mut Bar<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let ((total, parts), runs) = (forecast.open(), path.runs().skip(start));
    let n = runs.len();
    if parts < 2 || n == 0 {
        return Ok(true);
    }
    budget.spend(n + parts, 2)?;
    let times = |each: i128, count: usize| each.checked_mul(count as i128);
    let mean = divide(total, parts).0;
    // The bound on the `count` largest sums that lies furthest above their even shares.
    let (mut strongest, mut greatest_excess) = (None, parts as i128);
    for is_negated in [false, true] {
        let negatives = if is_negated {
            path.first_at_most(start, 0) - start
        } else {
            path.len() - path.first_at_most(start, -1)
        };
        let lifting = Lifting { runs, is_negated, negatives, parts };
        let least_load = if is_negated { -any.load.highest } else { any.load.lowest };
        for chosen in 1..parts {
            let others = parts - chosen;
            let fewest =
                (any.fewest * chosen).max(n.saturating_sub(any.most.saturating_mul(others)));
            let most = any.most.saturating_mul(chosen).min(n - any.fewest * others);
            let lifted = lifting.bound(chosen, (fewest, most), 0..lifting.rounds());
            let Some(lifted) =
                times(least_load, chosen).and_then(|loads| loads.checked_add(lifted))
            else {
                continue;
            };
            let (count, top) =
                if is_negated { (others, total.saturating_add(lifted)) } else { (chosen, lifted) };
            if times(window.highest, count).is_some_and(|most| top > most)
                || times(window.lowest, parts - count)
                    .is_some_and(|least| total.saturating_sub(top) < least)
            {
                return Ok(false);
            }
            let excess = top.saturating_sub(mean.saturating_mul(count as i128));
            if excess > greatest_excess {
                (strongest, greatest_excess) = (Some((count, top)), excess);
            }
        }
    }
    strongest
        .filter(|_| bar.side().is_none())
        .map_or(Ok(true), |top| forecast.could_win_with(top, bar, budget))
}
