//! Defines the compiled grammar as flat arrays of integers, and typed ways to read them.
//!
//! The macro fills in the tables and writes them out as a static, and the runtime reads them.
//! `layout.rs` lists them all. Their docs use these terms:
//!
//! - A *symbol* is a nonterminal. A *variant* is a nonterminal that the user wrote, and so a
//!   variant of the generated enum. An *instance* is a copy of a variant that the macro made for
//!   parameters, precedence or `!x`. Variants and instances are the *named* symbols, and make the
//!   nodes of trees. All other symbols are *helpers*.
//! - A *class* is a set of input symbols that no terminal tells apart.
//! - The *shortened grammar* has at most two symbols in each right side, but still has its empty
//!   rules and unit rules. Trees are read from it. The helpers that shorten it are *prefixes*,
//!   which stand for the first few symbols of a rule, and *wrappers*, which stand for one terminal.
//! - The *normal form* is the Chomsky normal form, which CYK reads.
//! - A *label* is the text of an `#[expected(..)]` attribute.

mod compiled;
mod descent;
mod fields;
mod hooks;
mod layout;
mod lists;
mod messages;
mod symbols;
mod tokens;
mod u16_table;

use alloc::vec;
use alloc::vec::Vec;

pub use compiled::{Automaton, Lr, OwnedAutomaton, OwnedLr};
pub use descent::{AlternativeFact, Beginning, Descent, EdgeFact, OwnedDescent};
pub(crate) use descent::{Edge, Records};
pub use fields::Field;
pub(crate) use hooks::{HookMemory, Nesting, OpenMode};
pub use hooks::{Hooks, LexerHooks};
pub use layout::{OwnedTables, Tables};
pub use lists::{Lists, OwnedLists, OwnedStrings, Strings};
pub use messages::Importance;
pub use symbols::{AlphabetKind, Body, ClassId, Fact, RuleId, SymbolId, TerminalId, Weighting};
pub use tokens::{Column, DEFAULT_MODE, Extender, Extenders, NO_STATE, Outcome, Switch};
pub(crate) use u16_table::U16Table;

use crate::support::int::{to_u32, to_usize};

/// The integers that one rule takes in `Tables::rules`: its head, and two for its body.
const RULE_WIDTH: usize = 3;

impl<'t> Tables<'t> {
    pub(crate) fn symbol_count(&self) -> usize {
        self.facts.len()
    }

