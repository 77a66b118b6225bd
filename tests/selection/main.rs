//! The tests that reach the vector kernels. They are a program of their own because they also run
//! without `simd`, and on AArch64.

#[path = "../checks/mod.rs"]
mod checks;
#[path = "../reference/mod.rs"]
mod reference;

mod guard_pages;
mod maximize;
mod select;
