//! Slow, obvious answers, from `std` alone. Nothing here may use the crate under test.
#![allow(dead_code, unused_imports, reason = "each test file uses a part of it")]

pub mod assignments;
pub mod balancing;
pub mod by_item;
mod exact;
pub mod fewest;
pub mod in_order;
pub mod majorization;
mod number;
pub mod objectives;
pub mod partitions;
pub mod patterns;
mod precise;
pub mod rules;
pub mod shares;

pub use exact::Exact;
pub use number::Number;
