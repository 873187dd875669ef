//! Makes words of a grammar: all of them, random ones, covering ones and ambiguous ones.
//!
//! A word is a list of codes here. [`letters`] says what the codes stand for. In a grammar with
//! tokens they are classes of tokens, and [`texts`] spells them.

pub(crate) mod ambiguity;
pub(crate) mod coverage;
mod interner;
mod joins;
mod lengths;
pub(crate) mod letters;
mod ordering;
mod prefixes;
pub(crate) mod pump;
pub(crate) mod pumped_tokens;
#[cfg(feature = "rand")]
pub(crate) mod random;
pub(crate) mod texts;
mod usable;
pub(crate) mod words;
