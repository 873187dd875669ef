//! Reads the macro's tokens into the model.
//!
//! The habits of other notations are reported with their fix and then read as they were meant.
//! After any other mistake, reading goes on at the next rule.

mod class;
mod cursor;
mod declaration;
mod literal;
mod options;
mod right_side;
mod rules;
mod rust_text;

use proc_macro2::{TokenStream, TokenTree};

use crate::diagnostic::Report;
use crate::model::Grammar;

/// The tokens that are left once the options have been read.
pub(crate) struct Body(Vec<TokenTree>);

/// Reads the options alone, as the files that they import decide how the rest is read.
pub(crate) fn read_options(input: TokenStream, grammar: &mut Grammar, report: &mut Report) -> Body {
    Body(options::extract(cursor::flatten(input), grammar, report))
}

pub(crate) fn read_body(body: &Body, grammar: &mut Grammar, report: &mut Report) {
    let rest = declaration::read(&body.0, &mut grammar.declaration, report);
    rules::read(rest, grammar, report);
}
