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

struct ExactSearchAlone;

impl checks::rules::Solver for ExactSearchAlone {
    fn assign<T: Scalar, O: objective::Objective<T>>(
        balancer: &BalancerWithRules<T, O>,
        values: &[T],
        labels: &mut [usize],
        sums: &mut [T],
        scratch: &mut [Scratch],
    ) -> Result<Outcome, Error> {
        balancer.assign_by_exact_search(values, labels, sums, scratch)
    }
}

#[test]
fn the_exact_search_with_rules_finds_the_optimum_alone() {
    checks::property(1000, checks::rules::check_proofs_of::<ExactSearchAlone>);
}
