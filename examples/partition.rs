//! The `partition` command of `cli/`, without installing it. With no arguments it solves a small
//! built-in problem. `docs/command-line.md` is its manual.

fn main() -> std::process::ExitCode {
    schur_partition_cli::main("cargo run --example partition --")
}
