//! Tests of `schur-partition` together with other crates.
//!
//! Those crates are slow to build. As dev-dependencies of the main crate, they would hold up every
//! example and every test.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedded.md")]
struct Manual;

/// Results and errors can be logged with `defmt`.
///
/// ```
/// use schur_partition::{Error, Outcome, Part, Plan, owned};
///
/// fn can_be_logged<T: defmt::Format>() {}
///
/// can_be_logged::<(Error, Outcome, Part, Plan<u32>)>();
/// can_be_logged::<(owned::Balanced<u32, 4>, owned::Solution<f32, 4>, owned::Vec<Part, 4>)>();
/// ```
#[cfg(doctest)]
struct Defmt;
