//! Other parsers, each used in its fastest way that still checks the same language.

#[cfg(feature = "heavy")]
pub mod lalrpop_json;
#[cfg(feature = "heavy")]
pub mod lua;
pub mod peg_json;
pub mod pest_json;
pub mod serde;
pub mod textbook;
pub mod uri_regex;
