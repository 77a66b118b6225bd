#![no_main]

use schur_partition_fuzz::checks::{Draw, balancer};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let draw = &mut Draw::new(bytes);
    draw.pick(&[balancer::check, balancer::check_numbers])(draw);
});
