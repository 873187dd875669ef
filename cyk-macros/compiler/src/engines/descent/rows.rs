//! Works out what the class of its first input symbol tells about a match of an item: which
//! alternatives can apply, and the subtree if that input symbol is the whole match.
//!
//! Published ABNF gives most characters two or three nodes of their own. Such a subtree is a
//! *chain*, in which each node has one child, and it depends only on the character's class.
//!
//! ```text
//! Char -> Letter | '%' Letter;  Letter -> 'a'..='z'
//!
//! class     alternatives of Char   chain            can Char go on?
//! 'a'..='z' the first              Letter, Char     no, so the letter is the whole match
//! '%'       the second             none             yes
//! others    none
//! ```

use cyk_runtime::__private::{
    Beginning, Components, Descent, Item, SymbolId, Tables, block_and_bit, to_u32, to_usize,
};

use super::right_sides::{RightSide, is_nullable};
use crate::bnf::Bnf;
use crate::normalize::Stages;
use crate::support::interner::Interner;
use crate::support::limits;

/// A set of classes, with a bit for each.
type ClassSet = Vec<u64>;

/// What is known of one symbol or terminal.
#[derive(Clone, Default)]
pub(super) struct ItemRows {
    /// The index of its row in `Rows::beginnings`.
    pub(super) beginnings: u32,
    /// The chain by which it derives the empty word.
    pub(super) empty_chain: u16,
    /// The distinct lists of its alternatives that `openings` refers to. An alternative is given by
    /// its index among the symbol's right sides.
    pub(super) lists: Interner,
    /// For each class and then for the empty word, the index in `lists` of the alternatives that
    /// can apply, if there are any. It is empty unless the item is a divisible symbol.
    pub(super) openings: Vec<Option<u32>>,
}

/// The rows of all items.
pub(super) struct Rows<'a> {
    tables: &'a Tables<'a>,
    pub(super) class_count: usize,
    /// By symbol: the classes that can begin it.
    first: Vec<ClassSet>,
    pub(super) symbols: Vec<ItemRows>,
    pub(super) terminals: Vec<ItemRows>,
    /// The distinct rows, each with a [`Beginning`] for each class. In row 0 all are impossible.
    pub(super) beginnings: Interner,
    /// The distinct chains, each as its rules from the innermost. The first is a placeholder for
    /// `Descent::NO_CHAIN`.
    pub(super) chains: Interner,
}

impl<'a> Rows<'a> {
    /// Makes the rows of `symbols`, in which each should come after those that it uses. Returns
    /// `None` if there would be too many cells.
    pub(super) fn of(
        stages: &Stages,
        tables: &'a Tables<'a>,
        symbols: &[SymbolId],
        right_sides: &[Option<Vec<RightSide>>],
    ) -> Option<Self> {
        let class_count = tables.class_lookahead.len();
        let terminal_count = stages.shortened.terminals.len();
        limits::DESCENT_CELLS.check((symbols.len() + terminal_count) * class_count).ok()?;
        let mut rows = Self {
            tables,
            class_count,
            first: first_sets(&stages.without_empty, tables, class_count),
            symbols: vec![ItemRows::default(); right_sides.len()],
            terminals: Vec::new(),
            beginnings: Interner::default(),
            chains: Interner::default(),
        };
        rows.beginnings.intern(&rows.impossible_row());
        rows.chains.intern(&[u32::MAX]);
        rows.chains.intern(&[]);
        for terminal in 0..to_u32(terminal_count) {
            let mut row = rows.impossible_row();
            for &class in tables.terminal_classes.get(terminal) {
                row[to_usize(class)] = Beginning::possible(Descent::NO_NODES, true).0.into();
            }
            let (beginnings, _) = rows.beginnings.intern(&row);
            rows.terminals.push(ItemRows { beginnings, ..ItemRows::default() });
        }
        for &symbol in symbols {
            rows.symbols[symbol.index()] = match &right_sides[symbol.index()] {
                Some(sides) => rows.of_divisible(symbol, sides),
                None => rows.of_indivisible(symbol),
            };
        }
        Some(rows)
    }

    pub(super) fn of_item(&self, item: Item) -> &ItemRows {
        match item {
            Item::Symbol(symbol) => &self.symbols[symbol.index()],
            Item::Terminal(terminal) => &self.terminals[terminal.index()],
        }
    }

    fn impossible_row(&self) -> Vec<u32> {
        vec![Beginning::IMPOSSIBLE.0.into(); self.class_count]
    }

    fn of_indivisible(&mut self, symbol: SymbolId) -> ItemRows {
        let mut row = self.impossible_row();
        for class in members(&self.first[symbol.index()]) {
            row[class] = Beginning::possible(Descent::NO_CHAIN, false).0.into();
        }
        ItemRows { beginnings: self.beginnings.intern(&row).0, ..ItemRows::default() }
    }

