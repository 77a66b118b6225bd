#![no_main]

use schur_partition_fuzz::checks::{Draw, fewest};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let draw = &mut Draw::new(bytes);
    draw.pick(&[fewest::check_proofs, fewest::check_budgets, fewest::check_numbers])(draw);
});
