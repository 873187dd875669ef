//! Holds the input of every check, and answers the questions that several checks ask.

use cyk_runtime::__private::{Item, SymbolId};

use crate::bnf::{Bnf, Role};
use crate::model::{Alternative, ExprKind, Grammar};
use crate::resolve::{Nonterminal, Scope};
use crate::support::diagnostic::Location;

/// A grammar as it was written, with its resolved names and the plain rules made of it.
///
/// The first symbols of `bnf` are the nonterminals of `scope`, in the same order. The others
/// include helpers, which stand for groups and repetitions, and instances, which are copies of a
/// rule with parameters for particular arguments. `Bnf::variant` maps an instance to its
/// nonterminal, which is one variant of the generated enum.
#[derive(Clone, Copy)]
pub(super) struct LoweredGrammar<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) scope: &'a Scope<'a>,
    pub(super) bnf: &'a Bnf,
}

impl<'a> LoweredGrammar<'a> {
    /// Returns whether an item counts as deriving a word without the help of any rule. A terminal
    /// does if it can match. An unknown symbol does too, so that it causes only its own message.
    pub(super) fn is_productive_leaf(self, item: Item) -> bool {
        match item {
            Item::Terminal(terminal) => self.bnf.can_match(terminal),
            Item::Symbol(symbol) => matches!(self.bnf.roles[symbol.index()], Role::Unknown(_)),
        }
    }

    /// Returns whether text that could not be read may have been a rule for this name.
    pub(super) fn may_have_unread_rule(self, name: &str) -> bool {
        self.grammar.unread.iter().flatten().any(|unread| unread.text.eq_ignore_ascii_case(name))
    }

    /// Returns whether one of the alternative's own items could not be read.
    pub(super) fn has_invalid_item(self, alternative: &Alternative) -> bool {
        let exprs = &self.grammar.exprs;
        alternative.items.iter().any(|id| matches!(exprs[id.0].kind, ExprKind::Invalid(_)))
    }

    /// Returns whether the symbol is one of the user's nonterminals, or an instance of one.
    pub(super) fn is_named(self, symbol: SymbolId) -> bool {
        self.bnf.roles[symbol.index()] == Role::Named
    }

    /// Returns the nonterminal that a named symbol is, or is an instance of.
    pub(super) fn nonterminal(self, symbol: SymbolId) -> &'a Nonterminal<'a> {
        &self.scope.nonterminals[self.bnf.variant(symbol).index()]
    }

    /// Returns the name of a named symbol, as the user wrote it.
    pub(super) fn name(self, symbol: SymbolId) -> &'a str {
        &self.nonterminal(symbol).name.text
    }

    /// Returns where a named symbol is first defined.
    pub(super) fn definition(self, symbol: SymbolId) -> Location {
        self.nonterminal(symbol).name.location
    }
}
