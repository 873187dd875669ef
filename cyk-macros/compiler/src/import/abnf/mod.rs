//! Reads ABNF, as RFC 5234 and RFC 7405 define it, with HTTP's lists and the older `|` and `:=`.
//!
//! A rule is a name, a *sign* such as `=` or `=/`, and elements. `tokens.rs` cuts a text into
//! lines of tokens. `file.rs` finds the rules of a file that holds nothing else, and `../rfc` finds
//! rules among prose. Both pass each right side to `elements.rs`.

mod bounds;
mod context;
mod core_rules;
mod elements;
mod file;
mod fingerprint;
mod lists;
mod pages;
mod prose;
mod terminals;
mod tokens;
mod wording;

pub(super) use context::FileContext;
pub(super) use core_rules::CORE_RULES;

pub(super) use file::read;
pub(super) use lists::ListStyle;
pub(super) use tokens::{Gap, Line, Token, TokenKind, lines, width};
pub(super) use wording::{Vocabulary, Wording, is_well_formed, needs_more};
