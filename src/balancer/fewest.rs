//! The fewest parts under a limit: the options that it heeds, and the call of its solver.

use super::answer::Answer;
use super::{Balancer, Options};
use crate::bounds::Bounds;
use crate::bug::OrBug;
use crate::engine::{Budget, Outcome, Scratch, Stock};
use crate::error::Error;
use crate::fewest::{self, Capacity, Solver};
use crate::objective::{Objective, Ranking};
use crate::scalar::{Scalar, WideOf, is_nan};

impl<T: Scalar, O: Objective<T>> Balancer<'_, T, O> {
    /// Uses the fewest parts in which no sum is above `limit`, and then evens those out. Returns their number.
    ///
    /// The bounds say how many parts there are to use, and the most items in each. For `n` items,
    /// `Bounds::any(n)` always has enough. The first parts are used, and none of those is empty. The others get
    /// a sum of zero. The buffers are those of [`assign`](Self::assign), for all the parts of the bounds.
    ///
    /// It never uses more parts than best fit decreasing, which is its answer with a budget of 0.
    /// [`Outcome::proven`] says that no fewer will do. [`optimizing`](Self::optimizing) with
    /// [`Largest`](crate::objective::Largest) spends the budget on fewer parts, and on that proof. Takes
    /// O(n log n + p) time, plus the budget.
    ///
    /// The count comes first. A budget that ends early can leave the sums uneven, even with a proof, and a proof
    /// clears [`Outcome::budget_ran_out`]. With a million values, the default budget may be too small to even them out.
    ///
    /// # Floats
    ///
    /// The limit holds for the exact sums. Ten times `0.1` is a little above `1.0`, so count in whole units if
    /// parts may be full to the last digit. Digits below [the window](crate::balance()#floats) are rounded up.
    /// That can cost a part, or the proof.
    ///
    /// # Errors
    ///
    /// After an error, `labels` is as it was.
    ///
    /// - Those of [`assign`](Self::assign) about the bounds, the buffers and the values.
    /// - [`Error::NegativeValue`] or [`Error::AboveLimit`] for such a value, and [`Error::InvalidLimit`] for NaN.
    /// - [`Error::TooFewParts`] if the bounds have too few for the limit, or [`Error::UpperBoundsBelowTotal`] if
    ///   too few for the number of items. [`Error::NoAssignmentFound`] if they have fewer than best fit decreasing
    ///   needs, and the call ends before it can tell.
    /// - For an option that it cannot heed: [`Error::UnsupportedLoads`], [`Error::UnsupportedStart`],
    ///   [`Error::UnsupportedObjective`], [`Error::UnlikeBounds`] or [`Error::LeastSizeAboveOne`].
    ///
    /// # Examples
    ///
    /// ```
    /// use schur_partition::{Balancer, Bounds, Scratch, Workspace};
    ///
    /// let (mut core, mut busy) = ([0; 6], [0; 4]);
    /// let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(6, 4)];
    ///
    /// let balancer = Balancer::new(Bounds::any(4));
    /// let (used, outcome) = balancer.assign_fewest([5, 4, 4, 3, 2, 2], 10, &mut core, &mut busy, &mut scratch)?;
    /// assert_eq!((used, busy, outcome.proven), (2, [10, 10, 0, 0], true));
    /// # Ok::<(), schur_partition::Error>(())
    /// ```
    #[doc(alias("bin_packing", "bin packing"))]
    pub fn assign_fewest(
        &self,
        values: impl IntoIterator<Item = T>,
        limit: T,
        labels: &mut [usize],
        sums: &mut [T],
        scratch: &mut [Scratch],
    ) -> Result<(usize, Outcome), Error> {
        let n = labels.len();
        let most = self.most_in_fewest()?;
        Bounds::uniform(self.options.bounds.parts(), 0, most).slack(n, sums.len())?;
        let needed = self.scratch_len(n);
        if scratch.len() < needed {
            return Err(Error::BufferTooSmall { needed, found: scratch.len() });
        }
        self.solve_fewest(values.into_iter(), limit, most, labels, sums, scratch)
    }

    /// There are as many parts to use as `sums` has entries, and the items and the scratch must suit them.
    pub(super) fn solve_fewest(
        &self,
        values: impl Iterator<Item = T>,
        limit: T,
        most: usize,
        labels: &mut [usize],
        sums: &mut [T],
        scratch: &mut [Scratch],
    ) -> Result<(usize, Outcome), Error> {
        let n = labels.len();
        if is_nan(&limit) {
            return Err(Error::InvalidLimit);
        }
        let budget = Budget::new(self.options.budget, self.options.should_stop);
        let (mut stock, originals) = Stock::<WideOf<T>>::read(values, n, limit, scratch, budget)?;
        sums.fill(T::zero());
        if n == 0 {
            return Ok((0, Outcome::AT_ONCE));
        }

        // Even without a limit, a sum must fit its type.
        let limit = if T::is_finite_number(limit) { limit } else { T::max_value() };
        let capacity = Capacity { limit: stock.grid.point_below(limit), most };
        let searches = const { matches!(O::RANKING, Ranking::Largest) };
        let search = searches.then_some(fewest::search_within as Solver<_>);
        let (used, is_proven) =
            fewest::solve(&mut stock, capacity, sums.len().min(n), search, labels)?;

        // The items hold the parts of the last try, and only the labels those of the best.
        let grid = stock.grid;
        let sums = sums.get_mut(..used).or_bug()?;
        let (items, mut memory) = stock.lend(used)?;
        items.update_all(|item| item.part = labels.get(item.origin).copied().unwrap_or(usize::MAX));
        let points = fewest::add_up(items, &mut memory)?;
        Answer { items, points: points.column(), grid, originals, loads: None }
            .write(labels, sums, memory)?;
        Ok((used, stock.budget.outcome(is_proven)))
    }

    /// The most items in a part. It refuses the options that the fewest parts cannot heed.
    pub(super) fn most_in_fewest(&self) -> Result<usize, Error> {
        let Options { bounds, loads, start, .. } = self.options;
        if !matches!(O::RANKING, Ranking::Absent | Ranking::Largest) {
            return Err(Error::UnsupportedObjective);
        }
        if loads.is_some() {
            return Err(Error::UnsupportedLoads);
        }
        if !start.is_empty() {
            return Err(Error::UnsupportedStart);
        }
        bounds.check_lengths(bounds.parts())?;
        let (least, most) = bounds.get(0).unwrap_or((0, 0));
        if least > most {
            return Err(Error::InvertedBounds { index: 0 });
        }
        if let Some(mut pairs) = bounds.listed_pairs()
            && let Some(index) = pairs.position(|pair| pair != (least, most))
        {
            return Err(Error::UnlikeBounds { index });
        }
        if least > 1 { Err(Error::LeastSizeAboveOne) } else { Ok(most) }
    }
}
