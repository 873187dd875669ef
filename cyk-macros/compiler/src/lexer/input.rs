//! The grammar as the lexer's passes see it, before it is split into a lexer and rules over tokens.

use cyk_runtime::__private::SymbolId;

use crate::bnf::{Bnf, Role};
use crate::model::Grammar;
use crate::resolve::{Nonterminal, Scope};
use crate::support::diagnostic::Location;

/// The grammar as written (`grammar`), its nonterminals by name (`scope`), and its rules with
/// operators such as `*` replaced by helper symbols (`bnf`). The terminals of those rules still
/// read characters or bytes, not tokens.
///
/// A *node* is a symbol of `bnf` that shows in trees: one of the user's nonterminals, or an
/// instance of one with parameters. Its *variant* is the symbol of that nonterminal, so called
/// because a tree shows the node as that nonterminal's variant of the generated enum. So
/// `List<Item>` is a node whose variant is `List`, and a nonterminal without parameters is its own
/// variant.
#[derive(Clone, Copy)]
pub(super) struct LexerInput<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) scope: &'a Scope<'a>,
    pub(super) bnf: &'a Bnf,
}

impl<'a> LexerInput<'a> {
    /// Returns what the user wrote for a node's variant.
    pub(super) fn nonterminal(self, node: SymbolId) -> &'a Nonterminal<'a> {
        &self.scope.nonterminals[self.bnf.variant(node).index()]
    }

    /// Returns the location of the first `#[token]` on a node's rules.
    pub(super) fn token_attribute(self, node: SymbolId) -> Option<Location> {
        self.nonterminal(node).rules.iter().find_map(|rule| rule.attributes.token)
    }

    pub(super) fn is_node(self, symbol: SymbolId) -> bool {
        self.bnf.roles[symbol.index()] == Role::Named
    }

    /// Whether a node is an instance of a rule with parameters.
    pub(super) fn is_instance(self, node: SymbolId) -> bool {
        self.bnf.variant(node) != node
    }

    /// Returns all the nodes, ascending.
    pub(super) fn nodes(self) -> Vec<SymbolId> {
        let mut nodes = Vec::new();
        for symbol in self.bnf.symbols() {
            if self.is_node(symbol) {
                nodes.push(symbol);
            }
        }
        nodes
    }
}
