//! Reads literals: terminals, ranges, counts and weights.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Span, TokenTree};

use super::cursor::{locate, shown};
use crate::model::{Terminal, Word};
use crate::rust::Literal;
use crate::rust::tokens::starts_with;
use crate::support::diagnostic::Diagnostic;

/// With its suffix.
pub(super) fn as_lit(token: &TokenTree) -> Option<(Literal, String)> {
    match token {
        TokenTree::Literal(literal) => Literal::read(literal),
        _ => None,
    }
}

pub(super) fn as_string(token: &TokenTree) -> Option<String> {
    match as_lit(token)? {
        (Literal::Str(string), suffix) if suffix.is_empty() => Some(string),
        _ => None,
    }
}

/// A whole number. One too large to hold is the largest, which the limits then refuse.
pub(super) fn as_count(token: &TokenTree) -> Option<usize> {
    match as_lit(token)?.0 {
        Literal::Int(number @ 0..) => Some(number.try_into().unwrap_or(usize::MAX)),
        _ => None,
    }
}

pub(super) fn as_weight(token: &TokenTree) -> Option<f64> {
    let value = match as_lit(token)?.0 {
        Literal::Int(number) => number as f64,
        Literal::Float(number) => number,
        _ => return None,
    };
    (value.is_finite() && value >= 0.0).then_some(value)
}

/// The tokens of the literal or range at the front, however the range is spelled.
pub(super) fn take_literal(tokens: &[TokenTree]) -> &[TokenTree] {
    let ends_range = |operator: &&str| {
        starts_with(&tokens[1..], operator)
            && matches!(tokens.get(1 + operator.len()), Some(TokenTree::Literal(_)))
    };
    &tokens[..["..=", "...", "..", "-"]
        .into_iter()
        .find(ends_range)
        .map_or(1, |operator| operator.len() + 2)]
}

/// What [`take_literal`] took, as a run of terminals and as text.
pub(super) fn read_literal(
    tokens: &[TokenTree],
    alphabet: AlphabetKind,
) -> Result<(Vec<Terminal>, String), Diagnostic> {
    let text = tokens.iter().map(shown).collect();
    let terminals = match tokens {
        [only] if as_string(only).is_some_and(|string| string.is_empty()) => Vec::new(),
        [first, ..] if alphabet == AlphabetKind::Tokens => {
            let error = Diagnostic::new(
                locate(tokens, first.span()),
                "the terminals of this grammar are patterns in brackets",
            );
            return Err(
                error.help(format!("write `[{text}]` if that is a pattern of the token type"))
            );
        }
        [_] if alphabet == AlphabetKind::Words => {
            vec![Terminal::words(vec![read_word(tokens)?], false)]
        }
        [only] => {
            let (codes, is_caseless) = read_codes(only, alphabet)?;
            codes.into_iter().map(|code| Terminal::code(code, is_caseless)).collect()
        }
        _ => vec![Terminal::codes(vec![read_range(tokens, alphabet)?])],
    };
    Ok((terminals, text))
}

pub(super) fn read_word(tokens: &[TokenTree]) -> Result<Word, Diagnostic> {
    let error = Diagnostic::new(
        locate(tokens, Span::call_site()),
        "the terminals of this grammar are whole words",
    );
    match (tokens.first().and_then(as_lit), tokens.len()) {
        (Some((Literal::Str(word), suffix)), 1) => {
            Ok(Word::new(&word, is_caseless(&suffix, tokens[0].span())?))
        }
        (Some((Literal::Char(letter), _)), 1) => {
            Err(error.help(format!("write `{:?}`", letter.to_string())))
        }
        _ => Err(error.help("write a word in double quotes, as in `\"flight\"`")),
    }
}

fn is_caseless(suffix: &str, span: Span) -> Result<bool, Diagnostic> {
    match suffix {
        "" | "i" => Ok(suffix == "i"),
        _ => Err(Diagnostic::new(span, format!("unknown suffix `{suffix}`")).help(
            "put a space before a nonterminal; the only suffix is `i`, which ignores ASCII case",
        )),
    }
}

