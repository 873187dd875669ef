//! Other parsers, each used in its fastest way that still checks the same language.

pub mod peg_json;
pub mod pest_json;
pub mod serde;
pub mod textbook;
pub mod uri_regex;
