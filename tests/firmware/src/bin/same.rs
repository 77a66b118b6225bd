//! Exits with 1 unless the board's answers are the host's, item for item and step for step.

#![no_std]
#![no_main]

use schur_partition_firmware::{digest, entry, exit, print};

// Defines `PROBLEMS` and `HOST_DIGEST`.
include!(concat!(env!("OUT_DIR"), "/host.rs"));

#[entry]
fn main() -> ! {
    if digest::of(PROBLEMS) != Ok(HOST_DIGEST) {
        print(b"the answers differ from the host's\n");
        exit(1);
    }
    print(b"the answers are the host's\n");
    exit(0)
}
