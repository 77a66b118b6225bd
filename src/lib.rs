//! The most equal, or the most unequal, way to split numbers into parts of bounded size: in exact
//! arithmetic, without allocation and without panics.
//!
//! # Equal sums
//!
//! Most people want a [`Balancer`]: it gives each item a part, so that the sums are as equal as possible.
//! That problem is NP-hard, so it works within a budget, and says whether its answer is proved optimal.
//!
//! ```
//! use schur_partition::{Balancer, Bounds, Scratch, Workspace};
//!
//! let seconds = [8, 7, 6, 5, 4];
//! let (mut workers, mut sums) = ([0; 5], [0; 2]); // item i goes to part workers[i]
//! let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(5, 2)];
//!
//! let outcome = Balancer::new(Bounds::any(2)).assign(seconds, &mut workers, &mut sums, &mut scratch)?;
//! assert_eq!(sums, [15, 15]);
//! assert!(outcome.proven);
//! # Ok::<(), schur_partition::Error>(())
//! ```
//!
//! With the `alloc` feature, `Balancer::new(Bounds::any(2)).plan(seconds)` brings its own buffers.
//!
//! # Unequal sums
//!
//! "Unequal" means [majorization], so the answer of [`maximize()`] is optimal for every Schur convex
//! [objective] at once: the largest sum, the sum of squares, Gini, the reliability of parallel strings,
//! and so on.
//!
//! ```
//! use schur_partition::{Bounds, Part, maximize, part_sums};
//!
//! let mut values = [7, 1, 9, 4, 3, 8, 2, 5];
//! let bounds = Bounds::new(&[2, 1, 1], &[4, 2, 3]); // part 0 takes 2 to 4 values, and so on
//! let (mut parts, mut sums) = ([Part::EMPTY; 3], [0; 3]);
//!
//! maximize(&mut values, bounds, &mut parts)?; // part j is values[parts[j].range()]
//! part_sums(&values, &parts, &mut sums)?;
//! assert_eq!(sums, [29, 1, 9]);
//! # Ok::<(), schur_partition::Error>(())
//! ```
//!
//! This is the result of F. K. Hwang and U. G. Rothblum, "Partition-optimization with Schur convex sum
//! objective functions", *SIAM J. Discrete Math.* 18(3), 2005,
//! [doi:10.1137/S0895480198347167](https://doi.org/10.1137/S0895480198347167). Where the paper shows that
//! no answer is best for all objectives, [`search`] finds the best for one.
//!
//! Throughout, theorem numbers refer to that paper, `n` is the number of values and `p` the number of parts.
//!
//! # Which function
//!
//! | To split | Most unequal | Most equal |
//! | --- | --- | --- |
//! | items, with a label for each | | [`Balancer`] |
//! | items, under rules or on parts of unequal speed | | [`Balancer::with_rules`], [`Balancer::with_speeds`] |
//! | items, into the fewest parts under a limit | | [`Balancer::assign_fewest`] |
//! | values that must stay in order | | [`balance_in_order`], [`balance_in_order_by_speed`] |
//! | values, for all objectives | [`maximize()`] | [`balance()`], with a bound |
//! | values, for one objective | [`search::maximize`] | [`search::minimize`] |
//! | a count, into sizes | [`shape::most_unequal`] | [`shape::most_equal`] |
//! | an amount, into shares | | [`share::evenly`], [`share::by_weight`], [`share::by_largest_remainder`] |
//!
//! [`select`] cuts a slice at many ranks at once, and [`owned`] returns results instead of filling
//! slices.
//!
//! # What every function promises
//!
//! - Arguments come in one order: the input, the bounds, the outputs, the scratch, then closures.
//! - Output `j` obeys bounds `j`.
//! - One release gives the same output on every target, steps included, for the same input, budget and
//!   amount of scratch, unless [you stop it](Balancer::stopping_when) by a clock. The one exception is
//!   selection and [`maximize()`]: the order within a block, and which of several equal keys falls on which
//!   side of a cut, depend on the target and the kernel.
//! - [`Outcome::proven`] is never true of an answer that is not optimal
//!   ([in exact sums](search#what-a-proof-is-worth)), and a larger budget never gives a worse one.
//! - It does not panic, hang or wrap around, unless a closure or type of yours does.
//! - It does not allocate, unless it belongs to the `alloc` feature.
//! - Bad input returns an [`Error`] and leaves your values as they were.
//! - Stack use is constant or logarithmic.
//!
//! # Features
//!
//! | Feature | Adds | Default |
//! | --- | --- | --- |
//! | `simd` | selection with AVX2 or AVX-512, chosen at run time, or NEON: the only unsafe code | on |
//! | `alloc` | `Balancer::plan`, `plan_fewest` and `Plan`, which own their buffers | off |
//! | `serde` | `Serialize` and `Deserialize` for results and errors, without `std` | off |
//! | `defmt` | `defmt::Format` for the same types | off |

#![cfg_attr(not(test), no_std)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![deny(unsafe_code)]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![warn(clippy::indexing_slicing, clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![warn(clippy::missing_errors_doc, clippy::exhaustive_enums)]

#[cfg(feature = "alloc")]
extern crate alloc;

mod balance;
mod balancer;
mod bounds;
mod bug;
mod engine;
mod error;
mod fewest;
mod heap;
mod in_order;
pub mod majorization;
mod maximize;
pub mod objective;
pub mod owned;
mod part;
mod rules;
mod scalar;
pub mod search;
pub mod select;
pub mod shape;
pub mod share;
mod slices;
mod sort;
mod target;

pub use balance::{balance, balance_by_key};
#[cfg(feature = "alloc")]
pub use balancer::Plan;
pub use balancer::{Balancer, BalancerWithRules};
pub use bounds::Bounds;
pub use engine::{Outcome, Scratch, Workspace};
pub use error::Error;
pub use in_order::{balance_in_order, balance_in_order_by_speed};
pub use maximize::{maximize, maximize_by_key, maximize_sorted};
pub use part::{Part, part_sums};
pub use rules::Rule;
pub use scalar::Scalar;

// These two call `plan`. In a clone, a dev-dependency turns `alloc` on; packaging drops that.
#[cfg(all(doctest, feature = "alloc"))]
#[doc = include_str!("../README.md")]
struct Manual;

#[cfg(all(doctest, feature = "alloc"))]
#[doc = include_str!("../docs/recipes.md")]
struct Recipes;

// The checks of the exact searches need private items, so they run as unit tests.
#[cfg(test)]
extern crate self as schur_partition;
#[cfg(test)]
include!("../tests/checks/unit.rs");
