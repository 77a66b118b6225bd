#![no_main]

// The crate opens its searches only to `cargo fuzz`.
libfuzzer_sys::fuzz_target!(|_bytes: &[u8]| {
    #[cfg(fuzzing)]
    {
        use schur_partition_fuzz::{checks::Draw, exact_search};
        let draw = &mut Draw::new(_bytes);
        let checks = [
            exact_search::check,
            exact_search::check_agreement,
            exact_search::check_cover,
            exact_search::check_planted,
            exact_search::check_trades,
        ];
        draw.pick(&checks)(draw);
    }
});
