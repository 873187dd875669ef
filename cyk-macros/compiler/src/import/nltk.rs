//! Reads the `.cfg` and `.pcfg` grammars of NLTK, Python's Natural Language Toolkit.
//!
//! Each rule takes one line, unless a `\` joins the next line to it. A quoted word is one terminal.
//!
//! ```text
//! %start S
//! S -> NP VP [0.9] | 'hello' "there" \
//!      [0.1]                            # a comment
//! ```

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::decode::UNKNOWN;
use super::locator::Locator;
use super::messages::stray_character;
use crate::model::{
    Alternative, ExprKind, Grammar, Name, Notation, Origin, RightSide, Rule, Terminal, Weight, Word,
};
use crate::support::diagnostic::{Diagnostic, Location, Report};

#[derive(Clone, Copy, PartialEq, Eq)]
enum TokenKind {
    Name,
    /// `->`
    Arrow,
    /// A word, with the quotation mark that opens it. The closing one may be missing.
    Quoted(char),
    /// Text in square brackets, which should be a probability. The `]` may be missing.
    Bracketed,
    /// Any other single character, such as `|`.
    Other(char),
}

struct Token<'a> {
    kind: TokenKind,
    text: &'a str,
    location: Location,
    /// The number of the token's line, counted from 1.
    line: usize,
}

/// Adds the rules on the `wanted` lines of the text to the grammar.
pub(super) fn read(
    text: &str,
    wanted: &RangeInclusive<usize>,
    has_probabilities: bool,
    locator: Locator,
    grammar: &mut Grammar,
    report: &mut Report,
) {
    let first_rule = grammar.rules.len();
    for line in logical_lines(text, wanted, locator) {
        match &line[..] {
            [name, arrow, items @ ..]
                if name.kind == TokenKind::Name && arrow.kind == TokenKind::Arrow =>
            {
                let builder = RightSide::new(&mut grammar.exprs);
                let outcome = right_side(items, arrow.location, has_probabilities, builder);
                let alternatives = report.recover(outcome).unwrap_or_else(|| {
                    RightSide::broken(&mut grammar.exprs, names_among(items), name.location)
                });
                let origin = Origin { line: name.line, ..Origin::default() };
                grammar.rules.push(Rule { origin, ..Rule::new(as_name(name), alternatives) });
            }
            [percent, word, name]
                if percent.text == "%" && word.text == "start" && name.kind == TokenKind::Name =>
            {
                // Only the first imported file may choose the start symbol.
                if first_rule == 0 {
                    grammar.options.file_start = Some(as_name(name));
                }
            }
            [] => {}
            [first, ..] => {
                report.error(not_a_rule(first, line.get(1)));
                // The line may have been meant to define its first name, or to end the last rule.
                let mut names = vec![as_name(first)];
                if let Some(rule) = grammar.rules.last() {
                    names.push(rule.name.clone());
                }
                grammar.unread.push(names);
            }
        }
    }
    if report.errors.is_empty() {
        fill_in_probabilities(&mut grammar.rules[first_rule..]);
    }
}

fn names_among(tokens: &[Token<'_>]) -> Vec<Name> {
    let mut names = Vec::new();
    for token in tokens {
        if token.kind == TokenKind::Name {
            names.push(as_name(token));
        }
    }
    names
}

/// Gives probability 0 to each alternative that has none, if another alternative of the same name
/// has one. NLTK does the same.
fn fill_in_probabilities(rules: &mut [Rule]) {
    let mut weighted_names = HashSet::new();
    for rule in rules.iter() {
        if rule.alternatives.iter().any(|alternative| alternative.weight.is_some()) {
            weighted_names.insert(rule.name.text.clone());
        }
    }
    for rule in rules {
        if !weighted_names.contains(&rule.name.text) {
            continue;
        }
        for alternative in &mut rule.alternatives {
            alternative.weight.get_or_insert(Weight { value: 0.0, location: alternative.location });
        }
    }
}

fn as_name(token: &Token<'_>) -> Name {
    Name { text: token.text.into(), notation: Notation::Nltk, location: token.location }
}

/// Returns the tokens of each wanted line. A line that ends in `\` is joined to the next.
fn logical_lines<'a>(
    text: &'a str,
    wanted: &RangeInclusive<usize>,
    locator: Locator,
) -> Vec<Vec<Token<'a>>> {
    let mut lines = Vec::new();
    let mut tokens = Vec::new();
    // `end` is the offset in `text` at which the current line ends, and `rest` always ends there.
    let mut end = 0;
    let mut physical = (1..).zip(text.split('\n')).take_while(|(line, _)| line <= wanted.end());
    while let Some((line, own_text)) = physical.next() {
        end += own_text.len();
        let mut rest = if wanted.contains(&line) { own_text.trim_start() } else { "" };
        let tokens_before = tokens.len();
        while let Some(first) = rest.chars().next().filter(|&first| first != '#') {
            let start = end - rest.len();
            let (kind, mut length) = next_token(first, rest, tokens.is_empty());
            // A quoted word may itself continue over a `\` at the end of a line.
            while matches!(kind, TokenKind::Quoted(_))
                && length == rest.len()
                && rest.trim_end().ends_with('\\')
                && let Some((_, more)) = physical.next()
            {
                let read = rest.len();
                end += more.len() + 1;
                rest = &text[start..end];
                length = rest[read..].find(first).map_or(rest.len(), |at| read + at + 1);
            }
            let location = locator.at(start..start + length);
            tokens.push(Token { kind, text: &rest[..length], location, line });
            rest = rest[length..].trim_start();
        }
        let is_continued = tokens.len() > tokens_before
            && tokens.last().is_some_and(|last| last.kind == TokenKind::Other('\\'));
        if is_continued {
            tokens.pop();
        } else {
            lines.push(std::mem::take(&mut tokens));
        }
        end += 1;
    }
    lines.push(tokens);
    lines
}

