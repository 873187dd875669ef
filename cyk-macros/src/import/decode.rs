//! Turns a file's bytes into text with `\n` line ends, however it was saved.

use std::fmt;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Fault {
    BrokenUtf16,
    Utf32,
    Binary,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BrokenUtf16 => "it begins as UTF-16, but is cut short or damaged",
            Self::Utf32 => "it is in UTF-32",
            Self::Binary => "it holds NUL bytes, so it is not text",
        })
    }
}

pub(super) fn decode(bytes: &[u8]) -> Result<String, Fault> {
    // Without a byte-order mark, UTF-16 shows in the zero half of an ASCII first character.
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err(Fault::Utf32),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8_or_latin1(bytes),
    };
    if text.contains('\0') {
        return Err(Fault::Binary);
    }
    // Joining files leaves byte-order marks at the starts of lines, and DOS ended files with ^Z.
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace("\n\u{FEFF}", "\n");
    Ok(text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').into())
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let (pairs, []) = bytes.as_chunks() else { return Err(Fault::BrokenUtf16) };
    char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<_, _>>().or(Err(Fault::BrokenUtf16))
}

/// Line by line, so that one Latin-1 name in a comment does not garble the words of a UTF-8 file.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    for line in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => text.extend(line.iter().copied().map(char::from)),
        }
    }
    text
}
