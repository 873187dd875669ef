//! Turns a file's bytes into text with `\n` line ends. The file may be UTF-8, UTF-16 or Latin-1.

use std::fmt;

/// This character replaces each byte that is neither UTF-8 nor plausible as Latin-1.
pub(super) const UNKNOWN: char = char::REPLACEMENT_CHARACTER;

/// The reason why a file cannot be read as text.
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

/// Returns the file's text, without byte-order marks.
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

/// `unit` makes a code unit of two bytes, in the file's byte order.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Fault> {
    let (byte_pairs, []) = bytes.as_chunks() else { return Err(Fault::BrokenUtf16) };
    char::decode_utf16(byte_pairs.iter().copied().map(unit))
        .collect::<Result<_, _>>()
        .or(Err(Fault::BrokenUtf16))
}

/// Decodes each line as UTF-8 if it can, and otherwise as Latin-1. Going line by line keeps one
/// Latin-1 name in a comment from garbling the words of a UTF-8 file.
fn utf8_or_latin1(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
    for line in bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r') {
        match str::from_utf8(line) {
            Ok(line) => text.push_str(line),
            Err(_) => {
                for run in line.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
                    push_latin1(run, &mut text);
                }
            }
        }
    }
    text
}

/// Appends a run of bytes, all of which are ASCII or none, as Latin-1.
///
/// Other code pages give themselves away by runs of high bytes that spell nothing in a western
/// language. Such bytes become [`UNKNOWN`], which is an error in a name or a terminal.
fn push_latin1(run: &[u8], text: &mut String) {
    const CONTROL_CODES: std::ops::Range<u8> = 0x80..0xA0;
    const NO_BREAK_SPACE: u8 = 0xA0;
    const BESIDE_LETTERS: [char; 5] = ['\u{A0}', '¡', '«', '»', '¿'];
    let fits_a_word = |byte: u8| {
        let character = char::from(byte);
        character.is_alphabetic() || BESIDE_LETTERS.contains(&character)
    };
    let is_plausible = match *run {
        [only] => !CONTROL_CODES.contains(&only),
        [first, second] if fits_a_word(first) && fits_a_word(second) => true,
        _ => run.iter().all(|&byte| byte.is_ascii() || byte == NO_BREAK_SPACE),
    };
    for &byte in run {
        text.push(if is_plausible { char::from(byte) } else { UNKNOWN });
    }
}
