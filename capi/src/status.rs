//! Status codes and their text.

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

        impl From<Error> for SchurStatus {
            fn from(error: Error) -> Self {
                match error {
                    $($(Error::$error { .. } => Self::$name,)?)*
                    // The others come only from functions that C cannot call.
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

pub(crate) fn status(call: impl FnOnce() -> Result<(), SchurStatus>) -> SchurStatus {
    call().err().unwrap_or(SchurStatus::Ok)
}
