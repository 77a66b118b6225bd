//! The search for equal sums, asked only whether they can all be within a limit.
//!
//! Its judge knows two scores: sums fit, or they do not. So the search prunes by the limit from its first
//! step, and ends at the first partition that fits.

use core::cmp::Ordering;

use crate::engine::{Column, Problem, Stop};
use crate::error::Error;
use crate::objective::Ranking;
use crate::scalar::Wide;
use crate::search::{Judge, equal};

/// Places the items. Returns whether it is proved that their sums fit if those of any partition do.
pub(crate) fn search_within<W: Wide>(
    problem: &mut Problem<'_, W>,
    limit: W,
) -> Result<bool, Error> {
    let judge = &mut WithinLimit { limit, best_is_over: None, latest_is_over: true };
    equal::search(problem, judge, Ranking::Largest)
}

struct WithinLimit<W> {
    limit: W,
    best_is_over: Option<bool>,
    latest_is_over: bool,
}

impl<W: Wide> Judge<W> for WithinLimit<W> {
    fn compare(&mut self, sums: Column<'_, W>) -> Result<Option<Ordering>, Stop> {
        self.latest_is_over = sums.iter().any(|sum| sum > self.limit);
        Ok(Some(self.best_is_over.map_or(Ordering::Less, |best| self.latest_is_over.cmp(&best))))
    }

    /// This is only a shortcut to a proof, and the floor gives the same one.
    fn saw_equal_sums(&self) -> bool {
        false
    }

    fn accept(&mut self) {
        self.best_is_over = Some(self.latest_is_over);
    }

    fn explain(&self, result: Result<(), Stop>) -> Result<bool, Error> {
        Ok(Stop::tolerate(result)?.is_some())
    }
}
