//! Lists the options that a grammar can have.

use crate::support::diagnostic::Level;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OptionKind {
    Start,
    Terminals,
    Import,
    Weights,
    /// `allow`, `warn` or `deny`.
    Lints(Level),
    /// `accepts` or `rejects`.
    Examples {
        is_accepted: bool,
    },
    Unambiguous,
    Linear,
    Skip,
    Context,
    Steps,
}

#[derive(Clone, Copy)]
pub(super) struct KnownOption {
    pub(super) name: &'static str,
    pub(super) kind: OptionKind,
    /// The arguments that an error shows as an example, with their parentheses.
    pub(super) example: &'static str,
}

pub(super) const OPTIONS: [KnownOption; 14] = [
    option("start", OptionKind::Start, "(A, B)"),
    option("terminals", OptionKind::Terminals, "(u8)"),
    option("import", OptionKind::Import, "(\"grammar.abnf\")"),
    option("weights", OptionKind::Weights, "(cost)"),
    option("allow", OptionKind::Lints(Level::Allow), "(unreachable)"),
    option("warn", OptionKind::Lints(Level::Warn), "(undefined)"),
    option("deny", OptionKind::Lints(Level::Deny), "(cycle)"),
    option("accepts", OptionKind::Examples { is_accepted: true }, "(\"ab\", \"aabb\")"),
    option("rejects", OptionKind::Examples { is_accepted: false }, "(\"ba\")"),
    option("unambiguous", OptionKind::Unambiguous, "(up_to = 8)"),
    option("linear", OptionKind::Linear, ""),
    option("skip", OptionKind::Skip, "(Space, Comment)"),
    option("context", OptionKind::Context, "(names: &mut Names)"),
    option("steps", OptionKind::Steps, ""),
];

const fn option(name: &'static str, kind: OptionKind, example: &'static str) -> KnownOption {
    KnownOption { name, kind, example }
}

/// Returns the option that has exactly this name.
pub(super) fn find(name: &str) -> Option<KnownOption> {
    OPTIONS.into_iter().find(|option| option.name == name)
}
