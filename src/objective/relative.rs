//! Sums in proportion to their mean.
//!
//! Each sum's deviation from the mean is exact until its last rounding, and depends on the other sums
//! only through their total. So a transfer between two parts changes no other part's term.

use core::f64::consts::LN_2;

use libm::{expm1, log, log1p, scalbn};

use super::lattice::Lattice;
use super::{add_up, curvature};
use crate::scalar::Scalar;

/// Finite sums. The methods that take a ratio to the mean need them to be of one sign, and not all 0.
pub(super) struct Relative<'a, T> {
    pub(super) sums: &'a [T],
    pub(super) least: T,
    pub(super) greatest: T,
    pub(super) count: f64,
    pub(super) lattice: Lattice<'a, T>,
    /// In steps of the lattice.
    pub(super) total: f64,
}

impl<'a, T: Scalar> Relative<'a, T> {
    pub(super) fn new(sums: &'a [T], least: T, greatest: T) -> Self {
        let lattice = Lattice::new(sums, least, greatest);
        Self { sums, least, greatest, count: sums.len() as f64, total: lattice.total(), lattice }
    }

    /// `sum / mean − 1`.
    fn deviation(&self, sum: T) -> f64 {
        self.lattice.excess(sum) / self.total
    }

    /// `sum / total`.
    pub(super) fn share(&self, sum: T) -> f64 {
        scalbn(T::approximate(sum), -self.lattice.exponent()) / self.total
    }

    /// `ln(sum / mean)`, even where the quotient is nearly 1 or vanishes.
    pub(super) fn log_ratio(&self, sum: T) -> f64 {
        let deviation = self.deviation(sum);
        if deviation > -0.5 {
            return log1p(deviation);
        }
        let share = self.share(sum);
        if share.is_normal() {
            return log(share * self.count);
        }
        let log_step = f64::from(self.lattice.exponent()) * LN_2;
        log(T::approximate(sum)) - log_step - log(self.total / self.count)
    }

    /// The variance over the square of the mean.
    pub(super) fn variance(&self) -> f64 {
        self.lattice.squared_gaps() / (self.total * self.total)
    }

    /// Whether every sum is so near the mean that [`Self::divergence`] needs only a series.
    pub(super) fn is_nearly_equal(&self, order: f64) -> bool {
        let is_near = |sum| curvature::is_near(self.deviation(sum), order);
        is_near(self.least) && is_near(self.greatest)
    }

    /// The generalized entropy index: the mean of `(rᵃ − 1) / (a·(a − 1))` for `r = sum / mean` and
    /// the order `a`. The order exceeds 1 only if the sums are nearly equal, and no power may overflow.
    pub(super) fn divergence(&self, order: f64) -> f64 {
        add_up(self.sums.iter().map(|&sum| self.curvature(sum, order))) / self.count
    }

    /// A term of the divergence less its tangent at the mean. None is negative, so none cancels.
    fn curvature(&self, sum: T, order: f64) -> f64 {
        let deviation = self.deviation(sum);
        if curvature::is_near(deviation, order) {
            return curvature::of_power(deviation, order);
        }
        let log_ratio = self.log_ratio(sum);
        // `(rᵇ − 1) / b`
        let box_cox = |b: f64| if b == 0.0 { log_ratio } else { expm1(b * log_ratio) / b };
        // Each form is accurate away from the order at which it divides by zero.
        if order < 0.5 {
            return (deviation - box_cox(order)) / (1.0 - order);
        }
        let share = self.share(sum);
        let rise = if share.is_normal() { share * self.count * box_cox(order - 1.0) } else { 0.0 };
        (rise - deviation) / order
    }
}
