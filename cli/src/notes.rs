//! What the user should hear before the solver starts: each thing that was skipped or assumed.

use crate::show::quoted;

pub type Notes = Vec<String>;

/// Shows the first few of the skipped lines, each with its number, and counts the others.
pub fn note_skipped<'a>(
    mut lines: impl Iterator<Item = (usize, &'a str)>,
    what: &str,
    notes: &mut Notes,
) {
    const MOST_SHOWN: usize = 5;
    for (line, text) in lines.by_ref().take(MOST_SHOWN) {
        notes.push(format!("skipped line {line}, {what}: {}", quoted(text)));
    }
    if let Some((line, _)) = lines.next() {
        notes.push(format!("skipped more such lines: {}, from line {line}", lines.count() + 1));
    }
}
