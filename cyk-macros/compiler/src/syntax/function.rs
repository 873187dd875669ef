//! Reads `pub fn name = Rule;` and its attributes.

use proc_macro2::{Ident, TokenTree};
use quote::quote;

use super::cursor::{attribute_name, find_punctuation, locate, name, take_attributes};
use super::declaration::{is_usable_name, read_visibility, visibility_length};
use crate::model::{Function, Grammar};
use crate::rust::tokens::{is_punct, is_word, starts_with};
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

/// Whether the tokens begin with a function, after any attributes.
pub(super) fn begins(mut tokens: &[TokenTree]) -> bool {
    take_attributes(&mut tokens);
    let after_visibility = &tokens[visibility_length(tokens)..];
    matches!(after_visibility, [keyword, TokenTree::Ident(_), ..] if is_word(keyword, "fn"))
}

/// Reads the function at the front and returns the tokens after it, or `None` if there is none.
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
    let [_fn, own_name @ TokenTree::Ident(ident), rest @ ..] = tokens else { return None };
    let end = find_punctuation(rest, 0, ";").unwrap_or(rest.len());
    let definition = &rest[..end];
    let after = rest.get(end + 1..).unwrap_or_default();
    let Some(rule) = report.recover(rule_of(ident, definition)) else {
        grammar.is_incomplete = true;
        return Some(after);
    };
    if is_usable_name(own_name) {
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
    // Whatever follows the two tokens of `= Rule` belongs to the next function or rule.
    if definition.len() > 2 {
        let error = Diagnostic::new(rule.span(), format!("`fn {ident}` needs a `;` at its end"));
        report.error(error.help("add `;` after this"));
        return Some(&rest[2..]);
    }
    Some(after)
}

/// Returns the `Rule` of the `= Rule` that follows the function's name.
fn rule_of<'t>(function: &Ident, definition: &'t [TokenTree]) -> Result<&'t Ident, Diagnostic> {
    match definition {
        [equals, TokenTree::Ident(rule), rest @ ..] if is_punct(equals, '=') => {
            if !starts_with(rest, "<") {
                return Ok(rule);
            }
            let location = locate(&definition[1..], rule.span());
            Err(Diagnostic::new(location, "a function's rule cannot have arguments")
                .help(format!("add a rule such as `Whole -> {rule}<..>;`, and name it")))
        }
        _ => {
            let message = "a function names the rule whose value it returns, and nothing else";
            Err(Diagnostic::new(locate(definition, function.span()), message)
                .help(format!("write `fn {function} = Rule;`")))
        }
    }
}
