//! Makes text from files and arguments fit to print.

use std::fmt::Write as _;

/// Whether a terminal would obey the character instead of showing it. Those beyond the control
/// codes break a line, or reverse the text after them.
pub fn is_control(c: char) -> bool {
    c.is_control() && c != '\t' || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The text, with each control code spelled out as in JSON: `\u001b`.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_control(c) {
            _ = write!(shown, "\\u{:04x}", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown
}

/// A line or a cell as a message can show it.
pub fn quoted(text: &str) -> String {
    const MOST_SHOWN: usize = 60;
    let cut = text.chars().nth(MOST_SHOWN).map(|_| '…');
    format!("`{}`", visible(&text.chars().take(MOST_SHOWN).chain(cut).collect::<String>()))
}

/// A list for a message: its first `most` entries, and the count of the others.
pub fn abridged(entries: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = entries.len().saturating_sub(most);
    let list = entries.take(most).collect::<Vec<_>>().join(", ");
    if more == 0 { list } else { format!("{list} and {more} more") }
}
