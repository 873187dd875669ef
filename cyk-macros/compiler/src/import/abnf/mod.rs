//! Reads ABNF, as RFC 5234 and RFC 7405 define it, with HTTP's lists and the older `|` and `:=`.
//!
//! `file.rs` finds the rules of a file that holds nothing else, and `../rfc` those among prose.

mod elements;
mod file;
mod fingerprint;
mod lists;
mod pages;
mod prose;
mod tokens;
mod wording;

use cyk_runtime::__private::AlphabetKind;

pub(super) use file::read;
pub(super) use lists::Lists;
pub(super) use tokens::{Gap, Kind, Line, Token, lines, width};
pub(super) use wording::{Reading, Vocabulary, is_well_formed, needs_more};

use super::Locator;
use super::citations::Bibliography;
use crate::model::Notation;

/// The sets of RFC 5234, appendix B. None mentions another, so a file that redefines one leaves the
/// others as they are.
pub(super) const CORE_RULES: &str = "\
ALPHA = %d65-90 / %d97-122
BIT = %d48 / %d49
CHAR = %d1-127
CR = %d13
CRLF = %d13.10
CTL = %d0-31 / %d127
DIGIT = %d48-57
DQUOTE = %d34
HEXDIG = %d48-57 / %d65-70 / %d97-102
HTAB = %d9
LF = %d10
LWSP = *([%d13.10] (%d32 / %d9))
OCTET = %d0-255
SP = %d32
VCHAR = %d33-126
WSP = %d32 / %d9
";

/// What is the same for all the rules of one file.
pub(super) struct Reader {
    pub(super) notation: Notation,
    pub(super) locator: Locator,
    pub(super) alphabet: AlphabetKind,
    pub(super) bibliography: Bibliography,
    /// Published text cannot be mended, so it may have `_` in its names.
    pub(super) is_rfc: bool,
}
