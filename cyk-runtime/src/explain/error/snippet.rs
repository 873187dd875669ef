//! Shows the input around an error, with a caret under the place.

use alloc::format;
use alloc::string::String;

use crate::explain::quotable::Quotable;
use crate::explain::render::quote;
use crate::explain::render::width::width;

/// This many characters of a line are shown on each side of the place.
pub(super) const CHARACTERS_AROUND: usize = 40;
/// This many items of a slice are shown on each side of the place.
const ITEMS_AROUND: usize = 4;
const ELLIPSIS: &str = "...";

/// Returns two lines: the input around an offset, and a caret under that offset.
pub(super) fn snippet(source: &dyn Quotable, offset: usize) -> String {
    let (before, after) = match source.text() {
        Some(text) => around_in_line(text, offset),
        None => around_in_slice(source, offset),
    };
    let line = format!("{before}{after}");
    format!("{}\n{}^", line.trim_end(), " ".repeat(width(&before)))
}

/// Returns the part of a line before `offset` and the part from there on, each clipped and safe to
/// print.
pub fn around_in_line(text: &str, offset: usize) -> (String, String) {
    let before = text[..offset].rsplit('\n').next().unwrap_or_default();
    let after = text[offset..].lines().next().unwrap_or_default();
    let before = match before.char_indices().nth_back(CHARACTERS_AROUND - 1) {
        Some((cut, _)) if cut > 0 => format!("{ELLIPSIS}{}", quote::visible(&before[cut..])),
        _ => quote::visible(before),
    };
    (before, clipped(after))
}

/// Returns a few quoted items before `offset`, and a few from there on.
fn around_in_slice(source: &dyn Quotable, offset: usize) -> (String, String) {
    let item = |offset| clipped(&source.quoted(offset..offset + 1)) + " ";
    let from = offset.saturating_sub(ITEMS_AROUND);
    let to = source.end().min(offset + ITEMS_AROUND);
    let mut before = if from > 0 { format!("{ELLIPSIS} ") } else { String::new() };
    for index in from..offset {
        before += &item(index);
    }
    let mut after = String::new();
    for index in offset..to {
        after += &item(index);
    }
    if to < source.end() {
        after += ELLIPSIS;
    }
    (before, after)
}

/// Returns the beginning of `text`, safe to print on one line.
pub(super) fn clipped(text: &str) -> String {
    match text.char_indices().nth(CHARACTERS_AROUND) {
        Some((cut, _)) => quote::visible(&text[..cut]) + ELLIPSIS,
        None => quote::visible(text),
    }
}
