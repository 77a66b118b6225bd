//! Slice operations that cannot panic.

use crate::bug::{Bug, OrBug};
use crate::target::SMALL_TARGET;

/// Items to test between early exits: enough to fill a few vector registers.
pub(crate) const BATCH: usize = 16;

/// Element access for indices that an invariant keeps in range: a miss is a [`Bug`], not a panic.
pub(crate) trait Checked<T> {
    fn at(&self, index: usize) -> Result<&T, Bug>;
    fn at_mut(&mut self, index: usize) -> Result<&mut T, Bug>;
    fn exchange(&mut self, first: usize, second: usize) -> Result<(), Bug>;
}

impl<T> Checked<T> for [T] {
    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    fn at(&self, index: usize) -> Result<&T, Bug> {
        self.get(index).or_bug()
    }

    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    fn at_mut(&mut self, index: usize) -> Result<&mut T, Bug> {
        self.get_mut(index).or_bug()
    }

    #[inline(always)]
    #[cfg_attr(debug_assertions, track_caller)]
    fn exchange(&mut self, first: usize, second: usize) -> Result<(), Bug> {
        if first >= self.len() || second >= self.len() {
            return Err(Bug::here());
        }
        self.swap(first, second);
        Ok(())
    }
}

/// The index of the first item that `is_match` accepts. It may test an item twice.
#[inline]
pub(crate) fn position<R>(items: &[R], mut is_match: impl FnMut(&R) -> bool) -> Option<usize> {
    let mut clean = 0;
    if !SMALL_TARGET {
        let mut has_match =
            |batch: &&[R; BATCH]| batch.iter().fold(false, |any, x| any | is_match(x));
        clean = BATCH * items.as_chunks().0.iter().take_while(|batch| !has_match(batch)).count();
    }
    items.get(clean..)?.iter().position(is_match).map(|offset| clean + offset)
}

/// `core`'s `reverse` links in panic code wherever it is not inlined.
#[inline]
pub(crate) fn reverse<R>(mut items: &mut [R]) {
    while let [first, middle @ .., last] = items {
        core::mem::swap(first, last);
        items = middle;
    }
}

#[cfg(all(test, debug_assertions))]
mod tests {
    extern crate std;

    use std::path::Path;
    use std::sync::Mutex;
    use std::{format, panic, string::String};

    use super::Checked;
    use crate::bug::LOCATE_BUGS;

    #[test]
    fn a_bug_names_the_line_where_it_arose() {
        // Packaging drops the repository's setting, and adds this file. A bug is then only an error.
        if !LOCATE_BUGS && Path::new("Cargo.toml.orig").exists() {
            assert!([0; 2].at(2).is_err());
            return;
        }
        static PLACE: Mutex<String> = Mutex::new(String::new());
        let usual = panic::take_hook();
        panic::set_hook(std::boxed::Box::new(|info| {
            if let (Ok(mut place), Some(at)) = (PLACE.lock(), info.location()) {
                *place = format!("{}:{}", at.file(), at.line());
            }
        }));
        let (outcome, line) = (panic::catch_unwind(|| [0; 2].at(2).is_ok()), line!());
        panic::set_hook(usual);
        assert!(outcome.is_err());
        assert!(PLACE.lock().is_ok_and(|place| *place == format!("{}:{line}", file!())));
    }
}
