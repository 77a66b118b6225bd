//! The plain solver's problems: each kind of values in each shape. `tests/solvers/equal_sums.rs` runs a few of them.

use fastrand::Rng;

pub struct Kind {
    pub name: &'static str,
    draw: fn(&mut Rng) -> i64,
}

pub const KINDS: [Kind; 10] = [
    Kind { name: "small", draw: |rng| rng.i64(1..=100) },
    Kind { name: "20-bit", draw: |rng| rng.i64(1..1 << 20) },
    Kind { name: "32-bit", draw: |rng| rng.i64(1..1 << 32) },
    Kind { name: "48-bit", draw: |rng| rng.i64(1..1 << 48) },
    Kind { name: "similar", draw: |rng| rng.i64(1000..=1100) },
    Kind { name: "bell", draw: |rng| (0..12).map(|_| rng.i64(100..300)).sum() },
    Kind { name: "heavy-tailed", draw: |rng| (1 << 30) / rng.i64(1..1 << 20) },
    Kind { name: "giants", draw: giant_or_small },
    Kind { name: "few-distinct", draw: |rng| [170, 290, 410, 730, 1190][rng.u8(..5) as usize] },
    Kind { name: "mixed-signs", draw: |rng| rng.i64(-10_000..=10_000) },
];

fn giant_or_small(rng: &mut Rng) -> i64 {
    if rng.u8(..8) == 0 { rng.i64(50_000..100_000) } else { rng.i64(1..1000) }
}

impl Kind {
    pub fn values(&self, items: usize, parts: usize) -> Vec<i64> {
        let mut rng = Rng::with_seed((1000 * items + parts) as u64);
        (0..items).map(|_| (self.draw)(&mut rng)).collect()
    }
}

/// A name, and the fewest and the most items in a part.
pub fn sizes(items: usize, parts: usize) -> [(&'static str, usize, usize); 2] {
    [("any", 0, items), ("equal", items / parts, items.div_ceil(parts))]
}
