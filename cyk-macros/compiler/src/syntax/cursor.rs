//! Small tools for looking at slices of tokens.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

use crate::model::{Name, Notation};
use crate::rust::tokens::{as_group, is_punct, starts_with, words_within};
use crate::support::diagnostic::Location;

/// Returns the tokens without the invisible groups that a user's `macro_rules!` puts around
/// fragments such as `$name`. Groups with visible delimiters are left as they are.
pub(super) fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    let mut open_streams = vec![stream.into_iter()];
    while let Some(innermost) = open_streams.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                open_streams.push(group.stream().into_iter())
            }
            Some(token) => tokens.push(token),
            None => {
                open_streams.pop();
            }
        }
    }
    tokens
}

/// Does the same as [`flatten`] for a slice.
pub(super) fn flatten_slice(tokens: &[TokenTree]) -> Vec<TokenTree> {
    flatten(tokens.iter().cloned().collect())
}

/// Returns the first position at or after `from` where these punctuation characters stand.
pub(super) fn find_punctuation(tokens: &[TokenTree], from: usize, text: &str) -> Option<usize> {
    (from..tokens.len()).find(|&at| starts_with(&tokens[at..], text))
}

/// Whether the token at this position is a `:` that is no part of a `::`.
pub(super) fn is_lone_colon(tokens: &[TokenTree], at: usize) -> bool {
    let is_colon = |at: usize| tokens.get(at).is_some_and(|token| is_punct(token, ':'));
    let begins_double_colon = |at: usize| {
        matches!(&tokens[at], TokenTree::Punct(colon) if colon.spacing() == Spacing::Joint)
            && is_colon(at)
            && is_colon(at + 1)
    };
    is_colon(at) && !begins_double_colon(at) && !(at > 0 && begins_double_colon(at - 1))
}

/// Splits a list at its commas. Empty items are left out, so a trailing comma does no harm.
pub(super) fn comma_separated(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(|token| is_punct(token, ',')).filter(|item| !item.is_empty())
}

/// Returns the location from the first token to the last, or `otherwise` if there are none.
pub(super) fn locate(tokens: &[TokenTree], otherwise: impl Into<Location>) -> Location {
    match (tokens.first(), tokens.last()) {
        (Some(first), Some(last)) => Location::from(first.span()).to(last.span().into()),
        _ => otherwise.into(),
    }
}

/// Takes the `#[..]` attributes off the front, and returns the brackets of each.
pub(super) fn take_attributes<'t>(tokens: &mut &'t [TokenTree]) -> Vec<&'t Group> {
    let mut attributes = Vec::new();
    while let [hash, brackets, rest @ ..] = *tokens
        && is_punct(hash, '#')
        && let Some(group) = as_group(brackets, Delimiter::Bracket)
    {
        attributes.push(group);
        *tokens = rest;
    }
    attributes
}

/// Returns the word that an attribute begins with, or an empty string if there is none.
pub(super) fn attribute_name(brackets: &Group) -> String {
    match flatten(brackets.stream()).first() {
        Some(TokenTree::Ident(ident)) => ident.to_string(),
        _ => String::new(),
    }
}

/// Returns the name that an identifier spells, without any `r#`.
pub(super) fn name(ident: &Ident) -> Name {
    let written = ident.to_string();
    let text = written.strip_prefix("r#").unwrap_or(&written).into();
    Name { text, notation: Notation::Macro, location: ident.span().into() }
}

/// Returns the identifiers among the tokens, without looking into groups.
pub(super) fn idents(tokens: &[TokenTree]) -> impl Iterator<Item = &Ident> {
    tokens.iter().filter_map(|token| match token {
        TokenTree::Ident(ident) => Some(ident),
        _ => None,
    })
}

/// Returns a name for every identifier among the tokens and within their groups, from right to
/// left.
pub(super) fn names_within(tokens: &[TokenTree]) -> Vec<Name> {
    words_within(tokens.to_vec()).iter().map(name).collect()
}

/// Returns the text of a token for a message. A group is shown by its delimiters alone.
pub(super) fn shown(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => "{..}".into(),
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => "[..]".into(),
        TokenTree::Group(_) => "(..)".into(),
        other => other.to_string(),
    }
}
