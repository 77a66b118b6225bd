//! Whether the unplaced items can still be shared among the open parts, given that items do not divide.
//!
//! Parts of two or three items need this, above all if the values are similar: a part with one item more is then far
//! heavier than any even share.

use super::forecast::Share;
use super::path::Path;
use crate::engine::{Budget, Lifting, Loads, Sign, Sizes, Stop, Table, Window, times};
use crate::scalar::Wide;

/// The loosest limits of any part, which therefore hold for all.
#[derive(Clone, Copy)]
pub(super) struct AnyPart<W> {
    load: Window<W>,
    sizes: Sizes,
}

impl<W: Wide> AnyPart<W> {
    pub(super) fn of(loads: &Loads<'_, W>) -> Self {
        let mut sizes = loads.sizes(0);
        for Sizes { fewest, most } in (1..loads.parts()).map(|part| loads.sizes(part)) {
            sizes = Sizes { fewest: sizes.fewest.min(fewest), most: sizes.most.max(most) };
        }
        Self { load: loads.extremes(), sizes }
    }

    /// Whether the items from `start` on could fill the `open` parts to within the window, by the lifted bounds.
    /// If so, it has written those bounds to `tops`, which has one row for each open part.
    #[inline(never)]
    pub(super) fn could_fit(
        &self,
        path: &Path<'_, W>,
        start: usize,
        open: Share<W>,
        window: Window<W>,
        tops: &mut Table<'_, W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let runs = path.runs().skip(start);
        let parts = open.parts;
        let n = runs.len();
        let Sizes { fewest, most } = self.sizes;
        budget.spend(if parts > 1 { n + parts } else { 0 }, 2)?;
        // The largest sums hold no less than their even shares, and those lie between zero and the total.
        tops.fill(core::iter::repeat(open.total.at_most(W::ZERO)));
        tops.set(parts - 1, open.total)?;
        for sign in [Sign::Positive, Sign::Negative] {
            let negatives = match sign {
                Sign::Positive => path.len() - path.first_at_most(start, -W::ONE),
                Sign::Negative => path.first_at_most(start, W::ZERO) - start,
            };
            let lifting = Lifting::new(runs, sign, negatives, parts);
            // With the sign applied: the least load, and the ends of the window.
            let least_load = -self.load.end(sign.opposite());
            let (lowest, highest) = (-window.end(sign.opposite()), window.end(sign));
            for chosen in 1..parts {
                let others = parts - chosen;
                let sizes = Sizes {
                    fewest: (fewest * chosen).max(n.saturating_sub(most.saturating_mul(others))),
                    most: most.saturating_mul(chosen).min(n - fewest * others),
                };
                let Some(loads) = times(least_load, chosen) else { continue };
                // Some `chosen` parts hold this. It must fit their windows, and leave enough for the others.
                let top = lifting.bound(chosen, sizes).saturating_add(loads);
                let left = sign.times(open.total).saturating_sub(top);
                if times(highest, chosen).is_some_and(|most| top > most)
                    || times(lowest, others).is_some_and(|least| left < least)
                {
                    return Ok(false);
                }
                // Where the smallest sums hold at most so much, the others hold the rest.
                let (count, top) = match sign {
                    Sign::Positive => (chosen, top),
                    Sign::Negative => (others, open.total.saturating_add(top)),
                };
                tops.update(count - 1, |row| *row = row.at_least(top))?;
            }
        }
        Ok(true)
    }
}
