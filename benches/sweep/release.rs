//! An earlier release as a peer. It is taken from git and built in `target/sweep`.
//!
//! Its answers never change, so they are kept there too, and only the first sweep waits for them.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use crate::support::problem::Problem;
use crate::support::solve::{Call, Run};

const BENCHES: &str = env!("CARGO_MANIFEST_DIR");

pub struct Release {
    pub commit: &'static str,
    folder: PathBuf,
}

impl Release {
    /// The last release.
    pub fn cb3ea2a() -> Self {
        Self::build("cb3ea2a", "before-spread")
    }

    pub fn r8dbcc17() -> Self {
        Self::build("8dbcc17", "before-rules")
    }

    /// `feature` tells `solve.rs` what the release lacks.
    fn build(commit: &'static str, feature: &str) -> Self {
        let folder = PathBuf::from(format!("{BENCHES}/../target/sweep/{commit}"));
        fs::create_dir_all(folder.join("answers")).unwrap();
        let manifest = format!(
            r#"
            package = {{ name = "peer-{commit}", edition = "2024" }}
            workspace = {{ exclude = ["release"] }}
            bin = [{{ name = "peer-{commit}", path = "{BENCHES}/sweep/peer.rs" }}]
            features = {{ before-rules = [], before-spread = [] }}
            [dependencies]
            schur-partition = {{ path = "release", features = ["alloc"] }}
            serde = {{ version = "1", features = ["derive"] }}
            serde_json = "1"
            "#
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        let script = format!(
            "git -C '{BENCHES}/..' archive --prefix release/ {commit} | tar -x &&
             cargo build --quiet --release --target-dir ../target --features {feature}"
        );
        let status = Command::new("sh").args(["-c", &script]).current_dir(&folder).status();
        assert!(
            status.unwrap().success(),
            "{commit} did not build: does the clone have its history?"
        );
        Self { commit, folder }
    }

    /// The run's `seconds` are those of the first time that it was asked.
    pub fn solve(&self, problem: &Problem, call: Call) -> Run {
        let request = serde_json::to_vec(&(problem, call)).unwrap();
        let mut hasher = DefaultHasher::new();
        request.hash(&mut hasher);
        let kept = self.folder.join(format!("answers/{:x}", hasher.finish()));
        let reply = fs::read(&kept).unwrap_or_else(|_| {
            let reply = self.ask(&request);
            // A sweep that is interrupted must not leave half an answer.
            let draft = kept.with_extension("draft");
            fs::write(&draft, &reply).and_then(|()| fs::rename(draft, &kept)).unwrap();
            reply
        });
        serde_json::from_slice(&reply).unwrap()
    }

    fn ask(&self, request: &[u8]) -> Vec<u8> {
        let program = self.folder.join(format!("../target/release/peer-{}", self.commit));
        let mut peer =
            Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        peer.stdin.take().unwrap().write_all(request).unwrap();
        let output = peer.wait_with_output().unwrap();
        assert!(output.status.success(), "{} failed", self.commit);
        output.stdout
    }
}
