//! Reads the macro's tokens into the model.
//!
//! ```text
//! #![start(Sum)]                       options/
//! pub static SUMS: Grammar<Symbol>;    declaration.rs
//! pub fn sum = Sum;                    function.rs
//! Sum: i64 -> Sum '+' Term => { .. };  rules.rs, with outline.rs and right_side/
//! ```
//!
//! The habits of other notations are reported with their fix and then read as they were meant.
//! After other mistakes, reading goes on at the next rule or sooner. `recovery/` and
//! `right_side/recovery.rs` have that code.

mod attributes;
mod class;
mod cursor;
mod declaration;
mod fragments;
mod function;
mod literal;
mod names;
mod options;
mod outline;
mod recovery;
mod right_side;
mod rules;
mod token_options;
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

/// Reads the declaration, the functions and the rules. The imports must have been read already.
pub(crate) fn read_body(body: &Body, grammar: &mut Grammar, report: &mut Report) {
    // Functions may stand on either side of the declaration.
    let rest = read_functions(&body.0, grammar, report);
    let rest = declaration::read(rest, &mut grammar.declaration, report);
    rules::read(read_functions(rest, grammar, report), grammar, report);
    // Tokens, precedence and types show that the grammar is for parsing, where ambiguity matters.
    let is_for_parsing = |rule: &Rule| !rule.levels.is_empty() || rule.value_type.is_some();
    if grammar.has_tokens() || grammar.rules.iter().any(is_for_parsing) {
        report.warn_by_default(Lint::Ambiguous);
    }
}

/// Reads the functions at the front, and returns the tokens after them.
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