/// Returns the kind and the length in bytes of the token at the start of `text`, whose first
/// character is `first`.
fn next_token(first: char, text: &str, begins_line: bool) -> (TokenKind, usize) {
    let length_through = |close: char| text[1..].find(close).map_or(text.len(), |at| at + 2);
    let begins_name =
        |c: char| unicode_ident::is_xid_continue(c) || c.is_alphanumeric() || c == '/';
    match first {
        '\'' | '"' => (TokenKind::Quoted(first), length_through(first)),
        '[' => (TokenKind::Bracketed, length_through(']')),
        '-' if text.starts_with("->") => (TokenKind::Arrow, 2),
        _ if begins_name(first) => {
            let rest = text.trim_start_matches(|c| begins_name(c) || "^<>-".contains(c));
            let name = &text[..text.len() - rest.len()];
            // A name can have `->` in it, but in `S->A B` that is the rule's arrow.
            let needs_arrow = begins_line && !rest.trim_start().starts_with("->");
            (TokenKind::Name, name.find("->").filter(|_| needs_arrow).unwrap_or(name.len()))
        }
        _ => (TokenKind::Other(first), first.len_utf8()),
    }
}

/// Describes a line that is no rule and no directive, judging by its first two tokens.
fn not_a_rule(first: &Token<'_>, second: Option<&Token<'_>>) -> Diagnostic {
    match (first.kind, second.map(|token| (token.kind, token.location))) {
        (TokenKind::Other('%'), _) => {
            Diagnostic::new(first.location, "the only directive is `%start`, with one name")
        }
        (TokenKind::Other('|'), _) => Diagnostic::new(first.location, "a rule ends with its line")
            .help("end the line above with `\\`"),
        (TokenKind::Other(other), _) => stray_character(other, first.location),
        (TokenKind::Name, Some((TokenKind::Bracketed, location))) => not_a_probability(location),
        (TokenKind::Name, Some((TokenKind::Other(other), location))) if !other.is_ascii() => {
            stray_character(other, location)
        }
        _ => Diagnostic::new(first.location, "a rule begins with one name and `->`")
            .help("write it as in `NP -> Det N | 'John'`"),
    }
}

/// NLTK's feature grammars use square brackets too, as in `NP[NUM=sg]`.
fn not_a_probability(location: Location) -> Diagnostic {
    Diagnostic::new(location, "square brackets hold a probability, such as `[0.25]`")
        .note("feature grammars cannot be imported")
}

/// Reads the tokens after a rule's arrow.
fn right_side(
    tokens: &[Token<'_>],
    arrow: Location,
    has_probabilities: bool,
    mut builder: RightSide<'_>,
) -> Result<Vec<Alternative>, Diagnostic> {
    // An empty alternative is located at the arrow or bar before it.
    let mut opener = arrow;
    for token in tokens {
        let location = token.location;
        match token.kind {
            TokenKind::Other('|') => {
                builder.end_alternative(opener);
                opener = location;
            }
            TokenKind::Other(other) => return Err(stray_character(other, location)),
            TokenKind::Arrow => {
                return Err(Diagnostic::new(location, "a rule has one `->`")
                    .help("put each rule on a line of its own"));
            }
            TokenKind::Name => builder.push_name(as_name(token)),
            TokenKind::Quoted(quote) => {
                let text = word(token, quote)?;
                let word = Terminal::words(vec![Word::new(&text, false)], false);
                builder.push(ExprKind::Terminals(vec![word]), location, format!("{text:?}"));
            }
            TokenKind::Bracketed => builder.set_weight(probability(token, has_probabilities)?),
        }
    }
    Ok(builder.finish(opener))
}

/// Returns the word that a quoted token stands for.
fn word(token: &Token<'_>, quote: char) -> Result<String, Diagnostic> {
    let text = token.text[1..].strip_suffix(quote).ok_or_else(|| {
        Diagnostic::new(token.location, "this quote is not closed on its line")
            .help("there are no escapes: put a word with an apostrophe in double quotes")
    })?;
    if text.contains(UNKNOWN) {
        return Err(stray_character(UNKNOWN, token.location));
    }
    // A `\`, its line break and the white space around them are one space.
    let mut lines = text.split('\n');
    let mut word = String::from(lines.next().unwrap_or_default());
    for line in lines {
        word.truncate(word.trim_end().strip_suffix('\\').unwrap_or(&word).trim_end().len());
        word.extend([" ", line.trim_start()]);
    }
    Ok(word)
}

/// Reads a token such as `[0.25]`. `is_expected` says whether the file may have probabilities.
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
        None => Err(not_a_probability(location)),
    }
}
