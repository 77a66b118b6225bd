//! The most unequal, or the most equal, way to split numbers into parts of bounded size.

#![no_std]
#![deny(unsafe_code)]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![warn(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![warn(clippy::missing_errors_doc, clippy::exhaustive_enums)]

mod balance;
mod bounds;
mod error;
pub mod majorization;
mod maximize;
pub mod objective;
pub mod owned;
mod part;
mod scalar;
pub mod search;
pub mod select;
pub mod shape;
pub mod share;

pub use balance::{Outcome, Scratch, Workspace, balance, balance_by_key};
pub use bounds::Bounds;
pub use error::Error;
pub use maximize::{maximize, maximize_by_key, maximize_sorted};
pub use part::{Part, part_sums};
pub use scalar::Scalar;
