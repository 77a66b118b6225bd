//! A *quota* says how many of a list's items each zone may hold: some least number, or one more.
//!
//! That is what `Spread` asks. `Apart` is the quota of none or one, with each part as a zone of its own.

use super::NONE;
use crate::engine::{Memory, Table, row};
use crate::error::Error;
use crate::rules::rule::{Outline, Outlines, each};

row! {
    struct Quota {
        rule: usize,
        /// Its slots in the tally end where those of the next quota begin.
        first_slot: usize,
        /// Its index among the `Spread` rules, or `NONE`.
        spread: usize,
    }
}

row! {
    /// The items of a `Spread` rule, divided by the zones.
    struct Division {
        least: usize,
        remainder: usize,
    }
}

/// What it takes to count against a quota.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub(crate) first_slot: usize,
    pub(crate) slots: usize,
    /// Its index among the `Spread` rules, if it is one.
    pub(crate) spread: Option<usize>,
    /// The fewest of its items that a zone may hold.
    pub(crate) least: usize,
}

pub(crate) struct Quotas<'a> {
    quotas: Table<'a, Quota>,
    divisions: Table<'a, Division>,
    slots: usize,
    outlines: Outlines<'a>,
}

/// The items of a rule that makes a quota. A single item meets every quota.
fn list(outline: Outline<'_>) -> Option<&[usize]> {
    match outline {
        Outline::Apart(items) | Outline::Spread(items) => Some(items).filter(|_| items.len() > 1),
        Outline::Together(_) | Outline::Only { .. } | Outline::Capped | Outline::AlsoEven => None,
    }
}

impl<'a> Quotas<'a> {
    /// Refuses an `Apart` rule with more items than there are parts.
    pub(super) fn read(
        outlines: Outlines<'a>,
        parts: usize,
        zones: usize,
        memory: &mut Memory<'a>,
    ) -> Result<Self, Error> {
        let mut count = 0;
        let mut spreads = 0;
        for (_, outline) in each(outlines).filter(|&(_, outline)| list(outline).is_some()) {
            count += 1;
            spreads += usize::from(matches!(outline, Outline::Spread(_)));
        }
        let mut quotas = memory.per_item(count)?;
        let mut divisions = memory.per_item(spreads)?;
        let [mut quota, mut spread, mut slots] = [0; 3];
        for (rule, outline) in each(outlines) {
            let Some(items) = list(outline) else { continue };
            if let Outline::Spread(_) = outline {
                let least = items.len().checked_div(zones).unwrap_or(0);
                divisions
                    .set(spread, Division { least, remainder: items.len() - least * zones })?;
                quotas.set(quota, Quota { rule, first_slot: slots, spread })?;
                spread += 1;
            } else if items.len() <= parts {
                quotas.set(quota, Quota { rule, first_slot: slots, spread: NONE })?;
            } else {
                return Err(Error::Infeasible { rule: Some(rule) });
            }
            quota += 1;
            // A list has three entries of scratch for each item. Its links take one, and the quota two in all.
            slots += 2 * items.len() - 2;
        }
        Ok(Self { quotas, divisions, slots, outlines })
    }

    pub(crate) fn len(&self) -> usize {
        self.quotas.len()
    }

    /// The slots of all quotas together.
    pub(crate) fn slots(&self) -> usize {
        self.slots
    }

    /// For each `Spread` rule, how many zones hold one more than the least.
    pub(crate) fn remainders(&self) -> impl ExactSizeIterator<Item = usize> {
        self.divisions.iter().map(|division| division.remainder)
    }

    /// The most of a quota's items that a zone may hold.
    pub(crate) fn most(&self, quota: usize) -> usize {
        let division = self.terms(quota).spread.and_then(|spread| self.divisions.find(spread));
        division.map_or(1, |division| division.least + usize::from(division.remainder > 0))
    }

    pub(super) fn rule(&self, quota: usize) -> usize {
        self.quotas.find(quota).map_or(NONE, |quota| quota.rule)
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn items(&self, quota: usize) -> &'a [usize] {
        self.outlines.outline(self.rule(quota)).and_then(list).unwrap_or(&[])
    }

    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(crate) fn terms(&self, quota: usize) -> Terms {
        let first_slot = |quota| self.quotas.find(quota).map_or(self.slots, |row| row.first_slot);
        let spread = self.quotas.find(quota).map_or(NONE, |row| row.spread);
        let division = self.divisions.find(spread);
        Terms {
            first_slot: first_slot(quota),
            slots: first_slot(quota + 1) - first_slot(quota),
            spread: division.map(|_| spread),
            least: division.map_or(0, |division| division.least),
        }
    }
}
