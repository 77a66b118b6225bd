//! Status codes, their text, and the details of an error.

use core::ffi::{CStr, c_char};

use schur_partition::Error;

macro_rules! statuses {
    ($($name:ident = $code:literal: $text:literal $(, from $error:ident)?;)*) => {
        /// What a function returns. Later releases may add codes; these keep their numbers.
        #[derive(Clone, Copy)]
        #[repr(i32)]
        pub enum SchurStatus {
            $(#[doc = concat!(" ", $text)] $name = $code,)*
        }

        impl SchurStatus {
            fn of(error: Error) -> Self {
                match error {
                    $($(Error::$error { .. } => Self::$name,)?)*
                    // The others are for `report_with_options`, or come from functions that C cannot call.
                    _ => Self::Internal,
                }
            }
        }

        fn text(status: i32) -> &'static CStr {
            match status {
                $($code => const { terminated(concat!($text, "\0")) },)*
                _ => c"Unknown status code.",
            }
        }
    };
}

statuses! {
    Ok = 0: "Success.";
    NullPointer = 1: "A pointer is null, and its length is not 0.";
    BadBuffer = 2: "A pointer is misaligned, or its length is more than memory can hold.";
    BufferTooSmall = 3: "The scratch is too small.", from BufferTooSmall;
    MixedSigns = 4: "With mixed signs and unequal sizes, the most unequal partition depends on the objective.", from MixedSigns;
    NoMajorizingShape = 5: "No sizes within the bounds are more unequal than all others.", from NoMajorizingShape;
    NotANumber = 6: "A value, bound or weight is NaN.", from NotANumber;
    Infinite = 7: "A value, bound or weight is infinite where it must be finite.", from Infinite;
    TotalNotFinite = 8: "The total is NaN or infinite.", from TotalNotFinite;
    Overflow = 9: "A result does not fit its type.", from Overflow;
    InvertedBounds = 10: "A lower bound exceeds its upper bound.", from InvertedBounds;
    LowerBoundsExceedTotal = 11: "The lower bounds add up to more than there is to hand out.", from LowerBoundsExceedTotal;
    UpperBoundsBelowTotal = 12: "The upper bounds add up to less than there is to hand out.", from UpperBoundsBelowTotal;
    InvalidCut = 13: "A cut lies beyond the end or before the previous cut.", from InvalidCut;
    NegativeWeight = 14: "A weight is negative.", from NegativeWeight;
    Internal = 15: "An internal invariant broke. This is a bug in the library.";
    NegativeValue = 16: "A value is negative.", from NegativeValue;
    TooFewMoves = 17: "Meeting the bounds takes more moves than are allowed.", from TooFewMoves;
    InvalidPart = 18: "A part is not a range of the values.", from InvalidPart;
    OutOfDomain = 19: "A sum lies outside the domain of the objective.", from OutOfDomain;
    Empty = 20: "The objective needs at least one part.", from Empty;
    InvalidParameter = 21: "The objective is unknown, or its parameter is out of range.", from InvalidParameter;
    TooManyLabels = 22: "There are more starting labels than values.";
    InvalidSpeed = 23: "A speed is not finite and above 0.";
    InvalidRule = 24: "A rule is malformed, or the library is too old for its kind.";
    Infeasible = 25: "The rules cannot be met.";
    NoAssignmentFound = 26: "No assignment was found in the budget.";
    UnsupportedObjective = 27: "The objective does not suit the options.";
    InvalidOptions = 28: "The library is too old for an option that is set, or the options are malformed.";
    AboveLimit = 29: "A value is above the limit.";
    InvalidLimit = 30: "The limit is NaN.";
    TooFewParts = 31: "There are too few parts for the limit.";
    UnlikeBounds = 32: "The fewest parts need the same bounds for all.";
    LeastSizeAboveOne = 33: "The fewest parts take no lower bound above 1.";
    UnsupportedLoads = 34: "The fewest parts take no loads.";
    UnsupportedStart = 35: "The fewest parts take no start.";
    UnsupportedRules = 36: "This function takes no rules, speeds or zones.";
    InvalidZone = 37: "A zone is not below the number of parts.";
}

const fn terminated(text: &str) -> &CStr {
    match CStr::from_bytes_with_nul(text.as_bytes()) {
        Ok(text) => text,
        Err(_) => panic!("a status text holds a zero byte"),
    }
}

/// The text of a status code, for any number. It is a static string: do not free it.
#[unsafe(no_mangle)]
pub extern "C" fn schur_status_text(status: i32) -> *const c_char {
    text(status).as_ptr()
}

/// The header calls it `SCHUR_NO_INDEX`.
const NO_INDEX: usize = usize::MAX;

