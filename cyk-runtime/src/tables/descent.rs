//! Lists the tables with which a tree is read from the top down, and typed ways to read them.
//!
//! `parse/descent/` shows how they are used. They stand apart from the other tables, so that only a
//! program that asks for trees, values or parts links them.

use super::fields::tables;
use super::{RuleId, SymbolId, U16Table};
use crate::support::int::to_usize;

tables! {
    /// The tables for reading a tree from the top down. All but `variants_below` are empty unless
    /// the grammar reads text or bytes, has no tokens and no weights, and is not LR(1).
    ///
    /// Each right side is a small deterministic automaton, whose *edges* read *items*: terminals
    /// and symbols other than prefixes and wrappers. A *state* is named by the index of its first
    /// edge. A *chain* is a subtree in which no node has more than one child, as in
    /// `(pchar (unreserved (ALPHA 'a')))`.
    Descent, #[derive(Default)] OwnedDescent:
    /// An automaton with a start state for as many symbols as its budget allowed, helpers included.
    automaton: Automaton,
    /// For each edge, the numbers that `Edge` reads. The first edges are one for each symbol,
    /// each of which reads that symbol and nothing more.
    edges: Numbers,
    /// For each alternative, the numbers that `Alternative` reads. They stand in lists, each of
    /// which has those of one symbol that can begin with some class, in the order written.
    alternatives: Numbers,
    /// Rows that give, for each class and then for the empty word, the index at which the list in
    /// `alternatives` begins, or `u16::MAX` if there is none (16-bit).
    openings: Bytes,
    /// The column of `openings` for the empty word.
    empty_column: Number,
    /// Rows that give an item's [`Beginning`] for each class (16-bit).
    beginnings: Bytes,
    /// For each chain, its number of nodes and then their rules, innermost first, padded to
    /// `CHAIN_WIDTH` numbers. The first entry stands for no chain.
    chains: Numbers,
    /// The work that may be done for each byte of input before CYK takes over. Its unit is an
    /// automaton's reading of one byte.
    share: Number,
    /// For each symbol, the two halves of a set of the variants that can have a node below it. See
    /// [`Descent::variant_bit`].
    variants_below: Bits,
}

impl Descent<'_> {
    /// The numbers that one edge takes in `edges`.
    pub const EDGE_WIDTH: usize = 6;
    /// The numbers that one alternative takes in `alternatives`.
    pub const ALTERNATIVE_WIDTH: usize = 4;
    /// The numbers that one chain takes in `chains`.
    pub const CHAIN_WIDTH: usize = 8;
    /// Stands in place of the index of a chain where the subtree is no chain, or is not known.
    pub const NO_CHAIN: u16 = 0;
    /// The index of the chain without nodes, which is the subtree of a terminal.
    pub const NO_NODES: u16 = 1;

    /// Returns the bit that stands for a variant in a set of variants. With more than 128 variants
    /// some share a bit, which only makes `extract` open more nodes.
    #[inline(always)]
    pub const fn variant_bit(variant: SymbolId) -> u128 {
        1 << (variant.0 % u128::BITS)
    }

    /// Returns the set of the variants that can have a node below `symbol`.
    #[inline(always)]
    pub(crate) fn variants_below(&self, symbol: SymbolId) -> u128 {
        match self.variants_below.as_chunks().0.get(symbol.index()) {
            Some(&[low, high]) => u128::from(high) << u64::BITS | u128::from(low),
            None => u128::MAX,
        }
    }
}

/// The tables of a [`Descent`] that are read at each step, cut into their records once for all.
#[derive(Clone, Copy)]
pub(crate) struct Records<'t> {
    edges: &'t [[u32; Descent::EDGE_WIDTH]],
    alternatives: &'t [[u32; Descent::ALTERNATIVE_WIDTH]],
    openings: U16Table<'t>,
    beginnings: &'t [[u8; 2]],
    chains: &'t [[u32; Descent::CHAIN_WIDTH]],
    pub(crate) empty_column: u32,
}

impl<'t> Records<'t> {
    #[inline(always)]
    pub(crate) fn of(descent: &Descent<'t>) -> Self {
        Self {
            edges: descent.edges.as_chunks().0,
            alternatives: descent.alternatives.as_chunks().0,
            openings: U16Table::of(descent.openings),
            beginnings: descent.beginnings.as_chunks().0,
            chains: descent.chains.as_chunks().0,
            empty_column: descent.empty_column,
        }
    }

    #[inline(always)]
    pub(crate) fn edge(&self, index: u32) -> Edge<'t> {
        Edge(&self.edges[to_usize(index)])
    }

    #[inline(always)]
    pub(crate) fn alternative(&self, index: u16) -> Alternative<'t> {
        Alternative(&self.alternatives[usize::from(index)])
    }

    /// Returns the index of the first alternative of an edge's symbol that can begin with the class
    /// in `column`, or that can be empty if that is `empty_column`.
    #[inline(always)]
    pub(crate) fn first_alternative(&self, edge: Edge<'_>, column: u32) -> Option<u16> {
        self.openings.get(to_usize(edge.openings_row()) + to_usize(column))
    }

    /// Returns what an edge's item can do with a first input symbol of this class.
    #[inline(always)]
    pub(crate) fn beginning(&self, edge: Edge<'_>, class: u32) -> Beginning {
        let index = to_usize(edge.beginnings_row()) + to_usize(class);
        Beginning(u16::from_le_bytes(self.beginnings[index]))
    }

    /// Returns the same for all classes.
    #[inline(always)]
    pub(crate) fn beginnings(&self, edge: Edge<'_>) -> Beginnings<'t> {
        Beginnings(&self.beginnings[to_usize(edge.beginnings_row())..])
    }

    /// Returns the rules of a chain's nodes, innermost first.
    #[inline(always)]
    pub(crate) fn chain(&self, index: u16) -> &'t [u32] {
        let [length, rules @ ..] = &self.chains[usize::from(index)];
        &rules[..to_usize(*length)]
    }
}

