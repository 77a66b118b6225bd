//! The *bar*: the standing of the best partition so far, which another must beat.

use core::cmp::Ordering;

use crate::engine::{Budget, Column, Floor, Problem, Sign, Stop};
use crate::objective::Ranking;
use crate::scalar::Word;
use crate::search::judge::{Judge, price};

/// Once the rounded score is that of the floor, the caller cannot see any further gain. These steps, a
/// few hundredths of a second, still settle a small problem exactly.
const STEPS_BEYOND_THE_SCORE: u64 = 4_000_000;

/// An exact sum of squares: its high half, then its low half.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Squares(u128, u128);

impl Squares {
    const GREATEST: Self = Self(u128::MAX, u128::MAX);

    pub(super) fn of(sums: Column<'_>) -> Self {
        sums.iter().map(i128::unsigned_abs).fold(Self(0, 0), |Self(high, low), size| {
            let (carry, low) = size.mul_add_wide(size, low);
            Self(high.saturating_add(carry), low)
        })
    }
}

pub(super) struct Bar<'a> {
    judge: &'a mut dyn Judge,
    ranking: Ranking,
    side: Option<Sign>,
    parts: usize,
    /// Whether more equal sums replace others with the same score. They are not worth a move.
    prefers_equal: bool,
    squares: Squares,
    records: u64,
    is_proven: bool,
}

impl<'a> Bar<'a> {
    pub(super) fn new(judge: &'a mut dyn Judge, ranking: Ranking, problem: &Problem<'_>) -> Self {
        let side = match (ranking, problem.grid.is_negated()) {
            (Ranking::Largest, false) | (Ranking::Smallest, true) => Some(Sign::Positive),
            (Ranking::Largest, true) | (Ranking::Smallest, false) => Some(Sign::Negative),
            _ => None,
        };
        let (parts, prefers_equal) =
            (problem.partition.loads().parts(), !problem.partition.homes().exist());
        Self {
            judge,
            ranking,
            side,
            parts,
            prefers_equal,
            squares: Squares::GREATEST,
            records: 0,
            is_proven: false,
        }
    }

    /// The side of the one extreme sum that decides the score, if one does.
    pub(super) fn side(&self) -> Option<Sign> {
        self.side
    }

    /// How many partitions have been the best.
    pub(super) fn records(&self) -> u64 {
        self.records
    }

    pub(super) fn is_proven(&self) -> bool {
        self.is_proven
    }

    pub(super) fn prove_if(&mut self, is_optimal: bool) {
        self.is_proven |= is_optimal;
    }

    /// Pays for building one sum a part, and judging them.
    pub(super) fn pay(&self, budget: &mut Budget) -> Result<(), Stop> {
        let each = if matches!(self.ranking, Ranking::Squares) { 1 } else { price(self.parts) };
        budget.spend(self.parts + 4, each)
    }

    /// Whether the sums beat the bar. If they do not, neither do any that majorize them.
    pub(super) fn could_win(&mut self, sums: Column<'_>) -> Result<bool, Stop> {
        Ok(self.compare(sums)?.is_lt())
    }

    pub(super) fn is_worse(&mut self, sums: Column<'_>) -> Result<bool, Stop> {
        Ok(self.compare(sums)?.is_gt())
    }

    /// Makes a partition's sums the best if they are, and returns whether it did.
    pub(super) fn offer(
        &mut self,
        sums: Column<'_>,
        floor: &Floor<'_>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let (order, squares) = (self.compare(sums)?, Squares::of(sums));
        if order.is_gt() || order.is_eq() && !(self.prefers_equal && squares < self.squares) {
            return Ok(false);
        }
        self.judge.compare(sums)?;
        self.judge.accept();
        (self.squares, self.records) = (squares, self.records + 1);
        self.is_proven |= self.judge.saw_equal_sums() || !self.could_win(floor.sums())?;
        if !self.is_proven && self.judge.compare(floor.sums())?.is_ge() {
            budget.cut_short(STEPS_BEYOND_THE_SCORE);
        }
        Ok(true)
    }

    fn compare(&mut self, sums: Column<'_>) -> Result<Ordering, Stop> {
        Ok(match self.ranking {
            Ranking::Squares => Squares::of(sums).cmp(&self.squares),
            Ranking::Rounded => {
                self.judge.compare(sums)?.then_with(|| Squares::of(sums).cmp(&self.squares))
            }
            _ => self.judge.compare(sums)?,
        })
    }
}

/// For sums that the search can do without. That they are too far apart to be scored is no error.
pub(super) fn unless_out_of_range<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Err(Stop::OutOfRange) => Ok(None),
        other => other.map(Some),
    }
}
