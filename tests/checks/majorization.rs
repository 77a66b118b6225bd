use schur_partition::objective::{Objective, TopSum};
use schur_partition::{Error, majorization};

use super::{Draw, Tested};
use crate::reference::Exact;
use crate::reference::majorization::{self as truth, exact};

pub fn check(draw: &mut Draw) {
    with_type!(draw, orders: u8, i8, i32, u64, i64, u128, i128, f32, f64, f64)
}

/// A vector that is often comparable with `entries`: some of them traded, and all shuffled.
fn relative<T: Tested>(draw: &mut Draw, entries: &[T]) -> Vec<T> {
    let mut other = entries.to_vec();
    for _ in 0..draw.up_to(3).min(entries.len()) {
        let (from, to) = (draw.up_to(entries.len() - 1), draw.up_to(entries.len() - 1));
        let (less, more) =
            (&other[from].exact() - &Exact::integer(1), &other[to].exact() + &Exact::integer(1));
        if draw.one_in(8) {
            other[from] = draw.numbers(1)[0];
        } else if from != to && T::can_hold(&less) && T::can_hold(&more) {
            (other[from], other[to]) = (other[from] - T::one(), other[to] + T::one());
        }
    }
    draw.rng().shuffle(&mut other);
    other
}

fn orders<T: Tested>(draw: &mut Draw) {
    let len = draw.pick(&[3, 6, 6, 40]);
    let len = draw.up_to(len);
    let mut a = draw.numbers::<T>(len);
    let mut b = relative(draw, &a);
    let list = [relative(draw, &a), a.clone(), b.clone(), relative(draw, &b)];
    let scratch = &mut vec![T::GREATEST; 2 * len + draw.up_to(1)];

    let spoiled = if draw.one_in(2) { &mut a } else { &mut b };
    draw.spoil(spoiled);
    if let Some(index) = spoiled.iter().position(|entry| !entry.finite()) {
        let is_nan = spoiled[index].as_f64().is_nan();
        let error = if is_nan { Error::NotANumber { index } } else { Error::Infinite { index } };
        assert_eq!(majorization::top_sum(spoiled, 0, scratch), Err(error));
        assert_eq!(majorization::compare(&a, &b, scratch), Err(error));
        return assert_eq!(majorization::supermajorizes(&a, &b, scratch), Err(error));
    }

    let (x, y) = (exact(&a), exact(&b));
    let order = truth::compare_within(&x, &y, &Exact::ZERO);
    assert_eq!(majorization::compare(&a, &b, scratch), Ok(order), "{a:?} {b:?}");
    assert_eq!(majorization::submajorizes(&a, &b, scratch), Ok(truth::submajorizes(&x, &y)));
    assert_eq!(majorization::supermajorizes(&a, &b, scratch), Ok(truth::supermajorizes(&x, &y)));

    let tolerance = draw.numbers::<T>(1)[0];
    let expected =
        (tolerance >= T::zero()).then(|| truth::compare_within(&x, &y, &tolerance.exact()));
    assert_eq!(
        majorization::compare_within(&a, &b, tolerance, scratch),
        expected.ok_or(Error::InvalidParameter)
    );

    let k = draw.up_to(len + 1);
    let sum = majorization::top_sum(&a, k, scratch);
    assert_eq!(sum, TopSum(k).evaluate(&a));
    match [vec![Exact::ZERO], truth::top_sums(&x)].concat().get(k) {
        None => assert_eq!(sum, Err(Error::InvalidParameter)),
        Some(top) if T::can_hold(top) => assert!(sum.unwrap().is_nearest_to(top)),
        Some(_) => assert_eq!(sum, Err(Error::Overflow { index: None })),
    }

    let vectors = list.each_ref().map(|vector| exact(vector));
    let top =
        vectors.iter().position(|top| vectors.iter().all(|other| truth::majorizes(top, other)));
    let bottom = vectors
        .iter()
        .position(|bottom| vectors.iter().all(|other| truth::majorizes(other, bottom)));
    assert_eq!(majorization::most_unequal(&list, scratch), Ok(top), "{list:?}");
    assert_eq!(majorization::most_equal(&list, scratch), Ok(bottom), "{list:?}");

    [&mut a, &mut b]
        .into_iter()
        .for_each(|entries| entries.sort_by(|x, y| x.partial_cmp(y).unwrap()));
    assert_eq!(majorization::compare_sorted(&a, &b), Ok(order));
}
