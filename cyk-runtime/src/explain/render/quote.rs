//! Makes users' text safe and readable wherever it is written.

use alloc::string::String;
use core::fmt;

use super::from_fn;
use super::width::is_combining;

/// Writes a byte as a Rust literal.
pub fn byte(byte: u8) -> impl fmt::Display {
    from_fn(move |f| match byte {
        b'"' => f.write_str("b'\"'"),
        b' '..=b'~' | b'\t' | b'\n' | b'\r' => write!(f, "b'{}'", byte.escape_ascii()),
        _ => write!(f, "0x{byte:02X}"),
    })
}

/// Returns `text` with escapes for whatever would not show, or would upset a terminal or an XML
/// parser.
pub fn visible(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\t' => shown.push_str("    "),
            '"' | '\'' | '\\' => shown.push(character),
            _ if is_combining(character) => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// Removes the quotes from a quoted character or word, unless it is empty or has a blank or an
/// escape.
pub(crate) fn bare(quoted: &str) -> &str {
    let inside = |quote| quoted.strip_prefix(quote)?.strip_suffix(quote);
    let is_clear = |text: &&str| !text.is_empty() && !text.contains([' ', '\\']);
    inside('\'').or_else(|| inside('"')).filter(is_clear).unwrap_or(quoted)
}

/// Escapes `text` for XML. Graphviz reads the same entities, so the result also suits a quoted DOT
/// string once its backslashes are doubled.
pub(crate) fn markup(text: &str) -> String {
    let shown = visible(text).replace('&', "&amp;");
    shown.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
