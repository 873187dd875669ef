//! Makes words of a grammar: all of them, random ones, covering ones and ambiguous ones.
//!
//! A word is a list of codes here. [`letters`] says what the codes stand for.

pub(crate) mod ambiguity;
pub(crate) mod coverage;
mod lengths;
pub(crate) mod letters;
mod prefixes;
pub(crate) mod pump;
pub(crate) mod pumped_tokens;
#[cfg(feature = "rand")]
pub(crate) mod sample;
#[cfg(feature = "proptest")]
pub(crate) mod shrink;
pub(crate) mod usable;
pub(crate) mod words;
