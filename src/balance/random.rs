//! Choices that look random, and are the same on every run and every target.

/// Marsaglia's 32-bit xorshift: a few instructions even on a Cortex-M0.
pub(crate) struct Random(u32);

impl Random {
    /// Any seed but zero would do.
    pub(crate) const fn new() -> Self {
        Self(0x9E37_79B9)
    }

    /// A number less than `limit`, or 0 if there is none.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn below(&mut self, limit: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        (u64::from(self.0).wrapping_mul(limit as u64) >> 32) as usize
    }
}
