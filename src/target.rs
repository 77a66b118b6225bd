//! What kind of machine the crate is being compiled for.

/// Microcontrollers have little flash and stack, and no branch predictor to please. A fast path that
/// tests this constant costs them nothing. It must never change an answer.
///
/// Attributes cannot read a constant, so they test `target_os = "none"`. There, one 128-bit operation
/// takes tens of bytes, and small functions that are used often stay out of line.
pub(crate) const SMALL_TARGET: bool = cfg!(target_os = "none") && usize::BITS <= 32;
