use schur_partition::Error;
use schur_partition::objective::*;

use super::{Draw, Tested, first_nan};
use crate::reference::objectives::textbook;

/// An objective's name, whether it is concave, and its score.
pub type Score = (&'static str, bool, Result<f64, Error>);

pub fn check(draw: &mut Draw) {
    with_type!(draw, respects_majorization: i16, u32, i64, u128, f32, f64, f64);
    with_type!(draw, matches_its_formula: u16, i64, f32, f64);
    with_type!(draw, is_total: i8, u64, i128, f32, f64, f64);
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
        let is_index = ["Theil", "Atkinson"].iter().any(|index| name.starts_with(index));
        let rounding = 1e-14 * unequal.abs().max(if is_index { 1.0 } else { 1e-305 });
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
