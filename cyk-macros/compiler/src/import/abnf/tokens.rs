//! Cuts ABNF into lines of tokens, leaving out comments and the page breaks of an RFC.

use std::ops::Range;

use super::pages::furniture;

const TAB_WIDTH: usize = 8;
/// Further than this, a `>` is not taken to close a `<`.
const LINES_OF_PROSE: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    /// `=`, and what other notations have in its place.
    Defines,
    /// `=/`
    Adds,
    /// `2`, `*`, `1*4`, and HTTP's `1#`
    Repeat,
    /// The bounds of a list, standing for the repetition of its elements after the first.
    OneLess,
    /// `"abc"` with any `%s` or `%i`. The closing quote may be missing.
    Quoted,
    /// `%x41`, `%d13.10`, `%x30-39`
    Number,
    /// `<..>`, over several lines if need be. The closing bracket may be missing.
    Prose,
    Other(char),
}

#[derive(Clone)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    pub(crate) range: Range<usize>,
    /// Its column, if it is the first on its line.
    pub(crate) indent: Option<usize>,
}

impl Token<'_> {
    pub(crate) fn is_sign(&self) -> bool {
        matches!(self.kind, Kind::Defines | Kind::Adds)
    }

    /// Whether it separates alternatives. Older RFCs write `|`.
    pub(crate) fn is_bar(&self) -> bool {
        matches!(self.kind, Kind::Other('/' | '|'))
    }

    pub(crate) fn is_literal(&self) -> bool {
        matches!(self.kind, Kind::Quoted | Kind::Number)
    }
}

/// What parts a line from the last one that has tokens. Comments are no gap.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    Nothing,
    BlankLine,
    PageBreak,
}

pub(crate) struct Line<'a> {
    /// From 1.
    pub(crate) number: usize,
    pub(crate) indent: usize,
    pub(crate) gap: Gap,
    /// At least one.
    pub(crate) tokens: Vec<Token<'a>>,
}

impl Line<'_> {
    pub(crate) fn range(&self) -> Range<usize> {
        self.tokens[0].range.start..self.tokens[self.tokens.len() - 1].range.end
    }
}

pub(crate) fn lines(text: &str) -> Vec<Line<'_>> {
    let raw: Vec<&str> = text.split('\n').collect();
    let is_furniture = furniture(&raw);
    let (mut lines, mut gap) = (Vec::new(), Gap::Nothing);
    let (mut index, mut end) = (0, 0);
    while let Some(line) = raw.get(index) {
        let (number, indent) = (index + 1, width(&line[..line.len() - line.trim_start().len()]));
        end += line.len();
        let mut rest = if is_furniture[index] { "" } else { line.trim_start() };
        if is_furniture[index] || line.contains('\x0C') {
            gap = Gap::PageBreak;
        } else if rest.is_empty() {
            gap = gap.max(Gap::BlankLine);
        }
        let mut tokens = Vec::new();
        while !rest.is_empty() && !rest.starts_with(';') {
            let (start, (kind, mut length)) = (end - rest.len(), next_token(rest));
            if kind == Kind::Prose
                && !rest[..length].ends_with('>')
                && let Some((last, close)) = later_end_of_prose(&raw, &is_furniture, index)
            {
                end += raw[index + 1..=last].iter().map(|line| line.len() + 1).sum::<usize>();
                (index, length) = (last, end - raw[last].len() + close - start);
            }
            let (range, indent) = (start..start + length, tokens.is_empty().then_some(indent));
            rest = text[range.end..end].trim_start();
            tokens.push(Token { kind, text: &text[range.clone()], range, indent });
        }
        if !tokens.is_empty() {
            let gap = std::mem::replace(&mut gap, Gap::Nothing);
            lines.push(Line { number, indent, gap, tokens });
        }
        (index, end) = (index + 1, end + 1);
    }
    lines
}

/// The columns that the start of a line takes.
pub(crate) fn width(text: &str) -> usize {
    text.chars().fold(0, |column, character| match character {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        '\x0C' => column,
        _ => column + 1,
    })
}

/// The line and the offset in it where prose ends that is open at the end of line `open`.
fn later_end_of_prose(raw: &[&str], is_furniture: &[bool], open: usize) -> Option<(usize, usize)> {
    let (mut gap, mut count) = (Gap::Nothing, 0);
    for index in open + 1..raw.len() {
        let line = raw[index].trim_start();
        if is_furniture[index] || line.is_empty() {
            gap = gap.max(if is_furniture[index] { Gap::PageBreak } else { Gap::BlankLine });
            continue;
        }
        let second = line[next_token(line).1..].trim_start();
        let begins_rule = matches!(next_token(second).0, Kind::Defines | Kind::Adds);
        if gap == Gap::BlankLine || begins_rule || count == LINES_OF_PROSE {
            break;
        }
        if let Some(close) = end_of_prose(raw[index]) {
            return Some((index, close));
        }
        (gap, count) = (Gap::Nothing, count + 1);
    }
    None
}

/// Older RFCs mention `">"` and `<">` within prose.
fn end_of_prose(text: &str) -> Option<usize> {
    let mut last = None;
    for (at, _) in text.match_indices('>') {
        let (before, after) = (&text[..at], &text[at + 1..]);
        last = Some(at + 1);
        if !(before.ends_with("<\"") || before.ends_with(" \"") && after.starts_with('"')) {
            break;
        }
    }
    last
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
        [b'<', b'"', b'>', ..] => (Kind::Prose, 3),
        [b'<', ..] => (Kind::Prose, end_of_prose(text).unwrap_or(text.len())),
        [b'#'] | [b'#', b' ' | b'\t' | b'#', ..] => (Kind::Other('#'), 1),
        [b'*' | b'#' | b'0'..=b'9', ..] => {
            (Kind::Repeat, run(0, |b| b.is_ascii_digit() || b == b'*' || b == b'#'))
        }
        [b'a'..=b'z' | b'A'..=b'Z', ..] => {
            (Kind::Name, run(0, |b| b.is_ascii_alphanumeric() || b == b'-' || b == b'_'))
        }
        _ => text
            .chars()
            .next()
            .map_or((Kind::Other(' '), 0), |other| (Kind::Other(other), other.len_utf8())),
    }
}
