//! What the reader of a file knows of a rule, beyond its alternatives.

use crate::support::diagnostic::{Diagnostic, Lint, Location};

#[derive(Default)]
pub(crate) struct Origin {
    /// From 1. It is 0 for a rule that is in no imported file.
    pub(crate) line: usize,
    pub(crate) prose: Vec<Prose>,
    /// Whether it may be an example or a sentence, so that any other definition is better.
    pub(crate) is_doubtful: bool,
    /// Continuation lines that are valid ABNF, but read like sentences.
    pub(crate) sentences: Vec<Location>,
    /// What to say if the grammar uses the rule.
    pub(crate) warnings: Vec<(Lint, Diagnostic)>,
}

/// ABNF's `<..>`, or a right side in an RFC that could not be read.
pub(crate) struct Prose {
    pub(crate) location: Location,
    pub(crate) meaning: Meaning,
    pub(crate) citation: Citation,
}

pub(crate) enum Meaning {
    /// `<">`, which is how older RFCs write a quotation mark.
    Quote,
    /// `<host>`, or `<host, see [RFC3986]>`.
    Rule(String),
    /// The core rule of the same name, put into words.
    CoreRule,
    Description,
    Unreadable(Diagnostic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Citation {
    Nothing,
    Rfc(u32),
    OtherDocument,
}
