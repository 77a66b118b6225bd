//! Tests of `schur-partition` together with other crates.
//!
//! Those crates are slow to build. As dev-dependencies of the main crate, they would hold up every
//! example and every test.

#[cfg(doctest)]
#[doc = include_str!("../../../docs/embedded.md")]
struct Manual;
