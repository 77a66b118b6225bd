// The modules that src/lib.rs adds to its unit tests.

#[allow(warnings, reason = "they are linted with the integration tests, which may panic")]
#[path = "mod.rs"]
mod checks;
#[allow(warnings, reason = "as above")]
#[path = "../reference/mod.rs"]
mod reference;

#[allow(clippy::indexing_slicing, clippy::unwrap_used, reason = "tests may panic")]
#[path = "exact_search.rs"]
mod exact_search;
