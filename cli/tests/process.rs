//! What only a real process shows: exit codes, the two streams, and output that cannot be written.

use std::io::{self, Write};
use std::process::{Command, Output, Stdio};

fn run(line: &str, input: &str, stdout: impl Into<Stdio>) -> (Option<i32>, String, String) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_partition"))
        .args(line.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(stdout)
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let Output { status, stdout, stderr } = child.wait_with_output().unwrap();
    (status.code(), String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap())
}

#[test]
fn only_the_answer_goes_to_standard_output() {
    let (code, stdout, stderr) =
        run("balance --sizes 1,2", "name,kg\na,4\nb,9\nc,5\n", Stdio::piped());
    assert_eq!((code, &*stdout), (Some(0), "part 0: sum 9: b\npart 1: sum 9: a c\n"));
    let expected = "skipped line 1, a heading: `name,kg`\nproved optimal; no sums can be more equal than 9 9\n";
    assert_eq!(stderr, expected);
}

#[test]
fn help_and_version_succeed() {
    for (line, start) in [
        ("", "Eight crates"),
        ("--help", "usage: partition"),
        ("balance --bogus -h", "usage: partition"),
        ("--version", concat!("partition ", env!("CARGO_PKG_VERSION"), "\n")),
    ] {
        let (code, stdout, stderr) = run(line, "", Stdio::piped());
        assert!(code == Some(0) && stdout.starts_with(start) && stderr.is_empty(), "{line}");
    }
}

#[test]
fn an_error_exits_with_one_and_shows_no_control_codes() {
    for line in
        ["@", "balance @", "balance --parts @", "balance --parts 1 --input @", "balance --spare=@"]
    {
        let (code, stdout, stderr) = run(&line.replace('@', "\u{1B}[2J"), "", Stdio::piped());
        assert_eq!((code, &*stdout), (Some(1), ""), "{line}");
        assert!(
            stderr.starts_with("error: ") && stderr.contains("[2J") && !stderr.contains('\u{1B}'),
            "{stderr:?}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    // More than a pipe holds, because a process that another test is starting may share the reader.
    let (code, _, stderr) = run("maximize --parts 20000 -- 1", "", writer);
    assert_eq!((code, &*stderr), (Some(0), ""));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let (code, _, stderr) = run("balance --parts 2 -- 1 2", "", full);
    assert!(
        code == Some(1) && stderr.starts_with("error: cannot write the output: No space"),
        "{stderr}"
    );
}
