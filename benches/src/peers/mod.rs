//! Other recognizers, each used in its fastest way that still checks the same language.

pub mod earley;
pub mod peg_json;
pub mod pest_json;
pub mod textbook;
#[cfg(feature = "corpora")]
pub mod uri_regex;