    fn of_divisible(&mut self, symbol: SymbolId, sides: &[RightSide]) -> ItemRows {
        // For each class and then for the empty word, these are the alternatives that can apply.
        let mut candidates = vec![Vec::new(); self.class_count + 1];
        for (index, side) in (0..).zip(sides) {
            let (classes, can_be_empty) = self.first_of(side);
            for class in members(&classes) {
                candidates[class].push(index);
            }
            if can_be_empty {
                candidates[self.class_count].push(index);
            }
        }
        let mut rows = ItemRows::default();
        let mut row = self.impossible_row();
        for (column, list) in candidates.iter().enumerate() {
            let Some(&first) = list.first() else {
                rows.openings.push(None);
                continue;
            };
            rows.openings.push(Some(rows.lists.intern(list).0));
            let first = &sides[to_usize(first)];
            if column == self.class_count {
                rows.empty_chain = self.empty_chain(symbol, first);
                continue;
            }
            let inner = lone_item(first).map(|(item, _)| self.beginning(item, column).chain());
            let chain = self.extend_chain(inner, symbol, first);
            let is_whole = chain != Descent::NO_CHAIN
                && list.iter().all(|&index| self.is_whole(&sides[to_usize(index)], column));
            row[column] = Beginning::possible(chain, is_whole).0.into();
        }
        rows.beginnings = self.beginnings.intern(&row).0;
        rows
    }

    /// Returns an item's cell for a class. A symbol that has no row yet, as it is recursive, seems
    /// to have no chains, which is only a loss of speed.
    fn beginning(&self, item: Item, class: usize) -> Beginning {
        Beginning(self.beginnings.get(self.of_item(item).beginnings)[class] as u16)
    }

    /// Whether an input symbol of this class is the only match of `side` that begins with it.
    fn is_whole(&self, side: &RightSide, class: usize) -> bool {
        lone_item(side)
            .is_some_and(|(item, can_go_on)| !can_go_on && self.beginning(item, class).is_whole())
    }

    /// Returns the chain by which `symbol` derives the empty word, if `side` is its first
    /// alternative that can.
    fn empty_chain(&mut self, symbol: SymbolId, side: &RightSide) -> u16 {
        let inner = if side.states[0].is_final {
            Some(Descent::NO_NODES)
        } else {
            lone_item(side).map(|(item, _)| self.of_item(item).empty_chain)
        };
        self.extend_chain(inner, symbol, side)
    }

    /// Returns the chain that has `inner` below the alternative `side` of `symbol`.
    fn extend_chain(&mut self, inner: Option<u16>, symbol: SymbolId, side: &RightSide) -> u16 {
        let inner = inner.unwrap_or(Descent::NO_CHAIN);
        if inner == Descent::NO_CHAIN || !self.tables.is_named(symbol) {
            return inner;
        }
        let mut rules = self.chains.get(inner.into()).to_vec();
        rules.push(side.rule.0);
        let is_full = self.chains.len() > Beginning::MAX_CHAIN.into();
        if rules.len() >= Descent::CHAIN_WIDTH || is_full {
            return Descent::NO_CHAIN;
        }
        self.chains.intern(&rules).0 as u16
    }

    /// Returns the classes that can begin a right side, and whether it can be empty.
    fn first_of(&self, side: &RightSide) -> (ClassSet, bool) {
        let mut classes = empty_set(self.class_count);
        let mut can_be_empty = false;
        let mut is_reached = vec![false; side.states.len()];
        let mut pending = vec![0];
        is_reached[0] = true;
        while let Some(state) = pending.pop() {
            can_be_empty |= side.states[state].is_final;
            for &(item, target) in &side.states[state].edges {
                add_first(&mut classes, item, &self.first, self.tables);
                if is_nullable(self.tables, item) && !is_reached[target] {
                    is_reached[target] = true;
                    pending.push(target);
                }
            }
        }
        (classes, can_be_empty)
    }
}

/// If a right side has to begin with one certain item and may end after it, returns that item and
/// whether the right side can also go on.
fn lone_item(side: &RightSide) -> Option<(Item, bool)> {
    let [(item, target)] = side.states[0].edges[..] else { return None };
    let after = &side.states[target];
    after.is_final.then_some((item, !after.edges.is_empty()))
}

/// Returns, for each symbol of a grammar without empty rules, the classes that can begin it.
fn first_sets(bnf: &Bnf, tables: &Tables<'_>, class_count: usize) -> Vec<ClassSet> {
    let mut first = vec![empty_set(class_count); bnf.rules.len()];
    for component in Components::of(&bnf.first_symbol_graph()).iter() {
        let mut classes = empty_set(class_count);
        for &member in component.nodes {
            for &item in bnf.rules[to_usize(member)].iter().filter_map(|items| items.first()) {
                add_first(&mut classes, item, &first, tables);
            }
        }
        for &member in component.nodes {
            first[to_usize(member)].clone_from(&classes);
        }
    }
    first
}

fn empty_set(class_count: usize) -> ClassSet {
    vec![0; class_count.div_ceil(u64::BITS as usize)]
}

/// Adds to `classes` those that can begin `item`. `first` has them for each symbol.
fn add_first(classes: &mut [u64], item: Item, first: &[ClassSet], tables: &Tables<'_>) {
    match item {
        Item::Symbol(symbol) => {
            for (block, &bits) in classes.iter_mut().zip(&first[symbol.index()]) {
                *block |= bits;
            }
        }
        Item::Terminal(terminal) => {
            for &class in tables.terminal_classes.get(terminal.0) {
                let (block, bit) = block_and_bit(class);
                classes[to_usize(block)] |= bit;
            }
        }
    }
}

fn members(classes: &[u64]) -> Vec<usize> {
    let mut members = Vec::new();
    for (block, &bits) in classes.iter().enumerate() {
        let mut rest = bits;
        while rest != 0 {
            members.push(block * u64::BITS as usize + to_usize(rest.trailing_zeros()));
            rest &= rest - 1;
        }
    }
    members
}
