#![no_main]

use schur_partition_fuzz::checks::{self, Draw};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let draw = &mut Draw::new(bytes);
    draw.pick(&[checks::maximize::check_sums, checks::sums::check])(draw);
});
