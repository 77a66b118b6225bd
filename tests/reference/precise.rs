//! Quotients, logs and powers of exact numbers, to any precision.

use super::{Exact, Number};

/// Arithmetic that keeps this many bits, less a few for its own rounding.
#[derive(Clone, Copy)]
pub struct Precision(pub i32);

impl Precision {
    pub fn product(self, a: &Exact, b: &Exact) -> Exact {
        (a * b).shortened(self.0)
    }

    /// Long division, a float's worth of bits at a time.
    pub fn quotient(self, a: &Exact, b: &Exact) -> Exact {
        (0..=self.0 / 50).fold(Exact::ZERO, |quotient, _| {
            let digit = (a - &(&quotient * b)).approximate() / b.approximate();
            (&quotient + &digit.exact()).shortened(self.0)
        })
    }

    /// Taylor's series for a small fraction of `x`, and then squaring.
    pub fn exp(self, x: &Exact) -> Exact {
        let halvings = (x.approximate().abs().log2() + 12.0).max(0.0) as i32;
        let small = x * &Exact::new(1, -halvings);
        let terms = (f64::from(self.0) / -small.approximate().abs().log2()) as i128 + 1;
        // Horner's rule over the common denominator `terms!`.
        let (mut sum, mut factorial) = (Exact::integer(1), Exact::integer(1));
        for degree in (1..=terms).rev() {
            factorial = &factorial * &Exact::integer(degree);
            sum = &self.product(&sum, &small) + &factorial;
        }
        (0..halvings).fold(self.quotient(&sum, &factorial), |root, _| self.product(&root, &root))
    }

    /// Newton's method, which doubles the correct bits in each step.
    pub fn ln(self, x: &Exact) -> Exact {
        let (mut log, mut bits) = (x.approximate().ln().exact(), 45);
        while bits < self.0 {
            log = &(&log + &self.product(x, &self.exp(&-&log))) - &Exact::integer(1);
            bits *= 2;
        }
        log
    }
}
