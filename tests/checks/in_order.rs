use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use schur_partition::{Error, Part, balance_in_order, balance_in_order_by_speed};

use super::{Draw, Sizes, Tested, junk_parts};
use crate::reference::Exact;
use crate::reference::in_order::{best_extremes, running_totals, splits, time_factors};

pub fn check(draw: &mut Draw) {
    if draw.one_in(3) {
        matches_the_dynamic_program(draw);
    } else {
        with_type!(draw, matches_brute_force: u8, i16, u32, i64, u64, i128, u128, f32, f64, f64);
    }
}

/// Numbers that are mostly at least `least`, and now and then negative or not finite.
fn mostly_from<T: Tested>(draw: &mut Draw, len: usize, least: T) -> Vec<T> {
    let mut numbers = draw.numbers::<T>(len);
    draw.spoil(&mut numbers);
    if !draw.one_in(10) {
        for number in numbers.iter_mut().filter(|number| **number < least) {
            let mirrored = T::cast(-number.as_f64());
            *number = if mirrored < least { least } else { mirrored };
        }
    }
    numbers
}

/// The outcome of the call with speeds, or of the one without.
fn split<T: Tested>(values: &[T], sizes: &Sizes, speeds: Option<&[T]>) -> Result<Vec<Part>, Error> {
    let mut parts = junk_parts(sizes.parts());
    match speeds {
        Some(speeds) => balance_in_order_by_speed(values, sizes.bounds(), speeds, &mut parts)?,
        None => balance_in_order(values, sizes.bounds(), &mut parts)?,
    }
    Ok(parts)
}

fn matches_brute_force<T: Tested>(draw: &mut Draw) {
    let n = draw.up_to(9);
    let sizes = draw.sizes(n, 5);
    let values = mostly_from(draw, n, T::zero());
    let has_speeds = draw.one_in(2);
    let mut speeds = vec![T::one(); sizes.parts()];
    if has_speeds {
        let least = draw.pick(&[T::one(), T::with_bits(1)]);
        speeds = mostly_from(draw, sizes.parts(), least);
    }
    let case = format!("{values:?} in {sizes:?} at {speeds:?}");
    let outcome = split(&values, &sizes, has_speeds.then_some(&speeds));
    let bad_speed = speeds.iter().position(|&speed| !speed.finite() || speed <= T::zero());
    let bad_speed = bad_speed.map(|index| Error::InvalidSpeed { index });
    assert_eq!(outcome.clone().err(), sizes.error().or(bad_speed).or(fault(&values)), "{case}");
    let Some(parts) = outcome.ok().filter(|parts| !parts.is_empty()) else { return };
    if has_speeds {
        let alike = split(&values, &sizes, Some(&vec![speeds[0]; speeds.len()]));
        assert_eq!(alike, split(&values, &sizes, None), "{case}");
    }

    let totals = running_totals(values.iter().map(|value| value.exact()));
    let factors = time_factors(&speeds);
    assert_no_cut_can_improve(&totals, &factors, &sizes, &parts);
    let splits = splits(n, &sizes.lower, &sizes.upper);
    // Exact products are slow, so each run's time is worked out once, and replaced by its rank.
    let runs = |cuts: &[usize]| Vec::from_iter((0..parts.len()).map(|j| (j, cuts[j], cuts[j + 1])));
    let times: BTreeMap<_, _> = BTreeSet::from_iter(splits.iter().flat_map(|cuts| runs(cuts)))
        .into_iter()
        .map(|run @ (j, start, end)| (run, &(&totals[end] - &totals[start]) * &factors[j]))
        .collect();
    let ordered = Vec::from_iter(BTreeSet::from_iter(times.values()));
    let ranks = BTreeMap::from_iter(times.iter().map(|(run, t)| (run, ordered.binary_search(&t))));
    // The rule's first two steps, and then whether a part that could hold a value holds none.
    let rank = |cuts: &[usize]| {
        let times = || runs(cuts).into_iter().map(|run| ranks[&run]);
        let has_empty = (0..parts.len()).any(|j| cuts[j] == cuts[j + 1] && sizes.upper[j] > 0);
        (times().max(), Reverse(times().min()), has_empty)
    };
    let cuts: Vec<_> = parts.iter().map(|part| part.start).chain([n]).collect();
    assert!(Some(rank(&cuts)) == splits.iter().map(|cuts| rank(cuts)).min(), "{case}: {parts:?}");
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
        let speeds = Vec::from_iter((0..sizes.parts()).map(|_| draw.pick(&[1, 2, 3, 7, 60])));
        assert_optimal(&values, &sizes, draw.one_in(2).then_some(&speeds));
    }
}

/// Every speed divides this, so a time times it is a whole number.
const COMMON_MULTIPLE: u64 = 420;

pub fn assert_optimal(values: &[u64], sizes: &Sizes, speeds: Option<&[u64]>) {
    let parts = split(values, sizes, speeds).unwrap();
    let factor = |j: usize| COMMON_MULTIPLE / speeds.map_or(1, |speeds| speeds[j]);
    let factors = Vec::from_iter((0..parts.len()).map(factor));
    let exact = |&number: &u64| Exact::integer(number.into());
    let totals = running_totals(values.iter().map(exact));
    assert_no_cut_can_improve(&totals, &Vec::from_iter(factors.iter().map(exact)), sizes, &parts);
    let sums = parts.iter().map(|part| values[part.range()].iter().sum::<u64>());
    let times = sums.zip(&factors).map(|(sum, factor)| sum * factor);
    assert_eq!(
        (times.clone().max().unwrap(), times.min().unwrap()),
        best_extremes(values, &factors, &sizes.lower, &sizes.upper),
        "{values:?} in {sizes:?} at {speeds:?}: {parts:?}"
    );
}

/// The parts are consecutive runs within their bounds, and obey the rule's third step. With equal
/// speeds, two sums are closer exactly if both lie strictly between the old two.
fn assert_no_cut_can_improve(totals: &[Exact], factors: &[Exact], sizes: &Sizes, parts: &[Part]) {
    sizes.assert_obeyed(parts);
    for (j, pair) in parts.windows(2).enumerate() {
        let (start, cut, end) = (pair[0].start, pair[0].end, pair[1].end);
        assert_eq!(cut, pair[1].start, "{parts:?}");
        let fits = |j: usize, size| (sizes.lower[j]..=sizes.upper[j]).contains(&size);
        let times = |at: usize| {
            let left = &(&totals[at] - &totals[start]) * &factors[j];
            let right = &(&totals[end] - &totals[at]) * &factors[j + 1];
            if left < right { (left, right) } else { (right, left) }
        };
        let (shorter, longer) = times(cut);
        let allowed = (start..=end).filter(|at| fits(j, at - start) && fits(j + 1, end - at));
        let can_improve = allowed.map(times).any(|(low, high)| shorter < low && high < longer);
        assert!(!can_improve, "cut {j} of {parts:?} in {sizes:?}");
    }
}
