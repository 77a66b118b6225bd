//! The fewest parts under a limit.

use schur_partition::objective::{Largest, Smallest};
use schur_partition::{Balancer, Bounds, Error, Scratch, Workspace};

use crate::checks;
use crate::checks::fewest::{Packing, check_budgets, check_numbers, check_proofs};

const AMPLE: u64 = Workspace::DEFAULT_BUDGET;

fn any<T>(parts: usize) -> Balancer<'static, T> {
    Balancer::new(Bounds::any(parts))
}

/// Each of so many parts can be filled exactly by three values.
fn triplets(parts: usize, rng: &mut fastrand::Rng) -> Packing<u32> {
    let triplet = |_| {
        let first = rng.u32(380..=490);
        let second = rng.u32(250..=(1000 - first) / 2);
        [first, second, 1000 - first - second]
    };
    Packing::new((0..parts).flat_map(triplet).collect(), 1000)
}

#[test]
fn counts_and_proofs_agree_with_all_assignments() {
    checks::property(1000, check_proofs);
}

#[test]
fn a_larger_budget_is_never_worse() {
    checks::property(60, check_budgets);
}

/// 53 and 47 are set aside, and hold the largest sum whatever becomes of the others.
#[test]
fn a_lower_sum_beside_a_full_part_costs_no_evenness() {
    let mut values = [53, 23, 24].repeat(5);
    values.extend([36, 32, 32, 45, 27, 28, 87, 6, 7, 48, 26, 26, 47, 26, 27, 53]);
    checks::fewest::assert_never_worse(&Packing::new(values, 100));
}

#[test]
fn every_type_of_number_is_exact() {
    checks::property(600, check_numbers);
}

#[test]
fn large_values_prove_their_own_count() {
    let answer = Packing::new(vec![6, 6, 6, 6, 3], 10).quick(0).unwrap();
    assert_eq!((answer.sums, answer.outcome.proven), (vec![9, 6, 6, 6], true));
    // No 7 takes a 4, and the three of those need two parts more. The total alone would allow four.
    let answer = Packing::new(vec![7, 7, 7, 4, 4, 4], 10).quick(0).unwrap();
    assert_eq!((answer.sums.len(), answer.outcome.proven), (5, true));
}

#[test]
fn it_beats_best_fit_decreasing() {
    let mut packing = Packing::new(vec![5, 4, 4, 3, 2, 2], 10);
    assert_eq!(packing.best_fit(), 3);
    for available in [6, 2] {
        packing.available = available;
        let answer = packing.quick(AMPLE).unwrap();
        assert_eq!((answer.sums, answer.outcome.proven), (vec![10, 10], true));
    }
    assert_eq!(packing.quick(0).err(), Some(Error::NoAssignmentFound));
}

#[test]
fn the_search_finds_planted_triplets() {
    checks::property(6, |draw| {
        let answer = triplets(12, &mut draw.rng()).search(AMPLE).unwrap();
        assert_eq!((answer.sums, answer.outcome.proven), (vec![1000; 12], true));
    });
}

#[test]
fn the_parts_are_evened_out() {
    // Best fit alone would leave 10, 10 and 1.
    assert_eq!(Packing::new(vec![1; 21], 10).quick(AMPLE).unwrap().sums, [7; 3]);
    // Largest first does not fit here: it makes a 7 of 3, 2 and 2.
    let packing = Packing::new(vec![6, 3, 3, 2, 2, 2], 6);
    assert_eq!(packing.quick(AMPLE).unwrap().sums, [6; 3]);
    // With a budget that the search uses up, the evening out must not be left for last.
    let packing = triplets(30, &mut fastrand::Rng::with_seed(3));
    let quick = packing.quick(AMPLE).unwrap();
    let search = packing.search(quick.outcome.steps + 10_000).unwrap();
    assert!(search.outcome.budget_ran_out);
    assert_eq!(search.sums, quick.sums);
}

#[test]
fn a_most_size_counts() {
    // Best fit puts the large values together, and then needs three parts for the small ones.
    let packing = Packing { most: 3, ..Packing::new(vec![5, 5, 5, 5, 1, 1, 1, 1, 1, 1, 1, 1], 10) };
    assert_eq!(packing.best_fit(), 5);
    let answer = packing.quick(AMPLE).unwrap();
    assert_eq!((answer.sums, answer.outcome.proven), (vec![7; 4], true));
}

#[test]
fn nothing_needs_no_part_and_zeros_need_one() {
    for parts in [0, 3, usize::MAX] {
        let plan = any::<u32>(parts).plan_fewest([], 5).unwrap();
        assert_eq!((plan.sums, plan.floor, plan.outcome.proven), (vec![], vec![], true));
    }
    for (most, parts) in [(usize::MAX, 1), (2, 3)] {
        let answer =
            Packing { most, ..Packing::new(vec![0.0, -0.0, 0.0, 0.0, 0.0], 0.0) }.quick(AMPLE);
        let answer = answer.unwrap();
        assert_eq!((answer.sums, answer.outcome.proven), (vec![0.0; parts], true));
    }
}

