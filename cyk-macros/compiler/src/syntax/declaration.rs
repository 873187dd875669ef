//! Reads `pub static NAME: Grammar<Enum>;` and its attributes.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::cursor::{attribute_name, comma_separated, flatten, locate, take_attributes};
use crate::model::Declaration;
use crate::rust::tokens::{as_group, is_punct, is_word, starts_with};
use crate::rust::{is_keyword, parse_visibility};
use crate::support::diagnostic::{Diagnostic, Report};

/// The generated enum has these traits anyway, and deriving one twice is an error.
const DERIVED: [&str; 8] =
    ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

/// Reads the declaration at the front. Returns the tokens after it, or all of them if there is
/// none.
pub(super) fn read<'t>(
    tokens: &'t [TokenTree],
    declaration: &mut Declaration,
    report: &mut Report,
) -> &'t [TokenTree] {
    let mut rest = tokens;
    let attributes = take_attributes(&mut rest);
    let Some(keyword) = keyword_position(rest) else { return tokens };
    for brackets in attributes {
        assign_attribute(brackets, declaration);
    }
    declaration.visibility = read_visibility(&rest[..keyword], report);

    let (head, after) = rest.split_at(declaration_length(rest));
    if let Some(token @ TokenTree::Ident(name)) = head.get(keyword + 1)
        && is_usable_name(token)
    {
        declaration.static_name = name.clone();
    }
    let enum_name = enum_name(&head[keyword..]);
    if let Some(name) = enum_name {
        declaration.enum_name = name.clone();
    }
    let has_semicolon = starts_with(after, ";");
    if enum_name.is_none() || !is_word(&head[keyword], "static") || !has_semicolon {
        let help = format!(
            "write `static {}: Grammar<{}>;`",
            declaration.static_name, declaration.enum_name
        );
        let message = "a declaration names the static and the enum, and ends with `;`";
        report.error(Diagnostic::new(locate(head, head[0].span()), message).help(help));
    }
    if has_semicolon { &after[1..] } else { after }
}

/// Counts the tokens of the declaration at the front, without its `;`. That may have been
/// forgotten, so the declaration also ends at the first `>` that is no part of a `->`.
fn declaration_length(tokens: &[TokenTree]) -> usize {
    for at in 1..tokens.len() {
        if is_punct(&tokens[at], ';') {
            return at;
        }
        if is_punct(&tokens[at], '>') && !is_punct(&tokens[at - 1], '-') {
            return at + 1;
        }
    }
    tokens.len()
}

/// If the tokens begin a declaration, returns the position of its `static`, or of a `const` or
/// `let` that was written by mistake.
pub(super) fn keyword_position(tokens: &[TokenTree]) -> Option<usize> {
    let position = visibility_length(tokens);
    let [keyword, TokenTree::Ident(_), ..] = &tokens[position..] else { return None };
    ["static", "const", "let"].iter().any(|word| is_word(keyword, word)).then_some(position)
}

/// Counts the tokens of the `pub` or `pub(..)` at the front.
pub(super) fn visibility_length(tokens: &[TokenTree]) -> usize {
    match tokens {
        [first, rest @ ..] if is_word(first, "pub") => {
            let scope = rest.first().and_then(|scope| as_group(scope, Delimiter::Parenthesis));
            if scope.is_some() { 2 } else { 1 }
        }
        _ => 0,
    }
}

/// Returns the visibility that the tokens spell. A faulty one is reported and becomes `pub`, so
/// that the item can still be used.
pub(super) fn read_visibility(tokens: &[TokenTree], report: &mut Report) -> TokenStream {
    let written: TokenStream = tokens.iter().cloned().collect();
    if parse_visibility(written.clone()).is_ok() {
        return written;
    }
    let error = Diagnostic::new(locate(tokens, Span::call_site()), "this is not a visibility");
    report.error(error.help("write `pub`, `pub(crate)`, `pub(super)` or `pub(in some::module)`"));
    quote!(pub)
}

/// Whether the token is an identifier that can name a Rust item or variable.
pub(super) fn is_usable_name(name: &TokenTree) -> bool {
    let is_reserved = |word: &str| {
        // `gen` is reserved only from the 2024 edition on.
        word != "gen"
            && (is_keyword(word) || ["_", "self", "Self", "super", "crate"].contains(&word))
    };
    matches!(name, TokenTree::Ident(word) if !is_reserved(&word.to_string()))
}

/// Returns the `Enum` of `static NAME: Grammar<Enum>`, where `Grammar` may have a path.
fn enum_name(tokens: &[TokenTree]) -> Option<&Ident> {
    let [_, name, colon, .., grammar, open, last @ TokenTree::Ident(enum_name), close] = tokens
    else {
        return None;
    };
    let is_well_formed = is_punct(colon, ':')
        && is_word(grammar, "Grammar")
        && is_punct(open, '<')
        && is_punct(close, '>');
    (is_well_formed && is_usable_name(name) && is_usable_name(last)).then_some(enum_name)
}

/// Gives an attribute of the declaration to the static, to the enum, or to all generated items.
fn assign_attribute(brackets: &Group, declaration: &mut Declaration) {
    let attribute = quote!(# #brackets);
    match attribute_name(brackets).as_str() {
        "doc" | "deprecated" => declaration.for_static.extend(attribute),
        "cfg" | "allow" | "warn" | "deny" => declaration.for_everything.extend(attribute),
        "derive" => {
            declaration.for_enum.extend(without_built_in_derives(brackets).unwrap_or(attribute))
        }
        _ => declaration.for_enum.extend(attribute),
    }
}

/// Returns a `#[derive(..)]` without the traits in `DERIVED`, or `None` if it has no parentheses.
fn without_built_in_derives(brackets: &Group) -> Option<TokenStream> {
    let tokens = flatten(brackets.stream());
    let list = flatten(as_group(tokens.get(1)?, Delimiter::Parenthesis)?.stream());
    let mut paths = Vec::new();
    for path in comma_separated(&list) {
        let last_segment = &path[path.len() - 1];
        if !DERIVED.iter().any(|name| is_word(last_segment, name)) {
            paths.push(quote!(#(#path)*));
        }
    }
    Some(quote!(#[derive(#(#paths),*)]))
}
