//! The most unequal and the most equal sizes.

use schur_partition::{Bounds, Error, Part, shape};

use crate::checks;
use crate::checks::{Sizes, lens};

fn most_unequal(n: usize, bounds: Bounds) -> Result<Vec<usize>, Error> {
    let mut parts = vec![Part::EMPTY; bounds.parts()];
    shape::most_unequal(n, bounds, &mut parts).map(|()| lens(&parts))
}

#[test]
fn agrees_with_the_reference() {
    checks::property(5000, checks::shape::check);
}

#[test]
fn the_existence_test_is_exact_for_all_small_bounds() {
    let ranges: Vec<_> =
        (0..=5).flat_map(|lower| (lower..=5).map(move |upper| (lower, upper))).collect();
    for code in 0..ranges.len().pow(3) {
        let digits = [0, 1, 2].map(|place| code / ranges.len().pow(place) % ranges.len());
        let (lower, upper): (Vec<usize>, Vec<usize>) =
            digits.iter().map(|&digit| ranges[digit]).unzip();
        for n in lower.iter().sum()..=upper.iter().sum() {
            let sizes = Sizes { n, lower: lower.clone(), upper: upper.clone(), is_uniform: false };
            checks::shape::most_unequal(&sizes, 1);
        }
    }
}

#[test]
fn lemma_3_3_fills_consistent_bounds_from_the_last_part() {
    assert_eq!(most_unequal(15, Bounds::new(&[1, 2, 2, 3], &[3, 4, 6, 7])), Ok(vec![1, 2, 5, 7]));
    assert_eq!(most_unequal(10, Bounds::uniform(4, 1, 5)), Ok(vec![1, 1, 3, 5]));
}

#[test]
fn inconsistent_bounds_can_have_a_majorizing_shape() {
    assert_eq!(most_unequal(20, Bounds::new(&[2, 4, 3, 4], &[5, 8, 9, 4])), Ok(vec![2, 5, 9, 4]));
}

#[test]
fn sizes_reach_the_end_of_usize() {
    const MAX: usize = usize::MAX;
    assert_eq!(most_unequal(MAX, Bounds::uniform(3, 1, MAX)), Ok(vec![1, 1, MAX - 2]));
    assert_eq!(most_unequal(MAX, Bounds::uniform(2, MAX, MAX)), Err(Error::LowerBoundsExceedTotal));
}

#[test]
fn lengths_must_agree() {
    let mismatch = |expected, found| Err(Error::LengthMismatch { expected, found });
    let mut parts = [Part::EMPTY; 2];
    assert_eq!(shape::most_unequal(2, Bounds::new(&[0, 0], &[2]), &mut parts), mismatch(2, 1));
    assert_eq!(shape::most_unequal(2, Bounds::exact(&[2]), &mut parts), mismatch(1, 2));
    let endless = Bounds::uniform(usize::MAX, 0, 1);
    assert_eq!(shape::most_unequal(2, endless, &mut parts), mismatch(usize::MAX, 2));
}
