//! Cuts a text into lines of ABNF tokens, leaving out comments and the page breaks of an RFC.
//!
//! This never fails, because most lines of an RFC are English. Later steps judge the tokens.

use std::ops::Range;

use super::pages::{FORM_FEED, footers_and_headers};

const TAB_WIDTH: usize = 8;
/// The `>` that closes a `<` is sought in at most this many further lines.
const MAX_LINES_OF_PROSE: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Name,
    /// The sign `=`, or the `:=` or `::=` of other notations.
    Defines,
    /// The sign `=/`, which adds alternatives to a rule.
    Adds,
    /// The bounds of a repetition, such as `2`, `*` or `1*4`, or of an HTTP list, such as `1#`.
    Repeat,
    /// The repetition of a list's items after the first. It has the text of the list's bounds, and
    /// means one less. Only `lists.rs` makes this kind.
    FurtherItems,
    /// A string such as `"abc"`, with any `%s` or `%i`. The closing quote may be missing.
    Quoted,
    /// A numeric value such as `%x41`, `%d13.10` or `%x30-39`.
    Number,
    /// A description in `<..>`, which may take several lines. The `>` may be missing.
    Prose,
    /// Any other single character, such as a bracket or `/`.
    Other(char),
}

#[derive(Clone)]
pub(crate) struct Token<'a> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'a str,
    /// The token's bytes in the file's text.
    pub(crate) range: Range<usize>,
    /// The token's column, if it is the first on its line.
    pub(crate) indent: Option<usize>,
}

impl Token<'_> {
    /// Returns whether the token is one that stands between a rule's name and its elements.
    pub(crate) fn is_sign(&self) -> bool {
        matches!(self.kind, TokenKind::Defines | TokenKind::Adds)
    }

    /// Returns whether the token separates alternatives, as `/` does, and `|` in older RFCs.
    pub(crate) fn is_bar(&self) -> bool {
        matches!(self.kind, TokenKind::Other('/' | '|'))
    }

    pub(crate) fn is_literal(&self) -> bool {
        matches!(self.kind, TokenKind::Quoted | TokenKind::Number)
    }
}

/// What lies between a line and the previous line with tokens, smallest first. Comments are no gap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Nothing,
    BlankLine,
    PageBreak,
}

/// A line that has tokens. If prose in `<..>` runs over several lines, they count as one.
pub(crate) struct Line<'a> {
    /// The line's number in the file, counted from 1.
    pub(crate) number: usize,
    /// The column of the first token, counted from 0.
    pub(crate) indent: usize,
    pub(crate) gap: Gap,
    /// There is always at least one token.
    pub(crate) tokens: Vec<Token<'a>>,
}

impl Line<'_> {
    /// Returns the bytes from the start of the first token to the end of the last.
    pub(crate) fn range(&self) -> Range<usize> {
        self.tokens[0].range.start..self.tokens[self.tokens.len() - 1].range.end
    }
}

/// Returns the lines of the text that have any tokens.
pub(crate) fn lines(text: &str) -> Vec<Line<'_>> {
    let raw: Vec<&str> = text.split('\n').collect();
    let is_footer_or_header = footers_and_headers(&raw);
    let mut lines = Vec::new();
    let mut gap = Gap::Nothing;
    let mut index = 0;
    // `end` is the offset in `text` at which `raw[index]` ends, and `rest` always ends there.
    let mut end = 0;
    while let Some(line) = raw.get(index) {
        let number = index + 1;
        let indent = width(&line[..line.len() - line.trim_start().len()]);
        end += line.len();
        let mut rest = if is_footer_or_header[index] { "" } else { line.trim_start() };
        if is_footer_or_header[index] || line.contains(FORM_FEED) {
            gap = Gap::PageBreak;
        } else if rest.is_empty() {
            gap = gap.max(Gap::BlankLine);
        }
        let mut tokens = Vec::new();
        while !rest.is_empty() && !rest.starts_with(';') {
            let start = end - rest.len();
            let (kind, mut length) = next_token(rest);
            if kind == TokenKind::Prose
                && !rest[..length].ends_with('>')
                && let Some((last, close)) = later_end_of_prose(&raw, &is_footer_or_header, index)
            {
                for further in &raw[index + 1..=last] {
                    end += further.len() + 1;
                }
                index = last;
                length = end - raw[last].len() + close - start;
            }
            let range = start..start + length;
            let indent = tokens.is_empty().then_some(indent);
            rest = text[range.end..end].trim_start();
            tokens.push(Token { kind, text: &text[range.clone()], range, indent });
        }
        if !tokens.is_empty() {
            lines.push(Line { number, indent, gap, tokens });
            gap = Gap::Nothing;
        }
        index += 1;
        end += 1;
    }
    lines
}

