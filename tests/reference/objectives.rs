//! The objectives, by their textbook formulas.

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
