use schur_partition::{Error, Part, maximize, maximize_by_key, maximize_sorted, part_sums};

use super::{Draw, Sizes, Tested, assert_permutation, bits, first_nan, junk_parts};
use crate::reference::majorization::{exact, majorizes};
use crate::reference::partitions::{majorizing_shape, shapes, sum_vectors};
use crate::reference::{Exact, Number};

pub fn check(draw: &mut Draw) {
    with_type!(draw, partition: u8, i8, u16, i16, u32, i32, i64, u128, i128, f32, f64)
}

pub fn check_sums(draw: &mut Draw) {
    with_type!(draw, sums: u8, i8, u16, i16, u32, i32, u64, i64, u128, i128, usize, isize, f32, f64, f32, f64)
}

pub fn true_sums<T: Number>(values: &[T], parts: &[Part]) -> Vec<Exact> {
    parts.iter().map(|part| T::total(&values[part.range()])).collect()
}

fn partition<T: Tested>(draw: &mut Draw) {
    let n = draw.up_to(7);
    let sizes = draw.sizes(n, if n > 6 { 3 } else { 4 });
    let mut values = draw.values::<T>(n);
    let bounds = sizes.bounds();
    verify(&values, &sizes, |values, parts| maximize(values, bounds, parts));
    verify(&values, &sizes, |values, parts| maximize_by_key(values, bounds, parts, |&value| value));
    if first_nan(&values).is_none() {
        values.sort_by(|a, b| a.partial_cmp(b).unwrap());
        verify(&values, &sizes, |values, parts| maximize_sorted(values, bounds, parts));
    }
}

fn verify<T: Tested>(
    values: &[T],
    sizes: &Sizes,
    solve: impl Fn(&mut [T], &mut [Part]) -> Result<(), Error>,
) {
    let (mut output, mut parts) = (values.to_vec(), junk_parts(sizes.parts()));
    let outcome = solve(&mut output, &mut parts);
    let context = format!("{values:?} in {sizes:?}: {outcome:?}");
    if outcome.is_err() {
        assert_eq!(bits(&output), bits(values), "{context}");
    }
    let nan = first_nan(values).map(|index| Error::NotANumber { index });
    if let Some(error) = nan.or(sizes.error()) {
        return assert_eq!(outcome, Err(error), "{context}");
    }
    let Some(shape) = majorizing_shape(&shapes(sizes.n, &sizes.lower, &sizes.upper)) else {
        return assert_eq!(outcome, Err(Error::NoMajorizingShape), "{context}");
    };
    let zero = T::default();
    let is_mixed = values.iter().any(|&x| x < zero) && values.iter().any(|&x| x > zero);
    if is_mixed && shape.first() != shape.last() {
        let Err(Error::MixedSigns { negative, positive }) = outcome else { panic!("{context}") };
        return assert!(values[negative] < zero && values[positive] > zero, "{context}");
    }

    assert_eq!(outcome, Ok(()), "{context}");
    assert_permutation(values, &output);
    sizes.assert_obeyed(&parts);
    let sums = true_sums(&output, &parts);
    for other in sum_vectors(&exact(values), &sizes.lower, &sizes.upper) {
        assert!(majorizes(&sums, &other), "{context}");
    }
}

fn sums<T: Tested>(draw: &mut Draw) {
    let len = draw.up_to(12);
    let mut values = draw.numbers::<T>(len);
    if draw.one_in(3) {
        values.extend(values.clone().iter().skip(1).map(|value| T::cast(-value.as_f64())));
    }
    draw.spoil(&mut values);
    let part = Part { start: draw.up_to(2).min(len), end: values.len() };
    let members = &values[part.range()];

    let mut sum = [T::default()];
    let outcome = part_sums(&values, &[part], &mut sum);
    let mut infinite = 0.0;
    let nan = members.iter().position(|value| {
        infinite += if value.finite() { 0.0 } else { value.as_f64() };
        infinite.is_nan()
    });
    if let Some(offset) = nan {
        assert_eq!(outcome, Err(Error::NotANumber { index: part.start + offset }));
    } else if infinite != 0.0 || T::can_hold(&T::total(members)) {
        assert_eq!(outcome, Ok(()), "{members:?}");
        assert!(sum[0].is_nearest_to(&T::total(members)), "{members:?} gave {sum:?}");
    } else {
        assert_eq!(outcome, Err(Error::Overflow { index: Some(0) }), "{members:?}");
    }
}
