//! The text of one cell: its padding, its quotes, and what it may stand for.

use unicode_normalization::UnicodeNormalization;

/// What a spreadsheet puts between cells.
pub const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// Stands for a JSON list or object within a row.
pub const NESTED: &str = "[…]";

/// A byte-order mark and a zero-width space are as invisible as a space.
pub fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}')
}

/// A line without the padding, the quotes and the empty cells after it that an export adds.
pub fn bare_cell(line: &str) -> &str {
    let mut cell = line;
    loop {
        cell = cell.trim_end_matches(|c| is_padding(c) || SEPARATORS.contains(&c));
        match cell.strip_suffix("\"\"") {
            Some(rest) if rest.ends_with(SEPARATORS) => cell = rest,
            _ => return unquoted(cell),
        }
    }
}

/// A cell without its padding and its quotes.
pub fn unquoted(cell: &str) -> &str {
    let cell = cell.trim_matches(is_padding);
    match cell.as_bytes() {
        [open @ (b'"' | b'\''), inner @ .., close] if open == close && !inner.contains(open) => {
            cell[1..cell.len() - 1].trim_matches(is_padding)
        }
        _ => cell,
    }
}

/// What is left of a text without its case, its spacing, and the way in which its accents are encoded.
pub fn folded(text: &str) -> String {
    let words = Vec::from_iter(text.split(is_padding).filter(|word| !word.is_empty()));
    words.join(" ").nfkc().collect::<String>().to_lowercase()
}

/// Whether a heading is the one that the user typed.
pub fn is_same(heading: &str, wanted: &str) -> bool {
    !heading.is_empty() && folded(heading) == folded(wanted)
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// How spreadsheets and programs write a value that they do not have.
pub fn is_missing(cell: &str) -> bool {
    const MARKS: [&str; 24] = [
        "-",
        "--",
        "−",
        "–",
        "—",
        "?",
        "na",
        "n/a",
        "n.a.",
        "<na>",
        "nan",
        "-nan",
        "nat",
        "nil",
        "none",
        "null",
        "\\n",
        "undefined",
        "#error",
        "#n/a",
        "#nv",
        "#n/d",
        "#n/b",
        "#н/д",
    ];
    let is_formula_error = cell.starts_with('#')
        && cell.ends_with(['!', '?'])
        && !cell.contains(' ')
        || ["Err:", "Fehler:"].iter().any(|word| cell.strip_prefix(word).is_some_and(is_digits));
    // A spreadsheet shows a number that is too wide for its column as a row of these.
    let is_too_wide = cell.len() >= 3 && cell.bytes().all(|byte| byte == b'#');
    is_formula_error || is_too_wide || MARKS.contains(&cell.to_lowercase().as_str())
}
