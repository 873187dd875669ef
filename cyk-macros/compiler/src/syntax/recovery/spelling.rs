//! Recognizes names that are spelled as in BNF or ABNF: `<digit list>` and `digit-list`.

use proc_macro2::{Ident, TokenTree};

use crate::model::Name;
use crate::rust::tokens::is_punct;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::syntax::cursor::{idents, locate, name};

/// Reads the `<name>` at the front, in which BNF allows dashes and spaces. Returns the name as we
/// would spell it, and the number of its tokens with the brackets.
pub(in crate::syntax) fn angled_name(tokens: &[TokenTree]) -> Option<(Name, usize)> {
    let [open, TokenTree::Ident(first), ..] = tokens else { return None };
    if !is_punct(open, '<') {
        return None;
    }
    for (at, token) in tokens.iter().enumerate().skip(2) {
        if is_punct(token, '>') {
            return Some((joined_name(first, &tokens[..at]), at + 1));
        }
        if !matches!(token, TokenTree::Ident(_)) && !is_punct(token, '-') {
            break;
        }
    }
    None
}

/// Returns the word at the front, with the words that dashes join to it without a space.
pub(in crate::syntax) fn dashed_words(tokens: &[TokenTree]) -> &[TokenTree] {
    let mut length = 1;
    while let [before, dash, after @ TokenTree::Ident(_), ..] = &tokens[length - 1..]
        && is_punct(dash, '-')
        && touches(before, dash)
        && touches(dash, after)
    {
        length += 2;
    }
    &tokens[..length]
}

/// Whether no space stands between two tokens. Spans have no positions in some editors, and those
/// from a user's macro may lie anywhere. So the answer must never decide whether a grammar is
/// valid, but only which of two errors is reported.
pub(in crate::syntax) fn touches(first: &TokenTree, second: &TokenTree) -> bool {
    let end = first.span().end();
    end.line > 0 && end == second.span().start()
}

/// Returns the name that several words were meant as. It is located at `first`, the first of them.
pub(in crate::syntax) fn joined_name(first: &Ident, tokens: &[TokenTree]) -> Name {
    Name { text: joined_words(tokens), ..name(first) }
}

/// Joins the identifiers among the tokens, so that `digit-list` becomes `digit_list`.
fn joined_words(tokens: &[TokenTree]) -> String {
    let mut words = Vec::new();
    for word in idents(tokens) {
        words.push(name(word).text);
    }
    words.join("_")
}

/// Returns the error for `digit-list`. It points at `otherwise` if there are no tokens.
pub(in crate::syntax) fn dash_in_name(tokens: &[TokenTree], otherwise: Location) -> Diagnostic {
    Diagnostic::new(locate(tokens, otherwise), "a name cannot contain `-`")
        .help(format!("write `{}`", joined_words(tokens)))
}

/// Returns the error for `<name>`.
pub(in crate::syntax) fn angle_brackets(name: &Name, location: Location) -> Diagnostic {
    Diagnostic::new(location, "a nonterminal is written without angle brackets")
        .help(format!("write `{}`", name.text))
}
