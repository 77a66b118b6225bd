//! Tells the linker where the board's memory is, and works out the answers that a board must match.

#[path = "src/bin/check/digest.rs"]
mod digest;

use std::{env, fs};

const PROBLEMS: u32 = 200;

fn main() {
    let variable = |name| env::var(name).expect("Cargo sets it");
    let (root, arch) = (variable("CARGO_MANIFEST_DIR"), variable("CARGO_CFG_TARGET_ARCH"));
    println!("cargo::rerun-if-changed=memory");
    println!("cargo::rustc-link-search={root}/memory/{arch}");
    if arch == "riscv32" {
        println!("cargo::rustc-link-arg=-Tmemory.x");
    }
    println!("cargo::rustc-link-arg=-Tlink.x");
    // `footprint` runs this image in 64 KiB, so that a solver over its limit still gets a figure.
    println!("cargo::rustc-link-arg-bin=stack=--defsym=_stack_start=0x20010000");

    let digest = digest::of(PROBLEMS).expect("the problems are valid");
    let host = format!("const PROBLEMS: u32 = {PROBLEMS}; const HOST_DIGEST: u32 = {digest};");
    fs::write(variable("OUT_DIR") + "/host.rs", host).expect("Cargo made the folder");
}