/// Where the input was wrong.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct SchurError {
    /// The value, load, amount, cap, bound, weight, speed, cut, rule or part that the status speaks of,
    /// or SCHUR_NO_INDEX. Values are checked before loads. For SCHUR_STATUS_MIXED_SIGNS it is a negative
    /// value. For SCHUR_STATUS_INFEASIBLE it is a rule that is to blame, if one is.
    pub index: usize,
    /// For SCHUR_STATUS_MIXED_SIGNS, a positive value. For a bad amount or cap, the rule that it
    /// belongs to. Otherwise SCHUR_NO_INDEX.
    pub other_index: usize,
    /// For SCHUR_STATUS_TOO_FEW_MOVES, the fewest moves that would do. Otherwise 0.
    pub moves_needed: usize,
}

const NO_DETAILS: SchurError =
    SchurError { index: NO_INDEX, other_index: NO_INDEX, moves_needed: 0 };

impl SchurError {
    fn of(error: Error) -> Self {
        match error {
            Error::MixedSigns { negative, positive } => {
                Self { index: negative, other_index: positive, ..NO_DETAILS }
            }
            Error::TooFewMoves { needed, .. } => Self { moves_needed: needed, ..NO_DETAILS },
            Error::NotANumber { index }
            | Error::Infinite { index }
            | Error::Overflow { index: Some(index) }
            | Error::InvertedBounds { index }
            | Error::InvalidCut { index }
            | Error::InvalidPart { index }
            | Error::NegativeWeight { index }
            | Error::NegativeValue { index } => Self { index, ..NO_DETAILS },
            // `OutOfDomain` names one of the sums that a search tried, which the caller never sees.
            _ => NO_DETAILS,
        }
    }

    /// `destination` must be null or valid.
    #[inline(always)]
    unsafe fn write_to(self, destination: *mut Self) {
        if !destination.is_null() {
            // SAFETY: the caller vouches for the memory.
            unsafe { destination.write_unaligned(self) };
        }
    }
}

/// Why a call failed.
#[derive(Clone, Copy)]
pub(crate) enum Failure {
    /// The pointers that came from C are wrong.
    Call(SchurStatus),
    Solver(Error),
    /// The solver's error is about an amount or a cap of this rule.
    InRule {
        error: Error,
        rule: usize,
    },
}

impl From<SchurStatus> for Failure {
    fn from(status: SchurStatus) -> Self {
        Self::Call(status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Solver(error)
    }
}

/// The status of `result`. Its details go to `error`, which must be null or valid.
pub(crate) unsafe fn report(result: Result<(), Failure>, error: *mut SchurError) -> SchurStatus {
    let (status, details) = match result {
        Ok(()) => (SchurStatus::Ok, NO_DETAILS),
        Err(Failure::Call(status)) => (status, NO_DETAILS),
        Err(Failure::Solver(error)) => (SchurStatus::of(error), SchurError::of(error)),
        Err(Failure::InRule { error, rule }) => {
            (SchurStatus::of(error), SchurError { other_index: rule, ..SchurError::of(error) })
        }
    };
    // SAFETY: the caller vouches for the memory.
    unsafe { details.write_to(error) };
    status
}

/// `report`, for the functions that take options or speeds. The others then link no code for these errors.
pub(crate) unsafe fn report_with_options(
    result: Result<(), Failure>,
    error: *mut SchurError,
) -> SchurStatus {
    let cause = if let Err(Failure::Solver(cause)) = result { Some(cause) } else { None };
    let (status, index) = match cause {
        Some(Error::InvalidSpeed { index }) => (SchurStatus::InvalidSpeed, Some(index)),
        Some(Error::InvalidZone { index }) => (SchurStatus::InvalidZone, Some(index)),
        Some(Error::InvalidRule { index }) => (SchurStatus::InvalidRule, Some(index)),
        Some(Error::Infeasible { rule }) => (SchurStatus::Infeasible, rule),
        Some(Error::NoAssignmentFound) => (SchurStatus::NoAssignmentFound, None),
        Some(Error::UnsupportedObjective) => (SchurStatus::UnsupportedObjective, None),
        Some(Error::AboveLimit { index }) => (SchurStatus::AboveLimit, Some(index)),
        Some(Error::InvalidLimit) => (SchurStatus::InvalidLimit, None),
        Some(Error::TooFewParts { .. }) => (SchurStatus::TooFewParts, None),
        Some(Error::UnlikeBounds { index }) => (SchurStatus::UnlikeBounds, Some(index)),
        Some(Error::LeastSizeAboveOne) => (SchurStatus::LeastSizeAboveOne, None),
        Some(Error::UnsupportedLoads) => (SchurStatus::UnsupportedLoads, None),
        Some(Error::UnsupportedStart) => (SchurStatus::UnsupportedStart, None),
        // SAFETY: the caller vouches for the memory.
        _ => return unsafe { report(result, error) },
    };
    // SAFETY: likewise.
    unsafe { SchurError { index: index.unwrap_or(NO_INDEX), ..NO_DETAILS }.write_to(error) };
    status
}
