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

/// In unit tests the solver with rules has no local search: see `Search::run` in src/rules/search.rs.
#[test]
fn the_exact_search_with_rules_finds_the_optimum_alone() {
    checks::property(1000, checks::rules::check_proofs);
}
