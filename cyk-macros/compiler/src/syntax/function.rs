//! Reads `pub fn name = Rule;` and its attributes.

use proc_macro2::TokenTree;
use quote::quote;

use super::cursor::{attribute_name, locate, name, take_attributes};
use super::declaration::{is_usable, read_visibility, visibility_length};
use crate::model::{Function, Grammar};
use crate::rust::tokens::{is_punct, is_word};
use crate::support::diagnostic::{Diagnostic, Report};

/// The attributes for a function that are known not to be macros.
const BUILT_IN_ATTRIBUTES: [&str; 12] = [
    "allow",
    "cfg",
    "cold",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "forbid",
    "inline",
    "must_use",
    "track_caller",
    "warn",
];

/// Whether the tokens begin with a function, or with its attributes.
pub(super) fn begins(mut tokens: &[TokenTree]) -> bool {
    take_attributes(&mut tokens);
    let after_visibility = &tokens[visibility_length(tokens)..];
    matches!(after_visibility, [keyword, TokenTree::Ident(_), ..] if is_word(keyword, "fn"))
}

/// Returns the tokens after the function, if they begin with one.
pub(super) fn read<'t>(
    mut tokens: &'t [TokenTree],
    grammar: &mut Grammar,
    report: &mut Report,
) -> Option<&'t [TokenTree]> {
    if !begins(tokens) {
        return None;
    }
    let attributes = take_attributes(&mut tokens);
    let (visibility, tokens) = tokens.split_at(visibility_length(tokens));
    let [_, own_name @ TokenTree::Ident(ident), rest @ ..] = tokens else { return None };
    let end = rest.iter().position(|token| is_punct(token, ';')).unwrap_or(rest.len());
    let after = rest.get(end + 1..).unwrap_or_default();
    let rule = match &rest[..end] {
        [equals, TokenTree::Ident(rule), ..] if is_punct(equals, '=') => rule,
        written => {
            let message = "a function names the rule whose value it returns, and nothing else";
            report.error(
                Diagnostic::new(locate(written, ident.span()), message)
                    .help(format!("write `fn {ident} = Rule;`")),
            );
            grammar.is_incomplete = true;
            return Some(after);
        }
    };
    if rest.get(2).is_some_and(|next| is_punct(next, '<')) {
        let error = Diagnostic::new(
            locate(&rest[1..end], rule.span()),
            "a function's rule cannot have arguments",
        );
        report.error(error.help(format!("add a rule such as `Whole -> {rule}<..>;`, and name it")));
        grammar.is_incomplete = true;
        return Some(after);
    }
    if is_usable(own_name) {
        let is_built_in = |brackets| BUILT_IN_ATTRIBUTES.contains(&&*attribute_name(brackets));
        grammar.functions.push(Function {
            attributes: quote!(#(# #attributes)*),
            has_attribute_macro: !attributes.iter().copied().all(is_built_in),
            visibility: read_visibility(visibility, report),
            name: ident.clone(),
            rule: name(rule),
        });
    } else {
        let error = Diagnostic::new(ident.span(), format!("`{ident}` cannot name a function"));
        report.error(error.help("choose a name that is no keyword"));
        grammar.is_incomplete = true;
    }
    if end > 2 {
        let error = Diagnostic::new(rule.span(), format!("`fn {ident}` needs a `;` at its end"));
        report.error(error.help("add `;` after this"));
        return Some(&rest[2..]);
    }
    Some(after)
}