/// The characters or bytes of a literal, and whether it ignores case.
fn read_codes(token: &TokenTree, alphabet: AlphabetKind) -> Result<(Vec<u32>, bool), Diagnostic> {
    let (span, is_bytes) = (token.span(), alphabet == AlphabetKind::Bytes);
    let of_bytes = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).collect();
    let of_text = |text: &str| {
        if is_bytes { of_bytes(text.as_bytes()) } else { text.chars().map(u32::from).collect() }
    };
    let (codes, suffix) = match as_lit(token) {
        Some((Literal::Char(one), suffix)) => (of_text(&one.to_string()), suffix),
        Some((Literal::Str(several), suffix)) => (of_text(&several), suffix),
        Some((Literal::Byte(one), suffix)) if is_bytes => (of_bytes(&[one]), suffix),
        Some((Literal::ByteStr(several), suffix)) if is_bytes => (of_bytes(&several), suffix),
        Some((Literal::Int(number), suffix)) if is_bytes => {
            let too_large = |_| {
                Diagnostic::new(span, format!("`{token}` is not a byte"))
                    .help("bytes go from 0 to 255")
            };
            (of_bytes(&[number.try_into().map_err(too_large)?]), suffix.replace("u8", ""))
        }
        Some((Literal::Byte(_) | Literal::ByteStr(_), _)) => {
            let error =
                Diagnostic::new(span, "this is a byte literal, but the grammar reads characters");
            return Err(error.help("remove the `b`, or add `#![terminals(u8)]`"));
        }
        _ => {
            // This includes `'abc'`, which rustc has complained of and passed on.
            let text = shown(token).trim_matches('\'').to_owned();
            let quoted = if text.len() == 1 { format!("'{text}'") } else { format!("{text:?}") };
            let error = Diagnostic::new(span, format!("`{text}` is not a terminal"))
                .help(format!("write `{quoted}` to match that text"));
            return Err(if text.starts_with("0x") {
                error.help("or add `#![terminals(u8)]` to match bytes")
            } else {
                error
            });
        }
    };
    Ok((codes, is_caseless(&suffix, span)?))
}

/// One character or byte, or a range of them, as its two ends.
pub(super) fn read_range(
    tokens: &[TokenTree],
    alphabet: AlphabetKind,
) -> Result<(u32, u32), Diagnostic> {
    let location = locate(tokens, Span::call_site());
    if alphabet == AlphabetKind::Words {
        return Err(Diagnostic::new(location, "words have no ranges")
            .help("list them, as in `[\"a\" | \"an\"]`"));
    }
    let (first, last) = (&tokens[0], &tokens[tokens.len() - 1]);
    let (low, high) = (read_single(first, alphabet)?, read_single(last, alphabet)?);
    if low > high {
        let error = Diagnostic::new(location, "this range is reversed, so it matches nothing");
        return Err(error.help(format!("write `{last}..={first}`")));
    }
    if tokens.len() > 1 && !starts_with(&tokens[1..], "..=") {
        let error =
            Diagnostic::new(location, "a range is written with `..=`, and includes both ends");
        return Err(error.help(format!("write `{first}..={last}`")));
    }
    Ok((low, high))
}

fn read_single(token: &TokenTree, alphabet: AlphabetKind) -> Result<u32, Diagnostic> {
    let (codes, is_caseless) = read_codes(token, alphabet)?;
    let error =
        Diagnostic::new(token.span(), "classes and ranges are made of single characters or bytes");
    match (&codes[..], as_lit(token)) {
        (_, Some((Literal::Str(_) | Literal::ByteStr(_), _))) => Err(error.help(format!(
            "write characters as `'a'`; if this was meant to be optional, write `{token}?` \
             without brackets"
        ))),
        _ if is_caseless => Err(error.help("list both cases, as in `['a' | 'A']`")),
        (&[code], _) => Ok(code),
        _ => Err(error
            .note(format!("{token} is {} bytes in UTF-8", codes.len()))
            .help("use a group: `('é' | 'è')`")),
    }
}
