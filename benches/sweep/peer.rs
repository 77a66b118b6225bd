//! The program that `release.rs` builds against an earlier release. It reads a problem and a call, and prints the
//! run, both as JSON.
#![allow(dead_code, reason = "the benchmarks use the rest")]

#[path = "../support/problem.rs"]
mod problem;
#[path = "../support/solve.rs"]
mod solve;

fn main() {
    let request = std::io::read_to_string(std::io::stdin()).unwrap();
    let (problem, call) = serde_json::from_str(&request).unwrap();
    print!("{}", serde_json::to_string(&solve::solve(&problem, call)).unwrap());
}
