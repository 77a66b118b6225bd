//! Balancing, and its certificate.

use schur_partition::{
    Bounds, Error, Outcome, Part, Scratch, Workspace, balance, balance_by_key, part_sums, shape,
};

use crate::checks;
use crate::checks::{Tested, lens};
use crate::reference::balancing::{balanced_differencing, differencing, greedy};

struct Balanced<T> {
    sizes: Vec<usize>,
    sums: Vec<T>,
    floor: Vec<T>,
    outcome: Outcome,
}

fn within<T: Tested>(budget: u64, values: &[T], bounds: Bounds) -> Result<Balanced<T>, Error> {
    let (mut values, p) = (values.to_vec(), bounds.parts());
    let (mut parts, mut floor, mut sums) =
        (vec![Part::EMPTY; p], vec![T::zero(); p], vec![T::zero(); p]);
    let mut scratch = vec![Scratch::EMPTY; Workspace::scratch_len(values.len(), p)];
    let workspace = Workspace::new(&mut scratch).with_budget(budget);
    let outcome = balance(&mut values, bounds, &mut parts, &mut floor, workspace)?;
    part_sums(&values, &parts, &mut sums)?;
    Ok(Balanced { sizes: lens(&parts), sums, floor, outcome })
}

fn solve<T: Tested>(values: &[T], bounds: Bounds) -> Balanced<T> {
    within(Workspace::DEFAULT_BUDGET, values, bounds).unwrap()
}

fn random(seed: u64, len: usize, limit: i128) -> Vec<i128> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| rng.i128(1..limit) >> (seed % 2 * rng.u64(..12))).collect()
}

#[test]
fn agrees_with_the_reference() {
    checks::property(2500, checks::balance::check);
}

#[test]
fn equal_values_give_the_answer_of_theorem_4_2() {
    let bounds = Bounds::new(&[0, 7, 1, 0, 2], &[9, 9, 2, 9, 9]);
    for n in 10..=38 {
        let mut parts = [Part::EMPTY; 5];
        shape::most_equal(n, bounds, &mut parts).unwrap();
        for value in [1.0, -3.0, 0.1, 0.0] {
            let answer = within(0, &vec![value; n], bounds).unwrap();
            assert_eq!((answer.sizes, answer.outcome.proven), (lens(&parts), true));
        }
    }
}

#[test]
fn example_iii_cannot_meet_any_floor() {
    let answer = solve(&[1, 1, 1, 1, 2, 2, 2, 2, 6, 6, 6], Bounds::exact(&[2, 4, 5]));
    assert_eq!(answer.floor, [10, 10, 10]);
    assert!(!answer.outcome.proven && !answer.outcome.budget_ran_out);
}

#[test]
fn the_floor_knows_what_sizes_giants_and_common_divisors_force() {
    let floor = |values: &[i32], bounds| {
        let answer = solve(values, bounds);
        assert!(answer.outcome.proven);
        answer.floor
    };
    assert_eq!(floor(&[1, 2, 3, 4, 5], Bounds::exact(&[1, 4])), [10, 5]);
    assert_eq!(floor(&[100, 3, 2, 1], Bounds::uniform(3, 0, 4)), [100, 3, 3]);
    assert_eq!(floor(&[-100, -3, -2, -1], Bounds::uniform(3, 0, 4)), [-3, -3, -100]);
    assert_eq!(floor(&[10, 10, 20, 30], Bounds::uniform(2, 0, 4)), [40, 30]);
    // The three-item part takes what the other cannot, though its own bounds allow it none.
    assert_eq!(floor(&[5, 5, 5, 6], Bounds::new(&[0, 0], &[1, 9])), [15, 6]);
    assert_eq!(floor(&[5, 5, 5, 6], Bounds::new(&[0, 3], &[9, 9])), [15, 6]);
}

#[test]
fn the_largest_sum_is_no_worse_than_the_classic_heuristics() {
    for seed in 0..40 {
        let (n, p) = (10 + 15 * seed as usize, 2 + seed as usize % 9);
        let values = random(seed, n, 1 << 90);
        for sign in [1, -1] {
            let signed: Vec<_> = values.iter().map(|value| sign * value).collect();
            let sums = solve(&signed, Bounds::uniform(p, 0, n)).sums;
            let largest = sums.iter().map(|sum| sum.abs()).max().unwrap();
            assert!(largest <= greedy(&values, p).min(differencing(&values, p)), "seed {seed}");
        }
    }
}

