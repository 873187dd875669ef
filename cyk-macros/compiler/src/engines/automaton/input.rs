//! The grammar as the automaton's builder sees it, and the ways in which it can defeat the builder.

use cyk_runtime::__private::{SymbolId, Tables, to_u32};

use crate::bnf::Bnf;
use crate::engines::overlap::Overlaps;
use crate::finite::Label;
use crate::support::limits::Limit;

/// What the automaton is made from.
#[derive(Clone, Copy)]
pub(crate) struct AutomatonInput<'a> {
    /// The grammar once its empty rules are dropped. No rule is unproductive or longer than two.
    pub(crate) bnf: &'a Bnf,
    /// The tables for CYK, which have the classes of input symbols and the facts about symbols.
    pub(crate) tables: &'a Tables<'a>,
    pub(crate) class_count: usize,
    /// By symbol: the number of its `#[expected]` label.
    pub(crate) labels: &'a [Option<u32>],
    pub(crate) overlaps: &'a Overlaps,
}

impl AutomatonInput<'_> {
    /// The number of classes and `#[expected]` labels. Edges are labelled with the classes first,
    /// then with the `#[expected]` labels, and from this number on with calls of symbols.
    pub(super) fn column_count(&self) -> Label {
        to_u32(self.class_count + self.tables.labelled.len())
    }
}

/// Why a symbol has no automaton.
pub(crate) enum Obstacle {
    /// The builder used up its steps while it was working on this symbol.
    OutOfSteps(SymbolId),
    /// The finished automaton, which has this symbol among its roots, exceeds this limit.
    TooLarge(SymbolId, Limit),
    /// The input does not show how deep these symbols are nested.
    Nesting(Vec<SymbolId>),
    /// One token may match the patterns of both these classes, which lead to different states.
    Overlap(u32, u32),
}
