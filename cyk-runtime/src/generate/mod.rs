//! Makes words of a grammar: all of them, random ones, covering ones and ambiguous ones.
//!
//! A word is a list of letters here, and each letter is a number, its *code*. [`letters`] says what
//! the codes stand for. In a grammar with a lexer they are classes of tokens, and [`texts`] spells
//! a list of tokens as text. Every generator but [`pump`] works on the rules in [`usable`].
//!
//! The *shortened grammar* is the user's grammar with each rule cut to at most two symbols. It has
//! the same derivations as the grammar as written, which the normal form does not.

pub(crate) mod ambiguity;
pub(crate) mod coverage;
mod interner;
mod intersection;
mod lengths;
pub(crate) mod letters;
mod mode_intersection;
mod ordering;
mod prefixes;
pub(crate) mod pump;
pub(crate) mod pumped_tokens;
#[cfg(feature = "rand")]
pub(crate) mod random;
mod rule;
mod spellable;
mod stack_moves;
mod text_graph;
pub(crate) mod texts;
mod usable;
pub(crate) mod words;
