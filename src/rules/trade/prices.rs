//! What an assignment costs. Amounts are measured in mean items.

use crate::rules::state::Assignment;
use crate::scalar::Wide;

/// A price that no gain in evenness can match, yet far from overflow.
pub(crate) const FORBIDDEN: f32 = 1e30;

/// The prices of breaking each condition.
pub(crate) trait Tariff {
    /// For the distance from an account's sum to its window.
    fn account(&self, account: usize) -> f32;

    /// For one miss.
    fn quota(&self, quota: usize) -> f32;

    /// For one move beyond the limit.
    fn move_over_limit(&self) -> f32;
}

/// How many of the candidates may change parts. Two always may.
#[derive(Clone, Copy)]
pub(crate) enum Scope {
    Pair,
    Half,
    All,
}

pub(crate) struct Prices<'a> {
    /// Without one, it is forbidden to break a condition.
    pub(crate) tariff: Option<&'a dyn Tariff>,
    /// For the squared gap between the fills of two parts.
    pub(crate) unevenness: f32,
    pub(crate) scope: Scope,
}

impl Prices<'_> {
    /// Only evenness counts, and no condition may break.
    pub(crate) const fn strict(scope: Scope) -> Self {
        Self { tariff: None, unevenness: 1.0, scope }
    }

    pub(super) fn is_strict(&self) -> bool {
        self.tariff.is_none()
    }

    /// The price of two parts' accounts of a quantity, after a net amount has gone from the first to the second.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn of_accounts<W: Wide>(
        &self,
        assignment: &Assignment<'_, W>,
        parts: [usize; 2],
        quantity: usize,
        net: W,
    ) -> f32 {
        let model = assignment.model();
        let sums =
            [assignment.sum(quantity, parts[0]) - net, assignment.sum(quantity, parts[1]) + net];
        let mut price = 0.0;
        for (part, sum) in parts.into_iter().zip(sums) {
            let distance = assignment.distance(quantity, part, sum);
            if distance > 0.0 {
                let account = model.quantities.index(quantity, part);
                price += distance * self.tariff.map_or(FORBIDDEN, |tariff| tariff.account(account));
            }
        }
        if model.quantities.is_evened(quantity) {
            // In this form of the gap, equal paces cancel exactly.
            let paces = parts.map(|part| model.parts.pace(part));
            let difference = model.quantities.in_mean_items(quantity, sums[0] - sums[1]);
            let base = model.quantities.in_mean_items(quantity, sums[1]);
            let gap = difference * paces[0] + base * (paces[0] - paces[1]);
            price += self.unevenness * gap * gap;
        }
        price
    }

    /// The price of so many misses of a quota.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn of_misses(&self, quota: usize, misses: isize) -> f32 {
        match misses {
            0 => 0.0,
            _ => misses as f32 * self.tariff.map_or(FORBIDDEN, |tariff| tariff.quota(quota)),
        }
    }

    /// The price of the moves beyond the limit, after so many further ones.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn of_moves<W: Wide>(&self, assignment: &Assignment<'_, W>, further: isize) -> f32 {
        match assignment.moves_over_limit(further) {
            0 => 0.0,
            over => over as f32 * self.tariff.map_or(FORBIDDEN, Tariff::move_over_limit),
        }
    }
}
