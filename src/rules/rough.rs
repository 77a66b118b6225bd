//! Floats that guide the heuristics. No proof rests on them.
//!
//! They meet only the four basic operations, which every target rounds alike. `f64` would take a microcontroller
//! 2 kB more of flash.

use crate::scalar::{Real, Wide};

/// The nearest float.
#[cfg_attr(target_os = "none", inline(never))]
pub(super) fn rough<W: Wide>(number: W) -> f32 {
    // Converting 128 bits takes a library call, which few numbers need.
    number.to_i64().map_or_else(|| W::pack(number) as f32, |short| short as f32)
}

/// An integer that sorts as the float does, and lies above `W::MIN`.
pub(super) fn sort_key<W: Wide>(measure: f32) -> W {
    // Adding zero turns −0 into 0.
    W::unpack((measure + 0.0).rank().into())
}
