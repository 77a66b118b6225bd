//! The prices that the repair has learnt, and a queue of the quotas that may be missed.

use crate::bug::Bug;
use crate::engine::{Memory, Table, row};
use crate::rules::model::{Model, NONE};
use crate::rules::state::Assignment;
use crate::rules::trade::{FORBIDDEN, Prices, Scope, Tariff};
use crate::scalar::{Wide, clamp};

/// A price grows by the first factor while its condition is broken, and fades by the second once it is met.
/// From 1.2 and 0.99 to 2 and 0.9, the benchmark shows no clear difference.
const RISE: f32 = 1.5;
const FADE: f32 = 0.95;

/// The quotas are too many to fade in each sweep. Their prices all fade by this factor once there has been a rise
/// for every so many of them.
const QUOTA_FADE: f32 = 0.5;
const QUOTAS_A_RISE: usize = 4;

row! {
    /// The queue lives in the same rows as the prices, because there is scratch for only one row a quota.
    struct Entry {
        /// The bits of an `f32`.
        price: u32,
        /// The next quota in the queue.
        next: usize,
        is_queued: bool,
    }
}

pub(super) struct LearntTariff<'a> {
    accounts: Table<'a, f32>,
    quotas: Table<'a, Entry>,
    move_over_limit: f32,
    /// The rises of quotas since they last faded.
    rises: usize,
    first_queued: usize,
}

fn adjusted(price: f32, factor: f32) -> f32 {
    clamp(price * factor, 1.0, FORBIDDEN)
}

impl<'a> LearntTariff<'a> {
    pub(super) fn new<W: Wide>(model: &Model<'_, W>, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let entry = Entry { price: 1f32.to_bits(), next: NONE, is_queued: false };
        Ok(Self {
            accounts: memory.filled(model.accounts(), 1.0)?,
            quotas: memory.filled(model.quotas.len(), entry)?,
            move_over_limit: 1.0,
            rises: 0,
            first_queued: NONE,
        })
    }

    /// Two parts that traded all their groups would dodge their prices and gain nothing, so half may trade.
    pub(super) fn prices(&self, unevenness: f32) -> Prices<'_> {
        Prices { tariff: Some(self), unevenness, scope: Scope::Half }
    }

    /// Adjusts the prices of a part's accounts, and that of the moves.
    pub(super) fn adjust<W: Wide>(
        &mut self,
        assignment: &Assignment<'_, W>,
        part: usize,
    ) -> Result<(), Bug> {
        let factor = |is_met| if is_met { FADE } else { RISE };
        let quantities = &assignment.model().quantities;
        for quantity in quantities.all() {
            let factor = factor(assignment.is_met(quantity, part));
            self.accounts.update(quantities.index(quantity, part), |price| {
                *price = adjusted(*price, factor)
            })?;
        }
        self.move_over_limit =
            adjusted(self.move_over_limit, factor(assignment.moves_over_limit(0) == 0));
        Ok(())
    }

    pub(super) fn raise(&mut self, quota: usize) -> Result<(), Bug> {
        let multiply = |entry: &mut Entry, factor| {
            entry.price = adjusted(f32::from_bits(entry.price), factor).to_bits();
        };
        self.rises += 1;
        if self.rises > 16 + self.quotas.len() / QUOTAS_A_RISE {
            self.rises = 0;
            self.quotas.update_all(|entry| multiply(entry, QUOTA_FADE));
        }
        self.quotas.update(quota, |entry| multiply(entry, RISE))
    }

    /// Puts a quota in the queue, unless it is there.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn enqueue(&mut self, quota: usize) -> Result<(), Bug> {
        let entry = self.quotas.get(quota)?;
        if !entry.is_queued {
            self.quotas.set(quota, Entry { next: self.first_queued, is_queued: true, ..entry })?;
            self.first_queued = quota;
        }
        Ok(())
    }

    /// Begins a new queue. Returns the first quota of the old one, or `NONE`.
    pub(super) fn take_queue(&mut self) -> usize {
        core::mem::replace(&mut self.first_queued, NONE)
    }

    /// Takes the first quota off an old queue. Returns the next, or `NONE`.
    pub(super) fn dequeue(&mut self, quota: usize) -> Result<usize, Bug> {
        self.quotas.update(quota, |entry| entry.is_queued = false)?;
        Ok(self.quotas.get(quota)?.next)
    }
}

impl Tariff for LearntTariff<'_> {
    fn account(&self, account: usize) -> f32 {
        self.accounts.find(account).unwrap_or(FORBIDDEN)
    }

    fn quota(&self, quota: usize) -> f32 {
        self.quotas.find(quota).map_or(FORBIDDEN, |entry| f32::from_bits(entry.price))
    }

    fn move_over_limit(&self) -> f32 {
        self.move_over_limit
    }
}
