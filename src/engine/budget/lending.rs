//! One budget for several problems, each of which borrows its scratch for a shorter time.

use super::Budget;

impl<'a> Budget<'a> {
    /// A copy for one problem to spend from.
    pub(in crate::engine) fn lend(&self) -> Budget<'a> {
        Self { ..*self }
    }

    /// Goes on from where a lent copy has got to.
    pub(in crate::engine) fn take_back(&mut self, lent: &Budget<'_>) {
        let Budget { used, checkpoint, limit, end, refused, allowed, next_question, .. } = *lent;
        *self = Self { used, checkpoint, limit, end, refused, allowed, next_question, ..*self };
    }
}
