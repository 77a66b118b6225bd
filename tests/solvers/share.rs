//! Even and weighted shares (Theorems 4.3 and 4.4), and the long sums that they rest on.

use schur_partition::{Bounds, Error, Part, part_sums, share};

use crate::checks;
use crate::checks::Tested;
use crate::checks::share::{claims, verify};
use crate::reference::shares::follows_largest_remainders;

const INFINITY: f64 = f64::INFINITY;

fn evenly<T: Tested>(total: T, lower: &[T], upper: &[T]) -> Result<Vec<T>, Error> {
    let mut shares = vec![T::zero(); lower.len()];
    share::evenly(total, Bounds::new(lower, upper), &mut shares).map(|()| shares)
}

fn by_weight<T: Tested>(total: T, upper: &[T], weights: &[T]) -> Result<Vec<T>, Error> {
    let (lower, mut shares) = (vec![T::zero(); upper.len()], vec![T::zero(); upper.len()]);
    share::by_weight(total, Bounds::new(&lower, upper), weights, &mut shares).map(|()| shares)
}

/// Largest remainders, with no bounds but the type's.
fn prorate<T: Tested>(total: T, weights: &[T]) -> Vec<T> {
    let (bounds, mut shares) =
        (Bounds::uniform(weights.len(), T::LEAST, T::GREATEST), weights.to_vec());
    share::by_largest_remainder(total, bounds, weights, &mut shares).unwrap();
    shares
}

#[test]
fn agrees_with_the_reference() {
    checks::property(8_000, checks::share::check);
}

#[test]
fn long_sums_agree_with_the_reference() {
    checks::property(4_000, checks::sums::check);
}

#[test]
fn a_tiny_term_decides_a_tie() {
    fn sum<T: Tested>(values: &[T]) -> T {
        let mut sum = [T::zero()];
        part_sums(values, &[Part { start: 0, end: values.len() }], &mut sum).unwrap();
        sum[0]
    }
    // Half a step above 1 rounds down to it, and anything more rounds up.
    for exponent in 25..149 {
        let tiny = 0.5f64.powi(exponent) as f32;
        assert_eq!(sum(&[1.0, f32::EPSILON / 2.0, tiny]), 1.0 + f32::EPSILON);
        assert_eq!(sum(&[1.0, f32::EPSILON / 2.0, -tiny]), 1.0);
    }
    for exponent in 54..200 {
        let mut values = vec![0.0; 1500];
        values[0] = 0.5f64.powi(exponent);
        values.extend([1.0, f64::EPSILON / 2.0]);
        assert_eq!(sum(&values), 1.0 + f64::EPSILON);
        values.reverse();
        assert_eq!(sum(&values), 1.0 + f64::EPSILON);
    }
}

#[test]
fn long_integer_sums_are_exact() {
    fn sum<T: Tested, S: Tested + From<T>>(value: T) -> Result<S, Error> {
        let mut sum = [S::zero()];
        part_sums(&[value; 70_000], &[Part { start: 0, end: 70_000 }], &mut sum).map(|()| sum[0])
    }
    assert_eq!(sum(u16::MAX), Ok(70_000 * 65_535u64));
    assert_eq!(sum(i16::MIN), Ok(70_000 * -32_768i64));
    assert_eq!(sum::<u16, u32>(u16::MAX), Err(Error::Overflow { index: Some(0) }));
}

#[test]
fn bounds_may_add_up_beyond_the_type() {
    let outcome = evenly(4_000_000_000u32, &[3_000_000_000; 2], &[u32::MAX; 2]);
    assert_eq!(outcome, Err(Error::LowerBoundsExceedTotal));
    assert_eq!(evenly(10, &[0; 2], &[u32::MAX; 2]), Ok(vec![5, 5]));
    assert_eq!(evenly(10, &[0; 2], &[u128::MAX; 2]), Ok(vec![5, 5]));
    assert_eq!(evenly(10, &[i128::MIN; 2], &[i128::MAX; 2]), Ok(vec![5, 5]));
    assert_eq!(evenly(10.0, &[f64::MIN; 2], &[f64::MAX; 2]), Ok(vec![5.0, 5.0]));
    let huge = [f64::MAX, f64::MAX, f64::MIN, f64::MIN];
    let shares = evenly(1.0, &[&huge[..], &[0.0]].concat(), &[&huge[..], &[9.0]].concat());
    assert_eq!(shares.unwrap()[4], 1.0);
}