/// Something that is true of an edge. Its value is a bit in the edge's flags.
#[derive(Clone, Copy)]
pub enum EdgeFact {
    /// The right side may end in the state that the edge leaves. The state in which it has to end
    /// has one edge, whose item matches nothing.
    LeavesFinalState = 1,
    /// The state that the edge leaves has other edges too.
    HasRivals = 2,
    /// The next edge in the table leaves the same state.
    HasNext = 4,
    /// No item can follow, so this one has to reach the end of its parent.
    Last = 8,
    /// The edge leads back to the state that it leaves.
    Loop = 16,
    /// The item is a terminal.
    Terminal = 32,
    /// The item derives the empty word.
    Nullable = 64,
    /// The item is a symbol whose right sides are in the tables. The subtree of any other symbol is
    /// left to CYK.
    Divisible = 128,
}

/// An edge of a right side's automaton.
#[derive(Clone, Copy)]
pub(crate) struct Edge<'t>(&'t [u32; Descent::EDGE_WIDTH]);

impl Edge<'_> {
    /// Returns the item. It means nothing for a terminal.
    #[inline(always)]
    pub(crate) fn symbol(self) -> SymbolId {
        SymbolId(self.0[0])
    }

    /// Returns the state after the item.
    #[inline(always)]
    pub(crate) fn target(self) -> u32 {
        self.0[1]
    }

    #[inline(always)]
    pub(crate) fn is(self, fact: EdgeFact) -> bool {
        self.0[2] & fact as u32 != 0
    }

    /// Returns the index in `beginnings` at which the item's row begins.
    #[inline(always)]
    fn beginnings_row(self) -> u32 {
        self.0[3]
    }

    /// Returns the index in `openings` at which the item's row begins.
    #[inline(always)]
    fn openings_row(self) -> u32 {
        self.0[4]
    }

    /// Returns the chain by which the item derives the empty word, or `NO_CHAIN`.
    #[inline(always)]
    pub(crate) fn empty_chain(self) -> u16 {
        self.0[5] as u16
    }
}

/// Something that is true of an alternative. Its value is a bit in the alternative's flags.
#[derive(Clone, Copy)]
pub enum AlternativeFact {
    /// The next alternative in the table belongs to the same list.
    HasNext = 1,
    /// The alternative's symbol makes a node.
    MakesNode = 2,
    /// The symbol is a repetition that can have more than one round.
    Repeats = 4,
}

/// One alternative of a symbol. All the rules of a repetition together count as one.
#[derive(Clone, Copy)]
pub(crate) struct Alternative<'t>(&'t [u32; Descent::ALTERNATIVE_WIDTH]);

impl Alternative<'_> {
    #[inline(always)]
    pub(crate) fn symbol(self) -> SymbolId {
        SymbolId(self.0[0])
    }

    #[inline(always)]
    pub(crate) fn rule(self) -> RuleId {
        RuleId(self.0[1])
    }

    /// Returns the first state of the right side.
    #[inline(always)]
    pub(crate) fn state(self) -> u32 {
        self.0[2]
    }

    #[inline(always)]
    pub(crate) fn is(self, fact: AlternativeFact) -> bool {
        self.0[3] & fact as u32 != 0
    }
}

/// The [`Beginning`] of one item for each class.
#[derive(Clone, Copy)]
pub(crate) struct Beginnings<'t>(&'t [[u8; 2]]);

impl Beginnings<'_> {
    #[inline(always)]
    pub(crate) fn at(self, class: u32) -> Beginning {
        Beginning(u16::from_le_bytes(self.0[to_usize(class)]))
    }
}

/// What is known of the words of an item that begin with an input symbol of some class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Beginning(pub u16);

impl Beginning {
    /// There is no such word.
    pub const IMPOSSIBLE: Self = Self(0);
    /// The highest index of a chain that a `Beginning` can hold.
    pub const MAX_CHAIN: u16 = u16::MAX >> Self::CHAIN_SHIFT;

    const POSSIBLE_BIT: u16 = 1;
    const WHOLE_BIT: u16 = 2;
    const CHAIN_SHIFT: u32 = 2;

    /// Says that there may be such words. The arguments are for [`Self::chain`] and
    /// [`Self::is_whole`].
    pub const fn possible(chain: u16, is_whole: bool) -> Self {
        let whole = if is_whole { Self::WHOLE_BIT } else { 0 };
        Self(chain << Self::CHAIN_SHIFT | whole | Self::POSSIBLE_BIT)
    }

    /// Returns the chain by which the item derives the input symbol alone, or `NO_CHAIN`.
    #[inline(always)]
    pub const fn chain(self) -> u16 {
        self.0 >> Self::CHAIN_SHIFT
    }

    /// Returns whether the input symbol alone is the only such word. There is then a chain for it.
    #[inline(always)]
    pub const fn is_whole(self) -> bool {
        self.0 & Self::WHOLE_BIT != 0
    }
}
