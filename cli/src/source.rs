//! From a file, or standard input, to its bytes.

use std::ffi::OsString;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

/// The usage and the manual repeat this limit.
const MOST_BYTES: u64 = 256 << 20;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    Stdin,
    File(PathBuf),
}

impl Source {
    pub fn new(word: OsString) -> Self {
        if word == "-" { Self::Stdin } else { Self::File(word.into()) }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Stdin => "standard input".into(),
            Self::File(path) => path.display().to_string(),
        }
    }

    pub fn read(&self, stdin: &mut dyn Read) -> Result<Vec<u8>, String> {
        let Self::File(path) = self else { return self.read_all(stdin) };
        let mut file =
            File::open(path).map_err(|error| format!("cannot open {}: {error}", self.name()))?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > MOST_BYTES) {
            return Err(self.too_large());
        }
        self.read_all(&mut file)
    }

    fn read_all(&self, reader: &mut dyn Read) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        match reader.take(MOST_BYTES + 1).read_to_end(&mut bytes) {
            Err(error) => Err(format!("cannot read {}: {error}", self.name())),
            Ok(count) if count as u64 > MOST_BYTES => Err(self.too_large()),
            Ok(_) => Ok(bytes),
        }
    }

    fn too_large(&self) -> String {
        format!("{} is larger than the limit of {} MiB", self.name(), MOST_BYTES >> 20)
    }
}
