//! Sizes only: the most unequal and the most equal way to split `n` items.
//!
//! Both functions return consecutive ranges of `0..n`, in part order.

mod equal;
mod unequal;

pub use equal::most_equal;
pub use unequal::most_unequal;
pub(crate) use unequal::{Majorizing, top_sizes};
