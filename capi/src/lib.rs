//! The C interface to `schur-partition`. `include/schur.h` is generated from it, in the order of
//! the modules below.

// The Makefile's profile aborts. The workspace's other profiles unwind, which takes `std`.
#![cfg_attr(panic = "abort", no_std)]

#[macro_use]
mod export;

mod buffer;
mod objective;
mod outcome;
#[cfg(panic = "abort")]
mod runtime;
mod status;

mod assign;

mod options;
mod without_rules;

mod rules;

mod labels;

mod parts;

mod share;

mod majorization;

mod scratch;
