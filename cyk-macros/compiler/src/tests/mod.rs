//! Tests that run the whole compiler and the real engines without calling rustc.
//!
//! Three modules serve the others. [`harness`] compiles the text of a grammar, [`random`] makes
//! seeded random grammars, and [`reference`] is the parser that the property tests compare against.
//! The reference works on the grammar as written, and shares no code with the product.
//!
//! With `CYK_FULL_TESTS=1` in the environment, the slow tests try more grammars and longer words.

mod ambiguities;
mod budgets;
mod conversion;
mod descent;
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
mod naive_lexer;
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
    /// While this is set, the compiler builds neither the automaton nor the LR tables on this
    /// thread. That saves time, and makes the grammar run on CYK.
    pub(crate) static WANTS_CYK_ALONE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}