    pub(crate) fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..to_u32(self.symbol_count())).map(SymbolId)
    }

    /// Returns the classes that the engines read, in ascending order.
    pub(crate) fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.heads_by_class.len()).map(ClassId)
    }

    /// Returns whether `fact` holds for `symbol`.
    #[inline(always)]
    pub fn is(&self, symbol: SymbolId, fact: Fact) -> bool {
        self.facts[symbol.index()] & fact as u32 != 0
    }

    /// Returns whether `symbol` is one of the user's nonterminals or an instance of one, and so no
    /// helper.
    #[inline]
    pub fn is_named(&self, symbol: SymbolId) -> bool {
        symbol.index() < self.variants.len()
    }

    /// Returns the variant that a named symbol appears as in trees.
    #[inline]
    pub fn nonterminal(&self, symbol: SymbolId) -> SymbolId {
        SymbolId(self.variants[symbol.index()])
    }

    /// Returns the one symbol that stands for all the instances of the same rule, group or
    /// repetition as `symbol`.
    pub(crate) fn as_written(&self, symbol: SymbolId) -> SymbolId {
        let known = self.variants.get(symbol.index()).or(self.originals.get(symbol.index()));
        known.map_or(symbol, |&original| SymbolId(original))
    }

    /// Returns `variant` and its instances for different arguments. The instances that precedence
    /// or `!x` restricts are left out.
    pub(crate) fn unrestricted(&self, variant: SymbolId) -> impl Iterator<Item = SymbolId> + 't {
        [variant].into_iter().chain(self.instances.get(variant.0).iter().copied().map(SymbolId))
    }

    /// Returns the name of a named symbol, as the grammar spells it.
    pub(crate) fn name(&self, symbol: SymbolId) -> &'t str {
        self.names.get(self.nonterminal(symbol).0)
    }

    /// Returns the right side, as the user wrote it, of a rule of a named symbol.
    pub(crate) fn alternative_text(&self, rule: RuleId) -> &'t str {
        self.alternative_texts.get(rule.0)
    }

    /// Returns the name of a variant, as the generated enum spells it.
    pub(crate) fn identifier(&self, symbol: SymbolId) -> &'t str {
        let identifiers = if self.identifiers.len() == 0 { self.names } else { self.identifiers };
        identifiers.get(symbol.0)
    }

    /// Returns `[C, A]` for each rule `A -> left C` of the normal form.
    #[inline(always)]
    pub(crate) fn rules_beginning_with(&self, left: SymbolId) -> &'t [[u32; 2]] {
        self.rules_by_left.get(left.0).as_chunks().0
    }

    /// Returns the rules of `head` in the shortened grammar, in the order written.
    #[inline]
    pub fn rules_of(&self, head: SymbolId) -> impl Iterator<Item = RuleId> + use<> {
        (self.first_rules[head.index()]..self.first_rules[head.index() + 1]).map(RuleId)
    }

    /// Returns how many units of linear work a budget should allow for trying every rule of `head`.
    #[inline]
    pub(crate) fn effort(&self, head: SymbolId) -> usize {
        const RULES_PER_UNIT: usize = 64;
        let rule_count = self.first_rules[head.index() + 1] - self.first_rules[head.index()];
        1 + to_usize(rule_count) / RULES_PER_UNIT
    }

    /// Returns the number of rules in the shortened grammar.
    #[inline]
    pub fn rule_count(&self) -> usize {
        self.rules.len() / RULE_WIDTH
    }

    /// Returns the left side of a rule.
    #[inline]
    pub fn head(&self, rule: RuleId) -> SymbolId {
        SymbolId(self.rules[rule.index() * RULE_WIDTH])
    }

    /// Returns the right side of a rule.
    #[inline]
    pub fn body(&self, rule: RuleId) -> Body {
        let [_, left, right] = self.rules.as_chunks::<RULE_WIDTH>().0[rule.index()];
        Body::decode([left, right])
    }

    /// Returns the index of a rule among its head's alternatives as the user wrote them.
    pub fn alternative(&self, rule: RuleId) -> usize {
        let place = || rule.0 - self.first_rules[self.head(rule).index()];
        to_usize(self.alternatives.get(rule.index()).copied().unwrap_or_else(place))
    }

    /// Returns the index of a rule's alternative if its head is a group with several, and otherwise
    /// `None`.
    pub fn choice(&self, rule: RuleId) -> Option<u32> {
        self.is(self.head(rule), Fact::Choice).then(|| to_u32(self.alternative(rule)))
    }

    /// Returns the number of the match arm that runs the rule's action in the generated code, if
    /// the rule has one.
    #[inline(always)]
    pub fn action(&self, rule: RuleId) -> Option<u32> {
        self.actions.get(rule.index()).copied().filter(|&arm| arm != 0)
    }

    /// Returns whether `terminal` matches the input symbols of `class`.
    pub(crate) fn matches(&self, terminal: TerminalId, class: ClassId) -> bool {
        self.terminal_classes.get(terminal.0).binary_search(&class.0).is_ok()
    }

    /// Returns the number of binary rules in the normal form plus the number of rules in the
    /// shortened grammar. This measures the work that one input symbol can cause in a linear parse.
    pub(crate) fn size(&self) -> usize {
        self.rules_by_left.items.len() / 2 + self.rule_count()
    }

    /// Returns the right sides of the normal form for each head, without the start symbol's empty
    /// rule.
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