#[test]
fn spare_units_go_to_the_lowest_indices_that_can_take_them() {
    assert_eq!(evenly(10, &[0; 3], &[10; 3]), Ok(vec![4, 3, 3]));
    assert_eq!(evenly(2, &[0; 3], &[5; 3]), Ok(vec![1, 1, 0]));
    assert_eq!(evenly(10, &[0; 3], &[3, 10, 10]), Ok(vec![3, 4, 3]));
    assert_eq!(evenly(-7, &[-9; 2], &[9; 2]), Ok(vec![-3, -4]));
}

#[test]
fn the_total_may_equal_the_sum_of_the_bounds() {
    assert_eq!(evenly(12, &[3; 4], &[9; 4]), Ok(vec![3; 4]));
    assert_eq!(evenly(36, &[3; 4], &[9; 4]), Ok(vec![9; 4]));
}

#[test]
fn there_may_be_more_parts_than_the_type_can_count() {
    assert_eq!(evenly(200u8, &[0; 1000], &[255; 1000]), Ok([vec![1; 200], vec![0; 800]].concat()));
    let expected = Ok([vec![0; 900], vec![-1; 100]].concat());
    assert_eq!(evenly(-100i8, &[-128; 1000], &[127; 1000]), expected);

    // The fixed parts leave 635 units, more than an `i8` holds, for 700 others.
    let (lower, upper) =
        ([vec![-127; 5], vec![0; 700]].concat(), [vec![-127; 5], vec![9; 700]].concat());
    let expected = [vec![-127i8; 5], vec![1; 635], vec![0; 65]].concat();
    assert_eq!(evenly(0, &lower, &upper), Ok(expected.clone()));
    let mut shares = [0; 705];
    share::by_weight(0, Bounds::new(&lower, &upper), &[100; 705], &mut shares).unwrap();
    assert_eq!(shares[..], expected);
}

#[test]
fn floats_fill_to_one_level() {
    assert_eq!(evenly(10.0, &[0.0; 3], &[1.0, 10.0, 10.0]), Ok(vec![1.0, 4.5, 4.5]));
    assert_eq!(evenly(5.0, &[-INFINITY; 2], &[INFINITY, 1.0]), Ok(vec![4.0, 1.0]));
    assert_eq!(evenly(5.0, &[1e20, -1e20, 0.0], &[1e20, -1e20, 9.0]), Ok(vec![1e20, -1e20, 5.0]));
}

#[test]
fn a_miss_by_rounding_alone_is_feasible() {
    assert_eq!(evenly(0.3, &[0.1; 3], &[1.0; 3]), Ok(vec![0.1; 3]));
    assert_eq!(evenly(0.8, &[0.0; 2], &[0.1, 0.7]), Ok(vec![0.1, 0.7]));
    assert_eq!(by_weight(0.8, &[0.1, 0.7], &[1.0, 2.0]), Ok(vec![0.1, 0.7]));
    assert_eq!(evenly(0.3 - 1e-15, &[0.1; 3], &[1.0; 3]), Err(Error::LowerBoundsExceedTotal));
    // Four ulps of 1 are within the documented margin, and five are not.
    assert_eq!(evenly(1.0 + 4.0 * f64::EPSILON, &[0.0], &[1.0]), Ok(vec![1.0]));
    assert_eq!(evenly(1.0 + 5.0 * f64::EPSILON, &[0.0], &[1.0]), Err(Error::UpperBoundsBelowTotal));
}

