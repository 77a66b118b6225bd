//! The most unequal partition (Theorems 3.2 and 3.4), and the sums of parts.

use std::cell::Cell;
use std::cmp::Ordering;

use num_traits::Zero;
use schur_partition::{
    Bounds, Error, Part, Scalar, maximize, maximize_by_key, maximize_sorted, part_sums,
};

use crate::checks;
use crate::checks::lens;

const VALUES: [i32; 8] = [7, 1, 9, 4, 3, 8, 2, 5];
const UNORDERED: Bounds = Bounds::new(&[2, 1, 1], &[4, 2, 3]);

fn sums<T: Scalar>(values: &[T], bounds: Bounds) -> Result<Vec<T>, Error> {
    let (mut output, mut parts) = (values.to_vec(), vec![Part::EMPTY; bounds.parts()]);
    let mut sums = vec![T::zero(); bounds.parts()];
    maximize(&mut output, bounds, &mut parts).inspect_err(|_| assert_eq!(output, values))?;
    part_sums(&output, &parts, &mut sums).map(|()| sums)
}

fn sum_as<S: Scalar + From<T>, T: Scalar>(values: &[T]) -> Result<S, Error> {
    let mut sum = [S::zero()];
    part_sums(values, &[Part { start: 0, end: values.len() }], &mut sum).map(|()| sum[0])
}

#[test]
fn agrees_with_the_reference() {
    checks::property(2500, checks::maximize::check);
}

#[test]
fn sums_agree_with_the_reference() {
    checks::property(20_000, checks::maximize::check_sums);
}

#[test]
fn bounds_come_in_any_order_and_values_in_either_sign() {
    assert_eq!(sums(&VALUES, UNORDERED), Ok(vec![29, 1, 9]));
    assert_eq!(sums(&VALUES.map(|value| -value), UNORDERED), Ok(vec![-29, -1, -9]));
}

#[test]
fn example_i_has_no_majorizing_shape() {
    assert_eq!(sums(&[1; 9], Bounds::new(&[1, 2, 2], &[5, 4, 4])), Err(Error::NoMajorizingShape));
}

#[test]
fn example_ii_has_mixed_signs() {
    let error = Error::MixedSigns { negative: 0, positive: 3 };
    assert_eq!(sums(&[-1, -1, -1, 1, 1, 1], Bounds::exact(&[1, 2, 3])), Err(error));
    assert!(error.to_string().contains("depends on the objective"));
}

#[test]
fn equal_sizes_take_mixed_signs() {
    assert_eq!(sums(&[-3, 5, -1, 2], Bounds::uniform(2, 2, 2)), Ok(vec![-4, 7]));
}

#[test]
fn negative_zero_and_infinities_keep_the_sign_uniform() {
    assert_eq!(sums(&[0.0, -0.0, 2.0], Bounds::exact(&[1, 2])), Ok(vec![0.0, 2.0]));
    let logs = [-0.5, f64::NEG_INFINITY, -0.25];
    assert_eq!(sums(&logs, Bounds::exact(&[1, 2])), Ok(vec![-0.25, f64::NEG_INFINITY]));
}

#[test]
fn upper_bounds_may_be_unlimited() {
    assert_eq!(sums(&VALUES, Bounds::new(&[1; 3], &[usize::MAX; 3])), Ok(vec![1, 2, 36]));
}

#[test]
fn nothing_splits_into_empty_parts() {
    assert_eq!(sums::<u8>(&[], Bounds::exact(&[])), Ok(vec![]));
    assert_eq!(sums::<u8>(&[], Bounds::uniform(2, 0, 5)), Ok(vec![0, 0]));
    let mut parts = checks::junk_parts(2);
    maximize::<u8>(&mut [], Bounds::uniform(2, 0, 5), &mut parts).unwrap();
    assert!(parts.iter().all(Part::is_empty) && !Part { start: 0, end: 1 }.is_empty());
}

#[test]
fn many_parts_get_the_blocks_of_theorem_3_2() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut sizes: Vec<usize> = (0..300).collect();
    let mut values: Vec<usize> = (0..sizes.iter().sum()).collect();
    rng.shuffle(&mut sizes);
    rng.shuffle(&mut values);
    // The part of size s takes the s values from s(s − 1)/2 on.
    let expected = sizes.iter().map(|&size| (0..size).map(|i| size * (size - 1) / 2 + i).sum());
    assert_eq!(sums(&values, Bounds::exact(&sizes)), Ok(expected.collect()));
}

