//! Sizes only: the most unequal and the most equal way to split `n` items.
//!
//! Both functions return consecutive ranges of `0..n`, in part order.

mod unequal;

pub(crate) use unequal::Majorizing;
pub use unequal::most_unequal;
