//! What kind of machine the crate is being compiled for.

/// Microcontrollers have little flash and stack, and no branch predictor to please. A fast path that
/// tests this constant costs them nothing. It must never change an answer.
pub(crate) const SMALL_TARGET: bool = cfg!(target_os = "none") && usize::BITS <= 32;
