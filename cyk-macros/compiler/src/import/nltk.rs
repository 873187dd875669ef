//! Reads NLTK's `.cfg` and `.pcfg` files.
//!
//! ```text
//! %start S
//! S -> NP VP [0.9] | 'hello' "there" \
//!      [0.1]                            # a comment
//! ```

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::decode::UNKNOWN;
use super::{Locator, stray_character};
use crate::model::{
    Alternative, ExprKind, Grammar, Name, Notation, Origin, RightSide, Rule, Terminal, Weight, Word,
};
use crate::support::diagnostic::{Diagnostic, Location, Report};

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
    line: usize,
}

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
                let origin = Origin { line: name.line, ..Origin::default() };
                grammar.rules.push(Rule { origin, ..Rule::new(as_name(name), alternatives) });
                continue;
            }
            [percent, word, name]
                if (percent.text, word.text, name.kind) == ("%", "start", Kind::Name) =>
            {
                if first_rule == 0 {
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
    if report.errors.is_empty() {
        fill_in_probabilities(&mut grammar.rules[first_rule..]);
    }
}

/// Beside alternatives that have a probability, NLTK gives 0 to one that has none.
fn fill_in_probabilities(rules: &mut [Rule]) {
    let mut weighted: HashMap<String, usize> = HashMap::new();
    for rule in rules.iter() {
        let count = rule.alternatives.iter().filter(|a| a.weight.is_some()).count();
        *weighted.entry(rule.name.text.clone()).or_default() += count;
    }
    for rule in rules.iter_mut().filter(|rule| weighted[&rule.name.text] > 0) {
        for alternative in &mut rule.alternatives {
            alternative.weight.get_or_insert(Weight { value: 0.0, location: alternative.location });
        }
    }
}

fn as_name(token: &Token<'_>) -> Name {
    Name { text: token.text.into(), notation: Notation::Nltk, location: token.location }
}

/// The tokens of each line, with lines that end in `\` joined to the next.
fn logical_lines<'a>(
    text: &'a str,
    wanted: &RangeInclusive<usize>,
    locator: Locator,
) -> Vec<Vec<Token<'a>>> {
    let (mut lines, mut tokens, mut end) = (Vec::new(), Vec::new(), 0);
    let mut physical = (1..).zip(text.split('\n')).take_while(|(line, _)| line <= wanted.end());
    while let Some((line, own_text)) = physical.next() {
        end += own_text.len();
        let mut rest = if wanted.contains(&line) { own_text.trim_start() } else { "" };
        let before = tokens.len();
        while let Some(first) = rest.chars().next().filter(|&first| first != '#') {
            let start = end - rest.len();
            let (kind, mut length) = next_token(first, rest, tokens.is_empty());
            while matches!(kind, Kind::Quoted(_))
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
        if tokens.len() == before || tokens.pop_if(|last| last.kind == Kind::Other('\\')).is_none()
        {
            lines.push(std::mem::take(&mut tokens));
        }
        end += 1;
    }
    lines.push(tokens);
    lines
}

fn next_token(first: char, text: &str, begins_line: bool) -> (Kind, usize) {
    let through = |close: char| text[1..].find(close).map_or(text.len(), |at| at + 2);
    let begins_name =
        |c: char| unicode_ident::is_xid_continue(c) || c.is_alphanumeric() || c == '/';
    match first {
        '\'' | '"' => (Kind::Quoted(first), through(first)),
        '[' => (Kind::Bracketed, through(']')),
        '-' if text.starts_with("->") => (Kind::Arrow, 2),
        _ if begins_name(first) => {
            let rest = text.trim_start_matches(|c| begins_name(c) || "^<>-".contains(c));
            let name = &text[..text.len() - rest.len()];
            // A name can have `->` in it, but in `S->A B` that is the rule's arrow.
            let needs_arrow = begins_line && !rest.trim_start().starts_with("->");
            (Kind::Name, name.find("->").filter(|_| needs_arrow).unwrap_or(name.len()))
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
    let mut opener = arrow;
    for token in tokens {
        let location = token.location;
        match token.kind {
            Kind::Other('|') => {
                out.end_alternative(opener);
                opener = location;
            }
            Kind::Other(other) => return Err(stray_character(other, location)),
            Kind::Arrow => {
                return Err(Diagnostic::new(location, "a rule has one `->`")
                    .help("put each rule on a line of its own"));
            }
            Kind::Name => out.push_name(as_name(token)),
            Kind::Quoted(quote) => {
                let text = word(token, quote)?;
                let word = Terminal::words(vec![Word::new(&text, false)], false);
                out.push(ExprKind::Terminals(vec![word]), location, format!("{text:?}"));
            }
            Kind::Bracketed => out.set_weight(probability(token, has_probabilities)?),
        }
    }
    Ok(out.finish(opener))
}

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
