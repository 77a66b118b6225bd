#![no_main]

use schur_partition_fuzz::checks::{self, Draw};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| checks::balancer::check(&mut Draw::new(bytes)));