#[test]
fn nan_and_infinities_are_errors() {
    assert_eq!(evenly(1.0, &[0.0, f64::NAN], &[1.0; 2]), Err(Error::NotANumber { index: 1 }));
    assert_eq!(evenly(f64::NAN, &[0.0], &[1.0]), Err(Error::TotalNotFinite));
    assert_eq!(evenly(INFINITY, &[0.0], &[INFINITY]), Err(Error::TotalNotFinite));
    let outcome = evenly(f64::MAX, &[f64::MIN, 0.0], &[f64::MIN, INFINITY]);
    assert_eq!(outcome, Err(Error::Overflow { index: None }));
}

#[test]
fn bounds_at_the_end_of_the_range_are_bounds_and_not_overflow() {
    const MAX: f64 = f64::MAX;
    assert_eq!(evenly(MAX, &[MAX, -MAX, MAX, MAX], &[MAX; 4]), Err(Error::LowerBoundsExceedTotal));
    assert_eq!(
        evenly(-MAX, &[-MAX; 4], &[-MAX, MAX, -MAX, -MAX]),
        Err(Error::UpperBoundsBelowTotal)
    );
}

#[test]
fn a_weighted_share_overflows_only_if_it_must() {
    const MAX: f64 = f64::MAX;
    let (bounds, mut shares) =
        (Bounds::new(&[MAX, MAX, MAX, -INFINITY], &[MAX, MAX, MAX, 0.0]), [0.0; 4]);
    let outcome = share::by_weight(0.0, bounds, &[7e9, 7e9, 4e8, 7e9], &mut shares);
    assert_eq!(outcome, Err(Error::Overflow { index: None }));
    for weight in 1..50 {
        let shares = by_weight(MAX, &[INFINITY], &[weight.into()]).unwrap();
        assert!(shares[0] >= MAX * (1.0 - 4.0 * f64::EPSILON) && shares[0] <= MAX);
    }
}

#[test]
fn subnormal_shares_keep_to_the_margin() {
    let (total, upper, weights) = (1.313_985e-38f32, [1.0; 5], [3.0; 5]);
    let shares = by_weight(total, &upper, &weights).unwrap();
    verify(total, &claims(&[0.0; 5], &upper, &weights), Ok(&shares));
}

#[test]
fn weights_give_proportions() {
    assert_eq!(by_weight(10.0, &[INFINITY; 2], &[3.0, 1.0]), Ok(vec![7.5, 2.5]));
    assert_eq!(by_weight(10, &[10; 2], &[3, 1]), Ok(vec![8, 2]));
    assert_eq!(by_weight(10, &[10; 2], &[1, 3]), Ok(vec![3, 7]));
}

#[test]
fn zero_weights_take_only_what_the_others_cannot() {
    assert_eq!(by_weight(6, &[4, 9], &[1, 0]), Ok(vec![4, 2]));
    assert_eq!(by_weight(6.0, &[4.0, 9.0], &[1.0, 0.0]), Ok(vec![4.0, 2.0]));
    assert_eq!(by_weight(3, &[4, 9], &[1, 0]), Ok(vec![3, 0]));
    assert_eq!(by_weight(5, &[9, 9], &[0, 0]), Ok(vec![3, 2]));
}

#[test]
fn a_zero_weight_does_not_make_up_for_rounding_that_the_others_can() {
    // The caps add up to a little more than the total, and all are met at about the same level.
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..2000 {
        let (parts, level) = (rng.usize(2..6), 1.0 + rng.f32());
        let mut weights: Vec<_> = (0..parts).map(|_| 0.1 + rng.f32()).collect();
        let mut upper: Vec<_> = weights.iter().map(|weight| level * weight).collect();
        let sum: f64 = upper.iter().map(|&cap| f64::from(cap)).sum();
        let total =
            if f64::from(sum as f32) <= sum { sum as f32 } else { (sum as f32).next_down() };
        // A part that is full early misleads the first guess.
        weights.extend([4.0 * rng.f32(), 0.0]);
        upper.extend([0.0, 1.0]);
        let (lower, mut shares) = (vec![-1.0; parts + 2], vec![0.0; parts + 2]);
        share::by_weight(total, Bounds::new(&lower, &upper), &weights, &mut shares).unwrap();
        assert_eq!(shares.last(), Some(&0.0), "{total} by {weights:?} up to {upper:?}");
    }
}

