//! The grammar as the LR builder sees it.

use cyk_runtime::__private::{Body, RuleId, SymbolId, Tables};

use crate::engines::overlap::Overlaps;

/// What the LR tables are made from.
#[derive(Clone, Copy)]
pub(crate) struct LrInput<'a> {
    /// The tables for CYK. They also hold the grammar with each right side cut to at most two
    /// symbols: `A -> X Y Z` has become `A -> P Z; P -> X Y`. Unlike Chomsky normal form, that
    /// grammar still has every derivation of the user's. CYK and the LR parser both build their
    /// trees from its rules.
    pub(crate) tables: &'a Tables<'a>,
    /// By symbol: whether it derives any word.
    pub(crate) productive: &'a [bool],
    /// By symbol: the number of its `#[expected]` label, if it has one. A syntax error uses the
    /// label to say what could have come next.
    pub(crate) labels: &'a [Option<u32>],
    /// The pairs of classes that one token may belong to at once, as it matches two Rust patterns.
    pub(crate) overlaps: &'a Overlaps,
}

impl LrInput<'_> {
    /// The rules of `symbol` that derive some word.
    pub(super) fn productive_rules(self, symbol: SymbolId) -> impl Iterator<Item = RuleId> {
        self.tables.rules_of(symbol).filter(move |&rule| match self.tables.body(rule) {
            // A terminal that contains no class matches no input symbol.
            Body::Terminal(terminal) => !self.tables.terminal_classes.get(terminal.0).is_empty(),
            body => body.children().all(|child| self.productive[child.index()]),
        })
    }
}
