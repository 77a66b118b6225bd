//! Broken invariants: reported to users as an error, and located in this crate's own tests.

use crate::error::Error;

/// Whether a broken invariant panics on the line where it shows. The repository's
/// `.cargo/config.toml` sets the variable, so a user's build never has it, even a debug build.
pub(crate) const LOCATE_BUGS: bool =
    cfg!(debug_assertions) && option_env!("SCHUR_PARTITION_LOCATE_BUGS").is_some();

/// Proof of a broken invariant. It has no size, so that hot paths pass it up for free.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bug(());

impl Bug {
    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    #[expect(clippy::panic, reason = "only this crate's tests and fuzzing reach it")]
    pub(crate) fn here() -> Self {
        if LOCATE_BUGS {
            panic!("an invariant broke");
        }
        Self(())
    }
}

impl From<Bug> for Error {
    fn from(_: Bug) -> Self {
        Self::Internal
    }
}

/// For an `Option` that an invariant keeps from being `None`.
pub(crate) trait OrBug<T> {
    fn or_bug(self) -> Result<T, Bug>;
}

impl<T> OrBug<T> for Option<T> {
    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    fn or_bug(self) -> Result<T, Bug> {
        match self {
            Some(value) => Ok(value),
            None => Err(Bug::here()),
        }
    }
}

/// States an invariant, as `debug_assert!` does, but checks it only where bugs are located.
#[inline(always)]
#[cfg_attr(debug_assertions, track_caller)]
pub(crate) fn invariant(holds: impl FnOnce() -> bool) {
    if LOCATE_BUGS && !holds() {
        Bug::here();
    }
}
