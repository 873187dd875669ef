//! Recognizes a class that is written as in a regular expression, such as `[a-z_]`.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Span, TokenTree};

use crate::support::diagnostic::Diagnostic;
use crate::syntax::cursor::shown;
use crate::syntax::literal::as_count;

/// Fails if the members of a class look like those of a regular expression. The error points at
/// `brackets`, and spells the class in our notation.
pub(in crate::syntax) fn refuse(
    members: &[TokenTree],
    is_negated: bool,
    brackets: Span,
    alphabet: AlphabetKind,
) -> Result<(), Diagnostic> {
    if alphabet == AlphabetKind::Words {
        return Ok(());
    }
    let mut text = Vec::new();
    for token in members {
        text.extend(shown(token).chars());
    }
    if !looks_like_regex(members, &text, alphabet) {
        return Ok(());
    }
    let caret = if is_negated { "^" } else { "" };
    Err(Diagnostic::new(brackets, "the characters of a class are quoted, and separated by `|`")
        .help(format!("write `[{caret}{}]`", in_our_notation(&text))))
}

/// Whether the tokens are unquoted characters, as in `a-z`, `01` or `+-`. `text` holds the
/// characters of the tokens, without the spaces between them.
fn looks_like_regex(tokens: &[TokenTree], text: &[char], alphabet: AlphabetKind) -> bool {
    let has_quote_or_group = text.iter().any(|&c| "'\"([{".contains(c));
    let has_hexadecimal = text.windows(2).any(|pair| pair == ['0', 'x']);
    if has_quote_or_group || has_hexadecimal {
        return false;
    }
    let is_range = |three: &[char]| {
        three[0].is_alphanumeric() && three[1] == '-' && three[2].is_alphanumeric()
    };
    // `[01]` is meant as two digits, except in a grammar of bytes, where a number is a byte.
    let is_digits =
        matches!(tokens, [only] if as_count(only).is_some()) && alphabet != AlphabetKind::Bytes;
    let is_punctuation = tokens.iter().all(|token| matches!(token, TokenTree::Punct(_)));
    text.windows(3).any(is_range) || is_digits || is_punctuation
}

/// Turns `a-z_` into `'a'..='z' | '_'`.
fn in_our_notation(mut text: &[char]) -> String {
    let mut members = Vec::new();
    loop {
        text = match text {
            [low, '-', high, after @ ..] => {
                members.push(format!("{low:?}..={high:?}"));
                after
            }
            [one, after @ ..] => {
                members.push(format!("{one:?}"));
                after
            }
            [] => return members.join(" | "),
        };
    }
}
