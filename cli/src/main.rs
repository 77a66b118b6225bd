fn main() -> std::process::ExitCode {
    schur_partition_cli::main("partition")
}
