//! The crate's objectives, chosen by number.

use core::mem::MaybeUninit;

use schur_partition::Error;

/// A score of the part sums. Those marked concave fall as the sums grow apart, and the rest rise.
/// An objective that names no `parameter` ignores it.
#[derive(Clone, Copy)]
#[repr(i32)]
#[expect(dead_code, reason = "C makes the values")]
pub enum SchurObjective {
    /// The largest sum.
    Largest = 0,
    /// The smallest sum. Concave.
    Smallest = 1,
    /// The largest sum less the smallest.
    Range = 2,
    /// The total of the `parameter` largest sums: a whole number, at most p.
    TopSum = 3,
    /// The sum of the squares.
    SumOfSquares = 4,
    /// The variance.
    Variance = 5,
    /// The norm with the exponent `parameter`, from 1 to infinity.
    PNorm = 6,
    /// The logarithm of the sum of the exponentials: a smooth maximum.
    LogSumExp = 7,
    /// The Gini coefficient, of sums of at least 0.
    Gini = 8,
    /// The Herfindahl index, of sums of at least 0.
    Herfindahl = 9,
    /// The Theil index, of sums of at least 0.
    Theil = 10,
    /// The Atkinson index with the aversion `parameter`, of sums of at least 0.
    Atkinson = 11,
    /// Shannon's entropy of the shares, of sums of at least 0. Concave.
    Entropy = 12,
    /// Jain's fairness index, of sums of at least 0. Concave.
    Jain = 13,
    /// The chance that some part works, if each value is the logarithm of an item's chance.
    Reliability = 14,
}

impl SchurObjective {
    /// C may pass any number, and a Rust enum must never hold one that it does not list. So the
    /// argument arrives as `MaybeUninit`, but it must be initialized.
    pub(crate) unsafe fn checked(number: MaybeUninit<Self>) -> Result<Self, Error> {
        // SAFETY: the enum is an `i32`, whose variants run from 0 to the last one without a gap.
        unsafe {
            let is_listed = (0..=Self::Reliability as i32).contains(&*number.as_ptr().cast());
            if is_listed { Ok(number.assume_init()) } else { Err(Error::InvalidParameter) }
        }
    }
}

/// A count that C passed as a `double`.
pub(crate) fn whole_number(parameter: f64) -> Result<usize, Error> {
    let count = parameter as usize;
    if count as f64 == parameter { Ok(count) } else { Err(Error::InvalidParameter) }
}

/// Evaluates `$body` with `$objective` bound to the objective of that kind.
///
/// Each keeps its own type, so that a solver treats it exactly as it does in a call from Rust.
macro_rules! with_objective {
    ($kind:expr, $parameter:expr, |$objective:ident| $body:expr) => {
        with_objective!($kind, |$objective| $body; Largest, Smallest, Range,
            TopSum(crate::objective::whole_number($parameter)?), SumOfSquares, Variance,
            PNorm($parameter), LogSumExp, Gini, Herfindahl, Theil, Atkinson($parameter), Entropy,
            Jain, Reliability)
    };
    ($kind:expr, |$objective:ident| $body:expr; $($name:ident$(($argument:expr))?),*) => {
        match $kind {$(
            SchurObjective::$name => {
                let $objective = schur_partition::objective::$name$(($argument))?;
                $body
            }
        )*}
    };
}

pub(crate) use with_objective;