#[test]
fn a_zero_share_has_the_sign_of_level_times_weight() {
    let mut weights = [1.0f64; 40];
    weights[..2].copy_from_slice(&[0.0, -0.0]);
    for level in [2.0, -2.0] {
        for bounds in [Bounds::new(&[-9.0; 40], &[9.0; 40]), Bounds::uniform(40, -9.0, 9.0)] {
            let mut shares = [0.0; 40];
            share::by_weight(38.0 * level, bounds, &weights, &mut shares).unwrap();
            assert_eq!(shares.map(f64::to_bits), weights.map(|weight| (level * weight).to_bits()));
        }
    }
}

#[test]
fn a_share_that_stops_at_the_end_of_its_type_counts_as_saturated() {
    let (lower, mut shares) = ([-128i8, -128, 127, 1, 127], [0; 5]);
    let (bounds, weights) = (Bounds::new(&lower, &[127; 5]), [1, 0, 13, 127, 37]);
    assert_eq!(
        share::by_weight(-21, bounds, &weights, &mut shares),
        Err(Error::LowerBoundsExceedTotal)
    );
    share::by_weight(20, bounds, &weights, &mut shares).unwrap();
    assert_eq!(shares, [-128, -107, 127, 1, 127]);
}

#[test]
fn bad_weights_are_errors() {
    assert_eq!(by_weight(1, &[1; 2], &[1, -1]), Err(Error::NegativeWeight { index: 1 }));
    assert_eq!(by_weight(1.0, &[1.0], &[f64::NAN]), Err(Error::NotANumber { index: 0 }));
    assert_eq!(by_weight(1, &[1; 2], &[1]), Err(Error::LengthMismatch { expected: 2, found: 1 }));
}

#[test]
fn weights_may_be_extreme() {
    let tiny = f64::from_bits(1);
    assert_eq!(by_weight(1e300, &[INFINITY, 1.0], &[tiny, f64::MAX]), Ok(vec![1e300, 1.0]));
    let small = 0.5f64.powi(1000);
    assert_eq!(by_weight(2.0 * small, &[1.0; 2], &[small.recip(); 2]), Ok(vec![small; 2]));

    // The two last units differ in level by about 2^−256.
    const MAX: u128 = u128::MAX;
    assert_eq!(by_weight(MAX, &[MAX; 2], &[MAX - 1, MAX]), Ok(vec![MAX / 2, MAX / 2 + 1]));
    assert_eq!(by_weight(1, &[MAX; 2], &[MAX - 1, MAX]), Ok(vec![0, 1]));
}

#[test]
fn integer_weights_follow_sainte_lague_seat_by_seat() {
    let mut rng = fastrand::Rng::with_seed(4);
    for _ in 0..50 {
        let votes: Vec<u64> = (0..12).map(|_| rng.u64(1..1 << 20) >> rng.u32(..18) | 1).collect();
        let mut seats = vec![0; 12];
        for total in 1..100 {
            let claim = |a: &usize, b: &usize| {
                (votes[*b] * (2 * seats[*a] + 1)).cmp(&(votes[*a] * (2 * seats[*b] + 1)))
            };
            let winner = (0..12).min_by(claim).unwrap();
            seats[winner] += 1;
            assert_eq!(by_weight(total, &[100; 12], &votes).as_ref(), Ok(&seats));
        }
    }
}

#[test]
fn bounds_of_every_magnitude_are_solved() {
    fn staircase<T: Tested>(steps: i32, ratio: f64) {
        let lower: Vec<T> = (0..steps).map(|step| T::cast(ratio.powi(step))).collect();
        let upper: Vec<T> =
            lower.iter().map(|bound| T::cast(bound.as_f64() * 1.01 + 1.0)).collect();
        for reached in 0..lower.len() {
            let total =
                upper[..reached].iter().chain(&lower[reached..]).fold(T::zero(), |sum, &x| sum + x);
            let shares = evenly(total, &lower, &upper);
            verify(
                total,
                &claims(&lower, &upper, &vec![T::one(); lower.len()]),
                shares.as_deref().map_err(|error| *error),
            );
        }
    }
    staircase::<u128>(60, 4.0);
    staircase::<f64>(60, 1.7);
}

