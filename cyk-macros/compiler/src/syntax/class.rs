//! Reads what stands in square brackets: a class, or a pattern of a token type.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Group, Ident, TokenTree};

use super::cursor::{flatten, locate, shown};
use super::literal::{as_count, read_range, read_word, take_literal};
use super::unicode;
use crate::model::Terminal;
use crate::rust::Pattern;
use crate::rust::tokens::{is_punct, is_word};
use crate::support::diagnostic::Diagnostic;

/// The tokens after a leading `^`, and whether there was one.
fn split_negation(tokens: &[TokenTree]) -> (&[TokenTree], bool) {
    match tokens {
        [caret, rest @ ..] if is_punct(caret, '^') => (rest, true),
        _ => (tokens, false),
    }
}

fn matches_nothing(brackets: &Group) -> Diagnostic {
    Diagnostic::new(brackets.span(), "this class is empty, so it matches nothing")
        .help("write `()` for the empty word, or `[_]` for any one symbol")
}

/// A class of characters, bytes or words, and its text. The name of a rule is never taken for that of
/// a property, as `[Digit]` is how EBNF writes an option.
pub(super) fn read_class(
    brackets: &Group,
    alphabet: AlphabetKind,
    is_rule: &dyn Fn(&Ident) -> bool,
) -> Result<(Terminal, String), Diagnostic> {
    let tokens = flatten(brackets.stream());
    let (members, is_negated) = match split_negation(&tokens) {
        ([], _) => return Err(matches_nothing(brackets)),
        ([only], is_negated) if is_word(only, "_") => (Vec::new(), !is_negated),
        (tokens, is_negated) => {
            (split_members(tokens, is_negated, brackets, alphabet, is_rule)?, is_negated)
        }
    };
    let terminal = if alphabet == AlphabetKind::Words {
        Terminal::words(
            members.iter().map(|member| read_word(member)).collect::<Result<_, _>>()?,
            is_negated,
        )
    } else {
        let mut ranges = Vec::new();
        for member in &members {
            match member {
                [TokenTree::Ident(name)] => ranges.extend(unicode::ranges(name, alphabet)?),
                _ => ranges.push(read_range(member, alphabet)?),
            }
        }
        if is_negated { Terminal::all_codes_but(ranges, alphabet) } else { Terminal::codes(ranges) }
    };
    if terminal.matches_nothing() || (members.is_empty() && !is_negated) {
        return Err(matches_nothing(brackets));
    }
    let text =
        tokens.iter().map(|token| if is_punct(token, '|') { " | ".into() } else { shown(token) });
    Ok((terminal, format!("[{}]", text.collect::<String>())))
}

fn split_members<'t>(
    tokens: &'t [TokenTree],
    is_negated: bool,
    brackets: &Group,
    alphabet: AlphabetKind,
    is_rule: &dyn Fn(&Ident) -> bool,
) -> Result<Vec<&'t [TokenTree]>, Diagnostic> {
    if alphabet != AlphabetKind::Words
        && let Some(members) = from_regex(tokens, alphabet)
    {
        let caret = if is_negated { "^" } else { "" };
        let error = Diagnostic::new(
            brackets.span(),
            "the characters of a class are quoted, and separated by `|`",
        );
        return Err(error.help(format!("write `[{caret}{members}]`")));
    }
    let check = |member: &'t [TokenTree]| match member {
        [TokenTree::Literal(_), ..] if take_literal(member).len() == member.len() => Ok(member),
        [TokenTree::Ident(name)] if alphabet != AlphabetKind::Words && !is_rule(name) => Ok(member),
        _ if member
            .iter()
            .any(|token| matches!(token, TokenTree::Ident(_) | TokenTree::Group(_))) =>
        {
            let error = Diagnostic::new(
                brackets.span(),
                "square brackets hold a class of terminals, not other symbols",
            )
            .help("write `( .. )?` for something optional, or `( .. | .. )` for a choice");
            let is_path = member.iter().any(|token| is_punct(token, ':'));
            Err(if is_path {
                error.help("to match tokens, name their type: `#![terminals(Token)]`")
            } else {
                error
            })
        }
        _ => Err(Diagnostic::new(
            locate(member, brackets.span()),
            "the members of a class are separated by one `|`",
        )
        .help("write it as in `['a'..='z' | '_']`")),
    };
    tokens.split(|token| is_punct(token, '|')).map(check).collect()
}

/// The members of a class such as `[a-zA-Z0-9_]` in our notation, if the tokens look like one.
fn from_regex(tokens: &[TokenTree], alphabet: AlphabetKind) -> Option<String> {
    let text: Vec<char> =
        tokens.iter().flat_map(|token| shown(token).chars().collect::<Vec<_>>()).collect();
    let has_range =
        text.windows(3).any(|w| w[1] == '-' && w[0].is_alphanumeric() && w[2].is_alphanumeric());
    let is_number =
        matches!(tokens, [only] if as_count(only).is_some()) && alphabet != AlphabetKind::Bytes;
    let is_punctuation = tokens.iter().all(|token| matches!(token, TokenTree::Punct(_)));
    let is_unquoted =
        !text.iter().any(|c| "'\"([{".contains(*c)) && !text.windows(2).any(|w| w == ['0', 'x']);
    if !(is_unquoted && (has_range || is_number || is_punctuation)) {
        return None;
    }
    let (mut members, mut rest) = (Vec::new(), &text[..]);
    loop {
        rest = match rest {
            [low, '-', high, after @ ..] => {
                members.push(format!("{low:?}..={high:?}"));
                after
            }
            [one, after @ ..] => {
                members.push(format!("{one:?}"));
                after
            }
            [] => return Some(members.join(" | ")),
        };
    }
}

/// A pattern of the token type, or `None` for `[_]`, which needs no test.
pub(super) fn read_pattern(brackets: &Group) -> Result<Option<Pattern>, Diagnostic> {
    let written: Vec<TokenTree> = brackets.stream().into_iter().collect();
    let (tokens, is_negated) = split_negation(&written);
    match (&flatten(tokens.iter().cloned().collect())[..], is_negated) {
        ([only], false) if is_word(only, "_") => Ok(None),
        ([only], true) if is_word(only, "_") => Err(matches_nothing(brackets)),
        ([], _) => Err(matches_nothing(brackets)),
        _ => Ok(Some(Pattern::read(tokens, is_negated))),
    }
}
