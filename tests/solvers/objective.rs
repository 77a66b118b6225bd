//! The ready objectives.

use std::f64::consts::{LN_2, SQRT_2};

use schur_partition::objective::*;
use schur_partition::{Bounds, Error, Part, Scratch, Workspace, search};

use crate::checks;
use crate::checks::objective::{assert_accurate, assert_ranked_rightly, scores};
use crate::reference::objectives::textbook;

fn assert_close(found: Result<f64, Error>, expected: f64, name: &str) {
    let is_close = found.is_ok_and(|found| (found - expected).abs() <= 1e-13 * expected.abs());
    assert!(is_close, "{name}: {found:?}, not {expected}");
}

#[test]
fn each_respects_majorization_and_matches_its_formula() {
    checks::property(2000, checks::objective::check);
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

#[test]
fn atkinson_tells_nearly_equal_sums_apart() {
    // 1 − √(1 − δ²) is δ²/2 to 17 digits.
    for (d, expected) in [(1, 5e-19), (2, 2e-18), (3, 4.5e-18)] {
        let sums = [1_000_000_000 - d, 1_000_000_000 + d];
        assert_close(Atkinson(1.0).evaluate(&sums), expected, "integers");
        assert_close(Atkinson(1.0).evaluate(&sums.map(f64::from)), expected, "floats");
    }
}

#[test]
fn a_search_by_atkinson_finds_the_least_gap() -> Result<(), Error> {
    let mut values = [7, 5, 14, 16, 4, 2].map(|offset| 1_000_000_000u64 + offset);
    let (mut parts, mut sums) = ([Part::EMPTY; 2], [0u64; 2]);
    let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(6, 2)];
    let (bounds, workspace) = (Bounds::uniform(2, 3, 3), Workspace::new(&mut scratch));
    let outcome =
        search::minimize(&mut values, bounds, &mut parts, &mut sums, workspace, Atkinson(1.0))?;
    assert_eq!((sums[0].abs_diff(sums[1]), outcome.proven), (2, true));
    Ok(())
}

#[test]
fn scores_are_accurate_at_the_ends_of_the_types() {
    assert_accurate(&[u64::MAX, u64::MAX - 1, u64::MAX - 3], 1.0, 3.0);
    assert_accurate(&[u128::MAX, u128::MAX - 1], 0.5, 1.5);
    assert_accurate(&[u128::MAX, 1 << 100, 5 << 120], 2.0, 2.0);
    assert_accurate(&[1.0f64.next_down(), 1.0, 1.0f64.next_up()], 1e18, 1e15);
    assert_accurate(&[1u64 << 60, 1], 0.5, 3.0);
}

#[test]
fn a_giant_does_not_hide_a_transfer_behind_noise() {
    let rational = ["SumOfSquares", "Variance", "PNorm(2.0)", "Gini", "Herfindahl", "Jain"];
    for giant in (0..200).map(|step| 1e12 + 7919.0 * f64::from(step)) {
        let pairs = scores(&[giant, 5.0, 7.0]).into_iter().zip(scores(&[giant, 6.0, 6.0]));
        for ((name, is_concave, unequal), (_, _, equal)) in
            pairs.filter(|pair| rational.contains(&pair.0.0))
        {
            let (unequal, equal) = (unequal.unwrap(), equal.unwrap());
            assert!(
                if is_concave { equal >= unequal } else { equal <= unequal },
                "{name} with {giant}"
            );
        }
    }
}

#[test]
fn log_sum_exp_rounds_a_wide_integer_once() {
    // The floats here are 2 apart, and the score is 2^53 + 1 + ln 2.
    assert_eq!(LogSumExp.evaluate(&[(1u64 << 53) + 1; 2]), Ok(2f64.powi(53) + 2.0));
    assert_eq!(LogSumExp.evaluate(&[-(1i64 << 53) - 3; 2]), Ok(-2f64.powi(53) - 2.0));
}

#[test]
fn lists_of_many_blocks_are_ranked_rightly() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (len, distinct) in
        [(1024, u32::MAX), (1025, u32::MAX), (5000, u32::MAX), (5000, 900), (5000, 3)]
    {
        let mut sums: Vec<_> = (0..len).map(|_| rng.u32(..distinct) / 2 * 2 + 1).collect();
        let floats: Vec<_> = sums.iter().map(|&sum| f64::from(sum).sqrt()).collect();
        assert_ranked_rightly(&floats, len / 2);
        // Nearly ascending sums fill the block most often.
        sums.sort_unstable();
        sums.swap(0, len - 1);
        assert_ranked_rightly(&sums.iter().map(|&sum| u64::from(sum)).collect::<Vec<_>>(), len / 3);
    }
}
