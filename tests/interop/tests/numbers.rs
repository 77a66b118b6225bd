//! Number types from other crates.

use fixed::types::I16F16;
use half::f16;
use num_traits::Zero;
use schur_partition::{Bounds, Error, Part, maximize};

const VALUES: [i32; 8] = [7, 1, 9, 4, 3, 8, 2, 5];

fn most_unequal_sums<T: Copy + PartialOrd + Zero + 'static>(mut values: [T; 8]) -> [T; 3] {
    let mut parts = [Part::EMPTY; 3];
    maximize(&mut values, Bounds::new(&[2, 1, 1], &[4, 2, 3]), &mut parts).unwrap();
    parts.map(|part| values[part.range()].iter().fold(T::zero(), |sum, &value| sum + value))
}

#[test]
fn maximize_takes_half_floats() {
    let half = |x: i32| f16::from_f32(x as f32 / 4.0);
    assert_eq!(most_unequal_sums(VALUES.map(half)), [29, 1, 9].map(half));

    let outcome = maximize(&mut [f16::ONE, f16::NAN], Bounds::exact(&[2]), &mut [Part::EMPTY]);
    assert_eq!(outcome, Err(Error::NotANumber { index: 1 }));
}

#[test]
fn maximize_takes_fixed_point() {
    let fixed = |x: i32| I16F16::from_num(x) / -4;
    assert_eq!(most_unequal_sums(VALUES.map(fixed)), [29, 1, 9].map(fixed));
}
