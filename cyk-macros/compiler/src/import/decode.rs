//! Turns a file's bytes into text with `\n` line ends, however it was saved.

use std::fmt;

/// Stands for a byte of some encoding that cannot be told.
pub(super) const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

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
    char::decode_utf16(pairs.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .or(Err(Fault::BrokenUtf16))
}

/// Line by line, so that one Latin-1 name in a comment does not garble the words of a UTF-8 file.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    for line in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => line
                .chunk_by(|a, b| a.is_ascii() == b.is_ascii())
                .for_each(|run| push_latin1(run, &mut text)),
        }
    }
    text
}

/// Other code pages give themselves away by runs of high bytes that spell nothing in a western
/// language. Those become [`UNKNOWN`], which is an error anywhere but in a comment.
fn push_latin1(run: &[u8], text: &mut String) {
    let fits_a_word =
        |byte: &u8| char::from(*byte).is_alphabetic() || b"\xA0\xA1\xAB\xBB\xBF".contains(byte);
    let is_plausible = match run {
        [only] => !(0x80..0xA0).contains(only),
        [_, _] if run.iter().all(fits_a_word) => true,
        _ => run.iter().all(|&byte| byte.is_ascii() || byte == 0xA0),
    };
    text.extend(run.iter().map(|&byte| if is_plausible { char::from(byte) } else { UNKNOWN }));
}
