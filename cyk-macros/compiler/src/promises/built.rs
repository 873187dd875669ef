//! Holds what the checks of all promises work from.

use cyk_runtime::__private::{SymbolId, Tables};
use cyk_runtime::Limits;

use crate::engines::Obstacles;
use crate::model::{Grammar, sequence_text};
use crate::resolve::Scope;
use crate::support::diagnostic::Location;
use crate::support::limits::Limit;

/// A grammar as it was written, with its finished tables.
#[derive(Clone, Copy)]
pub(crate) struct BuiltGrammar<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) scope: &'a Scope<'a>,
    pub(crate) tables: &'a Tables<'a>,
    /// Why the tables lack an automaton or an LR parser, where they do.
    pub(crate) obstacles: &'a Obstacles,
}

/// One of the user's nonterminals, and the index of one of its alternatives.
pub(super) type AlternativeId = (SymbolId, usize);

impl BuiltGrammar<'_> {
    /// Returns an alternative as a rule in backticks, for a message.
    pub(super) fn quote(self, (symbol, index): AlternativeId) -> String {
        let nonterminal = &self.scope.nonterminals[symbol.index()];
        let text = sequence_text(&self.grammar.exprs, &nonterminal.alternatives[index].items);
        format!("`{} -> {text}`", nonterminal.name.text)
    }

    /// Returns the place where an alternative is written.
    pub(super) fn location(self, (symbol, index): AlternativeId) -> Location {
        self.scope.nonterminals[symbol.index()].alternatives[index].location
    }
}

/// Returns the limits under which the macro calls the runtime, with this limit on steps.
pub(super) fn engine_limits(steps: Limit) -> Limits {
    Limits::default().max_steps(steps.max as u64)
}
