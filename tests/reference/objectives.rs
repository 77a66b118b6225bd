//! The objectives, by their textbook formulas.

use super::precise::Precision;
use super::{Exact, Number};

/// The score of the objective with this name, on moderate sums that are at least 0 and not all 0.
pub fn textbook(name: &str, x: &[f64]) -> f64 {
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
        "PNorm(2.0)" => squares.sqrt(),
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

/// The same formulas on positive sums, with so many bits that nothing cancels.
pub struct Precise {
    sums: Vec<Exact>,
    /// `ln(x / mean)` of each sum.
    logs: Vec<Exact>,
    count: Exact,
    total: Exact,
    squares: Exact,
    bits: Precision,
}

impl Precise {
    pub fn new(sums: Vec<Exact>) -> Self {
        let (count, total) =
            (Exact::integer(sums.len() as i128), sums.iter().cloned().sum::<Exact>());
        // Scores go as the square of the range. A score near 0 or 1 cancels up to 64 bits more.
        let range = sums.iter().max().unwrap() - sums.iter().min().unwrap();
        let closeness = (total.approximate() / range.approximate()).log2().min(130.0);
        let bits = Precision(128 + 2 * closeness as i32);
        let logs = sums.iter().map(|x| bits.ln(&bits.quotient(&(x * &count), &total))).collect();
        Self { squares: sums.iter().map(|x| x * x).sum(), sums, logs, count, total, bits }
    }

    pub fn score(&self, name: &str) -> f64 {
        let Self { sums, logs, count, total, squares, bits } = self;
        let (one, total_squared) = (Exact::integer(1), total * total);
        let theil = || bits.quotient(&sums.iter().zip(logs).map(|(x, log)| x * log).sum(), total);
        let score = match name {
            "SumOfSquares" => squares.clone(),
            "Variance" => bits.quotient(&(&(count * squares) - &total_squared), &(count * count)),
            "Gini" => {
                let gaps = sums.iter().flat_map(|a| sums.iter().map(move |b| (a - b).abs()));
                bits.quotient(&gaps.sum(), &(&(count + count) * total))
            }
            "Herfindahl" => bits.quotient(squares, &total_squared),
            "Jain" => bits.quotient(&total_squared, &(count * squares)),
            "Theil" => theil(),
            "Entropy" => &bits.ln(count) - &theil(),
            "LogSumExp" => {
                let greatest = sums.iter().max().unwrap();
                let gaps =
                    sums.iter().map(|x| x - greatest).filter(|gap| gap.approximate() > -300.0);
                greatest + &bits.ln(&gaps.map(|gap| bits.exp(&gap)).sum())
            }
            "Reliability of their negatives" => {
                let failures = sums.iter().map(|x| &one - &bits.exp(&-x));
                &one - &failures.fold(one.clone(), |all, failure| bits.product(&all, &failure))
            }
            _ => panic!("no formula for {name}"),
        };
        score.approximate()
    }

    pub fn atkinson(&self, aversion: f64) -> f64 {
        let one = Exact::integer(1);
        (&one - &self.bits.exp(&self.log_power_mean(&(&one - &aversion.exact())))).approximate()
    }

    pub fn norm(&self, order: f64) -> f64 {
        let Self { count, total, bits, .. } = self;
        let log_root = bits.quotient(&bits.ln(count), &order.exact());
        let ratio = bits.exp(&(&self.log_power_mean(&order.exact()) + &log_root));
        bits.quotient(&(&ratio * total), count).approximate()
    }

    /// The log of the power mean over the mean.
    fn log_power_mean(&self, order: &Exact) -> Exact {
        let Self { logs, count, bits, .. } = self;
        if *order == Exact::ZERO {
            return bits.quotient(&logs.iter().cloned().sum(), count);
        }
        let exponents = logs.iter().map(|log| bits.product(log, order));
        let top = exponents.clone().max().unwrap();
        let gaps =
            exponents.map(|exponent| &exponent - &top).filter(|gap| gap.approximate() > -300.0);
        let mean = bits.quotient(&gaps.map(|gap| bits.exp(&gap)).sum(), count);
        bits.quotient(&(&top + &bits.ln(&mean)), order)
    }
}
