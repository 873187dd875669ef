//! Reads the Rust types that the user writes: a rule's, and those of the context.

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::cursor::{is_lone_colon, locate};
use super::declaration::is_usable_name;
use crate::model::{ContextEntry, ValueType};
use crate::rust::tokens::is_punct;
use crate::rust::{Syntax, Unreadable, keep_grouping, parse_type};
use crate::support::diagnostic::{Diagnostic, Location, Report};
use crate::support::limits;

const CONTEXT_EXAMPLE: &str = "write it as in `#![context(arena: &'a Bump, names: &mut Names)]`";

/// Whether the tokens are exactly one type.
pub(super) fn is_type(tokens: &[TokenTree]) -> bool {
    parse_type(keep_grouping(tokens, Syntax::Type)).is_ok()
}

/// Reads a rule's type, if it has one. `typing` is empty, or a `:` and what follows it up to the
/// arrow.
pub(super) fn read_rule_type(typing: &[TokenTree], report: &mut Report) -> Option<ValueType> {
    let (colon, written) = typing.split_first()?;
    let location = locate(written, colon.span());
    let tokens = keep_grouping(written, Syntax::Type);
    let outcome = check_type(&tokens, location, "write it as in `Numbers: Vec<f64> -> ..`");
    Some(ValueType { tokens, is_valid: report.recover(outcome).is_some(), location })
}

/// Adds the arguments of `#![context(..)]` to `entries`. A faulty entry becomes one that takes any
/// value, so that the calls of the generated functions get no errors of their own.
pub(super) fn read_context(
    mut tokens: &[TokenTree],
    entries: &mut Vec<ContextEntry>,
    report: &mut Report,
) {
    while !tokens.is_empty() {
        let (entry, rest) = tokens.split_at(entry_length(tokens));
        let entry = match entry {
            [entry @ .., comma] if is_punct(comma, ',') => entry,
            _ => entry,
        };
        let read = read_entry(entry, locate(entry, tokens[0].span()), entries);
        entries.push(report.recover(read).unwrap_or_else(|| ContextEntry {
            name: format_ident!("__cyk_unread_{}", entries.len()),
            value_type: quote!(impl ::core::marker::Sized),
        }));
        tokens = rest;
    }
}

/// Counts the tokens of the first entry, with its comma. The entry runs up to the next `, name:`,
/// since other commas may belong to its type.
fn entry_length(tokens: &[TokenTree]) -> usize {
    let begins_entry =
        |&at: &usize| is_punct(&tokens[at - 1], ',') && is_lone_colon(tokens, at + 1);
    (1..tokens.len()).find(begins_entry).unwrap_or(tokens.len())
}

/// Reads one `name: Type` of the context. The name must differ from those of the `earlier` entries.
fn read_entry(
    tokens: &[TokenTree],
    location: Location,
    earlier: &[ContextEntry],
) -> Result<ContextEntry, Diagnostic> {
    let (name, written) = match tokens {
        [first @ TokenTree::Ident(name), _, written @ ..]
            if is_lone_colon(tokens, 1) && is_usable_name(first) =>
        {
            (name, written)
        }
        _ => {
            let message = "each part of the context is a name with a type";
            return Err(Diagnostic::new(location, message).help(CONTEXT_EXAMPLE));
        }
    };
    if name == "input" || earlier.iter().any(|entry| entry.name == *name) {
        let message = format!("the functions have a parameter called `{name}` already");
        return Err(Diagnostic::new(name.span(), message).help("choose another name"));
    }
    let value_type = keep_grouping(written, Syntax::Type);
    check_type(&value_type, locate(written, location), CONTEXT_EXAMPLE)?;
    Ok(ContextEntry { name: name.clone(), value_type })
}

/// Fails unless the tokens are exactly one type. `example` is the hint for an incomplete type.
fn check_type(tokens: &TokenStream, location: Location, example: &str) -> Result<(), Diagnostic> {
    match parse_type(tokens.clone()) {
        Ok(_) => Ok(()),
        Err(Unreadable::TooDeep) => Err(limits::NESTING
            .exceeded(location, "the depth of this type")
            .help("give a part of it a name, with `type`")),
        Err(Unreadable::Invalid) => {
            Err(Diagnostic::new(location, "this is not a complete type").help(example))
        }
    }
}
