//! One module a topic. In one program they share the compiled code of the generic solvers, which
//! takes most of the time of `cargo test`.

#[path = "../checks/mod.rs"]
mod checks;
#[path = "../reference/mod.rs"]
mod reference;

mod balance;
mod balancer;
mod budget;
mod equal_sums;
mod fewest;
mod in_order;
mod majorization;
mod names;
mod no_allocation;
mod objective;
mod owned;
mod rebalance;
mod rules;
mod search;
mod shape;
mod share;
