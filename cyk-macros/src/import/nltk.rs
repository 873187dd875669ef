//! Reads NLTK's `.cfg` and `.pcfg` files.
//!
//! ```text
//! %start S
//! S -> NP VP [0.9] | 'hello' "there" \
//!      [0.1]                            # a comment
//! ```

use std::ops::Range;

use super::decode::UNKNOWN;
use super::{Locator, stray_character};
use crate::diagnostic::{Diagnostic, Location, Report};
use crate::model::{
    Alternative, ExprKind, Grammar, Name, Notation, RightSide, Rule, Terminal, Weight, Word,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Name,
    Arrow,
    /// The closing quote may be missing.
    Quoted(char),
    /// The closing bracket may be missing.
    Bracketed,
    Other(char),
}

struct Token<'a> {
    kind: Kind,
    text: &'a str,
    location: Location,
}

pub(super) fn read(
    text: &str,
    has_probabilities: bool,
    locator: Locator,
    grammar: &mut Grammar,
    report: &mut Report,
) {
    let is_first_file = grammar.rules.is_empty();
    for line in logical_lines(text, locator) {
        let error = match &line[..] {
            [name, arrow, items @ ..] if name.kind == Kind::Name && arrow.kind == Kind::Arrow => {
                let outcome = right_side(
                    items,
                    arrow.location,
                    has_probabilities,
                    RightSide::new(&mut grammar.exprs),
                );
                let alternatives = report.recover(outcome).unwrap_or_else(|| {
                    let names = items
                        .iter()
                        .filter(|token| token.kind == Kind::Name)
                        .map(as_name)
                        .collect();
                    RightSide::broken(&mut grammar.exprs, names, name.location)
                });
                grammar.rules.push(Rule::new(as_name(name), alternatives));
                continue;
            }
            [percent, word, name]
                if (percent.text, word.text, name.kind) == ("%", "start", Kind::Name) =>
            {
                if is_first_file {
                    grammar.options.file_start = Some(as_name(name));
                }
                continue;
            }
            [] => continue,
            [first, ..] => not_a_rule(first, line.get(1)),
        };
        report.error(error);
        // The line may define its first name, or be the rest of the rule before.
        let before = grammar.rules.last().map(|rule| rule.name.clone());
        grammar.unread.push(line.first().map(as_name).into_iter().chain(before).collect());
    }
}

fn as_name(token: &Token<'_>) -> Name {
    Name { text: token.text.into(), notation: Notation::Nltk, location: token.location }
}

/// The tokens of each line, with lines that end in `\` joined to the next.
fn logical_lines(text: &str, locator: Locator) -> Vec<Vec<Token<'_>>> {
    let (mut lines, mut tokens, mut line_end) = (Vec::new(), Vec::new(), 0);
    for line in text.split('\n') {
        line_end += line.len();
        let (mut rest, before) = (line.trim_start(), tokens.len());
        while let Some(first) = rest.chars().next().filter(|&first| first != '#') {
            let (kind, length) = next_token(first, rest);
            let range: Range<usize> = line_end - rest.len()..line_end - rest.len() + length;
            tokens.push(Token { kind, text: &rest[..length], location: locator.at(range) });
            rest = rest[length..].trim_start();
        }
        if tokens.len() == before || tokens.pop_if(|last| last.kind == Kind::Other('\\')).is_none()
        {
            lines.push(std::mem::take(&mut tokens));
        }
        line_end += 1;
    }
    lines.push(tokens);
    lines
}

fn next_token(first: char, text: &str) -> (Kind, usize) {
    let through = |close: char| text[1..].find(close).map_or(text.len(), |at| at + 2);
    let begins_name = |c: char| unicode_ident::is_xid_continue(c) || c == '/';
    match first {
        '\'' | '"' => (Kind::Quoted(first), through(first)),
        '[' => (Kind::Bracketed, through(']')),
        '-' if text.starts_with("->") => (Kind::Arrow, 2),
        _ if begins_name(first) => {
            let ends_name = |&(at, c): &(usize, char)| {
                !(begins_name(c) || "^<>-".contains(c)) || text[at..].starts_with("->")
            };
            (Kind::Name, text.char_indices().find(ends_name).map_or(text.len(), |(at, _)| at))
        }
        _ => (Kind::Other(first), first.len_utf8()),
    }
}

