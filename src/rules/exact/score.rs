//! What the exact search needs for an objective other than the largest or the smallest sum.

use core::cmp::Ordering;

use crate::bug::OrBug;
use crate::engine::{Column, Stop, Table, divide};
use crate::error::Error;
use crate::objective::Ranking;
use crate::rules::model::VALUES;
use crate::rules::state::Search;
use crate::scalar::Wide;
use crate::search::equal::incumbent::Squares;
use crate::search::{Judge, price};

/// A judge whose rounded scores are made exact by the sum of squares, where the ranking allows.
pub(crate) struct Exactly<'a, W: Wide> {
    judge: &'a mut dyn Judge<W>,
    ranking: Ranking,
    best: Option<Squares<W>>,
    latest: Option<Squares<W>>,
}

impl<'a, W: Wide> Exactly<'a, W> {
    pub(crate) fn new(judge: &'a mut dyn Judge<W>, ranking: Ranking) -> Self {
        Self { judge, ranking, best: None, latest: None }
    }
}

impl<W: Wide> Judge<W> for Exactly<'_, W> {
    fn compare(&mut self, sums: Column<'_, W>) -> Result<Option<Ordering>, Stop> {
        let Some(by_score) = self.judge.compare(sums)? else { return Ok(None) };
        self.latest = Some(Squares::of(sums));
        let by_squares =
            if self.best.is_some() { self.latest.cmp(&self.best) } else { Ordering::Less };
        Ok(Some(match self.ranking {
            Ranking::Squares => by_squares,
            Ranking::Rounded => by_score.then(by_squares),
            Ranking::Score | Ranking::Largest | Ranking::Smallest | Ranking::Absent => by_score,
        }))
    }

    fn saw_equal_sums(&self) -> bool {
        self.judge.saw_equal_sums()
    }

    fn accept(&mut self) {
        self.best = self.latest;
        self.judge.accept();
    }

    fn explain(&self, result: Result<(), Stop>) -> Result<bool, Error> {
        self.judge.explain(result)
    }
}

/// Judges the most equal sums that could still come about: each part falls by all the negative values that are left,
/// and then the lowest are filled to one level.
pub(crate) fn could_score_better<W: Wide>(
    search: &mut Search<'_, W>,
    fall: W,
    sums: &mut Table<'_, W>,
) -> Result<bool, Stop> {
    let total = search.model.quantities.total(VALUES);
    sums.fill((0..sums.len()).map(|part| search.assignment.sum(VALUES, part) + fall));
    let mut level = W::MAX;
    let mut extra = loop {
        search.pay(sums.len() as u64 / 2)?;
        let above = sums.iter().filter(|&floor| floor > level);
        let pool = above.clone().fold(total, |pool, floor| pool.wrapping_sub(&floor));
        match divide(pool, sums.len() - above.count()) {
            (lower, _) if lower < level => level = lower,
            (_, extra) => break extra,
        }
    };
    sums.update_all(|sum| {
        let gets_extra = usize::from(*sum <= level && extra > 0);
        *sum = level.max(*sum) + W::from_count(gets_extra);
        extra -= gets_extra;
    });
    search.pay(sums.len() as u64 * u64::from(price(sums.len()) / 2))?;
    let order = search.incumbent.judge().or_bug()?.compare(sums.column())?;
    Ok(order.is_none_or(Ordering::is_lt))
}
