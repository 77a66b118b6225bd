//! What the crate's own objectives tell the search for equal sums.

/// How a search may rank partitions for an objective. A wrong claim would give false proofs, so users
/// cannot name this type.
#[derive(Clone, Copy, Debug)]
pub enum Ranking {
    /// By the score alone.
    Score,
    /// The score is the largest sum.
    Largest,
    /// The score is the smallest sum.
    Smallest,
    /// With the total fixed, the score is in the order of the sum of squares, which can be exact.
    Squares,
    /// The score is rounded, so a tie may hide a difference. The sum of squares breaks it.
    Rounded,
    /// There is no objective.
    Absent,
}
