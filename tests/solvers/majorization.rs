//! The majorization order, and the constrained-shape problems that it solves.

use std::cmp::Ordering::{Equal, Greater, Less};

use schur_partition::majorization::{self, compare, compare_sorted, compare_within, submajorizes};
use schur_partition::{Bounds, Error, Part, maximize, shape};

use crate::checks;
use crate::reference::majorization::{exact, majorizes};
use crate::reference::partitions::sum_vectors;

#[test]
fn agrees_with_the_reference() {
    checks::property(3000, checks::majorization::check);
}

#[test]
fn different_totals_compare_only_weakly() {
    assert_eq!(compare(&[5, 0], &[1, 1], &mut [0; 4]), Ok(None));
    assert_eq!(submajorizes(&[5, 0], &[1, 1], &mut [0; 4]), Ok(true));
}

#[test]
fn large_numbers_compare_exactly() {
    const BIG: u64 = 10u64.pow(13);
    let (a, b) = ([BIG, BIG], [BIG + 1, BIG - 1]);
    assert_eq!(compare(&a, &b, &mut [0; 4]), Ok(Some(Less)));
    assert_eq!(compare(&a.map(|x| x as f64), &b.map(|x| x as f64), &mut [0.0; 4]), Ok(Some(Less)));
    assert_eq!(compare(&[255u8, 255, 0], &[170; 3], &mut [0; 6]), Ok(Some(Greater)));
}

#[test]
fn no_float_term_is_absorbed() {
    let (huge, tiny) = (f64::MAX, f64::from_bits(1));
    let mut scratch = [0.0; 8];
    assert_eq!(
        compare(&[huge, huge, 2.0 * tiny, 0.0], &[huge, tiny, tiny, huge], &mut scratch),
        Ok(Some(Greater))
    );
    assert_eq!(compare(&[huge, -huge, tiny], &[0.0; 3], &mut scratch), Ok(None));
    assert_eq!(compare(&[0.0], &[-0.0], &mut scratch), Ok(Some(Equal)));
}

#[test]
fn example_iii_has_two_vectors_that_do_not_compare() {
    assert_eq!(compare(&[11, 11, 8], &[12, 9, 9], &mut [0; 6]), Ok(None));
}

#[test]
fn a_tolerance_is_explicit() {
    let (a, b, mut scratch) = ([0.3, 0.0], [0.2, 0.1], [0.0; 4]);
    assert_eq!(compare(&a, &b, &mut scratch), Ok(None));
    assert_eq!(compare_within(&a, &b, 1e-12, &mut scratch), Ok(Some(Greater)));
    assert_eq!(compare_within(&a, &b, f64::NAN, &mut scratch), Err(Error::InvalidParameter));
}

#[test]
fn long_vectors_are_sorted_in_full() {
    let mut rng = fastrand::Rng::with_seed(6);
    let mut a: Vec<u32> = (0..5000).map(|_| rng.u32(1..3000)).collect();
    let b = a.clone();
    rng.shuffle(&mut a);
    assert_eq!(compare(&a, &b, &mut [0; 10_000]), Ok(Some(Equal)));
}

#[test]
fn bad_arguments_are_errors() {
    assert_eq!(
        compare(&[1], &[1, 0], &mut [0; 4]),
        Err(Error::LengthMismatch { expected: 1, found: 2 })
    );
    assert_eq!(
        compare(&[1, 0], &[1, 0], &mut [0; 3]),
        Err(Error::BufferTooSmall { needed: 4, found: 3 })
    );
    assert_eq!(compare_sorted(&[1, 1, 1], &[0, 2, 1]), Err(Error::NotSorted { index: 2 }));
    assert_eq!(compare_sorted(&[1.0], &[f32::NAN]), Err(Error::NotANumber { index: 0 }));
    assert_eq!(majorization::most_equal(&[[0; 2]; 0], &mut []), Ok(None));
}

#[test]
fn propositions_3_1_and_4_1_solve_constrained_shapes() {
    let allowed = [[3, 2, 1], [2, 2, 2], [1, 4, 1], [1, 3, 2]];
    let mut parts = [Part::EMPTY; 3];

    let top = majorization::most_unequal(&allowed, &mut [0; 6]).unwrap().unwrap();
    let mut values = [6, 2, 9, 1, 5, 3];
    maximize(&mut values, Bounds::exact(&allowed[top]), &mut parts).unwrap();
    let sums = checks::maximize::true_sums(&values, &parts);
    let mut rivals = allowed.iter().flat_map(|sizes| sum_vectors(&exact(&values), sizes, sizes));
    assert!(rivals.all(|rival| majorizes(&sums, &rival)));

    let bottom = majorization::most_equal(&allowed, &mut [0; 6]).unwrap().unwrap();
    shape::most_equal(6, Bounds::exact(&allowed[bottom]), &mut parts).unwrap();
    assert_eq!(checks::lens(&parts), [2, 2, 2]);

    // The two extreme shapes of Example I.
    assert_eq!(majorization::most_unequal(&[[5, 2, 2], [1, 4, 4]], &mut [0; 6]), Ok(None));
}
