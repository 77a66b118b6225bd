//! One solver and as little else as can be, to measure its flash. It is not meant to run.

#![no_std]
#![no_main]

use core::hint::black_box;

use schur_partition_firmware::entry;
use schur_partition_firmware::solvers::{self, Buffers, Scratchpad};

#[entry]
fn main() -> ! {
    // Buffers that come from nowhere need no code to fill them, which the solver might then share.
    let memory = black_box(None::<(&mut Buffers, &mut Scratchpad)>);
    if let Some((buffers, scratch)) = memory {
        _ = black_box(solvers::run(buffers, scratch));
    }
    loop {
        black_box(());
    }
}
