//! The ready objectives.

mod checks;
mod reference;

use std::f64::consts::{LN_2, SQRT_2};

use checks::objective::scores;
use schur_partition::Error;
use schur_partition::objective::*;

fn assert_close(found: Result<f64, Error>, expected: f64, name: &str) {
    let is_close = found.is_ok_and(|found| (found - expected).abs() <= 1e-13 * expected.abs());
    assert!(is_close, "{name}: {found:?}, not {expected}");
}

/// The textbook formulas, which are accurate enough on moderate numbers.
fn textbook(name: &str, x: &[f64]) -> f64 {
    let (p, total) = (x.len() as f64, x.iter().sum::<f64>());
    let sum = |term: &dyn Fn(f64) -> f64| x.iter().map(|&x| term(x)).sum::<f64>();
    let mut sorted = x.to_vec();
    sorted.sort_by(|a, b| b.total_cmp(a));
    let (mean, squares) = (total / p, sum(&|x| x * x));
    match name {
        "Largest" | "PNorm(f64::INFINITY)" => sorted[0],
        "Smallest" => sorted[x.len() - 1],
        "Range" => sorted[0] - sorted[x.len() - 1],
        "TopSum(2)" => sorted[0] + sorted[1],
        "SumOfSquares" => squares,
        "Variance" => sum(&|x| (x - mean).powi(2)) / p,
        "PNorm(1.0)" => total,
        "PNorm(2.5)" => sum(&|x| x.powf(2.5)).powf(0.4),
        "LogSumExp" => sum(&f64::exp).ln(),
        "hinge" => sum(&|x| (x - 3.0).max(0.0)),
        "Gini" => sum(&|a| sum(&|b| (a - b).abs())) / (2.0 * p * total),
        "Herfindahl" => squares / (total * total),
        "Jain" => total * total / (p * squares),
        "Theil" => sum(&|x| if x > 0.0 { x / mean * (x / mean).ln() } else { 0.0 }) / p,
        "Entropy" => -sum(&|x| if x > 0.0 { x / total * (x / total).ln() } else { 0.0 }),
        "Atkinson(0.0)" => 0.0,
        "Atkinson(0.5)" => 1.0 - (sum(&f64::sqrt) / p).powi(2) / mean,
        "Atkinson(1.0)" => 1.0 - x.iter().product::<f64>().powf(1.0 / p) / mean,
        "Atkinson(3.0)" => 1.0 - (sum(&|x| x.powi(-2)) / p).powf(-0.5) / mean,
        _ => panic!("no formula for {name}"),
    }
}

#[test]
fn each_respects_majorization() {
    checks::property(3000, checks::objective::check);
}

#[test]
fn each_matches_its_textbook_formula() {
    for sums in [&[1, 2, 3][..], &[9, 0, 4, 4, 30, 1], &[7, 7, 7], &[2, 17]] {
        let floats: Vec<_> = sums.iter().map(|&sum| f64::from(sum)).collect();
        let all = scores(sums).into_iter().chain(scores(&floats));
        for (name, is_concave, score) in all.filter(|score| score.0 != "Reliability") {
            let expected = textbook(name, &floats);
            assert!(
                (score.unwrap() - expected).abs() < 1e-13 * expected.max(1.0),
                "{name} of {sums:?}"
            );
            assert_eq!(is_concave, ["Smallest", "Entropy", "Jain"].contains(&name));
        }
    }
}

#[test]
fn relative_indices_do_not_depend_on_the_scale() {
    let indices =
        ["Gini", "Herfindahl", "Jain", "Theil", "Entropy", "Atkinson(0.5)", "Atkinson(3.0)"];
    for scale in [f64::from_bits(1), 1e-200, f64::MAX / 8.0] {
        let scaled = scores(&[1.0, 7.0, 6.0].map(|sum| sum * scale));
        for (name, _, score) in scaled.into_iter().filter(|score| indices.contains(&score.0)) {
            assert_close(score, textbook(name, &[1.0, 7.0, 6.0]), name);
        }
    }
}

