//! Looks for cliffs: problems on which the crate is behind a greedy, its other solver or an earlier release.
//!
//! `cargo bench --bench sweep -- [WORD...]` runs the problems whose names hold every word, or all. A name begins
//! with `rules` or `plain`. It prints only those on which the crate is behind, and a count.

mod plain;
mod release;
mod rules;
#[path = "../support/mod.rs"]
mod support;

/// The words on the command line.
pub struct Filter(Vec<String>);

impl Filter {
    pub fn wants(&self, name: &str) -> bool {
        self.0.iter().all(|word| name.contains(word))
    }
}

fn main() {
    let filter = Filter(std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect());
    rules::sweep(&filter);
    plain::sweep(&filter);
}
