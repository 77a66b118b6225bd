//! The crate's one error type.

use core::fmt;

/// Why a function refused its input.
///
/// After an error the caller's values are as they were. Output slices hold nothing of meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error {
    /// The values have both signs and the parts differ in size, so no partition need be best for
    /// every objective. [`search::maximize`](crate::search::maximize) finds the best for one.
    MixedSigns {
        /// The index of a negative value.
        negative: usize,
        /// The index of a positive value.
        positive: usize,
    },
    /// No choice of sizes within the bounds is more unequal than all the others.
    /// [`search::maximize`](crate::search::maximize) finds the best partition for one objective.
    NoMajorizingShape,
    /// A value, bound or weight is NaN, or infinities of both signs meet in one sum.
    NotANumber {
        /// The index of that value, bound or weight.
        index: usize,
    },
    /// A value, bound or weight is infinite where only a finite one has a meaning.
    Infinite {
        /// The index of that value, bound or weight.
        index: usize,
    },
    /// The total to share is NaN or infinite.
    TotalNotFinite,
    /// A result does not fit its type.
    Overflow {
        /// The part that it belongs to, if it belongs to one.
        index: Option<usize>,
    },
    /// A lower bound exceeds its upper bound.
    InvertedBounds {
        /// The part that has these bounds.
        index: usize,
    },
    /// The lower bounds add up to more than there is to hand out.
    LowerBoundsExceedTotal,
    /// The upper bounds add up to less than there is to hand out.
    UpperBoundsBelowTotal,
    /// Two slices that go together differ in length.
    LengthMismatch {
        /// The length that the earlier arguments call for.
        expected: usize,
        /// The length that was given.
        found: usize,
    },
    /// A scratch slice or a fixed capacity is too small.
    BufferTooSmall {
        /// The least length that would do.
        needed: usize,
        /// The length that was given.
        found: usize,
    },
    /// A cut lies beyond the end of the slice, or before the cut that it follows.
    InvalidCut {
        /// The index of that cut.
        index: usize,
    },
    /// A [`Part`](crate::Part) is not a range of the values.
    InvalidPart {
        /// The index of that part.
        index: usize,
    },
    /// Values that must ascend do not.
    NotSorted {
        /// The index of a value that is less than an earlier one.
        index: usize,
    },
    /// A weight is negative.
    NegativeWeight {
        /// The index of that weight.
        index: usize,
    },
    /// A value lies outside the domain of an objective, as a negative one does for Gini.
    OutOfDomain {
        /// The index of that value.
        index: usize,
    },
    /// The function has no value for an empty slice.
    Empty,
    /// A count, exponent or tolerance lies outside its documented range.
    InvalidParameter,
    /// An objective returned NaN, or two scores that do not compare.
    UnorderedScore,
    /// The crate broke one of its own invariants, and reports it instead of panicking. This is a
    /// bug in the crate.
    Internal,
    /// A value is negative where only zero and positive ones have a meaning.
    NegativeValue {
        /// The index of that value.
        index: usize,
    },
    /// The starting labels break the size bounds, and mending that takes more moves than are allowed.
    TooFewMoves {
        /// The fewest moves that meet the bounds.
        needed: usize,
        /// The moves that were allowed.
        allowed: usize,
    },
    /// An iterator yields more values than there is room for. It may be endless.
    TooManyValues {
        /// The most values that were expected.
        limit: usize,
    },
    /// The allocator refused a buffer. Only functions of the `alloc` feature return this.
    OutOfMemory,
    /// A part's speed is not a finite number above zero.
    InvalidSpeed {
        /// The part that has this speed.
        index: usize,
    },
    /// A rule names an item or a part that does not exist.
    InvalidRule {
        /// The index of that rule.
        index: usize,
    },
    /// The rules cannot be met: no assignment obeys them all, within the size bounds and any limit on
    /// moves. This is proved.
    Infeasible {
        /// The index of a rule that is to blame, if one is.
        rule: Option<usize>,
    },
    /// The search ended before it found an assignment that obeys the rules, or that keeps the parts that there
    /// are within the limit. There may be one.
    NoAssignmentFound,
    /// With speeds or a further quantity to even out, only [`Largest`](crate::objective::Largest) and
    /// [`Smallest`](crate::objective::Smallest) have a meaning. For the fewest parts, only `Largest` has.
    UnsupportedObjective,
    /// A value is above the limit on a part's sum, so no part can hold it.
    AboveLimit {
        /// The index of that value.
        index: usize,
    },
    /// The limit on a part's sum is NaN.
    InvalidLimit,
    /// The bounds have too few parts to keep every sum within the limit. This is proved.
    TooFewParts {
        /// No fewer parts will do. It may take more.
        needed: usize,
    },
    /// The fewest parts must be alike, but one has other bounds than the first.
    UnlikeBounds {
        /// The part that has these bounds.
        index: usize,
    },
    /// The fewest parts cannot be given a lower bound above one on their sizes.
    LeastSizeAboveOne,
    /// The fewest parts cannot be given loads.
    UnsupportedLoads,
    /// The fewest parts cannot be given starting labels.
    UnsupportedStart,
    /// A part's zone is not a number below that of the parts.
    InvalidZone {
        /// The part that has this zone.
        index: usize,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::MixedSigns { negative, positive } => write!(
                f,
                "value {negative} is negative and value {positive} is positive: with mixed signs \
                 and unequal sizes, the most unequal partition depends on the objective"
            ),
            Self::NoMajorizingShape => f.write_str(
                "no sizes within the bounds are more unequal than all others, so the most unequal \
                 partition depends on the objective",
            ),
            Self::NotANumber { index } => write!(f, "not a number at index {index}"),
            Self::Infinite { index } => write!(f, "the entry at index {index} must be finite"),
            Self::TotalNotFinite => f.write_str("the total must be a finite number"),
            Self::Overflow { index: Some(index) } => {
                write!(f, "the result for part {index} does not fit its type")
            }
            Self::Overflow { index: None } => f.write_str("a result does not fit its type"),
            Self::InvertedBounds { index } => {
                write!(f, "the lower bound of part {index} exceeds its upper bound")
            }
            Self::LowerBoundsExceedTotal => {
                f.write_str("the lower bounds add up to more than there is to hand out")
            }
            Self::UpperBoundsBelowTotal => {
                f.write_str("the upper bounds add up to less than there is to hand out")
            }
            Self::LengthMismatch { expected, found } => {
                write!(f, "expected a slice of length {expected}, found {found}")
            }
            Self::BufferTooSmall { needed, found } => {
                write!(f, "a buffer holds {found} entries but needs {needed}")
            }
            Self::InvalidCut { index } => {
                write!(f, "cut {index} lies beyond the end or before the previous cut")
            }
            Self::InvalidPart { index } => write!(f, "part {index} is not a range of the values"),
            Self::NotSorted { index } => write!(f, "value {index} is less than an earlier one"),
            Self::NegativeWeight { index } => write!(f, "weight {index} is negative"),
            Self::OutOfDomain { index } => {
                write!(f, "entry {index} lies outside the domain of the objective")
            }
            Self::Empty => f.write_str("at least one value is needed"),
            Self::InvalidParameter => f.write_str("a count, exponent or tolerance is out of range"),
            Self::UnorderedScore => f.write_str("the objective returned a score that has no order"),
            Self::Internal => {
                f.write_str("an internal invariant broke; this is a bug in the crate")
            }
            Self::NegativeValue { index } => write!(f, "value {index} is negative"),
            Self::TooFewMoves { needed, allowed } => {
                write!(f, "the size bounds need {needed} moves, and the limit is {allowed}")
            }
            Self::TooManyValues { limit } => write!(f, "there are more than {limit} values"),
            Self::OutOfMemory => {
                f.write_str("there is not enough memory for a problem of this size")
            }
            Self::InvalidSpeed { index } => {
                write!(f, "the speed of part {index} must be a finite number above zero")
            }
            Self::InvalidRule { index } => {
                write!(f, "rule {index} names an item or a part that does not exist")
            }
            Self::Infeasible { rule: Some(rule) } => {
                write!(f, "the rules cannot be met, because of rule {rule}")
            }
            Self::Infeasible { rule: None } => f.write_str("the rules cannot be met"),
            Self::NoAssignmentFound => f.write_str(
                "the search ended before an assignment that obeys the rules or the limit was found",
            ),
            Self::UnsupportedObjective => f.write_str(
                "with speeds or a further quantity, the objective must be the largest or the \
                 smallest sum; for the fewest parts, the largest",
            ),
            Self::AboveLimit { index } => write!(f, "value {index} is above the limit"),
            Self::InvalidLimit => f.write_str("the limit is not a number"),
            Self::TooFewParts { needed } => {
                write!(f, "there are too few parts: the limit needs at least {needed}")
            }
            Self::UnlikeBounds { index } => write!(
                f,
                "the fewest parts need the same bounds for all, but those of part {index} differ"
            ),
            Self::LeastSizeAboveOne => {
                f.write_str("the fewest parts cannot be given a least size above one")
            }
            Self::UnsupportedLoads => f.write_str("the fewest parts cannot be given loads"),
            Self::UnsupportedStart => {
                f.write_str("the fewest parts cannot be given labels to start from")
            }
            Self::InvalidZone { index } => {
                write!(f, "the zone of part {index} is not below the number of parts")
            }
        }
    }
}

impl core::error::Error for Error {}

pub(crate) fn expect_len(expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::LengthMismatch { expected, found }) }
}