#[test]
fn records_need_not_be_copy() {
    let mut words = ["fir", "sequoia", "a", "maple"].map(String::from);
    let mut parts = [Part::EMPTY; 2];
    maximize_by_key(&mut words, Bounds::new(&[1, 1], &[3, 2]), &mut parts, String::len).unwrap();
    assert_eq!(words[parts[1].range()], ["a"]);
}

#[test]
fn sorted_input_is_read_only_at_the_cuts() {
    thread_local!(static COMPARISONS: Cell<usize> = const { Cell::new(0) });

    #[derive(PartialEq)]
    struct Counted(u32);

    impl PartialOrd for Counted {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            COMPARISONS.set(COMPARISONS.get() + 1);
            self.0.partial_cmp(&other.0)
        }
    }

    impl std::ops::Add for Counted {
        type Output = Self;

        fn add(self, other: Self) -> Self {
            Self(self.0 + other.0)
        }
    }

    impl Zero for Counted {
        fn zero() -> Self {
            Self(0)
        }

        fn is_zero(&self) -> bool {
            self.0 == 0
        }
    }

    let values: Vec<_> = (0..100_000).map(Counted).collect();
    let mut parts = [Part::EMPTY; 4];
    maximize_sorted(&values, Bounds::uniform(4, 10_000, 40_000), &mut parts).unwrap();
    assert_eq!(lens(&parts), [10_000, 10_000, 40_000, 40_000]);
    assert!(COMPARISONS.get() <= 12);
}

#[test]
fn disorder_in_what_is_read_is_reported() {
    let solve = |values: [f32; 4]| {
        maximize_sorted(&values, Bounds::uniform(2, 2, 2), &mut [Part::EMPTY; 2])
    };
    assert_eq!(solve([4.0, 3.0, 2.0, 1.0]), Err(Error::NotSorted { index: 3 }));
    assert_eq!(solve([1.0, 3.0, 2.0, 4.0]), Err(Error::NotSorted { index: 2 }));
    for index in 0..4 {
        let mut values = [1.0; 4];
        values[index] = f32::NAN;
        assert_eq!(solve(values), Err(Error::NotANumber { index }));
    }
}

#[test]
fn only_the_true_sum_has_to_fit() {
    assert_eq!(sum_as::<u8, u8>(&[200, 100]), Err(Error::Overflow { index: Some(0) }));
    assert_eq!(sum_as::<u16, u8>(&[200, 100]), Ok(300));
    assert_eq!(sum_as::<i8, i8>(&[100, 100, -100]), Ok(100));
    assert_eq!(sum_as::<f64, f64>(&[f64::MAX, f64::MAX, -f64::MAX]), Ok(f64::MAX));
}

#[test]
fn float_sums_round_once() {
    assert_eq!(sum_as::<f32, f32>(&[&[16_777_216.0][..], &[1.0; 1000]].concat()), Ok(16_778_216.0));
    // A tie rounds to even, unless a term far below breaks it.
    let half_step = f64::EPSILON / 2.0;
    assert_eq!(sum_as::<f64, f64>(&[1.0, half_step]), Ok(1.0));
    for exponent in 54..400 {
        let tiny = 0.5f64.powi(exponent);
        assert_eq!(sum_as::<f64, f64>(&[1.0, half_step, tiny]), Ok(1.0 + f64::EPSILON));
        assert_eq!(sum_as::<f64, f64>(&[1.0, half_step, tiny, 1e-300]), Ok(1.0 + f64::EPSILON));
        assert_eq!(sum_as::<f64, f64>(&[1.0, half_step, -tiny]), Ok(1.0));
    }
}

#[test]
fn carries_travel_far_in_long_float_sums() {
    for exponent in 0..64 {
        let value = 1.5 * 2f64.powi(exponent);
        assert_eq!(sum_as::<f64, f64>(&[value; 1 << 14]), Ok(value * 16_384.0));
    }
}

#[test]
fn sums_check_their_parts() {
    for part in [Part { start: 1, end: 3 }, Part { start: 2, end: 1 }] {
        let outcome = part_sums(&[1, 2], &[Part::EMPTY, part], &mut [0; 2]);
        assert_eq!(outcome, Err(Error::InvalidPart { index: 1 }));
    }
    let outcome = part_sums(&[1, 2], &[Part::EMPTY], &mut [0; 2]);
    assert_eq!(outcome, Err(Error::LengthMismatch { expected: 1, found: 2 }));
}