#[test]
fn zeros_are_spread_over_the_parts() {
    let plan = any(33).plan_fewest([9, 8, 7].into_iter().chain([0; 30]), 10).unwrap();
    assert_eq!(Vec::from_iter(plan.groups().iter().map(Vec::len)), [11; 3]);
}

#[test]
fn floats_are_added_exactly() {
    let count = |values: &[f64], limit| {
        let answer = Packing::new(values.to_vec(), limit).search(AMPLE).unwrap();
        (answer.sums.len(), answer.outcome.proven)
    };
    // The `f64` nearest to a tenth is above it.
    assert_eq!(count(&[0.1; 10], 1.0), (2, true));
    assert_eq!(count(&[0.1; 10], 1f64.next_up()), (1, true));
    // A value too small for the grid still takes room, but little.
    assert_eq!(count(&[5.0, 1e-300], 5.0).0, 2);
    assert_eq!(count(&[5.0, 1e-300, 1e-300], 5f64.next_up()), (1, true));
    assert_eq!(count(&[1e300, 2.0, 3.0], f64::INFINITY), (1, true));
    assert_eq!(count(&[f64::MAX; 2], f64::INFINITY), (2, true));
}

#[test]
fn floats_that_lose_digits_get_only_true_proofs() {
    let mut packing = Packing::new(vec![6.0, 6.0, 6.0, 1e-300], 10.0);
    let answer = packing.quick(AMPLE).unwrap();
    assert_eq!((answer.sums.len(), answer.outcome.proven), (3, true));
    packing.available = 2;
    assert_eq!(packing.quick(AMPLE).err(), Some(Error::TooFewParts { needed: 3 }));

    // The first three add up to 1 − 2⁻¹⁵⁹, so one part holds all. Rounded up, they leave no room for the last.
    let ones_below = |digit: i32| 1f64.next_down() / (1u128 << digit) as f64;
    let values = [ones_below(0), ones_below(53), ones_below(106), 1e-300];
    let plan = any(4).optimizing(Largest).plan_fewest(values, 1.0).unwrap();
    assert_eq!(plan.outcome.proven, plan.sums.len() == 1);
    let in_one = any(1).plan_fewest(values, 1.0);
    assert!(matches!(in_one, Ok(_) | Err(Error::NoAssignmentFound)), "{in_one:?}");
}

#[test]
fn a_plan_has_only_the_parts_that_are_used() {
    for bounds in [Bounds::any(usize::MAX), Bounds::uniform(9, 1, 4), Bounds::new(&[1; 7], &[4; 7])]
    {
        let plan = Balancer::new(bounds).plan_fewest([5u8, 4, 4, 3, 2, 1], 10).unwrap();
        assert_eq!((plan.groups().len(), plan.floor), (2, vec![10, 9]));
        assert_eq!(plan.sums.iter().max(), Some(&10));
    }
}

#[test]
fn a_plan_has_parts_enough_for_the_worst_waste() {
    let count = |values: &[f64], limit, most| {
        let balancer = Balancer::new(Bounds::uniform(usize::MAX, 0, most)).with_budget(0);
        balancer.plan_fewest(values.iter().copied(), limit).unwrap().sums.len()
    };
    assert_eq!(count(&[0.5f64.next_up(); 99], 1.0, 99), 99);
    assert_eq!(count(&[f64::MAX; 99], f64::INFINITY, 99), 99);
    assert_eq!(count(&[0.0; 99], 0.0, 2), 50);
    // Each 6 is alone, and the others go in pairs.
    assert_eq!(count(&[[6.0; 40], [0.001; 40]].concat(), 6.0, 2), 60);
}

#[test]
fn certain_pairs_give_a_proof_without_a_search() {
    // Each 6 takes a 3 and then no more, and the other four 3s need two parts. The total would allow five in all.
    let answer = Packing::new([[6; 4], [3; 4], [3; 4]].concat(), 10).quick(AMPLE).unwrap();
    assert_eq!((answer.sums.len(), answer.outcome.proven), (6, true));
}

