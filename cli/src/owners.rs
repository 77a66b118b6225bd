//! Finds the listed name to which a timing belongs.
//!
//! A runner lists its tests in one spelling and reports them in another. A match that is missed costs only
//! balance, so each rule here is for a plain case, and a spelling that fits two names belongs to neither.

use std::collections::{HashMap, HashSet};

use csv::StringRecord;
use unicode_normalization::UnicodeNormalization;

/// Real names have fewer pieces than this. The limit keeps the work linear in a name's length.
const MOST_PIECES: usize = 32;

/// From a spelling to the index of its name, or to `None` if several names have it.
#[derive(Default)]
struct Spellings(HashMap<String, Option<usize>>);

impl Spellings {
    fn add(&mut self, spelling: &str, name: usize) {
        let owner = self.0.entry(spelling.into()).or_insert(Some(name));
        *owner = owner.filter(|&earlier| earlier == name);
    }

    fn get(&self, spelling: &str) -> Option<usize> {
        *self.0.get(spelling)?
    }
}

#[derive(Default)]
pub struct Owners {
    exact: Spellings,
    paths: Spellings,
    /// `t/a.js` for `/home/x/t/a.js`.
    ends_of_absolute_paths: Spellings,
    /// `tests.test_a` for `tests/test_a.py`.
    modules: Spellings,
    /// `org.x.CTest` for `src/test/java/org/x/CTest.java`.
    ends_of_modules: Spellings,
    /// `tests.test_a.TestB.test_c` for `tests/test_a.py::TestB::test_c`.
    pytest_cases: Spellings,
}

impl Owners {
    pub fn new(names: &StringRecord) -> Self {
        let mut owners = Self::default();
        for (index, name) in names.iter().enumerate() {
            owners.exact.add(name, index);
            let path = plain_path(name);
            owners.paths.add(&path, index);
            if is_absolute(&path) {
                ends(&path, "/").for_each(|end| owners.ends_of_absolute_paths.add(end, index));
            }
            if let Some((file, test)) = path.split_once("::") {
                let (test, parameters) = test.split_at(test.find('[').unwrap_or(test.len()));
                let case = format!("{}.{}{parameters}", module(file), test.replace("::", "."));
                owners.pytest_cases.add(&case, index);
            } else {
                let module = module(&path);
                owners.modules.add(&module, index);
                ends(&module, ".").for_each(|end| owners.ends_of_modules.add(end, index));
            }
        }
        owners
    }

    /// The owner of a file, a test's id or a class.
    pub fn of(&self, timing: &str) -> Option<usize> {
        self.exact.get(timing).or_else(|| {
            let path = plain_path(timing);
            let by_id = starts_of_id(&path).find_map(|start| self.of_path(start));
            // PHP parts the pieces of a class with backslashes.
            let class = timing.replace('\\', ".");
            by_id.or_else(|| starts_of_id(&class).find_map(|start| self.of_class(start)))
        })
    }

    /// The owner of a JUnit case, whose name is its class, a tab, and its own name.
    pub fn of_case(&self, case: &str) -> Option<usize> {
        let (class, name) = case.split_once('\t')?;
        // As nextest, PHPUnit, Surefire, JUnit 5 and Vitest spell a test.
        let mut ids =
            [" ", "::", "#", ".", " > "].iter().map(|mark| format!("{class}{mark}{name}"));
        ids.find_map(|id| self.paths.get(&plain_path(&id)))
            .or_else(|| self.pytest_cases.get(&plain_path(&format!("{class}.{name}"))))
            .or_else(|| self.exact.get(name))
            .or_else(|| self.of(class))
    }

    /// How many of the names own one of the timings.
    pub fn count_owners(
        &self,
        timings: &StringRecord,
        owner: fn(&Self, &str) -> Option<usize>,
    ) -> usize {
        HashSet::<usize>::from_iter(timings.iter().filter_map(|timing| owner(self, timing))).len()
    }

    /// An absolute path matches the relative one in which it ends.
    fn of_path(&self, path: &str) -> Option<usize> {
        self.paths.get(path).or_else(|| {
            if !is_absolute(path) {
                return self.ends_of_absolute_paths.get(path);
            }
            let relative = ends(path, "/").find_map(|end| self.paths.get(end));
            // Two machines may have the project in different folders.
            let mut with_folder = ends(path, "/").filter(|end| end.contains('/'));
            relative.or_else(|| with_folder.find_map(|end| self.ends_of_absolute_paths.get(end)))
        })
    }

    /// A class within a module or within another class has a capital, or follows a `$`.
    fn of_class(&self, class: &str) -> Option<usize> {
        let mut class = class.split('$').next().filter(|class| !class.contains('/'))?;
        for _ in 0..MOST_PIECES {
            let known = [&self.paths, &self.modules, &self.ends_of_modules];
            if let Some(owner) = known.iter().find_map(|spellings| spellings.get(class)) {
                return Some(owner);
            }
            (class, _) = class
                .rsplit_once('.')
                .filter(|(_, inner)| inner.starts_with(char::is_uppercase))?;
        }
        None
    }
}

/// With forward slashes, no `./`, no padding, and composed accents, which macOS may not have used.
fn plain_path(name: &str) -> String {
    name.trim().replace('\\', "/").trim_start_matches("./").nfc().collect()
}

fn is_absolute(path: &str) -> bool {
    path.starts_with('/') || path.get(1..3) == Some(":/")
}

/// A file's path with points for slashes, and without its extension.
fn module(path: &str) -> String {
    let is_extension = |end: &str| end.bytes().all(|byte| byte.is_ascii_lowercase());
    let stem = path.rsplit_once('.').filter(|(_, end)| is_extension(end));
    stem.map_or(path, |(stem, _)| stem).replace('/', ".")
}

/// What follows each mark, the longest first.
fn ends<'a>(text: &'a str, mark: &'a str) -> impl Iterator<Item = &'a str> {
    let marks = Vec::from_iter(text.rmatch_indices(mark).take(MOST_PIECES));
    marks.into_iter().rev().map(|(at, mark)| &text[at + mark.len()..])
}

/// An id, and what it is part of, the longest first: `a.py::T::b[1]`, `a.py::T::b`, `a.py::T` and `a.py`.
fn starts_of_id(id: &str) -> impl Iterator<Item = &str> {
    let is_cut = |&(at, _): &(usize, &str)| {
        ["::", "[", "#", " > "].iter().any(|mark| id[at..].starts_with(mark))
            || id[at..]
                .strip_prefix(':')
                .is_some_and(|line| line.starts_with(|c: char| c.is_ascii_digit()))
    };
    let cuts =
        Vec::from_iter(id.match_indices([':', '[', '#', ' ']).filter(is_cut).take(MOST_PIECES));
    [id].into_iter().chain(cuts.into_iter().rev().map(|(at, _)| &id[..at]))
}
