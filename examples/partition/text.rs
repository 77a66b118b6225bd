//! From a file's bytes to its lines.
//!
//! Digits are the same in UTF-8 and in every code page, so only UTF-16 and UTF-32 need decoding.
//! Bytes of another code page become U+FFFD. That is harmless in a title, and never part of a number.

use std::fs::File;
use std::io::Read;
use std::iter;

/// The usage and the manual repeat these two limits.
const MOST_BYTES: u64 = 256 << 20;
const MOST_LINES: usize = 20_000_000;

pub fn read_file(path: &str) -> Result<String, String> {
    let mut file = File::open(path).map_err(|error| format!("cannot open {path}: {error}"))?;
    if file.metadata().is_ok_and(|metadata| metadata.len() > MOST_BYTES) {
        return Err(too_large(path));
    }
    read(&mut file, path)
}

/// The text, with every kind of line end turned into `\n`.
pub fn read(source: &mut dyn Read, name: &str) -> Result<String, String> {
    let mut bytes = Vec::new();
    let result = source.take(MOST_BYTES + 1).read_to_end(&mut bytes);
    if result.map_err(|error| format!("cannot read {name}: {error}"))? as u64 > MOST_BYTES {
        return Err(too_large(name));
    }
    let mut text = decode(&bytes).ok_or_else(|| {
        format!("{name} is not plain text, or is cut short; save a spreadsheet as CSV first")
    })?;
    // `\r\r\n` is what Windows makes of a `\r\n` written in text mode.
    for line_end in ["\r\r\n", "\r\n", "\r", "\u{85}", "\u{2028}", "\u{2029}"] {
        if text.contains(line_end) {
            text = text.replace(line_end, "\n");
        }
    }
    if text.len() > MOST_LINES && text.split_terminator('\n').nth(MOST_LINES).is_some() {
        return Err(format!("{name} has more than the limit of {MOST_LINES} lines"));
    }
    Ok(text)
}

fn too_large(name: &str) -> String {
    format!("{name} is larger than the limit of {} MiB", MOST_BYTES >> 20)
}

/// `None` for binary data, and for wide text that ends in the middle of a character.
fn decode(bytes: &[u8]) -> Option<String> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ if !bytes.contains(&0) => String::from_utf8_lossy(bytes).into(),
        // With no byte-order mark, UTF-16 shows in the zero byte that each digit has.
        _ => {
            let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0);
            let is_big_endian = zeros_from(0).count() > zeros_from(1).count();
            utf16(bytes, if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes })?
        }
    };
    (!text.contains('\0')).then_some(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    Some(String::from_utf16_lossy(&Vec::from_iter(pairs.iter().copied().map(unit))))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (quads, []) = bytes.as_chunks() else { return None };
    quads.iter().map(|&quad| char::from_u32(unit(quad))).collect()
}

/// A line as a message can show it: short, and with no control characters.
pub fn quoted(line: &str) -> String {
    const MOST_SHOWN: usize = 60;
    let visible =
        |c: char| if c.is_control() && c != '\t' { char::REPLACEMENT_CHARACTER } else { c };
    let cut = line.chars().nth(MOST_SHOWN).map(|_| '…');
    let shown = line.chars().take(MOST_SHOWN).map(visible).chain(cut);
    iter::once('`').chain(shown).chain(iter::once('`')).collect()
}
