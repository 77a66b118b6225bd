//! Checks of the crate against the reference. Each draws a structured problem from bytes, so the
//! seeded property tests and the fuzz targets run the same code.
#![allow(dead_code, unused_macros, reason = "each program uses a part of it")]

/// Calls a generic check with a number type that the input picks.
macro_rules! with_type {
    ($draw:ident, $check:ident: $($type:ty),+) => {{
        let checks: &[fn(&mut Draw)] = &[$($check::<$type>),+];
        $draw.pick(checks)($draw)
    }};
}

pub mod balance;
pub mod balancer;
mod draw;
pub mod fewest;
pub mod in_order;
mod instance;
pub mod majorization;
pub mod maximize;
pub mod objective;
pub mod planted;
pub mod rules;
pub mod search;
pub mod select;
pub mod shape;
pub mod share;
pub mod sums;

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

pub use draw::{Draw, Sizes};
use schur_partition::{Part, Scalar};

use crate::reference::Number;

pub trait Tested: Number + Scalar {}

impl<T: Number + Scalar> Tested for T {}

/// Runs `check` on `cases` seeded inputs, on every core, and names the seed of one that fails. So that `cargo test`
/// stays quick, it runs only the first quarter unless `ALL_SEEDS` is set, as it is in CI.
pub fn property(cases: u64, check: fn(&mut Draw)) {
    let cases = if std::env::var_os("ALL_SEEDS").is_some() { cases } else { cases.div_ceil(4) };
    let next = AtomicU64::new(0);
    let work = || {
        for seed in
            std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&seed| seed < cases)
        {
            let mut bytes = [0; 1024];
            fastrand::Rng::with_seed(seed).fill(&mut bytes);
            if std::panic::catch_unwind(|| check(&mut Draw::new(&bytes))).is_err() {
                next.store(cases, Relaxed);
                panic!("seed {seed} fails");
            }
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
        work();
    });
}

pub fn bits<T: Number>(values: &[T]) -> Vec<u128> {
    values.iter().map(|value| value.bits()).collect()
}

pub fn assert_permutation<T: Number>(before: &[T], after: &[T]) {
    let (mut before, mut after) = (bits(before), bits(after));
    before.sort_unstable();
    after.sort_unstable();
    assert!(before == after, "the values changed");
}

pub fn first_nan<T: Number>(values: &[T]) -> Option<usize> {
    values.iter().position(|value| value.as_f64().is_nan())
}

pub fn lens(parts: &[Part]) -> Vec<usize> {
    parts.iter().map(Part::len).collect()
}

/// Output slices start as junk, so that no solver can rely on their contents.
pub fn junk_parts(count: usize) -> Vec<Part> {
    vec![Part { start: usize::MAX, end: 3 }; count]
}