#[test]
fn a_million_floats_add_up() {
    let mut rng = fastrand::Rng::with_seed(5);
    let upper: Vec<f32> = (0..1_000_000).map(|_| rng.f32()).collect();
    let shares = evenly(300_000.0, &vec![0.0; upper.len()], &upper).unwrap();
    let total: f64 = shares.iter().map(|&share| f64::from(share)).sum();
    assert!((total / 300_000.0 - 1.0).abs() <= f64::from(f32::EPSILON));
}

#[test]
fn largest_remainders_stay_within_a_unit_where_sainte_lague_does_not() {
    let weights = [vec![97_200], vec![140; 20]].concat();
    assert_eq!(prorate(1000, &weights), [vec![972], vec![2; 8], vec![1; 12]].concat());
    assert_eq!(by_weight(1000, &[1000; 21], &weights).unwrap()[0], 980);
}

#[test]
fn a_tied_remainder_gives_the_lowest_index_the_larger_magnitude() {
    for weights in [[1, 1], [0, 0]] {
        assert_eq!(prorate(7, &weights), [4, 3]);
        assert_eq!(prorate(-7, &weights), [-4, -3]);
    }
    // 0.5 and 1.5, then 1.5 and 0.5.
    assert_eq!(prorate(2, &[1, 3]), [1, 1]);
    assert_eq!(prorate(2, &[3, 1]), [2, 0]);
}

#[test]
fn largest_remainders_are_exact_at_the_ends_of_the_type() {
    const MAX: u128 = u128::MAX;
    // The real shares are about MAX/2 − ¼ and MAX/2 + ¼, and MAX is odd.
    assert_eq!(prorate(MAX, &[MAX - 1, MAX]), [MAX / 2, MAX / 2 + 1]);
    assert_eq!(prorate(1, &[MAX - 1, MAX, MAX - 1]), [0, 1, 0]);
    assert_eq!(prorate(MAX, &[MAX; 3]), [MAX / 3; 3]);
    assert_eq!(prorate(i128::MIN, &[0, i128::MAX]), [0, i128::MIN]);
    assert_eq!(prorate(i8::MIN, &[127; 1000]), [vec![-1; 128], vec![0; 872]].concat());
}

#[test]
fn negating_the_problem_negates_the_largest_remainders() {
    let mut rng = fastrand::Rng::with_seed(6);
    for _ in 0..2000 {
        let lower = [(); 5].map(|()| rng.i8(-20..10));
        let upper = lower.map(|lower| lower + rng.i8(0..15));
        let total = rng.i8(lower.iter().sum::<i8>()..=upper.iter().sum());
        let (weights, mut shares, mut mirrored) = ([(); 5].map(|()| rng.i8(0..4)), [0; 5], [0; 5]);
        let negated = |values: [i8; 5]| values.map(|value| -value);
        let (least, most) = (negated(upper), negated(lower));
        share::by_largest_remainder(total, Bounds::new(&lower, &upper), &weights, &mut shares)
            .unwrap();
        share::by_largest_remainder(-total, Bounds::new(&least, &most), &weights, &mut mirrored)
            .unwrap();
        assert_eq!(mirrored, negated(shares));
    }
}

#[test]
fn remainders_may_be_many_times_wider_than_the_type() {
    // The weights add up to about 2^17, and the fixed parts leave 25,400 units to share.
    let mut rng = fastrand::Rng::with_seed(7);
    let lower = [vec![-127i8; 200], vec![0; 2000]].concat();
    let upper = [vec![-127; 200], (0..2000).map(|_| rng.i8(5..)).collect()].concat();
    let weights: Vec<_> = (0..2200).map(|_| rng.i8(30..)).collect();
    let mut shares = vec![0; 2200];
    share::by_largest_remainder(0, Bounds::new(&lower, &upper), &weights, &mut shares).unwrap();
    assert!(follows_largest_remainders(0, &claims(&lower, &upper, &weights), &shares));
}
