//! The window of each account.

use crate::bug::Bug;
use crate::engine::{Memory, Table, Window};
use crate::scalar::Wide;

pub(crate) struct Windows<'a, W> {
    lowest: Table<'a, W>,
    highest: Table<'a, W>,
}

impl<'a, W: Wide> Windows<'a, W> {
    /// Each holds only zero.
    pub(super) fn new(accounts: usize, memory: &mut Memory<'a>) -> Result<Self, Bug> {
        let lowest = memory.filled(accounts, W::ZERO)?;
        Ok(Self { lowest, highest: memory.filled(accounts, W::ZERO)? })
    }

    #[inline]
    pub(crate) fn get(&self, account: usize) -> Window<W> {
        let lowest = self.lowest.column().get(account);
        Window { lowest, highest: self.highest.column().get(account) }
    }

    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn set(&mut self, account: usize, window: Window<W>) -> Result<(), Bug> {
        self.lowest.set(account, window.lowest)?;
        self.highest.set(account, window.highest)
    }
}