#[test]
fn equal_sizes_are_no_worse_than_balanced_differencing() {
    for seed in 0..20 {
        let (size, p) = (3 + 5 * seed as usize, 2 + seed as usize % 4);
        let values = random(seed, size * p, 1 << 90);
        let sums = solve(&values, Bounds::uniform(p, size, size)).sums;
        assert!(sums.into_iter().max() <= Some(balanced_differencing(&values, p)), "seed {seed}");
    }
}

#[test]
fn few_distinct_values_are_no_worse_than_differencing() {
    for (seed, (n, p)) in (0..12).zip([(240, 2), (800, 2), (1200, 3), (600, 5)].iter().cycle()) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let values = Vec::from_iter((0..*n).map(|_| [170, 290, 410, 730, 1190][rng.usize(..5)]));
        let sums = solve(&values, Bounds::any(*p)).sums;
        assert!(sums.into_iter().max() <= Some(differencing(&values, *p)), "seed {seed}");
    }
}

#[test]
fn a_thousand_wide_values_split_perfectly_in_two() {
    let next =
        |x: &u64| Some(x.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407));
    let values = std::iter::successors(Some(1), next).skip(1).map(|x| (x >> 24) as i64);
    let values = Vec::from_iter(values.take(1001));
    for (n, fewest, most) in [(1000, 0, 1000), (1000, 500, 500), (1001, 500, 501)] {
        let answer = solve(&values[..n], Bounds::uniform(2, fewest, most));
        assert!(answer.sums[0].abs_diff(answer.sums[1]) <= 1 && answer.outcome.proven);
        // Re-splits gain nothing here, and would take over a hundred steps an item.
        assert!(answer.outcome.steps < 100 * n as u64);
    }
}

#[test]
fn zeros_even_out_the_sizes() {
    let values = [&[9, 8, 7][..], &[0; 30]].concat();
    for budget in [0, Workspace::DEFAULT_BUDGET] {
        assert_eq!(within(budget, &values, Bounds::any(3)).unwrap().sizes, [11; 3]);
    }
    assert_eq!(solve(&values, Bounds::new(&[0, 0, 20], &[2, 33, 33])).sizes, [2, 11, 20]);
    // The 4 stands alone in its part, which therefore gets all the zeros.
    assert_eq!(solve(&[4.0, 1.0, 1.0, 1.0, 1.0, 0.0, -0.0, 0.0], Bounds::any(2)).sizes, [4, 4]);
}

#[test]
fn parts_are_split_anew_where_no_swap_helps() {
    let teams = solve(
        &[830, 1000, 1090, 1190, 1370, 1400, 1530, 1710, 1720, 1780],
        Bounds::uniform(2, 5, 5),
    );
    assert_eq!((teams.sums, teams.outcome.proven), (vec![6810; 2], true));
    let three = solve(&[3, 4, 5, 7, 11, 12, 13, 17, 18], Bounds::any(3));
    assert_eq!((three.sums, three.outcome.proven), (vec![30; 3], true));
}

#[test]
fn the_floor_knows_that_items_do_not_divide() {
    let giant = solve(&[100, 9, 8, 7, 6, 5], Bounds::uniform(2, 3, 3));
    assert_eq!((giant.floor, giant.outcome.proven), (vec![111, 24], true));
    assert_eq!(solve(&[10, 10, 10, 10, 10, 10, 11], Bounds::any(3)).floor[0], 30);
}

#[test]
fn a_proof_for_two_parts_makes_their_sums_the_floor() {
    // No subset adds up to 28, and 7 + 20 comes nearest.
    let answer = solve(&[5, 7, 11, 13, 20], Bounds::any(2));
    assert_eq!((answer.floor, answer.outcome.proven), (vec![29, 27], true));
    let answer = solve(&[-5, -7, -11, -13, -20], Bounds::any(2));
    assert_eq!((answer.floor, answer.outcome.proven), (vec![-27, -29], true));
}

#[test]
fn skewed_sizes_are_evened_out_in_few_passes() {
    let values: Vec<_> = random(2, 30_000, 1000).iter().map(|value| value - 300).collect();
    let answer = solve(&values, Bounds::exact(&[5000, 9000, 16_000]));
    assert!(answer.outcome.proven && answer.outcome.steps < 60 * 30_000, "{:?}", answer.outcome);
}

