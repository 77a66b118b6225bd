//! The C interface to `schur-partition`. `include/schur.h` is generated from it, in the order of
//! the modules below.

#![no_std]

#[macro_use]
mod export;

mod buffer;
mod objective;
mod outcome;
#[cfg(not(test))]
mod runtime;
mod status;

mod assign;

mod labels;

mod parts;

mod share;

mod majorization;

mod scratch;
