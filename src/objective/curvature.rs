//! How far a function lies from its tangent.
//!
//! Over deviations from a mean, the tangent's terms add up to zero, and only these small remainders
//! tell one list of sums from another. Subtracting the tangent would cancel most of their digits, so
//! near the point of contact they come from a series that starts at the square.

/// How far the series reach. Here they need 25 terms, and a subtraction loses only three bits.
pub(super) const NEAR: f64 = 0.25;

/// `eˣ − 1 − x`, for `|x|` up to [`NEAR`].
pub(super) fn of_exp(x: f64) -> f64 {
    series(x, |_| 1.0)
}

/// `((1 + x)^a − 1 − a·x) / (a·(a − 1))` for the order `a`, or its limit if that is 0 or 1. `x` must
/// be [near enough](is_near).
pub(super) fn of_power(x: f64, order: f64) -> f64 {
    series(x, |degree| order - degree)
}

/// Whether [`of_power`] takes these arguments.
pub(super) fn is_near(x: f64, order: f64) -> bool {
    x.abs() * order.abs().max(1.0) <= NEAR
}

/// The Taylor series at 0 with no constant or linear term, whose second derivative is 1. Each later
/// derivative is the one before times the `growth` of that one's degree.
#[inline]
fn series(x: f64, growth: impl Fn(f64) -> f64) -> f64 {
    let mut term = 1.0f64;
    let mut tail = 0.0;
    for degree in (2..32u8).map(f64::from) {
        term *= growth(degree) * x / (degree + 1.0);
        tail += term;
        if term.abs() < f64::EPSILON / 2.0 {
            break;
        }
    }
    0.5 * x * x * (1.0 + tail)
}
