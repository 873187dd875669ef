//! The Rust that stands inside a grammar: types, patterns, bindings, literals and actions.
//!
//! It must mean what it would mean outside the macro. So syn only answers questions about it, and
//! what goes into the expansion is the user's own tokens, never syn's tree printed again.

mod binding;
mod fragments;
mod keywords;
mod literal;
mod macro_arguments;
mod mentions;
mod parse;
mod pattern;
mod shape;
mod text;
pub(crate) mod tokens;

pub(crate) use binding::Binding;
pub(crate) use fragments::keep_grouping;
pub(crate) use keywords::is_keyword;
pub(crate) use literal::Literal;
pub(crate) use mentions::{Mention, Mentions, Namespace, Role};
pub(crate) use parse::{Unreadable, parse_type, parse_visibility};
pub(crate) use pattern::Pattern;
pub(crate) use shape::Trust;
pub(crate) use text::{text, type_key};

/// The kind of Rust that some tokens are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    Type,
    Pattern,
    Expression,
}
