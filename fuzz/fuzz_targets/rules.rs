#![no_main]

use schur_partition_fuzz::checks::{Draw, rules};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let draw = &mut Draw::new(bytes);
    draw.pick(&[rules::check_proofs, rules::check_promises, rules::check_numbers])(draw);
});
