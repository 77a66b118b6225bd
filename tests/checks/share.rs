use schur_partition::{Bounds, Error, share};

use super::draw::Style;
use super::{Draw, Tested, bits};
use crate::reference::shares::{Claim, allowed_miss, better_trade, follows_largest_remainders};
use crate::reference::{Exact, Number};

pub fn check(draw: &mut Draw) {
    with_type!(draw, shares: u8, i8, i16, u32, i32, u64, i64, u128, i128, f32, f64, f32, f64)
}

fn shares<T: Tested>(draw: &mut Draw) {
    // Float shares are added up in rows of 32.
    let most = if draw.one_in(100) {
        300
    } else if draw.one_in(10) {
        48
    } else {
        6
    };
    let (parts, style) = (draw.up_to(most), draw.style());
    if parts <= 6 {
        return problem::<T>(draw, parts, style);
    }
    // A long problem needs more bytes than the input has.
    let mut bytes = vec![0; 80 * parts];
    draw.rng().fill(&mut bytes);
    problem::<T>(&mut Draw::new(&bytes), parts, style);
}

fn problem<T: Tested>(draw: &mut Draw, parts: usize, style: Style) {
    let (mut lower, mut upper, mut total) = (vec![], vec![], 0.0);
    for _ in 0..parts {
        let mut three: [T; 3] = [(); 3].map(|()| draw.number(style));
        three.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let [least, middle, greatest] = three;
        lower.push(draw.pick(&[least, least, least, middle, T::cast(f64::NEG_INFINITY)]));
        upper.push(draw.pick(&[greatest, greatest, greatest, middle, T::cast(f64::INFINITY)]));
        total += middle.as_f64();
    }
    let add_up = |bounds: &[T]| T::cast(bounds.iter().map(|bound| bound.as_f64()).sum());
    let any = draw.number(style);
    let total = draw.pick(&[T::cast(total), T::cast(total), any, add_up(&lower), add_up(&upper)]);
    let mut weights = draw.numbers::<T>(parts);
    for weight in weights.iter_mut().filter(|weight| **weight < T::default()) {
        *weight = if draw.one_in(30) { *weight } else { T::cast(-weight.as_f64()) };
    }
    if parts > 0 && draw.one_in(8) {
        let bounds = draw.pick(&[0, 1, 2]);
        let spoiled = [&mut lower, &mut upper, &mut weights].into_iter().nth(bounds).unwrap();
        spoiled[draw.up_to(parts - 1)] =
            T::cast(draw.pick(&[f64::NAN, f64::INFINITY, f64::NEG_INFINITY]));
    }
    let is_uniform = parts > 0 && draw.one_in(6);
    if is_uniform {
        (lower, upper) = (vec![lower[0]; parts], vec![upper[0]; parts]);
    }
    let bounds = if is_uniform {
        Bounds::uniform(parts, lower[0], upper[0])
    } else {
        Bounds::new(&lower, &upper)
    };

    let mut shares = vec![T::GREATEST; parts];
    let outcome = share::evenly(total, bounds, &mut shares);
    verify(
        total,
        &claims(&lower, &upper, &vec![T::cast(1.0); parts]),
        outcome.map(|()| &shares[..]),
    );
    let outcome = share::by_weight(total, bounds, &weights, &mut shares);
    let claims = claims(&lower, &upper, &weights);
    verify(total, &claims, outcome.map(|()| &shares[..]));

    // Both rules refuse the same problems, and they differ only in how they round integers.
    let mut rounded = vec![T::GREATEST; parts];
    let other = share::by_largest_remainder(total, bounds, &weights, &mut rounded);
    let is_right = match outcome {
        Ok(()) if T::IS_FLOAT => bits(&rounded) == bits(&shares),
        Ok(()) => follows_largest_remainders(total, &claims, &rounded),
        Err(_) => true,
    };
    assert!(other == outcome && is_right, "{total:?} among {claims:?}: {other:?}, {rounded:?}");
}

pub fn claims<T: Number>(lower: &[T], upper: &[T], weights: &[T]) -> Vec<Claim<T>> {
    (0..lower.len())
        .map(|j| Claim { lower: lower[j], upper: upper[j], weight: weights[j] })
        .collect()
}

/// Every fault in the input that a solver may report.
fn faults<T: Number>(total: T, claims: &[Claim<T>]) -> Vec<Error> {
    let mut faults = Vec::from_iter((!total.finite()).then_some(Error::TotalNotFinite));
    for (index, claim) in claims.iter().enumerate() {
        let [lower, upper, weight] = [claim.lower, claim.upper, claim.weight].map(T::as_f64);
        let is_infinite =
            lower == f64::INFINITY || upper == f64::NEG_INFINITY || weight.is_infinite();
        faults.extend(
            [lower, upper, weight]
                .iter()
                .any(|x| x.is_nan())
                .then_some(Error::NotANumber { index }),
        );
        faults.extend(is_infinite.then_some(Error::Infinite { index }));
        faults.extend((claim.lower > claim.upper).then_some(Error::InvertedBounds { index }));
        faults.extend((weight < 0.0).then_some(Error::NegativeWeight { index }));
    }
    faults
}

pub fn verify<T: Number>(total: T, claims: &[Claim<T>], outcome: Result<&[T], Error>) {
    let context = || format!("{total:?} among {claims:?}: {outcome:?}");
    let faults = faults(total, claims);
    if !faults.is_empty() {
        return assert!(outcome.is_err_and(|error| faults.contains(&error)), "{}", context());
    }
    let (lower, upper): (Vec<T>, Vec<T>) =
        claims.iter().map(|claim| (claim.lower, claim.upper)).unzip();
    let is_right = match outcome {
        Ok(shares) => {
            shares
                .iter()
                .zip(claims)
                .all(|(&x, claim)| x.finite() && claim.lower <= x && x <= claim.upper)
                && (&T::total(shares) - &total.exact()).abs() <= allowed_miss(shares)
                && better_trade(claims, shares).is_none()
        }
        Err(Error::LowerBoundsExceedTotal) => T::total(&lower) > total.exact(),
        Err(Error::UpperBoundsBelowTotal) => T::total(&upper) < total.exact(),
        // Only a part with no limit can overflow, and only by making up for huge bounds.
        Err(Error::Overflow { .. }) => {
            let bounds = [lower, upper, vec![total]].concat();
            let finite =
                bounds.iter().filter(|bound| bound.finite()).map(|bound| bound.exact().abs());
            bounds.iter().any(|bound| !bound.finite())
                && finite.sum::<Exact>() > T::GREATEST.exact()
        }
        Err(_) => false,
    };
    assert!(is_right, "{}", context());
}
