//! Peers that live in Python packages, kept running so that they race in the same run.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

pub struct Python {
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl Python {
    /// Starts the interpreter that `PEERS_PYTHON` names, if it names one.
    pub fn start() -> Option<Self> {
        Self::start_without("")
    }

    /// The same with NumPy held to its AVX2 code, which on Zen 4 is far faster.
    pub fn start_without_avx512() -> Option<Self> {
        Self::start_without("X86_V4 AVX512_ICL AVX512_SPR")
    }

    fn start_without(features: &str) -> Option<Self> {
        let mut process = Command::new(std::env::var_os("PEERS_PYTHON")?)
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/support/peers.py"))
            .env("NPY_DISABLE_CPU_FEATURES", features)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("PEERS_PYTHON names a Python interpreter");
        let replies = BufReader::new(process.stdout.take().expect("it was piped"));
        Some(Self { process, replies })
    }

    /// Sends one line, and returns the peer's time and its answer.
    pub fn ask(&mut self, request: &str) -> (Duration, f64) {
        writeln!(self.process.stdin.as_mut().unwrap(), "{request}").unwrap();
        let mut reply = String::new();
        self.replies.read_line(&mut reply).unwrap();
        let (seconds, answer) = reply.trim().split_once(' ').expect("the peer replies");
        (Duration::from_secs_f64(seconds.parse().unwrap()), answer.parse().unwrap())
    }

    /// Sets the values that later requests work on.
    pub fn load<T: ToString>(&mut self, values: &[T]) {
        let words: Vec<_> = values.iter().map(T::to_string).collect();
        self.ask(&format!("load {} {}", std::any::type_name::<T>(), words.join(" ")));
    }
}

impl Drop for Python {
    fn drop(&mut self) {
        self.process.wait().unwrap();
    }
}
