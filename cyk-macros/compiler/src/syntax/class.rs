//! Reads what stands in square brackets: a class, or a pattern of a token type.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Group, Ident, TokenTree};

use super::cursor::{flatten, flatten_slice, locate, shown};
use super::literal::{read_range, read_word, take_literal};
use super::recovery::regex_class;
use super::unicode;
use crate::model::Terminal;
use crate::rust::Pattern;
use crate::rust::tokens::{is_punct, is_word};
use crate::support::diagnostic::Diagnostic;

/// Returns the tokens after a leading `^`, and whether there was one.
fn split_negation(tokens: &[TokenTree]) -> (&[TokenTree], bool) {
    match tokens {
        [caret, rest @ ..] if is_punct(caret, '^') => (rest, true),
        _ => (tokens, false),
    }
}

/// Returns the error for brackets that no symbol can match.
fn empty_class(brackets: &Group) -> Diagnostic {
    Diagnostic::new(brackets.span(), "this class is empty, so it matches nothing")
        .help("write `()` for the empty word, or `[_]` for any one symbol")
}

/// Reads a class of characters, bytes or words, and returns it with its text.
///
/// A name in a class is a Unicode property, unless `is_rule` holds for it. Then it is an error, as
/// `[Digit]` is how EBNF writes an optional `Digit`.
pub(super) fn read_class(
    brackets: &Group,
    alphabet: AlphabetKind,
    is_rule: &dyn Fn(&Ident) -> bool,
) -> Result<(Terminal, String), Diagnostic> {
    let tokens = flatten(brackets.stream());
    let (listed, mut is_negated) = split_negation(&tokens);
    let mut members = Vec::new();
    match listed {
        [] => return Err(empty_class(brackets)),
        // `[_]` is the negation of a class without members.
        [only] if is_word(only, "_") => is_negated = !is_negated,
        _ => {
            regex_class::refuse(listed, is_negated, brackets.span(), alphabet)?;
            for member in listed.split(|token| is_punct(token, '|')) {
                check_member(member, brackets, alphabet, is_rule)?;
                members.push(member);
            }
        }
    }
    let terminal = terminal_of(&members, is_negated, alphabet)?;
    if terminal.matches_nothing() || (members.is_empty() && !is_negated) {
        return Err(empty_class(brackets));
    }
    let mut text = String::new();
    for token in &tokens {
        if is_punct(token, '|') {
            text.push_str(" | ");
        } else {
            text.push_str(&shown(token));
        }
    }
    Ok((terminal, format!("[{text}]")))
}

/// Fails unless the tokens are one literal, one range, or a name that may be a Unicode property.
fn check_member(
    member: &[TokenTree],
    brackets: &Group,
    alphabet: AlphabetKind,
    is_rule: &dyn Fn(&Ident) -> bool,
) -> Result<(), Diagnostic> {
    match member {
        [TokenTree::Literal(_), ..] if take_literal(member).len() == member.len() => return Ok(()),
        [TokenTree::Ident(name)] if alphabet != AlphabetKind::Words && !is_rule(name) => {
            return Ok(());
        }
        _ => {}
    }
    if !member.iter().any(|token| matches!(token, TokenTree::Ident(_) | TokenTree::Group(_))) {
        let message = "the members of a class are separated by one `|`";
        let error = Diagnostic::new(locate(member, brackets.span()), message);
        return Err(error.help("write it as in `['a'..='z' | '_']`"));
    }
    let message = "square brackets hold a class of terminals, not other symbols";
    let error = Diagnostic::new(brackets.span(), message)
        .help("write `( .. )?` for something optional, or `( .. | .. )` for a choice");
    let is_path = member.iter().any(|token| is_punct(token, ':'));
    if is_path {
        return Err(error.help("to match tokens, name their type: `#![terminals(Token)]`"));
    }
    Err(error)
}

/// Returns the terminal that matches any of the members, or all other symbols if it is negated.
fn terminal_of(
    members: &[&[TokenTree]],
    is_negated: bool,
    alphabet: AlphabetKind,
) -> Result<Terminal, Diagnostic> {
    if alphabet == AlphabetKind::Words {
        let mut words = Vec::new();
        for member in members {
            words.push(read_word(member)?);
        }
        return Ok(Terminal::words(words, is_negated));
    }
    let mut ranges = Vec::new();
    for member in members {
        match member {
            [TokenTree::Ident(name)] => ranges.extend(unicode::ranges(name, alphabet)?),
            _ => ranges.push(read_range(member, alphabet)?),
        }
    }
    Ok(if is_negated { Terminal::all_codes_but(ranges, alphabet) } else { Terminal::codes(ranges) })
}

/// Reads a pattern of the token type. Returns `None` for `[_]`, which needs no test.
pub(super) fn read_pattern(brackets: &Group) -> Result<Option<Pattern>, Diagnostic> {
    let written: Vec<TokenTree> = brackets.stream().into_iter().collect();
    let (tokens, is_negated) = split_negation(&written);
    match (&flatten_slice(tokens)[..], is_negated) {
        ([only], false) if is_word(only, "_") => Ok(None),
        ([only], true) if is_word(only, "_") => Err(empty_class(brackets)),
        ([], _) => Err(empty_class(brackets)),
        _ => Ok(Some(Pattern::read(tokens, is_negated))),
    }
}