#[test]
fn zeros_cost_no_proof() {
    // Two zeros would fit beside each 6, but change nothing: it still takes a 3.
    let values = [[6; 4], [3; 4], [3; 4], [0; 4]].concat();
    let answer = Packing::new(values, 10).quick(AMPLE).unwrap();
    assert_eq!((answer.sums.len(), answer.outcome.proven), (6, true));

    // Skipped tests take no time, and must not take a proof away.
    checks::property(40, |draw| {
        let rng = &mut draw.rng();
        let mut values = Vec::from_iter((0..60).map(|_| rng.u32(20..=100)));
        let without = Packing::new(values.clone(), 100).quick(AMPLE).unwrap();
        values.extend([0, 0]);
        let with = Packing::new(values, 100).quick(AMPLE).unwrap();
        assert_eq!(with.sums.len(), without.sums.len());
        assert_eq!(with.outcome.proven, without.outcome.proven);
    });
}

#[test]
fn a_pair_is_set_aside_only_if_it_is_certain() {
    // The 12 must take two values, not the 8, or five would be left for a part of four.
    let packing = Packing { most: 4, ..Packing::new(vec![12, 8, 4, 4, 3, 3, 3], 20) };
    assert_eq!(packing.search(AMPLE).unwrap().sums.len(), 2);
    // The two 4s just fit beside the 12, which therefore need not take a 7.
    assert_eq!(Packing::new(vec![12, 7, 7, 6, 4, 4], 20).quick(AMPLE).unwrap().sums, [20, 20]);
    // The zeros need no part of their own once the others are filled.
    let answer = Packing::new(vec![7, 7, 3, 3, 0, 0, 0], 10).quick(AMPLE).unwrap();
    assert_eq!((answer.sums, answer.outcome.proven), (vec![10, 10], true));
}

#[test]
fn each_refusal_names_its_cause() {
    let values = [4.0, 7.0, 6.0];
    let refusal = |balancer: Balancer<f64>| balancer.plan_fewest(values, 8.0).err();
    let bounded = |bounds| refusal(Balancer::new(bounds));
    assert_eq!(refusal(any(2)), Some(Error::TooFewParts { needed: 3 }));
    assert_eq!(refusal(any(0)), Some(Error::UpperBoundsBelowTotal));
    assert_eq!(refusal(any(3).with_loads(&[0.0, 1.0, 0.0])), Some(Error::UnsupportedLoads));
    assert_eq!(refusal(any(3).starting_from(&[0], 1)), Some(Error::UnsupportedStart));
    assert_eq!(bounded(Bounds::new(&[0; 3], &[2, 2, 3])), Some(Error::UnlikeBounds { index: 2 }));
    assert_eq!(bounded(Bounds::uniform(3, 2, 3)), Some(Error::LeastSizeAboveOne));
    assert_eq!(bounded(Bounds::uniform(3, 1, 0)), Some(Error::InvertedBounds { index: 0 }));
    let ragged = Error::LengthMismatch { expected: 3, found: 2 };
    assert_eq!(bounded(Bounds::new(&[0; 3], &[2; 2])), Some(ragged));
    let by_smallest = any(3).optimizing(Smallest).plan_fewest(values, 8.0);
    assert_eq!(by_smallest.err(), Some(Error::UnsupportedObjective));

    let of = |second, limit| any(3).plan_fewest([1.0, second], limit).err();
    assert_eq!(of(-1.0, 8.0), Some(Error::NegativeValue { index: 1 }));
    assert_eq!(of(9.0, 8.0), Some(Error::AboveLimit { index: 1 }));
    assert_eq!(of(0.0, -1.0), Some(Error::AboveLimit { index: 0 }));
    assert_eq!(of(f64::NAN, 8.0), Some(Error::NotANumber { index: 1 }));
    assert_eq!(of(f64::INFINITY, f64::INFINITY), Some(Error::Infinite { index: 1 }));
    assert_eq!(of(1.0, f64::NAN), Some(Error::InvalidLimit));
}

#[test]
fn the_buffers_must_suit_the_bounds() {
    const NEEDED: usize = Workspace::scratch_len(3, 4);
    let refusal = |values: &[u8], parts, scratch| {
        let (sums, scratch) = (&mut vec![0; parts], &mut vec![Scratch::EMPTY; scratch]);
        let balancer = any(4).optimizing(Largest);
        balancer.assign_fewest(values.iter().copied(), 9, &mut [0; 3], sums, scratch).err()
    };
    assert_eq!(refusal(&[1; 3], 4, NEEDED), None);
    assert_eq!(refusal(&[1; 3], 3, NEEDED), Some(Error::LengthMismatch { expected: 4, found: 3 }));
    assert_eq!(refusal(&[1; 2], 4, NEEDED), Some(Error::LengthMismatch { expected: 3, found: 2 }));
    assert_eq!(refusal(&[1; 4], 4, NEEDED), Some(Error::TooManyValues { limit: 3 }));
    let too_small = Error::BufferTooSmall { needed: NEEDED, found: NEEDED - 1 };
    assert_eq!(refusal(&[1; 3], 4, NEEDED - 1), Some(too_small));
}
