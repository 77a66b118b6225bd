//! The third stage: changes an assignment until every sum is in its window, every quota is met, and the moves are
//! within their limit.
//!
//! This is Morris's breakout method. Each condition has a price, and each change lowers the total. A condition that
//! stays broken gets dearer, until it pays to break another in its place.

mod chains;
mod quotas;
mod tariff;

use super::model::NONE;
use super::state::Search;
use super::trade::{Market, Meeting};
use crate::engine::{Memory, Stop};
use crate::scalar::Wide;
use tariff::LearntTariff;

/// The most partners that a part tries before its prices rise.
const MOST_PARTNERS: usize = 256;

/// The most groups of a part that are searched for one that is away from home.
const MOST_SEARCHED_FOR_A_MOVE: usize = 64;

/// In long parts, a few groups of each mostly make a chain, and a search of all would be paid for every one.
const QUICK_LOOKS: usize = 32;

/// After a search for chains that finds none, the trades get this many times its steps before the next.
const PAUSE_OF_CHAINS: u64 = 4;

pub(super) struct Repair<'a> {
    market: Market<'a>,
    tariff: LearntTariff<'a>,
    /// The price of unevenness, which keeps a good assignment from drifting while it is repaired.
    unevenness: f32,
    /// The count of steps at which chains are sought again.
    chains_due: u64,
    memory: Memory<'a>,
}

impl<'a> Repair<'a> {
    /// Every group must be placed, and none may move from now on but by this repair.
    pub(super) fn new<W: Wide>(
        search: &mut Search<'_, W>,
        mut memory: Memory<'a>,
    ) -> Result<Self, Stop> {
        let market = Market::open(search, &mut memory)?;
        let tariff = LearntTariff::new(search.model, &mut memory)?;
        let unevenness = if search.incumbent.exists() { 0.5 } else { 0.0 };
        Ok(Self { market, tariff, unevenness, chains_due: 0, memory })
    }

    /// Returns once every condition is met, or at once if there is only one part. The prices stay as they are for the next call.
    pub(super) fn run<W: Wide>(&mut self, search: &mut Search<'_, W>) -> Result<(), Stop> {
        let model = search.model;
        if model.parts.len() < 2 {
            return Ok(());
        }
        loop {
            if model.links.has_choices() && search.budget.used() >= self.chains_due {
                let before = search.budget.used();
                let mut follow =
                    |looks| chains::follow(search, &mut self.market, looks, self.memory.lend());
                while follow(QUICK_LOOKS)? || follow(usize::MAX)? {}
                let steps = search.budget.used() - before;
                self.chains_due =
                    search.budget.used().saturating_add(steps.saturating_mul(PAUSE_OF_CHAINS));
            }
            search.pay(model.accounts() as u64)?;
            let mut is_calm = search.assignment.tally().misses() == 0;
            if !is_calm {
                quotas::mend(search, &mut self.market, &mut self.tariff, self.unevenness)?;
            }
            for part in 0..model.parts.len() {
                is_calm &= self.mend_accounts(search, part)?;
                if search.assignment.moves_over_limit(0) > 0 {
                    is_calm = false;
                    self.take_a_move_back(search, part)?;
                }
                self.tariff.adjust(&search.assignment, part)?;
            }
            if is_calm {
                return Ok(());
            }
        }
    }

    /// Trades until a part's sums are in their windows. Returns whether they were from the start.
    fn mend_accounts<W: Wide>(
        &mut self,
        search: &mut Search<'_, W>,
        part: usize,
    ) -> Result<bool, Stop> {
        let is_met = |search: &Search<'_, W>| {
            search.model.quantities.all().all(|quantity| search.assignment.is_met(quantity, part))
        };
        let was_met = is_met(search);
        for _ in 1..search.model.parts.len().min(MOST_PARTNERS) {
            if is_met(search) {
                break;
            }
            let meeting = self.market.meet(search, part)?;
            self.trade(search, meeting)?;
        }
        Ok(was_met)
    }

    /// Lets a group that is away from home trade with its home.
    fn take_a_move_back<W: Wide>(
        &mut self,
        search: &mut Search<'_, W>,
        part: usize,
    ) -> Result<(), Stop> {
        let mut meeting = Meeting { parts: [part; 2], focus: NONE };
        for group in self.market.members().of(part).take(MOST_SEARCHED_FOR_A_MOVE) {
            search.pay(search.model.steps(group))?;
            if let Some(home) = search.model.home(group).filter(|&home| home != part) {
                meeting = Meeting { parts: [part, home], focus: group };
                break;
            }
        }
        if meeting.focus == NONE {
            meeting = self.market.meet(search, part)?;
        }
        self.trade(search, meeting)
    }

    fn trade<W: Wide>(&mut self, search: &mut Search<'_, W>, meeting: Meeting) -> Result<(), Stop> {
        self.market.trade(search, meeting, &self.tariff.prices(self.unevenness)).map(drop)
    }
}
