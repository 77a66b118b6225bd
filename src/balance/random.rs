//! Choices that look random, and are the same on every run and every target.

/// A linear congruential generator, with the constants of *Numerical Recipes*. Only its high bits are used.
#[derive(Clone, Copy)]
pub(crate) struct Random(u32);

impl Random {
    pub(crate) const FIRST: Self = Self(0);

    /// A number less than `limit`, or 0 if there is none.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (u64::from(self.0).wrapping_mul(limit as u64) >> 32) as usize
    }
}
