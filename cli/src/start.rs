//! Reads an earlier `--json` answer, from which `--start` goes on.

use std::collections::HashMap;

use serde_json::Value;

use crate::notes::Notes;
use crate::rows::Rows;

/// The label of an item that the solver may put anywhere.
pub const FREE: usize = usize::MAX;

/// The part in which each of these rows was, by its name.
pub fn labels(
    text: &str,
    file: &str,
    rows: &Rows,
    item_rows: &[usize],
    notes: &mut Notes,
) -> Result<Vec<usize>, String> {
    let no_answer = |why: &str| format!("{file} is not an answer of --json: {why}");
    let answer: Value =
        serde_json::from_str(text).map_err(|error| no_answer(&error.to_string()))?;
    let parts = answer["parts"].as_array().ok_or_else(|| no_answer("it has no list `parts`"))?;

    // Rows with the same name take its parts in turn, from the end of this list.
    let mut parts_of: HashMap<&str, Vec<usize>> = HashMap::new();
    for (part, members) in parts.iter().enumerate().rev() {
        let no_names = || no_answer(&format!("part {part} has no list of strings `names`"));
        for name in members["names"].as_array().ok_or_else(no_names)? {
            parts_of.entry(name.as_str().ok_or_else(no_names)?).or_default().push(part);
        }
    }
    let label =
        |&row: &usize| parts_of.get_mut(&*rows.name(row)).and_then(Vec::pop).unwrap_or(FREE);
    let labels = Vec::from_iter(item_rows.iter().map(label));
    if labels.iter().all(|&label| label == FREE) {
        notes.push(format!("WARNING: none of the names is in {file}, so the split starts afresh"));
    } else if rows.names.is_none() {
        notes.push(format!(
            "the rows have no names, so they match those of {file} by their numbers"
        ));
    }
    Ok(labels)
}
