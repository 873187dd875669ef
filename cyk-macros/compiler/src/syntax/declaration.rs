//! Reads `pub static NAME: Grammar<Enum>;` and its attributes.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::cursor::{attribute_name, comma_separated, flatten, locate, take_attributes};
use crate::model::Declaration;
use crate::rust::tokens::{as_group, is_punct, is_word};
use crate::rust::{is_keyword, parse_visibility};
use crate::support::diagnostic::{Diagnostic, Report};

/// The enum has these anyway, and deriving one twice is an error.
const DERIVED: [&str; 8] =
    ["Clone", "Copy", "Debug", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];

/// Returns the tokens after the declaration, or all of them if there is none.
pub(super) fn read<'t>(
    tokens: &'t [TokenTree],
    declaration: &mut Declaration,
    report: &mut Report,
) -> &'t [TokenTree] {
    let mut rest = tokens;
    let attributes = take_attributes(&mut rest);
    let Some(keyword) = keyword_position(rest) else { return tokens };
    attributes.into_iter().for_each(|brackets| distribute(brackets, declaration));
    declaration.visibility = read_visibility(&rest[..keyword], report);

    let end = rest.iter().position(|token| is_punct(token, ';')).unwrap_or(rest.len());
    // Without its `;` it ends with the type's `>`, which is the first that is no arrow's.
    let close = (1..end).find(|&at| is_punct(&rest[at], '>') && !is_punct(&rest[at - 1], '-'));
    let (head, after) = rest.split_at(close.map_or(end, |close| close + 1));
    if let Some(TokenTree::Ident(name)) = head.get(keyword + 1).filter(|name| is_usable(name)) {
        declaration.static_name = name.clone();
    }
    let enum_name = enum_name(&head[keyword..]);
    declaration.enum_name = enum_name.unwrap_or(&declaration.enum_name).clone();
    let after_semicolon =
        after.split_first().filter(|(first, _)| is_punct(first, ';')).map(|(_, rules)| rules);
    if enum_name.is_none() || !is_word(&head[keyword], "static") || after_semicolon.is_none() {
        let help = format!(
            "write `static {}: Grammar<{}>;`",
            declaration.static_name, declaration.enum_name
        );
        let message = "a declaration names the static and the enum, and ends with `;`";
        report.error(Diagnostic::new(locate(head, head[0].span()), message).help(help));
    }
    after_semicolon.unwrap_or(after)
}

/// Where `static` stands, or what was written in its place, if the tokens begin a declaration.
pub(super) fn keyword_position(tokens: &[TokenTree]) -> Option<usize> {
    let position = visibility_length(tokens);
    let [keyword, TokenTree::Ident(_), ..] = &tokens[position..] else { return None };
    ["static", "const", "let"].iter().any(|word| is_word(keyword, word)).then_some(position)
}

/// The number of tokens of the `pub` or `pub(..)` at the front.
pub(super) fn visibility_length(tokens: &[TokenTree]) -> usize {
    match tokens {
        [first, rest @ ..] if is_word(first, "pub") => {
            let scope = rest.first().and_then(|scope| as_group(scope, Delimiter::Parenthesis));
            1 + usize::from(scope.is_some())
        }
        _ => 0,
    }
}

/// One with a mistake becomes `pub`, so that the item can still be used.
pub(super) fn read_visibility(tokens: &[TokenTree], report: &mut Report) -> TokenStream {
    let written: TokenStream = tokens.iter().cloned().collect();
    if parse_visibility(written.clone()).is_ok() {
        return written;
    }
    let error = Diagnostic::new(locate(tokens, Span::call_site()), "this is not a visibility");
    report.error(error.help("write `pub`, `pub(crate)`, `pub(super)` or `pub(in some::module)`"));
    quote!(pub)
}

pub(super) fn is_usable(name: &TokenTree) -> bool {
    let is_reserved = |word: &str| {
        // `gen` is reserved only from the 2024 edition on.
        word != "gen"
            && (is_keyword(word) || ["_", "self", "Self", "super", "crate"].contains(&word))
    };
    matches!(name, TokenTree::Ident(word) if !is_reserved(&word.to_string()))
}

/// The `Enum` of `static NAME: Grammar<Enum>`, where `Grammar` may have a path.
fn enum_name(tokens: &[TokenTree]) -> Option<&Ident> {
    let [_, name, colon, .., grammar, open, last @ TokenTree::Ident(enum_name), close] = tokens
    else {
        return None;
    };
    let is_right = is_punct(colon, ':')
        && is_word(grammar, "Grammar")
        && is_punct(open, '<')
        && is_punct(close, '>');
    (is_right && is_usable(name) && is_usable(last)).then_some(enum_name)
}

fn distribute(brackets: &Group, declaration: &mut Declaration) {
    let attribute = quote!(# #brackets);
    match attribute_name(brackets).as_str() {
        "doc" | "deprecated" => declaration.for_static.extend(attribute),
        "cfg" | "allow" | "warn" | "deny" => declaration.for_everything.extend(attribute),
        "derive" => declaration.for_enum.extend(further_derives(brackets).unwrap_or(attribute)),
        _ => declaration.for_enum.extend(attribute),
    }
}

fn further_derives(brackets: &Group) -> Option<TokenStream> {
    let tokens = flatten(brackets.stream());
    let list = flatten(as_group(tokens.get(1)?, Delimiter::Parenthesis)?.stream());
    let is_new =
        |path: &&[TokenTree]| !DERIVED.iter().any(|name| is_word(&path[path.len() - 1], name));
    let paths = comma_separated(&list).filter(is_new).map(|path| quote!(#(#path)*));
    Some(quote!(#[derive(#(#paths),*)]))
}
