use std::cmp::Reverse;

use schur_partition::{Error, Part, balance_in_order};

use super::{Draw, Sizes, Tested, junk_parts};
use crate::reference::Exact;
use crate::reference::in_order::{best_extremes, running_totals, splits};

pub fn check(draw: &mut Draw) {
    if draw.one_in(3) {
        matches_the_dynamic_program(draw);
    } else {
        with_type!(draw, matches_brute_force: u8, i16, u32, i64, u64, i128, u128, f32, f64, f64);
    }
}

fn matches_brute_force<T: Tested>(draw: &mut Draw) {
    let n = draw.up_to(9);
    let sizes = draw.sizes(n, 5);
    let mut values = draw.numbers::<T>(n);
    draw.spoil(&mut values);
    if !draw.one_in(10) {
        for value in values.iter_mut().filter(|value| **value < T::zero()) {
            *value = T::cast(-value.as_f64());
        }
    }
    let mut parts = junk_parts(sizes.parts());
    let outcome = balance_in_order(&values, sizes.bounds(), &mut parts);
    assert_eq!(outcome.err(), sizes.error().or(fault(&values)), "{values:?} in {sizes:?}");
    if outcome.is_err() || parts.is_empty() {
        return;
    }

    let totals = running_totals(values.iter().map(|value| value.exact()));
    assert_no_cut_can_improve(&totals, &sizes, &parts);
    let sums: Vec<Vec<_>> =
        totals.iter().map(|start| totals.iter().map(|end| end - start).collect()).collect();
    // The rule's first two steps, and then whether a part that could hold a value holds none.
    let rank = |cuts: &[usize]| {
        let sums = || cuts.windows(2).map(|run| &sums[run[0]][run[1]]);
        let has_empty = (0..parts.len()).any(|j| cuts[j] == cuts[j + 1] && sizes.upper[j] > 0);
        (sums().max(), Reverse(sums().min()), has_empty)
    };
    let best = splits(n, &sizes.lower, &sizes.upper).iter().map(|cuts| rank(cuts)).min();
    let cuts: Vec<_> = parts.iter().map(|part| part.start).chain([n]).collect();
    assert!(Some(rank(&cuts)) == best, "{values:?} in {sizes:?}: {parts:?}");
}

fn fault<T: Tested>(values: &[T]) -> Option<Error> {
    match values.iter().position(|value| !value.finite()) {
        Some(index) if values[index].as_f64().is_nan() => Some(Error::NotANumber { index }),
        Some(index) => Some(Error::Infinite { index }),
        None => {
            values.iter().position(|&x| x < T::zero()).map(|index| Error::NegativeValue { index })
        }
    }
}

/// Rows long enough for one mended part to upset a chain of others.
fn matches_the_dynamic_program(draw: &mut Draw) {
    let n = draw.up_to(60);
    let sizes = draw.sizes(n, 20);
    let (most, spike) = (draw.pick(&[1, 3, 200]), draw.pick(&[0, 7, 1000]));
    let values: Vec<_> =
        (0..n).map(|_| if draw.one_in(6) { spike } else { draw.up_to(most) as u64 }).collect();
    if sizes.error().is_none() && sizes.parts() > 0 {
        assert_optimal(&values, &sizes);
    }
}

pub fn assert_optimal(values: &[u64], sizes: &Sizes) {
    let mut parts = junk_parts(sizes.parts());
    balance_in_order(values, sizes.bounds(), &mut parts).unwrap();
    let totals = running_totals(values.iter().map(|&value| Exact::integer(value.into())));
    assert_no_cut_can_improve(&totals, sizes, &parts);
    let sums = || parts.iter().map(|part| values[part.range()].iter().sum::<u64>());
    assert_eq!(
        (sums().max().unwrap(), sums().min().unwrap()),
        best_extremes(values, &sizes.lower, &sizes.upper),
        "{values:?} in {sizes:?}: {parts:?}"
    );
}

/// The parts are consecutive runs within their bounds, and obey the rule's third step.
fn assert_no_cut_can_improve(totals: &[Exact], sizes: &Sizes, parts: &[Part]) {
    sizes.assert_obeyed(parts);
    for (j, pair) in parts.windows(2).enumerate() {
        let (start, cut, end) = (pair[0].start, pair[0].end, pair[1].end);
        assert_eq!(cut, pair[1].start, "{parts:?}");
        let fits = |j: usize, size| (sizes.lower[j]..=sizes.upper[j]).contains(&size);
        let gap =
            |at: usize| (&(&totals[at] - &totals[start]) - &(&totals[end] - &totals[at])).abs();
        let allowed = (start..=end).filter(|at| fits(j, at - start) && fits(j + 1, end - at));
        assert!(allowed.map(gap).min() == Some(gap(cut)), "cut {j} of {parts:?} in {sizes:?}");
    }
}