/// Returns how many columns a text takes at the start of a line.
pub(crate) fn width(text: &str) -> usize {
    text.chars().fold(0, |column, character| match character {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        FORM_FEED => column,
        _ => column + 1,
    })
}

/// Finds the end of prose that is still open at the end of `raw[open]`. Returns the index of its
/// last line, and the offset after the `>` in that line. Prose may cross a page break, but not a
/// mere blank line or the start of a rule.
fn later_end_of_prose(
    raw: &[&str],
    is_footer_or_header: &[bool],
    open: usize,
) -> Option<(usize, usize)> {
    let mut gap = Gap::Nothing;
    let mut count = 0;
    for index in open + 1..raw.len() {
        let line = raw[index].trim_start();
        if is_footer_or_header[index] || line.is_empty() {
            gap = gap.max(if is_footer_or_header[index] { Gap::PageBreak } else { Gap::BlankLine });
            continue;
        }
        let (_, first_length) = next_token(line);
        let (second_kind, _) = next_token(line[first_length..].trim_start());
        let begins_rule = matches!(second_kind, TokenKind::Defines | TokenKind::Adds);
        if gap == Gap::BlankLine || begins_rule || count == MAX_LINES_OF_PROSE {
            break;
        }
        if let Some(close) = end_of_prose(raw[index]) {
            return Some((index, close));
        }
        gap = Gap::Nothing;
        count += 1;
    }
    None
}

/// Returns the offset after the `>` that closes prose. Older RFCs write `">"` and `<">` within
/// prose, so such a `>` counts only if no other follows.
fn end_of_prose(text: &str) -> Option<usize> {
    let mut last = None;
    for (at, _) in text.match_indices('>') {
        let before = &text[..at];
        let after = &text[at + 1..];
        last = Some(at + 1);
        if !(before.ends_with("<\"") || before.ends_with(" \"") && after.starts_with('"')) {
            break;
        }
    }
    last
}

/// Returns the kind and the length in bytes of the token at the start of the text. The length is 0
/// only if the text is empty.
fn next_token(text: &str) -> (TokenKind, usize) {
    let end_of_run = |from: usize, is_part: fn(u8) -> bool| {
        from + text.bytes().skip(from).take_while(|&b| is_part(b)).count()
    };
    let end_after =
        |from: usize, close: char| text[from..].find(close).map_or(text.len(), |at| from + at + 1);
    match text.as_bytes() {
        [b'=', b'/', ..] => (TokenKind::Adds, 2),
        [b'=', ..] => (TokenKind::Defines, 1),
        [b':', b':', b'=', ..] => (TokenKind::Defines, 3),
        [b':', b'=', ..] => (TokenKind::Defines, 2),
        [b'"', ..] => (TokenKind::Quoted, end_after(1, '"')),
        [b'%', b's' | b'S' | b'i' | b'I', b'"', ..] => (TokenKind::Quoted, end_after(3, '"')),
        [b'%', ..] => (
            TokenKind::Number,
            end_of_run(1, |b| b.is_ascii_alphanumeric() || b == b'.' || b == b'-'),
        ),
        [b'<', b'"', b'>', ..] => (TokenKind::Prose, 3),
        [b'<', ..] => (TokenKind::Prose, end_of_prose(text).unwrap_or(text.len())),
        [b'#'] | [b'#', b' ' | b'\t' | b'#', ..] => (TokenKind::Other('#'), 1),
        [b'*' | b'#' | b'0'..=b'9', ..] => {
            (TokenKind::Repeat, end_of_run(0, |b| b.is_ascii_digit() || b == b'*' || b == b'#'))
        }
        [b'a'..=b'z' | b'A'..=b'Z', ..] => (
            TokenKind::Name,
            end_of_run(0, |b| b.is_ascii_alphanumeric() || b == b'-' || b == b'_'),
        ),
        _ => text.chars().next().map_or((TokenKind::Other(' '), 0), |other| {
            (TokenKind::Other(other), other.len_utf8())
        }),
    }
}
