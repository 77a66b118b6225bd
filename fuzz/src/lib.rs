//! The checks and the reference that the tests use, for the fuzz targets.

#[path = "../../tests/checks/mod.rs"]
pub mod checks;
#[path = "../../tests/reference/mod.rs"]
pub mod reference;

#[cfg(fuzzing)]
#[path = "../../tests/checks/exact_search.rs"]
pub mod exact_search;
