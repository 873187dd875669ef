//! Cuts ABNF into tokens, leaving out comments and the page breaks of an RFC.

use std::ops::Range;

const TAB_WIDTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// `=`, and what other notations have in its place.
    Defines,
    /// `=/`
    Adds,
    /// `2`, `*`, `1*4`
    Repeat,
    /// `"abc"` with any `%s` or `%i`. The closing quote may be missing.
    Quoted,
    /// `%x41`, `%d13.10`, `%x30-39`
    Number,
    /// `<..>`. The closing bracket may be missing.
    Prose,
    Other(char),
}

pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) range: Range<usize>,
    /// Its column, if it is the first on its line.
    pub(super) indent: Option<usize>,
}

pub(super) fn tokenize(text: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut line_end) = (Vec::new(), 0);
    for line in text.split('\n') {
        line_end += line.len();
        let mut rest = if is_page_furniture(line) { "" } else { line.trim_start() };
        let mut indent = Some(width_of_margin(line));
        while !rest.is_empty() && !rest.starts_with(';') {
            let (kind, length) = next_token(rest);
            let start = line_end - rest.len();
            tokens.push(Token {
                kind,
                text: &rest[..length],
                range: start..start + length,
                indent: indent.take(),
            });
            rest = rest[length..].trim_start();
        }
        line_end += 1;
    }
    tokens
}

fn width_of_margin(line: &str) -> usize {
    line.chars().take_while(|c| c.is_whitespace()).fold(0, |column, space| match space {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        '\x0C' => column,
        _ => column + 1,
    })
}

/// Whether this is a footer, which ends in `[Page 7]`, or a header, which begins with `RFC 1234`
/// or `Internet-Draft` and ends in a year. Neither is ever valid ABNF.
fn is_page_furniture(line: &str) -> bool {
    let is_number = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [.., "[Page", number] => {
            number.strip_suffix(']').is_some_and(is_number) && !line.contains([';', '='])
        }
        ["RFC", number, .., year] => is_number(number) && is_number(year),
        ["Internet-Draft" | "INTERNET-DRAFT", .., year] => is_number(year),
        _ => false,
    }
}

/// The kind and length of the token that the text, which is not empty, begins with.
fn next_token(text: &str) -> (Kind, usize) {
    let run = |from: usize, is_part: fn(u8) -> bool| {
        from + text.bytes().skip(from).take_while(|&b| is_part(b)).count()
    };
    let through =
        |from: usize, close: char| text[from..].find(close).map_or(text.len(), |at| from + at + 1);
    match text.as_bytes() {
        [b'=', b'/', ..] => (Kind::Adds, 2),
        [b'=', ..] => (Kind::Defines, 1),
        [b':', b':', b'=', ..] => (Kind::Defines, 3),
        [b':', b'=', ..] => (Kind::Defines, 2),
        [b'"', ..] => (Kind::Quoted, through(1, '"')),
        [b'%', b's' | b'S' | b'i' | b'I', b'"', ..] => (Kind::Quoted, through(3, '"')),
        [b'%', ..] => {
            (Kind::Number, run(1, |b| b.is_ascii_alphanumeric() || b == b'.' || b == b'-'))
        }
        [b'<', ..] => (Kind::Prose, through(1, '>')),
        [b'*' | b'0'..=b'9', ..] => (Kind::Repeat, run(0, |b| b.is_ascii_digit() || b == b'*')),
        [b'a'..=b'z' | b'A'..=b'Z', ..] => {
            (Kind::Name, run(0, |b| b.is_ascii_alphanumeric() || b == b'-' || b == b'_'))
        }
        _ => text
            .chars()
            .next()
            .map_or((Kind::Other(' '), 0), |other| (Kind::Other(other), other.len_utf8())),
    }
}
