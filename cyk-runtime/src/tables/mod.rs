//! The compiled grammar: flat arrays of integers, and typed ways to read them.

mod compiled;
mod fields;
mod layout;
mod lists;
mod messages;
mod symbols;
mod tokens;
mod u16_table;

use alloc::vec;
use alloc::vec::Vec;

pub use compiled::{Automaton, Lr, OwnedAutomaton, OwnedLr};
pub use fields::Field;
pub use layout::{OwnedTables, Tables};
pub use lists::{Lists, OwnedLists, OwnedStrings, Strings};
pub use messages::Importance;
pub use symbols::{AlphabetKind, Body, ClassId, Fact, RuleId, SymbolId, TerminalId, Weighting};
pub use tokens::{Column, Extender, Extenders, Outcome};
pub(crate) use u16_table::U16Table;

use crate::support::int::{to_u32, to_usize};

impl<'t> Tables<'t> {
    pub(crate) fn symbol_count(&self) -> usize {
        self.facts.len()
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..to_u32(self.symbol_count())).map(SymbolId)
    }

    pub(crate) fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.heads_by_class.len()).map(ClassId)
    }

    /// Whether the fact holds of the symbol.
    #[inline(always)]
    pub fn is(&self, symbol: SymbolId, fact: Fact) -> bool {
        self.facts[symbol.index()] & fact as u32 != 0
    }

    /// Whether this is the user's nonterminal or an instance of one, as opposed to a helper.
    #[inline]
    pub fn is_named(&self, symbol: SymbolId) -> bool {
        symbol.index() < self.variants.len()
    }

    /// The variant that a named symbol shows as.
    #[inline]
    pub fn nonterminal(&self, symbol: SymbolId) -> SymbolId {
        SymbolId(self.variants[symbol.index()])
    }

    /// The one symbol that stands for all the instances of a rule, group or repetition.
    pub(crate) fn as_written(&self, symbol: SymbolId) -> SymbolId {
        let known = self.variants.get(symbol.index()).or(self.originals.get(symbol.index()));
        known.map_or(symbol, |&original| SymbolId(original))
    }

    /// The symbols that stand for a variant with nothing around it.
    pub(crate) fn unrestricted(&self, variant: SymbolId) -> impl Iterator<Item = SymbolId> + 't {
        [variant].into_iter().chain(self.instances.get(variant.0).iter().copied().map(SymbolId))
    }

    /// Of a named symbol.
    pub(crate) fn name(&self, symbol: SymbolId) -> &'t str {
        self.names.get(self.nonterminal(symbol).0)
    }

    /// For a rule of a named symbol: its right side as written.
    pub(crate) fn alternative_text(&self, rule: RuleId) -> &'t str {
        self.alternative_texts.get(rule.0)
    }

    /// The name of one of the user's symbols as Rust spells it.
    pub(crate) fn identifier(&self, symbol: SymbolId) -> &'t str {
        if self.identifiers.len() == 0 { self.names } else { self.identifiers }.get(symbol.0)
    }

    /// The pairs `[C, A]` of the normal form's rules `A -> left C`.
    #[inline(always)]
    pub(crate) fn rules_beginning_with(&self, left: SymbolId) -> &'t [[u32; 2]] {
        self.rules_by_left.get(left.0).as_chunks().0
    }

    /// The symbol's rules in the shortened grammar, in the order written.
    #[inline]
    pub fn rules_of(&self, head: SymbolId) -> impl Iterator<Item = RuleId> + use<> {
        (self.first_rules[head.index()]..self.first_rules[head.index() + 1]).map(RuleId)
    }

    /// The units of linear work that trying each of a symbol's rules is worth.
    #[inline]
    pub(crate) fn effort(&self, head: SymbolId) -> usize {
        1 + self.rules_of(head).size_hint().0 / 64
    }

    /// The left side of a rule.
    #[inline]
    pub fn head(&self, rule: RuleId) -> SymbolId {
        SymbolId(self.rules[rule.index() * 3])
    }

    /// The right side of a rule.
    #[inline]
    pub fn body(&self, rule: RuleId) -> Body {
        let [_, left, right] = self.rules.as_chunks().0[rule.index()];
        Body::decode([left, right])
    }

    /// Which alternative the rule is, as written, from 0.
    pub fn alternative(&self, rule: RuleId) -> usize {
        let place = || rule.0 - self.first_rules[self.head(rule).index()];
        to_usize(self.alternatives.get(rule.index()).copied().unwrap_or_else(place))
    }

    /// For a rule of a group with several alternatives: which of them it is.
    pub fn choice(&self, rule: RuleId) -> Option<u32> {
        self.is(self.head(rule), Fact::Choice).then(|| to_u32(self.alternative(rule)))
    }

    /// The rule's arm in the generated code, if it has one.
    #[inline(always)]
    pub fn action(&self, rule: RuleId) -> Option<u32> {
        self.actions.get(rule.index()).copied().filter(|&arm| arm != 0)
    }

    pub(crate) fn matches(&self, terminal: TerminalId, class: ClassId) -> bool {
        self.terminal_classes.get(terminal.0).binary_search(&class.0).is_ok()
    }

    /// A measure of the work that one input symbol can cause in a linear parse.
    pub(crate) fn size(&self) -> usize {
        self.rules_by_left.items.len() / 2 + self.rules.len() / 3
    }

    /// The normal form's rules by head, less the start symbol's empty rule.
    pub(crate) fn normal_rules(&self) -> Vec<Vec<Body>> {
        let mut rules = vec![Vec::new(); self.symbol_count()];
        for left in self.symbols() {
            for &[right, head] in self.rules_beginning_with(left) {
                rules[SymbolId(head).index()].push(Body::Binary(left, SymbolId(right)));
            }
        }
        for terminal in 0..self.heads_by_terminal.len() {
            for &head in self.heads_by_terminal.get(terminal) {
                rules[SymbolId(head).index()].push(Body::Terminal(TerminalId(terminal)));
            }
        }
        rules
    }
}
