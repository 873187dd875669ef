//! Reads the macro's tokens into the model.
//!
//! The habits of other notations are reported with their fix and then read as they were meant.
//! After any other mistake, reading goes on at the next rule.

mod attributes;
mod class;
mod cursor;
mod declaration;
mod fragments;
mod function;
mod literal;
mod names;
mod operators;
mod options;
mod outline;
mod right_side;
mod rules;
mod types;
mod unicode;

use proc_macro2::{TokenStream, TokenTree};

use crate::model::{Grammar, Rule};
use crate::support::diagnostic::{Lint, Report};

/// The tokens that are left once the options have been read.
pub(crate) struct Body(Vec<TokenTree>);

/// Reads the options alone, as the files that they import decide how the rest is read.
pub(crate) fn read_options(input: TokenStream, grammar: &mut Grammar, report: &mut Report) -> Body {
    Body(options::extract(fragments::open_fragments(input), grammar, report))
}

pub(crate) fn read_body(body: &Body, grammar: &mut Grammar, report: &mut Report) {
    let rest = read_functions(&body.0, grammar, report);
    let rest = declaration::read(rest, &mut grammar.declaration, report);
    rules::read(read_functions(rest, grammar, report), grammar, report);
    let is_for_parsing = |rule: &Rule| !rule.levels.is_empty() || rule.value_type.is_some();
    if grammar.has_tokens() || grammar.rules.iter().any(is_for_parsing) {
        report.warn_by_default(Lint::Ambiguous);
    }
}

fn read_functions<'t>(
    mut tokens: &'t [TokenTree],
    grammar: &mut Grammar,
    report: &mut Report,
) -> &'t [TokenTree] {
    while let Some(rest) = function::read(tokens, grammar, report) {
        tokens = rest;
    }
    tokens
}
