//! The *incumbent*: the best partition so far. Another *wins* if it is better.

use core::cmp::Ordering;

use num_traits::{Bounded, Zero};

use crate::engine::{Budget, Column, Floor, Problem, Sign, Stop};
use crate::objective::Ranking;
use crate::scalar::{Wide, Word};
use crate::search::judge::{Judge, price};

/// Once the rounded score is that of the floor, the caller cannot see any further gain. These steps, a
/// few hundredths of a second, still settle a small problem exactly.
const STEPS_BEYOND_THE_SCORE: u64 = 4_000_000;

/// An exact sum of squares.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Squares<W: Wide> {
    high: W::Word,
    low: W::Word,
}

impl<W: Wide> Squares<W> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn of(sums: Column<'_, W>) -> Self {
        let zero = Self { high: W::Word::zero(), low: W::Word::zero() };
        sums.iter().map(W::magnitude).fold(zero, |total, size| {
            // The magnitudes add up to less than a word, so their squares fit two.
            let (carry, low) = size.mul_add_wide(size, total.low);
            Self { high: total.high + carry, low }
        })
    }
}

/// What became of a partition that was offered.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Accepted,
    Rejected,
    /// See [`Judge::compare`].
    OutOfRange,
}

/// How a search ended, if its steps sufficed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Finding {
    /// With a new incumbent, which may not be the last.
    Better,
    /// No partition wins.
    Optimal,
    /// No partition wins, except perhaps some that are out of range.
    BestInRange,
}

/// How good the incumbent is. Its labels are in the problem's partition, between searches.
pub(super) struct Incumbent<'a, W: Wide> {
    judge: &'a mut dyn Judge<W>,
    ranking: Ranking,
    /// The side of the one extreme sum that decides the score, if one does.
    pub(super) side: Option<Sign>,
    parts: usize,
    /// Whether more equal sums replace others with the same score. They are not worth a move.
    prefers_equal: bool,
    squares: Squares<W>,
    /// How many partitions have been the incumbent.
    pub(super) accepted: u64,
    pub(super) is_proven: bool,
}

impl<'a, W: Wide> Incumbent<'a, W> {
    pub(super) fn new(
        judge: &'a mut dyn Judge<W>,
        ranking: Ranking,
        problem: &Problem<'_, W>,
    ) -> Self {
        let side = match (ranking, problem.grid.is_negated()) {
            (Ranking::Largest, false) | (Ranking::Smallest, true) => Some(Sign::Positive),
            (Ranking::Largest, true) | (Ranking::Smallest, false) => Some(Sign::Negative),
            _ => None,
        };
        Self {
            judge,
            ranking,
            side,
            parts: problem.partition.loads().parts(),
            prefers_equal: !problem.partition.homes().exist(),
            squares: Squares { high: W::Word::max_value(), low: W::Word::max_value() },
            accepted: 0,
            is_proven: false,
        }
    }

    /// Pays for building one sum a part, and judging them.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn pay(&self, budget: &mut Budget) -> Result<(), Stop> {
        let each = if matches!(self.ranking, Ranking::Squares) { 1 } else { price(self.parts) };
        budget.spend(self.parts + 4, each)
    }

    /// If the most equal sums that come quickly are out of range, a search is unlikely to mend that.
    pub(super) fn require_answer(&self) -> Result<(), Stop> {
        if self.accepted == 0 { Err(Stop::Refused) } else { Ok(()) }
    }

    /// A check that these are the sums that were accepted last.
    pub(super) fn has_sums(&self, sums: Column<'_, W>) -> bool {
        Squares::of(sums) == self.squares
    }

    /// Pays for an offer, and returns whether the sums won.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn accepts(
        &mut self,
        sums: Column<'_, W>,
        floor: &Floor<'_, W>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        self.pay(budget)?;
        Ok(self.offer(sums, floor, budget)? == Verdict::Accepted)
    }

    /// Makes a partition's sums the incumbent's if they win.
    #[inline(never)]
    pub(super) fn offer(
        &mut self,
        sums: Column<'_, W>,
        floor: &Floor<'_, W>,
        budget: &mut Budget,
    ) -> Result<Verdict, Stop> {
        let Some(order) = self.compare(sums)? else { return Ok(Verdict::OutOfRange) };
        let squares = Squares::of(sums);
        if order.is_gt() || order.is_eq() && !(self.prefers_equal && squares < self.squares) {
            return Ok(Verdict::Rejected);
        }
        // The sum of squares is compared without the judge, which has yet to see that these are in range.
        if matches!(self.ranking, Ranking::Squares) && self.judge.compare(sums)?.is_none() {
            return Ok(Verdict::OutOfRange);
        }
        self.judge.accept();
        self.squares = squares;
        self.accepted += 1;
        self.is_proven |=
            self.judge.saw_equal_sums() || self.compare(floor.sums())?.is_some_and(Ordering::is_ge);
        if !self.is_proven && self.judge.compare(floor.sums())?.is_some_and(Ordering::is_ge) {
            budget.cut_short(STEPS_BEYOND_THE_SCORE);
        }
        Ok(Verdict::Accepted)
    }

    /// [`Judge::compare`], made exact where the ranking allows. If sums do not win, none that majorize them do.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn compare(&mut self, sums: Column<'_, W>) -> Result<Option<Ordering>, Stop> {
        let by_score = match self.ranking {
            Ranking::Squares => Some(Ordering::Equal),
            Ranking::Rounded => self.judge.compare(sums)?,
            _ => return self.judge.compare(sums),
        };
        Ok(by_score.map(|order| order.then_with(|| Squares::of(sums).cmp(&self.squares))))
    }
}
