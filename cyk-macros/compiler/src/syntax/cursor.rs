//! Small tools for looking at slices of tokens.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

use crate::model::{Name, Notation};
use crate::rust::tokens::{as_group, is_punct, words_within};
use crate::support::diagnostic::{Diagnostic, Location};

/// The tokens, without the invisible groups that a user's `macro_rules!` puts around fragments.
pub(super) fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let (mut tokens, mut open) = (Vec::new(), vec![stream.into_iter()]);
    while let Some(rest) = open.last_mut() {
        match rest.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                open.push(group.stream().into_iter())
            }
            Some(token) => tokens.push(token),
            None => drop(open.pop()),
        }
    }
    tokens
}

/// Whether this token is a `:` that is no part of a `::`.
pub(super) fn is_lone_colon(tokens: &[TokenTree], at: usize) -> bool {
    let is_colon = |at: usize| tokens.get(at).is_some_and(|token| is_punct(token, ':'));
    let is_joined = |at: usize| {
        matches!(&tokens[at], TokenTree::Punct(colon) if colon.spacing() == Spacing::Joint)
            && is_colon(at)
            && is_colon(at + 1)
    };
    is_colon(at) && !is_joined(at) && !(at > 0 && is_joined(at - 1))
}

/// Whether no space stands between two tokens. Spans have no places in some editors, and those of a
/// user's macro may lie anywhere, so this may only choose between two errors.
pub(super) fn touches(first: &TokenTree, second: &TokenTree) -> bool {
    let end = first.span().end();
    end.line > 0 && end == second.span().start()
}

/// The items of a list with commas, of which the last is optional.
pub(super) fn comma_separated(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(|token| is_punct(token, ',')).filter(|item| !item.is_empty())
}

/// From the first token to the last, or `otherwise` if there are none.
pub(super) fn locate(tokens: &[TokenTree], otherwise: impl Into<Location>) -> Location {
    match (tokens.first(), tokens.last()) {
        (Some(first), Some(last)) => Location::from(first.span()).to(last.span().into()),
        _ => otherwise.into(),
    }
}

/// Takes the `#[..]` attributes off the front, and gives the brackets of each.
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

/// The word that an attribute begins with, or nothing.
pub(super) fn attribute_name(brackets: &Group) -> String {
    match flatten(brackets.stream()).first() {
        Some(TokenTree::Ident(ident)) => ident.to_string(),
        _ => String::new(),
    }
}

pub(super) fn name(ident: &Ident) -> Name {
    let written = ident.to_string();
    let text = written.strip_prefix("r#").unwrap_or(&written).into();
    Name { text, notation: Notation::Macro, location: ident.span().into() }
}

/// Reads `<name>`, in which BNF allows dashes and spaces, and gives the number of its tokens.
pub(super) fn angled_name(tokens: &[TokenTree]) -> Option<(Name, usize)> {
    let is_part = |token: &&TokenTree| matches!(token, TokenTree::Ident(_)) || is_punct(token, '-');
    let [open, TokenTree::Ident(first), rest @ ..] = tokens else { return None };
    if !is_punct(open, '<') {
        return None;
    }
    let inner = rest.iter().take_while(is_part).count();
    let length = rest.get(inner).filter(|close| is_punct(close, '>')).map(|_| inner + 3)?;
    Some((Name { text: joined_words(&tokens[..length]), ..name(first) }, length))
}

pub(super) fn dash_in_name(tokens: &[TokenTree], otherwise: Location) -> Diagnostic {
    Diagnostic::new(locate(tokens, otherwise), "a name cannot contain `-`")
        .help(format!("write `{}`", joined_words(tokens)))
}

/// `digit-list` as `digit_list`.
pub(super) fn joined_words(tokens: &[TokenTree]) -> String {
    idents(tokens).map(|word| name(word).text).collect::<Vec<_>>().join("_")
}

pub(super) fn idents(tokens: &[TokenTree]) -> impl Iterator<Item = &Ident> {
    tokens.iter().filter_map(|token| match token {
        TokenTree::Ident(ident) => Some(ident),
        _ => None,
    })
}

/// Every identifier at any depth.
pub(super) fn names_within(tokens: &[TokenTree]) -> Vec<Name> {
    words_within(tokens.to_vec()).iter().map(name).collect()
}

/// A token for a message. A group is shown by its delimiters alone.
pub(super) fn shown(token: &TokenTree) -> String {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => "{..}".into(),
        TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => "[..]".into(),
        TokenTree::Group(_) => "(..)".into(),
        other => other.to_string(),
    }
}
