//! The grammar as the LR builder sees it.

use cyk_runtime::__private::{Body, RuleId, SymbolId, Tables};

use crate::engines::overlap::Overlaps;

/// What the LR tables are made from.
#[derive(Clone, Copy)]
pub(crate) struct LrInput<'a> {
    /// The tables for CYK. They also hold the grammar with each right side cut to at most two
    /// symbols: `A -> X Y Z` has become `A -> P Z; P -> X Y`. Unlike the normal form, that grammar
    /// still has every derivation. CYK and the LR parser both name its rules in their trees.
    pub(crate) tables: &'a Tables<'a>,
    /// By symbol: whether it derives any word.
    pub(crate) productive: &'a [bool],
    /// By symbol: the number of its `#[expected]` label.
    pub(crate) labels: &'a [Option<u32>],
    /// The pairs of classes that one token may belong to at once, as it matches two Rust patterns.
    pub(crate) overlaps: &'a Overlaps,
}

impl LrInput<'_> {
    /// The rules of `symbol` that derive some word.
    pub(super) fn productive_rules(self, symbol: SymbolId) -> impl Iterator<Item = RuleId> {
        self.tables.rules_of(symbol).filter(move |&rule| match self.tables.body(rule) {
            Body::Terminal(terminal) => !self.tables.terminal_classes.get(terminal.0).is_empty(),
            body => body.children().all(|child| self.productive[child.index()]),
        })
    }
}
