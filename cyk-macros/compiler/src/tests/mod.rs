//! Tests that run the whole pipeline and the real engine without calling rustc.
//!
//! The property tests compare against [`reference`], which works on the grammar as written and
//! shares no code with the product.

mod ambiguities;
mod budgets;
mod conversion;
mod empty_nodes;
mod engines;
mod files;
mod generation;
mod growth;
mod harness;
mod lexer;
mod lookahead;
mod messages;
mod mutation;
mod notation;
mod patterns;
mod precedence;
mod random;
mod readers;
mod recognition;
mod reference;
mod rfcs;
mod sampling;
mod spans;
mod token_texts;
mod trees;

thread_local! {
    /// Spares the tests of CYK the time of the other engines' builders.
    pub(crate) static WANTS_CYK_ALONE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}