#[test]
fn long_input_is_ranked_by_all_its_digits() {
    // Only the lowest digits tell these apart, and only one split into pairs is even.
    let mut values: Vec<i64> =
        (0..300).flat_map(|step| [(1 << 50) + step, -(1 << 40) - step]).collect();
    fastrand::Rng::with_seed(7).shuffle(&mut values);
    let answer = within(0, &values, Bounds::uniform(300, 2, 2)).unwrap();
    assert_eq!(answer.sums, [(1 << 50) - (1 << 40); 300]);
}

#[test]
fn a_small_budget_gives_a_feasible_unproven_answer() {
    let answer = within(0, &[8, 7, 6, 5, 4], Bounds::uniform(2, 0, 5)).unwrap();
    assert_eq!(answer.sums, [17, 13]);
    assert!(answer.outcome.budget_ran_out && !answer.outcome.proven);
}

#[test]
fn floats_are_exact_inside_the_window_and_unproven_outside() {
    let bounds = Bounds::uniform(2, 0, 9);
    let far_apart = |tiny: f64| solve(&[1.0, 1.0, tiny, tiny], bounds).outcome.proven;
    assert!(far_apart(0.5f64.powi(123)));
    assert!(!far_apart(0.5f64.powi(124)));
    // The sums round to the same float, but are not equal.
    assert!(!solve(&[1e30, 1e30, 1e30, 7.0, 5.0, 4.0, 3.0], Bounds::any(3)).outcome.proven);
}

#[test]
fn narrow_values_add_up_in_a_wider_type() {
    let (mut values, bounds) = ([200u8, 200, 100, 100], Bounds::uniform(2, 2, 2));
    let (mut parts, mut scratch) = ([Part::EMPTY; 2], [Scratch::EMPTY; 20]);
    let outcome =
        balance(&mut values, bounds, &mut parts, &mut [0u8; 2], Workspace::new(&mut scratch));
    assert_eq!((outcome, values), (Err(Error::Overflow { index: None }), [200, 200, 100, 100]));

    let mut floor = [0u16; 2];
    balance(&mut values, bounds, &mut parts, &mut floor, Workspace::new(&mut scratch)).unwrap();
    assert_eq!(floor, [300, 300]);
}

#[test]
fn buffers_are_checked() {
    let mut words = ["a", "bb", "ccc"].map(String::from);
    let mut run = |floor: usize, scratch: usize| {
        let (mut floor, mut scratch) = (vec![0usize; floor], vec![Scratch::EMPTY; scratch]);
        let (bounds, workspace) = (Bounds::uniform(2, 0, 3), Workspace::new(&mut scratch));
        balance_by_key(
            &mut words,
            bounds,
            &mut [Part::EMPTY; 2],
            &mut floor,
            workspace,
            String::len,
        )
        .err()
    };
    let needed = Workspace::scratch_len(3, 2);
    assert_eq!(run(2, needed - 1), Some(Error::BufferTooSmall { needed, found: needed - 1 }));
    assert_eq!(run(3, needed), Some(Error::LengthMismatch { expected: 2, found: 3 }));
    assert_eq!(run(2, needed), None);
    assert_eq!(Workspace::scratch_len(usize::MAX, usize::MAX), usize::MAX);
}

/// The best sums are 261 and 239, and the first floor is 250 twice.
#[test]
fn sums_that_the_floor_cannot_hold_are_not_proved() {
    let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(4, 2)];
    let (mut parts, mut floor) = ([Part::EMPTY; 2], [0u8; 2]);
    let (values, workspace) = (&mut [239u8, 99, 85, 77], Workspace::new(&mut scratch));
    let outcome = balance(values, Bounds::any(2), &mut parts, &mut floor, workspace).unwrap();
    assert!(!outcome.proven && parts.iter().any(|part| values[part.range()] == [239]));
}

#[test]
fn no_move_is_left_once_the_zeros_are_spread() {
    let mut values = vec![110_058_536_960i64, -50_331_648, -175_921_860_444_160, -409_600];
    values.extend([[21, 3, 13].repeat(2), vec![1_433_600; 20], vec![0; 8]].concat());
    let (mut parts, mut floor) = ([Part::EMPTY; 3], [0i64; 3]);
    let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(38, 3)];
    let bounds = Bounds::uniform(3, 2, 28);
    balance(&mut values, bounds, &mut parts, &mut floor, Workspace::new(&mut scratch)).unwrap();
    let parts = parts.map(|part| crate::reference::majorization::exact(&values[part.range()]));
    assert!(!crate::reference::balancing::can_improve(&parts, &[2; 3], &[28; 3]));
}