#[test]
fn gini_handles_its_edge_cases() {
    assert_eq!(Gini.evaluate(&[7, 7, 7]), Ok(0.0));
    assert_eq!(Gini.evaluate(&[0, 0]), Ok(0.0));
    assert_eq!(Gini.evaluate(&[1, 2, 3]), Ok(2.0 / 9.0));
    assert_eq!(Gini.evaluate(&[-1, 0, 2]), Err(Error::OutOfDomain { index: 0 }));
    assert_eq!(Gini.evaluate(&[0u8; 0]), Err(Error::Empty));
}

#[test]
fn extreme_magnitudes_neither_overflow_nor_vanish() {
    assert_close(LogSumExp.evaluate(&[1000.0, 1000.0]), 1000.0 + LN_2, "large");
    assert_close(LogSumExp.evaluate(&[0.0, -100.0, f64::NEG_INFINITY]), (-100f64).exp(), "small");
    assert_close(PNorm(2.0).evaluate(&[1e200, 1e200]), SQRT_2 * 1e200, "large");
    assert_close(PNorm(2.0).evaluate(&[1e-200, -1e-200]), SQRT_2 * 1e-200, "small");
    assert_close(Variance.evaluate(&[1e154, -1e154, 1e154, -1e154]), 1e308, "variance");
    // The power mean of order 0.001 is ((10^0.3 + 10^−0.3)/2)^1000, about 10^96.
    assert_close(Atkinson(0.999).evaluate(&[1e300, 1e-300]), 1.0, "far apart");
    let far_apart = [&[1.0; 9999][..], &[f64::from_bits(1)]].concat();
    let expected = 1.0 - (-1074.0 * LN_2 / 1e4).exp() / 0.9999;
    assert_close(Atkinson(1.0).evaluate(&far_apart), expected, "geometric mean");
}

#[test]
fn scores_that_do_not_fit_are_errors() {
    const OVERFLOW: Error = Error::Overflow { index: None };
    assert_eq!(SumOfSquares.evaluate(&[u64::MAX]), Ok(u128::from(u64::MAX).pow(2)));
    assert_eq!(SumOfSquares.evaluate(&[u64::MAX; 2]), Err(OVERFLOW));
    assert_eq!(SumOfSquares.evaluate(&[1e200]), Err(OVERFLOW));
    assert_eq!(Range.evaluate(&[-28i8, 100]), Err(OVERFLOW));
    assert_eq!(Range.evaluate(&[0i8, i8::MIN]), Err(OVERFLOW));
    assert_eq!(Range.evaluate(&[-27i8, 100]), Ok(127));
    assert_eq!(PNorm(1.0).evaluate(&[f64::MAX; 2]), Err(OVERFLOW));
}

#[test]
fn reliability_is_accurate_near_both_ends() {
    assert_close(Reliability.evaluate(&[0.9f64.ln(), 0.2f64.ln()]), 1.0 - 0.1 * 0.8, "moderate");
    assert_close(Reliability.evaluate(&[-500.0; 2]), 2.0 * (-500f64).exp(), "hopeless");
    assert_eq!(Reliability.evaluate(&[-1e-300]), Ok(1.0));
    assert_eq!(Reliability.evaluate(&[0.0, -3.0]), Ok(1.0));
    assert_eq!(Reliability.evaluate(&[f64::NEG_INFINITY]), Ok(0.0));
    assert_eq!(Reliability.evaluate(&[-1.0, 0.5]), Err(Error::OutOfDomain { index: 1 }));
}

#[test]
fn parameters_are_checked() {
    for exponent in [0.5, f64::NAN] {
        assert_eq!(PNorm(exponent).evaluate(&[1]), Err(Error::InvalidParameter));
    }
    for aversion in [-0.1, f64::NAN, f64::INFINITY] {
        assert_eq!(Atkinson(aversion).evaluate(&[1]), Err(Error::InvalidParameter));
    }
}
