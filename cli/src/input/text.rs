//! From a file's bytes to its text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::table::MOST_ROWS;

pub struct Text {
    /// With `\n` for the line ends of every system.
    pub text: String,
    /// The encoding in which it was read, if some bytes are not valid in that and became U+FFFD.
    pub invalid_in: Option<&'static Encoding>,
}

/// For bytes that are no kind of Unicode, the encoding that reads most of them right.
pub fn guess_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    if Encoding::for_bom(bytes).is_some() || bytes.contains(&0) {
        return None;
    }
    let faults = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let characters = bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    (faults > 0).then(|| {
        let is_mostly_utf8 = characters.filter(|c| !c.is_ascii()).count() > faults;
        if is_mostly_utf8 { UTF_8 } else { WINDOWS_1252 }
    })
}

pub fn has_byte_order_mark(bytes: &[u8]) -> bool {
    // That of little-endian UTF-32 starts with that of UTF-16.
    Encoding::for_bom(bytes).is_some() || bytes.starts_with(&[0, 0, 0xFE, 0xFF])
}

/// `narrow` is the encoding of text that has no byte-order mark and is not UTF-16.
pub fn decode(bytes: &[u8], narrow: &'static Encoding, name: &str) -> Result<Text, String> {
    let Text { text, invalid_in } = characters(bytes, narrow).ok_or_else(|| {
        format!("{name} is not plain text, or is cut short; save a spreadsheet as CSV first")
    })?;
    // Old DOS programs end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').into();
    // `\r\r\n` is what Windows makes of a `\r\n` written in text mode.
    Ok(Text { text: end_lines(text, &["\r\r\n", "\r\n", "\r"], name)?, invalid_in })
}

/// Turns each of `line_ends` into `\n`.
pub fn end_lines(mut text: String, line_ends: &[&str], name: &str) -> Result<String, String> {
    for line_end in line_ends {
        if text.contains(line_end) {
            text = text.replace(line_end, "\n");
        }
    }
    if text.len() > MOST_ROWS && text.split_terminator('\n').nth(MOST_ROWS).is_some() {
        return Err(format!("{name} has more than the limit of {MOST_ROWS} lines"));
    }
    Ok(text)
}

/// `None` for binary data, and for wide text that ends in the middle of a character.
fn characters(bytes: &[u8], narrow: &'static Encoding) -> Option<Text> {
    let encoding = match bytes {
        // encoding_rs has no UTF-32.
        [0xFF, 0xFE, 0, 0, ..] => return utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => return utf32(bytes, u32::from_be_bytes),
        _ if !bytes.contains(&0) => narrow,
        // With no byte-order mark, UTF-16 shows in the zero byte that each digit has.
        _ => {
            let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0);
            if zeros_from(0).count() > zeros_from(1).count() { UTF_16BE } else { UTF_16LE }
        }
    };
    // A byte-order mark overrides the encoding.
    let (text, encoding, has_errors) = encoding.decode(bytes);
    let is_cut_short = [UTF_16BE, UTF_16LE].contains(&encoding) && bytes.len() % 2 == 1;
    // One stray zero byte does not make UTF-16 of other text.
    let is_misjudged = bytes.contains(&0)
        && Encoding::for_bom(bytes).is_none()
        && !text.contains(|c: char| c.is_ascii_digit() || c == '\n');
    let invalid_in = has_errors.then_some(encoding);
    (!is_cut_short && !is_misjudged && !text.contains('\0'))
        .then(|| Text { text: text.into(), invalid_in })
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<Text> {
    let (quads, []) = bytes.as_chunks() else { return None };
    let characters = quads.iter().map(|&quad| char::from_u32(unit(quad)).filter(|&c| c != '\0'));
    Some(Text { text: characters.collect::<Option<_>>()?, invalid_in: None })
}

/// Finds the line of each of a series of places in a text, in one pass.
pub struct LineCounter<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> LineCounter<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    /// An offset before the last one counts as that one.
    pub fn line_at(&mut self, offset: usize) -> usize {
        let passed = self.text.as_bytes().get(self.offset..offset).unwrap_or_default();
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.offset += passed.len();
        self.line
    }
}
