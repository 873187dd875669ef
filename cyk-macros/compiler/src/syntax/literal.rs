//! Reads literals: terminals, ranges, counts and weights.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Span, TokenTree};

use super::cursor::{locate, shown};
use crate::model::{Terminal, Word};
use crate::rust::Literal;
use crate::rust::tokens::starts_with;
use crate::support::diagnostic::Diagnostic;

/// Returns the value of a literal token, and its suffix, such as the `i` of `"if"i`.
pub(super) fn as_literal(token: &TokenTree) -> Option<(Literal, String)> {
    match token {
        TokenTree::Literal(literal) => Literal::read(literal),
        _ => None,
    }
}

/// Returns the text of a string literal that has no suffix.
pub(super) fn as_string(token: &TokenTree) -> Option<String> {
    match as_literal(token)? {
        (Literal::Str(string), suffix) if suffix.is_empty() => Some(string),
        _ => None,
    }
}

/// Returns the value of a whole number. One that is too large becomes `usize::MAX`, which the
/// limits then refuse.
pub(super) fn as_count(token: &TokenTree) -> Option<usize> {
    let (literal, _suffix) = as_literal(token)?;
    match literal {
        Literal::Int(number @ 0..) => Some(number.try_into().unwrap_or(usize::MAX)),
        _ => None,
    }
}

/// Returns the value of a number that is finite and not negative.
pub(super) fn as_weight(token: &TokenTree) -> Option<f64> {
    let (literal, _suffix) = as_literal(token)?;
    let value = match literal {
        Literal::Int(number) => number as f64,
        Literal::Float(number) => number,
        _ => return None,
    };
    (value.is_finite() && value >= 0.0).then_some(value)
}

/// Returns the tokens of the literal or range at the front. A range with `..`, `...` or `-` is
/// taken too, so that [`read_range`] can tell the user to write `..=`.
pub(super) fn take_literal(tokens: &[TokenTree]) -> &[TokenTree] {
    for operator in ["..=", "...", "..", "-"] {
        let upper_end = 1 + operator.len();
        if starts_with(&tokens[1..], operator)
            && matches!(tokens.get(upper_end), Some(TokenTree::Literal(_)))
        {
            return &tokens[..=upper_end];
        }
    }
    &tokens[..1]
}

/// Reads one literal or range. Returns the terminals that it matches one after another, and its
/// text.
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

/// Reads a terminal of a grammar of words, which is one string literal.
pub(super) fn read_word(tokens: &[TokenTree]) -> Result<Word, Diagnostic> {
    let error = Diagnostic::new(
        locate(tokens, Span::call_site()),
        "the terminals of this grammar are whole words",
    );
    match (tokens.first().and_then(as_literal), tokens.len()) {
        (Some((Literal::Str(word), suffix)), 1) => {
            Ok(Word::new(&word, is_caseless(&suffix, tokens[0].span())?))
        }
        (Some((Literal::Char(letter), _)), 1) => {
            Err(error.help(format!("write `{:?}`", letter.to_string())))
        }
        _ => Err(error.help("write a word in double quotes, as in `\"flight\"`")),
    }
}

/// Whether the suffix of a literal is `i`. Any other suffix is an error.
fn is_caseless(suffix: &str, span: Span) -> Result<bool, Diagnostic> {
    match suffix {
        "" | "i" => Ok(suffix == "i"),
        _ => Err(Diagnostic::new(span, format!("unknown suffix `{suffix}`")).help(
            "put a space before a nonterminal; the only suffix is `i`, which ignores ASCII case",
        )),
    }
}

/// Returns the characters or bytes of a literal as numbers, and whether it ignores case.
fn read_codes(token: &TokenTree, alphabet: AlphabetKind) -> Result<(Vec<u32>, bool), Diagnostic> {
    let span = token.span();
    let is_bytes = alphabet == AlphabetKind::Bytes;
    let of_bytes = |bytes: &[u8]| bytes.iter().map(|&byte| u32::from(byte)).collect();
    let of_text = |text: &str| {
        if is_bytes { of_bytes(text.as_bytes()) } else { text.chars().map(u32::from).collect() }
    };
    let (codes, suffix) = match as_literal(token) {
        Some((Literal::Char(one), suffix)) => (of_text(&one.to_string()), suffix),
        Some((Literal::Str(several), suffix)) => (of_text(&several), suffix),
        Some((Literal::Byte(one), suffix)) if is_bytes => (of_bytes(&[one]), suffix),
        Some((Literal::ByteStr(several), suffix)) if is_bytes => (of_bytes(&several), suffix),
        Some((Literal::Int(number), suffix)) if is_bytes => {
            let Ok(byte) = u8::try_from(number) else {
                let error = Diagnostic::new(span, format!("`{token}` is not a byte"));
                return Err(error.help("bytes go from 0 to 255"));
            };
            (of_bytes(&[byte]), suffix.replace("u8", ""))
        }
        Some((Literal::Byte(_) | Literal::ByteStr(_), _)) => {
            let error =
                Diagnostic::new(span, "this is a byte literal, but the grammar reads characters");
            return Err(error.help("remove the `b`, or add `#![terminals(u8)]`"));
        }
        _ => return Err(not_a_terminal(token)),
    };
    Ok((codes, is_caseless(&suffix, span)?))
}

/// Returns the error for a literal of the wrong kind. That may be a number, or an `'abc'` that
/// rustc has complained of and still passed on.
fn not_a_terminal(token: &TokenTree) -> Diagnostic {
    let text = shown(token).trim_matches('\'').to_owned();
    let quoted = if text.len() == 1 { format!("'{text}'") } else { format!("{text:?}") };
    let error = Diagnostic::new(token.span(), format!("`{text}` is not a terminal"))
        .help(format!("write `{quoted}` to match that text"));
    if text.starts_with("0x") {
        error.help("or add `#![terminals(u8)]` to match bytes")
    } else {
        error
    }
}

/// Reads a range of characters or bytes, and returns its two ends. A single one is both ends.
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

/// Reads a literal that has to be exactly one character or byte.
fn read_single(token: &TokenTree, alphabet: AlphabetKind) -> Result<u32, Diagnostic> {
    let (codes, is_caseless) = read_codes(token, alphabet)?;
    let error =
        Diagnostic::new(token.span(), "classes and ranges are made of single characters or bytes");
    match (&codes[..], as_literal(token)) {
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
