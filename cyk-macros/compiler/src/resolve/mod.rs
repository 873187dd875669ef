//! Gathers rules into nonterminals, and finds the nonterminal that a name means.
//!
//! A name is first looked up by the rules of its own notation: ABNF ignores case, and the macro and
//! NLTK do not. Across notations, names are compared as Rust identifiers, so the macro can write
//! `IP_literal` for ABNF's `IP-literal`.
//!
//! The result is a `Scope`, declared in `scope.rs`. `gather.rs` fills it, and asks `links.rs` which
//! ABNF file's definition a name means. If ABNF is imported, `selection.rs` then drops the rules
//! that are not needed, and `faults.rs` reports on the rest.

mod faults;
mod gather;
mod identifier;
mod keys;
mod links;
mod nonterminal;
mod scope;
mod selection;

pub(crate) use nonterminal::Nonterminal;
pub(crate) use scope::Scope;

use crate::model::Grammar;
use crate::support::diagnostic::Report;

impl<'g> Scope<'g> {
    /// Resolves the names of a grammar, and reports the faults of the ABNF rules that it keeps.
    pub(crate) fn new(grammar: &'g Grammar, report: &mut Report) -> Self {
        let mut scope = Self::gather(grammar);
        // The core rules are present whenever ABNF is imported.
        if !scope.in_core.is_empty() {
            scope.check_starts(grammar, report);
            scope.drop_unneeded(grammar, report);
            scope.report_faults(grammar, report);
        }
        scope
    }
}