fn not_a_rule(first: &Token<'_>, second: Option<&Token<'_>>) -> Diagnostic {
    match (first.kind, second.map(|token| (token.kind, token.location))) {
        (Kind::Other('%'), _) => {
            Diagnostic::new(first.location, "the only directive is `%start`, with one name")
        }
        (Kind::Other('|'), _) => Diagnostic::new(first.location, "a rule ends with its line")
            .help("end the line above with `\\`"),
        (Kind::Other(other), _) => stray_character(other, first.location),
        (Kind::Name, Some((Kind::Bracketed, location))) => features(location),
        (Kind::Name, Some((Kind::Other(other), location))) if !other.is_ascii() => {
            stray_character(other, location)
        }
        _ => Diagnostic::new(first.location, "a rule begins with one name and `->`")
            .help("write it as in `NP -> Det N | 'John'`"),
    }
}

fn features(location: Location) -> Diagnostic {
    Diagnostic::new(location, "square brackets hold a probability, such as `[0.25]`")
        .note("feature grammars cannot be imported")
}

fn right_side(
    tokens: &[Token<'_>],
    arrow: Location,
    has_probabilities: bool,
    mut out: RightSide<'_>,
) -> Result<Vec<Alternative>, Diagnostic> {
    let (mut opener, mut has_weight) = (arrow, false);
    for token in tokens {
        let location = token.location;
        match token.kind {
            Kind::Other('|') => {
                out.end_alternative(opener);
                (opener, has_weight) = (location, false);
            }
            Kind::Other(other) => return Err(stray_character(other, location)),
            Kind::Arrow => {
                return Err(Diagnostic::new(location, "a rule has one `->`")
                    .help("put each rule on a line of its own"));
            }
            _ if has_weight => {
                return Err(Diagnostic::new(location, "a probability ends its alternative")
                    .help("add `|` before this"));
            }
            Kind::Name => out.push_name(as_name(token)),
            Kind::Quoted(quote) => {
                let text = word(token, quote)?;
                let word = (!text.is_empty())
                    .then(|| Terminal::words(vec![Word::new(text, false)], false));
                out.push(
                    ExprKind::Terminals(word.into_iter().collect()),
                    location,
                    format!("{text:?}"),
                );
            }
            Kind::Bracketed => {
                out.set_weight(probability(token, has_probabilities)?);
                has_weight = true;
            }
        }
    }
    Ok(out.finish(opener))
}

fn word<'a>(token: &Token<'a>, quote: char) -> Result<&'a str, Diagnostic> {
    let text = token.text[1..].strip_suffix(quote).ok_or_else(|| {
        Diagnostic::new(token.location, "this quote is not closed on its line")
            .help("there are no escapes: put a word with an apostrophe in double quotes")
    })?;
    if text.contains(UNKNOWN) { Err(stray_character(UNKNOWN, token.location)) } else { Ok(text) }
}

fn probability(token: &Token<'_>, is_expected: bool) -> Result<Weight, Diagnostic> {
    let location = token.location;
    let number = token.text[1..].strip_suffix(']').unwrap_or_default().trim();
    let parse = |number: &str| {
        number.parse::<f64>().ok().filter(|value| value.is_finite() && value.is_sign_positive())
    };
    match parse(number) {
        Some(value) if is_expected => Ok(Weight { value, location }),
        Some(_) => Err(Diagnostic::new(location, "a `.cfg` file has no probabilities")
            .help("rename the file to end in `.pcfg`")),
        None if parse(&number.replace(',', ".")).is_some() => {
            Err(Diagnostic::new(location, "a probability has a decimal point, not a comma")
                .help(format!("write `[{}]`", number.replace(',', "."))))
        }
        None => Err(features(location)),
    }
}
