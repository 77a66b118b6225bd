//! What one part may hold.

#[derive(Clone, Copy)]
pub(crate) struct Capacity<W> {
    /// The greatest sum. No value is above it.
    pub(crate) limit: W,
    /// The greatest size, which is at least one.
    pub(crate) most: usize,
}
