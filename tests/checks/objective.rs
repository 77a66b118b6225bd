use schur_partition::Error;
use schur_partition::objective::*;

use super::{Draw, Tested, first_nan};
use crate::reference::objectives::{Precise, textbook};
use crate::reference::{Exact, Number};

/// An objective's name, whether it is concave, and its score.
pub type Score = (&'static str, bool, Result<f64, Error>);

pub fn check(draw: &mut Draw) {
    with_type!(draw, respects_majorization: i16, u32, i64, u128, f32, f64, f64);
    with_type!(draw, matches_its_formula: u16, i64, f32, f64);
    with_type!(draw, is_total: i8, u64, i128, f32, f64, f64);
    with_type!(draw, ranks_nearly_equal_sums: u32, i64, u128, f32, f64);
    with_type!(draw, ignores_the_order: i8, u64, i128, f32, f64);
    with_type!(draw, ranks_any_list: i8, u16, i64, u128, i128, f32, f64);
    // The reference takes far longer than all the rest.
    if draw.one_in(25) {
        with_type!(draw, keeps_its_relative_accuracy: u32, i64, u128, f32, f64, f64);
    }
}

pub fn scores<T: Tested>(sums: &[T]) -> Vec<Score> {
    fn score<T, O: Objective<T, Value: schur_partition::Scalar>>(
        name: &'static str,
        objective: O,
        sums: &[T],
    ) -> Score {
        (
            name,
            O::IS_CONCAVE,
            objective.evaluate(sums).map(|value| value.to_string().parse().unwrap()),
        )
    }
    macro_rules! all {
        ($($objective:expr),*) => { vec![$(score(stringify!($objective), $objective, sums)),*] };
    }
    let hinge = Separable(|sum: T| (sum.as_f64() - 3.0).max(0.0));
    all![
        Largest,
        Smallest,
        Range,
        TopSum(2),
        SumOfSquares,
        Variance,
        PNorm(1.0),
        PNorm(2.0),
        PNorm(2.5),
        PNorm(f64::INFINITY),
        LogSumExp,
        hinge,
        Gini,
        Herfindahl,
        Theil,
        Atkinson(0.0),
        Atkinson(0.5),
        Atkinson(1.0),
        Atkinson(3.0),
        Entropy,
        Jain,
        Reliability
    ]
}

fn matches_its_formula<T: Tested>(draw: &mut Draw) {
    let (len, most) = (2 + draw.up_to(5), draw.pick(&[1, 4, 300]));
    let mut floats: Vec<_> = (0..len).map(|_| draw.up_to(most) as f64).collect();
    floats[draw.up_to(len - 1)] += 1.0;
    let sums: Vec<_> = floats.iter().map(|&sum| T::cast(sum)).collect();
    for (name, is_concave, score) in
        scores(&sums).into_iter().filter(|score| score.0 != "Reliability")
    {
        let expected = textbook(name, &floats);
        assert!(
            (score.unwrap() - expected).abs() < 1e-13 * expected.max(1.0),
            "{name} of {sums:?}"
        );
        assert_eq!(is_concave, ["Smallest", "Entropy", "Jain"].contains(&name));
    }
}

/// Moving an amount from a larger sum to a smaller one never makes the sums more unequal.
fn respects_majorization<T: Tested>(draw: &mut Draw) {
    let len = 2 + draw.up_to(5);
    let (lowest, span) = draw.pick(&[(0, 4), (0, 1000), (-30, 30), (-500, 1000)]);
    let lowest = if T::cast(-1.0) < T::zero() { lowest } else { 0 };
    let before: Vec<i32> = (0..len).map(|_| lowest + draw.up_to(span) as i32).collect();
    let mut after = before.clone();
    for _ in 0..=draw.up_to(2) {
        let (from, to) = (draw.up_to(len - 1), draw.up_to(len - 1));
        let amount = draw.up_to((after[from] - after[to]).max(0) as usize) as i32;
        after[from] -= amount;
        after[to] += amount;
    }

    let exponent = match (T::IS_FLOAT, size_of::<T>()) {
        (true, 8) => draw.pick(&[0, -6, 400, -400, 1010, -1060]),
        (true, _) => draw.pick(&[0, -6, 110, -140]),
        (false, bytes) => draw.pick(&[0, 8 * bytes as i32 - 14]),
    };
    let scale = 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
    let score = |sums: &[i32]| {
        scores(&sums.iter().map(|&sum| T::cast(f64::from(sum) * scale)).collect::<Vec<_>>())
    };
    for ((name, is_concave, unequal), (_, _, equal)) in
        score(&before).into_iter().zip(score(&after))
    {
        let (Ok(unequal), Ok(equal)) = (unequal, equal) else { continue };
        let gain = if is_concave { equal - unequal } else { unequal - equal };
        let rounding = 1e-14 * unequal.abs().max(1e-305);
        assert!(
            gain >= -rounding,
            "{name}: {before:?} to {after:?} at 2^{exponent}: {unequal} to {equal}"
        );
    }
}

/// Whatever the sums, an objective gives a number or an error that is true of them.
fn is_total<T: Tested>(draw: &mut Draw) {
    let len = draw.up_to(5);
    let sums = draw.values::<T>(len);
    for (name, _, score) in scores(&sums) {
        let is_right = match score {
            Ok(score) => !score.is_nan() && first_nan(&sums).is_none(),
            Err(Error::NotANumber { index }) => sums[index].as_f64().is_nan(),
            Err(Error::Infinite { index }) => sums[index].as_f64().is_infinite(),
            Err(Error::OutOfDomain { index }) => {
                (sums[index] > T::zero()) == (name == "Reliability")
            }
            Err(Error::Empty) => sums.is_empty(),
            Err(Error::InvalidParameter) => name == "TopSum(2)" && len < 2,
            Err(Error::Overflow { .. }) => {
                let can_grow = ["Range", "TopSum", "SumOf", "Variance", "PNorm", "hinge"];
                let limit = T::GREATEST.as_f64().sqrt() / 8.0;
                can_grow.iter().any(|start| name.starts_with(start))
                    && sums.iter().any(|sum| sum.as_f64().abs() > limit)
            }
            Err(_) => false,
        };
        assert!(is_right, "{name} of {sums:?}: {score:?}");
    }
}

/// A positive number whose neighbours, up to `2^room` places on, are evenly spaced.
fn base<T: Tested>(draw: &mut Draw, room: usize) -> u128 {
    let width =
        if T::IS_FLOAT { T::cast(1.0).bits().trailing_zeros() } else { T::GREATEST.bits().ilog2() };
    let low = draw.rng().u128(..1 << width) >> (room + 1) << (room + 1);
    let scale = T::cast(2f64.powi(draw.pick(&[0, -1, 3, -30, 30, 52]))).bits();
    if T::IS_FLOAT { scale + low } else { (low | 1 << width) >> draw.up_to(width as usize - 30) }
}

/// A transfer between nearly equal sums never makes a score worse, not even in its last bit. The
/// scores that are 0 at equality show every such transfer.
fn ranks_nearly_equal_sums<T: Tested>(draw: &mut Draw) {
    let (base, most) = (base::<T>(draw, 10), draw.pick(&[2, 20, 1000]));
    let before: Vec<_> = (0..2 + draw.up_to(5)).map(|_| draw.up_to(most)).collect();
    let (from, to) = (draw.up_to(before.len() - 1), draw.up_to(before.len() - 1));
    let Some(spare) = before[from].checked_sub(before[to] + 2) else { return };
    let (mut after, amount) = (before.clone(), 1 + draw.up_to(spare));
    (after[from], after[to]) = (after[from] - amount, after[to] + amount);

    let is_negative = T::LEAST < T::zero() && draw.one_in(3);
    let [before, after] = [before, after].map(|offsets| {
        let sums = offsets.iter().map(|&offset| T::with_bits(base + offset as u128));
        sums.map(|sum| if is_negative { T::zero() - sum } else { sum }).collect::<Vec<_>>()
    });
    for ((name, is_concave, unequal), (_, _, equal)) in
        scores(&before).into_iter().zip(scores(&after))
    {
        let (Ok(unequal), Ok(equal)) = (unequal, equal) else { continue };
        let gain = if is_concave { equal - unequal } else { unequal - equal };
        let is_strict =
            ["Variance", "Gini", "Theil", "Atkinson(0.5)", "Atkinson(1.0)", "Atkinson(3.0)"];
        // The hinge's terms are the test's own, and round.
        let is_right =
            if is_strict.contains(&name) { gain > 0.0 } else { gain >= 0.0 || name == "hinge" };
        assert!(is_right, "{name}: {before:?} to {after:?}: {unequal} to {equal}");
    }
}

fn ignores_the_order<T: Tested>(draw: &mut Draw) {
    let len = draw.pick(&[3, 5, 8, 20]);
    let mut sums = draw.values::<T>(len);
    let scores = |sums: &[T]| scores(sums).into_iter().map(|(name, _, score)| (name, score.ok()));
    let before: Vec<_> = scores(&sums).collect();
    draw.rng().shuffle(&mut sums);
    assert_eq!(before, scores(&sums).collect::<Vec<_>>(), "{sums:?}");
}

/// From sums that differ in their last bit to sums that are far apart.
fn keeps_its_relative_accuracy<T: Tested>(draw: &mut Draw) {
    let mut rng = draw.rng();
    let len = 2 + draw.up_to(2);
    let sums: Vec<T> = if draw.one_in(3) {
        let span = draw.pick(&[0.5, 2.0, 30.0]);
        let scale = if T::IS_FLOAT { 0.01 } else { 3.0 };
        (0..len).map(|_| T::cast(scale * (span * rng.f64()).exp2())).collect()
    } else {
        let room = 1 + draw.up_to(if size_of::<T>() == 4 { 21 } else { 50 });
        let base = base::<T>(draw, room);
        (0..len).map(|_| T::with_bits(base + rng.u128(..1 << room))).collect()
    };
    if sums.iter().any(|&sum| sum != sums[0]) {
        let aversion = draw.pick(&[1e-9, 0.3, 0.5, 0.9, 1.0 - 1e-9, 1.0, 1.0, 2.0, 40.0, 1e4]);
        assert_accurate(&sums, aversion, draw.pick(&[1.0, 1.01, 2.0, 3.0, 50.0]));
    }
}

/// Every rounded score of these positive, unequal sums is right to 14 digits.
pub fn assert_accurate<T: Tested>(sums: &[T], aversion: f64, order: f64) {
    let precise = Precise::new(sums.iter().map(|sum| sum.exact()).collect());
    let check = |name: &str, found: Result<f64, Error>, expected: f64| {
        let is_close = found.is_ok_and(|found| (found - expected).abs() <= 1e-14 * expected.abs());
        assert!(is_close, "{name} of {sums:?}: {found:?}, not {expected}");
    };
    check(
        &format!("Atkinson({aversion})"),
        Atkinson(aversion).evaluate(sums),
        precise.atkinson(aversion),
    );
    check(&format!("PNorm({order})"), PNorm(order).evaluate(sums), precise.norm(order));
    let names = ["Variance", "Gini", "Herfindahl", "Jain", "Theil", "Entropy", "LogSumExp"];
    for (name, _, found) in scores(sums) {
        if names.contains(&name) || name == "SumOfSquares" && T::IS_FLOAT {
            check(name, found, precise.score(name));
        }
    }
    if T::IS_FLOAT
        && sums.iter().any(|sum| sum.as_f64() < 20.0)
        && sums.iter().all(|sum| sum.as_f64() < 300.0)
    {
        let name = "Reliability of their negatives";
        let negatives: Vec<_> = sums.iter().map(|&sum| T::zero() - sum).collect();
        check(name, Reliability.evaluate(&negatives), precise.score(name));
    }
}

/// `TopSum` and `Gini` of an unsorted list, against sums over a sorted copy.
pub fn assert_ranked_rightly<T: Tested>(sums: &[T], count: usize) {
    let mut sorted = sums.to_vec();
    sorted.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let top = Number::total(&sorted[sums.len() - count..]);
    match TopSum(count).evaluate(sums) {
        Ok(found) => assert!(found.is_nearest_to(&top), "TopSum({count}) of {sums:?}: {found}"),
        Err(error) => assert!(error == Error::Overflow { index: None } && !T::can_hold(&top)),
    }

    let Ok(gini) = Gini.evaluate(sums) else { return assert!(sorted[0] < T::zero()) };
    assert_eq!(Gini.evaluate(&sorted), Ok(gini), "{sums:?}");
    // Each sum is the greater in as many pairs as its place, and the lesser in the rest.
    let len = sums.len() as i128;
    let weighted =
        sorted.iter().zip(0..).map(|(x, place)| &x.exact() * &Exact::integer(2 * place + 1 - len));
    let gaps: Exact = weighted.sum();
    let found = &(&gini.exact() * &Exact::integer(len)) * &Number::total(sums);
    assert!((&found - &gaps).abs() <= &gaps * &1e-15.exact(), "Gini of {sums:?}: {gini}");
}

fn ranks_any_list<T: Tested>(draw: &mut Draw) {
    let len = 1 + draw.up_to(40);
    let mut sums = draw.values::<T>(len);
    sums.iter_mut().filter(|sum| !sum.finite()).for_each(|sum| *sum = T::zero());
    assert_ranked_rightly(&sums, draw.up_to(len));
}
