//! Holds what is known of an imported rule beyond its alternatives.

use crate::support::diagnostic::{Diagnostic, Lint, Location};

/// Where a rule stands in its file, and what was unclear about it there. A rule in the macro has
/// the default.
#[derive(Default)]
pub(crate) struct Origin {
    /// The line of the rule, counted from 1. It is 0 for a rule that is in no imported file.
    pub(crate) line: usize,
    /// The parts of its right side that are prose instead of grammar.
    pub(crate) prose: Vec<Prose>,
    /// Whether the rule may really be an example or a sentence of an RFC, so that any other
    /// definition of its name is preferred.
    pub(crate) is_doubtful: bool,
    /// The continuation lines of the rule that are valid ABNF, but read like sentences.
    pub(crate) sentences: Vec<Location>,
    /// The warnings to give if the grammar uses the rule.
    pub(crate) warnings: Vec<(Lint, Diagnostic)>,
}

/// Text that stands in the place of grammar: ABNF's `<..>`, or a right side in an RFC that could
/// not be read.
pub(crate) struct Prose {
    pub(crate) location: Location,
    pub(crate) meaning: Meaning,
    pub(crate) citation: Citation,
}

/// What a piece of prose is taken to stand for.
pub(crate) enum Meaning {
    /// `<">`, which is how older RFCs write a quotation mark.
    Quote,
    /// The rule with this name, as in `<host>` or `<host, see [RFC3986]>`.
    Rule(String),
    /// A description of the ABNF core rule, such as `DIGIT`, whose name the enclosing rule has.
    CoreRule,
    /// Any other description, which we cannot turn into grammar.
    Description,
    /// A right side that could not be read, with the reason.
    Unreadable(Diagnostic),
}

/// The document that a piece of prose refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Citation {
    Nothing,
    Rfc(u32),
    /// A reference in square brackets that is not known to be to an RFC.
    OtherDocument,
}
