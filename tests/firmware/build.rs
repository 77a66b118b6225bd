//! Tells the linker where the board's memory is.

use std::env;

fn main() {
    let variable = |name| env::var(name).expect("Cargo sets it");
    let (root, arch) = (variable("CARGO_MANIFEST_DIR"), variable("CARGO_CFG_TARGET_ARCH"));
    println!("cargo::rerun-if-changed=memory");
    println!("cargo::rustc-link-search={root}/memory/{arch}");
    if arch == "riscv32" {
        println!("cargo::rustc-link-arg=-Tmemory.x");
    }
    println!("cargo::rustc-link-arg=-Tlink.x");
}
