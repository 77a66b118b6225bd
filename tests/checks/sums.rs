//! `part_sums` on long parts that are hard to round.

use schur_partition::{Error, Part, part_sums};

use super::{Draw, Tested};
use crate::reference::{Exact, Number};

pub fn check(draw: &mut Draw) {
    let checks: &[fn(&mut Draw)] = &[
        long::<f64, f64>,
        long::<f64, f64>,
        long::<f32, f32>,
        long::<f32, f64>,
        long::<i32, f64>,
        long::<i16, f32>,
        long::<u8, u16>,
        long::<i16, i16>,
        long::<u32, u32>,
        long::<i32, i64>,
        long::<u32, u64>,
        long::<u32, i64>,
        long::<i64, i64>,
        long::<u64, u128>,
    ];
    draw.pick(checks)(draw)
}

fn long<T: Tested, S: Tested + From<T>>(draw: &mut Draw) {
    // Floats are added in blocks of 1,024.
    let most = if draw.one_in(40) { 2500 } else { draw.pick(&[8, 40, 40, 300]) };
    let mut rng = draw.rng();
    let len = rng.usize(..=most);
    let spread = draw.pick(&[0, 10, 40, 120]);
    // Each value is one of a few drawn ones, or for floats a random multiple of it.
    let models = draw.numbers::<T>(4);
    let mut vary = |_| match models[rng.usize(..4)] {
        model if !T::IS_FLOAT || spread == 0 => model,
        model => T::cast(model.as_f64() * rng.f64() * 0.5f64.powi(rng.i32(0..spread))),
    };
    let mut values: Vec<T> = (0..len).map(&mut vary).collect();
    if draw.one_in(2) {
        // All of that cancels, and leaves a sum at or beside the middle between two floats.
        values.extend(values.clone().iter().map(|value| T::cast(-value.as_f64())));
        let sum = T::cast(models[0].as_f64() * 2f64.powi(draw.up_to(60) as i32 - 40));
        let half_step = (T::with_bits(sum.bits() ^ 1).as_f64() - sum.as_f64()) / 2.0;
        let nudge = half_step * draw.pick(&[0.0, 1.0, -1.0]) * 0.5f64.powi(draw.up_to(100) as i32);
        values.extend([sum, T::cast(half_step), T::cast(nudge)].iter().filter(|x| x.finite()));
    }
    match draw.up_to(2) {
        0 => values.sort_by(|a, b| a.as_f64().abs().total_cmp(&b.as_f64().abs())),
        _ => rng.shuffle(&mut values),
    }
    draw.spoil(&mut values);

    let mut sum = [S::GREATEST];
    let outcome = part_sums(&values, &[Part { start: 0, end: values.len() }], &mut sum);
    let mut infinite = 0.0;
    let nan = values.iter().position(|value| {
        infinite += if value.finite() { 0.0 } else { value.as_f64() };
        infinite.is_nan()
    });
    let is_right = match nan {
        Some(index) => outcome == Err(Error::NotANumber { index }),
        None if infinite != 0.0 => outcome.is_ok() && sum[0].as_f64() == infinite,
        None => match T::total(&values) {
            truth if S::can_hold(&truth) => outcome.is_ok() && is_rounded_once(sum[0], &truth),
            _ => outcome == Err(Error::Overflow { index: Some(0) }),
        },
    };
    assert!(is_right, "{values:?} gave {outcome:?}, {sum:?}");
}

/// To the nearest, with a tie to the even neighbour and zero as +0.
fn is_rounded_once<S: Number>(sum: S, truth: &Exact) -> bool {
    let is_tie_for = |bits| S::with_bits(bits).finite() && S::with_bits(bits).is_nearest_to(truth);
    let is_odd = S::IS_FLOAT && sum.bits() % 2 == 1;
    sum.is_nearest_to(truth)
        && !(is_odd && (is_tie_for(sum.bits() - 1) || is_tie_for(sum.bits() + 1)))
        && (*truth != Exact::ZERO || sum.bits() == 0)
}
